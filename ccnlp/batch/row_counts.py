"""How well a point satisfies each kind of row, in the categories of the paper's Table 6."""

import numpy as np

from ccnlp.model.protocol import LINEAR, Model, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN


def count(model: Model, x: Vector) -> dict[str, dict[str, int]]:
    with np.errstate(all="ignore"):
        values = model.values(x)
        # Negative inside an inequality: minus the distance to its nearer bound.
        excess = np.maximum(values - model.row_upper, model.row_lower - values)
    excess[~np.isfinite(values)] = np.inf
    equality = model.row_lower == model.row_upper
    categories = {
        "inequalities": ~equality,
        "viol": ~equality & (excess > FEASIBLE_WITHIN),
        "oversat": ~equality & (excess <= -1),
        "justsat": ~equality & (excess > -1) & (excess <= 0),
        "wtol": ~equality & (excess > 0) & (excess <= FEASIBLE_WITHIN),
        "equalities": equality,
        "equality_viol": equality & (excess > FEASIBLE_WITHIN),
        "close": equality & (excess <= 1),
    }
    kinds = {"nonlinear": model.degrees > LINEAR, "linear": model.degrees <= LINEAR}
    return {
        kind: {name: int(np.count_nonzero(rows & chosen)) for name, chosen in categories.items()}
        for kind, rows in kinds.items()
    }
