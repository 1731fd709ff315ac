"""The best point so far. Only this module judges points, and always on the user's own model."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ccnlp.initialise.records import LaunchPoint, Solution
from ccnlp.model.feasibility import RowFit
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.violation import FEASIBLE_WITHIN, Rank, rank, violation
from ccnlp.problem.problem import Problem
from ccnlp.solver.outcome import SUCCESSES, Solve
from ccnlp.verify.illusions import true_fit
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict

_SAME_SOLUTION, _REMEMBERED = 1e-4, 8
_PLACES = {Status.UNBOUNDED: 0, Status.OPTIMAL: 1, Status.NOT_UNIQUE: 1, Status.NOT_ATTAINED: 1}


@dataclass(frozen=True, eq=False)
class Candidate:
    x: Vector
    violation: float
    objective: float
    stage: str
    feasible: bool
    verdict: Verdict | None = None
    launch: LaunchPoint | None = None
    solve: Solve | None = None

    @property
    def status(self) -> Status:
        if self.verdict is not None:
            return self.verdict.status
        return Status.FEASIBLE if self.feasible else Status.UNDECIDED

    @property
    def optimal(self) -> bool:
        return self.verdict is not None and self.verdict.status.is_solved

    @property
    def restarted(self) -> bool:
        """Whether it was reached from a random point, and not from the user's start."""
        return self.launch is not None and self.launch.restarted


class Incumbent:
    def __init__(
        self, model: Problem, start: Vector, tolerance: float = 0.0, absolute: bool = False
    ) -> None:
        """`tolerance` is a violation that the user has asked Ipopt to accept.

        With `absolute`, a point is feasible by the papers' test: a violation within 1e-6.
        """
        self._model, self._tolerance, self.absolute = model, tolerance, absolute
        self._judged: tuple[Vector, RowFit] | None = None
        self.start = self.best = self.cheapest = self.assess(start, "start")
        """`cheapest` is the best point but for whether Ipopt converged there."""
        self.least_violated = self.start
        self._optima: list[Candidate] = []
        self._feasible = {id(start): self.start}
        """The last few, by the identity of their points, until they have their verdicts."""

    def fit(self, x: Vector) -> RowFit:
        if self._judged is None or self._judged[0] is not x:
            self._judged = x, true_fit(self._model, x)
        return self._judged[1]

    def waive_tiny_rows(self) -> None:
        """From now on they pass by the absolute test."""
        self.absolute = True
        self.offer(replace(self.least_violated, feasible=True))

    def assess(self, x: Vector, stage: str) -> Candidate:
        away = violation(self._model, x) if self.absolute else self.fit(x).violation
        feasible = away <= FEASIBLE_WITHIN if self.absolute else self.fit(x).holds
        return Candidate(x, away, self._model.objective(x), stage, feasible)

    def offer(self, candidate: Candidate) -> None:
        if candidate.feasible:
            kept = list(self._feasible.items())[-_REMEMBERED:]
            self._feasible = dict([*kept, (id(candidate.x), candidate)])
        if self.standing(candidate) <= self.standing(self.best):
            self.best = candidate
        if self.standing(candidate)[1:] <= self.standing(self.cheapest)[1:]:
            self.cheapest = candidate
        if candidate.violation < self.least_violated.violation:
            self.least_violated = candidate
        if candidate.optimal:
            self._optima.append(candidate)

    def prefer(self, earlier: Candidate) -> None:
        """Over a later one that is no better, as all roots are with no objective."""
        if self.standing(earlier) <= self.standing(self.best):
            self.best = earlier

    def judged(self, x: Vector, verdict: Verdict) -> None:
        """Give a point its verdict. A better point that comes with that is offered too."""
        known = (each for each in (self.best, self.cheapest) if each.x is x)
        found = self._feasible.get(id(x)) or next(known, None) or self.assess(x, "ipopt")
        y = verdict.better
        if y is None or y is x:
            self.offer(replace(found, verdict=verdict))
            return
        other = replace(self.assess(y, found.stage), launch=found.launch, solve=found.solve)
        if verdict.status.is_solved and found.solve:
            solve = replace(found.solve, x=y, objective=other.objective, violation=other.violation)
            self.offer(replace(other, verdict=verdict, solve=solve))
        else:
            self.offer(replace(found, verdict=verdict))
            self.offer(other)

    def drop_optima(self, is_dropped: Callable[[Candidate], bool]) -> None:
        """They no longer go before a feasible point with a better objective."""
        self._optima = [found for found in self._optima if not is_dropped(found)]
        if self.best.optimal:
            self.best = min([*self._optima[::-1], self.cheapest], key=self.standing)

    def standing(self, candidate: Candidate) -> tuple[int, bool, bool, Rank]:
        """Lower is better: no bound, an optimum, a feasible point, then the least violation."""
        solve, feasible = candidate.solve, candidate.feasible
        as_asked = solve is not None and solve.x is candidate.x and self.is_as_asked(solve)
        cost = sense(self._model) * candidate.objective
        ranked = rank(0.0 if feasible else candidate.violation, cost)
        place = _PLACES.get(candidate.verdict.status, 2) if candidate.verdict else 2
        return place, feasible or not as_asked, not feasible, ranked

    def is_as_asked(self, solve: Solve) -> bool:
        """Whether Ipopt converged within a looser tolerance that the user set."""
        return solve.status in SUCCESSES and FEASIBLE_WITHIN < solve.violation <= self._tolerance

    @property
    def solutions(self) -> list[Solution]:
        """The distinct optima, best first."""
        distinct: list[Solution] = []
        for found in sorted(self._optima, key=lambda f: (f is not self.best, self.standing(f))):
            for place, known in enumerate(distinct):
                if np.allclose(known.x, found.x, _SAME_SOLUTION, _SAME_SOLUTION):
                    distinct[place] = replace(known, count=known.count + 1)
                    break
            else:
                distinct.append(Solution(found.objective, found.violation, 1, found.x))
        return distinct
