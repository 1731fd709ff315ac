"""Which variable each equality determines. The variables left over are the decisions."""

import numpy as np

from ccnlp import tuning
from ccnlp.linalg.pattern import Indices, Mask, Vector
from ccnlp.model.protocol import Box
from ccnlp.problem.problem import Problem
from ccnlp.structure.blocks import Blocks, blocks_of
from ccnlp.structure.matching import cheapest_matching

_WIDEST, _SPREAD = 1e6, 1.5


def ordered(problem: Problem) -> Blocks:
    """The equalities in block-triangular order, with the likeliest decisions left out."""
    key = Blocks, hash(problem.equalities.tobytes()), hash(problem.free.tobytes())
    return problem.analysis.once(key, lambda: blocks_of(problem.pattern, square_matching(problem)))


def square_matching(model: Problem, noise: Vector | float = 0.0) -> Indices:
    """A matching of equalities to free variables that leaves out the likeliest decisions.

    A decision tends to be one of a kind, to enter many rows, and to have two bounds and a value.
    """
    pattern, free, equal, classes = model.pattern, model.free, model.equalities, model.classes
    likeness = np.zeros(model.n)
    if model.freedom > 0:
        uses = np.bincount(pattern.indices[equal[pattern.rows]], minlength=model.n)
        boxed = np.isfinite(model.x_upper - model.x_lower)
        likeness = np.log(np.maximum(uses, 1) / np.bincount(classes)[classes])
        likeness += 1.0 * boxed - (model.defaults == 0)
    usable = equal[pattern.rows] & free[pattern.indices]
    return cheapest_matching(pattern, np.where(usable, (likeness + noise)[pattern.indices], np.inf))


def at_the_middle(x: Vector, box: Box, matched: Indices, chosen: Mask) -> Vector:
    """With the chosen decisions at the geometric mean of their bounds, where those tell a size."""
    lower, upper = box
    moved = chosen & (lower > 0.0) & (upper < _WIDEST * lower)
    moved[matched] = False
    return np.where(moved, np.sqrt(np.abs(lower * upper)), x)


def has_few_decisions(model: Problem) -> bool:
    """As in a simulation, or in a design problem built on one."""
    return model.freedom <= tuning.FEW_DECISIONS * model.n


def scattered(x: Vector, box: Box, matched: Indices, random: "np.random.Generator") -> Vector:
    """With each decision moved at random: part of the way to a bound, or else by a factor."""
    sign, share = random.choice([-1.0, 1.0], len(x)), random.random(len(x))
    room = np.where(sign < 0.0, x - box.lower, box.upper - x)
    far = x * np.exp(sign * np.sign(x) * _SPREAD * share)
    y = np.where(room < np.exp(_SPREAD) * np.abs(x), x + 0.8 * sign * share * room, far)
    y[matched] = x[matched]
    return y.clip(*box)
