"""What a Pyomo block's .nl file depends on, and a quick way to see that it has not changed."""

from operator import attrgetter, is_
from typing import Any

from pyomo.common.errors import PyomoException
from pyomo.common.numeric_types import native_types
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr import RangedExpression
from pyomo.environ import Block, Constraint, Objective, Suffix

# They say where Ipopt's multipliers begin, and change with every solve.
_WARM_START = ("dual", "ipopt_zL_in", "ipopt_zU_in")

# The public ways to these would take longer than the solve.
_active, _fixed, _domain = map(attrgetter, ("_active", "_fixed", "_domain"))
_components, _expr, _lower, _upper = map(attrgetter, ("_decl_order", "expr", "_lb", "_ub"))


class Survey:
    """Its constraints may use variables and Params that lie outside the block."""

    def __init__(self, block: Any) -> None:
        self.is_whole = True
        """False if the block has a kind of component whose changes would pass unseen."""
        self._blocks, self._containers, self._switches = list[Any](), list[Any](), list[Any]()
        self._objectives, self._suffixes = list[Any](), list[Any]()
        self._holders: list[Any] = []
        if hasattr(block, "ctype") and hasattr(block, "parent_component"):
            self._descend(block, list(block.values()) if block.is_indexed() else [block])
        else:
            self.is_whole = False
        self.users: dict[int, list[Any]] = {}
        """By a Param's id, the constraints, objectives and named expressions that hold it."""
        self.pinned: set[int] = set()
        """What the ends of a range hold, where Pyomo takes no variable."""
        self.variables, params = self._leaves()
        self._fixed = list(filter(_fixed, self.variables))
        self.inputs = self._fixed + params
        self._seen, self._copies = self._outline(), [part.copy() for part in self._contents()]

    def has_changed(self) -> bool:
        """In anything but values and the bounds of free variables."""
        now = self._outline()
        is_same = len(now) == len(self._seen) and all(map(is_, now, self._seen))
        try:
            return not (self.is_whole and is_same and self._contents() == self._copies)
        except (PyomoException, TypeError):  # it has met two different variables
            return True

    def _descend(self, container: Any, blocks: list[Any]) -> None:
        self._containers += [container] * container.is_indexed()
        self._switches += blocks
        for block in filter(_active, blocks):
            self._blocks.append(block)
            for component, _ in block._decl_order:
                if not isinstance(component, ActiveComponent):
                    continue
                self._switches.append(component)
                if (kind := component.ctype) is Block:
                    self._descend(component, list(component.values()))
                elif kind is Constraint or kind is Objective:
                    self._containers.append(component)
                    self._switches += (items := list(component.values()))
                    self._holders += filter(_active, items)
                    self._objectives += items if kind is Objective else ()
                elif kind is Suffix:
                    self._suffixes += [component] * (component.local_name not in _WARM_START)
                elif component.active:
                    self.is_whole = False

    def _leaves(self) -> tuple[list[Any], list[Any]]:
        """The variables and the mutable Params. Named expressions join the holders."""
        variables, params, named = dict[int, Any](), dict[int, Any](), set[int]()
        for holder in self._holders:
            stack = [holder.expr]
            if isinstance(holder.expr, RangedExpression):
                self._pin(holder.expr.arg(0))
                self._pin(holder.expr.arg(2))
            while stack:
                node = stack.pop()
                if node.__class__ in native_types:
                    continue
                if not node.is_expression_type():
                    if node.is_variable_type():
                        variables[id(node)] = node
                    elif node.is_parameter_type() and not node.is_constant():
                        params[id(node)] = node
                        self.users.setdefault(id(node), []).append(holder)
                elif not node.is_named_expression_type():
                    stack += node.args
                elif id(node) not in named:
                    named.add(id(node))
                    self._holders.append(node)
        return list(variables.values()), list(params.values())

    def _pin(self, node: Any) -> None:
        if node.__class__ not in native_types:
            self.pinned.add(id(node))
            for operand in node.args if node.is_expression_type() else ():
                self._pin(operand)

    def _outline(self) -> list[Any]:
        """To compare by identity, since == on Pyomo's objects builds an expression."""
        outline: list[Any] = []
        for container in self._containers:
            outline += container._data.values()
        outline += map(_active, self._switches)
        outline += map(_expr, self._holders)
        outline += [objective.sense for objective in self._objectives]
        outline += [suffix.direction for suffix in self._suffixes]
        outline += map(_fixed, self.variables)
        outline += map(_domain, self.variables)
        outline += map(_lower, self._fixed)
        outline += map(_upper, self._fixed)
        return outline

    def _contents(self) -> list[Any]:
        """Pyomo's own list of each block's components, and its table of each suffix's values."""
        exported = [suffix._dict for suffix in self._suffixes if suffix.export_enabled()]
        return [*map(_components, self._blocks), *exported]
