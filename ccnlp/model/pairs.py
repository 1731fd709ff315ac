"""Complementarity conditions: a row paired with a variable's bounds.

The row may be positive only while its variable is at the lower bound, and negative only while it
is at the upper one. The row's own bounds are 0 or infinite, and say which signs it may take at
all. So 0 <= c(x) ⟂ x >= 0 is the row c(x) >= 0, the bound x >= 0, and a pair of the two.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.model.protocol import Constraints, Indices, Vector


class Pairs(NamedTuple):
    rows: Indices
    columns: Indices

    def gaps(self, model: Constraints, x: Vector, values: Vector) -> Vector:
        """How far each variable is from the bound that its row's sign calls for."""
        gaps = (x - model.x_lower)[self.columns], (model.x_upper - x)[self.columns]
        return np.where(values[self.rows] > 0.0, *gaps).clip(min=0.0)

    def residuals(self, model: Constraints, x: Vector, values: Vector) -> Vector:
        """The natural residuals: the lesser of each pair's two sides. `values` are the rows'."""
        return np.minimum(np.abs(values[self.rows]), self.gaps(model, x, values))


def pairs_of(model: object) -> Pairs | None:
    return getattr(model, "pairs", None)


def pair_violation(model: Constraints, x: Vector, values: Vector) -> float:
    """The largest residual among the pairs whose rows are defined, and 0 without pairs."""
    if (pairs := pairs_of(model)) is None:
        return 0.0
    return float(np.fmax.reduce(pairs.residuals(model, x, values), initial=0.0))
