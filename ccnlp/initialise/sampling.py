"""Points to begin from: beside a given one, or at random."""

import numpy as np
from numpy.typing import NDArray

from ccnlp import tuning
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import Box, Vector
from ccnlp.model.violation import clip, violation
from ccnlp.problem.problem import Problem

_NARROW = 1e4  # a box this narrow is sampled whole


def near_the_origin(problem: Problem, work: Workspace) -> Vector:
    """A random point near the box's point nearest the origin, of the next shape at each call."""
    radius, signs, spread = tuning.SAMPLE_SHAPES[next(work.samples) % len(tuning.SAMPLE_SHAPES)]
    centre = clip(problem, np.zeros(problem.n))
    low, high = clip(problem, centre - radius), clip(problem, centre + radius)
    if not signs:
        low = np.where(high > centre + 0.01 * (centre - low), centre, low)
    return low + (high - low) * (0.5 + spread * (work.random.random(problem.n) - 0.5))


def latin_hypercube(
    box: Box, radius: Vector | float, count: int, generator: "np.random.Generator"
) -> NDArray[np.float64]:
    """Each variable's range is cut into `count` slices, and each slice gets one start."""
    centre, narrow = np.clip(0.0, *box), box.upper - box.lower <= _NARROW
    low = np.where(narrow, box.lower, np.maximum(box.lower, centre - radius))
    high = np.where(narrow, box.upper, np.minimum(box.upper, centre + radius))
    slices = generator.permuted(np.tile(np.arange(count)[:, None], len(low)), axis=0)
    return low + (high - low) * (slices + generator.random(slices.shape)) / count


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
