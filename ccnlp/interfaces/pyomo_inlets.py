"""The variables through which a block is fed: those that its neighbours decide."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from pyomo.core.base.block import Block, BlockData
from pyomo.network import Port

from ccnlp.frontends.pyomo_model import Translation, members
from ccnlp.model.protocol import Vector

_MOST_NAMED = 3


def inlet_variables(block: Any, used: Sequence[Any]) -> list[Any]:
    """Those of `used` that are on an open inlet port, are the block's state, or lie outside it."""
    blocks = [inner for member in members(block) for inner in member.block_data_objects()]
    inside, inlets = set(map(id, blocks)), set[int]()
    ports = [port for b in blocks for port in b.component_data_objects(Port, descend_into=False)]
    # One variable may be on several ports, as when a unit passes on the inlet of one of its parts.
    supplied = {id(v) for port in ports if _is_fed_from(port, inside) for v in on_port(port)}
    for port in ports:
        if _is_inlet(port) and not _is_within_a_unit(port, inside):
            inlets.update(map(id, on_port(port)))
    for member in members(block):
        if hasattr(type(member), "define_state_vars"):
            for state in member.define_state_vars().values():
                inlets.update(map(id, state.values()))
    inlets -= supplied
    return [v for v in used if id(v) in inlets or id(v.parent_block()) not in inside]


def on_port(port: Any) -> Iterator[Any]:
    return port.iter_vars(expr_vars=True)


def is_named_inlet(port: Any) -> bool:
    """Not an outlet that is named after where it leads, as a splitter's `inlet_brine` may be."""
    if "inlet" not in port.local_name:
        return False
    ports = port.parent_block().component_data_objects(Port, descend_into=False)
    return _is_given(port) or not any("inlet" in p.local_name and _is_given(p) for p in ports)


def is_part(block: Any) -> bool:
    return isinstance(block, Block | BlockData) and block.parent_block() is not None


def freedom_used(block: Any, translation: Translation, x: Vector) -> str | None:
    """A note, if the equalities left a choice and the move from the start to x made one."""
    freedom, start = translation.degrees_of_freedom(), translation.model.start
    moved = ~np.isclose(x, start, rtol=1e-9, atol=0.0)
    if freedom <= 0 or not moved.any():
        return None
    note = (
        f"{block.name} has {freedom} degree{'s' * (freedom > 1)} of freedom, so this point is one "
        "of many. Fix the variables that must keep their values"
    )
    if not is_part(block):
        return note
    inlets = set(map(id, inlet_variables(block, translation.variables)))
    changes = [
        f"{variable.name} from {start[j]:.6g} to {x[j]:.6g}"
        for j, variable in enumerate(translation.variables)
        if moved[j] and id(variable) in inlets
    ]
    if not changes:
        return note
    more = f" and {len(changes) - _MOST_NAMED} more" * (len(changes) > _MOST_NAMED)
    return f"{note}. Of its inlets, it moved {', '.join(changes[:_MOST_NAMED])}{more}"


def _is_fed_from(port: Any, blocks: set[int]) -> bool:
    """An Arc is deactivated once it is expanded, and its equations are then in another block."""
    return any(
        id(arc.parent_block()) in blocks
        and id(arc.source.parent_block()) in blocks
        and (arc.expanded_block is None or arc.expanded_block.active)
        for arc in port.sources()
    )


def _is_within_a_unit(port: Any, blocks: set[int]) -> bool:
    """An IDAES unit feeds its own parts with no Arc, as a flash does its separator."""
    outer = port.parent_block().parent_block()
    while id(outer) in blocks:
        if hasattr(type(outer), "add_inlet_port"):
            return True
        outer = outer.parent_block()
    return False


def _is_inlet(port: Any) -> bool:
    """By its Arc, or by IDAES's conventions: its name, or a state that is declared as given."""
    if port.sources() or is_named_inlet(port):
        return True
    if not _is_given(port):
        return False
    is_feed = len(port.parent_block().component_map(Port)) == 1
    return is_feed or not (port.dests() or "outlet" in port.local_name)


def _is_given(port: Any) -> bool:
    owners = [getattr(v.parent_block(), "config", None) for v in on_port(port)]
    return bool(owners) and all(getattr(config, "defined_state", False) for config in owners)
