"""Whether the objective improves without end as some variables grow, or near a pole."""

from functools import partial
from itertools import islice

import numpy as np

from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.feasibility import fit_of
from ccnlp.model.protocol import Mask, Program, Vector, sense
from ccnlp.model.scale import nominal_sizes, units_of
from ccnlp.model.violation import FEASIBLE_WITHIN, Point, clip, evaluate
from ccnlp.problem.problem import Problem

_LARGE, _GROWTH, _STRIDES, _STEPS = 1e4, 30.0, 8, 10
# Below this share of the last stride's gain, the objective is settling toward a limit.
_SUSTAINED = 0.97
_INFINITE, _NEAR_OVERFLOW = 1e18, 1e100


def growing(model: Program, x: Vector, times: float = _LARGE) -> Mask:
    """Variables far above their typical size, with no bound ahead of them."""
    ahead = np.where(x > 0.0, model.x_upper, -model.x_lower)
    return (np.abs(x) > times * nominal_sizes(model)) & (ahead >= 1e19)


def runs_away(model: Problem, x: Vector) -> Mask | None:
    """The variables that grow, if x leads on through ever further and better feasible points.

    Each stride multiplies the large variables, and then returns to the rows.
    """
    if not (grows := growing(model, x)).any():
        return None
    # If only the largest grow, one that is large for a reason of its own is not dragged along.
    sizes = np.where(grows, np.abs(x) / nominal_sizes(model), 0.0)
    largest = sizes >= 1e-3 * sizes.max() ** 0.75
    found = _stride_on(model, x, largest)
    if found is None and (largest != grows).any():
        return _stride_on(model, x, grows)
    return found


def runs_into_infinity(model: Program, x: Vector) -> Mask | None:
    """The variables that pull hardest, if they lead to a pole at zero or to an overflow.

    Each stride multiplies or divides them, whichever pays, and the rows must hold as they are.
    """
    sign, gain = sense(model), 0.0
    pulls = np.nan_to_num(sign * model.gradient(x) * x)
    has_pole = (model.x_lower <= 0.0) & (model.x_upper >= 0.0)
    pulls[~np.where(pulls > 0.0, has_pole, growing(model, x, 0.0))] = 0.0
    moves = np.abs(pulls) > 0.1 * np.abs(pulls).max(initial=0.0)
    for _ in range(_STRIDES):
        y = clip(model, np.where(moves, x * _GROWTH ** -np.sign(pulls), x))
        if not fit_of(model, y).holds:
            return None
        gained = sign * (model.objective(x) - model.objective(y))
        if not np.isfinite(gained) and -sign * model.objective(x) > _NEAR_OVERFLOW:
            break
        if not gained > _SUSTAINED * gain:
            return None
        x, gain = y, gained
    return moves


def has_run_off(model: Program, x: Vector) -> bool:
    """Whether the objective has improved past what Ipopt takes for infinite."""
    ordinary = np.nan_to_num(abs(model.objective(model.start)), posinf=0.0) + 1.0
    return -sense(model) * model.objective(x) > _INFINITE * ordinary


def _stride_on(model: Problem, x: Vector, grows: Mask) -> Mask | None:
    y, gain, sign = x, 0.0, sense(model)
    for _ in range(_STRIDES):
        z = _restored(model, np.where(grows, _GROWTH * y, y))
        if z is None:
            return None
        gained = sign * (model.objective(y) - model.objective(z))
        grows = np.abs(z) > 1.2 * np.abs(y)
        grows &= growing(model, z)
        if not (gained > max(_SUSTAINED * gain, 1e-9 * abs(model.objective(y))) and grows.any()):
            return None
        y, gain = z, gained
    return grows


def _restored(model: Problem, x: Vector) -> Vector | None:
    def holds(point: Point) -> bool:
        terms = np.abs(model.jacobian(point.x) * point.x[model.pattern.indices])
        allowed = FEASIBLE_WITHIN + 1e-12 * model.pattern.row_sums(terms)
        return bool((np.abs(point.residuals) <= allowed).all())

    if holds(point := evaluate(model, x)) or point.undefined:
        return None if point.undefined else x
    method = LevenbergMarquardt(partial(units_of, nominal=1.0, floor=1.0), model.least_squares())
    return next((p.x for p in islice(method.iterates(model, x), _STEPS) if holds(p)), None)
