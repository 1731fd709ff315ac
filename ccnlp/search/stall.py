"""When to give up on a run of Ipopt."""

import math

from ccnlp import tuning
from ccnlp.initialise.budget import Budget
from ccnlp.model.protocol import Program, sense
from ccnlp.model.violation import NEARLY_FEASIBLE
from ccnlp.runtime import clock
from ccnlp.search.incumbent import Candidate
from ccnlp.solver.callbacks import Iterate


class StallWatch:
    """Headway is a smaller barrier parameter, a halved violation, or a better objective.

    A run stalls when it makes none for `patience` iterations, or for much of the time limit.
    """

    def __init__(self, model: Program, budget: Budget, patience: float) -> None:
        self._sign = sense(model)
        self._patience = patience
        self._seconds = tuning.SHARE_OF_TIME * (budget.ipopt_deadline - budget.began)
        if patience == math.inf:
            self._seconds = math.inf
        self._barrier = self._violation = self._objective = math.inf
        self._last_headway = 0, clock.wall()

    def __call__(self, iterate: Iterate, seen: Candidate) -> bool:
        if self._made_headway(iterate, seen):
            self._last_headway = iterate.iteration, clock.wall()
        iteration, time = self._last_headway
        limit = min(iteration + self._patience, tuning.CRAWL * self._patience)
        return iterate.iteration > limit or clock.wall() > time + self._seconds

    def _made_headway(self, iterate: Iterate, seen: Candidate) -> bool:
        objective = self._sign * seen.objective
        better = objective + 1e-6 * abs(objective) < self._objective
        if not iterate.restoring and iterate.barrier < 0.9 * self._barrier:
            self._barrier, self._violation, self._objective = iterate.barrier, math.inf, math.inf
        elif seen.violation < 0.5 * self._violation:
            self._violation = seen.violation
        elif better and seen.violation < NEARLY_FEASIBLE:
            self._objective = objective
        else:
            return False
        return True
