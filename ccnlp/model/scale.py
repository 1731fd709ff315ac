"""The one definition of scale, under which a change of units in a model changes nothing.

A variable's unit is |x| plus a share of its nominal size. A row's unit is the length of its
gradient in those units.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.model.hints import hints_of
from ccnlp.model.protocol import Model, Pattern, Vector

FLOOR = 0.01


def nominal_sizes(model: Model) -> Vector:
    """A `Problem` carries its own."""
    nominal = getattr(model, "nominal", None)
    return declared_sizes(model, model.start) if nominal is None else nominal


def declared_sizes(model: Model, defaults: Vector) -> Vector:
    """1 / scaling_factor, else the default value, else the width of a narrow box, else 1."""
    width, scaling = model.x_upper - model.x_lower, hints_of(model).scaling
    sizes = np.where(defaults != 0.0, np.abs(defaults), np.where(width > 0, width.clip(max=1), 1))
    return np.where(scaling.variables > 0.0, 1.0 / scaling.variables, sizes) if scaling else sizes


def units_of(x: Vector, nominal: Vector | float, floor: float = FLOOR) -> Vector:
    return np.abs(x) + floor * nominal


def units_at(model: Model, x: Vector, floor: float = FLOOR) -> Vector:
    return units_of(x, nominal_sizes(model), floor)


class Scale(NamedTuple):
    units: Vector
    lengths: Vector
    """Of each row's gradient, or 1 where that is zero."""
    entries: Vector
    """Of the Jacobian in these units, so that each row has length 1 or 0."""

    @classmethod
    def of(cls, pattern: Pattern, jacobian: Vector, units: Vector) -> "Scale":
        """A slope that is not finite counts as zero."""
        entries = jacobian * units[pattern.indices]
        entries[~np.isfinite(entries)] = 0.0
        lengths = np.sqrt(pattern.row_sums(entries * entries))
        lengths[lengths == 0.0] = 1.0
        return cls(units, lengths, entries / lengths[pattern.rows])

    @classmethod
    def at(cls, model: Model, x: Vector, floor: float = FLOOR) -> "Scale":
        return cls.of(model.pattern, model.jacobian(x), units_at(model, x, floor))
