"""What a sparse LDLᵀ factorisation would cost, found without doing it."""

from typing import Any

import numpy as np

from ccnlp.model.protocol import Indices
from ccnlp.runtime.kernels import lean_kernel


def is_affordable(upper: Any, operations: float) -> bool:
    """Whether the matrix with this upper triangle factorises within so many multiplications."""
    size = upper.shape[0]
    if size**3 / 6 <= operations:
        return True
    graph = (upper + upper.T).tocsc()
    graph.data[:] = 1.0
    order = _minimum_degree_order(graph)
    graph = graph[order][:, order].tocsc()
    parents, marks, counts = (np.full(size, value, np.int32) for value in (-1, -1, 0))
    indptr, indices = graph.indptr.astype(np.int32), graph.indices.astype(np.int32)
    return _count_within(indptr, indices, float(operations), parents, marks, counts)


def _minimum_degree_order(graph: Any) -> Any:
    """SciPy computes such an order only on the way to a factorisation, so drop all of that."""
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import spilu

    size = graph.shape[0]
    dense = np.diff(graph.indptr) > min(10 * size**0.5, 500)  # these go last, and slow the search
    sparse = np.flatnonzero(~dense)
    if len(sparse) == 0:
        return np.arange(size)
    dominant = graph[sparse][:, sparse] + 1e6 * eye_array(len(sparse))
    places = spilu(
        dominant.tocsc(), drop_tol=1.0, fill_factor=1.0, permc_spec="MMD_AT_PLUS_A", panel_size=1
    ).perm_c
    return np.concatenate([sparse[np.argsort(places)], np.flatnonzero(dense)])


@lean_kernel
def _count_within(
    indptr: Indices,
    indices: Indices,
    budget: float,
    parents: Indices,
    marks: Indices,
    counts: Indices,
) -> bool:
    """Row k of L is what its entries reach on the elimination tree."""
    for k in range(len(parents)):
        marks[k] = k
        for entry in range(indptr[k], indptr[k + 1]):
            node = indices[entry]
            while node < k and marks[node] != k:
                if parents[node] < 0:
                    parents[node] = k
                marks[node] = k
                counts[node] += 1
                budget -= counts[node]
                node = parents[node]
        if budget < 0.0:
            return False
    return True
