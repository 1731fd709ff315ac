"""LDLᵀ of a sparse symmetric indefinite matrix, with its inertia (Duff and Reid, 1983).

Each front of the assembly tree gathers its own entries and what its children left, eliminates
the columns that it safely can, and leaves the rest on a stack. The fronts of a typical model are
tiny, and MUMPS spends most of its time on their upkeep; here a front costs almost nothing.
"""

from typing import Any, NamedTuple

import numpy as np

from ccnlp.linalg.fronts import TooMuchFill, Tree, analyse
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.pairing import partners
from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.linalg.pivoting import eliminate
from ccnlp.runtime.kernels import helper, int64, lean_kernel, unsigned

_SINGULAR, _TOO_DENSE, _CROWDED, _FRONT, _FACTOR, _ROWS, _STACK = range(-1, -8, -1)
_SCALING_PASSES = 3
# From so many multiplications a row, as on a grid, delays cost more than a second order does.
_WORTH_PAIRING, _PAIRED = 400.0, 2.0
# Delayed pivots may multiply the planned work by so much, or add so much. Beyond that the
# threshold gives way, as many tiny diagonal entries under a few dense rows would fill one front.
_DELAYS, _LITTLE_WORK, _LOWEST_THRESHOLD = 20.0, 2e7, 1e-14


class _Factor(NamedTuple):
    sizes: Indices
    pivots: Indices
    rows: Indices
    """Of each front in turn, as `columns` has its columns of L."""
    columns: Vector
    inverse: Vector


class _FrontSpace(NamedTuple):
    front: Vector
    unscaled: Vector
    stack: Vector
    noise: Vector
    waiting: Indices
    """For each front on the stack, its number and where its rows end."""
    place: Indices
    mapped: Indices


class Multifrontal:
    def __init__(
        self,
        n: int,
        rows: Indices,
        columns: Indices,
        operations: float,
        symbolic: tuple[Indices, Tree] | None = None,
    ) -> None:
        """The arguments are those of `analyse`, and its answer if that is known.

        Every method may raise `TooMuchFill`.
        """
        self.symbolic = symbolic or analyse(n, rows, columns, float(operations))
        self._scales, self._x, self._entries = np.empty(n), np.empty(n), np.empty(len(rows))
        self._operations, self._highest_threshold = float(operations), 1.0
        self._make_room(*self.symbolic)
        is_filled = _planned(self._tree) > _WORTH_PAIRING * max(n, 1000)
        self._unpaired = (rows, columns) if is_filled else None

    def _pair(self, rows: Indices, columns: Indices, values: Vector) -> None:
        """An order that keeps pivots of two together, unless that plans far more work."""
        pairs = partners(n := len(self._x), rows, columns, values)
        if np.count_nonzero(pairs != np.arange(n)) > n / 10:
            order, tree = analyse(n, rows, columns, np.inf, pairs)
            if _planned(tree) < _PAIRED * _planned(self._tree):
                self._make_room(order, tree)

    def _make_room(self, order: Indices, tree: Tree) -> None:
        self._order, self._tree, n, operations = order, tree, len(order), self._operations
        widths, below = np.diff(self._tree.first).astype(int), np.diff(self._tree.below_start)
        sizes, fronts = widths + below, len(widths)
        self._budget = min(_DELAYS * _planned(tree) + _LITTLE_WORK, 4.0 * operations)
        # Delayed pivots may need more. Pages that are never written cost nothing.
        square = 4 * int(sizes.max(initial=0) + 20) ** 2
        self._factor = _Factor(
            np.empty(fronts, np.int32), np.empty(fronts, np.int32),
            np.empty(3 * sizes.sum(), np.int32), np.empty(3 * (sizes @ widths)), np.empty(2 * n),
        )  # fmt: skip
        indices = (np.empty(size, np.int32) for size in (2 * fronts, n, n))
        numbers = (np.empty(size) for size in (square, square, 2 * square + 8 * n, n))
        self._work = _FrontSpace._make([*numbers, *indices])

    def factorise(self, values: Vector, threshold: float) -> int:
        """The number of negative eigenvalues. A singular matrix raises `Breakdown`."""
        if self._unpaired and threshold > 0.0 and np.isfinite(values).all():
            self._pair(*self._unpaired, values)
            self._unpaired = None
        if not _equilibrate(self._tree, values, self._entries, self._scales, self._x):
            raise Breakdown("an entry is not finite")
        highest = self._highest_threshold
        while True:
            factor, work = self._factor, self._work
            threshold = min(threshold, self._highest_threshold)
            work.noise[:] = 0.0
            answer = _factorise(self._tree, self._entries, threshold, self._budget, factor, work)
            if answer >= 0:
                return answer
            is_lowest = threshold <= _LOWEST_THRESHOLD
            if answer == _SINGULAR or (answer == _CROWDED and is_lowest):
                self._highest_threshold = highest
                raise Breakdown("the matrix is singular")
            if answer in (_TOO_DENSE, _CROWDED):
                if is_lowest:
                    raise TooMuchFill
                self._highest_threshold = 1e-4 * threshold
            elif answer == _FRONT:
                self._work = _larger(work, "front", "unscaled")
            elif answer == _STACK:
                self._work = _larger(work, "stack")
            else:
                self._factor = _larger(factor, "rows" if answer == _ROWS else "columns")

    def solve_in_place(self, right: Vector) -> None:
        _solve(self._factor, self._order, self._scales, right, self._x)


def _planned(tree: Tree) -> float:
    widths = tree.first[1:] - tree.first[:-1]
    sizes = 1.0 * widths + (tree.below_start[1:] - tree.below_start[:-1])
    return float(widths @ sizes**2) / 4


def _larger(arrays: Any, *names: str) -> Any:
    old = {name: getattr(arrays, name) for name in names}
    return arrays._replace(**{name: np.empty(4 * len(a), a.dtype) for name, a in old.items()})


@lean_kernel
def _equilibrate(tree: Tree, values: Vector, entries: Vector, scales: Vector, most: Vector) -> bool:
    """Ruiz's iteration, which takes each row's largest entry toward 1, if all are finite."""
    for entry, place in enumerate(tree.entry_places):
        entries[entry] = values[unsigned(place)]
        if not abs(entries[entry]) < np.inf:
            return False
    for j in range(len(scales)):
        scales[j] = 1.0
    for _ in range(_SCALING_PASSES):
        for j in range(len(scales)):
            most[j] = 0.0
        for j in range(len(scales)):
            largest = most[j]
            for entry in range(unsigned(tree.entry_start[j]), unsigned(tree.entry_start[j + 1])):
                i, size = unsigned(tree.entry_rows[entry]), abs(entries[entry])
                most[i], largest = max(most[i], size), max(largest, size)
            most[j] = largest
        for j in range(len(scales)):
            most[j] = 1.0 / np.sqrt(most[j]) if most[j] > 0.0 else 1.0
            scales[j] *= most[j]
        for j in range(len(scales)):
            for entry in range(unsigned(tree.entry_start[j]), unsigned(tree.entry_start[j + 1])):
                entries[entry] *= most[j] * most[unsigned(tree.entry_rows[entry])]
    return True


@lean_kernel
def _factorise(
    tree: Tree, entries: Vector, threshold: float, budget: float, factor: _Factor, work: _FrontSpace
) -> int:
    depth = top = row_top = column_top = done = negative = int64(0)
    for f in range(len(tree.children)):
        below = tree.below[tree.below_start[f] : tree.below_start[f + 1]]
        depth -= tree.children[f]
        children = work.waiting[2 * depth : 2 * (depth + tree.children[f])]
        complete = int64(tree.first[f + 1] - tree.first[f])
        for child in children[::2]:
            complete += _delayed(tree, factor, int64(child))
        size = complete + len(below)
        budget -= complete * size * size / 4
        if budget < 0.0:  # far more zero pivots than rows to pair them with mean a low rank
            planned = tree.first[f + 1] - tree.first[f] + len(below)
            return _CROWDED if size > 20 * planned else _TOO_DENSE
        if size * size > len(work.front):
            return _FRONT
        if row_top + size > len(factor.rows):
            return _ROWS
        if column_top + size * complete > len(factor.columns):
            return _FACTOR
        rows = factor.rows[row_top : row_top + size]
        top = _assemble(tree, entries, f, children, factor, work, rows, top)
        inverse = factor.inverse[2 * done :]
        pivots, more = eliminate(
            work.front, rows, complete, threshold, inverse, work.unscaled, work.noise
        )
        if pivots < 0:
            return _SINGULAR
        factor.sizes[f], factor.pivots[f] = size, pivots
        done, negative, row_top = done + pivots, negative + more, row_top + size
        column_top = _copy(work.front, size, int64(0), pivots, int64(1), factor.columns, column_top)
        if len(below) == 0:
            if pivots < size:
                return _SINGULAR
            continue
        if top + size * size > len(work.stack):
            return _STACK
        top = _copy(work.front, size, pivots, size, int64(0), work.stack, top)
        work.waiting[2 * depth], work.waiting[2 * depth + 1] = f, row_top
        depth += 1
    return negative


@helper
def _delayed(tree: Tree, factor: _Factor, f: int) -> int:
    left = int64(factor.sizes[f] - factor.pivots[f])
    return left - (tree.below_start[f + 1] - tree.below_start[f])


@helper
def _copy(front: Vector, size: int, begin: int, end: int, skip: int, out: Vector, top: int) -> int:
    """These columns one after another, each from `skip` rows below the diagonal."""
    for j in range(begin, end):
        column, target = front[j * (size + 1) + skip : (j + 1) * size], out[top:]
        for i in range(len(column)):
            target[i] = column[i]
        top += len(column)
    return top


@helper
def _assemble(
    tree: Tree,
    entries: Vector,
    f: int,
    children: Indices,
    factor: _Factor,
    work: _FrontSpace,
    rows: Indices,
    top: int,
) -> int:
    """Fill `rows` and the front, and return the top of the stack without the children."""
    front, place, size, count = work.front, work.place, len(rows), int64(0)
    for k in range(0, len(children), 2):  # delayed columns go first, so all orders are kept
        left = int64(factor.sizes[children[k]] - factor.pivots[children[k]])
        top -= left * (left + 1) // 2
        for row in factor.rows[children[k + 1] - left :][
            : _delayed(tree, factor, int64(children[k]))
        ]:
            rows[count], count = row, count + 1
    for row in range(tree.first[f], tree.first[f + 1]):
        rows[count], count = row, count + 1
    for row in tree.below[tree.below_start[f] : tree.below_start[f + 1]]:
        rows[count], count = row, count + 1
    for j, row in enumerate(rows):
        place[unsigned(row)] = j
        for at in range(unsigned(j * (size + 1)), unsigned((j + 1) * size)):
            front[at] = 0.0
    for j in range(tree.first[f], tree.first[f + 1]):
        column = front[place[j] * size :]
        for entry in range(unsigned(tree.entry_start[j]), unsigned(tree.entry_start[j + 1])):
            column[unsigned(place[unsigned(tree.entry_rows[entry])])] += entries[entry]
        if column[place[j]] != 0.0:  # it has been regularised, and more of that would not help
            work.noise[j] = -np.inf
    at = top
    for k in range(0, len(children), 2):
        left = int64(factor.sizes[children[k]] - factor.pivots[children[k]])
        for j, row in enumerate(factor.rows[children[k + 1] - left : children[k + 1]]):
            work.mapped[j] = place[unsigned(row)]
        for j in range(left):
            column, given, mapped = front[work.mapped[j] * size :], work.stack[at:], work.mapped[j:]
            for i in range(left - j):
                column[unsigned(mapped[i])] += given[i]
            at += left - j
    return top


@lean_kernel
def _solve(factor: _Factor, order: Indices, scales: Vector, right: Vector, x: Vector) -> None:
    for k, row in enumerate(order):
        x[k] = right[unsigned(row)] * scales[k]
    row_top = top = done = int64(0)
    for f, size in enumerate(factor.sizes):
        rows, pivots = factor.rows[row_top : row_top + size], int64(factor.pivots[f])
        for j in range(pivots):
            later, column, value = rows[j + 1 :], factor.columns[top:], x[unsigned(rows[j])]
            for i in range(len(later)):
                x[unsigned(later[i])] -= value * column[i]
            top += len(later)
        carried = 0.0
        for j in range(pivots):
            value, beside = x[unsigned(rows[j])], factor.inverse[2 * (done + j) + 1]
            solved = factor.inverse[2 * (done + j)] * value + carried
            x[unsigned(rows[j])] = solved + beside * x[rows[j + 1]] if beside != 0.0 else solved
            carried = beside * value
        row_top, done = row_top + size, done + pivots
    for f in range(len(factor.sizes) - 1, -1, -1):
        row_top -= factor.sizes[f]
        rows = factor.rows[row_top : row_top + factor.sizes[f]]
        for j in range(factor.pivots[f] - 1, -1, -1):
            later, total = rows[j + 1 :], 0.0
            top -= len(later)
            column = factor.columns[top:]
            for i in range(len(later)):
                total += column[i] * x[unsigned(later[i])]
            x[unsigned(rows[j])] -= total
    for k, row in enumerate(order):
        right[unsigned(row)] = x[k] * scales[k]
