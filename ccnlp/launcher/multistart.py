"""Many walks, which are cheap, and one run of Ipopt for each cluster of their launch points."""

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr.intervals import Box
from ccnlp.launcher import bounds
from ccnlp.launcher.ledger import Ledger
from ccnlp.launcher.result import LaunchPoint
from ccnlp.launcher.strategies import Strategy
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.violation import NEARLY_FEASIBLE

_SHARE_FOR_WALKS = 0.4
# How far to sample where bounds are wider than this or missing; each batch takes the next.
_RADII = (10.0, 1.0, 1e4, 100.0)
_BATCH = 8
# Points are one cluster within this share of the typical distance between launch points.
_CLUSTER_RADIUS, _LEAST_RADIUS = 0.2, 1e-3


def run(ledger: Ledger, strategy: Strategy) -> None:
    """The user's start is the first, and gets the variant's whole procedure."""
    strategy.run()
    box = bounds.tightened(ledger.program)
    if box is None:
        return
    launches = _launch_points(ledger, strategy, box)
    if not (launches and ledger.options.solve):
        return
    launches.sort(key=lambda launch: _promise(ledger, launch))
    places = np.arcsinh([launch.x for launch in launches])  # relative where values are large
    typical = np.median(_distances(places, np.random.default_rng(0).permutation(places)))
    radius = max(_CLUSTER_RADIUS * float(typical), _LEAST_RADIUS)
    covered = np.zeros(len(launches), dtype=bool)
    for number, launch in enumerate(launches):
        if not ledger.time_left:
            return
        if not covered[number]:
            solve = strategy.solve_from(launch)
            if solve.outcome == "feasible":
                for centre in (places[number], np.arcsinh(solve.x)):
                    covered |= _distances(places, centre) <= radius


def _launch_points(ledger: Ledger, strategy: Strategy, box: Box) -> list[LaunchPoint]:
    generator = np.random.default_rng([ledger.options.seed, 2])
    reserve = (1.0 - _SHARE_FOR_WALKS) * ledger.time_left if ledger.options.solve else 0.0
    launches: list[LaunchPoint] = []
    while len(launches) < ledger.options.starts - 1:
        count = min(_BATCH, ledger.options.starts - 1 - len(launches))
        radius = _RADII[len(launches) // _BATCH % len(_RADII)]
        for x in _latin_hypercube(box, radius, count, generator):
            if ledger.time_left <= reserve < np.inf:
                return launches
            launches.append(strategy.launch_point(x))
    return launches


def _latin_hypercube(
    box: Box, radius: float, count: int, generator: np.random.Generator
) -> NDArray[np.float64]:
    """Each variable's range is cut into `count` slices, and each slice gets one start."""
    centre, narrow = np.clip(0.0, *box), box.upper - box.lower <= max(_RADII)
    low = np.where(narrow, box.lower, np.maximum(box.lower, centre - radius))
    high = np.where(narrow, box.upper, np.minimum(box.upper, centre + radius))
    slices = generator.permuted(np.tile(np.arange(count)[:, None], len(low)), axis=0)
    return low + (high - low) * (slices + generator.random(slices.shape)) / count


def _promise(ledger: Ledger, launch: LaunchPoint) -> tuple[float, float]:
    objective = ledger.program.objective(launch.x) * sense(ledger.program)
    if not np.isfinite(objective):
        return np.inf, np.inf
    return max(launch.violation, NEARLY_FEASIBLE), objective


def _distances(places: NDArray[np.float64], others: NDArray[np.float64]) -> Vector:
    return np.abs(places - others).max(axis=1)
