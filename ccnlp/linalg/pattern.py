"""The structure of a sparse matrix, apart from its values."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Pattern:
    """The fixed CSR structure of a sparse matrix, as int32 arrays with no repeated entry."""

    indptr: Indices
    indices: Indices
    columns: int

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.indptr) - 1, self.columns

    @cached_property
    def rows(self) -> Indices:
        """The row of each entry."""
        return np.repeat(np.arange(self.shape[0], dtype=np.int32), np.diff(self.indptr))

    def row_sums(self, entries: Vector | Mask) -> Vector:
        return np.bincount(self.rows, entries, len(self.indptr) - 1).astype(float, copy=False)

    def column_sums(self, entries: Vector | Mask) -> Vector:
        return np.bincount(self.indices, entries, self.columns).astype(float, copy=False)

    def only(self, kept: Mask) -> "Pattern":
        """The same shape, with only these entries."""
        indptr = np.append(0, kept.cumsum())[self.indptr].astype(np.int32)
        return Pattern(indptr, self.indices[kept], self.columns)

    def matrix(self, entries: NDArray[Any]) -> Any:
        """A SciPy CSR array of these entries."""
        from scipy.sparse import csr_array

        return csr_array((entries, self.indices, self.indptr), shape=self.shape)

    @classmethod
    def of(cls, csr: Any) -> "Pattern":
        return cls(csr.indptr.astype(np.int32), csr.indices.astype(np.int32), csr.shape[1])

    @classmethod
    def sorted_from(
        cls, rows: NDArray[Any], columns: NDArray[Any], shape: tuple[int, int]
    ) -> tuple["Pattern", Any]:
        """The pattern of distinct coordinates, and the index that puts their values in order."""
        keys = rows.astype(np.int64) * shape[1] + columns
        order = slice(None) if (keys[1:] > keys[:-1]).all() else np.argsort(keys)
        indptr = np.zeros(shape[0] + 1, dtype=np.int32)
        np.cumsum(np.bincount(rows, minlength=shape[0]), out=indptr[1:])
        return cls(indptr, np.ascontiguousarray(columns[order], np.int32), shape[1]), order
