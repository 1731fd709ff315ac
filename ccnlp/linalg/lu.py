"""LU with partial pivoting, dense or sparse."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.pattern import Pattern, Vector

Solver = Callable[[Vector], Vector]

DENSE_UP_TO = 100
# Up to here NumPy factorises anew for each solve as quickly, and SciPy's import takes 0.2 s.
TINY = 24


def dense_lu(matrix: Any) -> Solver:
    """The matrix may be overwritten."""
    if len(matrix) <= TINY:
        if not (np.isfinite(matrix).all() and abs(np.linalg.slogdet(matrix)[1]) < np.inf):
            raise Breakdown("a pivot is zero or not finite")
        return partial(np.linalg.solve, matrix)
    from scipy.linalg import lapack

    factors, pivots, singular = lapack.dgetrf(matrix, overwrite_a=True)
    if singular or not np.isfinite(factors.diagonal()).all():
        raise Breakdown("a pivot is zero or not finite")
    return lambda right: lapack.dgetrs(factors, pivots, right)[0]


def sparse_lu(csc: Any, **superlu_options: Any) -> Solver:
    return _superlu(csc, **superlu_options).solve


def _superlu(csc: Any, **options: Any) -> Any:
    from ccnlp.linalg.apart import splu

    if not np.isfinite(csc.data).all():
        raise Breakdown("an entry is not finite")
    try:
        return splu(csc, **options)
    except RuntimeError as error:
        raise Breakdown(str(error)) from error


class PatternLU:
    """For many square matrices of one pattern, whose rows are of one size.

    The column order of the first factorisation serves all later ones.
    """

    def __init__(self, pattern: Pattern) -> None:
        self._pattern, self._places = pattern, np.zeros(0, np.int32)
        self._matrix: Any = None

    def factorise(self, entries: Vector) -> Solver:
        pattern = self._pattern
        if pattern.columns <= DENSE_UP_TO:
            matrix = np.zeros(pattern.shape, order="F")
            matrix[pattern.rows, pattern.indices] = entries
            return dense_lu(matrix)
        # Supernodes only slow the very sparse factors that most models have.
        options = {"relax": 1, "panel_size": 2, "options": {"Equil": False}}
        if self._matrix is None:
            factors = _superlu(pattern.matrix(entries).tocsc(), **options)
            self._places = factors.perm_c
            ordered = Pattern(pattern.indptr, self._places[pattern.indices], pattern.columns)
            self._matrix = ordered.matrix(np.arange(len(entries), dtype=float)).tocsc()
            self._order = self._matrix.data.astype(np.intp)
            return factors.solve
        self._matrix.data = entries[self._order]
        solve = sparse_lu(self._matrix, permc_spec="NATURAL", **options)
        return lambda right: solve(right)[self._places]
