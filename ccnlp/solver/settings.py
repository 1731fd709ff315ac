"""Ipopt's options, checked by Ipopt itself before any work is done."""

import contextlib
import ctypes
import functools
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.runtime.interrupts import ForeignCall
from ccnlp.solver.binding import cyipopt

Setting = str | int | float
Settings = Mapping[str, Setting]

LARGEST_INTEGER = 2**31 - 1
# An ipopt.opt that happens to lie in the working folder must not change a result unseen.
QUIET: Settings = {"print_level": 0, "sb": "yes", "option_file_name": ""}
PAPER: Settings = {
    "honor_original_bounds": "yes",
    "bound_relax_factor": 0.0,
    "constr_viol_tol": 1e-6,
    "max_iter": LARGEST_INTEGER,
}

_LINEAR_SOLVERS = ("ma27", "ma57", "ma77", "ma86", "ma97", "pardiso", "pardisomkl", "spral", "wsmp")
# By option: a value that every build has, and those that need a library of their own.
_STAND_INS = {
    "linear_solver": ("mumps", _LINEAR_SOLVERS),
    "linear_system_scaling": ("none", ("mc19",)),
    "nlp_scaling_method": ("gradient-based", ("equilibration-based",)),
    "dependency_detector": ("mumps", ("ma28", "wsmp")),
}
_NEWER = ("mumps_mpi_communicator", "pardiso_iter_inverse_norm_factor", "hsllib", "pardisolib")

_ENTRY = r"\\anchor OPT_(\w+)\n.*?: (.*)\n<blockquote>((?s:.*?))</blockquote>"


class Description(NamedTuple):
    summary: str
    accepts: str


def checked(settings: Mapping[str, Any]) -> dict[str, Setting]:
    """The same settings, typed. One that needs a library which this build lacks is refused."""
    wanted = typed(settings)
    for name, value in with_available_solvers(wanted)[0].items():
        if value != wanted[name]:
            raise InputError(
                f"Ipopt refused its options: {name}={wanted[name]} needs a linear solver that "
                f"this build lacks. Use {name}={value}"
            )
    return wanted


def typed(settings: Mapping[str, Any]) -> dict[str, Setting]:
    """The same settings, each in the type that Ipopt wants for it."""
    if not settings:
        return {}
    with contextlib.closing(_silent_problem()) as problem:
        return {
            str(name).lower(): _typed(problem, str(name).lower(), value)
            for name, value in settings.items()
        }


def with_available_solvers(settings: Settings) -> tuple[dict[str, Setting], list[str]]:
    """Checked settings with a stand-in for each library that this build lacks, and notes."""
    usable, notes = dict(settings), []
    paths = tuple((name, settings[name]) for name in ("hsllib", "pardisolib") if name in settings)
    for name, value in settings.items():
        stand_in, optional = _STAND_INS.get(name.removeprefix("resto."), ("", ()))
        if (value := str(value).lower()) in optional and not _works(
            (name.removeprefix("resto."), value), *paths
        ):
            usable[name] = stand_in
            notes.append(f"this build of Ipopt has no {name}={value}, so {stand_in} is used")
    return usable, notes


def has_linear_solver(name: str) -> bool:
    return _works(("linear_solver", name.lower()))


def is_for_another_build(name: str, value: str) -> bool:
    """Whether some builds of Ipopt take this option, as they have another linear solver."""
    name = name.removeprefix("resto.")
    if name in _STAND_INS:
        return value.lower() in _STAND_INS[name][1]
    known = catalogue()
    family = "".join(name.partition("_")[:2])
    has_family = any(other.startswith(family) for other in known)
    lacked = family.rstrip("_") in (*_LINEAR_SOLVERS, "ma28") and not has_family
    return name not in known and (lacked or name in _NEWER)


@functools.cache
def _works(*pairs: tuple[str, Setting]) -> bool:
    """A build may list a solver and fail only when it looks for the library."""
    problem = _silent_problem()
    try:
        for name, value in pairs:
            problem.add_option(name, value)
    except (TypeError, UnicodeError):
        return False
    if ForeignCall().run(problem.solve, np.zeros(1))[1]["status"] >= 0:
        return True
    # Never freed: Ipopt would call the missing library to clean up, and crash.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(problem))
    return False


def documentation(mode: str) -> str:
    """Ipopt's own description of its options, as text, latex or doxygen."""
    import tempfile

    mode = str(checked({"print_options_mode": mode})["print_options_mode"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "options.txt")
        _silent_problem(
            output_file=str(path),
            file_print_level=5,
            print_options_documentation="yes",
            print_advanced_options="yes",
            print_options_mode=mode,
        ).close()
        text = path.read_text(errors="replace")
    return re.split(r"\n(?:\*{70}|This is Ipopt version)", text)[0]  # the log of a solve follows


@functools.cache
def catalogue() -> dict[str, Description]:
    """Every option that this build of Ipopt documents."""
    entries = re.findall(_ENTRY, documentation("doxygen"))
    return {name: Description(summary, _accepts(text)) for name, summary, text in entries}


def _typed(problem: Any, name: str, value: Any) -> Setting:
    text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    readings: list[Setting] = []
    with contextlib.suppress(ValueError):
        number = float(text.lower().replace("d", "e"))
        whole = number.is_integer() and abs(number) <= LARGEST_INTEGER
        readings += [number] * (number == number) + ([int(number)] if whole else [])
    for reading in [*readings, text]:
        with contextlib.suppress(TypeError, UnicodeError):
            problem.add_option(name, reading)
            return reading
    known = catalogue()
    if (description := known.get(name.removeprefix("resto."))) is not None:
        raise InputError(
            f"the Ipopt option {name} cannot be {text!r}; it takes {description.accepts}"
        )
    raise InputError(f"Ipopt has no option {name!r}; the nearest is {nearest(name)}")


def nearest(name: str, others: Iterable[str] = ()) -> str:
    import difflib

    return "".join(difflib.get_close_matches(name[:80], [*others, *catalogue()], n=1, cutoff=0.0))


def _accepts(text: str) -> str:
    import html

    if found := re.search(r"this (real|integer) option is (.*?) and its default", text):
        kind = "a number" if found[1] == "real" else "an integer"
        return kind if found[2] == "unrestricted" else f"{kind}, {html.unescape(found[2])}"
    listed = text.rpartition("Possible values:")[2]
    return ", ".join(re.findall(r"^ - ([^:\s]+)", listed, re.MULTILINE)) or listed.strip()


class _Nothing:
    def objective(self, x: Any) -> float:
        return 0.0

    def gradient(self, x: Any) -> Any:
        return np.zeros(1)


def _silent_problem(**settings: Setting) -> Any:
    """Ipopt prints its complaints about options until a solve has applied print_level."""
    problem = cyipopt().Problem(1, 0, _Nothing())
    for name, value in {**QUIET, **settings}.items():
        problem.add_option(name, value)
    ForeignCall().run(problem.solve, np.zeros(1))
    return problem


def accepted_violation(options: Settings) -> float:
    """What the user has asked Ipopt to accept. Unless it is set, `constr_viol_tol` is 1e-4."""
    return float(options.get("constr_viol_tol", min(float(options.get("tol", 0.0)), 1e-4)))
