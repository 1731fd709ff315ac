"""The joint rule: the one step that best satisfies all feasibility vectors at once.

Scale each row to unit gradient, so that its residual is the length of its feasibility vector.
The step d minimises the sum of the squared lengths that the linearised rows leave, plus λ‖d‖²,
within the bounds. That sum is piecewise quadratic: a few least-squares solves find which
inequalities and bounds hold d back. The step is then halved until the true rows agree that it
helps, and λ follows how far it had to be cut.
"""

from collections.abc import Callable

import numpy as np

from ccnlp.consensus.least_squares import LeastSquares
from ccnlp.consensus.linearised import Linearised
from ccnlp.consensus.votes import Votes
from ccnlp.model.protocol import Mask, Vector

_FIRST_DAMPING, _LEAST_DAMPING, _LEAST_RETRY_DAMPING = 1e-6, 1e-13, 1e-8
_DAMPING_FACTORS = (0.1, 1.0, 3.0, 10.0)  # after 0, 1, 2 and 3 halvings
_RETRIES, _SOLVES = 6, 3

# The size of a unit step in each variable at a point.
Metric = Callable[[Vector], Vector]


def absolute(x: Vector) -> Vector:
    return np.ones(len(x))


def relative(x: Vector) -> Vector:
    return np.abs(x) + 1.0


class Joint:
    """It keeps its damping from step to step, so an instance serves one model.

    `edges` marks the rows that guard a domain, which a step must not touch.
    """

    def __init__(
        self,
        metric: Metric = absolute,
        edges: Mask | None = None,
        solver: LeastSquares | None = None,
    ) -> None:
        self._metric, self._edges, self._solver = metric, edges, solver
        self._damping = _FIRST_DAMPING

    def __call__(self, votes: Votes) -> Vector:
        self._solver = self._solver or LeastSquares(votes.model.pattern)
        units = self._metric(votes.point.x)
        linear = Linearised(votes, units, self._edges)
        for _ in range(_RETRIES):
            step = self._step(linear, self._solver)
            for factor in _DAMPING_FACTORS:
                if linear.true_misfit(step) < (1.0 - 1e-5) * linear.misfit:
                    self._damping = max(factor * self._damping, _LEAST_DAMPING)
                    return units * step
                step = step / 2
            self._damping = max(100 * self._damping, _LEAST_RETRY_DAMPING)
        self._damping = _FIRST_DAMPING
        return np.zeros(len(units))

    def _step(self, linear: Linearised, solver: LeastSquares) -> Vector:
        pattern = linear.pattern
        held, targets = linear.blocked_variables(), -linear.residuals
        active = (linear.row_low == linear.row_high) | (targets != 0.0)
        best = step = np.zeros(len(held))
        least = np.inf
        for _ in range(_SOLVES):
            fixed = np.where(held, step, 0.0)
            entries = linear.entries * (active[pattern.rows] & ~held[pattern.indices])
            wanted = np.where(active, targets - linear.change(fixed), 0.0)
            unbounded = fixed + solver.solve(entries, wanted, self._damping)
            step = np.clip(unbounded, linear.low, linear.high)
            change = linear.change(step)
            left = linear.left_after(change)
            if (misfit := float(left @ left)) < least:
                best, least = step, misfit
            crossed, broken = step != unbounded, (left != 0.0) & ~active
            if not (crossed.any() or broken.any()) or not misfit > 0.01 * linear.misfit:
                break
            held, active = held | crossed, active | broken
            targets = np.where(broken, change - left, targets)
        return best
