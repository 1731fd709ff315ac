"""How well the data of a fit determine its parameters, from the Jacobian of its residuals."""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.pattern import Vector

# With unit columns, a singular value below this is no more than rounding or differencing leaves.
_SINGULAR, _INVOLVED = 1e-9, 1e-4


class Covariance(NamedTuple):
    matrix: Vector
    """The pseudo-inverse of JᵀJ, with an infinite variance for each parameter in `confounded`."""
    confounded: list[list[int]]
    """Groups that can change together and leave the residuals as they are."""
    rank: int


def covariance(jacobian: Vector) -> Covariance:
    """The columns are scaled first, so no choice of units makes the matrix look singular."""
    m, n = jacobian.shape
    jacobian = np.where(np.isfinite(jacobian).all(axis=0), jacobian, 0.0)
    lengths = np.abs(jacobian).max(axis=0, initial=0.0)
    lengths[lengths < 1e-150] = np.inf
    _, values, right = np.linalg.svd(jacobian / lengths, full_matrices=m < n)
    rank = int(np.count_nonzero(values > _SINGULAR * values.max(initial=0.0)))
    half = right[:rank] / values[:rank, None] / lengths
    matrix, linked = half.T @ half, np.abs(right[rank:].T @ right[rank:]) > _INVOLVED**2
    loose = np.flatnonzero(linked.diagonal())
    matrix[loose, loose] = np.inf
    groups: list[list[int]] = []
    for j in loose.tolist():
        near = [group for group in groups if linked[j, group].any()]
        groups = [g for g in groups if g not in near] + [sorted([j, *(k for g in near for k in g)])]
    return Covariance(matrix, sorted(groups), rank)
