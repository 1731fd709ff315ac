"""The limits of a search for the best fit, which a front end needs to know too."""

import numpy as np
from numpy.typing import NDArray

MOST_PARAMETERS = 64
# A search looks at so many of the observations.
SAMPLE = 2000


def selection(count: int) -> NDArray[np.intp]:
    """At random, since an even stride would alias a periodic signal. Always the same one."""
    return np.sort(np.random.default_rng(0).choice(count, SAMPLE, replace=False))
