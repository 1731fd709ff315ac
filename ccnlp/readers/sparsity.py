"""Matrices from other people's code, dense or sparse, as the entries of a fixed pattern."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from scipy import sparse

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Box, Pattern, Vector

MAX_DENSE_ENTRIES = 25_000_000
_LEAST_GROUPS, _SHUFFLES = 64, 2


def full(shape: tuple[int, int], label: str) -> Pattern:
    if shape[0] * shape[1] > MAX_DENSE_ENTRIES:
        raise InputError(
            f"{label} is a dense {shape[0]:,} by {shape[1]:,} matrix, over the limit of "
            f"{MAX_DENSE_ENTRIES:,} entries. Return a sparse one or, for a constraint, "
            "give finite_diff_jac_sparsity"
        )
    return Pattern.of(sparse.csr_array(np.ones(shape, bool)))


def union(matrices: Iterable[Any], shape: tuple[int, int]) -> Pattern:
    """Every entry that one of the matrices stores, even as a zero."""
    keys = np.unique(np.concatenate([np.zeros(0, np.int64), *(_keys(m)[0] for m in matrices)]))
    return Pattern.sorted_from(*np.divmod(keys, max(shape[1], 1)), shape)[0]


def detected(function: Callable[[Vector], Vector], x: Vector, box: Box, label: str) -> Any:
    """A sparse matrix that stores every entry of the Jacobian near x, and few others.

    The variables are split into about √n groups in several ways, and each group is moved. A row
    can depend on a variable only if it changed with each of that variable's groups.
    """
    n, values, random = len(x), function(x), np.random.default_rng(0)
    step = random.uniform(0.01, 0.02, n) * np.minimum(np.abs(x) + 0.1, box.upper - box.lower)
    moved = np.where(x + step <= box.upper, x + step, x - step)
    width, every = min(n, max(math.isqrt(n), _LEAST_GROUPS)), np.arange(n)
    splits = [every // width, every % width]
    splits += [random.permutation(n) % width for _ in range(_SHUFFLES * (n > width))]

    def changes(groups: Any) -> Any:
        after = [function(np.where(groups == g, moved, x)) for g in range(groups.max() + 1)]
        return (np.array(after) != values).T & np.isfinite(values)[:, None]

    (first, *others), found, count = map(changes, splits), [], 0
    for group in range(first.shape[1]):
        rows, columns = np.flatnonzero(first[:, group]), every[group * width :][:width]
        passed = [seen[rows][:, s[columns]] for seen, s in zip(others, splits[1:], strict=True)]
        down, across = np.logical_and.reduce(passed).nonzero()
        found.append((rows[down], columns[across]))
        if (count := count + len(down)) > MAX_DENSE_ENTRIES:
            full((len(values), n), label)
    places = tuple(np.concatenate(part) for part in zip(*found, strict=True))
    return sparse.coo_array((np.ones(count), places), shape=(len(values), n))


def entries(pattern: Pattern, matrix: Any, label: str) -> Vector:
    count = len(pattern.indices)
    if isinstance(matrix, np.ndarray) and matrix.size == count:
        return matrix.flatten()
    keys, values = _keys(matrix)
    known = np.append(pattern.rows.astype(np.int64) * pattern.columns + pattern.indices, -1)
    places = np.searchsorted(known[:-1], keys)
    found = known[places] == keys
    if (stray := ~found & (np.abs(values) > 0.0)).any():
        row, column = divmod(int(keys[stray][0]), pattern.columns)
        raise InputError(
            f"{label} has a nonzero at ({row}, {column}), outside the structure that it showed "
            "before. A sparse matrix must store the same entries at every point, even zeros"
        )
    return np.bincount(places[found], values[found], count).astype(float)


def _keys(matrix: Any) -> tuple[Any, Vector]:
    coo = sparse.coo_array(matrix)
    return coo.row.astype(np.int64) * coo.shape[1] + coo.col, coo.data
