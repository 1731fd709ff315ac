"""A Pyomo model that is written again only when more than its values has changed.

Its inputs are its fixed variables and mutable Params. Each is written as a number until it first
changes, and as a parameter from then on.
"""

import contextlib
import math
import numbers
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter, is_
from typing import Any

import numpy as np
from pyomo.common.numeric_types import native_types
from pyomo.core.expr import replace_expressions
from pyomo.environ import Constraint, Var

from ccnlp.formats.nl.read import parse
from ccnlp.frontends import pyomo_model
from ccnlp.frontends.pyomo_model import LABEL, Translation, values_of
from ccnlp.frontends.pyomo_survey import Survey
from ccnlp.launcher.options import Options
from ccnlp.launcher.solver import Solver
from ccnlp.launcher.starts import is_keyword
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Box
from ccnlp.model.violation import NEARLY_FEASIBLE, clip, violation
from ccnlp.problem.parameters import with_slots
from ccnlp.problem.problem import Problem
from ccnlp.readers.linking import linked
from ccnlp.readers.native import TapeModel

_bounds, _value, _lower, _upper = map(attrgetter, ("bounds", "value", "_lb", "_ub"))


class Cache:
    translation: Translation
    """These two belong to the latest `solver`."""
    slots: list[Any]

    def __init__(self, block: Any, options: Options, parameters: Sequence[Any] = ()) -> None:
        self.block, self.options, self.survey = block, options, Survey(block)
        self._wanted = {id(component): component for component in parameters}
        self._declared = {id(v): (v, v.value) for v in self.survey.variables}
        self._solver: Solver | None = None
        self._constants: list[Any] = []
        self._written_at: list[Any] = []
        self._solved_at = self.survey.inputs, _values(self.survey.inputs)
        self._solution: tuple[list[Any], list[float]] | None = None
        self._must_resume = False
        self._is_held = False
        self._known_box: tuple[list[Any], Box] | None = None

    @property
    def is_written(self) -> bool:
        return self._solver is not None

    @property
    def has_solution(self) -> bool:
        return self._solution is not None

    @property
    def problem(self) -> Problem:
        assert self._solver is not None
        return self._solver.problem

    def is_constant(self, component: Any) -> bool:
        """Whether it was written as a number."""
        return any(component is other for other in self._constants)

    def remember(self, variables: list[Any], x: list[float], is_elsewhere: bool = False) -> None:
        """This solves the model at its present inputs, and `is_elsewhere` if `solver` did not."""
        self._solved_at = self.survey.inputs, _values(self.survey.inputs)
        self._solution, self._must_resume = (variables, x), is_elsewhere

    def want(self, parameters: Sequence[Any]) -> None:
        """These inputs are to be parameters, whether or not they change."""
        if any(id(component) not in self._wanted for component in parameters):
            self._wanted |= {id(component): component for component in parameters}
            self._solver = None

    def resurvey(self) -> bool:
        """Whether more than values and bounds has changed."""
        if has_changed := self.survey.has_changed():
            self.survey, self._solver = Survey(self.block), None
        return has_changed

    def solver(self) -> Solver:
        """For the model as it is now, given that `resurvey` has seen it."""
        if self._solver is None or self._is_stale():
            self._solver = None  # in case the writer refuses
            self._solver = self._written()
        solver, variables = self._solver, self.translation.variables
        if self._is_held:
            return solver
        if self._must_resume:
            self._resume(solver)
        lower, upper = self._box(variables)
        values = _numbers(self.slots) if self.slots else None
        solver.update(parameters=values, x_lower=lower, x_upper=upper)
        is_new = list(map(_value, variables)) != solver.problem.start.tolist()
        if is_new and (self._solution or is_keyword(self.options.start, "file")):
            solver.update(start=values_of(variables))
        return solver

    def _is_stale(self) -> bool:
        has_moved = _values(self._constants) != self._written_at
        return self._is_held or has_moved or any(map(_is_outside, self.slots))

    def _box(self, variables: list[Any]) -> Box:
        """Pyomo takes as long to work the bounds out as Newton's method takes for a step."""
        given = [*map(_lower, variables), *map(_upper, variables)]
        if self._known_box is not None and all(map(is_, given, self._known_box[0])):
            return self._known_box[1]
        box = box_of(variables)
        self._known_box = (given, box) if set(map(type, given)) <= native_types else None
        return box

    def _written(self) -> Solver:
        inputs, changed = self.survey.inputs, list[Any]()
        for earlier in (_by_id(*self._solved_at), _by_id(self._constants, self._written_at)):
            changed += [c for c in inputs if id(c) in earlier and earlier[id(c)] != _of(c)]
        self._wanted |= {id(component): component for component in changed}
        wanted = [c for c in inputs if id(c) in self._wanted and self._can_vary(c)]
        written = None
        with contextlib.suppress(InputError):  # without parameters, the error names its cause
            written = self._with_slots(wanted) if wanted else None
        if written is None:
            written, wanted = (pyomo_model.translate(self.block, self.options), []), []
        (self.translation, self.slots), self._known_box = written, None
        varying = set(map(id, wanted))
        self._constants = [component for component in inputs if id(component) not in varying]
        self._written_at = _values(self._constants)

        variables, problem = self.translation.variables, Problem.of(self.translation.model)
        # A fixed value that Pyomo refuses is written as bounds, which are not the variable's own.
        self._is_held = any(variable.fixed for variable in variables)
        defaults = [self._declared.setdefault(id(v), (v, v.value))[1] or 0.0 for v in variables]
        problem = replace(problem.declared_at(np.nan_to_num(defaults)), start=problem.start)
        options = replace(self.options, start="file") if self._solution else self.options
        self._must_resume = bool(changed or self._solution)
        return Solver(problem, options)

    def _resume(self, solver: Solver) -> None:
        """Take it back to the last solution, and the inputs that this had."""
        variables, before = self.translation.variables, _by_id(*self._solved_at)
        self._must_resume = False
        if self.slots:
            old: list[Any] = [before.get(id(component)) for component in self.slots]
            known = [v if _is_number(v) else _of(c) for v, c in zip(old, self.slots, strict=True)]
            solver.update(parameters=known)
        if self._solution is not None:
            x = _by_id(*self._solution)
            solver.resume([x.get(id(v), v.value or 0.0) for v in variables])
        elif _holds(solver.problem):  # someone else has solved it
            solver.resume(solver.problem.start)

    def _can_vary(self, component: Any) -> bool:
        is_real = not component.is_variable_type() or component.is_continuous()
        is_usable = _is_number(_of(component)) and not _is_outside(component)
        return is_real and is_usable and id(component) not in self.survey.pinned

    def _with_slots(self, inputs: list[Any]) -> tuple[Translation, list[Any]] | None:
        if self.options.reader != "native" or not self.survey.is_whole:
            return None
        with _as_variables(inputs, self.survey) as behind:
            data, written, libraries = pyomo_model.export(self.block, self.options, False)
        components = [behind.get(id(variable), variable) for variable in written.variables]
        is_parameter = np.array([id(variable) in behind for variable in written.variables], bool)
        if is_parameter.all():
            return None
        nl = parse(data, LABEL)
        general = TapeModel(LABEL, replace(nl, formulas=linked(nl, data, libraries)), True)
        pyomo_model.named(general, self.block, components, written.constraints)
        problem = with_slots(Problem.of(general), is_parameter)
        free, slots = (
            [components[k] for k in m.nonzero()[0]] for m in (~is_parameter, is_parameter)
        )
        return Translation(problem, free, written.constraints), slots


def box_of(variables: list[Any]) -> Box:
    lower, upper = np.array(list(map(_bounds, variables)), float).reshape(-1, 2).T
    return Box(np.where(lower == lower, lower, -np.inf), np.where(upper == upper, upper, np.inf))


@contextlib.contextmanager
def _as_variables(inputs: list[Any], survey: Survey) -> Iterator[dict[int, Any]]:
    """While it lasts, each input is a free variable. It gives the input behind each, by its id."""
    fixed = [component for component in inputs if component.is_variable_type()]
    params = [component for component in inputs if not component.is_variable_type()]
    stand_ins = Var(range(len(params)), initialize=dict(enumerate(_values(params))))
    stand_ins.construct()
    substitutes = {id(param): stand_ins[k] for k, param in enumerate(params)}
    holders = {id(holder): holder for key in substitutes for holder in survey.users[key]}
    with contextlib.ExitStack() as undo:
        for variable in fixed:
            undo.callback(setattr, variable, "fixed", True)
            variable.fixed = False
        for holder in holders.values():
            undo.callback(holder.set_value, holder.expr)
            holder.set_value(_substituted(holder, substitutes))
        yield {id(v): v for v in fixed} | {id(substitutes[id(p)]): p for p in params}


def _substituted(holder: Any, substitutes: dict[int, Any]) -> Any:
    """A constraint keeps its body's sign, and so that of its dual."""

    def replaced(expression: Any) -> Any:
        return replace_expressions(expression, substitutes, False, False)

    if holder.ctype is not Constraint:
        return replaced(holder.expr)
    lower, body, upper = holder.to_bounded_expression()
    if holder.equality:
        return 0, replaced(body) - replaced(upper), 0
    if upper is None and lower is not None:
        return 0, replaced(body) - replaced(lower), None
    if lower is None and upper is not None:
        return None, replaced(body) - replaced(upper), 0
    return lower, replaced(body), upper


def _of(component: Any) -> Any:
    return component(exception=False)


def _values(inputs: list[Any]) -> list[Any]:
    try:
        return list(map(_value, inputs))
    except ValueError:  # a Param has no value
        return list(map(_of, inputs))


def _numbers(inputs: list[Any]) -> list[float]:
    values = _values(inputs)
    for component, value in zip(inputs, values, strict=True):
        if not _is_number(value):
            kind = "is fixed, but has" if component.is_variable_type() else "has"
            wrong = "no value" if value is None else f"the value {value!r}"
            raise InputError(f"{component.name} {kind} {wrong}")
    return values


def _is_outside(component: Any) -> bool:
    """Whether it is fixed beyond its own bounds, which makes the model infeasible."""
    if not component.is_variable_type() or not _is_number(value := component.value):
        return False
    lower, upper = component.bounds
    return bool((lower is not None and value < lower) or (upper is not None and value > upper))


def _is_number(value: Any) -> bool:
    return isinstance(value, float | numbers.Real) and math.isfinite(value)


def _by_id(components: list[Any], values: list[Any]) -> dict[int, Any]:
    return dict(zip(map(id, components), values, strict=True))


def _holds(problem: Problem) -> bool:
    return violation(problem, clip(problem, problem.start)) <= NEARLY_FEASIBLE
