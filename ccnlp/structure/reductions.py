"""What presolve can take out of a problem (Andersen and Andersen, 1995).

Each variable ends as a·(a variable that stays) + b. Every equality that is spent takes one
variable with it, so the spent rows and their variables make a square system with full rank.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import sparse_lu
from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import LINEAR, Vector
from ccnlp.model.scale import Scale, units_at
from ccnlp.problem.problem import Problem
from ccnlp.structure.matching import heaviest_matching

Places = NDArray[np.intp]

_ROUNDING, _MOST_PASSES, _NEWTON_STEPS, _SINGULAR = 1e-12, 8, 6, 1e10
# A chain of substitutions multiplies their factors, as in the states of an unstable system.
_LARGEST_FACTOR = 1e6


class Conflict(Exception):
    """The rows cannot all hold. That is for the verdict to show, on the user's own problem."""


class Ends(NamedTuple):
    """The lower and the upper bounds of the variables and then the rows, as arrays of two rows.

    One that was tightened stands for the bound of its `source`, whose value changes by `factor`
    for each unit of its own.
    """

    bounds: NDArray[np.float64]
    source: Places
    factor: NDArray[np.float64]


class Reductions:
    def __init__(self, problem: Problem, x: Vector) -> None:
        self._problem, self._x, n, m = problem, x, problem.n, problem.m
        lower = np.append(problem.x_lower, problem.row_lower)
        bounds = np.array([lower, np.append(problem.x_upper, problem.row_upper)])
        self.ends = Ends(bounds, np.tile(np.arange(n + m), (2, 1)), np.ones((2, n + m)))
        self.root, self.a = np.arange(n), problem.free.astype(float)
        self.b = np.where(problem.free, 0.0, problem.x_lower)
        self.stays = np.isfinite(bounds[:, n:]).any(axis=0)
        """Which rows do."""
        self.spent: list[tuple[int, int]] = []
        """Each such row, with its variable."""
        self.deferred: list[tuple[Places, Places, Vector]] = []
        """Rows that only define a variable, by level, with the variables and their factors."""
        self._members: dict[int, list[int]] = {}
        self._is_linear, zero = problem.degrees <= LINEAR, np.zeros(n)
        self._constants, self._slopes = problem.values(zero), problem.jacobian(zero)
        if problem.freedom > 0:
            self._fix_preceding_blocks()
        self._defer()
        for _ in range(_MOST_PASSES):
            if not self._take_short_rows():
                break
        self._merge_duplicates()

    @property
    def columns(self) -> Places:
        """The variables that stay."""
        return np.flatnonzero((self.root == np.arange(len(self.root))) & (self.a != 0.0))

    def _fix_preceding_blocks(self) -> None:
        """Equalities that no decision reaches, if Newton's method soon solves them from x."""
        problem, pattern, x = self._problem, self._problem.pattern, self._x.copy()
        rows, columns = _determined(problem)
        if not len(rows):
            return
        x[~problem.free] = problem.x_lower[~problem.free]
        for _ in range(_NEWTON_STEPS):
            units, lengths, entries = Scale.of(pattern, problem.jacobian(x), units_at(problem, x))
            try:
                solve = sparse_lu(pattern.matrix(entries)[rows][:, columns].tocsc())
            except Breakdown:
                return
            step = solve(((problem.row_lower - problem.values(x)) / lengths)[rows])
            x[columns] = (x[columns] + step * units[columns]).clip(*self.ends.bounds[:, columns])
            if not np.abs(step).max() > 1e-9:
                break
        if np.abs(step).max() <= 1e-9 and np.abs(solve(waves(len(rows)))).max() < _SINGULAR:
            self.a[columns], self.b[columns], self.stays[rows] = 0.0, x[columns], False
            self.spent += zip(rows.tolist(), columns.tolist(), strict=True)

    def _defer(self) -> None:
        """A variable with no bound that only one equality holds, and linearly, comes afterward."""
        problem, pattern = self._problem, self._problem.pattern
        assert problem.expressions is not None
        sweeper, rows, goal = problem.expressions
        is_open = np.isinf(self.ends.bounds[:, : problem.n]).all(axis=0) & (self.a != 0.0)
        is_open[goal.indices] = False
        tape, counts = sweeper.tape, np.diff(rows.node_start)
        for _ in range(_MOST_PASSES):
            is_used, is_curved = np.zeros(len(tape.ops), bool), np.zeros(tape.slots, bool)
            is_used[rows.nodes[np.repeat(self.stays, counts)]] = True
            is_curved[tape.child[np.repeat(is_used, np.diff(tape.first))]] = True
            is_curved[rows.root[self.stays]] = True
            is_live = self.stays[pattern.rows]
            is_alone = is_open & (pattern.column_sums(is_live) == 1) & ~is_curved[: problem.n]
            may_go = is_live & is_alone[pattern.indices] & problem.equalities[pattern.rows]
            entries = np.flatnonzero(may_go & (rows.linear != 0.0))
            owners, first = np.unique(pattern.rows[entries], return_index=True)
            if not len(owners):
                return
            columns = pattern.indices[entries[first]].astype(np.intp)
            self.a[columns], self.stays[owners] = 0.0, False
            self.spent += zip(owners.tolist(), columns.tolist(), strict=True)
            self.deferred.append((owners.astype(np.intp), columns, rows.linear[entries[first]]))

    def _reduced(self) -> tuple[Places, Places, Vector, Vector]:
        """The linear rows that stay, in the variables that stay: entries, and constants."""
        pattern, n = self._problem.pattern, self._problem.n
        is_wanted = (self.stays & self._is_linear)[pattern.rows]
        rows, columns = pattern.rows[is_wanted].astype(np.intp), pattern.indices[is_wanted]
        slopes = self._slopes[is_wanted]
        constants = self._constants + np.bincount(rows, slopes * self.b[columns], len(self.stays))
        keys, places = np.unique(rows * n + self.root[columns], return_inverse=True)
        terms = slopes * self.a[columns]
        sums, sizes = (np.bincount(places, t, len(keys)) for t in (terms, np.abs(terms)))
        is_left = np.abs(sums) > _ROUNDING * sizes
        return keys[is_left] // n, keys[is_left] % n, sums[is_left].astype(float), constants

    def _take_short_rows(self) -> bool:
        """A row of one variable is a bound. An equality of two gives one in terms of the other."""
        counts = np.bincount(self._reduced()[0], minlength=len(self.stays))
        is_short = (counts <= 1) | ((counts == 2) & self._problem.equalities)
        before = np.count_nonzero(self.stays)
        for row in np.flatnonzero(is_short & self.stays & self._is_linear).tolist():
            self._take(row)
        return bool(np.count_nonzero(self.stays) < before)

    def _take(self, row: int) -> None:
        pattern, n = self._problem.pattern, self._problem.n
        terms, constant, size = dict[int, float](), self._constants[row], 0.0
        for entry in range(pattern.indptr[row], pattern.indptr[row + 1]):
            column, slope = pattern.indices[entry], self._slopes[entry]
            constant, size = constant + slope * self.b[column], size + abs(slope * self.b[column])
            old, more = terms.pop(root := int(self.root[column]), 0.0), slope * self.a[column]
            if abs(old + more) > _ROUNDING * abs(more):
                terms[root] = old + more
        lower, upper = self.ends.bounds[:, n + row] - constant
        # The larger term goes, since the smaller would be lost in a difference.
        order = sorted(terms, key=lambda column: -abs(terms[column] * self._x[column]))
        if not order:
            if max(lower, -upper) > _ROUNDING * (size + abs(constant)):
                raise Conflict
        elif lower != upper:
            self._tighten(order[0], n + row, terms[order[0]], constant)
        elif len(order) > 2:
            return
        else:
            gone, kept = order[0], order[-1]
            a = 0.0 if gone == kept else -terms[kept] / terms[gone]
            if not self._substitute(gone, kept, a, lower / terms[gone]):
                return
            self.spent.append((row, gone))
        self.stays[row] = False

    def _substitute(self, gone: int, kept: int, a: float, b: float) -> bool:
        members = self._members.get(gone, [gone])
        if a == 0.0:
            lower, upper = self.ends.bounds[:, gone]
            if max(lower - b, b - upper) > _ROUNDING * abs(b):
                raise Conflict
        elif np.abs(np.log(np.abs(a * self.a[members]))).max() > np.log(_LARGEST_FACTOR):
            return False
        else:
            self._tighten(kept, gone, a, b)
            self._members.setdefault(kept, [kept]).extend(members)
        self.b[members] += self.a[members] * b
        self.a[members] *= a
        self.root[members] = kept
        self._members.pop(gone, None)
        return True

    def _tighten(self, kept: int, gone: int, a: float, b: float) -> None:
        """The bounds of `gone`, which is a·kept + b, pass to `kept`."""
        bounds, source, factor = self.ends
        for end, sign in enumerate((1.0, -1.0)):
            other = end if a > 0.0 else 1 - end
            if sign * (bound := (bounds[other, gone] - b) / a) > sign * bounds[end, kept]:
                bounds[end, kept], source[end, kept] = bound, source[other, gone]
                factor[end, kept] = a * factor[other, gone]
        lower, upper = bounds[:, kept]
        if lower - upper > _ROUNDING * abs(lower):
            raise Conflict
        bounds[1, kept] = max(lower, upper)

    def _merge_duplicates(self) -> None:
        """Linear rows that are multiples of each other become one, with the tightest bounds."""
        (rows, columns, slopes, constants), n = self._reduced(), self._problem.n
        owners, starts, counts = np.unique(rows, return_index=True, return_counts=True)
        scaled = slopes / np.repeat(slopes[starts], counts)
        marks = np.bincount(rows, scaled * waves(n)[columns])[owners]
        order = np.argsort(marks, kind="stable")
        kept = -1
        for k in np.flatnonzero(
            np.isclose(marks[order[1:]], marks[order[:-1]], 1e-12, 0.0)
        ).tolist():
            kept = order[k] if self.stays[owners[order[k]]] else kept
            gone = order[k + 1]
            one, two = (slice(starts[r], starts[r] + counts[r]) for r in (kept, gone))
            is_alike = np.array_equal(columns[one], columns[two])
            if is_alike and np.allclose(scaled[one], scaled[two], 1e-14, 0.0):
                a = slopes[starts[gone]] / slopes[starts[kept]]
                b = constants[owners[gone]] - a * constants[owners[kept]]
                self._tighten(n + owners[kept], n + owners[gone], a, b)
                self.stays[owners[gone]] = False


def _determined(problem: Problem) -> tuple[Places, Places]:
    """The matched equalities that no unmatched variable reaches, and their variables."""
    from scipy.sparse import csgraph, csr_array

    n = problem.n
    pattern = problem.pattern.only(
        problem.equalities[problem.pattern.rows] & problem.free[problem.pattern.indices]
    )
    matched = heaviest_matching(pattern, np.ones(len(pattern.indices)))
    rows, column_of = np.flatnonzero(matched >= 0), np.full(problem.m, n)
    column_of[rows] = pattern.indices[matched[rows]]
    # An edge leads from each variable of a row to the row's own, and from n to each decision.
    decisions = np.setdiff1d(np.arange(n), column_of)
    tails = np.append(pattern.indices, np.full(len(decisions), n))
    heads = np.append(column_of[pattern.rows], decisions)
    graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(n + 1, n + 1))
    reached = csgraph.breadth_first_order(graph, n, return_predecessors=False)
    rows = rows[~np.isin(column_of[rows], reached)]
    return rows, column_of[rows]
