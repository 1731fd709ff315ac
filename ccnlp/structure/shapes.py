"""Recognise blocks that are copies of each other, as the cells of a grid or steps in time are.

Colour refinement (Weisfeiler and Leman): each variable and row has a number, and repeatedly mixes
in those of its neighbours within the block. Copies get the same numbers, and sorting by them pairs
their variables.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.expr.rows import Rows
from ccnlp.linalg.pattern import Indices, Mask, Pattern, Vector
from ccnlp.structure.blocks import Blocks

_ROUNDS, _MODULUS = 4, 1_000_003


class Copies(NamedTuple):
    earlier: Indices
    """For each variable, its counterpart in the latest earlier copy of its block, or -1."""
    is_chained: Mask
    """Whether its block needs that copy, as a step in time needs the step before."""


def copies_in(pattern: Pattern, rows: Rows, blocks: Blocks) -> Copies:
    (m, n), count = pattern.shape, len(blocks.sizes)
    if len(set(blocks.sizes.tolist())) == count:
        return Copies(np.full(n, -1, np.int32), np.zeros(n, bool))
    numbers, of_row, of_column = (
        np.repeat(np.arange(count), blocks.sizes),
        np.full(m, -2),
        np.full(n, -1),
    )
    of_row[blocks.rows], of_column[blocks.columns] = numbers, numbers
    is_own = of_row[pattern.rows] == of_column[pattern.indices]
    own, entries = pattern.only(is_own), np.sign(rows.linear[is_own])
    colours, row_colours = np.zeros(n), np.diff(rows.node_start) * 1.0
    for _ in range(_ROUNDS):
        colours = mixed(colours + own.column_sums(mixed(row_colours[own.rows] + entries)))
        row_colours = mixed(row_colours + own.row_sums(mixed(colours[own.indices] + entries)))
    keys = np.bincount(numbers, colours[blocks.columns], count)
    order, before = np.lexsort((keys, blocks.sizes)), np.full(count, -1)
    is_copy = (np.diff(keys[order]) == 0.0) & (np.diff(blocks.sizes[order]) == 0)
    before[order[1:][is_copy]] = order[:-1][is_copy]
    columns = blocks.columns[np.lexsort((blocks.columns, colours[blocks.columns], numbers))]
    places = np.arange(len(columns)) + (blocks.starts[before] - blocks.starts[:-1])[numbers]
    earlier, is_chained = np.full(n, -1, np.int32), np.zeros(n, bool)
    earlier[columns[before[numbers] >= 0]] = columns[places[before[numbers] >= 0]]
    # A step may be handed its state by a row of its own, which extrapolates the last step.
    later, needed = (of[~is_own] for of in (of_row[pattern.rows], of_column[pattern.indices]))
    later, needed = (each[(later >= 0) & (needed >= 0)] for each in (later, needed))
    latest = np.full(count, -1)
    np.maximum.at(latest, later, needed)
    is_link = (needed == before[later]) | (
        (blocks.sizes[needed] == 1) & (latest[needed] == before[later])
    )
    is_chained[blocks.columns] = (np.bincount(later[is_link], minlength=count) > 0)[numbers]
    return Copies(earlier, is_chained & (earlier >= 0))


def mixed(numbers: Vector) -> Vector:
    """Whole numbers stay exact, so sums do not depend on their order."""
    whole = numbers.astype(np.int64) % _MODULUS  # the remainder of a float is far slower
    return 1.0 * ((whole * whole + 7919 * whole + 1) % _MODULUS)
