"""Registers the solvers with Pyomo, whichever of the two is imported first, and imports neither."""

import contextlib
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ccnlp.interfaces.pyomo_switch import Switch

# pyomo.environ imports each of these modules once a solver factory exists.
_LOADED_AFTER_FACTORY = "pyomo.solvers.plugins"
_LOADED_AFTER_V2_FACTORY = "pyomo.contrib.solver.solvers.highs"
_DOC = "Ipopt, launched by constraint consensus"


class _Lookout:
    """An import finder that finds nothing. It only sees Pyomo being loaded."""

    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> None:
        if name == _LOADED_AFTER_FACTORY:
            _register()
        elif name == _LOADED_AFTER_V2_FACTORY:
            _register_v2()


def install() -> None:
    _register()
    _register_v2()
    if not {_LOADED_AFTER_FACTORY, _LOADED_AFTER_V2_FACTORY} <= sys.modules.keys():
        sys.meta_path.insert(0, _Lookout)


def _register() -> None:
    factory = getattr(sys.modules.get("pyomo.opt"), "SolverFactory", None)
    if factory is not None:
        factory.register("ccnlp", doc=_DOC)(_new_solver)


def _register_v2() -> None:
    factory = getattr(sys.modules.get("pyomo.contrib.solver.common.factory"), "SolverFactory", None)
    if factory is not None:
        with contextlib.suppress(ImportError):  # an older Pyomo must still load
            from ccnlp.interfaces.pyomo_v2 import Ccnlp, LegacyCcnlp

            factory.register("ccnlp", "ccnlp_v2", _DOC)(Ccnlp, LegacyCcnlp)


def _new_solver(**keywords: Any) -> Any:
    from ccnlp.interfaces.pyomo_solver import CcnlpSolver

    return CcnlpSolver(**keywords)


def use_ccnlp(**options: Any) -> "Switch":
    """From now on, solve with ccnlp whatever asks Pyomo for Ipopt, as parmest and MindtPy do.

    That is `ipopt`, `ipopt_v2`, `appsi_ipopt` and `ipopt-watertap`. The options, such as
    `time_limit`, are those of `ccnlp -=`. They override each solver's own.
    """
    from ccnlp.model.errors import require

    require("pyomo.environ", "use_ccnlp", "pyomo")
    from ccnlp.interfaces import pyomo_switch

    return pyomo_switch.switched(options)
