"""Points that pass for roots only because the measure of a residual has broken down."""

import numpy as np

from ccnlp.linalg.pattern import Vector
from ccnlp.linalg.waves import waves
from ccnlp.local.root_finders import End
from ccnlp.local.substitution import HUGE
from ccnlp.local.system import CLOSE, System
from ccnlp.model.violation import FEASIBLE_WITHIN

# The share of its terms that noise may leave in a row of a feasible point.
BLUR = 4e-10


def is_false_root(system: System, end: End) -> bool:
    return _has_run_away(system, end.y) or (end.misfit == 0.0 and is_at_a_pole(system, end.y))


def is_at_a_pole(system: System, y: Vector) -> bool:
    """There a slope is so steep that any residual looks like rounding."""
    misses = np.abs(system.values(y))
    if not (missed := misses > FEASIBLE_WITHIN).any():
        return False
    sizes = system.slopes(y)[1]  # without the terms whose slope is infinite
    beside = system.slopes(y * (1.0 + 1e-9 * waves(system.n)))[1]
    return bool(((beside < sizes / 2) | (misses > 10.0 * CLOSE * sizes))[missed].any())


def is_blurred(system: System, y: Vector) -> bool:
    """Whether noise hides a residual that is more than a feasible point may have."""
    misses = np.abs(system.values(y))
    if not (misses > FEASIBLE_WITHIN).any() or not is_noisy(system, y):
        return False
    sizes = system.slopes(y * (1.0 + 1e-3 * waves(system.n)))[1]
    return bool((misses > FEASIBLE_WITHIN + 2.0 * BLUR * sizes).any())


def is_noisy(system: System, y: Vector) -> bool:
    """Whether the slopes are undefined, or change entirely within a few roundings of y."""
    system.values(y)
    here, beside = (system.slopes(z)[1] for z in (y, y * (1.0 + 1e-13 * waves(len(y)))))
    return not np.allclose(here, beside, rtol=0.01, atol=0.0)


def _has_run_away(system: System, y: Vector) -> bool:
    """Whether huge values only cancel each other, so that the rows do not need them."""
    ordinary = np.abs(system.defaults) + system.nominal + 1.0
    huge = np.abs(y) > HUGE * ordinary
    if system.n == 1 or not huge.any():
        return False
    is_guessed = (system.defaults != 0.0) & (system.defaults != 1.0)
    if (is_guessed & (np.abs(y) > HUGE**3 * ordinary)).any():  # no guess is so far out
        return True
    system.values(y)
    sizes = system.slopes(y)[1]
    left = np.abs(system.values(np.where(huge, np.sign(y) * ordinary, y)))
    return not (left > np.maximum(1e-3 * sizes, 1e-3 * HUGE)).any()
