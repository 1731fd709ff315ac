"""What every algorithm sees of a problem: `row_lower <= c(x) <= row_upper`, and bounds on x."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, overload, runtime_checkable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.int32]

# A row's degree. Constant rows count as linear.
LINEAR, QUADRATIC, GENERAL = 1, 2, 3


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

    def row_sums(self, entries: Vector) -> Vector:
        return np.bincount(self.rows, entries, self.shape[0]).astype(float, copy=False)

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


@runtime_checkable
class Model(Protocol):
    """A system of constraints. Every array is float64, and a missing bound is infinite.

    Evaluations return new arrays. A row that cannot be evaluated is NaN, and raises nothing.
    """

    name: str
    x_lower: Vector
    x_upper: Vector
    start: Vector
    row_lower: Vector
    row_upper: Vector
    degrees: NDArray[np.int8]
    pattern: Pattern
    variable_names: Sequence[str]
    row_names: Sequence[str]

    @property
    def n(self) -> int:
        return len(self.x_lower)

    @property
    def m(self) -> int:
        return len(self.row_lower)

    def values(self, x: Vector) -> Vector:
        """c(x)."""

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        """The entries of `pattern`. Given `rows`, those of other rows may hold anything."""

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        """dᵀ∇²cᵢ(x)d for each chosen row i, where d is row i of `directions`, else 0."""


@runtime_checkable
class Program(Model, Protocol):
    """A model with an objective. `objective` and `gradient` keep the model's own sign."""

    maximise: bool

    def objective(self, x: Vector) -> float: ...

    def gradient(self, x: Vector) -> Vector: ...

    def hessian_pattern(self) -> Pattern | None:
        """The lower triangle of the Lagrangian's Hessian, or None if there is no exact one."""

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        """The entries of `hessian_pattern` for objective_weight·f + multipliersᵀc."""


def sense(program: Program) -> float:
    """The factor that turns the objective into one to minimise."""
    return -1.0 if program.maximise else 1.0


class NumberedNames(Sequence[str]):
    """`x[0]`, `x[1]`, ... without the memory for a million strings."""

    def __init__(self, stem: str, count: int) -> None:
        self._stem, self._numbers = stem, range(count)

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[number] for number in self._numbers[index]]
        return f"{self._stem}[{self._numbers[index]}]"
