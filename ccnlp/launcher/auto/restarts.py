"""Fresh starts near the point of the box that is nearest the origin."""

from typing import NamedTuple

import numpy as np

from ccnlp.expr.intervals import Box
from ccnlp.model.protocol import Vector

_NUDGE = 1e-3


class Scale(NamedTuple):
    radius: float
    signs: bool = False
    """Whether a variable that can be positive may start negative."""
    spread: float = 1.0
    """The share of each variable's range that is sampled, about its middle."""


# Most models are written so that positive numbers of one size make sense. The rest need variety.
SCALES = (
    Scale(1.0, spread=0.1),
    Scale(0.1),
    Scale(10.0, spread=0.1),
    Scale(1.0, signs=True),
    Scale(100.0),
    Scale(10.0, signs=True),
    Scale(1.0),
    Scale(0.01, signs=True),
    Scale(1e3, spread=0.1),
    Scale(3.0, signs=True),
    Scale(1e4, signs=True),
)


def draw(box: Box, scale: Scale, generator: np.random.Generator) -> Vector:
    centre = np.clip(0.0, *box)
    low = np.maximum(box.lower, centre - scale.radius)
    high = np.minimum(box.upper, centre + scale.radius)
    if not scale.signs:
        low = np.where(high > centre + 0.01 * (centre - low), centre, low)
    return low + (high - low) * (0.5 + scale.spread * (generator.random(len(low)) - 0.5))


def nudge(box: Box, x: Vector, generator: np.random.Generator) -> Vector:
    """A point just beside x and off the bounds, which breaks symmetry, kinks and zero gradients."""
    x = np.clip(x, *box)
    reach = _NUDGE * np.minimum(np.abs(x) + 1.0, box.upper - box.lower)
    step = reach * generator.uniform(0.1, 1.0, len(x))
    return np.where(x + step < box.upper, x + step, np.maximum(x - step, box.lower))
