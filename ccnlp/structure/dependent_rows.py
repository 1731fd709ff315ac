"""Ipopt refuses a model with more equalities than free variables, however consistent they are."""

import contextlib

import numpy as np

from ccnlp.linalg.ldl import LDL, Breakdown
from ccnlp.model.protocol import Mask, Vector
from ccnlp.problem.problem import Problem

_SHIFT, _DEPENDENT = 1e-13, 1e-9
_BALANCINGS = 8
_MOST_PRODUCTS = 50_000_000


def dependent_at(problem: Problem, x: Vector) -> Mask:
    """A pivot of JJᵀ is the squared distance of a unit row from the span of those before it."""
    from scipy.sparse import csc_matrix, eye_array, triu

    pattern, equalities = problem.pattern, np.flatnonzero(problem.equalities)
    entries = np.nan_to_num(problem.jacobian(x), posinf=0.0, neginf=0.0)
    entries *= problem.free[pattern.indices]
    for _ in range(_BALANCINGS):  # in the model's own units, distinct rows can look parallel
        entries = np.nan_to_num(entries / np.sqrt(pattern.row_sums(entries**2))[pattern.rows])
        entries = np.nan_to_num(entries / np.sqrt(pattern.column_sums(entries**2))[pattern.indices])
    norms = np.sqrt(pattern.row_sums(entries * entries))
    rows = pattern.matrix(np.nan_to_num(entries / norms[pattern.rows]))[equalities]
    pivots = np.minimum(norms[equalities], 1.0)  # all that can be said of a model too dense
    if np.square(np.bincount(rows.indices)).sum() <= _MOST_PRODUCTS:
        gram = csc_matrix(triu(rows @ rows.T + _SHIFT * eye_array(len(equalities))))
        with contextlib.suppress(Breakdown):
            pivots = LDL(gram).factorise(gram.data)
    count = max(-problem.freedom, np.count_nonzero(~(pivots > _DEPENDENT)))
    dependent = np.zeros(problem.m, dtype=bool)
    dependent[equalities[np.argsort(pivots, kind="stable")[:count]]] = True
    return dependent
