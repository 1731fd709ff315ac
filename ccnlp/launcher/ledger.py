"""The record of a run as it goes: its clock, its stages, and the best point so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ccnlp.launcher.options import Options
from ccnlp.launcher.result import LaunchPoint, Progress, Solution, Stage
from ccnlp.model.protocol import Program, Vector, sense
from ccnlp.model.violation import FEASIBLE_WITHIN, violation
from ccnlp.runtime import clock
from ccnlp.solver.outcome import SUCCESSES, Solve

# A true answer stops the run, which then reports its best point so far.
Callback = Callable[[Progress], object]

_SAME_SOLUTION = 1e-4
_STEEPEST = 1e20


@dataclass(frozen=True, eq=False)
class Candidate:
    x: Vector
    violation: float
    objective: float
    stage: str
    optimal: bool = False
    launch: LaunchPoint | None = None
    solve: Solve | None = None

    @property
    def feasible(self) -> bool:
        return self.violation <= FEASIBLE_WITHIN


class Ledger:
    def __init__(
        self,
        program: Program,
        options: Options,
        start: Vector,
        callback: Callback | None,
        finish: bool = False,
    ) -> None:
        """With `finish`, the time limit starts no new stage but does not cut Ipopt short."""
        self.program, self.options, self._callback = program, options, callback
        self.began = clock.wall()
        self.deadline = self.began + options.time_limit
        self.ipopt_deadline = math.inf if finish else self.deadline
        self.interrupted = self.proved_infeasible = False
        self.stages: list[Stage] = []
        self.solutions: list[Solution] = []
        self.notes: list[str] = []
        self.start = self.best = self.assess(start, "start")
        self.launch = unmoved(start, self.start.violation)
        self.solve: Solve | None = None

    @property
    def time_left(self) -> float:
        return 0.0 if self.interrupted else max(self.deadline - clock.wall(), 0.0)

    def tell(self, stage: str, iteration: int, x: Vector, violation: float) -> bool:
        """Pass an iteration on to the callback. True if the run should stop."""
        if self._callback is not None and not self.interrupted:
            progress = Progress(stage, iteration, violation, clock.wall() - self.began, x.copy())
            self.interrupted = bool(self._callback(progress))
        return self.interrupted

    def assess(self, x: Vector, stage: str) -> Candidate:
        return Candidate(x, violation(self.program, x), self.program.objective(x), stage)

    def is_smooth_at(self, x: Vector) -> bool:
        """Whether Ipopt can take its first step from x, if the rows are defined there."""
        program = self.program
        free = program.x_lower < program.x_upper
        slopes = np.append(
            program.gradient(x)[free], program.jacobian(x)[free[program.pattern.indices]]
        )
        return bool(
            np.isfinite(program.objective(x)) and np.abs(slopes).max(initial=0.0) < _STEEPEST
        )

    def offer(self, candidate: Candidate) -> None:
        if self.rank(candidate) <= self.rank(self.best):
            self.best = candidate

    def rank(self, candidate: Candidate) -> tuple[int, float]:
        """Lower is better: a converged point, then any feasible one, then the least violation."""
        if not candidate.feasible:
            solve = candidate.solve
            as_asked = solve is not None and solve.x is candidate.x and self.is_as_asked(solve)
            return 1 if as_asked else 3, candidate.violation
        objective = sense(self.program) * candidate.objective
        return 0 if candidate.optimal else 2, math.inf if math.isnan(objective) else objective

    def is_as_asked(self, solve: Solve) -> bool:
        """Whether Ipopt converged within a looser tolerance that the user set."""
        tolerance = self.options.ipopt.get("constr_viol_tol", 0.0)
        return solve.status in SUCCESSES and solve.violation <= tolerance

    def launched(self, launch: LaunchPoint) -> None:
        self.launch, stage = launch, launch.stage
        self.stages.append(
            Stage(stage, launch.stop, launch.iterations, launch.violation, launch.seconds)
        )
        self.offer(replace(self.assess(launch.x, stage), launch=launch))

    def solved(self, stage: str, launch: LaunchPoint, solve: Solve) -> None:
        self.launch = launch
        # If no run succeeds, a verdict of infeasibility says more than a later run's failure.
        if self.solve is None or self.solve.outcome != "infeasible" or solve.outcome != "fail":
            self.solve = solve
        self.stages.append(
            Stage(stage, solve.status, solve.iterations, solve.violation, solve.seconds)
        )
        optimal = solve.outcome == "feasible"
        self.offer(
            Candidate(solve.x, solve.violation, solve.objective, stage, optimal, launch, solve)
        )
        if optimal:
            self._count_solution(solve)

    def retract(self, solve: Solve) -> None:
        """Take a rough solution off the list, if a later run has moved on from it."""
        self.solutions = [s for s in self.solutions if s.x is not solve.x or s.count > 1]

    def _count_solution(self, solve: Solve) -> None:
        for place, known in enumerate(self.solutions):
            if np.allclose(known.x, solve.x, _SAME_SOLUTION, _SAME_SOLUTION):
                self.solutions[place] = replace(known, count=known.count + 1)
                return
        self.solutions.append(Solution(solve.objective, solve.violation, 1, solve.x))
        self.solutions.sort(key=lambda known: known.objective, reverse=self.program.maximise)


def unmoved(x: Vector, violation: float) -> LaunchPoint:
    """A launch from a point as it is."""
    return LaunchPoint("start", violation, 0, "not_run", 0.0, x, (violation,), ())
