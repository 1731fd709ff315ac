"""What it means for a point to be feasible, in whatever units the model is written.

The size of a row is Σ|xⱼ ∂c/∂xⱼ| plus that of its bound. A row holds when its residual is

- within 1e-6, or within rounding of its size, unless variables have run away to make it; and
- within 1e-4 of its size. Where the bound is zero all terms may truly vanish, as for an absent
  species, so each variable then counts for at least its typical size.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.model.pairs import pair_violation
from ccnlp.model.protocol import Mask, Model, Vector
from ccnlp.model.scale import nominal_sizes
from ccnlp.model.violation import FEASIBLE_WITHIN, Point, clip, evaluate, outside

RELATIVELY_WITHIN = 1e-4
# Shares of a row's size: what rounding always may leave, and the most if its value is noisy.
_ROUNDING, _NOISIEST, _PROBES = 5e-14, 1e-9, 3
# Shares of a variable's typical size: below the one it may stand for zero, above the other it
# needs a reason to be so large.
_AS_GOOD_AS_ZERO, _ORDINARY = 1e-6, 1e6
_COMPARABLE = 1e-3
_MOST_ROUNDS = 100


class RowFit(NamedTuple):
    violation: float
    """Absolute and unscaled."""
    relative: float
    """The largest residual over its row's size, among rows whose terms do not all vanish."""
    holds: bool
    tiny_rows: tuple[int, ...] = ()
    """Those within 1e-6 only because their terms are as small, the worst first."""
    faded_rows: tuple[int, ...] = ()
    """Those that only near their bound as variables run away."""


def fit_of(model: Model, x: Vector) -> RowFit:
    point = evaluate(model, x) if (astray := outside(model, x)) < np.inf else None
    if point is None or point.undefined:
        return RowFit(np.inf, np.inf, False)
    astray = max(astray, pair_violation(model, x, point.values))
    violation = max(point.worst, astray)
    if violation == 0.0:
        return RowFit(0.0, 0.0, True)
    misses = np.abs(point.residuals)
    bounds = np.abs(np.where(point.residuals > 0.0, model.row_upper, model.row_lower))
    bounds[misses == 0.0] = 0.0
    slopes, typical = _slopes(model, x), nominal_sizes(model)
    sizes = _sizes(model, slopes, x) + bounds
    relative = misses / np.maximum(sizes, misses + 1e-300)
    holds = astray <= FEASIBLE_WITHIN
    if (
        point.worst <= FEASIBLE_WITHIN
        and (worst := float(relative.max(initial=0.0))) <= FEASIBLE_WITHIN
    ):
        return RowFit(violation, worst, holds)
    if (huge := misses > FEASIBLE_WITHIN).any():
        holds &= bool((relative[huge] <= _NOISIEST).all()) and _is_rounding(model, point, sizes)
    loose = (relative > FEASIBLE_WITHIN) & ~huge
    if (doubtful := loose & (bounds == 0.0)).any():
        zeroed = evaluate(model, np.where(np.abs(x) <= _AS_GOOD_AS_ZERO * typical, 0.0, x))
        relative[doubtful & ~(np.abs(zeroed.residuals) > FEASIBLE_WITHIN * misses)] = 0.0
        sizes += np.where(bounds == 0.0, _sizes(model, slopes, typical), 0.0)
    tiny = np.flatnonzero(loose & (relative > RELATIVELY_WITHIN))
    # A row that is flat here, as between two steps, has no size to be judged by.
    holds &= not ((misses > RELATIVELY_WITHIN * sizes) & (sizes > 0.0))[tiny].any()
    worst_first = tuple(tiny[np.argsort(-relative[tiny], kind="stable")].tolist())
    return RowFit(violation, float(relative.max(initial=0.0)), holds, worst_first)


def _slopes(model: Model, x: Vector) -> Vector:
    slopes = np.abs(model.jacobian(x))
    return np.where(slopes < np.inf, slopes, 0.0)


def _sizes(model: Model, slopes: Vector, x: Vector) -> Vector:
    return model.pattern.row_sums(slopes * np.abs(x)[model.pattern.indices])


def _is_rounding(model: Model, point: Point, sizes: Vector) -> bool:
    """Whether rounding explains each residual over 1e-6, and no pole or runaway its row's size."""
    x, pattern, misses = point.x, model.pattern, np.abs(point.residuals)
    rows, slopes, noise = misses > FEASIBLE_WITHIN, model.jacobian(x), np.zeros(model.m)
    for number in range(1, _PROBES + 1):  # cancellation inside a formula shows only as noise
        beside = x * (1.0 + 1e-12 * waves(model.n, number))
        expected = point.values + pattern.row_sums(slopes * (beside - x)[pattern.indices])
        noise = np.fmax(noise, np.abs(model.values(beside) - expected))
    beside = x * (1.0 + 1e-9 * waves(model.n))
    at_a_pole = _sizes(model, _slopes(model, beside), x) < _sizes(model, _slopes(model, x), x) / 2
    if (at_a_pole | (misses > np.maximum(_ROUNDING * sizes, 2.0 * noise)))[rows].any():
        return False
    return not (_runaways(model, x, sizes) & (pattern.column_sums(rows[pattern.rows]) > 0)).any()


def _runaways(model: Model, x: Vector, sizes: Vector) -> Mask:
    """Large variables that only cancel each other.

    Pull them all back to an ordinary size. A huge row that is then left with a residual as huge
    needs its variables to be large, and those may be the reason for others in turn.
    """
    pattern, ordinary = model.pattern, np.maximum(nominal_sizes(model), 1.0)
    bound = np.where(x > 0.0, model.x_upper, model.x_lower)
    suspects = (np.abs(x) > _ORDINARY * ordinary) & ~(np.abs(bound) < 1e19)
    terms = _slopes(model, x) * np.abs(x)[pattern.indices]
    matters = terms > _COMPARABLE * np.maximum(sizes, _ORDINARY)[pattern.rows]
    for _ in range(_MOST_ROUNDS):
        pulled = clip(model, np.where(suspects, np.sign(x) * ordinary, x))
        needs = ~(np.abs(evaluate(model, pulled).residuals) <= _COMPARABLE * sizes)
        cleared = suspects & (pattern.column_sums(matters & needs[pattern.rows]) > 0)
        if not cleared.any():
            break
        suspects &= ~cleared
    return suspects
