"""A point by name, with its active bounds and their multipliers."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ccnlp.launcher import sol_report
from ccnlp.launcher.result import Result
from ccnlp.model.protocol import Mask, Vector, sense
from ccnlp.readers.nl_model import NlModel

# A model with up to so many variables is shown unasked.
SMALL = 25
_ACTIVE = 1e-6


def table(model: NlModel, result: Result, patterns: Sequence[str] = ()) -> str:
    """The variables and rows that match. With no pattern: a small model's variables, and its
    inequalities that are active. A multiplier is the objective's rate of change with its bound."""
    if not (patterns or (result.feasible and model.n <= SMALL)):
        return ""
    x, values, duals = result.x, model.values(result.x), sol_report.duals(model, result)
    rates = None
    if duals is not None and result.solve is not None and result.optimal:
        rates = sense(model) * (result.solve.multipliers.lower - result.solve.multipliers.upper)
    if rates is None or not model.gradient(x).any():
        rates = duals = None
    sides = (
        _sides(x, model.x_lower, model.x_upper),
        _sides(values, model.row_lower, model.row_upper),
    )
    shown = np.ones(model.n, bool), np.isin(sides[1], ("lower", "upper"))
    shown[1][np.flatnonzero(shown[1])[SMALL:]] = False
    if patterns:
        shown = _matching(model.variable_names, patterns), _matching(model.row_names, patterns)
    parts = [
        "\n".join(_lines("variable", model.variable_names, shown[0], x, sides[0], rates)),
        "\n".join(_lines("row", model.row_names, shown[1], values, sides[1], duals)),
    ]
    nothing = f"No variable or row matches {' or '.join(patterns)}."
    return "\n\n".join(filter(None, parts)) or nothing * bool(patterns)


def _matching(names: Sequence[str], patterns: Sequence[str]) -> Mask:
    """* is any text and ? any character. Brackets are themselves, as names are full of them."""
    from fnmatch import translate

    plain = (pattern.replace("[", "[[]") for pattern in patterns)
    expression = re.compile("|".join(translate(p) + "|" + translate(p + "[[]*") for p in plain))
    return np.array([expression.match(name) is not None for name in names], bool)


def _sides(values: Vector, lower: Vector, upper: Vector) -> np.ndarray:
    room = _ACTIVE * np.minimum(np.maximum(1.0, np.abs(values)), 1e3 * (upper - lower))
    tests = [lower == upper, np.abs(values - lower) <= room, np.abs(upper - values) <= room]
    return np.select(tests, ["equal", "lower", "upper"], "")


def _lines(
    title: str,
    names: Sequence[str],
    shown: Mask,
    values: Vector,
    sides: np.ndarray,
    rates: Vector | None,
) -> Iterator[str]:
    if not len(places := np.flatnonzero(shown).tolist()):
        return
    width = max(len(title), *(len(names[k]) for k in places))
    is_active = (sides[places] != "").any()
    extra = "  bound" * bool(is_active) + f"  {'multiplier':>13}" * bool(
        is_active and rates is not None
    )
    yield f"{title:{width}}  {'value':>15}{extra}"
    for k in places:
        rate = f"{rates[k] + 0.0:13.6g}" if sides[k] and rates is not None else ""
        yield f"{names[k]:{width}}  {values[k] + 0.0:15.8g}  {sides[k]:5}  {rate}".rstrip()
