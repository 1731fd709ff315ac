"""A Pyomo model as a Model, by way of a .nl file in memory."""

import contextlib
import io
import logging
import os
import threading
from collections.abc import Iterator, Sequence
from itertools import count, takewhile
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import InfeasibleConstraintException, PyomoException
from pyomo.repn.plugins.nl_writer import NLWriter
from pyomo.solvers.amplfunc_merge import amplfunc_merge

from ccnlp.frontends import pyomo_pairs
from ccnlp.frontends.pyomo_refused import held_by_bounds
from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model, NumberedNames, Vector
from ccnlp.readers.callables import from_functions
from ccnlp.readers.read import from_client

if TYPE_CHECKING:
    from ccnlp.explain.specifications import Specifications
    from ccnlp.launcher.explained import Origin, Specify

# Pyomo's writer pauses the garbage collector on a stack that all threads share.
WRITER_LOCK = threading.Lock()
LABEL = "the Pyomo model"
_UNEXPANDED = 'its Arcs need TransformationFactory("network.expand_arcs").apply_to(model)'


class Translation(NamedTuple):
    model: Model
    variables: list[Any]
    """Pyomo's variable for each column."""
    constraints: list[Any]
    """Pyomo's constraint for each row."""

    def load(self, x: Vector) -> None:
        for variable, value in zip(self.variables, x.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)

    def degrees_of_freedom(self) -> int:
        """The variables that occur in an equality, less the equalities."""
        pattern, equal = self.model.pattern, self.model.row_lower == self.model.row_upper
        used = np.unique(pattern.indices[equal[pattern.rows]])
        return sum(not self.variables[j].fixed for j in used.tolist()) - int(equal.sum())

    def specify(self, block: Any, options: Options) -> "Specify":
        return specify(block, options, self.variables)


class Names(NumberedNames):
    """Pyomo takes as long to spell a name as to write a row, and a run needs few names."""

    def __init__(self, components: Sequence[Any]) -> None:
        super().__init__("", len(components))
        self._components = components

    def _name(self, number: int) -> str:
        return str(self._components[number].name)

    def depth(self, number: int) -> int:
        """How many blocks lie between it and the model."""
        component, depth = self._components[number], -1
        while (component := getattr(component, "parent_block", lambda: None)()) is not None:
            depth += 1
        return max(depth, 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)  # and not the whole Pyomo model


def specify(block: Any, options: Options, variables: Sequence[Any]) -> "Specify":
    """For after a failure. `variables` are the columns of the model that is run."""

    def specifications() -> "Specifications":
        from ccnlp.frontends.pyomo_specifications import PyomoSpecifications

        return PyomoSpecifications(block, options, variables)

    return specifications


def origin(block: Any, variables: Sequence[Any], constraints: Sequence[Any]) -> "Origin":
    """For a model that Pyomo has written itself: it gets its names, and its `specify`."""

    def adopt(model: Model, options: Options) -> "Specify":
        if (model.n, model.m) == (len(variables), len(constraints)):
            model.variable_names, model.row_names = Names(variables), Names(constraints)
        return specify(block, options, variables)

    return adopt


def origin_by_symbols(block: Any, symbols: Any) -> "Origin":
    """From the symbol map of the older interface."""
    variables, constraints = (
        list(takewhile(lambda c: c is not None, (symbols.bySymbol.get(f"{s}{k}") for k in count())))
        for s in "vc"
    )
    return origin(block, variables, constraints)


def members(block: Any) -> list[Any]:
    """The elements of an indexed block, or the block itself."""
    return list(block.values()) if getattr(block, "is_indexed", bool)() else [block]


def translate(block: Any, options: Options, keep_constant_rows: bool = False) -> Translation:
    """The active constraints and objective, in the free variables that they hold."""
    data, written, libraries = export(block, options, keep_constant_rows)
    if not written.variables:
        return Translation(_constant(block, written), [], written.constraints)
    model = from_client(data, LABEL, options.reader, options.relax_integers, libraries)
    return named(model, block, written.variables, written.constraints)


def named(model: Model, block: Any, variables: list[Any], constraints: list[Any]) -> Translation:
    model.name = str(block.name)
    model.variable_names, model.row_names = Names(variables), Names(constraints)
    return Translation(model, variables, constraints)


def export(block: Any, options: Options, keep_constant_rows: bool) -> tuple[bytes, Any, str]:
    """The .nl file, the writer's account of it, and the libraries of its imported functions."""
    if not getattr(block, "is_constructed", lambda: True)():
        raise InputError(f"{LABEL} is abstract; call create_instance() first")
    try:
        # A constant equality that holds would only cost Ipopt a degree of freedom.
        data, written = _write(block, skip_trivial_constraints=not keep_constant_rows)
    except (InfeasibleConstraintException, InputError) as error:
        with held_by_bounds(members(block), error):
            data, written = _write(block, skip_trivial_constraints=False)
    values_of(written.variables)
    integers = [variable for variable in written.variables if not variable.is_continuous()]
    if integers and not options.relax_integers:
        raise InputError(
            f"{LABEL} has {len(integers)} free integer variable(s), such as {integers[0].name}, "
            "and ccnlp solves continuous problems. Fix them, or pass relax_integers=True"
        )
    return data, written, libraries_of(written)


def libraries_of(written: Any) -> str:
    """What AMPLFUNC would be. IDAES gives None for a library that it cannot find."""
    if None in written.external_function_libraries:
        raise InputError(
            f"{LABEL} calls an ExternalFunction whose library is missing. "
            "IDAES's libraries are installed by: idaes get-extensions"
        )
    return str(amplfunc_merge(os.environ, *written.external_function_libraries))


def values_of(variables: Sequence[Any]) -> Vector:
    """0 for a variable with no value."""
    values = np.array([variable.value or 0.0 for variable in variables], float)
    for place in np.flatnonzero(~np.isfinite(values)).tolist():
        raise InputError(f"{variables[place].name} has the value {values[place]}; set it to None")
    return values


@contextlib.contextmanager
def writing() -> Iterator[None]:
    """One writer at a time, and no warning that a fixed variable has a scaling factor."""

    def is_news(record: logging.LogRecord) -> bool:
        return "export suffix 'scaling_factor'" not in record.getMessage()

    log = logging.getLogger("pyomo.repn.plugins.nl_writer")
    with WRITER_LOCK:
        log.addFilter(is_news)
        try:
            yield
        finally:
            log.removeFilter(is_news)


def _write(block: Any, **settings: bool) -> tuple[bytes, Any]:
    text, whole = io.StringIO(), block
    if getattr(block, "is_indexed", bool)():  # the writer takes one block
        whole = pyo.ConcreteModel(block.name)
        whole.members = pyo.Reference(dict(enumerate(block.values())), ctype=pyo.Block)
    try:
        with writing(), pyomo_pairs.as_rows(whole):
            written = NLWriter().write(
                whole, text, linear_presolve=False, scale_model=False, **settings
            )
    except InfeasibleConstraintException:
        raise
    except (PyomoException, ValueError, ArithmeticError, RuntimeError, TypeError) as error:
        name = "the model" if block.name == "unknown" else block.name
        cause = _UNEXPANDED if "network.arc.Arc" in str(error) else error
        raise InputError(f"Pyomo cannot write {name} as a nonlinear program: {cause}") from error
    return text.getvalue().encode(), written


def _constant(block: Any, written: Any) -> Model:
    """A model with no free variables, which a .nl file cannot hold."""
    rows = [(lambda _, row=row: pyo.value(row.body), row.lb, row.ub) for row in written.constraints]
    objective = (lambda _: pyo.value(written.objectives[0])) if written.objectives else None
    model = from_functions(objective, [], constraints=rows, name=str(block.name))
    model.row_names = [constraint.name for constraint in written.constraints]
    return model
