"""`use_ccnlp()`: Pyomo's Ipopt interfaces solve with ccnlp, until that is undone.

Methods are replaced on Pyomo's classes, and not entries of its solver factories: IDAES keeps its
own references to those classes, and many flowsheets make their solver as they are imported.
"""

import contextlib
import functools
import importlib.util
import sys
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

from pyomo.common import Executable
from pyomo.contrib.appsi.solvers import ipopt as appsi
from pyomo.contrib.pynumero import asl
from pyomo.contrib.pynumero.interfaces import ampl_nlp
from pyomo.contrib.solver.solvers.ipopt import Ipopt
from pyomo.opt import SolverFactory
from pyomo.solvers.plugins.solvers.IPOPT import IPOPT

from ccnlp.interfaces import ampl_options, in_process
from ccnlp.interfaces.pyomo_solver import CcnlpSolver
from ccnlp.interfaces.pyomo_v2 import Ccnlp
from ccnlp.interfaces.tape_interface import TapeInterface
from ccnlp.solver import binding

Patch = tuple[Any, str, Any]


class Switch:
    """What `use_ccnlp` returns. Leaving a `with` block undoes it."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options

    def undo(self) -> None:
        """Calls may be undone in any order, and more than once."""
        if self in _switches:
            _switches.remove(self)
            if not _switches:
                _patches.close()

    def __enter__(self) -> "Switch":
        return self

    def __exit__(self, *_: object) -> None:
        self.undo()


_switches: list[Switch] = []
_patches = contextlib.ExitStack()


def switched(options: dict[str, Any]) -> Switch:
    ampl_options.parse((), [f"{name}={value}" for name, value in options.items()])
    if not _switches:
        for owner, name, new in [*_older(), *_newer(), *_appsi(), *_pynumero(), *_watertap()]:
            if name in vars(owner):
                _patches.callback(setattr, owner, name, vars(owner)[name])
            else:
                _patches.callback(delattr, owner, name)
            setattr(owner, name, new)
        _patches.enter_context(_as_sipopt())
    _switches.append(Switch(options))
    return _switches[-1]


@contextlib.contextmanager
def _as_sipopt() -> Iterator[None]:
    """Pyomo's sensitivity toolbox asks for `ipopt_sens`, which has no class to patch."""
    is_free = "ipopt_sens" not in SolverFactory
    if is_free:
        SolverFactory.register("ipopt_sens", "ccnlp, with sIPOPT's suffixes")(CcnlpSolver)
    yield
    if is_free:
        SolverFactory.unregister("ipopt_sens")


def _overrides() -> dict[str, Any]:
    return {name: value for switch in _switches for name, value in switch.options.items()}


def _diverted(owner: type, name: str, applies: Callable[..., bool], to: Any) -> Patch:
    original = getattr(owner, name)

    @functools.wraps(original)
    def method(solver: Any, *arguments: Any, **keywords: Any) -> Any:
        return (to if applies(solver, *arguments) else original)(solver, *arguments, **keywords)

    return owner, name, method


def _asking(make: Callable[[], Any], name: str) -> Callable[..., Any]:
    return lambda _, *arguments, **keywords: getattr(make(), name)(*arguments, **keywords)


def _ipopts_version(*_: Any) -> tuple[int, ...]:
    """Programs choose Ipopt's features by this number."""
    return tuple(binding.cyipopt().IPOPT_VERSION)


def _older() -> Iterator[Patch]:
    def applies(solver: Any, *_: Any) -> bool:
        """A subclass is another program, and so is an executable that the user has named."""
        return type(solver) is IPOPT and solver._user_executable is None

    def solve(solver: Any, *arguments: Any, **keywords: Any) -> Any:
        # The same one each time, since it remembers its last model.
        ours = vars(solver).get("_ccnlp") or vars(solver).setdefault("_ccnlp", CcnlpSolver())
        ours.options.clear()
        ours.options.update({**solver.options, "solver": "ccnlp"})
        keywords["options"] = {**keywords.get("options", {}), **_overrides()}
        try:
            return ours.solve(*arguments, **keywords)
        finally:
            for name in {"_log", "_rc"} & set(vars(ours)):  # scripts read the iterations from it
                setattr(solver, name, getattr(ours, name))

    yield _diverted(IPOPT, "solve", applies, solve)
    yield _diverted(IPOPT, "version", applies, lambda _: (*_ipopts_version(), 0))
    for name in ("available", "executable", "has_linear_solver"):
        yield _diverted(IPOPT, name, applies, _asking(CcnlpSolver, name))


def _newer() -> Iterator[Patch]:
    def applies(solver: Any, _: Any = None, config: Any = None, *__: Any) -> bool:
        """A solve has a config of its own, in which the user may have named an executable."""
        config = solver.config if config is None else config
        return not isinstance(solver, Ccnlp) and config.executable is Executable("ipopt")

    def run(_: Any, results: Any, config: Any, *arguments: Any) -> None:
        config.solver_options.set_value({**config.solver_options.value(), **_overrides()})
        results.solver_name = Ccnlp.name
        Ccnlp()._run_ipopt(results, config, *arguments)

    yield _diverted(Ipopt, "_run_ipopt", applies, run)
    yield _diverted(Ipopt, "version", applies, _ipopts_version)
    for name in ("available", "has_linear_solver"):
        yield _diverted(Ipopt, name, applies, _asking(Ccnlp, name))


def _appsi() -> Iterator[Patch]:
    """It starts the executable from the middle of a long method, so that call is replaced."""
    theirs = appsi.subprocess

    def applies(solver: Any) -> bool:
        return solver.config.executable is Executable("ipopt")

    def available(solver: Any) -> Any:
        kinds = solver.Availability
        return kinds.FullLicense if appsi.cmodel_available else kinds.NeedsCompiledExtension

    def run(command: list[str], **keywords: Any) -> Any:
        if "-AMPL" not in command or command[0] != str(Executable("ipopt")):
            return theirs.run(command, **keywords)
        phrases = [f"{name}={value}" for name, value in _overrides().items()]
        libraries = keywords["env"].get("AMPLFUNC", "")
        answer = in_process.solve([*command[1:], *phrases], libraries, [keywords["stdout"]])
        return theirs.CompletedProcess(command, 2 * (answer.result is None))

    yield appsi, "subprocess", SimpleNamespace(**{**vars(theirs), "run": run})
    yield _diverted(appsi.Ipopt, "available", applies, available)
    yield _diverted(appsi.Ipopt, "version", applies, _ipopts_version)


def _pynumero() -> Iterator[Patch]:
    """IDAES's scaling and diagnostics take their Jacobians from PyNumero."""
    if not asl.AmplInterface.available():
        yield asl.AmplInterface, "available", TapeInterface.available
        yield ampl_nlp, "_asl", SimpleNamespace(AmplInterface=TapeInterface)


def _watertap() -> Iterator[Patch]:
    if sys.modules.get("watertap_solvers") or importlib.util.find_spec("watertap_solvers"):
        from ccnlp.interfaces import watertap

        yield from watertap.patches()
