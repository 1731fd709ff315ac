"""A problem in the units of one point: variables, rows and objective are all about 1 there."""

from functools import cached_property

import numpy as np

from ccnlp.expr.program import Expressions
from ccnlp.expr.rows import Rows
from ccnlp.expr.sweeps import Sweeper
from ccnlp.linalg.waves import waves
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import Mask, Pattern, Vector
from ccnlp.model.scale import FLOOR, Scale, units_at
from ccnlp.problem.problem import Problem, Transform


def scaled_at(problem: Problem, x: Vector, floor: float = FLOOR) -> Problem:
    units = _power_of_two(units_at(problem, x, floor))
    rows = _power_of_two(Scale.of(problem.pattern, problem.jacobian(x), units).lengths)
    gradient = np.nan_to_num(problem.gradient(x) * units, posinf=0.0, neginf=0.0)
    # At a free minimum the slope vanishes, and only a finite change shows the objective's size.
    beside = (x + 0.1 * units * waves(problem.n)).clip(problem.x_lower, problem.x_upper)
    change = np.nan_to_num(abs(problem.objective(beside) - problem.objective(x)), posinf=0.0)
    size = max(np.abs(gradient).max(initial=0.0), change / problem.n**0.5)
    scaled = _Scaled(problem, units, rows, float(_power_of_two(np.array(size))))
    return scaled.problem(
        scaled,
        x_lower=problem.x_lower / units,
        x_upper=problem.x_upper / units,
        row_lower=problem.row_lower / rows,
        row_upper=problem.row_upper / rows,
        nominal=problem.nominal / units,
        analysis=problem.analysis,
    )


def scaled_nominally(problem: Problem, x: Vector) -> Problem:
    """In units that suit points far from x too."""
    return scaled_at(problem, x, 1.0)


def _power_of_two(sizes: Vector) -> Vector:
    """Scaling by these adds no rounding."""
    return np.where((sizes > 1e-150) & (sizes < 1e150), np.ldexp(0.5, np.frexp(sizes)[1]), 1.0)


class _Scaled(Transform):
    """Each quantity is divided by its unit.

    It is evaluated through its base, which may have no tape, and whose sweeps also serve whoever
    watches a run. Its own tape is made when a transform or an initialiser asks for it.
    """

    def __init__(self, base: Problem, units: Vector, rows: Vector, objective: float) -> None:
        super().__init__(base)
        self._units, self._rows, self._objective = units, rows, objective
        self.pattern, self.degrees = base.pattern, base.degrees
        self._entries = units[base.pattern.indices] / rows[base.pattern.rows]

    @cached_property
    def expressions(self) -> Expressions | None:
        if self.base.expressions is None:
            return None
        sweeper, rows, goal = self.base.expressions
        tape = sweeper.tape
        units = np.pad(self._units, (0, tape.slots - tape.n), constant_values=1.0)

        def divided(group: Rows, sizes: Vector) -> Rows:
            linear = group.linear * units[group.indices] / sizes[group.pattern(tape.n).rows]
            roots = group.root_scale * units[group.root] / sizes
            return group._replace(linear=linear, root_scale=roots)

        sweeper = Sweeper(tape._replace(scale=tape.scale * units[tape.child]))
        return Expressions(
            sweeper, divided(rows, self._rows), divided(goal, np.array([self._objective]))
        )

    def inward(self, x: Vector) -> Vector:
        return x / self._units

    def back(self, y: Vector) -> Vector:
        return y * self._units

    def values(self, x: Vector) -> Vector:
        return self.base.values(self.back(x)) / self._rows

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self.base.jacobian(self.back(x), rows) * self._entries

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        along = directions * self._units[self.pattern.indices]
        return self.base.curvature(self.back(x), along, rows) / self._rows

    def objective(self, x: Vector) -> float:
        return self.base.objective(self.back(x)) / self._objective

    def gradient(self, x: Vector) -> Vector:
        return self.base.gradient(self.back(x)) * self._units / self._objective

    def hessian_pattern(self) -> Pattern | None:
        return self.base.hessian_pattern()

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        weights = objective_weight / self._objective, multipliers / self._rows
        return self.base.hessian(self.back(x), *weights) * self._pairs

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return Multipliers(*map(np.multiply, multipliers, self._multiplier_factors))

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return Multipliers(*map(np.divide, multipliers, self._multiplier_factors))

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        objective, variables, rows = scaling
        return Scaling(objective * self._objective, variables * self._units, rows * self._rows)

    @cached_property
    def _pairs(self) -> Vector:
        pattern = self.hessian_pattern()
        assert pattern is not None
        return self._units[pattern.rows] * self._units[pattern.indices]

    @property
    def _multiplier_factors(self) -> list[Vector]:
        return [units / self._objective for units in (self._rows, self._units, self._units)]
