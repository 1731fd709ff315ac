"""The rows and bounds of a conflict, by name."""

import numpy as np

from ccnlp.explain.finding import Finding, limits
from ccnlp.model.protocol import Model
from ccnlp.structure.conflicts import Conflict


def findings_of(model: Model, conflict: Conflict) -> list[Finding]:
    """Each member as `infeasible` if the conflict is proved, and else as a `conflict`."""
    members = [
        (model.row_names[i], f"row {limits(model.row_lower[i], model.row_upper[i])}")
        for i in conflict.rows
    ]
    lower = {j: model.x_lower[j] for j in conflict.lower}
    upper = {j: model.x_upper[j] for j in conflict.upper}
    members += [
        (model.variable_names[j], f"variable {limits(lower.get(j, -np.inf), upper.get(j, np.inf))}")
        for j in sorted(lower | upper)
    ]
    if conflict.proved:
        return [Finding("infeasible", *member) for member in members]
    return [Finding("conflict", name, f"{text} (local)") for name, text in members]
