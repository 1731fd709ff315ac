"""Ipopt refuses a model with more equalities than free variables, however consistent they are."""

import numpy as np

from ccnlp.model.protocol import Mask, Program, Vector
from ccnlp.model.views import View
from ccnlp.model.violation import FEASIBLE_WITHIN

_SHIFT, _DEPENDENT = 1e-13, 1e-9
_MOST_PRODUCTS = 50_000_000


def surplus(program: Program) -> int:
    """How many more equalities there are than variables that can move."""
    equalities = np.count_nonzero(program.row_lower == program.row_upper)
    return int(equalities - np.count_nonzero(program.x_lower < program.x_upper))


def loosened(program: Program, x: Vector, keep_near: bool) -> Program:
    """The program with the equalities that depend on others at x freed, or made narrow ranges."""
    room = np.where(_dependent(program, x), FEASIBLE_WITHIN / 2 if keep_near else np.inf, 0.0)
    view = View(program)
    view.row_lower, view.row_upper = program.row_lower - room, program.row_upper + room
    return view


def _dependent(program: Program, x: Vector) -> Mask:
    """A pivot of JJᵀ is the squared distance of a unit row from the span of those before it."""
    import qdldl
    from scipy.sparse import csc_matrix, eye_array

    pattern, equalities = program.pattern, np.flatnonzero(program.row_lower == program.row_upper)
    entries = np.nan_to_num(program.jacobian(x), posinf=0.0, neginf=0.0)
    entries *= (program.x_lower < program.x_upper)[pattern.indices]
    norms = np.sqrt(pattern.row_sums(entries * entries))
    rows = pattern.matrix(np.nan_to_num(entries / norms[pattern.rows]))[equalities]
    pivots = np.minimum(norms[equalities], 1.0)  # all that can be said of a model too dense
    if np.square(np.bincount(rows.indices)).sum() <= _MOST_PRODUCTS:
        gram = csc_matrix(rows @ rows.T + _SHIFT * eye_array(len(equalities)))
        try:
            _, diagonal, order = qdldl.Solver(gram).factors()
            pivots[order] = diagonal
        except (RuntimeError, ValueError):
            pass  # an exactly zero pivot
    count = max(surplus(program), np.count_nonzero(~(pivots > _DEPENDENT)))
    dependent = np.zeros(program.m, dtype=bool)
    dependent[equalities[np.argsort(pivots, kind="stable")[:count]]] = True
    return dependent
