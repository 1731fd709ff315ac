"""Many launch points, which are cheap, and one run of Ipopt for each cluster of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.restoration import promise
from ccnlp.initialise.sampling import latin_hypercube
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import Box, Vector
from ccnlp.model.violation import NEARLY_FEASIBLE
from ccnlp.problem.problem import Problem
from ccnlp.search.context import Attempt
from ccnlp.structure import bounds

_SHARE_FOR_APPROACHES = 0.4
# How far to sample where bounds are wider than this or missing; each batch takes the next.
_RADII = (10.0, 1.0, 1e4, 100.0)
_BATCH = 8
# Points are one cluster within this share of the typical distance between launch points.
_CLUSTER_RADIUS, _LEAST_RADIUS = 0.2, 1e-3


@dataclass(frozen=True, eq=False)
class Multistart:
    starts: int
    approach: Callable[[LaunchPoint], LaunchPoint]
    finish: Callable[[LaunchPoint], Attempt] | None

    def __call__(self, model: Problem, work: Workspace) -> None:
        box = bounds.tightened(model)
        launches = self._launch_points(box, work) if box else []
        if not launches or self.finish is None:
            return
        launches.sort(key=lambda launch: promise(model, launch, NEARLY_FEASIBLE))
        places = np.arcsinh([launch.x for launch in launches])  # relative where values are large
        typical = np.median(_distances(places, work.random.permutation(places)))
        radius = max(_CLUSTER_RADIUS * float(typical), _LEAST_RADIUS)
        covered = np.zeros(len(launches), dtype=bool)
        for number, launch in enumerate(launches):
            if work.budget.left and not covered[number]:
                end = self.finish(launch)
                if end.solve and end.solve.outcome == "feasible":
                    for centre in (places[number], np.arcsinh(end.x)):
                        covered |= _distances(places, centre) <= radius

    def _launch_points(self, box: Box, work: Workspace) -> list[LaunchPoint]:
        reserve = (1.0 - _SHARE_FOR_APPROACHES) * work.budget.left if self.finish else 0.0
        launches: list[LaunchPoint] = []
        while len(launches) < self.starts:
            count = min(_BATCH, self.starts - len(launches))
            radius = _RADII[len(launches) // _BATCH % len(_RADII)]
            for start in latin_hypercube(box, radius, count, work.random):
                if work.budget.left <= reserve < np.inf:
                    return launches
                launches.append(self.approach(work.at(start, restarted=True)))
        return launches


def _distances(places: NDArray[np.float64], others: NDArray[np.float64]) -> Vector:
    return np.abs(places - others).max(axis=1)
