"""A few short steps from a point that nearly holds to one that does."""

from functools import partial
from itertools import islice

import numpy as np

from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.feasibility import RowFit, fit_of
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import FLOOR, units_at
from ccnlp.model.violation import FEASIBLE_WITHIN, clip
from ccnlp.problem.problem import Problem

# Toward a tiny root of a power, each step gains only a constant factor.
_STEPS, _MOST_STEPS = 12, 150
_SPARE_WORK = 200_000  # for the steps past the usual ones, in variables and rows
# The first leaves values near zero where they are; the second lets them move if they must.
_FLOORS = (1e-6, FLOOR)


def is_exact(fit: RowFit) -> bool:
    return fit.holds and (fit.relative <= FEASIBLE_WITHIN or not fit.tiny_rows)


def polished(problem: Problem, x: Vector, within: float = FEASIBLE_WITHIN) -> tuple[Vector, RowFit]:
    """The point itself, within its bounds, if no step makes it better.

    It ends once the residuals are `within` that share of their rows' terms.
    """
    x = clip(problem, x)
    best, most = (x, fit_of(problem, x)), _STEPS + _SPARE_WORK // (problem.n + problem.m)
    for floor in _FLOORS:
        is_done = is_exact(best[1]) and (within == FEASIBLE_WITHIN or best[1].relative <= within)
        if is_done or best[1].violation == np.inf:
            break
        method = LevenbergMarquardt(
            partial(units_at, problem, floor=floor), problem.least_squares()
        )
        y = x
        for count, point in enumerate(islice(method.iterates(problem, x), min(most, _MOST_STEPS))):
            is_moving, y = (abs(point.x - y) > 0.05 * abs(point.x)).any(), point.x
            fit = fit_of(problem, y)
            if fit.holds and not (best[1].holds and best[1].relative <= fit.relative):
                best = y, fit
            is_slow = count >= _STEPS and not (fit.tiny_rows and is_moving)
            if is_slow or (fit.holds and fit.relative <= within):
                break
    return best
