"""Each row's curvature, for a source that offers only the Hessian of a weighted sum of rows.

Rows that share no variable have Hessians that do not overlap, so one evaluation serves them all.
"""

import numpy as np

from ccnlp.model.protocol import Indices, Mask, Program, Vector
from ccnlp.runtime.kernels import lean_kernel


def from_hessians(program: Program, x: Vector, directions: Vector, rows: Mask) -> Vector:
    out, waiting = np.zeros(program.m), np.array(rows, dtype=bool)
    pattern, lower = program.pattern, program.hessian_pattern()
    while lower is not None and waiting.any():
        owners, weights = np.full(program.n, -1, np.int32), np.zeros(program.m)
        _pick_disjoint_rows(pattern.indptr, pattern.indices, waiting, owners, weights)
        picked = weights[pattern.rows] != 0.0
        direction = np.zeros(program.n)
        direction[pattern.indices[picked]] = directions[picked]
        terms = program.hessian(x, 0.0, weights) * direction[lower.rows] * direction[lower.indices]
        terms[lower.rows != lower.indices] *= 2.0
        out += np.bincount(owners[lower.rows] + 1, terms, program.m + 1)[1:]
    return out


@lean_kernel
def _pick_disjoint_rows(
    indptr: Indices, indices: Indices, waiting: Mask, owners: Indices, weights: Vector
) -> None:
    for row in range(len(waiting)):
        entry = indptr[row]
        while waiting[row] and entry < indptr[row + 1] and owners[indices[entry]] < 0:
            entry += 1
        if waiting[row] and entry == indptr[row + 1]:
            waiting[row], weights[row] = False, 1.0
            for entry in range(indptr[row], indptr[row + 1]):
                owners[indices[entry]] = row
