"""A Pyomo model that is written again only when more than its fixed values has changed."""

import contextlib
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pyomo.environ import Constraint, Expression, Objective, Param, SOSConstraint, Var

from ccnlp.formats.nl.read import parse
from ccnlp.frontends import pyomo_model
from ccnlp.frontends.pyomo_model import LABEL, Translation
from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.problem.parameters import with_slots, with_values
from ccnlp.problem.problem import Problem
from ccnlp.readers.linking import linked
from ccnlp.readers.native import TapeModel


class Survey(NamedTuple):
    """Everything in a model that its .nl file depends on, but for the free values."""

    inputs: dict[int, tuple[Any, Any]]
    """Each fixed variable and mutable Param, with its value, by its id."""
    structure: list[Any]
    """Plain values and ids, since == on Pyomo's objects builds an expression."""
    alive: list[Any]
    """The objects behind those ids, which could otherwise be given to new ones."""


def survey(block: Any) -> Survey:
    """Of the whole model, since a constraint may use what lies outside its block."""
    inputs, structure, alive = found = Survey({}, [], [])
    kinds = (Var, Param, Constraint, Objective, Expression, SOSConstraint)
    for owner in block.model().block_data_objects():
        structure.append(owner.active)
        for component in owner.component_objects(kinds, descend_into=False):
            if (kind := component.ctype) is Param:
                for param in component.sparse_values() if component.mutable else ():
                    inputs[id(param)] = param, param(exception=False)
            elif not component.is_reference():
                items = list(component.values())
                alive += items
                structure += map(id, items)
                if kind is Var:
                    inputs.update((id(v), (v, v.value)) for v in items if v.fixed)
                    structure += [v.fixed or (v.bounds, id(v.domain)) for v in items]
                    continue
                expressions = [getattr(item, "expr", None) for item in items]
                alive += expressions
                structure += map(id, expressions)
                structure += [kind is Expression or item.active for item in items]
                structure += [item.sense for item in items] if kind is Objective else []
    return found


class Cache:
    """A fixed variable that has changed once is written as a parameter from then on."""

    def __init__(self, block: Any, options: Options) -> None:
        self._block, self._options = block, options
        self._parameters: dict[int, Any] = {}
        self._written: _Written | None = None
        self._survey = survey(block)
        self._constants = dict(self._survey.inputs)

    def refresh(self) -> dict[int, tuple[Any, Any]]:
        """Take in what has changed in the model. The answer is its inputs."""
        now = survey(self._block)
        if now.structure != self._survey.structure:
            self._written = None
        self._survey = now
        return now.inputs

    def translation(self, changing: list[Any]) -> Translation:
        """The model at its present values. Only `changing` may have changed since `refresh`."""
        inputs = self._survey.inputs | {id(c): (c, c(exception=False)) for c in changing}
        stale = [
            component
            for key, (component, value) in inputs.items()
            if key not in self._parameters and self._constants.get(key, (0, value))[1] != value
        ]
        if stale or self._written is None:
            known = [v for key, v in self._parameters.items() if key in inputs]
            wanted = [c for c in (*stale, *changing) if c.ctype is Var and c.is_continuous()]
            self._parameters = {id(variable): variable for variable in (*known, *wanted)}
            self._written, self._constants = None, inputs
            # Pyomo refuses a variable in some places, such as the ends of a range.
            with contextlib.suppress(InputError):
                self._written = self._write()
        if self._written is None:
            return pyomo_model.translate(self._block, self._options)
        return self._written.translation()

    def _write(self) -> "_Written | None":
        for variable in self._parameters.values():
            variable.fixed = False
        try:
            data, written, libraries = pyomo_model.export(self._block, self._options, False)
        finally:
            for variable in self._parameters.values():
                variable.fixed = True
        is_parameter = np.array([id(v) in self._parameters for v in written.variables], bool)
        if is_parameter.all() or self._options.reader != "native":
            return None
        nl = parse(data, LABEL)
        if ("variable", "sosno") in nl.suffixes:
            return None
        nl = replace(nl, formulas=linked(nl, data, libraries))
        general = TapeModel(LABEL, nl, relax_integers=True)
        pyomo_model.named(general, self._block, written.variables, written.constraints)
        problem = with_slots(Problem.of(general), is_parameter)
        return _Written(problem, written.variables, written.constraints)


class _Written(NamedTuple):
    problem: Problem
    variables: list[Any]
    constraints: list[Any]

    def translation(self) -> Translation:
        for variable in self.variables:
            if variable.fixed and variable.value is None:
                raise InputError(f"{variable.name} is fixed, but has no value")
        free = [variable for variable in self.variables if not variable.fixed]
        fixed = [variable for variable in self.variables if variable.fixed]
        problem = with_values(self.problem, pyomo_model.values_of(fixed))
        return Translation(problem.declared_at(pyomo_model.values_of(free)), free, self.constraints)
