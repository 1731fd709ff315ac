"""The assembly tree of a sparse symmetric matrix: which columns share a dense front.

Column j's parent is the first row below the diagonal in column j of the factor (Liu, 1990).
A chain of columns with nearly the same rows makes one front.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.minimum_degree import minimum_degree
from ccnlp.linalg.pattern import Indices, Pattern
from ccnlp.runtime.kernels import int64, lean_kernel

# A front takes in the next column if that adds no more zeros than this to each of its own.
_FEW_ZEROS, _NARROW, _WIDEST = 4, 8, 64


class Tree(NamedTuple):
    """Children come before their parent, and all numbers are places in the order."""

    first: Indices
    """Front f has the columns from first[f] to first[f + 1]."""
    children: Indices
    below_start: Indices
    below: Indices
    """Each front's later rows, ascending."""
    entry_start: Indices
    """By column, into the next two."""
    entry_rows: Indices
    entry_places: Indices
    """Of the entries, among those given."""


class TooMuchFill(Exception):
    """The factorisation would take more multiplications than allowed."""


def analyse(
    n: int, rows: Indices, columns: Indices, operations: float, partners: Indices | None = None
) -> tuple[Indices, Tree]:
    """The order, and the tree. Entries may be in either triangle, and repeated ones add up.

    Each row is ordered as one with its partner, which comes before it.
    """
    graph = _graph(n, rows, columns)
    if partners is None:
        order = minimum_degree(graph)
    else:
        rank = np.argsort(minimum_degree(_graph(n, partners[rows], partners[columns])))
        order = np.argsort(rank[partners], kind="stable").astype(np.int32)
    place, parent, counts, mark, front = np.full((5, n), -1, np.int32)
    place[order] = np.arange(n)
    if not _count(graph.indptr, graph.indices, order, place, operations, parent, counts, mark):
        raise TooMuchFill
    first, renumbered = np.empty(n + 1, np.int32), np.empty(n, np.int32)
    _postorder(parent, mark, renumbered)
    old = np.argsort(renumbered)
    order, counts, place = order[old], counts[old], renumbered[place]
    parent = np.where(parent[old] < 0, -1, renumbered[parent[old]]).astype(np.int32)
    first = first[: _chains(parent, counts, first, front) + 1]
    last = first[1:] - 1
    above = np.where(parent[last] < 0, -1, front[parent[last]]).astype(np.int32)
    below_start = np.append(0, counts[last].cumsum()).astype(np.int32)
    below = np.empty(below_start[-1], np.int32)
    _rows(graph.indptr, graph.indices, order, place, front, above, below_start.copy(), below, mark)
    low, high = np.minimum(place[rows], place[columns]), np.maximum(place[rows], place[columns])
    places = np.argsort(low, kind="stable").astype(np.int32)
    children = np.bincount(above[above >= 0], minlength=len(last)).astype(np.int32)
    entry_start = np.append(0, np.bincount(low, minlength=n).cumsum()).astype(np.int32)
    return order, Tree(first, children, below_start, below, entry_start, high[places], places)


def _graph(n: int, rows: Indices, columns: Indices) -> Pattern:
    off = rows != columns
    ends = rows[off].astype(np.int64), columns[off].astype(np.int64)
    keys = np.sort(np.concatenate([ends[0] * n + ends[1], ends[1] * n + ends[0]]))
    is_new = np.ones(len(keys), bool)
    is_new[1:] = keys[1:] > keys[:-1]
    return Pattern.sorted_from(*np.divmod(keys[is_new], n), (n, n))[0]


@lean_kernel
def _count(
    indptr: Indices,
    indices: Indices,
    order: Indices,
    place: Indices,
    budget: float,
    parent: Indices,
    counts: Indices,
    mark: Indices,
) -> bool:
    """Row k of the factor is what its entries reach on the elimination tree."""
    for k, row in enumerate(order):
        mark[k], counts[k] = k, 0
        for neighbour in indices[indptr[row] : indptr[row + 1]]:
            column = place[neighbour]
            while column < k and mark[column] != k:
                if parent[column] < 0:
                    parent[column] = k
                mark[column] = k
                counts[column] += 1
                budget -= counts[column]
                column = parent[column]
        if budget < 0.0:
            return False
    return True


@lean_kernel
def _postorder(parent: Indices, size: Indices, number: Indices) -> None:
    """Each subtree gets consecutive numbers, with its root last."""
    for column in range(len(parent)):
        size[column] = 1
    for column, above in enumerate(parent):
        if above >= 0:
            size[above] += size[column]
    free = len(parent) - 1
    for column in range(len(parent) - 1, -1, -1):
        if parent[column] < 0:
            number[column] = free
            free -= size[column]
        else:
            number[column] = size[parent[column]]
            size[parent[column]] -= size[column]
        size[column] = number[column] - 1  # from here on, the number of its next child


@lean_kernel
def _chains(parent: Indices, counts: Indices, first: Indices, front: Indices) -> int:
    count = width = int64(0)
    for column in range(len(parent)):
        zeros = counts[column] + 1 - counts[column - 1]
        follows = column > 0 and parent[column - 1] == column and width < _WIDEST
        if not (follows and zeros <= (_FEW_ZEROS if width < _NARROW else 0) + counts[column] // 32):
            first[count], count, width = column, count + 1, 0
        front[column], width = count - 1, width + 1
    first[count] = len(parent)
    return count


@lean_kernel
def _rows(
    indptr: Indices,
    indices: Indices,
    order: Indices,
    place: Indices,
    front: Indices,
    above: Indices,
    free: Indices,
    below: Indices,
    mark: Indices,
) -> None:
    for k, row in enumerate(order):
        mark[front[k]] = k  # so no older mark can equal a later row
        for neighbour in indices[indptr[row] : indptr[row + 1]]:
            node = front[place[neighbour]]
            while node < front[k] and mark[node] != k:
                mark[node], below[free[node]] = k, k
                free[node] += 1
                node = above[node]
