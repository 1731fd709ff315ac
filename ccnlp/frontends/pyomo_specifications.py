"""A Pyomo model with its fixed variables and mutable Params as variables between equal bounds."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import PyomoException
from pyomo.core.expr import identify_mutable_parameters, identify_variables, replace_expressions

from ccnlp.explain.repair import Change, Kind
from ccnlp.explain.specifications import PHYSICAL, STRUCTURAL, Chosen, Specifications
from ccnlp.frontends import pyomo_model
from ccnlp.frontends.pyomo_model import Names, members
from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem

# What flows into a model is less often wrong than what is asked of it.
_INLET = 1.5
# IDAES declares everything in base units.
_USUAL = {
    "dimensionless": "",
    "kg/m/s**2": "Pa",
    "kg*m**2/s**2": "J",
    "kg*m**2/s**3": "W",
    "kg/K/s**3": "W/m**2/K",
    "kg*m**2/mol/s**2": "J/mol",
    "kg*m**2/K/s**3": "W/K",
}


class PyomoSpecifications(Specifications):
    """The model is as it was once this is made."""

    def __init__(self, block: Any, options: Options, columns: Sequence[Any] = ()) -> None:
        """`columns` are the variables of the model that was run."""
        self._columns = columns
        if not hasattr(block, "model"):
            raise InputError("only a model of pyomo.environ has specifications to move")
        rows, stand_ins = list(_rows(block)), _stand_ins(block)
        shadow = pyo.ConcreteModel()
        shadow.stand_ins = pyo.Var(range(len(stand_ins)), initialize=[p.value for p in stand_ins])
        params = dict(zip(map(id, shadow.stand_ins.values()), stand_ins, strict=True))
        replaced = dict(zip(map(id, stand_ins), shadow.stand_ins.values(), strict=True))
        shadow.rows = pyo.Constraint(range(len(rows)))
        for number, (_, lower, body, upper) in enumerate(rows):
            if replaced and any(id(p) in replaced for p in identify_mutable_parameters(body)):
                body = replace_expressions(body, replaced)
            shadow.rows[number] = (lower, body, upper)
        fixed = {id(v): v for row in rows for v in identify_variables(row[2]) if _may_move(v)}
        with _unfixed(list(fixed.values())):
            model, variables, written = pyomo_model.translate(
                shadow, replace(options, reader="native", relax_integers=True)
            )
        self._rows = [rows[row.index()] for row in written]
        self._components = [params.get(id(v), v) for v in variables] + [r[0] for r in self._rows]
        model.variable_names = Names(self._components[: model.n])
        model.row_names, model.name = Names(self._components[model.n :]), str(block.name)
        is_given = np.array([id(v) in fixed or id(v) in params for v in variables], bool)
        problem = Problem.of(model)
        x_lower, x_upper = (
            np.where(is_given, model.start, ends) for ends in (model.x_lower, model.x_upper)
        )
        super().__init__(
            replace(
                problem, x_lower=x_lower, x_upper=x_upper, nominal=_sizes(problem, self._components)
            )
        )
        self.ranges.lower[is_given] = model.x_lower[is_given]
        self.ranges.upper[is_given] = model.x_upper[is_given]
        self.costs = np.array([self._cost(k) for k in range(len(self.costs))])

    def units(self, place: int) -> str | None:
        component = self._components[place]
        if place >= self.given.n or (units := component.parent_component().get_units()) is None:
            return None
        with contextlib.suppress(PyomoException, AttributeError, TypeError):
            units = pyo.units.get_units(units)
        return _USUAL.get(str(units), str(units))

    def kind(self, k: int) -> Kind:
        is_param = self._components[self.places[k]].ctype is pyo.Param
        return "parameter" if is_param else super().kind(k)

    def offset(self, k: int) -> float:
        """The writer moves a row's constant term to its bounds."""
        if not self.is_row[k]:
            return 0.0
        _, lower, _, upper = self._rows[self.places[k] - self.given.n]
        return float((lower if self.sides[k] < 0 else upper) - self.values[k])

    def usual(self, k: int) -> float:
        declared = _declared_value(self._components[self.places[k]]) if self.is_fixed[k] else None
        return super().usual(k) if declared is None else declared

    def own_point(self, x: Vector) -> Vector:
        values = dict(zip(map(id, self._components), x.tolist(), strict=False))
        return np.array([values.get(id(v), v.value or 0.0) for v in self._columns], float)

    def applier(self, chosen: Chosen, changes: Sequence[Change], x: Vector) -> Callable[[], None]:
        return partial(self._apply, self.places[chosen].tolist(), changes, x)

    def _apply(self, places: list[int], changes: Sequence[Change], x: Vector) -> None:
        for place, change in zip(places, changes, strict=True):
            if change.freed and change.kind == "parameter":  # it must agree to the last digit
                change = replace(change, needed=float(x[place]))
            _make(change, self._components[place])
        for component, value in zip(self._components, x.tolist(), strict=False):
            if component.ctype is pyo.Var and not component.fixed:
                component.set_value(value, skip_validation=True)

    def _cost(self, k: int) -> float:
        component, cost = self._components[self.places[k]], float(self.costs[k])
        owner = component.parent_block()
        if self.is_row[k]:
            if self.sides[k] == 0 and (
                _is_library_s(owner) or self.values[k] + self.offset(k) == 0
            ):
                return STRUCTURAL
            return PHYSICAL if _is_library_s(owner) else cost
        if not self.is_fixed[k]:
            return PHYSICAL if _is_as_declared(component, self.sides[k]) else cost
        if _is_constant(component):
            return PHYSICAL
        is_inlet = getattr(getattr(owner, "config", None), "defined_state", False)
        return cost * _INLET if is_inlet else cost


def _rows(block: Any) -> Iterator[tuple[Any, float | None, Any, float | None]]:
    """Each constraint between numbers. An end that is an expression joins the body."""
    for member in members(block):
        for row in member.component_data_objects(pyo.Constraint, active=True):
            lower, body, upper = row.to_bounded_expression()
            if all(end is None or pyo.is_constant(end) for end in (lower, upper)):
                yield row, row.lb, body, row.ub
            elif row.equality:
                yield row, 0.0, body - upper, 0.0
            else:
                yield from [(row, 0.0, body - lower, None)] if lower is not None else ()
                yield from [(row, None, body - upper, 0.0)] if upper is not None else ()


def _stand_ins(block: Any) -> list[Any]:
    """The modeller's own mutable Params."""
    return [
        param
        for owner in block.model().block_data_objects()
        if not _is_library_s(owner)
        for component in owner.component_objects(pyo.Param, descend_into=False)
        if component.mutable
        for param in component.sparse_values()
        if isinstance(param(exception=False), int | float)
    ]


def _may_move(variable: Any) -> bool:
    """A library's zero switches a term off, and so is part of the model's structure."""
    if not (variable.fixed and variable.is_continuous()) or variable.value is None:
        return False
    return variable.value != 0 or not _is_constant(variable)


@contextlib.contextmanager
def _unfixed(variables: list[Any]) -> Iterator[None]:
    for variable in variables:
        variable.fixed = False
    try:
        yield
    finally:
        for variable in variables:
            variable.fixed = True


def _owners(component: Any) -> Iterator[Any]:
    while (component := component.parent_block()) is not None:
        yield component


def _is_library_s(block: Any) -> bool:
    """Whether a class built it, as IDAES's do their units. A flowsheet is the modeller's own."""
    kind = type(block)
    return hasattr(kind, "CONFIG") and not hasattr(kind, "is_flowsheet")


def _is_constant(variable: Any) -> bool:
    """Whether it is in a package of physical properties or of reactions."""
    return any(hasattr(type(owner), "get_metadata") for owner in _owners(variable))


def _is_as_declared(variable: Any, side: int) -> bool:
    """Whether a library gave it this bound. Pyomo keeps the declaration only in a private place."""
    component = variable.parent_component()
    rule = getattr(component, "_rule_bounds", None)
    if rule is None or not _is_library_s(variable.parent_block()) or not rule.constant():
        return False
    return rule(None, None)[int(side > 0)] is (variable.upper if side > 0 else variable.lower)


def _declared_value(variable: Any) -> float | None:
    rule = getattr(variable.parent_component(), "_rule_init", None)
    if rule is None or not (rule.constant() or rule.contains_indices()):
        return None  # a rule is the modeller's code, and is not run again
    with contextlib.suppress(PyomoException, KeyError, TypeError, ValueError):
        return float(pyo.value(rule(None, variable.index()), exception=False))
    return None


def _sizes(problem: Problem, components: list[Any]) -> Vector:
    from pyomo.core.base.suffix import SuffixFinder

    finder = SuffixFinder("scaling_factor", np.nan)
    factors = np.array([finder.find(c) for c in components[: problem.n]], float)
    return np.where(factors > 0.0, 1.0 / factors, problem.nominal)


def _make(change: Change, component: Any) -> None:
    if change.kind == "bound":
        (component.setlb if change.relation == ">=" else component.setub)(change.needed)
    elif change.kind == "row" and change.freed:
        component.deactivate()
    elif change.kind == "row":
        lower, body, upper = component.to_bounded_expression()
        step = change.needed - change.value
        if change.relation == "=":
            component.set_value(body == upper + step)
        elif change.relation == "<=":
            component.set_value((lower, body, upper + step))
        else:
            component.set_value((lower + step, body, upper))
    elif change.freed and change.kind == "fixed":
        component.unfix()
    else:
        component.set_value(change.needed)
