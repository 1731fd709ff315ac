"""Matrices from other people's code, dense or sparse, as the entries of a fixed pattern."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Pattern, Vector

MAX_DENSE_ENTRIES = 25_000_000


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
