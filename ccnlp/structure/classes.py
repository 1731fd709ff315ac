"""What the solved variables of a class say about the others."""

import numpy as np

from ccnlp.linalg.pattern import Indices, Mask, Vector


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
