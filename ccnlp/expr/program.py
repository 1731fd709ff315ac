"""Functions that can show their expressions, and are evaluated from them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import tape
from ccnlp.expr.hessian import Hessian, TooDense
from ccnlp.expr.rows import Rows
from ccnlp.expr.sweeps import Sweeper
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import LINEAR, Mask, Pattern, Vector


class Expressions(NamedTuple):
    sweeper: Sweeper
    rows: Rows
    goal: Rows
    """The objective, as one row."""


def expressions_of(model: object) -> Expressions | None:
    return getattr(model, "expressions", None)


class TapeFunctions:
    def __init__(self, expressions: Expressions, degrees: NDArray[np.int8] | None = None) -> None:
        sweeper, rows, _ = self.expressions = expressions
        if degrees is None:
            degrees = tape.degrees(sweeper.tape)[rows.root].clip(min=LINEAR)
        self.pattern, self.degrees = rows.pattern(sweeper.tape.n), degrees
        self._planner: TapeFunctions | None = None

    def with_numbers(self, expressions: Expressions) -> "TapeFunctions":
        """The same nodes and edges with other scales and coefficients. No analysis is repeated."""
        other = TapeFunctions(expressions, self.degrees)
        other.pattern, other._planner = self.pattern, self._planner or self
        return other

    def values(self, x: Vector) -> Vector:
        return self.expressions.sweeper.values(self.expressions.rows, x)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self.expressions.sweeper.jacobian(self.expressions.rows, x, rows)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return self.expressions.sweeper.curvature(self.expressions.rows, x, directions, rows)

    def objective(self, x: Vector) -> float:
        return float(self.expressions.sweeper.values(self.expressions.goal, x)[0])

    def gradient(self, x: Vector) -> Vector:
        sweeper, _, goal = self.expressions
        if len(goal.indices) == self.pattern.columns and self._is_in_order:
            return sweeper.jacobian(goal, x)
        out = np.zeros(self.pattern.columns)
        out[goal.indices] = sweeper.jacobian(goal, x)
        return out

    def hessian_pattern(self) -> Pattern | None:
        return self._hessian.pattern if self._hessian else None

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        if self._hessian is None:
            raise InputError("the model's Hessian is too dense to form")
        return self._hessian.entries(x, (np.array([objective_weight], float), multipliers))

    @cached_property
    def _is_in_order(self) -> bool:
        columns = self.expressions.goal.indices
        return bool((columns[1:] > columns[:-1]).all())

    @cached_property
    def _hessian(self) -> Hessian | None:
        sweeper, rows, goal = self.expressions
        if self._planner is not None:
            planned = self._planner._hessian
            return planned and planned.on(sweeper, (goal, rows))
        try:
            return Hessian(sweeper, (goal, rows))
        except TooDense:
            return None
