"""The coarse parts of a system of equations (Dulmage and Mendelsohn, 1958).

A largest matching leaves some rows or columns over. What alternating paths reach from the spare
rows is the over-determined part, and from the spare columns the under-determined part. Neither
depends on the matching, so any of a part's members could have been the spare one.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.pattern import Indices, Mask, Pattern
from ccnlp.structure.matching import cheapest_matching


class Part(NamedTuple):
    rows: Mask
    columns: Mask

    @property
    def excess(self) -> int:
        """How many more it has of the one than of the other."""
        return abs(int(self.rows.sum()) - int(self.columns.sum()))


def coarse_parts(pattern: Pattern, rows: Mask, columns: Mask) -> tuple[Part, Part]:
    """The over-determined and the under-determined part of these rows in these columns."""
    pattern = pattern.only(rows[pattern.rows] & columns[pattern.indices])
    entries = cheapest_matching(pattern, np.zeros(len(pattern.indices)))
    matched = np.flatnonzero(entries >= 0)
    column_of, row_of = (np.full(count, -1, np.int32) for count in pattern.shape)
    column_of[matched] = pattern.indices[entries[matched]]
    row_of[column_of[matched]] = matched
    over = _reached(rows & (column_of < 0), pattern.rows, pattern.indices, row_of)
    under = _reached(columns & (row_of < 0), pattern.indices, pattern.rows, column_of)
    return Part(*over), Part(*under[::-1])


def _reached(spare: Mask, own: Indices, other: Indices, partner: Indices) -> tuple[Mask, Mask]:
    """The members of each side that alternating paths reach. Entry k joins own[k] and other[k]."""
    reached, across = spare.copy(), np.zeros(len(partner), bool)
    if spare.any():
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import breadth_first_order

        leads, root, first = partner[other] >= 0, len(spare), np.flatnonzero(spare)
        tails = np.append(own[leads], np.full(len(first), root))
        heads = np.append(partner[other[leads]], first)
        graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(root + 1, root + 1))
        reached[breadth_first_order(graph, root, return_predecessors=False)[1:]] = True
        across[other[reached[own]]] = True
    return reached, across
