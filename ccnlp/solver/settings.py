"""Ipopt's options, checked by Ipopt itself before any work is done."""

import contextlib
import difflib
import functools
import html
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.errors import InputError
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

_ENTRY = re.compile(r"\\anchor OPT_(\w+)\n.*?: (.*)\n<blockquote>((?s:.*?))</blockquote>")


class Description(NamedTuple):
    summary: str
    accepts: str


def checked(settings: Mapping[str, Any]) -> dict[str, Setting]:
    """The same settings, each in the type that Ipopt wants for it."""
    if not settings:
        return {}
    with contextlib.closing(_silent_problem()) as problem:
        return {
            str(name).lower(): _typed(problem, str(name).lower(), value)
            for name, value in settings.items()
        }


@functools.cache
def catalogue() -> dict[str, Description]:
    """Every option that this build of Ipopt documents."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "options.txt")
        _silent_problem(
            output_file=str(path),
            file_print_level=5,
            print_options_documentation="yes",
            print_advanced_options="yes",
            print_options_mode="doxygen",
        ).close()
        entries = _ENTRY.findall(path.read_text(errors="replace"))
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
    nearest = difflib.get_close_matches(name[:80], known, n=1, cutoff=0.0)
    raise InputError(f"Ipopt has no option {name!r}; the nearest is {''.join(nearest)}")


def _accepts(text: str) -> str:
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
    problem.solve(np.zeros(1))
    return problem
