"""Variables that play the same part in like formulas, as the temperature does on each tray.

Colour refinement on the tape: a node's colour mixes those of its operands, and an edge's role mixes
those of the nodes above it. Constants and names take no part.
"""

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.tape import Tape
from ccnlp.linalg.pattern import Indices
from ccnlp.structure.shapes import mixed

_ROUNDS = 4


def roles_in(tape: Tape) -> Indices:
    """A number for each variable."""
    n, nodes = tape.n, len(tape.ops)
    owner = np.repeat(np.arange(nodes), np.diff(tape.first))
    is_sum = tape.ops[owner] == o.SUM
    place = np.where(is_sum, tape.scale > 0.0, 2.0 + np.arange(len(owner)) - tape.first[owner])
    colours, above = np.append(np.zeros(n), np.ones(1 + nodes)), np.zeros(tape.slots)
    sizes, context = np.zeros((2, tape.slots))
    for _ in range(_ROUNDS):
        sizes[n + 1 :] = 1.0 + np.bincount(owner, sizes[tape.child], nodes)
        operands = np.bincount(owner, mixed(colours[tape.child] + 101.0 * place), nodes)
        colours[n + 1 :] = mixed(operands + 1.0 * tape.ops)
    for _ in range(_ROUNDS):
        roles = mixed(mixed(above + colours)[n + 1 + owner] + place)
        above[:] = np.bincount(tape.child, roles, tape.slots)
        np.maximum.at(context, tape.child, np.maximum(context, sizes)[n + 1 + owner])
    # Short rows of different meanings often look alike, so a variable's longest row speaks for it.
    edges = np.flatnonzero(tape.child < n)
    edges = edges[np.lexsort((roles[edges], np.maximum(context, sizes)[n + 1 + owner[edges]]))]
    chosen = np.zeros(n)
    chosen[tape.child[edges]] = roles[edges]
    return np.unique(chosen, return_inverse=True)[1].astype(np.int32)
