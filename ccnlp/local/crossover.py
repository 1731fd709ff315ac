"""From a barrier's optimum, which stops short of its active bounds, to the point on them."""

import numpy as np

from ccnlp.local import active_set
from ccnlp.local.kkt import Irregular, Kkt
from ccnlp.model.feasibility import fit_of
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.scale import units_at
from ccnlp.problem.problem import Problem

_NEAR, _ON, _MOST_VARIABLES = 1e-3, 1e-7, 2000


def crossed_over(problem: Problem, x: Vector, multipliers: Multipliers) -> Vector:
    """x itself, unless a point close by is feasible and as good."""
    units = units_at(problem, x, 1.0)
    rooms = np.minimum(x - problem.x_lower, problem.x_upper - x) / units
    if problem.equalities.all() and not (rooms[problem.free] < _NEAR).any():
        return x
    y = np.where(
        rooms > _ON,
        x,
        np.where(x - problem.x_lower < units * _NEAR, problem.x_lower, problem.x_upper),
    )
    if problem.n + problem.m <= _MOST_VARIABLES and problem.hessian_pattern() is not None:
        try:
            kkt = Kkt(problem)
            start = active_set.anchored(problem, kkt, x, multipliers)
            y = active_set.corrected(problem, kkt, start, problem, _NEAR).point.w[: problem.n]
        except (active_set.TooFar, Irregular):
            pass
    # Ipopt relaxes each row a little, and gains what its multiplier pays for that.
    allowed = 2.0 * fit_of(problem, x).violation * np.abs(multipliers.rows).sum()
    before, after = (sense(problem) * problem.objective(point) for point in (x, y))
    return y if after <= before + allowed + 1e-14 * abs(before) and fit_of(problem, y).holds else x
