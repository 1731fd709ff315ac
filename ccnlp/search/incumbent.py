"""The best point so far. Only this module judges points, and always on the user's own model."""

from dataclasses import dataclass, replace

import numpy as np

from ccnlp.initialise.records import LaunchPoint, Solution
from ccnlp.model.feasibility import RowFit, fit_of
from ccnlp.model.protocol import Program, Vector, sense
from ccnlp.model.violation import FEASIBLE_WITHIN, Rank, rank, violation
from ccnlp.solver.outcome import SUCCESSES, Solve

_SAME_SOLUTION = 1e-4


@dataclass(frozen=True, eq=False)
class Candidate:
    x: Vector
    violation: float
    objective: float
    stage: str
    feasible: bool
    optimal: bool = False
    launch: LaunchPoint | None = None
    solve: Solve | None = None

    @property
    def restarted(self) -> bool:
        """Whether it was reached from a random point, and not from the user's start."""
        return self.launch is not None and self.launch.restarted


class Incumbent:
    def __init__(
        self, model: Program, start: Vector, tolerance: float = 0.0, absolute: bool = False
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

    def fit(self, x: Vector) -> RowFit:
        if self._judged is None or self._judged[0] is not x:
            self._judged = x, fit_of(self._model, x)
        return self._judged[1]

    def waive_tiny_rows(self) -> None:
        """From now on they pass by the absolute test."""
        self.absolute = True
        self.offer(replace(self.least_violated, feasible=True))

    def assess(self, x: Vector, stage: str) -> Candidate:
        away = violation(self._model, x)
        feasible = away <= FEASIBLE_WITHIN if self.absolute else self.fit(x).holds
        return Candidate(x, away, self._model.objective(x), stage, feasible)

    def offer(self, candidate: Candidate) -> None:
        if self.standing(candidate) <= self.standing(self.best):
            self.best = candidate
        if self.standing(candidate)[1:] <= self.standing(self.cheapest)[1:]:
            self.cheapest = candidate
        if candidate.violation < self.least_violated.violation:
            self.least_violated = candidate
        if candidate.optimal:
            self._optima.append(candidate)

    def retract(self, x: Vector) -> None:
        """Take back the claim that x is optimal. It still counts as a feasible point."""
        demoted = [replace(found, optimal=False) for found in self._optima if found.x is x]
        self._optima = [found for found in self._optima if found.x is not x]
        if self.cheapest.x is x:
            self.cheapest = replace(self.cheapest, optimal=False)
        self.best = min([*self._optima[::-1], self.cheapest, *demoted], key=self.standing)

    def standing(self, candidate: Candidate) -> tuple[bool, bool, bool, Rank]:
        """Lower is better: a converged point, then any feasible one, then the least violation."""
        solve, feasible = candidate.solve, candidate.feasible
        as_asked = solve is not None and solve.x is candidate.x and self.is_as_asked(solve)
        cost = sense(self._model) * candidate.objective
        ranked = rank(0.0 if feasible else candidate.violation, cost)
        return not candidate.optimal, feasible or not as_asked, not feasible, ranked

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
