"""An LDLᵀ factorisation whose pattern is ordered and analysed once."""

import numpy as np
import qdldl
from scipy import sparse

from ccnlp.conic.socp.program import Indices, Vector


class Breakdown(ArithmeticError):
    """Rounding errors have left no usable factorisation or direction."""


class Factorisation:
    """Of a quasi-definite matrix, given as distinct entries of its upper triangle."""

    def __init__(self, size: int, rows: Indices, columns: Indices) -> None:
        places = np.arange(1, rows.size + 1, dtype=np.float64)
        self._matrix = sparse.csc_matrix((places, (rows, columns)), shape=(size, size))
        self._order = self._matrix.data.astype(np.int64) - 1
        self._solver: qdldl.Solver | None = None

    def update(self, values: Vector) -> None:
        if not values.size:
            return
        self._matrix.data = values.take(self._order)
        try:
            if self._solver is None:
                self._solver = qdldl.Solver(self._matrix, upper=True)
            else:
                self._solver.update(self._matrix, upper=True)
        except (RuntimeError, ValueError) as error:  # a zero pivot
            raise Breakdown from error

    def solve(self, right: Vector) -> Vector:
        return right if self._solver is None else self._solver.solve(right)
