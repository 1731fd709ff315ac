"""From a model that will not solve to the fewest and likeliest changes under which it does.

1. Find an anchor: a point that satisfies all but a few specifications.
2. From there an elastic solve minimises their weighted change in the ℓ₁ norm. It is reweighted
   (Candès, Wakin and Boyd, 2008) while more than one still moves.
3. Its multipliers say which others could do the same alone, and each is tried.
4. Every value is rounded, and the model is solved with it. Only then is it a repair.
"""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ccnlp.explain.anchors import Anchors, Effort, Ended, Solves
from ccnlp.explain.faults import added_rows, competitors, is_simulation, parts_of
from ccnlp.explain.repair import Repair
from ccnlp.explain.slips import likely_slips
from ccnlp.explain.specifications import PHYSICAL, STRUCTURAL, TYPED, Chosen, Specifications
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import FLOOR, Scale, units_at
from ccnlp.model.violation import FEASIBLE_WITHIN, clip
from ccnlp.problem.problem import Problem
from ccnlp.structure.decisions import ordered
from ccnlp.transforms.elastic import elastic

ALTERNATIVES = 3
_MOST_TRIED, _FRESH_TRIES, _REWEIGHTINGS = 8, 1, 3
# A longer list of changes is another model, and explains nothing.
_MOST_CHANGES = 12
_DIGITS, _CLOSE, _MOST_STEPS = 4, 2e-3, 30
# The nearest value is at the edge of what can be solved, so a check may have to step further in.
_MARGINS = (0.0, 1e-3, 1e-2, 1e-1)
_PAST_A_KINK, _VANISHED = 0.1, 1e-6
_UNMOVED, _SLIGHT = 1e-6, 1e-3
# A model that a smaller change mends may only be hard to solve to the last digits.
_DECISIVE = 1e-4
# Added to each relative change, so that how likely a change is counts for more than how small.
_ANY_CHANGE = 0.5


class _Found(NamedTuple):
    chosen: Chosen
    values: Vector
    x: Vector


class RepairSearch:
    def __init__(self, specifications: Specifications, solves: Solves) -> None:
        self._specs, self._solves = specifications, solves
        self._anchors, self._has_freed = Anchors(specifications, solves), False
        self.solution: Vector | None = None
        """A feasible point of the model as it is, if one turned up."""
        self._ranked: list[tuple[float, Repair]] = []
        self.is_likely = False
        """Whether a repair is one change of a number that the modeller chose."""

    @property
    def repairs(self) -> tuple[Repair, ...]:
        """So far, since a solve may end the search by raising. The first has the lowest score."""
        ranked = [repair for _, repair in sorted(self._ranked, key=lambda pair: pair[0])]
        ranked = [repair for repair in ranked if not _switches_off(repair)] or ranked
        singles = [repair for repair in ranked[1:] if len(repair.changes) == 1]
        return (*ranked[:1], *singles[:ALTERNATIVES])

    def run(self) -> None:
        is_due = not (len(self._specs.outside) or self._has_freed)
        if is_due and (self._solves_without_a_row() or self._free_competitors()):
            return
        self._has_freed = True
        for chosen, x in self._anchors:
            self._repair(chosen, x)
            if self._ranked or self.solution is not None:
                return

    def _solves_without_a_row(self) -> bool:
        """A balance that was added to a flowsheet often follows from it, and hinders every step."""
        specs = self._specs
        for row in added_rows(specs.plain)[:1].tolist():
            problem = specs.released(np.flatnonzero(specs.places == specs.given.n + row))
            x, holds = self._solves.corrected(problem, ordered(problem))
            if holds and self._holds_near(x):
                return True
        return False

    def _free_competitors(self) -> bool:
        """In an over-determined part, values compete: one must be dropped, and none moved."""
        specs = self._specs
        if not (excess := parts_of(specs.plain)[0].excess):
            return False
        order, scores = competitors(specs)
        near: Vector | None = None
        afresh = _FRESH_TRIES
        for chosen in _leaving_no_excess(specs, order, excess):
            problem, x = specs.released(chosen, near), None
            if near is not None:
                x = self._solves.feasible(_squared(problem), Effort.NEAR)
            if x is None and (near is None or (afresh := afresh - 1) >= 0):
                x = self._solves.feasible(_squared(specs.released(chosen)), Effort.INITIALISER)
            if x is None and near is None and problem.freedom > 0:
                x = self._solves.feasible(problem, Effort.INITIALISER)
            if x is None:
                continue
            if near is None and self._holds_near(near := x):  # a row was only redundant
                break
            values = np.array([float(f"{value:.6g}") for value in specs.at(x)[chosen]])
            self._keep(_Found(chosen, values, x), scores[chosen], freed=True)
        return bool(self._ranked) or self.solution is not None

    def _repair(self, released: Chosen, x: Vector) -> None:
        specs, moved = self._specs, self._moved(x)
        if len(moved) > 1:
            x, moved = self._fewest(released, x)
        anchor = x
        x, rates = self._least(moved, x) if len(moved) else (x, None)
        moved = np.intersect1d(moved, self._moved(x))
        if self._holds_near(x) or not 0 < len(moved) <= _MOST_CHANGES:
            return
        if found := self._checked(moved, x, anchor):
            found = self._on_other_branches(found)
            if found.x is not x and self._holds_near(found.x):  # the continuation has arrived
                return
            self._keep(found)
        for k in self._alternatives(moved, x, rates) if not len(specs.outside) else ():
            alone, scores = np.array([k]), sorted(score for score, _ in self._ranked)
            if len(scores) > ALTERNATIVES and specs.costs[k] * _ANY_CHANGE > scores[ALTERNATIVES]:
                continue
            if (y := self._alone(alone, x)) is None:
                continue
            z = self._least(alone, y)[0] if specs.released(alone).freedom > 1 else y
            if not len(self._moved(z)):
                if self._holds_near(z):
                    return
            elif found := self._checked(alone, z, y):
                self._keep(found)

    def _holds_near(self, x: Vector) -> bool:
        """Whether the model needs no repair after all."""
        if not len(self._specs.outside):
            self.solution = self._solves.feasible(replace(self._specs.plain, start=x), Effort.NEAR)
        return self.solution is not None

    def _alone(self, alone: Chosen, x: Vector) -> Vector | None:
        specs = self._specs
        y = self._solves.feasible(specs.released(alone, x), Effort.NEAR)
        if y is None and specs.sides[alone[0]] != 0 and specs.costs[alone[0]] < TYPED:
            return self._solves.feasible(specs.eased(alone), Effort.INITIALISER)
        return y

    def _fewest(self, chosen: Chosen, x: Vector) -> tuple[Vector, Chosen]:
        """A point that moves few specifications, and which they are."""
        specs, factors = self._specs, np.ones(len(chosen))
        for _ in range(_REWEIGHTINGS):
            before, x = x, self._least(chosen, x, factors)[0]
            shares = np.abs(specs.at(x) - specs.values)[chosen] / self._sizes(x)[chosen]
            if x is before or np.count_nonzero(shares > _SLIGHT * shares.max()) <= 1:
                break
            factors = 1.0 / (shares / shares.max() + 0.05)
        # An interior-point method leaves every slack a little open.
        moved, order = self._moved(x), chosen[np.argsort(-shares, kind="stable")]
        for count in range(1, min(len(moved), _MOST_CHANGES + 1)):
            fewer = np.union1d(order[:count], specs.outside)
            if (y := self._solves.feasible(specs.released(fewer, x), Effort.NEAR)) is not None:
                return y, self._moved(y)
        return x, moved

    def _least(
        self, chosen: Chosen, x: Vector, factors: Vector | float = 1.0
    ) -> tuple[Vector, Vector | None]:
        """The point at which these change least, and how that falls as each specification moves."""
        specs, sizes = self._specs, self._sizes(x)[chosen]
        limits, owners = specs.limits(chosen)
        weights = (factors * specs.costs[chosen] / sizes)[owners]
        # The rows of fixed values alone must be back in force, but these rows keep their bounds.
        problem = specs.released(chosen[~specs.is_row[chosen]], x)
        problem = elastic(problem, limits, weights, sizes[owners])
        if (end := self._solves.minimum(problem, problem.from_user(x))) is None:
            return x, None
        y, multipliers, pattern = problem.to_user(end[0]), end[1], specs.given.pattern
        multipliers = multipliers[: specs.given.m]
        pulls = np.nan_to_num(
            specs.given.jacobian(y) * multipliers[pattern.rows], posinf=0, neginf=0
        )
        rates = np.append(-pattern.column_sums(pulls), multipliers)[specs.places]
        price = weights @ problem.from_user(y)[specs.given.n :]
        return y, rates / price if price > 0.0 else None

    def _alternatives(self, moved: Chosen, x: Vector, rates: Vector | None) -> list[int]:
        """Those that could, to first order, do alone what these do: the likeliest first."""
        specs, sizes = self._specs, self._sizes(x)
        shares = np.full(len(sizes), np.inf)
        if rates is not None:
            reached = np.append(x, specs.given.values(x))[specs.places]
            is_active = np.abs(reached - specs.values) <= 1e-3 * sizes
            helps = (specs.sides == 0) | (is_active & (specs.sides * rates > 0.0))
            shares = np.where(helps, 1.0 / np.abs(rates * sizes), np.inf)
        shares[moved] = np.inf if len(moved) == 1 else np.minimum(shares[moved], 1.0)
        scores = specs.costs * (_ANY_CHANGE + shares / (1.0 + shares))
        is_wanted = specs.costs < max(PHYSICAL, specs.costs[moved].max() + 1.0)
        worthy = np.flatnonzero((shares < 100.0) & is_wanted)
        return worthy[np.argsort(scores[worthy], kind="stable")][:_MOST_TRIED].tolist()

    def _checked(self, chosen: Chosen, x: Vector, anchor: Vector) -> _Found | None:
        specs = self._specs
        given, needed = specs.values[chosen], specs.at(x)[chosen]
        offsets = np.array([specs.offset(k) for k in chosen.tolist()])
        gaps = needed - given
        reach = _reach(needed + offsets, gaps)
        # Several values may have to agree with each other, and cannot be rounded each by itself.
        for margin in (*_MARGINS, None):
            values = needed
            if margin is not None:
                ends = zip(needed + offsets + margin * reach, gaps, strict=True)
                values = np.array([_rounded(*end) for end in ends]) - offsets
            is_fixed = specs.is_fixed[chosen]
            values[is_fixed] = specs.in_range(chosen[is_fixed], values[is_fixed])
            for start in (x,) if anchor is x or margin is None else (x, anchor):
                y = self._solves.feasible(specs.changed(chosen, values, start), Effort.NEAR)
                if y is not None:
                    return self._nearest(_Found(chosen, values, y))
        return None

    def _nearest(self, found: _Found) -> _Found:
        """Natural-parameter continuation toward the given value, as Ipopt stops short where the
        solution runs off or turns singular."""
        specs, chosen = self._specs, found.chosen
        if len(chosen) > 1 or specs.sides[k := int(chosen[0])] != 0:
            return found
        given, offset, share, growth = specs.values[k], specs.offset(k), _CLOSE, 4.0
        with contextlib.suppress(Ended):
            for _ in range(_MOST_STEPS):
                gap = float(found.values[0] - given)
                step = share * float(_reach(found.values + offset, np.array([gap]))[0])
                step = step if abs(step) < abs(gap) else gap / 2
                values = np.array([_rounded(found.values[0] + offset - step, gap) - offset])
                values = specs.in_range(chosen, values) if specs.is_fixed[k] else values
                if (
                    share < _CLOSE
                    or abs(step) < 1e-6 * abs(gap)
                    or not 0.0 < (values[0] - given) / gap < 1.0
                ):
                    break
                y = self._solves.feasible(specs.changed(chosen, values, found.x), Effort.NEAR)
                if y is None:
                    share, growth = share / 3.0, min(growth, 1.5)
                else:
                    found, share = _Found(chosen, values, y), min(growth * share, 0.7)
        return found

    def _on_other_branches(self, found: _Found) -> _Found:
        """Continuation also stops at a kink, such as a phase boundary. A new start can pass it."""
        specs, chosen = self._specs, found.chosen
        if len(chosen) > 1 or not specs.is_fixed[k := int(chosen[0])]:
            return found
        gap = float(found.values[0] - specs.values[k])
        step = math.copysign(min(_PAST_A_KINK * abs(found.values[0]), abs(gap) / 2), gap)
        values = np.array([_rounded(found.values[0] - step, gap)])
        if step and specs.in_range(chosen, values) == values:
            with contextlib.suppress(Ended):
                x, holds = self._solves.corrected(
                    specs.changed(chosen, values), ordered(specs.plain)
                )
                return self._nearest(_Found(chosen, values, x)) if holds else found
        return found

    def _keep(self, found: _Found, costs: Vector | None = None, freed: bool = False) -> None:
        specs, (chosen, values, x) = self._specs, found
        changes = [
            replace(specs.change(k, value), freed=freed)
            for k, value in zip(chosen.tolist(), values.tolist(), strict=True)
        ]
        gaps = np.abs(values - specs.values[chosen])
        if (specs.costs[chosen] >= STRUCTURAL).all() and gaps.max() <= FEASIBLE_WITHIN:
            return  # an equation that fades takes any tiny right side
        shares = gaps / self._sizes(x)[chosen].clip(min=gaps)
        score = float((specs.costs[chosen] if costs is None else costs) @ (_ANY_CHANGE + shares))
        repair = Repair(tuple(changes), specs.applier(chosen, changes, x))
        self._ranked.append((score * len(chosen), repair))
        is_typed = len(chosen) == 1 and specs.costs[chosen[0]] < 2.0 * TYPED
        self.is_likely |= (freed or is_typed) and bool(shares.max() > _DECISIVE)
        if len(chosen) > 1 or freed:
            return
        k, change, units = int(chosen[0]), changes[0], specs.units(specs.places[chosen[0]])
        slips = tuple(
            slip
            for slip in likely_slips(change.value, change.needed, units, specs.sides[k] != 0)
            if self._works(chosen, np.array([slip.value - specs.offset(k)]), x)
        )
        if slips:
            # After the shortest, only one much like it, and bar beside kPa.
            slips = tuple(
                slip
                for slip in slips
                if 0.25 < slip.factor / slips[0].factor < 4.0 or slip.factor == 1e5
            )[:2]
            score /= 2.0 if slips[0].is_large else 1.0
            self._ranked[-1] = score, replace(repair, changes=(replace(change, slips=slips),))

    def _works(self, chosen: Chosen, values: Vector, x: Vector) -> bool:
        specs = self._specs
        if specs.is_fixed[chosen[0]] and specs.in_range(chosen, values) != values:
            return False
        trials = (x, Effort.NEAR), (None, Effort.INITIALISER)
        ends = (self._solves.feasible(specs.changed(chosen, values, y), e) for y, e in trials)
        return any(end is not None for end in ends)

    def _moved(self, x: Vector) -> Chosen:
        specs = self._specs
        gaps = np.abs(specs.at(x) - specs.values)
        return np.flatnonzero(gaps > _UNMOVED * self._sizes(x))

    def _sizes(self, x: Vector) -> Vector:
        """What each specification's change is measured against, in the model's own units."""
        specs, problem = self._specs, self._specs.given
        own = np.append(units_at(problem, x), FLOOR * Scale.at(problem, x).lengths)
        return np.maximum(own[specs.places], np.maximum(np.abs(specs.values), np.abs(specs.at(x))))


def _leaving_no_excess(specs: Specifications, order: Chosen, excess: int) -> Iterator[Chosen]:
    """Sets of competitors whose release leaves nothing over-determined, greedily from each."""
    for first in range(min(len(order), _MOST_TRIED if excess == 1 else 2)):
        chosen, left = order[:0], excess
        for k in order[first : first + _MOST_TRIED * excess]:
            now = parts_of(specs.released(trial := np.append(chosen, k)))[0].excess
            if now < left:
                chosen, left = trial, now
            if not left:
                yield chosen
                break


def _switches_off(repair: Repair) -> bool:
    """Whether a fixed value all but vanishes, as where nothing flows."""
    return any(
        change.kind == "fixed"
        and abs(change.needed) < _VANISHED * abs(change.value)
        and not change.slips
        for change in repair.changes
    )


def _squared(problem: Problem) -> Problem:
    """A simulation that lacks specifications elsewhere solves sooner with some made up."""
    if problem.freedom > 0 and is_simulation(problem):
        lower, upper = clip(problem, problem.start), clip(problem, problem.start)
        solved = ordered(problem).columns
        lower[solved], upper[solved] = problem.x_lower[solved], problem.x_upper[solved]
        return replace(problem, x_lower=lower, x_upper=upper)
    return problem


def _reach(values: Vector, gaps: Vector) -> Vector:
    """The whole that a step or a margin is a share of: the value, unless it is all but zero."""
    sizes, lengths = np.abs(values), np.abs(gaps)
    return np.sign(gaps) * np.where(sizes > 1e-7 * lengths, sizes, lengths).clip(max=10 * lengths)


def _rounded(value: float, gap: float) -> float:
    """To a few digits, in the direction of the gap, and finely enough to show it."""
    if abs(value) <= 1e-7 * abs(gap):
        return 0.0
    exponent = math.floor(math.log10(min(abs(value), 100.0 * abs(gap)))) + 1 - _DIGITS
    steps = math.copysign(1.0, gap) * value / 10.0**exponent
    return float(f"{math.copysign(1.0, gap) * math.ceil(steps - 1e-3):.0f}e{exponent}")
