"""Variables replaced by terms of the same tape, with constants folded and unused nodes dropped."""

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.rows import Rows, rows_of_terms
from ccnlp.expr.selected import spans
from ccnlp.expr.tape import Formulas, Slots, Tape, Terms, build
from ccnlp.model.protocol import Indices, Mask, Vector


def row_terms(
    builder: Builder, rows: Rows, chosen: Indices, less: Vector, but: Mask | None = None
) -> Terms:
    """Each chosen row less a number, as one term. `but` marks linear entries to leave out."""
    begins, entries = spans(rows.indptr, chosen)
    owners, numbers = np.repeat(np.arange(len(chosen)), np.diff(begins)), np.arange(len(chosen))
    terms = joined(
        Terms(rows.root[chosen], rows.root_scale[chosen]),
        Terms(
            rows.indices[entries], rows.linear[entries] * (True if but is None else ~but[entries])
        ),
        builder.constants(-less),
    )
    real = np.flatnonzero(terms.scale != 0.0)
    owners = np.concatenate([numbers, owners, numbers])
    return builder.sums(terms.take(real), owners[real], len(chosen))


def substituted(
    tape: Tape, roots: Terms, values: Terms, kept: Mask, own_nodes: int = 0
) -> tuple[Builder, Terms]:
    """The roots on a tape in the `kept` variables, where variable j stood for `values[j]`.

    A value may hold other replaced variables, if they form no cycle. The last `own_nodes` nodes
    are in the new variables already.
    """
    slot = np.append(values.slot, np.arange(tape.n, tape.slots, dtype=np.uint32))
    scale = np.append(values.scale, np.ones(tape.slots - tape.n))
    while ((is_alias := (slot < tape.n) & (slot[slot] != slot)) & (own_nodes == 0)).any():
        scale = np.where(is_alias, scale * scale[slot], scale)
        slot = np.where(is_alias, slot[slot], slot)
    is_old = np.arange(len(tape.child)) < tape.first[len(tape.ops) - own_nodes]
    roots = Terms(slot[roots.slot], roots.scale * scale[roots.slot])
    # One more node holds all the roots, so that one search puts operands first.
    whole = Tape(
        tape.n,
        np.append(tape.ops, np.uint8(o.SUM)),
        np.append(tape.first, np.uint32(len(tape.child) + len(roots.slot))),
        np.append(np.where(is_old, slot[tape.child], tape.child), roots.slot),
        np.append(tape.scale * np.where(is_old, scale[tape.child], 1.0), roots.scale),
    )
    order = rows_of_terms(whole, Terms(np.array([tape.slots], np.uint32), np.ones(1))).nodes[:-1]
    n = int(kept.sum())
    new, terms = build(n, _formulas(whole, order, roots, kept))
    return Builder(n, new), terms.take(np.arange(len(order), len(terms.slot)))


def _formulas(tape: Tape, order: Slots, roots: Terms, kept: Mask) -> Formulas:
    """One for each node and then each root: an operator, and scale × operand for each edge."""
    begins, edges = spans(tape.first, order)
    counts = np.append(np.diff(begins), np.ones(len(roots.slot), int))
    child, scale = joined(Terms(tape.child[edges], tape.scale[edges]), roots)
    number = np.zeros(tape.slots, np.int32)
    number[: tape.n] = kept.cumsum() - 1
    number[tape.n + 1 + order] = kept.sum() + np.arange(len(order))
    starts = np.append(0, (1 + 3 * counts).cumsum()).astype(np.int32)
    codes, arguments = np.empty(starts[-1], np.uint8), np.empty(starts[-1], np.int32)
    is_edge = np.ones(starts[-1], bool)
    is_edge[starts[:-1]] = False
    codes[~is_edge] = np.append(tape.ops[order], np.full(len(roots.slot), o.NEGATE))
    arguments[~is_edge] = counts
    is_constant, ones = child == tape.n, np.ones(len(child), int)
    leaves = np.where(is_constant, o.CONSTANT, o.VARIABLE)
    codes[is_edge] = np.column_stack([o.TIMES * ones, o.CONSTANT * ones, leaves]).ravel()
    operands = np.where(is_constant, 0, number[child])
    arguments[is_edge] = np.column_stack([2 * ones, 1 + np.arange(len(child)), operands]).ravel()
    scale[len(edges) :] *= -1.0
    return Formulas(codes, arguments, np.append(1.0, scale), starts)
