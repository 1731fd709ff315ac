"""A start for an optimisation that came with no values, at the sizes that its constants suggest."""

from collections.abc import Iterator

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.workspace import Workspace
from ccnlp.local.system import Equations, System
from ccnlp.model.violation import NEARLY_FEASIBLE, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock


def at_inferred_sizes(problem: Problem, at: LaunchPoint, work: Workspace) -> Iterator[LaunchPoint]:
    """All equalities as one torn block, in which the decisions move too."""
    from ccnlp.initialise.tearing import Torn

    # The descent knows of neither the objective nor the inequalities.
    equalities = np.count_nonzero(problem.equalities)
    is_mostly_determined = 0 < problem.freedom <= equalities - (problem.m - equalities)
    if not (problem.expressions and is_mostly_determined and problem.has_no_guess):
        return
    if problem.n > tuning.LARGEST_TORN:
        return
    began, x, steps = clock.cpu(), clip(problem, problem.from_user(at.x)), list[System]()
    chosen = (np.flatnonzero(mask).astype(np.int32) for mask in (problem.equalities, problem.free))
    system = Equations.at(problem, x).system(*chosen)
    torn = Torn(system)
    x[system.columns] = torn.descend(torn.start, torn.is_amount, steps.append)
    if (
        np.abs(system.values(y := x[system.columns])) <= NEARLY_FEASIBLE * system.slopes(y)[1]
    ).all():
        x = problem.to_user(x)
        away, moved = violation(work.user, x), float(np.linalg.norm(x - at.x))
        launch = LaunchPoint(
            "inferred", away, len(steps), "solved", clock.cpu() - began, x, (at.violation, away),
            (moved,),
        )  # fmt: skip
        work.offer(launch)
        yield launch
