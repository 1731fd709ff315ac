"""Which other branches may lead down from a feasible point.

A point is stationary only if it is so on every branch through it, and k biactive pairs make 2^k
of them. So the problem is linearised within a trust region, and branch and bound over the sides
that the pairs can reach there finds the branch that descends most. If that is the point's own,
the point is B-stationary. A wide region finds better branches further off as well.

HiGHS's own mixed-integer solver would do, but it can print, and cannot be interrupted.
"""

import heapq
from collections.abc import Callable, Iterator
from itertools import count, product
from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.protocol import Mask, Vector, sense
from ccnlp.model.scale import Scale
from ccnlp.problem.problem import Problem
from ccnlp.transforms.branches import LOWER, ROW, UPPER, Sides, distances
from ccnlp.verify.gains import objective_size

# In the units of the point. A barrier stops as far as this from a degenerate side.
BIACTIVE = 1e-3
# As shares of the objective's size: what another branch must gain, and the unit given to HiGHS.
_LEAST_GAIN, _UNIT = 1e-7, 1e-3
_ON_A_SIDE = 1e-7
_MOST_TO_LIST = 3


class Undecided(Exception):
    """The search was cut short, or a linear program failed."""


class Proposal(NamedTuple):
    sides: Sides
    x: Vector
    gain: float
    """As predicted, over the objective's size and the radius."""


def through(problem: Problem, x: Vector, sides: Sides) -> Iterator[Sides]:
    """The other branches at x: all if they are few, and else the one that differs most.

    Slopes alone do not show a branch on which the objective curves down.
    """
    others = distances(problem, x, Scale.at(problem, x, 1.0))
    others[np.arange(len(sides)), sides] = np.inf
    biactive, other = np.flatnonzero(others.min(axis=1) <= BIACTIVE), others.argmin(axis=1)
    size = len(biactive)
    for choice in product((True, False), repeat=size) if size <= _MOST_TO_LIST else [True]:
        if (changed := biactive[np.full(size, choice, bool)]).size:
            branch = sides.copy()
            branch[changed] = other[changed]
            yield branch


def proposals(
    problem: Problem, x: Vector, sides: Sides, radius: float, allowance: Callable[[], float]
) -> Iterator[Proposal]:
    """The most promising first, until no branch left beats the point's own.

    `allowance` gives the seconds that the next linear program may take.
    """
    assert problem.pairs is not None
    scale, own = Scale.at(problem, x, 1.0), np.arange(3) == sides[:, None]
    reach = problem.pattern.row_sums(np.abs(scale.entries))[problem.pairs.rows].clip(min=1.0)
    is_open = own | (distances(problem, x, scale) <= radius * reach[:, None])
    if (is_open == own).all():
        return
    whole = _linearised(problem, x, sides, scale, radius)
    stay, leave = (whole.solved(mask, allowance) for mask in (own, is_open))
    if stay is None or leave is None:
        raise Undecided

    def search(columns: Sides) -> Iterator[tuple[Sides, Sides, Proposal]]:
        part, pairs = whole.only(columns)
        bound = float(part.costs @ stay[columns])
        for leaf in part.leaves(is_open[pairs], own[pairs], bound, allowance):
            yield columns, pairs, leaf

    searches = list(map(search, whole.independent_parts(is_open, whole.costs * (stay - leave))))
    while found := [best for each in searches if (best := next(each, None))]:
        chosen, step = sides.copy(), np.zeros(problem.n)
        for columns, pairs, leaf in found:
            chosen[pairs], step[columns] = leaf.sides, leaf.x
        gain = max(leaf.gain for _, _, leaf in found)
        yield Proposal(chosen, x + radius * scale.units * step, gain)


class _Linear(NamedTuple):
    """In a step of at most 1 in each variable. A paired row's limits come from its open sides."""

    costs: Vector
    matrix: Any
    limits: Vector
    box: Vector
    rows: Sides
    columns: Sides
    at_side: Vector
    """For each pair: the change in its row that makes it zero, and the steps to the bounds."""

    def solved(self, is_open: Mask, allowance: Callable[[], float]) -> Vector | None:
        """The best step within the hull of the open sides, or None if there is no step."""
        from scipy.optimize import milp  # which, unlike linprog, takes rows with two limits

        if not (seconds := allowance()) > 0.0:
            raise Undecided
        limits, (low, high) = self._limits(is_open), self.box.copy()
        only = is_open & (is_open.sum(axis=1) == 1)[:, None]
        np.minimum.at(high, self.columns[only[:, LOWER]], self.at_side[only[:, LOWER], LOWER])
        np.maximum.at(low, self.columns[only[:, UPPER]], self.at_side[only[:, UPPER], UPPER])
        if (low > high).any():
            return None
        found = milp(
            self.costs / _UNIT,
            constraints=(self.matrix, *limits),
            bounds=(low, high),
            options={"time_limit": seconds},
        )
        if found.status not in (0, 2):
            raise Undecided
        return found.x

    def _limits(self, is_open: Mask) -> Vector:
        limits, zero = self.limits.copy(), self.at_side[:, ROW]
        limits[0, self.rows] = np.where(is_open[:, UPPER], -np.inf, zero)
        limits[1, self.rows] = np.where(is_open[:, LOWER], np.inf, zero)
        return limits

    def independent_parts(self, is_open: Mask, gains: Vector) -> Iterator[Sides]:
        """The columns of each in which opening the sides gains anything. Their trees only add."""
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components

        m, entries = self.matrix.shape[0], self.matrix.tocoo()
        binds = np.abs(self._limits(is_open)).min(axis=0) <= abs(self.matrix).sum(axis=1)
        binds[self.rows] = True
        kept = binds[entries.row] & (entries.data != 0.0)
        links = (
            np.append(entries.row[kept], self.rows),
            m + np.append(entries.col[kept], self.columns),
        )
        graph = sparse.csr_array((np.ones(len(links[0])), links), shape=(m + len(gains),) * 2)
        labels = connected_components(graph, directed=False)[1][m:]
        order, ends = np.argsort(labels, kind="stable"), np.append(0, np.bincount(labels).cumsum())
        for label in np.flatnonzero(np.bincount(labels, gains) > _LEAST_GAIN):
            yield order[ends[label] : ends[label + 1]]

    def only(self, chosen: Sides) -> tuple["_Linear", Sides]:
        """One independent part, and which pairs it has."""
        columns, sizes = np.bincount(chosen, minlength=len(self.costs)) > 0, abs(self.matrix)
        rows = (sizes @ columns > 0.0) & (sizes @ ~columns == 0.0)
        rows[self.rows] = columns[self.columns]
        pairs = np.flatnonzero(columns[self.columns])
        places = (rows.cumsum() - 1)[self.rows[pairs]], (columns.cumsum() - 1)[self.columns[pairs]]
        matrix, ranges = self.matrix[rows][:, columns], (self.limits[:, rows], self.box[:, columns])
        return _Linear(self.costs[columns], matrix, *ranges, *places, self.at_side[pairs]), pairs

    def leaves(
        self, is_open: Mask, own: Mask, bound: float, allowance: Callable[[], float]
    ) -> Iterator[Proposal]:
        """Best first: the steps that cost less than `bound`, and at which the pairs hold."""
        heap: list[tuple[float, int, Vector, Mask]] = []
        order = count(0, -1)  # of equals, the deepest

        def add(sides: Mask) -> None:
            step = self.solved(sides, allowance)
            if step is not None and (cost := float(self.costs @ step)) < bound - _LEAST_GAIN:
                heapq.heappush(heap, (cost, next(order), step, sides))

        add(is_open)
        while heap:
            cost, _, step, is_open = heapq.heappop(heap)
            away = np.where(is_open, self._distances(step), np.inf)
            misses = np.where(is_open.sum(axis=1) > 1, away.min(axis=1), 0.0)
            if misses[worst := misses.argmax()] <= _ON_A_SIDE:
                chosen = np.where(own & (away <= _ON_A_SIDE), -1.0, away).argmin(axis=1)
                yield Proposal(chosen, step, bound - cost)
                continue
            for side in np.flatnonzero(is_open[worst]):
                child = is_open.copy()
                child[worst] = np.arange(3) == side
                add(child)

    def _distances(self, step: Vector) -> Vector:
        values = (self.matrix @ step)[self.rows] - self.at_side[:, ROW]
        lower = np.maximum(step[self.columns] - self.at_side[:, LOWER], -values)
        upper = np.maximum(self.at_side[:, UPPER] - step[self.columns], values)
        return np.column_stack([np.abs(values), lower, upper])


def _linearised(problem: Problem, x: Vector, sides: Sides, scale: Scale, radius: float) -> _Linear:
    from scipy import sparse

    assert problem.pairs is not None
    (rows, columns), units, lengths = problem.pairs, radius * scale.units, radius * scale.lengths
    # What rounding has left is no violation, so that the step 0 is feasible.
    values = problem.values(x).clip(problem.row_lower, problem.row_upper)
    values[rows] = values[rows].clip(
        np.where(sides == UPPER, -np.inf, 0.0), np.where(sides == LOWER, np.inf, 0.0)
    )
    down, up = (problem.x_lower - x) / units, (problem.x_upper - x) / units
    slopes = np.nan_to_num(sense(problem) * problem.gradient(x) * scale.units, posinf=0, neginf=0)
    return _Linear(
        slopes / (objective_size(problem, x, scale.units) or 1.0),
        sparse.csr_array(problem.pattern.matrix(scale.entries)),
        (np.array([problem.row_lower, problem.row_upper]) - values) / lengths,
        np.array([down.clip(-1.0, 0.0), up.clip(0.0, 1.0)]),
        rows.astype(np.intp),
        columns.astype(np.intp),
        np.column_stack([-(values / lengths)[rows], down[columns], up[columns]]),
    )
