"""Second-order cones, u >= ‖w‖, and convex quadratics, u >= ‖w‖². A slack is (u, w)."""

from abc import ABC, abstractmethod

import numpy as np

from ccnlp.conic.interior.cone_weights import ConeWeights
from ccnlp.conic.interior.shape import Positions, Segments, inner_point
from ccnlp.model.protocol import GENERAL, QUADRATIC, Vector


class _Quadric(Segments, ABC):
    """A set whose boundary meets a line at the roots of at² + 2bt + c."""

    def __init__(self, sizes: Positions) -> None:
        super().__init__(sizes)
        self.centre = np.zeros(len(self.owner))
        self.centre[self.starts] = 1.0
        self.in_tail = 1.0 - self.centre

    def tail_dot(self, one: Vector, other: Vector) -> Vector:
        return self.sums(one * self.in_tail * other)

    @abstractmethod
    def margins(self, slack: Vector) -> Vector: ...

    @abstractmethod
    def _parabola(self, slack: Vector, change: Vector) -> tuple[Vector, Vector, Vector]: ...

    def crossings(self, slack: Vector, change: Vector) -> tuple[Vector, Vector]:
        a, b, c = self._parabola(slack, change)
        # Through a cone's apex the root is double, and rounding may make it complex.
        discriminant = b * b - a * c
        q = -(b + np.copysign(np.sqrt(np.maximum(discriminant, 0.0)), b))
        roots = np.array([q / a, np.where(discriminant > 0.0, c / q, q / a)])
        roots = np.sort(np.where(np.isnan(roots), np.inf, roots), axis=0)
        never = np.full(self.count, np.inf)
        unit = np.sqrt(self.sums(slack * slack) / self.sums(change * change))
        unit = np.where((unit > 0.0) & (unit < np.inf), unit, 1.0)
        enter, leave = never, never
        for low, high in zip([-never, *roots], [*roots, never], strict=True):
            probe = inner_point(np.maximum(low, 0.0), high, unit)
            inside = self.margins(slack + probe[self.owner] * change) > 0.0
            inside &= np.maximum(low, 0.0) < high
            enter = np.where(inside, np.minimum(enter, low), enter)
            leave = np.where(inside, high, leave)
        return enter, leave

    def holds(self, slack: Vector, error: Vector) -> bool:
        worst = np.where(self.in_tail, np.abs(slack) + error, slack - error)
        return bool((self.margins(worst) > 0.0).all())


class Quadratics(_Quadric):
    degree = QUADRATIC

    def margins(self, slack: Vector) -> Vector:
        return slack[self.starts] - self.tail_dot(slack, slack)

    def normals(self, slack: Vector) -> Vector:
        return self.centre - 2.0 * self.in_tail * slack

    def bends(self, slack: Vector, change: Vector) -> Vector:
        return -2.0 * self.tail_dot(change, change)

    def _parabola(self, slack: Vector, change: Vector) -> tuple[Vector, Vector, Vector]:
        b = change[self.starts] / 2 - self.tail_dot(slack, change)
        return -self.tail_dot(change, change), b, self.margins(slack)


class Cones(_Quadric):
    """The eigenvalues of (u, w) are u ∓ ‖w‖, and its frame is w / ‖w‖."""

    degree = GENERAL

    def __init__(self, sizes: Positions) -> None:
        super().__init__(sizes)
        self.eigen_owner = np.tile(np.arange(self.count), 2)

    def margins(self, slack: Vector) -> Vector:
        return slack[self.starts] - np.sqrt(self.tail_dot(slack, slack))

    def normals(self, slack: Vector) -> Vector:
        return self.centre - self._polar(slack)[1]

    def bends(self, slack: Vector, change: Vector) -> Vector:
        radius, unit = self._polar(slack)
        across = self.tail_dot(change, change) - self.sums(unit * change) ** 2
        return -across / np.where(radius > 0.0, radius, np.inf)

    def decompose(self, slack: Vector) -> tuple[Vector, Vector]:
        head, (radius, unit) = slack[self.starts], self._polar(slack)
        return np.concatenate([head - radius, head + radius]), unit

    def compose(self, eigenvalues: Vector, frame: Vector) -> Vector:
        low, high = eigenvalues.reshape(2, -1)
        slack = frame * ((high - low) / 2)[self.owner]
        slack[self.starts] = (high + low) / 2
        return slack

    def weights(self) -> ConeWeights:
        return ConeWeights(self)

    def _polar(self, slack: Vector) -> tuple[Vector, Vector]:
        """‖w‖ and w / ‖w‖. On the axis the latter is 0, which gives a valid supergradient."""
        radius = np.sqrt(self.tail_dot(slack, slack))
        return radius, slack * self.in_tail / np.where(radius > 0.0, radius, 1.0)[self.owner]

    def _parabola(self, slack: Vector, change: Vector) -> tuple[Vector, Vector, Vector]:
        sign = self.centre - self.in_tail
        a, b, c = self.sums(sign * np.array([change * change, slack * change, slack * slack]))
        return a, b, c
