"""Interior points of cones and matrix inequalities, and the SOCP solver."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ccnlp.conic.interior import (
        Cone,
        InteriorResult,
        LinearEqualities,
        LinearInequalities,
        MatrixInequality,
        Quadratic,
        find_interior,
    )
    from ccnlp.conic.socp import SocpResult, solve_socp
    from ccnlp.conic.socp.cvxpy_solver import CvxpySolver as CvxpySolver

# CvxpySolver is left out, so that `import *` works without the optional cvxpy.
__all__ = [
    "Cone",
    "InteriorResult",
    "LinearEqualities",
    "LinearInequalities",
    "MatrixInequality",
    "Quadratic",
    "SocpResult",
    "find_interior",
    "solve_socp",
]

_HOMES = dict.fromkeys(__all__, "interior") | {
    "SocpResult": "socp",
    "solve_socp": "socp",
    "CvxpySolver": "socp.cvxpy_solver",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
