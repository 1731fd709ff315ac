"""Whether a ray that nearly proves infeasibility can be trusted.

A feasible problem with a distant solution offers approximate certificates on the way there, so a
small residual is not enough. Either it is as small as rounding allows, or the ray, less its
negligible entries, is exact for a matrix that differs from A by a tiny fraction of each entry.
"""

import numpy as np
from scipy import sparse

from ccnlp.conic.socp.program import Vector

ROUNDING = 1e-14
ENTRYWISE = 1e-10


def is_conclusive(matrix: sparse.sparray, ray: Vector, slack: Vector, gain: Vector) -> bool:
    """For matrix·ray + slack = 0 and gain·ray > 0, on equilibrated data."""
    magnitudes = abs(matrix)
    residual = np.abs(matrix @ ray + slack).max(initial=0.0)
    if residual <= ROUNDING * (magnitudes @ np.abs(ray)).max(initial=0.0):
        return True
    kept = np.where(ray**2 > residual * np.abs(ray).max(), ray, 0.0)
    terms = magnitudes @ np.abs(kept)
    cancels = (np.abs(matrix @ kept + slack) <= ENTRYWISE * terms) | (terms == 0)
    return bool(cancels.all() and gain @ kept > gain @ ray / 2)
