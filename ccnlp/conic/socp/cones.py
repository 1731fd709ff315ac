"""The whole cone of the homogeneous model: free entries, quadratic cones, nonnegative entries.

τ is the last nonnegative entry of x, and κ the last of s. A free entry has s = 0 and no
complementarity, so every operation gives 0 there.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.conic.socp.program import Indices, Vector
from ccnlp.conic.socp.quadratic import QuadraticCones, QuadraticScaling


class Square(NamedTuple):
    """W² or W⁻² without τ: a diagonal, small blocks, and uuᵀ - vvᵀ for each large cone."""

    diagonal: Vector
    above: Vector
    u: Vector
    v: Vector


class Cone:
    def __init__(self, size: int, free: int, quadratic: Indices) -> None:
        self.free = free
        self.quadratic = cones = QuadraticCones(quadratic)
        self.curved = slice(free, free + cones.owner.size)
        self.linear = slice(self.curved.stop, size)
        self.degree = quadratic.size + size - self.curved.stop
        self.identity = self.join(cones.identity, np.ones(size - self.curved.stop))
        # Where the parts of a `Square` go.
        self.block_rows, self.block_columns = free + cones.block_rows, free + cones.block_columns
        self.large_entries, self.large_owner = free + cones.large_entries, cones.large_owner
        self.large_count = cones.large_count

    def join(self, curved: Vector, linear: Vector) -> Vector:
        return np.concatenate([np.zeros(self.free), curved, linear])

    def product(self, u: Vector, v: Vector) -> Vector:
        curved = self.quadratic.product(u[self.curved], v[self.curved])
        return self.join(curved, u[self.linear] * v[self.linear])

    def margin(self, v: Vector) -> float:
        """The smallest eigenvalue: positive just when v is inside."""
        curved = self.quadratic.smallest_eigenvalue(v[self.curved])
        return float(np.minimum(curved.min(initial=np.inf), v[self.linear].min()))

    def centrality(self, x: Vector, s: Vector) -> float:
        """The largest γ whose neighbourhood N(γ) holds the point; 0 outside the cone."""
        curved = self.quadratic.radius(x[self.curved]) * self.quadratic.radius(s[self.curved])
        linear = np.maximum(x[self.linear], 0) * np.maximum(s[self.linear], 0)
        least = min(curved.min(initial=np.inf), linear.min())
        return float(least * self.degree / (x @ s)) if least > 0 else 0.0


class Scaling:
    """The Nesterov-Todd scaling W at (x, s), and the scaled point λ = W x = W⁻¹s."""

    def __init__(self, cone: Cone, x: Vector, s: Vector) -> None:
        self._cone = cone
        self._curved = QuadraticScaling(cone.quadratic, x[cone.curved], s[cone.curved])
        self._linear = np.sqrt(s[cone.linear] / x[cone.linear])
        self.point = cone.join(self._curved.point, self._linear * x[cone.linear])

    def apply(self, v: Vector) -> Vector:
        cone = self._cone
        return cone.join(self._curved.apply(v[cone.curved]), self._linear * v[cone.linear])

    def apply_inverse(self, v: Vector) -> Vector:
        cone = self._cone
        return cone.join(self._curved.apply_inverse(v[cone.curved]), v[cone.linear] / self._linear)

    def apply_square(self, v: Vector, power: int) -> Vector:
        """W²v (power 1) or W⁻²v (power -1), with more digits than a `Square` holds."""
        cone = self._cone
        curved = self._curved.apply_square(v[cone.curved], power)
        return cone.join(curved, (self._linear**power) ** 2 * v[cone.linear])

    def divide(self, v: Vector) -> Vector:
        """The u with λ∘u = v."""
        cone = self._cone
        linear = v[cone.linear] / self.point[cone.linear]
        return cone.join(self._curved.divide(v[cone.curved]), linear)

    def longest_step(self, *directions: Vector) -> float:
        """The largest α that keeps λ + αv in the cone for each v. It may be infinite."""
        cone, rate = self._cone, 0.0
        for v in directions:
            linear = -float((v[cone.linear] / self.point[cone.linear]).min())
            rate = max(rate, linear, self._curved.approach_rate(v[cone.curved]))
        return 1 / rate if rate > 0 else np.inf

    def square(self, power: int) -> Square:
        diagonal, above, u, v = self._curved.square(power)
        return Square(self._cone.join(diagonal, self._linear[:-1] ** (2 * power)), above, u, v)
