"""The terms that couple a flowsheet's streams: transfer, reaction, heat and pressure drop.

A conservation law says that what leaves is what entered, plus sources. So give each class one value
and every source none: what enters and what leaves are then equal, and the row cancels. A source
is a variable that enters such a row linearly, has a default of zero, and may take either sign.
"""

import numpy as np

from ccnlp.linalg.pattern import Mask
from ccnlp.local.system import System
from ccnlp.structure.matching import cheapest_matching

_CANCELS = 1e-9


def sources_in(system: System) -> Mask:
    """Of the system's entries. Without them it is still structurally regular."""
    equations, pattern = system.equations, system.pattern
    is_source = (
        (equations.problem.defaults == 0.0)
        & (equations.problem.x_lower < 0.0)
        & (equations.problem.x_upper > 0.0)
    )
    spread = 1.0 + 0.01 * np.sin(
        1.0 + equations.problem.classes
    )  # so that no row cancels by chance
    tied, kept = equations.problem.defaults * spread, equations.x.copy()
    equations.x[:] = np.where(is_source | (tied != 0.0), tied, 0.01 * spread)
    y = equations.x[system.columns]
    residuals, (slopes, sizes) = system.values(y), system.slopes(y)
    equations.x[:] = kept
    linear = equations.rows.linear[system.layout.entries]
    conserves = (np.abs(residuals) < _CANCELS * sizes)[pattern.rows]
    found = conserves & is_source[system.columns][pattern.indices] & (slopes == linear)
    # A row that defines a source can cancel too, as in flux = k·(inside - outside).
    # Where only one of the two may go, the linear row is the likelier balance.
    is_linear = pattern.row_sums(slopes != linear) == 0
    found[cheapest_matching(pattern, found * (1.0 + is_linear[pattern.rows]))] = False
    return found
