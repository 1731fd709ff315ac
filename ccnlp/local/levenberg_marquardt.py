"""Bounded Levenberg–Marquardt, for any mix of equalities, inequalities and bounds.

Scale each row to unit gradient, so that its residual is the length of its feasibility vector.
The step d minimises the sum of the squared lengths that the linearised rows leave, plus λ‖d‖²,
within the bounds. That sum is piecewise quadratic: a few least-squares solves find which
inequalities and bounds hold d back. The step is then halved until the true rows agree that it
helps. With fewer rows than variables it is the correction of minimum norm.

λ plays the part of an inverse trust radius: it leaves alone the directions whose singular value
exceeds √λ, and suppresses the rest. So it falls after a full step, which showed the linear model
good, and rises with each halving that was needed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.model.protocol import Constraints, Mask, Vector, guards_of
from ccnlp.model.violation import Point, clip, evaluate
from ccnlp.runtime import clock

_FIRST_DAMPING, _LEAST_DAMPING, _LEAST_RETRY_DAMPING = 1e-6, 1e-13, 1e-8
_DAMPING_FACTORS = (0.1, 1.0, 3.0, 10.0)  # after 0, 1, 2 and 3 halvings
_RETRIES, _SOLVES = 6, 3
# A step leaves this share of the distance to a bound or the end of a domain. Staying inside keeps
# logarithms defined and the gradients of products alive.
_KEPT = 0.1
_INSIDE_A_DOMAIN = 0.1

# The unit of each variable at a point.
Metric = Callable[[Vector], Vector]


@dataclass(eq=False)
class LevenbergMarquardt:
    """It keeps its damping from step to step, so an instance serves one model."""

    metric: Metric = np.ones_like
    solver: LeastSquares | None = None
    weights: Vector | None = None
    """In place of the unit gradients, so that every step lowers one and the same sum of squares."""
    give: Vector | float = 1.0
    """How readily each variable moves, beyond what its unit says."""
    caution: float | None = None
    """If set, each step begins with λ at this multiple of the residual (Fan and Yuan, 2005)."""
    damping: float = _FIRST_DAMPING

    def iterates(self, model: Constraints, x: Vector, rows: Mask | None = None) -> Iterator[Point]:
        """The points after x, until no step helps. The caller says when they are good enough."""
        point = evaluate(model, x)
        while (step := self.step(model, point, rows)).any():
            yield (point := evaluate(model, clip(model, point.x + step)))

    def step(self, model: Constraints, point: Point, rows: Mask | None = None) -> Vector:
        """The step for these rows, or zero if none helps."""
        self.solver = self.solver or LeastSquares(model.pattern)
        units = self.metric(point.x)
        linear = _Linearised(model, point, rows, units, self.weights, self.give)
        if self.caution is not None:
            self.damping = (
                _LEAST_DAMPING + self.caution * (linear.misfit / max(len(units), 1)) ** 0.5
            )
        for _ in range(_RETRIES * (linear.misfit > 0.0)):
            step = self._damped(linear, self.solver)
            for factor in _DAMPING_FACTORS:
                if linear.true_misfit(step) < linear.sufficient:
                    self.damping = max(factor * self.damping, _LEAST_DAMPING)
                    return linear.units * step
                if clock.is_late():
                    return np.zeros(len(units))
                step = step / 2
            self.damping = max(100 * self.damping, _LEAST_RETRY_DAMPING)
        self.damping = _FIRST_DAMPING
        return np.zeros(len(units))

    def _damped(self, linear: "_Linearised", solver: LeastSquares) -> Vector:
        pattern = linear.pattern
        held, targets = linear.blocked_variables(), -linear.residuals
        active = (linear.row_low == linear.row_high) | (targets != 0.0)
        best = step = np.zeros(len(held))
        least = np.inf
        for _ in range(_SOLVES):
            fixed = np.where(held, step, 0.0)
            entries = linear.entries * (active[pattern.rows] & ~held[pattern.indices])
            wanted = np.where(active, targets - linear.change(fixed), 0.0)
            unbounded = fixed + solver.solve(entries, wanted, self.damping)
            step = np.minimum(np.maximum(unbounded, linear.low), linear.high)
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


class _Linearised:
    """The rows and bounds at one point, as limits on a step in `units`."""

    def __init__(
        self,
        model: Constraints,
        point: Point,
        rows: Mask | None,
        units: Vector,
        weights: Vector | None,
        give: Vector | float,
    ) -> None:
        pattern, guards = model.pattern, guards_of(model)
        self._model, self._point, self.units, self.pattern = model, point, give * units, pattern
        self.low = (1.0 - _KEPT) * (model.x_lower - point.x) / self.units
        self.high = (1.0 - _KEPT) * (model.x_upper - point.x) / self.units

        entries = model.jacobian(point.x) * units[pattern.indices]
        entries[(self.low >= self.high)[pattern.indices]] = 0.0
        norms = np.sqrt(pattern.row_sums(entries * entries))
        self._usable = np.isfinite(norms + point.values) & ((norms > 0.0) | (weights is not None))
        if rows is not None:
            self._usable &= rows
        self._weights = np.where(self._usable, 1.0 / norms if weights is None else weights, 0.0)
        entries *= self._weights[pattern.rows] * (self.units / units)[pattern.indices]
        self.entries = np.where(self._usable[pattern.rows], entries, 0.0)

        below, above = model.row_lower - point.values, model.row_upper - point.values
        if guards is not None:
            room = below[guards]
            below[guards] += _KEPT * np.abs(room) + _INSIDE_A_DOMAIN * (room >= 0.0)
        self.row_low = np.where(self._usable, below * self._weights, -np.inf)
        self.row_high = np.where(self._usable, above * self._weights, np.inf)
        self.residuals = self.left_after(np.zeros(len(norms)))
        self.misfit = float(self.residuals @ self.residuals)
        # Weights that change with the point could make slight gains go round in a circle.
        self.sufficient = self.misfit * (1.0 - 1e-5 * (weights is None))

    def change(self, step: Vector) -> Vector:
        """The linearised change of each row."""
        return self.pattern.row_sums(self.entries * step[self.pattern.indices])

    def left_after(self, change: Vector) -> Vector:
        return change - np.minimum(np.maximum(change, self.row_low), self.row_high)

    def true_misfit(self, step: Vector) -> float:
        """The sum of squares that the rows themselves leave, at these weights."""
        values = self._model.values(self._point.x + self.units * step)
        if np.count_nonzero(np.isnan(values)) > self._point.undefined:
            return np.inf
        change = np.where(self._usable, (values - self._point.values) * self._weights, 0.0)
        left = self.left_after(change)
        return float(left @ left)

    def blocked_variables(self) -> Mask:
        """Those that the rows push against a bound which they have all but reached."""
        push = self.pattern.column_sums(-self.entries * self.residuals[self.pattern.rows])
        room = np.where(push < 0.0, -self.low, self.high)
        return room < 1e-3 * np.minimum(np.abs(push), np.abs(self.residuals).max())
