"""Factorise [[H, Cᵀ], [C, -D]], which has been scaled so that its entries are about 1."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from ccnlp.conic.interior.shape import Sparse
from ccnlp.model.protocol import Vector

# Dependent rows or columns make the matrix singular. Callers refine this shift away.
_SHIFT = 1e-13


def factor_saddle(H: Sparse, C: Sparse, D: Sparse) -> Callable[[Vector], Vector]:
    """A function that solves the system. Raises LinAlgError if there is none."""
    n, size = H.shape[0], H.shape[0] + D.shape[0]
    shift = np.concatenate([np.full(n, _SHIFT), np.full(size - n, -_SHIFT)])
    if size <= 300 or H.nnz + 2 * C.nnz + D.nnz > 0.1 * size**2:
        dense = np.diag(shift)
        dense[:n, :n] += H.toarray()
        dense[n:, n:] -= D.toarray()
        dense[n:, :n] = C.toarray()
        dense[:n, n:] = dense[n:, :n].T
        lu, pivots, singular = linalg.lapack.dgetrf(dense.T, overwrite_a=True)
        if singular:
            raise np.linalg.LinAlgError("singular matrix")
        return lambda right: linalg.lu_solve((lu, pivots), right, check_finite=False)
    matrix = sparse.block_array([[H, C.T], [C, -D]]) + sparse.diags_array(shift)
    try:
        return splu(matrix.tocsc(), permc_spec="COLAMD", diag_pivot_thresh=0.01).solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
