"""Points that satisfy all but a few specifications, from which the least change can be sought.

Specifications are dropped, the likeliest first, until a search finds such a point. It begins at
the model's own start, since a local method slides from a failed point to one where nothing flows.
"""

from collections.abc import Hashable, Iterator
from enum import Enum, auto
from functools import cached_property
from typing import Protocol

import numpy as np

from ccnlp.explain.slips import likely_slips
from ccnlp.explain.specifications import PHYSICAL, STRUCTURAL, TYPED, Chosen, Specifications
from ccnlp.model.protocol import Mask, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, evaluate
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.structure import bounds
from ccnlp.structure.blocks import Blocks
from ccnlp.structure.conflicts import deletion_filter
from ccnlp.structure.decisions import ordered

Anchor = tuple[Chosen, Vector]

# The values nearest to a failure that are dropped one at a time, and that are also tried changed.
_DROPPED, _PROBED, _PROBES = 8, 4, (0.9, 1.1)
_PROOF_SECONDS = 1.0
# A value that is corrected stops at the edge of what can be solved. This share more is inside.
_BEYOND = 0.1


class Ended(Exception):
    """The time is up, or the user has asked to stop."""


class Effort(Enum):
    NEAR = auto()
    """A short descent."""
    CORRECTIONS = auto()
    """One pass through the blocks, in which a released value moves only if it must."""
    INITIALISER = auto()
    """One turn of the first initialiser that applies."""
    SEARCH = auto()
    """The beginning of the whole search."""


class Solves(Protocol):
    def feasible(self, problem: Problem, effort: Effort) -> Vector | None:
        """A feasible point, sought from the problem's start."""

    def attempt(self, problem: Problem, effort: Effort) -> Vector:
        """That point, or else the best effort."""

    def corrected(self, problem: Problem, blocks: Blocks) -> tuple[Vector, bool]:
        """Block by block, moving what no block determines when one resists. True if feasible."""

    def minimum(self, problem: Problem, y: Vector) -> tuple[Vector, Vector] | None:
        """By a local method from a feasible point: the last point, and its rows' multipliers."""


class Anchors:
    def __init__(self, specifications: Specifications, solves: Solves) -> None:
        self._specs, self._solves = specifications, solves
        self._ends: dict[Hashable, Vector] = {}
        self._last: Vector | None = None

    def __iter__(self) -> Iterator[Anchor]:
        """A trial that has ended is not made again."""
        for chosen, problem, effort in self._trials():
            vectors = problem.x_lower, problem.x_upper, problem.start
            key = effort, chosen.tobytes(), *(vector.tobytes() for vector in vectors)
            if len(chosen) and key not in self._ends:
                if effort is Effort.CORRECTIONS:
                    x, holds = self._solves.corrected(problem, ordered(self._specs.plain))
                else:
                    found = self._solves.feasible(problem, effort)
                    x, holds = (problem.start, False) if found is None else (found, True)
                if holds:
                    yield chosen, x
                self._ends[key] = x
            self._last = self._ends.get(key)

    def _trials(self) -> Iterator[tuple[Chosen, Problem, Effort]]:
        specs, outside, first = self._specs, self._specs.outside, Effort.INITIALISER
        is_limit = specs.sides != 0
        odd, typed, limits, most, every = (
            np.union1d(np.flatnonzero(mask), outside)
            for mask in (
                is_limit & (specs.costs < TYPED),
                (specs.costs < PHYSICAL) & (is_limit | specs.is_fixed),
                is_limit,
                specs.costs < STRUCTURAL,
                specs.costs > 0.0,
            )
        )
        for values in _brought_inside(specs):
            yield outside, specs.changed(outside, values), first
        disproved = self._disproved(odd)[:_PROBED, None]
        for alone in disproved:
            yield alone, specs.eased(alone), first
        yield odd, specs.eased(odd), first
        for alone in disproved:
            yield alone, specs.eased(alone), Effort.SEARCH
        suspects = [np.union1d([k], outside) for k in self._suspects[:_DROPPED]]
        for alone in suspects if not len(outside) else ():
            yield from self._corrections(alone) if specs.is_fixed[alone[0]] else ()
        for alone in suspects:
            yield alone, specs.released(alone), first
        yield odd, specs.eased(odd), Effort.SEARCH
        for alone in suspects[:_PROBED] if not len(outside) else ():
            for factor in _PROBES if specs.is_fixed[alone[0]] else ():
                values = specs.in_range(alone, factor * specs.values[alone])
                yield alone, specs.changed(alone, values), first
        for effort in (first, Effort.SEARCH):
            for chosen in (odd, typed, limits):
                yield chosen, specs.released(chosen), effort
        for chosen in (most, every):
            yield chosen, specs.released(chosen, self._best_effort), Effort.SEARCH

    def _corrections(self, alone: Chosen) -> Iterator[tuple[Chosen, Problem, Effort]]:
        """From the usual value, as a wrong one misleads every start, and then past its end."""
        specs, k = self._specs, int(alone[0])

        def from_(value: float) -> tuple[Chosen, Problem, Effort]:
            start = specs.given.start.copy()
            start[specs.places[alone]] = specs.in_range(alone, np.array([value]))
            return alone, specs.released(alone, start), Effort.CORRECTIONS

        yield from_(specs.usual(k))
        assert self._last is not None
        reached = float(self._last[specs.places[k]])
        if abs(gap := reached - specs.values[k]) > 1e-3 * abs(reached):
            yield from_(reached + np.sign(gap) * _BEYOND * min(abs(reached), 3.0 * abs(gap)))

    def _disproved(self, among: Chosen) -> Chosen:
        """Those that a proof by propagation needs. A single change must be of one of them."""
        specs = self._specs

        def conflict(kept: Mask) -> Mask | None:
            return kept if bounds.tightened(specs.released(among[~kept])) is None else None

        if len(specs.outside) or conflict(every := np.ones(len(among), bool)) is None:
            return among[:0]
        needed = among[deletion_filter(every, conflict, clock.wall() + _PROOF_SECONDS)]
        return needed[np.argsort(specs.costs[needed], kind="stable")]

    @cached_property
    def _best_effort(self) -> Vector:
        return self._solves.attempt(self._specs.plain, Effort.INITIALISER)

    @cached_property
    def _suspects(self) -> Chosen:
        """The modeller's numbers that the first rows to fail depend on, the nearest first."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        specs, plain = self._specs, self._specs.plain
        if not (specs.costs < PHYSICAL).any():
            return specs.outside[:0]
        n, pattern, blocks = plain.n, plain.pattern, ordered(plain)
        fails = ~(np.abs(evaluate(plain, self._best_effort).residuals) <= FEASIBLE_WITHIN)
        failed = np.flatnonzero(fails)
        if fails[blocks.rows].any():
            first = np.searchsorted(blocks.starts, fails[blocks.rows].argmax(), "right") - 1
            failed = blocks.members(int(first))[0].astype(np.intp)
        if not len(failed):
            return specs.outside[:0]
        # A row needs its variables, and a variable the row that determines it.
        tails = np.append(n + pattern.rows, blocks.columns)
        heads = np.append(pattern.indices, n + blocks.rows)
        graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(n + plain.m,) * 2)
        steps = dijkstra(graph, indices=n + failed, unweighted=True, min_only=True)[specs.places]
        scores = specs.costs * (4.0 + steps)
        chosen = np.flatnonzero((specs.costs < PHYSICAL) & (steps < np.inf))
        chosen = chosen[np.argsort(scores[chosen], kind="stable")][: 4 * _DROPPED]
        surprises = [specs.surprise(k) for k in chosen.tolist()]
        return chosen[np.argsort(scores[chosen] / surprises, kind="stable")]


def _brought_inside(specs: Specifications) -> Iterator[Vector]:
    """Values for those fixed outside their bounds: by a slip of units, nearest, and halfway."""
    if not len(outside := specs.outside):
        return
    given, places = specs.values[outside], specs.places[outside]
    nearest = specs.in_range(outside, given)
    slips = [
        [slip.value for slip in likely_slips(value, edge, specs.units(place))] or [edge]
        for value, edge, place in zip(given, nearest, places.tolist(), strict=True)
    ]
    middle = (specs.ranges.lower + specs.ranges.upper)[places] / 2
    trials = [np.array([each[min(n, len(each) - 1)] for each in slips]) for n in range(2)]
    trials += [nearest, np.where(np.isfinite(middle), middle, nearest)]
    yield from {trial.tobytes(): specs.in_range(outside, trial) for trial in trials}.values()
