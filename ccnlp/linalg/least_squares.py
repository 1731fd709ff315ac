"""Damped least squares on a fixed sparse pattern.

The d that minimises ‖Ad - b‖² + λ‖d‖², for a positive λ, solves

    [ λI  Aᵀ ] [d]   [0]
    [ A   -I ] [r] = [b].

That matrix is quasi-definite, so it has an LDLᵀ factorisation in any order, and the order is
chosen once. Where the factor would fill in too much, LSMR takes its place. A tall matrix with
few columns, most of them full, is a fit's: it is kept dense, and solved by its singular values.
"""

import contextlib
from collections.abc import Callable

import numpy as np

from ccnlp.linalg.fronts import TooMuchFill
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.multifrontal import Multifrontal
from ccnlp.linalg.pattern import Pattern, Vector

# A factorisation may cost this many multiplications, and more for each entry of the matrix.
_OPERATIONS, _OPERATIONS_PER_ENTRY = 3e8, 5000
_LSMR_ITERATIONS = 200
_FEW_COLUMNS = 64


class LeastSquares:
    def __init__(self, pattern: Pattern) -> None:
        (m, n), entries = pattern.shape, len(pattern.indices)
        self._pattern = pattern
        self._factor: Multifrontal | None = None
        self._is_dense = 0 < n <= _FEW_COLUMNS and n < m and 2 * entries > m * n
        if self._is_dense:
            return
        self._values = np.full(n + m + entries, -1.0)
        diagonal = np.arange(n + m, dtype=np.int32)
        rows, columns = np.append(diagonal, n + pattern.rows), np.append(diagonal, pattern.indices)
        with contextlib.suppress(TooMuchFill):
            operations = _OPERATIONS + _OPERATIONS_PER_ENTRY * entries
            self._factor = Multifrontal(n + m, rows, columns, operations)

    @property
    def direct(self) -> bool:
        return self._is_dense or self._factor is not None

    def solve(self, entries: Vector, b: Vector, damping: float) -> Vector:
        """Not finite if the factorisation breaks down; more damping cures that."""
        return self.solver(entries, damping)(b)

    def transposed(self, entries: Vector, b: Vector, damping: float) -> Vector:
        """The y that minimises ‖Aᵀy - b‖² + λ‖y‖², as multipliers are estimated."""
        (m, n), factor = self._pattern.shape, self._factor
        if self._is_dense:
            return _by_singular_values(dense(self._pattern, entries).T, damping)(b)
        if factor is None:
            from scipy.sparse.linalg import lsmr

            matrix, root = self._pattern.matrix(entries).T, damping**0.5
            return lsmr(matrix, b, root, 1e-10, 1e-10, maxiter=_LSMR_ITERATIONS)[0]
        self._values[:n], self._values[n : n + m], self._values[n + m :] = 1.0, -damping, entries
        try:
            factor.factorise(self._values, 1e-4)
        except (Breakdown, TooMuchFill):
            return np.full(m, np.nan)
        finally:
            self._values[n : n + m] = -1.0
        factor.solve_in_place(both := np.concatenate([b, np.zeros(m)]))
        return both[n:]

    def solver(self, entries: Vector, damping: float) -> Callable[[Vector], Vector]:
        """`solve` for many right sides, until the next call of either."""
        (m, n), factor = self._pattern.shape, self._factor
        if self._is_dense:
            return _by_singular_values(dense(self._pattern, entries), damping)
        if factor is None:
            from scipy.sparse.linalg import lsmr

            matrix, root = self._pattern.matrix(entries), damping**0.5
            return lambda b: lsmr(matrix, b, root, 1e-8, 1e-4, maxiter=_LSMR_ITERATIONS)[0]
        self._values[:n], self._values[n + m :] = damping, entries
        try:
            factor.factorise(self._values, 0.0)
        except (Breakdown, TooMuchFill):
            return lambda b: np.full(n, np.nan)

        def solve(b: Vector) -> Vector:
            factor.solve_in_place(both := np.concatenate([np.zeros(n), b]))
            return both[:n]

        return solve


def dense(pattern: Pattern, entries: Vector) -> Vector:
    """The matrix of these entries, or a stack of them if `entries` has more axes."""
    out = np.zeros((*entries.shape[:-1], *pattern.shape))
    out[..., pattern.rows, pattern.indices] = entries
    return out


def _by_singular_values(matrix: Vector, damping: float) -> Callable[[Vector], Vector]:
    if not np.isfinite(matrix).all():
        return lambda b: np.full(matrix.shape[1], np.nan)
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    return lambda b: (b @ left * values / (values * values + damping)) @ right
