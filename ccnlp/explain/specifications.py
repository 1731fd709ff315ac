"""The numbers that a modeller could have got wrong, and how likely each is to be the one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ccnlp.explain.repair import Change, Kind, Relation
from ccnlp.model.protocol import Box, Mask, Vector
from ccnlp.model.scale import declared_sizes
from ccnlp.model.violation import FEASIBLE_WITHIN, clip
from ccnlp.problem.problem import Problem
from ccnlp.transforms.elastic import Limits, without_objective

Chosen = NDArray[np.intp]

# The cost of blaming a specification. A limit that few others share was set for a purpose, and a
# model has no need of it. A given value is needed. A limit that many share, or a zero, states
# physics, as a library's constants do. An equation with no constant is the model itself.
ODD, TYPED, PHYSICAL, STRUCTURAL = 1.0, 4.0, 100.0, 1000.0
_FEW, _MOST_EASED = 3, 500


class Specifications:
    """Every finite limit of a problem. Two equal limits are one specification, of side 0.

    So a variable between equal bounds is a fixed value. A subclass may know more of the source.
    """

    def __init__(self, problem: Problem) -> None:
        self.given, n = problem, problem.n
        self.lower = np.append(problem.x_lower, problem.row_lower)
        self.upper = np.append(problem.x_upper, problem.row_upper)
        equal = self.lower == self.upper
        masks = ~equal & (self.lower > -np.inf), equal, ~equal & (self.upper < np.inf)
        self.places = np.concatenate([np.flatnonzero(mask) for mask in masks])
        self.sides = np.repeat([-1, 0, 1], [mask.sum() for mask in masks])
        self.values = np.where(self.sides < 0, self.lower[self.places], self.upper[self.places])
        self.is_row = self.places >= n
        self.is_fixed = (self.sides == 0) & ~self.is_row
        self.ranges = Box(np.full(n, -np.inf), np.full(n, np.inf))
        """The bounds that a fixed variable has besides its value."""
        self.costs = self._costs()

    def name(self, place: int) -> str:
        n = self.given.n
        return self.given.variable_names[place] if place < n else self.given.row_names[place - n]

    def units(self, place: int) -> str | None:
        """None if they are unknown."""
        return None

    def kind(self, k: int) -> Kind:
        return "row" if self.is_row[k] else "fixed" if self.is_fixed[k] else "bound"

    def offset(self, k: int) -> float:
        """What the modeller's number has more than the problem's."""
        return 0.0

    def usual(self, k: int) -> float:
        """What a given value would be if the modeller had left it alone."""
        place = self.places[k] - self.given.n
        if place >= 0 and np.diff(self.given.pattern.indptr[place : place + 2]) == 1:
            return float(self._at_the_start[place])
        return float(self.values[k])

    def surprise(self, k: int) -> float:
        """From 1, for a value that is as declared, to 3 for one of another order of magnitude."""
        value, usual = float(self.values[k]), self.usual(k)
        if not value * usual > 0.0:
            return 1.0 if value == usual else 2.0
        return 1.0 + min(2.0, math.sqrt(abs(math.log(value / usual))))

    def own_point(self, x: Vector) -> Vector:
        """As a point of the model that was run."""
        return x

    def applier(
        self, chosen: Chosen, changes: Sequence[Change], x: Vector
    ) -> Callable[[], None] | None:
        return None

    def change(self, k: int, needed: float) -> Change:
        place, offset = int(self.places[k]), self.offset(k)
        value, needed = (float(f"{v + offset:.13g}") for v in (self.values[k], needed))
        relation: Relation = "=" if self.sides[k] == 0 else "<=" if self.sides[k] > 0 else ">="
        units = self.units(place) or ""
        return Change(self.name(place), self.kind(k), relation, value, needed, units)

    @cached_property
    def plain(self) -> Problem:
        """As given, but with no objective."""
        return self._within(self.lower, self.upper, self.given.start)

    @cached_property
    def outside(self) -> Chosen:
        """The fixed values that are beyond their variables' own bounds."""
        fixed = np.flatnonzero(self.is_fixed)
        return fixed[self.in_range(fixed, self.values[fixed]) != self.values[fixed]]

    def in_range(self, fixed: Chosen, values: Vector) -> Vector:
        lower, upper = (ends[self.places[fixed]] for ends in self.ranges)
        is_near = (values >= lower - FEASIBLE_WITHIN) & (values <= upper + FEASIBLE_WITHIN)
        return np.where(is_near, values, values.clip(lower, upper))

    def at(self, x: Vector) -> Vector:
        """For each specification, the value nearest to its own that x satisfies."""
        reached = np.append(x, self.given.values(x))[self.places]
        return np.where(self.sides * (reached - self.values) < 0.0, self.values, reached)

    def changed(self, chosen: Chosen, values: Vector, start: Vector | None = None) -> Problem:
        return self._moved(chosen, values, values, start)

    def released(self, chosen: Chosen, start: Vector | None = None) -> Problem:
        return self._moved(chosen, *self._widest(chosen), start)

    def eased(self, chosen: Chosen) -> Problem:
        """As the model may have been before these limits were set, since the search reads bounds.

        A variable joins those that are otherwise declared like it, if their bound is looser. Any
        other limit that kept to one side of zero moves only to zero.
        """
        given, values, (lower, upper) = self.given, self.values[chosen], self._widest(chosen)
        lower = np.where(values > 0.0, lower.clip(min=0.0), lower)
        upper = np.where(values < 0.0, upper.clip(max=0.0), upper)
        classes, is_bound = given.classes.copy(), ~self.is_row[chosen] & (self.sides[chosen] != 0)
        for number in np.flatnonzero(is_bound)[:_MOST_EASED].tolist():
            place, side = self.places[chosen[number]], self.sides[chosen[number]]
            own, other = (given.x_lower, given.x_upper)[::-side]
            is_like = (given.defaults == given.defaults[place]) & (other == other[place])
            if len(alike := np.flatnonzero(is_like & (side * own > side * own[place]))):
                usual = alike[np.bincount(given.classes[alike])[given.classes[alike]].argmax()]
                lower[number] = upper[number] = own[usual]
                classes[place] = given.classes[usual]
        problem = self._moved(chosen, lower, upper, None)
        # Where there is no default, a narrow box was taken for a size.
        is_new = (classes != given.classes) & (given.defaults == 0.0)
        nominal = np.where(is_new, declared_sizes(problem, given.defaults), given.nominal)
        return replace(problem, classes=classes, nominal=nominal)

    def _widest(self, chosen: Chosen) -> tuple[Vector, Vector]:
        rows, places = (0, self.given.m), self.places[chosen]
        lower = np.pad(self.ranges.lower, rows, constant_values=-np.inf)
        return lower[places], np.pad(self.ranges.upper, rows, constant_values=np.inf)[places]

    def limits(self, chosen: Chosen) -> tuple[Limits, Chosen]:
        """With a lower and an upper limit for each equality, and the place of each in `chosen`."""
        below, above = (np.flatnonzero(self.sides[chosen] != side) for side in (1, -1))
        owners, sides = np.append(below, above), np.repeat([-1, 1], [len(below), len(above)])
        return Limits(self.places[chosen[owners]], sides, self.values[chosen[owners]]), owners

    def _moved(self, chosen: Chosen, low: Vector, high: Vector, start: Vector | None) -> Problem:
        lower, upper, places, sides = (
            self.lower.copy(), self.upper.copy(), self.places[chosen], self.sides[chosen],
        )  # fmt: skip
        lower[places[sides <= 0]], upper[places[sides >= 0]] = low[sides <= 0], high[sides >= 0]
        return self._within(lower, upper, self.given.start if start is None else start)

    def _within(self, lower: Vector, upper: Vector, start: Vector) -> Problem:
        n, pattern = self.given.n, self.given.pattern
        problem = replace(
            self._flat, x_lower=lower[:n], x_upper=upper[:n], row_lower=lower[n:],
            row_upper=upper[n:], start=start,
        )  # fmt: skip
        # A row that fixed values alone satisfy would cost a degree of freedom.
        if (is_constant := pattern.row_sums(problem.free[pattern.indices]) == 0).any():
            values = problem.values(clip(problem, start))
            holds = is_constant & (np.maximum(lower[n:] - values, values - upper[n:]) <= 1e-9)
            lower, upper = np.where(holds, -np.inf, lower[n:]), np.where(holds, np.inf, upper[n:])
            problem = replace(problem, row_lower=lower, row_upper=upper)
        return problem

    @cached_property
    def _at_the_start(self) -> Vector:
        return self.given.values(clip(self.given, self.given.start))

    @cached_property
    def _flat(self) -> Problem:
        return without_objective(self.given)

    def _costs(self) -> Vector:
        is_limit, values = self.sides != 0, self.values
        sharing = np.zeros(len(values))
        for side in (-1, 1):
            for group in (self.is_row, ~self.is_row):
                alike: Mask = group & (self.sides == side)
                _, which, counts = np.unique(values[alike], return_inverse=True, return_counts=True)
                sharing[alike] = counts[which]
        widths = np.append(np.zeros(self.given.n), np.diff(self.given.pattern.indptr))[self.places]
        is_sign = (values == 0.0) & (widths <= 1)
        bounds = np.where(self.is_row | (sharing <= _FEW), ODD * sharing.clip(max=_FEW), PHYSICAL)
        bounds = np.where(is_sign, PHYSICAL, np.where(values == 0.0, TYPED, bounds))
        sides = np.where(values == 0.0, STRUCTURAL, TYPED * np.where(widths <= 1, 1.0, 3.0))
        fixed = np.where(values == 0.0, 3.0 * TYPED, TYPED)
        return np.where(is_limit, bounds, np.where(self.is_row, sides, fixed))
