"""The fixed variables and mutable Params that a user names, and what each one moves."""

from typing import Any

import numpy as np

from ccnlp.frontends.pyomo_cache import Cache, box_of
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Box

_DIFFERENCE = 1e-6


def scalars(block: Any, components: Any) -> list[Any]:
    """From one or more components or names, with each indexed one spelled out."""
    is_one = isinstance(components, str) or hasattr(components, "is_indexed")
    found: list[Any] = []
    for given in [components] if is_one or not hasattr(components, "__iter__") else components:
        component = block.model().find_component(given) if isinstance(given, str) else given
        if not hasattr(component, "is_indexed"):
            raise InputError(f"the model has no component {given!r}")
        found += component.values() if component.is_indexed() else [component]
    return found


def inputs(block: Any, components: Any) -> list[Any]:
    for component in (found := scalars(block, components)):
        is_param = getattr(component, "is_parameter_type", bool)() and not component.is_constant()
        if not (is_param or getattr(component, "fixed", False)):
            raise InputError(
                f"a parameter must be a fixed variable or a mutable Param, and {component} is not"
            )
    return found


def effects(cache: Cache, components: list[Any]) -> tuple[list[int], list[Box]]:
    """Each one's slot, or -1 if no row or objective holds it, and its rates in the bounds."""
    slots = {id(component): slot for slot, component in enumerate(cache.slots)}
    for component in components:
        if cache.is_constant(component):
            raise InputError(
                f"there is no derivative by {component.name}: it is discrete, or an end of a "
                "range, or the model needs another reader. Write a range as two constraints"
            )
    moved = [v for v in cache.translation.variables if v.lower is not v.lb or v.upper is not v.ub]
    zeros = np.zeros(len(cache.translation.variables))
    return [slots.get(id(component), -1) for component in components], [
        _rates(component, cache.translation.variables) if moved else Box(zeros, zeros)
        for component in components
    ]


def _rates(component: Any, variables: list[Any]) -> Box:
    value = component.value
    step, ends = _DIFFERENCE * (abs(value) or 1.0), []
    try:
        for near in (value - step, value + step):
            component._value = near  # which may lie just outside its domain
            ends.append(np.array(box_of(variables)))
    finally:
        component._value = value
    with np.errstate(invalid="ignore"):
        return Box(*np.nan_to_num((ends[1] - ends[0]) / (2 * step)))
