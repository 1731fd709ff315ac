"""Variables that are alike, and what the solved ones say about the others."""

import numpy as np

from ccnlp.linalg.pattern import Indices, Mask, Pattern, Vector


def class_medians(classes: Indices, x: Vector, known: Mask) -> Vector:
    """For each variable, the median of the known ones of its class, or NaN if there is none."""
    groups, values = classes[known], x[known]
    counts = np.bincount(groups, minlength=classes.max(initial=0) + 1)
    ordered, first = (
        np.append(values[np.lexsort((values, groups))], np.nan),
        counts.cumsum() - counts,
    )
    low, high = (np.where(counts > 0, first + (counts - odd) // 2, -1) for odd in (1, 0))
    return ((ordered[low] + ordered[high]) / 2)[classes]


def chains_in(pattern: Pattern, entries: Vector) -> Indices:
    """A number for each three or more variables that enter rows by their differences, or -1."""
    order = np.lexsort((np.abs(entries), pattern.rows))
    first, second = order[:-1], order[1:]
    is_pair = (pattern.rows[first] == pattern.rows[second]) & (entries[first] != 0.0)
    is_pair &= entries[first] == -entries[second]
    # A node's balance cancels in its potentials, and so sums to the coefficient of its source.
    sums, sizes = (pattern.row_sums(each)[pattern.rows] for each in (entries, np.abs(entries)))
    is_source = (np.abs(entries - sums) < 1e-9 * sizes) & (entries != 0.0)
    is_balance = pattern.row_sums(is_source) + (pattern.row_sums(np.abs(sums) < 1e-9 * sizes) > 0)
    links = np.flatnonzero((is_balance == 1)[pattern.rows] & ~is_source & (entries != 0.0))
    is_next = pattern.rows[links[:-1]] == pattern.rows[links[1:]]
    first, second = (
        np.append(a[is_pair], b[is_next]) for a, b in ((first, links[:-1]), (second, links[1:]))
    )
    ends, labels = pattern.indices[[first, second]], np.arange(pattern.columns)
    # SciPy's connected components would cost a small model more to import than its whole solve.
    while (labels[ends[0]] != labels[ends[1]]).any():
        np.minimum.at(labels, labels[ends].max(axis=0), labels[ends].min(axis=0))
        while (labels != labels[labels]).any():
            labels = labels[labels]
    is_long = np.bincount(labels, minlength=len(labels)) > 2
    return np.where(is_long[labels], is_long.cumsum()[labels] - 1, -1).astype(np.int32)
