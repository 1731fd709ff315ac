"""Makes a block square by holding its inlets at their values, and puts everything back."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from idaes.core import UnitModelBlockData
from idaes.core.util.exceptions import ConfigurationError
from pyomo.environ import Block, Constraint, Objective, Var
from pyomo.network import Port
from scipy.sparse import csr_array, eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from ccnlp.frontends.pyomo_model import Translation, members
from ccnlp.interfaces.pyomo_inlets import inlet_variables, is_named_inlet, on_port
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Mask, Model


class Snapshot:
    """What IDAES's own snapshot holds, and the free values too, at a tenth of its cost."""

    def __init__(self, block: Any) -> None:
        self._variables: dict[int, tuple[Any, float | None, bool]] = {}
        self._active: list[Any] = []
        # A state block's methods act on all the elements of its container.
        for member in members(block.parent_component()):
            self.add(member.component_data_objects(Var))
            self._active += member.component_data_objects((Constraint, Objective), active=True)
            self._active += member.component_data_objects(Block, active=True)

    def add(self, variables: Iterable[Any]) -> None:
        for v in variables:
            self._variables.setdefault(id(v), (v, v.value, v.fixed))

    def held(self) -> list[Any]:
        return [v for v, _, fixed in self._variables.values() if v.fixed and not fixed]

    def restore(self, values: bool) -> None:
        """A variable that was fixed gets its value back in any case."""
        for variable, value, fixed in self._variables.values():
            if (values or fixed) and variable.value is not value:
                variable.set_value(value, skip_validation=True)
            variable.fixed = fixed
        for component in self._active:
            if not component.active:
                component.activate()


def hold_declared(block: Any, snapshot: Snapshot) -> None:
    """Hold what the model's author says to hold. `hold_open` makes up for what that misses."""
    # Asked of the class, since a state block takes an unknown attribute for a property to build.
    owner = block if hasattr(type(block), "fix_initialization_states") else block.parent_component()
    method = getattr(type(owner), "fix_initialization_states", None)
    if method is UnitModelBlockData.fix_initialization_states or (
        method is None and _are_units(block)
    ):
        # IDAES looks for the word in the full name, and so holds the outlets of an `inlet_pump`.
        for member in members(block):
            for port in member.component_data_objects(Port, descend_into=False):
                if is_named_inlet(port):
                    _hold([v for v in on_port(port) if not v.fixed], snapshot)
    elif method is not None:
        try:
            method(owner)
        except (NotImplementedError, AttributeError, KeyError, ConfigurationError):
            snapshot.restore(values=False)  # many property packages have none that works
        _hold(snapshot.held(), snapshot)


def hold_open(block: Any, translation: Translation, snapshot: Snapshot) -> bool:
    """Hold each free inlet variable that no equation needs. False if there is none."""
    inlets = set(map(id, inlet_variables(block, translation.variables)))
    is_inlet = np.array([id(v) in inlets for v in translation.variables], bool)
    if not is_inlet.any():
        return False
    spare = unmatched(translation.model, is_inlet)[1] & is_inlet
    _hold([translation.variables[j] for j in np.flatnonzero(spare)], snapshot)
    return bool(spare.any())


def beside_fixed_ones(block: Any, held: list[Any]) -> list[Any]:
    """The held variables of a whole model's ports on which the user has fixed others."""
    if not held or block.parent_block() is not None:
        return []
    ids, found = set(map(id, held)), dict[int, Any]()
    for port in block.component_data_objects(Port):
        variables = list(on_port(port))
        if is_named_inlet(port) and any(v.fixed and id(v) not in ids for v in variables):
            found |= {id(v): v for v in variables if id(v) in ids}
    return list(found.values())


def unmatched(model: Model, last: Mask) -> tuple[Mask, Mask]:
    """The equalities, and their variables, that a maximum matching leaves over.

    It takes as few as it can of the variables `last`.
    """
    equal = np.flatnonzero(model.row_lower == model.row_upper)
    costs = model.pattern.matrix(1.0 + last[model.pattern.indices])[equal]
    # Each row gets a dear column of its own, so that a full matching exists.
    padded = csr_array(hstack([costs, (2.0 * len(equal) + 1.0) * eye_array(len(equal))]))
    matched, columns = min_weight_full_bipartite_matching(padded)
    rows, variables = np.zeros(model.m, bool), np.zeros(model.n, bool)
    rows[equal[matched[columns >= model.n]]] = True
    variables[costs.indices] = True
    variables[columns[columns < model.n]] = False
    return rows, variables


def _are_units(block: Any) -> bool:
    return all(isinstance(member, UnitModelBlockData) for member in members(block))


def _hold(variables: list[Any], snapshot: Snapshot) -> None:
    snapshot.add(variables)
    for variable in variables:
        if variable.value is None:
            raise InputError(f"the inlet variable {variable.name} has no value to be held at")
        variable.fixed = True
