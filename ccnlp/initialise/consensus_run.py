"""One run of the consensus loop, recorded in the user's terms."""

from dataclasses import dataclass, replace

from ccnlp.consensus import loop
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import LINEAR
from ccnlp.model.violation import Point, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock


@dataclass(frozen=True, eq=False)
class Consensus:
    method: loop.Method
    limits: loop.Limits
    stage: str = "consensus"
    linear_rows_vote: bool = True
    launches_last: bool = False

    def __call__(
        self, problem: Problem, at: LaunchPoint, work: Workspace
    ) -> tuple[LaunchPoint, bool]:
        """The launch point, and whether it is feasible."""
        began, user, budget = clock.cpu(), work.user, work.budget
        start = clip(problem, problem.from_user(at.x))
        violations = [violation(user, problem.to_user(start))]

        def observer(iteration: int, point: Point) -> bool:
            x = problem.to_user(point.x)
            violations.append(point.violation if problem is user else violation(user, x))
            return budget.tell(self.stage, iteration, x, violations[-1])

        limits = replace(self.limits, seconds=min(self.limits.seconds, budget.left))
        eligible = None if self.linear_rows_vote else problem.degrees > LINEAR
        run = loop.run(problem, start, self.method, limits, eligible, observer)
        chosen = run.last if self.launches_last and not budget.interrupted else run.best
        x = problem.to_user(chosen.x)
        launch = LaunchPoint(
            stage=self.stage,
            violation=violation(user, x),
            iterations=run.iterations,
            stop=str(run.stop),
            seconds=clock.cpu() - began,
            x=x,
            violations=tuple(violations),
            step_lengths=tuple(run.step_lengths),
            restarted=at.restarted,
        )
        return at.followed_by(launch), work.offer(launch)
