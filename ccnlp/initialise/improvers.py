"""Launch points for a second opinion on a solution, which is the point that each is given."""

from collections.abc import Iterator

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.sampling import latin_hypercube
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import Box, Vector, sense
from ccnlp.model.violation import clip
from ccnlp.problem.problem import Problem
from ccnlp.transforms.rebounded import tightened


def the_guess(problem: Problem, at: LaunchPoint, work: Workspace) -> Iterator[LaunchPoint]:
    """A suspect root must not displace one that Ipopt alone would have reached."""
    if work.has_guess and not work.has_led and work.judge.suspicions(at.x):
        yield work.at(clip(work.user, work.user.start))


def other_basins(problem: Problem, at: LaunchPoint, work: Workspace) -> Iterator[LaunchPoint]:
    """Without a guess, nobody chose this optimum among those of a nonconvex problem."""
    is_cheap = problem.n + problem.m <= tuning.CHEAP
    if not (is_cheap and problem.freedom > 0 and problem.has_no_guess and not problem.is_flat):
        return
    if not is_plainly_nonconvex(problem, problem.from_user(at.x)):
        return
    inside = work.transformed(problem, tightened)
    radius = 2.0 * np.maximum(np.abs(y := problem.from_user(at.x)), np.abs(y).mean() + 1.0)
    box = Box(inside.x_lower, inside.x_upper)
    for start in latin_hypercube(box, radius, tuning.BASINS, work.random):
        yield work.at(problem.to_user(start), restarted=True)


def is_plainly_nonconvex(problem: Problem, y: Vector) -> bool:
    """Whether a minor of one or two rows is negative, with each row weighed by its bound's side."""
    if (triangle := problem.hessian_pattern()) is None:
        return False
    sides = np.where(np.isfinite(problem.row_lower), -1.0, 1.0)
    entries, is_diagonal = (
        problem.hessian(y, sense(problem), sides),
        triangle.rows == triangle.indices,
    )
    diagonal = triangle.row_sums(entries * is_diagonal)
    minors = diagonal[triangle.rows] * diagonal[triangle.indices] - (1.0 - 1e-9) * entries**2
    return bool((diagonal < 0.0).any() or (minors < 0.0).any())
