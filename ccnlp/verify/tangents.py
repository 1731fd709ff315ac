"""The quadratic model at a stationary point, on the rows and bounds that hold it in place.

It is the KKT matrix in the point's units, with the Hessian shifted until it is positive along
those rows. Solves with it give Newton's step, and by inverse iteration the direction that curves
least: downward if any does, else along a flat valley, an inflection or a family of minima.
"""

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.local.kkt import Irregular, Kkt
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import Scale
from ccnlp.verify.claim import Claim

# A bound holds the point if its force, over the objective's size, exceeds this and its slack.
_WEAK = 1e-4
# The shift: for every variable, and as a share of its own curvatures. Then that of the rows.
_SHIFT, _OWN_SHIFT, _ROW_SHIFT = 1e-8, 1e-10, 1e-11
_SHIFTS, _GROWTH = 9, 30.0
_OPERATIONS, _OPERATIONS_PER_ROW = 1e8, 2e4


class Tangents:
    """Raises `Irregular` if the matrix is too dense. Directions are in the claim's units."""

    def __init__(self, claim: Claim) -> None:
        problem, units, size = claim.problem, claim.units, claim.size.whole or 1.0
        pattern, triangle, self._n = problem.pattern, problem.hessian_pattern(), problem.n
        assert triangle is not None
        _, lengths, entries = Scale.of(pattern, claim.jacobian, units)
        values = claim.values
        slacks = np.minimum(values - problem.row_lower, problem.row_upper - values) / lengths
        forces = np.abs(claim.multipliers) * lengths / size
        is_active = (problem.equalities | (forces > np.maximum(slacks, _WEAK))) & ~claim.cusps
        forces, x = np.abs(claim.slopes) * units / size, claim.x
        room = np.where(claim.slopes > 0.0, x - problem.x_lower, problem.x_upper - x)
        self.is_held = ~problem.free | (forces > np.maximum(room / units, _WEAK))
        self._sides = np.concatenate([self.is_held, is_active]).astype(np.int8)
        hessian = claim.hessian * units[triangle.rows] * units[triangle.indices] / size
        self.bends = triangle.row_sums(np.abs(hessian)) + triangle.column_sums(np.abs(hessian))
        """Each variable's curvatures, added up."""
        self.is_curved = np.bincount(np.append(triangle.rows, triangle.indices), None, self._n) > 0
        self._kkt = Kkt(problem, _OPERATIONS + _OPERATIONS_PER_ROW * len(self._sides))
        self._shifts = _SHIFT + _OWN_SHIFT * self.bends
        for count in range(_SHIFTS):
            self.curves_down = count > 0
            diagonal = np.concatenate([self._shifts, np.full(problem.m, -_ROW_SHIFT)])
            self._kkt.shift(hessian, entries, diagonal)
            try:
                self._kkt.factorise(self._sides)
                return
            except Irregular:
                if self._kkt.is_too_dense:
                    raise
                self._shifts = _GROWTH * self._shifts
        raise Irregular

    def step(self, slopes: Vector) -> Vector:
        """The one that these slopes cause."""
        right = np.zeros(len(self._sides))
        right[: self._n] = -slopes
        return self._kkt.solve(self._sides, right)[: self._n]

    def softest(self) -> tuple[Vector, float]:
        """The direction, and its curvature over that of its variables, each taken alone."""
        direction, curvature = waves(self._n), np.inf
        for _ in range(2):
            image = self.step(-self._shifts * direction)
            if not (longest := np.abs(image).max()) > 1e-16:
                return np.zeros(self._n), np.inf
            curvature = float(image @ (self._shifts * direction)) / longest**2
            direction = image / longest
        return direction, curvature / (float(self.bends @ direction**2) or 1.0)
