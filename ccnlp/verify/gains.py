"""How large the objective is, and so which gain counts, whatever its units and its constant."""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import Program, Vector, sense
from ccnlp.model.scale import units_at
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
        """A variable near zero takes its nominal size, but no more than the progress shows."""
        value, slopes = model.objective(x), np.abs(model.gradient(x))
        progress = abs(model.objective(clip(model, model.start)) - value)
        own, nominal = (_parts(model, x, value, slopes, u) for u in (np.abs(x), units_at(model, x)))
        linear, curved = (a + (min(b, progress) if progress < np.inf else b) for a, b in zip(
            own, nominal, strict=True
        ))  # fmt: skip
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


def _parts(
    model: Program, x: Vector, value: float, slopes: Vector, units: Vector
) -> tuple[float, float]:
    """By the slopes, and by a finite step, which alone shows the size at a free minimum."""
    linear = slopes * units
    change = abs(model.objective(clip(model, x + _PROBE * units * waves(model.n))) - value)
    return float(linear[linear < np.inf].sum()), change if change < np.inf else 0.0
