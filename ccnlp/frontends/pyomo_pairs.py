"""`pyomo.mpec`'s Complementarity components, in the form that Pyomo's .nl writer takes.

Pyomo's own `mpec.nl` would leave its variables and bounds in the user's model, and it fails on a
condition on a range. Here what stands for a condition is there only while the file is written.
"""

import contextlib
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.common.modeling import unique_component_name
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ScalarConstraint
from pyomo.core.base.var import ScalarVar
from pyomo.core.expr import EqualityExpression, InequalityExpression, RangedExpression, is_fixed
from pyomo.mpec import Complementarity

from ccnlp.model.errors import InputError


class _Named:
    """After its condition, and not after the block that holds it for a moment."""

    _name: str

    def getname(self, *_: Any, **__: Any) -> str:
        return self._name


class _Row(_Named, ScalarConstraint):
    pass


class _Variable(_Named, ScalarVar):
    pass


class _Side(NamedTuple):
    lower: float | None
    body: Any
    upper: float | None

    @property
    def flags(self) -> int:
        """As in a .nl file."""
        return (self.lower is not None) + 2 * (self.upper is not None)

    @property
    def is_bound(self) -> bool:
        """Whether it only repeats the bounds of a free variable."""
        variable = self.body
        if not getattr(variable, "is_variable_type", bool)() or variable.fixed:
            return False
        return self.lower in (None, variable.lb) and self.upper in (None, variable.ub)


@contextlib.contextmanager
def as_rows(block: Any) -> Iterator[bool]:
    """While it lasts, constraints stand for the block's active conditions. It says if any do."""
    is_block = isinstance(block, BlockData)
    conditions = list(block.component_data_objects(Complementarity, True)) if is_block else []
    with contextlib.ExitStack() as undo:
        if conditions:
            for suffix in block.component_objects(pyo.Suffix):  # multipliers of the last solve
                for stale in [key for key in suffix if isinstance(key, _Named)]:
                    del suffix[stale]
            parts = pyo.Block()
            block.add_component(unique_component_name(block, "pairs"), parts)
            undo.callback(block.del_component, parts)
            for condition in conditions:
                undo.callback(condition.activate)
                _write(parts, condition)
            for component in {id(c := each.parent_component()): c for each in conditions}.values():
                component.deactivate()
        yield bool(conditions)


def _write(parts: Any, condition: Any) -> None:
    name = condition.name
    if not hasattr(condition, "_args"):
        raise InputError(f"the complementarity condition {name} has no expressions")
    for relation in condition._args:
        if isinstance(relation, EqualityExpression):  # as in AMPL, the other side is then free
            parts.add_component(name, _Row(expr=relation))
            return
    # The better side to take a variable's place comes last.
    other, anchor = sorted(map(_side, condition._args), key=lambda s: (s.flags == 3, s.is_bound))
    if other.flags.bit_count() + anchor.flags.bit_count() != 2:
        raise InputError(
            f"the complementarity condition {name} must have exactly two finite bounds"
        )
    body = other.body
    if other.flags:
        slack = body - other.lower if other.flags == 1 else other.upper - body
        body = slack if anchor.flags == 1 else -slack
    if anchor.is_bound:
        variable, way = anchor.body, -1.0 if anchor.flags == 2 else 1.0
        bound = way * (variable.ub if anchor.flags == 2 else variable.lb)
        # The writer omits a variable that is in no row. This one can never be active.
        parts.add_component(f"{name}.idle", _Row(expr=way * variable >= bound - abs(bound) - 1.0))
    else:
        variable = _defined(parts, f"{name}.variable", anchor)
    # The writer drops the constant of a paired row, so that row is a variable alone.
    row = _Row(expr=_defined(parts, f"{name}.body", _Side(None, body, None)) >= 0)
    parts.add_component(name, row)
    row._complementarity, row._vid = anchor.flags, id(variable)


def _side(relation: Any) -> _Side:
    lower, body, upper = None, relation, None
    if isinstance(relation, RangedExpression):
        lower, body, upper = relation.args
    elif isinstance(relation, InequalityExpression):
        left, right = relation.args
        if is_fixed(right):
            body, upper = left, right
        else:
            lower, body = (left, right) if is_fixed(left) else (0.0, right - left)
    elif isinstance(relation, bool):
        raise InputError(f"a side of a complementarity condition is the constant {relation}")
    return _Side(_finite(lower), body, _finite(upper))


def _finite(bound: Any) -> float | None:
    if bound is not None and not is_fixed(bound):
        raise InputError(f"a range in a complementarity condition ends at the variable {bound}")
    return None if bound is None or math.isinf(number := pyo.value(bound)) else float(number)


def _defined(parts: Any, name: str, side: _Side) -> Any:
    """A new variable that equals the side."""
    parts.add_component(name, variable := _Variable(bounds=(side.lower, side.upper)))
    parts.add_component(f"{name}_definition", _Row(expr=variable == side.body))
    with contextlib.suppress(ArithmeticError, ValueError, TypeError):
        if math.isfinite(start := pyo.value(side.body, exception=False)):
            variable.set_value(start, skip_validation=True)
    return variable
