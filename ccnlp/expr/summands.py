"""Rows taken apart into the terms that they add up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.rows import Rows
from ccnlp.expr.tape import Tape, Terms

# Sums within sums are opened this deep, unless shared ones would multiply the model's size.
_DEPTH, _GROWTH = 4, 4


class Summands(NamedTuple):
    terms: Terms
    owners: NDArray[np.intp]
    """The row of each term."""


def summands_of(tape: Tape, rows: Rows) -> Summands:
    owners, (slots, scales) = np.arange(len(rows.root)), (rows.root, rows.root_scale)
    is_sum = np.concatenate([np.zeros(tape.n + 1, dtype=bool), tape.ops == o.SUM])
    first = tape.first.astype(np.intp)
    for _ in range(_DEPTH):
        sums = is_sum[slots]
        nodes = slots[sums].astype(np.intp) - tape.n - 1
        counts = first[nodes + 1] - first[nodes]
        if not 0 < counts.sum() <= _GROWTH * len(tape.child):
            break
        edges = np.repeat(first[nodes] - counts.cumsum() + counts, counts) + np.arange(counts.sum())
        owners = np.append(owners[~sums], owners[sums].repeat(counts))
        slots = np.append(slots[~sums], tape.child[edges])
        scales = np.append(scales[~sums], scales[sums].repeat(counts) * tape.scale[edges])
    linear = rows.linear != 0.0
    terms = Terms(np.append(slots, rows.indices[linear]), np.append(scales, rows.linear[linear]))
    return Summands(terms, np.append(owners, rows.pattern(tape.n).rows[linear]))
