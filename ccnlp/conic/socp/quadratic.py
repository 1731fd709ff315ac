"""Quadratic cones x₀ ≥ |x₁|, laid end to end. Each operation covers all of them at once.

With J = diag(1, -I) and det x = xᵀJx, the Jordan product is u∘v = (u·v, u₀v₁ + v₀u₁).
The Nesterov-Todd scaling W maps x and s to one point, λ = W x = W⁻¹s. Its square is
θ²(2wwᵀ - J), where θ⁴ = det s / det x and det w = 1.
"""

import numpy as np

from ccnlp.conic.socp.program import Indices, Vector

# A larger cone enters the linear system as a diagonal and two vectors, never as a block.
LARGEST_BLOCK = 5


class QuadraticCones:
    def __init__(self, sizes: Indices) -> None:
        self.sizes = sizes
        self.heads = np.cumsum(sizes) - sizes
        self.owner = np.repeat(np.arange(sizes.size), sizes)
        self.identity = np.zeros(self.owner.size)
        self.identity[self.heads] = 1.0
        self.tail_mask = 1 - self.identity
        self.signs = self.identity - self.tail_mask

        large = sizes > LARGEST_BLOCK
        entries = np.arange(self.owner.size)
        self.large_count = int(np.count_nonzero(large))
        self.large_entries = entries[large[self.owner]]
        self.large_owner = np.repeat(np.arange(self.large_count), sizes[large])
        # The entries above the diagonal in the blocks of the small cones.
        above = np.where(large[self.owner], 0, entries - self.heads[self.owner])
        self.block_columns = np.repeat(entries, above)
        self.block_rows = self.block_columns - (
            np.repeat(np.cumsum(above), above) - np.arange(above.sum())
        )

    def sum(self, v: Vector) -> Vector:
        return np.add.reduceat(v, self.heads)

    def spread(self, per_cone: Vector) -> Vector:
        return per_cone.take(self.owner)

    def tail_norm(self, v: Vector) -> Vector:
        return np.sqrt(self.sum(v * v * self.tail_mask))

    def smallest_eigenvalue(self, v: Vector) -> Vector:
        return v[self.heads] - self.tail_norm(v)

    def radius(self, v: Vector) -> Vector:
        """The square root of det v, or 0 for a point that is not inside."""
        head, tail = v[self.heads], self.tail_norm(v)
        return np.sqrt(np.maximum(head - tail, 0) * np.abs(head + tail))

    def product(self, u: Vector, v: Vector) -> Vector:
        result = self.spread(u[self.heads]) * v + self.spread(v[self.heads]) * u
        result[self.heads] = self.sum(u * v)
        return result


class QuadraticScaling:
    def __init__(self, cones: QuadraticCones, x: Vector, s: Vector) -> None:
        self._cones = cones
        heads, spread = cones.heads, cones.spread
        x_radius, s_radius = cones.radius(x), cones.radius(s)
        x, s = x / spread(x_radius), s / spread(s_radius)
        gamma = np.sqrt((1 + np.maximum(cones.sum(x * s), 1)) / 2)
        self._theta = spread(np.sqrt(s_radius / x_radius))
        self._w_tail = (s - x) * cones.tail_mask / spread(2 * gamma)
        self._w_norm = cones.tail_norm(self._w_tail)
        self._w_head = np.hypot(1, self._w_norm)
        self.w = self._w_tail.copy()
        self.w[heads] = self._w_head

        # λ from this closed form keeps the digits that W x would cancel.
        total = x[heads] + s[heads] + 2 * gamma
        unit = spread((gamma + x[heads]) / total) * s + spread((gamma + s[heads]) / total) * x
        self._unit_head, self._unit_tail = gamma, unit * cones.tail_mask
        unit[heads] = gamma
        self._radius = np.sqrt(x_radius * s_radius)
        self.point = unit * spread(self._radius)

    def apply(self, v: Vector) -> Vector:
        return self._theta * self._boost(self._w_head, self._w_tail, v, 1)

    def apply_inverse(self, v: Vector) -> Vector:
        return self._boost(self._w_head, self._w_tail, v, -1) / self._theta

    def apply_square(self, v: Vector, power: int) -> Vector:
        w = self.w if power > 0 else self._cones.signs * self.w
        along = self._cones.spread(2 * self._cones.sum(w * v))
        return (self._theta**power) ** 2 * (along * w - self._cones.signs * v)

    def divide(self, v: Vector) -> Vector:
        """The u with λ∘u = v."""
        cones = self._cones
        head = self._unit_head * v[cones.heads] - cones.sum(self._unit_tail * v)
        result = (v - cones.spread(head) * self._unit_tail) / cones.spread(self._unit_head)
        result[cones.heads] = head
        return result / cones.spread(self._radius)

    def approach_rate(self, v: Vector) -> float:
        """1/α for the α at which λ + αv leaves a cone; at most 0 if it never does."""
        seen_from_identity = self._boost(self._unit_head, self._unit_tail, v, -1)
        rates = -self._cones.smallest_eigenvalue(seen_from_identity) / self._radius
        return float(rates.max(initial=0.0))

    def square(self, power: int) -> tuple[Vector, Vector, Vector, Vector]:
        """W² (power 1) or W⁻² (power -1) as (diagonal, entries above it, u, v).

        A large cone's block is diagonal + uuᵀ - vvᵀ. It has the eigenvalues θ²ρ² and θ²/ρ² along
        (1, ±w₁/|w₁|), with ρ = w₀ + |w₁|, and θ² elsewhere. So diagonal - vvᵀ is positive definite.
        """
        cones, large = self._cones, self._cones.large_entries
        theta = self._theta**power
        w = theta * (self.w if power > 0 else cones.signs * self.w)
        diagonal = 2 * w * w - cones.signs * theta**2
        above = 2 * w[cones.block_rows] * w[cones.block_columns]
        diagonal[large] = theta[large] ** 2

        owner = cones.owner[large]
        norm, rho = self._w_norm[owner], (self._w_head + self._w_norm)[owner]
        axis = power * self._w_tail[large] / np.where(norm > 0, norm, 1)
        length = theta[large] * np.sqrt(norm * rho)  # ρ² - 1 = 2|w₁|ρ
        head = cones.identity[large]
        return diagonal, above, length * (head + axis), length / rho * (head - axis)

    def _boost(self, head: Vector, tail: Vector, v: Vector, sign: int) -> Vector:
        """The hyperbolic rotation that takes the identity to (head, sign * tail), applied to v."""
        cones = self._cones
        v_head, along = v[cones.heads], cones.sum(tail * v)
        result = v + cones.spread(sign * v_head + along / (1 + head)) * tail
        result[cones.heads] = head * v_head + sign * along
        return result
