"""Weights for second-order cones: multiples of hyperbolic rotations.

With J = diag(1, -1, ..., -1), a slack s inside a cone has the size √(sᵀJs). Each s of size 1 has
one symmetric map of the cone onto itself that takes the centre to s, and Js gives its inverse.
"""

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from ccnlp.conic.interior.shape import Gram, Sparse
from ccnlp.model.protocol import Vector

if TYPE_CHECKING:
    from ccnlp.conic.interior.cones import Cones


class ConeWeights:
    """W is `gain` times the rotation to `axis`, and λ is `size` times `aim`."""

    def __init__(self, cones: "Cones") -> None:
        self._cones, self._signs = cones, cones.centre - cones.in_tail
        self._gain = self._size = np.ones(cones.count)
        self._axis = self._aim = cones.centre

    def apply(self, slacks: Vector) -> Vector:
        return self._rotate(self._axis, slacks) * self._gain[self._cones.owner]

    adjoint = apply

    def stretch(self, frame: Vector, factors: Vector) -> None:
        cones, roots = self._cones, np.sqrt(factors)
        moved = self.apply(cones.compose(factors, frame))
        self._gain = self._gain * roots[: cones.count] * roots[cones.count :]
        self._axis = self._with_head(moved / self._gain[cones.owner])

    def ratios(self, weighted: Vector) -> Vector:
        relative = self._rotate(self._signs * self._aim, weighted) / self._size[self._cones.owner]
        return self._cones.decompose(relative)[0]

    def correction(self, gap: float, one: Vector, other: Vector) -> Vector:
        cones, aim = self._cones, self._aim
        heads = cones.starts[cones.owner]
        product = one[heads] * other + other[heads] * one
        product[cones.starts] = gap + cones.sums(one * other)
        head = cones.sums(self._signs * aim * product)
        quotient = (product - head[cones.owner] * aim) / aim[heads]
        quotient[cones.starts] = head
        return quotient / self._size[cones.owner]

    def move(self, target: Vector, price: Vector) -> Vector:
        cones = self._cones
        owner, heads = cones.owner, cones.starts[cones.owner]
        # Sizes and the angle are taken while weighted, where they suffer no cancellation.
        sizes = np.sqrt(cones.sums(self._signs * np.array([target, price]) ** 2))
        target, price = target / sizes[0, owner], price / sizes[1, owner]
        cosh = np.sqrt((1.0 + cones.sums(target * price)) / 2)[owner]
        s, y = self._rotate(self._signs * self._axis, target), self._rotate(self._axis, price)
        self._axis = self._with_head((y + self._signs * s) / (2 * cosh))
        between = (cosh + y[heads]) * s + (cosh + s[heads]) * y
        self._aim = self._with_head(between / (s[heads] + y[heads] + 2 * cosh))
        self._gain = self._gain * np.sqrt(sizes[1] / sizes[0])
        self._size = np.sqrt(sizes[0] * sizes[1])
        return self._aim * self._size[owner]

    def gram(self, coefficients: Sparse) -> Gram:
        """W² = gain² · (2·axis·axisᵀ - J)."""
        cones, length = self._cones, len(self._axis)
        scaled = sparse.diags_array(self._gain[cones.owner]) @ coefficients
        layout = np.arange(length), np.append(cones.starts, length)
        axes = sparse.csr_array((np.sqrt(2.0) * self._axis, *layout))
        signs = np.concatenate([-self._signs, np.ones(cones.count)])
        return Gram(sparse.vstack([scaled, axes @ scaled], format="csr"), signs)

    def _rotate(self, axis: Vector, slacks: Vector) -> Vector:
        cones = self._cones
        cosh, sinh = axis[cones.starts], axis * cones.in_tail
        head, along = slacks[..., cones.starts], cones.sums(slacks * sinh)
        turned = slacks + sinh * (head + along / (1.0 + cosh))[..., cones.owner]
        turned[..., cones.starts] = cosh * head + along
        return turned

    def _with_head(self, slack: Vector) -> Vector:
        """Set the head so that the size is 1."""
        slack[self._cones.starts] = np.sqrt(1.0 + self._cones.tail_dot(slack, slack))
        return slack
