"""Which parameters of a fit enter its residuals linearly, all at once."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.hessian import Hessian
from ccnlp.expr.rows import rows_of_terms
from ccnlp.expr.selected import spans
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.model.protocol import Mask, Vector
from ccnlp.structure.squares import Residuals

_STRAIGHT, _WITNESSES = 1e-9, 2


def linear_by_formula(residuals: Residuals) -> Mask:
    assert residuals.formulas is not None
    tape, rows = residuals.formulas
    pairs, clashes = Hessian(Sweeper(tape), [rows]).pattern, np.zeros((tape.n, tape.n), bool)
    clashes[pairs.rows, pairs.indices] = True
    # A kink or a step has no second derivative, and is not linear either.
    ops = tape.ops[rows.order]
    is_branch = (ops == o.WHEN) | (ops == o.UNLESS)
    is_kink = (o.CURVATURE[ops] == o.FLAT) & (ops != o.SUM) & ~is_branch
    edges = np.append(spans(tape.first, rows.order[is_kink])[1], tape.first[rows.order[is_branch]])
    if len(edges):
        below = rows_of_terms(tape, Terms(tape.child[edges], tape.scale[edges])).indices
        clashes[below, below] = True
    return _compatible(clashes | clashes.T)


def linear_by_trial(residuals: Residuals, points: Sequence[Vector]) -> Mask:
    """Those whose mixed differences vanish at each point, and that matter at one."""
    n = len(residuals.x_lower)
    clashes, matters = np.zeros((n, n), bool), np.zeros(n, int)
    for x in points:
        reach = np.minimum(
            0.2 * np.abs(x) + 0.2 * (x == 0.0), (residuals.x_upper - residuals.x_lower) / 4
        )
        steps = np.diag(np.where(x + 2 * reach <= residuals.x_upper, reach, -reach))
        if not np.isfinite(here := residuals.values(x)).all():
            continue
        moves = {j: residuals.values(x + steps[j]) - here for j in range(n) if not clashes[j, j]}
        for j, k in sorted(combinations_with_replacement(moves, 2), key=lambda p: p[0] != p[1]):
            if not (clashes[j, j] or clashes[k, k] or clashes[j, k]):
                both = residuals.values(x + steps[j] + steps[k]) - here
                size, noise = np.abs(moves[j]).max() + np.abs(moves[k]).max(), np.abs(here).max()
                bend = np.abs(both - moves[j] - moves[k]).max()
                clashes[j, k] = clashes[k, j] = bend > _STRAIGHT * size + 1e-14 * noise
                matters[j] += j == k and size > 1e-6 * noise
        if ((matters >= _WITNESSES) | clashes.diagonal()).all():
            break
    return _compatible(clashes | np.diag(matters == 0))


def _compatible(clashes: Mask) -> Mask:
    """Greedily, a large set with no clash within it. Of a·(b·t + c) it takes b and c."""
    chosen, able = np.zeros(len(clashes), bool), ~clashes.diagonal()
    for j in np.argsort(clashes[:, able].sum(axis=1), kind="stable"):
        chosen[j] = able[j] and not clashes[j, chosen].any()
    return chosen
