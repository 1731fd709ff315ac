"""An AMPL solver's options: from the environment, the command line and ipopt.opt."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ccnlp.formats import files
from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.solver import settings

VARIABLES = ("ipopt_options", "ccnlp_options")
DEFAULT_FILE = "ipopt.opt"

KEYWORDS = {
    "alpha": "A row votes if its feasibility vector is longer than this.",
    "beta": "Consensus stops at a step no longer than this.",
    "consensus_time": "The most seconds of one consensus state.",
    "file_append": "yes adds the log of every run to output_file, and keeps what it held.",
    "halt_on_ampl_error": "Accepted and ignored: ccnlp moves away from undefined points.",
    "iterations": "The most steps of one consensus state.",
    "jobs": "Processes to use: 1, or 2 (the default) to race Ipopt.",
    "maxit": "The same as max_iter.",
    "no_solve": "The same as solve=no.",
    "outlev": "The same as print_level.",
    "point": "best or last: the point that a named variant launches.",
    "reader": "native or pynumero: what evaluates the model.",
    "relax_integers": "yes (the default) treats integer variables as continuous; no refuses them.",
    "repairs": "no does not seek what to change in a model that fails, and so saves seconds.",
    "rows": "nonlinear or all: the rows that vote in a named variant.",
    "seed": "The same seed gives the same start for every variant.",
    "solve": "no stops at the launch point.",
    "start": "file, zero, random, or a path.",
    "starts": "Multistart: how many spread-out starts to try.",
    "time_limit": "Seconds for the whole call. Unset, no new stage starts after 60.",
    "variant": "auto, none (Ipopt alone), or a name such as L_Basic_A_3.",
    "wantsol": "Without -AMPL, sum of: 1 write .sol, 2 show primals, 4 show duals, 8 no message.",
}
# sIPOPT's options, with the kind of each one's value.
_SENSITIVITY: dict[str, tuple[type, str]] = {
    "compute_red_hessian": (bool, "yes prints the inverse reduced Hessian, as sIPOPT does."),
    "n_sens_steps": (int, "How many sets of sens_state suffixes there are."),
    "rh_eigendecomp": (bool, "yes also prints that matrix's eigenvalues and eigenvectors."),
    "run_sens": (bool, "yes estimates the solution at other parameters, by sIPOPT's suffixes."),
    "sens_bound_eps": (float, "Accepted and ignored: sens_boundcheck holds the bounds exactly."),
    "sens_boundcheck": (bool, "yes keeps that estimate within the bounds."),
}
_ASK_FOR_SENSITIVITY = ("run_sens", "compute_red_hessian")
KEYWORDS |= {name: text for name, (_, text) in _SENSITIVITY.items()}
_SYNONYMS = {"maxit": "max_iter", "outlev": "print_level"}
_SWITCHES = ("file_append", "halt_on_ampl_error", "no_solve", "relax_integers", "repairs", "solve")
_TRUTH = {"": True, "yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}

# A backslash is an ordinary character, as Windows paths need. A quote is escaped by doubling it.
_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'"""
_PHRASE = re.compile(rf"""([^\s=]+)(?:\s*=\s*({_QUOTED}|\S*))?|(=)""")
_WORD = re.compile(rf"{_QUOTED}|#.*|\S+")
_NEXT_VALUE = re.compile(rf"\s+({_QUOTED}|[^\s=]++(?!\s*=))")
_ASSIGNMENT = re.compile(r"([\w.-]+)=(.*)", re.DOTALL)


class _Nameless(InputError):
    def __init__(self, text: str, at: int) -> None:
        super().__init__(f"an option has no name before {text[at:][:40]!r}")
        self.at = at


class AmplOptions(NamedTuple):
    options: Options
    wantsol: int
    notes: tuple[str, ...]
    finish: bool
    """Ipopt has no time limit of its own, so only one that the user gave cuts a run short."""
    by_cpu_time: bool = False
    """Whether the time limit is max_cpu_time's."""
    file_append: bool = False
    lacks_solver: str = ""
    """The linear solver that was asked for, if another stands in."""
    target: str | None = None
    """Where the .sol file goes, if not beside the model."""
    sensitivity: Mapping[str, Any] | None = None


def parse(environment: str | Sequence[str], arguments: Sequence[str]) -> AmplOptions:
    """The command line overrides the environment and, as in Ipopt, the file overrides both."""
    texts = [environment] if isinstance(environment, str) else list(environment)
    texts.append(" ".join(map(_quote_value, arguments)))
    given = _named(phrase[:2] for text in texts for phrase in _phrases(text))
    notes = []
    path = given.pop("option_file_name", None)
    if os.path.isfile(source := DEFAULT_FILE if path is None else path):
        given |= _named(reversed(_file_pairs(source)))  # in the file, the first mention counts
        given.pop("option_file_name", None)
        notes.append(f"options were read from {source}")
    elif path:
        notes.append(f"the option file {path} does not exist")
    wantsol = _number("wantsol", given.pop("wantsol", "0"), int)
    _switch("halt_on_ampl_error", given.pop("halt_on_ampl_error", "no"))
    append = _switch("file_append", given.pop("file_append", "no"))
    if "no_solve" in given:
        given["solve"] = str(not _switch("no_solve", given.pop("no_solve")))
    sensitivity = {
        name: _switch(name, given.pop(name))
        if kind is bool
        else _number(name, given.pop(name), kind)
        for name, (kind, _) in _SENSITIVITY.items()
        if name in given
    }
    fields = {name: _field(name, given.pop(name)) for name in KEYWORDS if name in given}
    wanted = _ipopt(given)
    if ignored := [name for name in given if name not in wanted]:
        notes.append(f"this build of Ipopt has no use for {', '.join(ignored)}")
    ipopt, stand_ins = settings.with_available_solvers(wanted)
    limits = {name: ipopt[name] for name in ("max_cpu_time", "max_wall_time") if name in ipopt}
    if limits:
        fields.setdefault("time_limit", min(limits.values()))
    fields.setdefault("relax_integers", True)
    solver = wanted.get("linear_solver")
    return AmplOptions(
        Options(ipopt=ipopt, **fields),
        wantsol,
        (*notes, *stand_ins),
        finish="time_limit" not in fields,
        by_cpu_time="max_cpu_time" in limits and fields["time_limit"] == limits["max_cpu_time"],
        file_append=append,
        lacks_solver="" if solver == ipopt.get("linear_solver") else str(solver),
        sensitivity=sensitivity if any(map(sensitivity.get, _ASK_FOR_SENSITIVITY)) else None,
    )


def listing() -> str:
    """What `-=` prints."""
    import textwrap

    ipopt = {name: description.summary for name, description in settings.catalogue().items()}
    return "\n".join(
        textwrap.fill(f"{name:23} {text}", 79, subsequent_indent=" " * 24)
        for group in (KEYWORDS, ipopt)
        for name, text in sorted(group.items())
    )


def _named(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    spelled = ((name.lower().lstrip("-").replace("-", "_"), value) for name, value in pairs)
    return {_SYNONYMS.get(name, name): value for name, value in spelled}


def _quote_value(argument: str) -> str:
    """Pyomo and JuMP pass `key=two words` as one argument, with no quotes."""
    match = _ASSIGNMENT.fullmatch(argument)
    words = argument.split()
    if match is None or (len(words) > 1 and all(map(_ASSIGNMENT.fullmatch, words))):
        return argument
    value = _unquoted(match[2]).replace('"', '""')
    return f'{match[1]}="{value}"'


def _phrases(text: str) -> Iterator[tuple[str, str, int]]:
    """Each is `key=value`, `key = value`, `key value`, or a bare key. With where it starts."""
    at = 0
    while match := _PHRASE.search(text, at):
        name, value, stray = match.groups()
        if stray:
            raise _Nameless(text, match.start())
        at = match.end()
        following = _NEXT_VALUE.match(text, at) if value is None else None
        if following and (name not in _SWITCHES or following[1].lower() in _TRUTH):
            value, at = following[1], following.end()
        yield name, _unquoted(value or ""), match.start()


def _file_pairs(path: str) -> list[tuple[str, str]]:
    """As for Ipopt, a line end is a blank like any other."""
    text = "\n".join(
        " ".join(word for word in _WORD.findall(line) if not word.startswith("#"))
        for line in files.read_text(path).split("\n")
    )
    pairs, at = [], 0
    try:
        for name, value, at in _phrases(text):  # noqa: B007
            pairs.append((name, value))
            _ipopt({key: word for key, word in _named(pairs[-1:]).items() if key not in KEYWORDS})
    except InputError as error:
        line = text.count("\n", 0, getattr(error, "at", at)) + 1
        raise InputError(f"{path}, line {line}: {error}") from None
    return pairs


def _unquoted(word: str) -> str:
    return word[1:-1].replace(2 * word[0], word[0]) if re.fullmatch(_QUOTED, word) else word


def _ipopt(given: dict[str, str]) -> dict[str, settings.Setting]:
    checked: dict[str, settings.Setting] = {}
    for name, text in given.items():
        value = {"True": True, "False": False}.get(text, text)  # as Pyomo spells Python's
        try:
            checked |= settings.typed({name: value})
        except InputError:
            is_known = name.removeprefix("resto.") in settings.catalogue()
            if settings.is_for_another_build(name, text):
                checked |= {name: text} if is_known else {}
                continue
            if is_known:
                raise
            nearest = settings.nearest(name, KEYWORDS)
            raise InputError(
                f"unknown option {name[:80]!r}; the nearest is {nearest}. ccnlp -= lists them all "
                "(OPTION_INVALID)"  # clients look for Ipopt's word
            ) from None
    return checked


def _field(name: str, text: str) -> Any:
    default = getattr(Options(), name)
    if isinstance(default, bool):
        return _switch(name, text)
    if isinstance(default, str):
        return text if name == "start" else text.lower()
    return _number(name, text, int if isinstance(default, int) else float)


def _switch(name: str, text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise InputError(f"{name} must be yes or no, not {text!r}")
    return _TRUTH[text.lower()]


def _number(name: str, text: str, kind: type) -> Any:
    try:
        if kind is float or not text.isdecimal():
            number = float(text.lower().replace("d", "e"))
            if kind is float or number.is_integer():
                return kind(number)
        return int(text)
    except ValueError:
        wanted = "a number" if kind is float else "a whole number"
        raise InputError(f"{name} must be {wanted}, not {text!r}") from None
