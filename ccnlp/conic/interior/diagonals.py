"""Linear inequalities. A constraint is one of them, or a diagonal matrix of several."""

import numpy as np
from scipy import sparse

from ccnlp.conic.interior.shape import Gram, Positions, Segments, Sparse
from ccnlp.model.protocol import GENERAL, LINEAR, Vector


class Diagonals(Segments):
    def __init__(self, sizes: Positions) -> None:
        super().__init__(sizes)
        self.degree = LINEAR if len(self.owner) == self.count else GENERAL
        self.centre = np.ones(len(self.owner))
        self.eigen_owner = self.owner

    def margins(self, slack: Vector) -> Vector:
        return np.minimum.reduceat(slack, self.starts)

    def normals(self, slack: Vector) -> Vector:
        if self.degree == LINEAR:
            return self.centre
        normals = np.zeros(len(slack))
        normals[np.lexsort((slack, self.owner))[self.starts]] = 1.0
        return normals

    def bends(self, slack: Vector, change: Vector) -> Vector:
        return np.zeros(self.count)

    def crossings(self, slack: Vector, change: Vector) -> tuple[Vector, Vector]:
        roots = -slack / change
        level = np.where(slack > 0.0, -np.inf, np.inf)
        entries = np.where(change > 0.0, roots, np.where(change < 0.0, -np.inf, level))
        enter = np.maximum.reduceat(entries, self.starts)
        leave = np.minimum.reduceat(np.where(change < 0.0, roots, np.inf), self.starts)
        met = np.maximum(enter, 0.0) < leave
        return np.where(met, enter, np.inf), np.where(met, leave, np.inf)

    def holds(self, slack: Vector, error: Vector) -> bool:
        return bool((slack > error).all())

    def decompose(self, slack: Vector) -> tuple[Vector, None]:
        return slack, None

    def compose(self, eigenvalues: Vector, frame: None) -> Vector:
        return eigenvalues

    def weights(self) -> "DiagonalWeights":
        return DiagonalWeights(self.centre)


class DiagonalWeights:
    def __init__(self, diagonal: Vector) -> None:
        self.diagonal, self._aim = diagonal, np.ones(len(diagonal))

    def apply(self, slacks: Vector) -> Vector:
        return slacks * self.diagonal

    adjoint = apply

    def stretch(self, frame: None, factors: Vector) -> None:
        self.diagonal = self.diagonal * factors

    def ratios(self, weighted: Vector) -> Vector:
        return weighted / self._aim

    def correction(self, gap: float, one: Vector, other: Vector) -> Vector:
        return (gap + one * other) / self._aim

    def move(self, target: Vector, price: Vector) -> Vector:
        self.diagonal, self._aim = self.diagonal * np.sqrt(price / target), np.sqrt(price * target)
        return self._aim

    def gram(self, coefficients: Sparse) -> Gram:
        return Gram(sparse.diags_array(self.diagonal) @ coefficients, np.ones(len(self.diagonal)))
