"""What a .nl file tells Ipopt besides the model: starting multipliers and scaling factors."""

import numpy as np

from ccnlp.model.protocol import Model, Vector, sense
from ccnlp.readers.nl_model import NlModel
from ccnlp.solver.ipopt import Scaling
from ccnlp.solver.outcome import Multipliers


def starting_multipliers(model: Model) -> Multipliers | None:
    if not isinstance(model, NlModel):
        return None
    sign = sense(model)
    rows = np.zeros(model.m) if model.duals is None else -sign * model.duals
    return Multipliers(
        rows,
        _bound_multipliers(model, "ipopt_zL_in", sign),
        _bound_multipliers(model, "ipopt_zU_in", -sign),
    )


def _bound_multipliers(model: NlModel, name: str, sign: float) -> Vector:
    """As in Ipopt's own AMPL driver: all 1 without the suffix, and 0 for a variable it omits."""
    if ("variable", name) not in model.suffixes:
        return np.ones(model.n)
    return sign * _suffix(model, "variable", name, model.n, 0.0)


def scaling(model: Model) -> Scaling | None:
    if not isinstance(model, NlModel) or all(
        name != "scaling_factor" for _, name in model.suffixes
    ):
        return None
    objective, variables, rows = (
        _suffix(model, owner, "scaling_factor", size, 1.0)
        for owner, size in (("objective", 1), ("variable", model.n), ("row", model.m))
    )
    positive = (np.where(factors > 0.0, factors, 1.0) for factors in (variables, rows))
    return Scaling(float(objective[0]) or 1.0, *positive)


def _suffix(model: NlModel, owner: str, name: str, size: int, default: float) -> Vector:
    values = model.suffixes.get((owner, name))
    if values is None or len(values) == 0:
        return np.full(size, default)
    return np.where(np.isfinite(values), values, default)
