"""The complementarity conditions that fail at a point."""

from collections.abc import Iterator

import numpy as np

from ccnlp.explain.finding import Finding
from ccnlp.model.pairs import pairs_of
from ccnlp.model.protocol import Model
from ccnlp.model.violation import FEASIBLE_WITHIN, Point


def unpaired(model: Model, point: Point) -> Iterator[Finding]:
    """The worst first. A row of the wrong sign is reported as any other row is."""
    if (pairs := pairs_of(model)) is None:
        return
    misses = pairs.residuals(model, point.x, point.values)
    failing = np.flatnonzero((misses > FEASIBLE_WITHIN) & (point.residuals[pairs.rows] == 0.0))
    for pair in failing[np.argsort(-misses[failing], kind="stable")].tolist():
        row, column = int(pairs.rows[pair]), int(pairs.columns[pair])
        value = point.values[row]
        bound = (model.x_lower if value > 0.0 else model.x_upper)[column]
        detail = (
            f"{value:.6g}, but must be 0 unless its complement {model.variable_names[column]} "
            f"= {point.x[column]:.6g} is at {bound:.6g} (off by {misses[pair]:.3g})"
        )
        yield Finding("violated", model.row_names[row], detail)
