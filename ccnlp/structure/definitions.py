"""The rows that define a variable outright, as in `K == Psat / P`. The others are *tear* variables.

A formula defines the one variable that stands outside it. A linear row defines a variable that is
alone on its side, and so a sum of the others, which no rounding or sign can spoil.
"""

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.rows import Rows, rows_of_terms
from ccnlp.expr.tape import Tape, Terms
from ccnlp.linalg.pattern import Indices, Mask, Pattern
from ccnlp.structure.blocks import blocks_of

# A longer chain of definitions would make the remaining rows dense and steep.
_DEPTH = 8


def definitions(tape: Tape, rows: Rows) -> Indices:
    """The entries whose row defines their variable, each after those that it needs."""
    pattern = rows.pattern(tape.n)
    is_outside = (rows.linear != 0.0) & ~in_formulas(tape, rows)
    has_formula = (pattern.row_sums(~is_outside) > 0)[pattern.rows]
    is_up, rest = rows.linear > 0.0, rows.root_scale[pattern.rows]
    alike = np.where(is_up, *(pattern.row_sums(side)[pattern.rows] for side in (is_up, ~is_up)))
    is_alone = (alike == 1) & (rows.linear * rest <= 0.0)
    uses = pattern.column_sums(np.ones(len(is_up)))[pattern.indices]
    outside = pattern.row_sums(is_outside)[pattern.rows]
    may_define = is_outside & np.where(has_formula, (outside == 1) | (uses == 1), is_alone)
    entries, choices = np.flatnonzero(may_define), pattern.row_sums(may_define)[pattern.rows]
    # The plainest first: a formula, a row's only choice, a variable with few other uses.
    entries = entries[np.lexsort((uses[entries], choices[entries], ~has_formula[entries]))]
    rank, matching, is_taken = (
        np.zeros(len(rows.root)),
        np.full(len(rows.root), -1),
        np.zeros(tape.n, bool),
    )
    for place, entry in enumerate(entries.tolist()):
        if matching[row := pattern.rows[entry]] < 0 and not is_taken[pattern.indices[entry]]:
            matching[row], is_taken[pattern.indices[entry]] = entry, True
            rank[row] = uses[entry] + len(entries) * (not has_formula[entry]) + place / len(entries)
    while ((blocks := blocks_of(pattern, matching)).sizes > 1).any():
        for cycle in np.flatnonzero(blocks.sizes > 1).tolist():
            members = blocks.members(cycle)[0]
            matching[members[np.argsort(-rank[members])[: 1 + len(members) // 10]]] = -1
    return _shallow(pattern, matching[blocks.rows].astype(np.int32))


def in_formulas(tape: Tape, rows: Rows) -> Mask:
    """The entries whose variable occurs in its row's nonlinear part."""
    own, inner = rows.pattern(tape.n), rows_of_terms(tape, Terms(rows.root, rows.root_scale))
    keys = (p.rows * np.int64(tape.n) + p.indices for p in (own, inner.pattern(tape.n)))
    wanted, inside = next(keys), np.append(np.sort(next(keys)), -1)
    return inside[np.searchsorted(inside[:-1], wanted)] == wanted


def _shallow(pattern: Pattern, entries: Indices) -> Indices:
    depths = np.zeros(pattern.columns, int)
    for row, column in zip(
        pattern.rows[entries].tolist(), pattern.indices[entries].tolist(), strict=True
    ):
        deepest = depths[pattern.indices[pattern.indptr[row] : pattern.indptr[row + 1]]].max()
        depths[column] = (deepest + 1) % (_DEPTH + 1)
    return entries[depths[pattern.indices[entries]] > 0]


def angles(tape: Tape) -> Mask:
    """The variables whose sine or cosine is taken, alone or in a sum."""
    owner, is_angle = (
        np.repeat(np.arange(len(tape.ops)), np.diff(tape.first)),
        np.zeros(tape.slots, bool),
    )
    is_angle[tape.child[_is_one_of(tape.ops[owner], o.SIN, o.COS)]] = True
    for _ in range(2):
        is_angle[tape.child[(tape.ops[owner] == o.SUM) & is_angle[tape.n + 1 + owner]]] = True
    return is_angle[: tape.n]


def fractions(tape: Tape) -> Mask:
    """The variables x that weigh two things, as in x·a + (1 - x)·b."""
    counts = np.diff(tape.first)
    is_factor, is_fraction = np.zeros((2, tape.slots), bool)
    is_factor[tape.child[np.repeat(tape.ops == o.TIMES, counts)]] = True
    first = tape.first[:-1][(tape.ops == o.SUM) & (counts == 2) & is_factor[tape.n + 1 :]]
    ends = np.sort([tape.child[first], tape.child[first + 1]], axis=0)
    is_rest = (ends[1] == tape.n) & (tape.scale[first] == -tape.scale[first + 1])
    is_fraction[ends[0][is_rest]] = True
    return (is_fraction & is_factor)[: tape.n]


def amounts(tape: Tape) -> Mask:
    """The variables that are presumably not negative, from what is done to them.

    One under a logarithm, a root or a fraction bar is an amount. So is a factor, unless its
    absolute value or sine is taken, or it is a coordinate in a squared distance.
    """
    owner = np.repeat(np.arange(len(tape.ops)), np.diff(tape.first))
    op, is_first = tape.ops[owner], np.arange(len(owner)) == tape.first[owner]
    is_root = (op == o.POWER_BY_CONSTANT) & (np.roll(tape.scale, -1) % 1.0 != 0.0)
    needs = is_root | _is_one_of(op, o.LOG, o.LOG10, o.SQRT) | ((op == o.DIVIDE) & ~is_first)
    is_needed, is_factor, is_signed, is_squared = np.zeros((4, tape.slots), bool)
    is_needed[tape.child[needs & (tape.scale > 0.0)]] = True
    is_factor[tape.child[_is_one_of(op, o.TIMES, o.DIVIDE, o.SQUARE, o.POWER_BY_CONSTANT)]] = True
    is_squared[tape.child[op == o.SQUARE]] = True
    has_two = np.bincount(owner, tape.child < tape.n, len(tape.ops)) > 1
    is_distance = (op == o.SUM) & is_squared[tape.n + 1 + owner] & has_two[owner]
    is_odd = _is_one_of(op, o.ABS, o.SIGNED_POWER, o.SIN, o.COS, o.TANH, o.ATAN2)
    is_signed[tape.child[is_odd | is_distance]] = True
    return (is_needed | (is_factor & ~is_signed))[: tape.n]


def _is_one_of(ops: NDArray[np.uint8], *kinds: int) -> Mask:
    """Several times quicker than np.isin on a small model."""
    table = np.zeros(256, bool)
    table[list(kinds)] = True
    return table[ops]
