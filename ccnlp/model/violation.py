"""How far a point is from feasible."""

from dataclasses import dataclass

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.model.pairs import pair_violation
from ccnlp.model.protocol import Constraints, Vector
from ccnlp.runtime.kernels import lean_kernel

FEASIBLE_WITHIN = 1e-6
# From here Ipopt, or a few Levenberg–Marquardt steps, can be expected to do the rest.
NEARLY_FEASIBLE = 1e-3

Rank = tuple[int, float, float]


@dataclass(slots=True, eq=False)  # not frozen, which would slow every step
class Point:
    """A point with its rows evaluated."""

    x: Vector
    values: Vector
    residuals: Vector
    """`values - clip(values, lower, upper)`, and NaN where a row is undefined."""
    worst: float
    """The largest absolute residual among the rows that are defined."""
    undefined: int

    @property
    def violation(self) -> float:
        return np.inf if self.undefined else self.worst

    @property
    def rank(self) -> Rank:
        return rank(self.worst, undefined=self.undefined, within=0.0)


def rank(
    violation: float, cost: float = 0.0, undefined: int = 0, within: float = FEASIBLE_WITHIN
) -> Rank:
    """Lower is better: fewer undefined rows, then less violation down to `within`, then cost."""
    return undefined, max(violation, within), cost if cost == cost else np.inf


def evaluate(model: Constraints, x: Vector) -> Point:
    values = model.values(x)
    residuals = np.empty(len(values))
    worst, undefined = _residuals(values, model.row_lower, model.row_upper, residuals)
    return Point(x, values, residuals, worst, undefined)


def violation(model: Constraints, x: Vector) -> float:
    """The largest violation of any row, bound or pair, unscaled; infinite if a row is undefined."""
    if (astray := outside(model, x)) == np.inf:
        return np.inf
    point = evaluate(model, x)
    return max(point.violation, astray, pair_violation(model, x, point.values))


def outside(model: Constraints, x: Vector) -> float:
    """How far x is beyond a bound, or infinite if it is not finite."""
    x, lower, upper = np.ascontiguousarray(x, float), model.x_lower, model.x_upper
    if x.shape != lower.shape:
        raise InputError(f"x must have shape {lower.shape}, not {x.shape}")
    lower, upper = np.ascontiguousarray(lower, float), np.ascontiguousarray(upper, float)
    worst, undefined = _residuals(x, lower, upper, np.empty(len(x)))
    return np.inf if undefined else worst


def clip(model: Constraints, x: Vector) -> Vector:
    """The nearest point within the variable bounds."""
    return np.minimum(np.maximum(x, model.x_lower), model.x_upper)


@lean_kernel
def _residuals(values: Vector, lower: Vector, upper: Vector, out: Vector) -> tuple[float, int]:
    worst, undefined = 0.0, 0
    for row in range(len(values)):
        value = values[row]
        if abs(value) < np.inf:
            above, below = max(value - upper[row], 0.0), max(lower[row] - value, 0.0)
            # Both are positive only between crossed bounds.
            out[row] = above if above >= below else -below
            worst = max(worst, max(above, below))
        else:
            out[row] = np.nan
            undefined += 1
    return worst, undefined
