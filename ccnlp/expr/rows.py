"""A set of functions on a tape: each is a linear part plus one term."""

from typing import NamedTuple

import numpy as np

from ccnlp.expr.tape import Slots, Tape, Terms
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Indices, Mask, Pattern, Vector
from ccnlp.runtime.kernels import int64, lean_kernel

# A defined variable's nodes count once for each row that uses it.
MAX_ROW_NODES = 400_000_000


class Rows(NamedTuple):
    indptr: Slots
    indices: Slots
    linear: Vector
    """The linear part's coefficients, on the Jacobian's pattern."""
    root: Slots
    root_scale: Vector
    node_start: Slots
    nodes: Slots
    """nodes[node_start[i]:node_start[i + 1]] are those of row i, operands first."""
    order: Slots
    """The nodes of all rows, in tape order."""

    def pattern(self, columns: int) -> Pattern:
        return Pattern(self.indptr.view(np.int32), self.indices.view(np.int32), columns)


def rows_of(tape: Tape, roots: Terms, pattern: Pattern, linear: Vector) -> Rows:
    """Rows with these terms and linear parts. The pattern grows if it lacks a variable."""
    m = len(roots.slot)
    node_start, used = np.zeros(m + 1, np.uint32), np.zeros(len(tape.ops), np.bool_)
    node_room, lack_room = len(tape.ops), 0
    while True:
        nodes, lacking = np.empty(node_room, np.uint32), np.empty((lack_room, 2), np.int32)
        seen, stack = np.full(tape.slots, -1, np.int32), np.empty((len(tape.ops), 2), np.int32)
        node_count, lack_count = _search(
            tape, roots.slot, pattern.indptr, pattern.indices,
            seen, stack, used, node_start, nodes, lacking,
        )  # fmt: skip
        if node_count + lack_count > MAX_ROW_NODES:
            raise InputError(
                f"with its defined variables written out, the model has over {MAX_ROW_NODES:,} "
                "operations; make some of them ordinary variables"
            )
        if node_count <= node_room and lack_count <= lack_room:
            break
        node_room, lack_room = node_count, lack_count
    nodes.resize(node_count, refcheck=False)
    if lack_count:
        pattern, linear = _widen(pattern, linear, lacking)
    indptr, indices = pattern.indptr.view(np.uint32), pattern.indices.view(np.uint32)
    order = np.flatnonzero(used).astype(np.uint32)
    return Rows(indptr, indices, linear, roots.slot, roots.scale, node_start, nodes, order)


def rows_of_terms(tape: Tape, terms: Terms) -> Rows:
    """Rows with no linear part."""
    empty = Pattern(np.zeros(len(terms.slot) + 1, np.int32), np.zeros(0, np.int32), tape.n)
    return rows_of(tape, terms, empty, np.zeros(0))


def _widen(pattern: Pattern, linear: Vector, lacking: Indices) -> tuple[Pattern, Vector]:
    rows = np.concatenate([pattern.rows, lacking[:, 0]])
    columns = np.concatenate([pattern.indices, lacking[:, 1]])
    pattern, order = Pattern.sorted_from(rows, columns, pattern.shape)
    return pattern, np.concatenate([linear, np.zeros(len(lacking))])[order]


@lean_kernel
def _search(
    tape: Tape,
    roots: Slots,
    indptr: Indices,
    indices: Indices,
    seen: Indices,
    stack: Indices,
    used: Mask,
    node_start: Slots,
    nodes: Slots,
    lacking: Indices,
) -> tuple[int, int]:
    """Search depth first from each root. What does not fit in the outputs is only counted."""
    base, node_count, lack_count = tape.n + 1, 0, 0
    for row in range(len(roots)):
        seen[tape.n] = row
        for entry in range(indptr[row], indptr[row + 1]):
            seen[indices[entry]] = row
        slot, top = int64(roots[row]), -1
        while True:
            if seen[slot] != row:
                seen[slot] = row
                if slot >= base:
                    top += 1
                    stack[top, 0], stack[top, 1] = slot - base, tape.first[slot - base]
                else:
                    if lack_count < len(lacking):
                        lacking[lack_count, 0], lacking[lack_count, 1] = row, slot
                    lack_count += 1
            while top >= 0 and stack[top, 1] == tape.first[stack[top, 0] + 1]:
                if node_count < len(nodes):
                    nodes[node_count] = stack[top, 0]
                used[stack[top, 0]] = True
                node_count += 1
                top -= 1
            if top < 0:
                break
            slot = int64(tape.child[stack[top, 1]])
            stack[top, 1] += 1
        node_start[row + 1] = node_count
        if node_count + lack_count > MAX_ROW_NODES:
            break
    return node_count, lack_count
