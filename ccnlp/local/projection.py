"""Variable projection (Golub and Pereyra): a fit in its nonlinear parameters alone.

Given those, the residuals are r₀ + Ac in the linear ones, c, whose best values follow by linear
least squares. The Jacobian is Kaufman's: that at the best c, less what the columns of A explain.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ccnlp.linalg.least_squares import LeastSquares, dense
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt, Metric
from ccnlp.model.protocol import Constraints, Mask, Pattern, Vector
from ccnlp.model.violation import clip, evaluate
from ccnlp.structure.squares import Residuals

_RIDGE, _FIRST_DAMPING, _NEAR = 1e-14, 1e-3, 0.02


class Fit(NamedTuple):
    cost: float
    x: Vector
    has_converged: bool = False


class Projection:
    """As `Constraints`, on the nonlinear parameters."""

    def __init__(self, residuals: Residuals, linear: Mask) -> None:
        self._residuals, self.linear = residuals, linear
        self.x_lower, self.x_upper = residuals.x_lower[~linear], residuals.x_upper[~linear]
        self.row_lower = self.row_upper = residuals.row_lower
        m, n = len(self.row_lower), len(self.x_lower)
        indptr, indices = np.arange(m + 1, dtype=np.int32) * n, np.arange(n, dtype=np.int32)
        self.pattern = Pattern(indptr, np.tile(indices, m), n)
        self._box = residuals.x_lower[linear], residuals.x_upper[linear]
        self._last: tuple[bytes, Vector, Vector, Vector] | None = None

    def projected(self, points: Vector) -> tuple[Vector, Vector, Vector]:
        """For each row of `points`: it with its best c, the residuals, and the free rows of Aᵀ."""
        linear, (lower, upper) = self.linear, self._box
        points = points.copy()
        points[:, linear] = base = np.minimum(np.maximum(0.0, lower), upper)
        offsets, basis = self._linearised(points)
        if not linear.any():
            return points, offsets, basis
        is_defined = np.isfinite(basis).all(axis=(1, 2))
        offsets[~is_defined], basis[~is_defined] = np.nan, 0.0
        for _ in range(len(base) + 1):  # one that crosses its bound is held there
            wanted = points[:, linear] - _coefficients(basis, offsets[:, :, None])[:, :, 0]
            within = np.minimum(np.maximum(wanted, lower), upper)
            offsets += ((within - points[:, linear])[:, None, :] @ basis)[:, 0]
            points[:, linear], crossed = within, (wanted < lower) | (wanted > upper)
            if not crossed.any():
                break
            basis[crossed] = 0.0
        return points, offsets, basis

    def whole(self, x: Vector) -> Vector:
        """All the parameters."""
        return self._at(x)[0]

    def values(self, x: Vector) -> Vector:
        return self._at(x)[1]

    def jacobian(self, x: Vector) -> Vector:
        point, _, basis = self._at(x)
        slopes = dense(self._residuals.pattern, self._residuals.jacobian(point))[:, ~self.linear]
        return (slopes - basis.T @ _coefficients(basis[None], slopes[None])[0]).ravel()

    def _at(self, x: Vector) -> tuple[Vector, Vector, Vector]:
        if self._last is None or self._last[0] != x.tobytes():
            point = np.zeros((1, len(self.linear)))
            point[0, ~self.linear] = x
            points, values, basis = self.projected(point)
            self._last = x.tobytes(), points[0], values[0], basis[0]
        return self._last[1:]

    def _linearised(self, points: Vector) -> tuple[Vector, Vector]:
        residuals, columns = self._residuals, np.flatnonzero(self.linear)
        offsets = np.empty((len(points), len(self.row_lower)))
        if residuals.formulas is not None and len(columns):
            entries = np.empty((len(points), len(residuals.pattern.indices)))
            for place, x in enumerate(points):
                offsets[place], entries[place] = residuals.values(x), residuals.jacobian(x)
            return offsets, dense(residuals.pattern, entries).transpose(0, 2, 1)[:, columns]
        basis = np.empty((len(points), len(columns), len(self.row_lower)))
        for place, x in enumerate(points):
            offsets[place] = residuals.values(x)
            for own, j in enumerate(columns.tolist()):
                basis[place, own] = _secant(residuals, x, j, offsets[place])
        return offsets, basis


def _secant(residuals: Residuals, x: Vector, j: int, here: Vector) -> Vector:
    """Exact over any step, but the change must be large enough to show beside the residuals."""
    above, below = residuals.x_upper[j] - x[j], x[j] - residuals.x_lower[j]
    size = float(np.abs(here).max())
    length = size or 1.0
    for _ in range(3):
        step = min(length, above) if above >= below else -min(length, below)
        change = residuals.values(x + step * (np.arange(len(x)) == j)) - here
        if not (seen := np.abs(change).max()) < 1e-4 * size:
            break
        length *= size / max(seen, 1e-16 * size)
    return change / step


def _coefficients(basis: Vector, targets: Vector) -> Vector:
    """For a stack of Aᵀ and of matrices B, the C that minimise ‖AC - B‖."""
    lengths = np.sqrt(np.einsum("kij,kij->ki", basis, basis))[:, :, None]
    lengths[~(lengths > 1e-150)] = np.inf
    basis = basis / lengths
    across = basis.transpose(0, 2, 1)
    inverse = np.linalg.inv(basis @ across + _RIDGE * basis.shape[1] * np.eye(basis.shape[1]))
    first = inverse @ (basis @ targets)
    # The normal equations lose twice the digits, and one refinement wins them back.
    return (first + inverse @ (basis @ (targets - across @ first))) / lengths


def _reaching(rows: Constraints, x: Vector, metric: Metric) -> Constraints:
    """A step stops short of a bound. Where a fit has come close to one, this lets it arrive."""
    if not (np.isfinite(rows.x_lower).any() or np.isfinite(rows.x_upper).any()):
        return rows
    near = _NEAR * metric(x)
    lower, upper = (
        np.where(np.abs(b - x) < near, b + (b - x) / 8, b) for b in (rows.x_lower, rows.x_upper)
    )
    return Residuals(
        rows.pattern, lambda y: rows.values(clip(rows, y)), rows.jacobian, lower, upper
    )


def descend(
    rows: Constraints, x: Vector, metric: Metric, is_enough: Callable[[int, float, float], bool]
) -> Fit:
    """By Levenberg–Marquardt, until `is_enough` of the steps so far, the cost and the last gain."""
    point = evaluate(rows, x)
    if point.undefined or not np.isfinite(cost := float(point.values @ point.values)):
        return Fit(np.inf, x)
    # One weight for all, which makes the damping a share of the largest slope's square.
    slopes = rows.jacobian(x) * metric(x)[rows.pattern.indices]
    length = float(np.sqrt(rows.pattern.column_sums(slopes**2).max(initial=0.0)))
    if not 0.0 < length < np.inf:
        return Fit(cost, x)
    weights = np.full(len(point.values), 1.0 / min(length, 10.0 * cost**0.5 or length))
    method = LevenbergMarquardt(metric, LeastSquares(rows.pattern), weights, damping=_FIRST_DAMPING)
    steps = 0
    while (step := method.step(_reaching(rows, point.x, metric), point)).any():
        point, before, steps = evaluate(rows, clip(rows, point.x + step)), cost, steps + 1
        cost = float(point.values @ point.values)
        is_still = before - cost <= 1e-9 * cost or (np.abs(step) <= 1e-13 * metric(point.x)).all()
        if is_enough(steps, cost, before - cost) or is_still:
            return Fit(cost, point.x, bool(is_still))
    return Fit(cost, point.x, True)
