"""Solve nonlinear models from their defaults, or learn what to change in them."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ccnlp import conic as conic
    from ccnlp import idaes as idaes
    from ccnlp.consensus.variants import register_rule as register_rule
    from ccnlp.consensus.votes import Votes as Votes
    from ccnlp.initialise.records import Progress as Progress
    from ccnlp.interfaces.pyomo_hook import use_ccnlp as use_ccnlp
    from ccnlp.interfaces.python import check as check
    from ccnlp.interfaces.python import diagnose as diagnose
    from ccnlp.interfaces.python import initialize as initialize
    from ccnlp.interfaces.python import launch as launch
    from ccnlp.interfaces.solver import Solver as Solver
    from ccnlp.interfaces.sweep import Sweep as Sweep
    from ccnlp.launcher.options import Options as Options
    from ccnlp.launcher.result import Result as Result
    from ccnlp.model.errors import CcnlpError as CcnlpError
    from ccnlp.model.errors import InputError as InputError
    from ccnlp.model.protocol import Model as Model
    from ccnlp.readers.callables import from_functions as from_functions
    from ccnlp.readers.read import read as read
    from ccnlp.verify.status import Status as Status

__version__ = "0.3.0"

# Loaded on first use, so that `ccnlp --version` imports nothing heavy.
_HOMES = {
    "CcnlpError": "model.errors",
    "InputError": "model.errors",
    "Model": "model.protocol",
    "Options": "launcher.options",
    "Progress": "initialise.records",
    "Result": "launcher.result",
    "Solver": "interfaces.solver",
    "Status": "verify.status",
    "Sweep": "interfaces.sweep",
    "Votes": "consensus.votes",
    "check": "interfaces.python",
    "diagnose": "interfaces.python",
    "from_functions": "readers.callables",
    "initialize": "interfaces.python",
    "launch": "interfaces.python",
    "read": "readers.read",
    "register_rule": "consensus.variants",
    "use_ccnlp": "interfaces.pyomo_hook",
}
__all__ = list(_HOMES)

importlib.import_module(f"{__name__}.interfaces.pyomo_hook").install()


def __getattr__(name: str) -> Any:
    if name in ("conic", "idaes", "optimize"):
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "conic"})
