"""What one run remembers: its incumbent, its stages, and what it has learnt of the problem."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ccnlp.initialise.budget import Budget
from ccnlp.initialise.records import LaunchPoint, Stage, unmoved
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import violation
from ccnlp.problem.problem import Problem
from ccnlp.search.incumbent import Incumbent
from ccnlp.solver.log_file import LogFile
from ccnlp.solver.outcome import Solve
from ccnlp.solver.settings import Settings
from ccnlp.verify.verdict import Verdict


class Attempt(NamedTuple):
    """A launch, Ipopt's run from there, and whether that ends the search."""

    launch: LaunchPoint
    met: bool = False
    solve: Solve | None = None

    @property
    def x(self) -> Vector:
        return (self.solve or self.launch).x

    @property
    def violation(self) -> float:
        return (self.solve or self.launch).violation

    @property
    def end(self) -> LaunchPoint:
        """To go on from."""
        return unmoved(self.x, self.violation, self.launch.restarted) if self.solve else self.launch


@dataclass(eq=False)
class Context:
    problem: Problem
    """The user's own."""
    budget: Budget
    incumbent: Incumbent
    ipopt: Settings
    """The user's options, which override ours."""
    log_file: LogFile
    warm: bool
    """Whether the model's own multipliers belong to the start."""
    jobs: int = 1
    factorises: bool = False
    """Whether ccnlp's own factorisation serves Ipopt."""
    stages: list[Stage] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    solve: Solve | None = None
    """The most telling run of Ipopt."""
    proved_infeasible: bool = False
    is_tracked: bool = False
    """Whether the solution is on the branch of the last one, which the user has seen."""
    failure: Verdict | None = None
    """One that names a conflict, and so has ended the search."""
    least_violations: list[float] = field(default_factory=list)
    """After each of the last turns."""
    turns: Counter[Hashable] = field(default_factory=Counter)

    def at(self, x: Vector, restarted: bool = False) -> LaunchPoint:
        return unmoved(x, violation(self.problem, x), restarted)

    def next_turn(self, counted: Hashable) -> int:
        self.turns[counted] += 1
        return self.turns[counted] - 1

    def launched(self, launch: LaunchPoint) -> bool:
        """Record an initialiser's point, and say whether it is feasible."""
        stage = launch.stage
        self.stages.append(
            Stage(stage, launch.stop, launch.iterations, launch.violation, launch.seconds)
        )
        found = self.incumbent.assess(launch.x, stage)
        self.incumbent.offer(replace(found, launch=launch))
        return found.feasible

    def solved(self, stage: str, launch: LaunchPoint, solve: Solve) -> None:
        # If no run succeeds, a verdict of infeasibility says more than a later run's failure.
        if self.solve is None or self.solve.outcome != "infeasible" or solve.outcome != "fail":
            self.solve = solve
        self.stages.append(
            Stage(stage, solve.status, solve.iterations, solve.violation, solve.seconds)
        )
        found = self.incumbent.assess(solve.x, stage)
        self.incumbent.offer(replace(found, launch=launch, solve=solve))
