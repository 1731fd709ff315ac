"""Rows with no diagonal, each paired with a neighbour that makes a good pivot of two with it.

Such a row cannot be a pivot alone. If the order keeps it from its partner, both are put off from
front to front, and the fronts swell (Duff and Pralet, 2005).
"""

import numpy as np

from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.runtime.kernels import lean_kernel

_NO_DIAGONAL = 1e-7


def partners(n: int, rows: Indices, columns: Indices, values: Vector) -> Indices:
    """For each such row the neighbour, and for every other row itself. Large entries go first."""
    sizes, is_diagonal, largest = np.abs(values), rows == columns, np.zeros(n)
    for ends in (rows, columns):
        np.maximum.at(largest, ends, sizes)
    lacks = np.bincount(rows[is_diagonal], sizes[is_diagonal], n) <= _NO_DIAGONAL * largest
    # Constraints come last, and they are the ones that never gain a diagonal.
    own, other = np.maximum(rows, columns), np.minimum(rows, columns)
    shares = sizes / np.where(largest > 0.0, largest, 1.0)[own]
    entries = np.flatnonzero(lacks[own] & ~is_diagonal & (shares > 0.01))
    entries = entries[np.argsort(-shares[entries], kind="stable")]
    found = np.arange(n, dtype=np.int32)
    _match(own[entries].astype(np.int32), other[entries].astype(np.int32), found, np.zeros(n, bool))
    return found


@lean_kernel
def _match(own: Indices, other: Indices, found: Indices, is_taken: np.ndarray) -> None:
    for k, row in enumerate(own):
        if not (is_taken[row] or is_taken[other[k]]):
            found[row], is_taken[row], is_taken[other[k]] = other[k], True, True
