"""What every algorithm sees of a problem: `row_lower <= c(x) <= row_upper`, and bounds on x."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, overload, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from ccnlp.linalg.pattern import Indices as Indices
from ccnlp.linalg.pattern import Mask, Pattern, Vector

# A row's degree. Constant rows count as linear.
LINEAR, QUADRATIC, GENERAL = 1, 2, 3


class Box(NamedTuple):
    lower: Vector
    upper: Vector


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


class Functions(Protocol):
    """The rows and the objective of a `Program`, without its bounds, start and names."""

    degrees: NDArray[np.int8]
    pattern: Pattern

    def values(self, x: Vector) -> Vector: ...

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector: ...

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector: ...

    def objective(self, x: Vector) -> float: ...

    def gradient(self, x: Vector) -> Vector: ...

    def hessian_pattern(self) -> Pattern | None: ...

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector: ...


class Constraints(Protocol):
    """As much of a `Model` as a first-order method needs."""

    @property
    def pattern(self) -> Pattern: ...
    @property
    def x_lower(self) -> Vector: ...
    @property
    def x_upper(self) -> Vector: ...
    @property
    def row_lower(self) -> Vector: ...
    @property
    def row_upper(self) -> Vector: ...

    def values(self, x: Vector) -> Vector: ...

    def jacobian(self, x: Vector) -> Vector: ...


def sense(program: Program) -> float:
    """The factor that turns the objective into one to minimise."""
    return -1.0 if program.maximise else 1.0


def guards_of(model: Constraints) -> Mask | None:
    """The rows, if any, that keep an operand inside its domain. A step must not touch them."""
    return getattr(model, "guards", None)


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
        return self._name(self._numbers[index])

    def _name(self, number: int) -> str:
        return f"{self._stem}[{number}]"


class MappedNames(NumberedNames):
    """The names at these places of a list. A place past its end is numbered."""

    def __init__(self, names: Sequence[str], places: NDArray[np.integer], stem: str = "") -> None:
        super().__init__(stem, len(places))
        self._names, self._places = names, places

    def _name(self, number: int) -> str:
        place, known = int(self._places[number]), len(self._names)
        return self._names[place] if place < known else super()._name(place - known)
