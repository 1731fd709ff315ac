"""How large the objective is, and so which gain counts, whatever its units and its constant."""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import Program, Vector, sense
from ccnlp.model.scale import FLOOR, nominal_sizes, units_at
from ccnlp.model.violation import clip

_PROBE = 0.1
# Shares that count: of the value and of a slope, of a curved change, and of a constant term.
_REAL, _REAL_IF_CURVED, _ROUNDING = 1e-5, 1e-9, 1e-12


class Size(NamedTuple):
    whole: float
    """How much the objective changes when the variables change by their own size."""
    noise: float
    """The largest gain that does not count."""

    @classmethod
    def at(cls, model: Program, x: Vector) -> "Size":
        """A variable near zero takes its nominal size, as far as the run or the rows bear out."""
        value, slopes = model.objective(x), np.abs(model.gradient(x))
        linear, curved = _parts(model, x, value, slopes, np.abs(x))
        if (np.abs(x) < FLOOR * nominal_sizes(model)).any():
            more = _parts(model, x, value, slopes, units_at(model, x))
            shown = abs(model.objective(clip(model, model.start)) - value)
            if not shown > more[0]:
                shown = np.fmax(shown, _by_the_rows(model, x, slopes))
            linear, curved = linear + np.fmin(more[0], shown), curved + np.fmin(more[1], shown)
        whole = linear + curved
        noise = _REAL * (min(abs(value), whole) + linear / model.n) + _REAL_IF_CURVED * curved
        return cls(whole, noise + _ROUNDING * abs(value))


def objective_size(model: Program, x: Vector, units: Vector) -> float:
    """How much the objective changes when the variables change by these units."""
    return sum(_parts(model, x, model.objective(x), np.abs(model.gradient(x)), units))


def gain(model: Program, x: Vector, y: Vector) -> float:
    """By how much y is better than x, or 0 if that is too little to count."""
    change = sense(model) * (model.objective(x) - model.objective(y))
    return change if change > 0.0 and change > Size.at(model, x).noise else 0.0


def _by_the_rows(model: Program, x: Vector, slopes: Vector) -> float:
    """The objective's change when a variable moves enough to matter in one of its rows."""
    pattern, entries, least = model.pattern, np.abs(model.jacobian(x)), np.full(model.n, np.inf)
    sizes = pattern.row_sums(entries * np.abs(x)[pattern.indices]) + np.abs(model.values(x))
    np.fmin.at(least, pattern.indices, np.where(sizes > 0.0, sizes, np.nan)[pattern.rows] / entries)
    changes = FLOOR * slopes * least
    return float(changes[changes < np.inf].sum())


def _parts(
    model: Program, x: Vector, value: float, slopes: Vector, units: Vector
) -> tuple[float, float]:
    """By the slopes, and by a finite step, which alone shows the size at a free minimum."""
    linear = slopes * units
    change = abs(model.objective(clip(model, x + _PROBE * units * waves(model.n))) - value)
    return float(linear[linear < np.inf].sum()), change if change < np.inf else 0.0
