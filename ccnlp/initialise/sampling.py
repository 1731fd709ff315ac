"""Points to begin from: beside a given one, or at random."""

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import clip, violation
from ccnlp.problem.problem import Problem


def near_the_origin(problem: Problem, work: Workspace) -> Vector:
    """A random point near the box's point nearest the origin, of the next shape at each call."""
    radius, signs, spread = tuning.SAMPLE_SHAPES[next(work.samples) % len(tuning.SAMPLE_SHAPES)]
    centre = clip(problem, np.zeros(problem.n))
    low, high = clip(problem, centre - radius), clip(problem, centre + radius)
    if not signs:
        low = np.where(high > centre + 0.01 * (centre - low), centre, low)
    return low + (high - low) * (0.5 + spread * (work.random.random(problem.n) - 0.5))


def nudged(problem: Problem, y: Vector, work: Workspace) -> Vector:
    """Just beside the point and off the bounds, which breaks symmetry, kinks and zero gradients."""
    y, lower, upper = clip(problem, y), problem.x_lower, problem.x_upper
    reach = tuning.NUDGE * np.minimum(np.abs(y) + 1.0, upper - lower)
    step = reach * work.random.uniform(0.1, 1.0, problem.n)
    return np.where(y + step < upper, y + step, np.maximum(y - step, lower))


def is_wild(problem: Problem, y: Vector) -> bool:
    """Whether a guess is so much worse than the origin that it tells nothing."""
    at_origin = violation(problem, clip(problem, np.zeros(problem.n)))
    return tuning.WILD * max(at_origin, 1.0) < violation(problem, y) < np.inf
