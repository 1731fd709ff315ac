"""Fixed values with which Pyomo's writer will not write a model."""

import contextlib
from collections.abc import Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.core.expr import DivisionExpression, identify_variables
from pyomo.core.expr.relational_expr import RelationalExpression


@contextlib.contextmanager
def held_by_bounds(blocks: list[Any], error: Exception) -> Iterator[None]:
    """Fixed values that Pyomo's writer refuses are written as bounds, so that a run can blame them.

    Those are the values outside their own bounds, which then cross, and the values in a
    constraint that they leave undefined. `error` is the writer's, and stands if they are not why.
    """
    refused: dict[int, tuple[Any, Any, Any]] = {}
    for member in (block for block in blocks if hasattr(block, "model")):
        for row in member.component_data_objects((pyo.Constraint, pyo.Objective), active=True):
            fixed = [v for v in identify_variables(row.expr) if v.fixed]
            if any(v.value is None for v in fixed):
                continue
            if fixed and not _has_undefined_constant(row.expr):
                fixed = [v for v in fixed if _is_outside(v)]
            refused.update((id(v), (v, v.lower, v.upper)) for v in fixed if v.is_continuous())
    if not (refused or isinstance(error, InfeasibleConstraintException)):
        raise error
    try:
        for variable, _, _ in refused.values():
            lower, upper, value = variable.lb, variable.ub, variable.value
            variable.fixed = False
            variable.lower = value if lower is None else max(lower, value)
            variable.upper = value if upper is None else min(upper, value)
        yield
    finally:
        for variable, lower, upper in refused.values():
            variable.fixed, variable.lower, variable.upper = True, lower, upper


def _is_outside(variable: Any) -> bool:
    (lower, upper), value = variable.bounds, variable.value
    return (lower is not None and value < lower - 1e-8) or (
        upper is not None and value > upper + 1e-8
    )


def _has_undefined_constant(expression: Any) -> bool:
    if not getattr(expression, "is_expression_type", bool)():
        return False
    if isinstance(expression, RelationalExpression) or not expression.is_fixed():
        is_quotient = isinstance(expression, DivisionExpression) and pyo.is_fixed(expression.arg(1))
        if is_quotient and pyo.value(expression.arg(1), exception=False) == 0:
            return True
        return any(map(_has_undefined_constant, expression.args))
    try:
        return isinstance(expression(), complex)
    except (ValueError, ArithmeticError, TypeError):
        return True
