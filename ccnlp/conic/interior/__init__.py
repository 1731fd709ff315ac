"""Strictly feasible points of cones, convex quadratics, matrix and linear inequalities."""

from ccnlp.conic.interior.constraints import (
    Cone,
    LinearEqualities,
    LinearInequalities,
    MatrixInequality,
    Quadratic,
)
from ccnlp.conic.interior.search import InteriorResult, find_interior

__all__ = [
    "Cone",
    "InteriorResult",
    "LinearEqualities",
    "LinearInequalities",
    "MatrixInequality",
    "Quadratic",
    "find_interior",
]
