"""What the methods ask of a kind of constraint.

Every constraint says that a slack s = Gx + h lies in a convex set. A `Shape` is the geometry of
a batch of such sets. It sees their slacks, laid end to end, and knows nothing of x.
"""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ccnlp.model.protocol import Vector

Positions = NDArray[np.intp]
Sparse = Any  # a SciPy sparse array


class Shape(Protocol):
    degree: int

    def margins(self, slack: Vector) -> Vector:
        """One concave function for each constraint, positive exactly in its interior."""

    def normals(self, slack: Vector) -> Vector:
        """A supergradient of each margin with respect to its own slack."""

    def bends(self, slack: Vector, change: Vector) -> Vector:
        """The second derivative of each margin along `change`."""

    def crossings(self, slack: Vector, change: Vector) -> tuple[Vector, Vector]:
        """Where each constraint is entered and left along slack + t·change.

        Only t > 0 matters: an entry may be any number <= 0 for a constraint that holds from
        the outset. Both are infinite for one that the ray misses.
        """

    def holds(self, slack: Vector, error: Vector) -> bool:
        """Whether all are strictly satisfied, even if each entry is wrong by its `error`."""


@dataclass(frozen=True)
class Gram:
    """GᵀWᵀWG, as `rowsᵀ·diag(signs)·rows + square`. Long rows can then be kept apart."""

    rows: Sparse = None
    signs: Vector | None = None
    square: Sparse = None


class Weights(Protocol):
    """A linear map W of a cone onto itself, and an aim λ inside it, at first the centre."""

    def apply(self, slacks: Vector) -> Vector:
        """W along the last axis."""

    def adjoint(self, slacks: Vector) -> Vector: ...

    def stretch(self, frame: Any, factors: Vector) -> None:
        """Multiply the weight of each eigenvector in `frame` by its factor."""

    def ratios(self, weighted: Vector) -> Vector:
        """The eigenvalues of `weighted` relative to λ."""

    def correction(self, gap: float, one: Vector, other: Vector) -> Vector:
        """The v for which λ∘v = gap·centre + one∘other, where ∘ is the cone's Jordan product."""

    def move(self, target: Vector, price: Vector) -> Vector:
        """Take up the W that maps this weighted target and price to one point, the new λ."""

    def gram(self, coefficients: Sparse) -> Gram: ...


class SymmetricCone(Shape, Protocol):
    """A shape whose slacks have eigenvalues, the least of which is the margin."""

    centre: Vector
    """The slack whose eigenvalues are all 1."""
    eigen_owner: Positions
    """The constraint of each eigenvalue."""

    def decompose(self, slack: Vector) -> tuple[Vector, Any]:
        """The eigenvalues, and a frame of eigenvectors."""

    def compose(self, eigenvalues: Vector, frame: Any) -> Vector: ...

    def weights(self) -> Weights:
        """The identity."""


class Segments:
    """Consecutive runs of a vector's entries, one run for each constraint."""

    def __init__(self, sizes: Positions) -> None:
        self.count = len(sizes)
        self.starts = np.cumsum(sizes) - sizes
        self.owner = np.repeat(np.arange(self.count), sizes)

    def sums(self, entries: Vector) -> Vector:
        return np.add.reduceat(entries, self.starts, axis=-1)


def inner_point(low: Vector, high: Vector, unit: Vector) -> Vector:
    """A number inside each interval, at most about `unit` from its end nearer zero."""
    low, high = np.clip(low, -1e150, 1e150), np.clip(high, -1e150, 1e150)
    reach = np.minimum((high - low) / 2, unit + np.minimum(np.abs(low), np.abs(high)))
    return np.clip(0.0, low + reach, high - reach)
