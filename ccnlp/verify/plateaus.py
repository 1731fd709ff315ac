"""A point where a variable has no effect only because a term has saturated or underflowed."""

from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccnlp.expr.saturation import saturated_operands
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.protocol import Mask, Vector
from ccnlp.model.scale import units_at
from ccnlp.problem.problem import Problem
from ccnlp.transforms.terms import only_these
from ccnlp.verify.claim import Claim
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict, listed

_UNFELT = 1e-9
_OPERANDS, _STEPS, _AWAKE = 6, 60, 0.5


def plateau(claim: Claim) -> Verdict | None:
    problem, units, size = claim.problem, claim.units, claim.size.whole + abs(claim.cost)
    pattern = problem.pattern
    forces = pattern.column_sums(np.abs(claim.jacobian * claim.multipliers[pattern.rows]))
    felt = (np.abs(claim.gradient) + forces) * units + np.abs(claim.stiffness) * units**2
    is_idle = problem.free & (felt <= _UNFELT * size)
    if problem.expressions is None or not is_idle.any():
        return None
    if (awake := woken(problem, claim.x, is_idle)) is None:
        return None
    names = listed(problem.variable_names, np.flatnonzero(awake.feeds).tolist())
    reason = f"a term has saturated, so that the objective is flat in {names}"
    changes = [claim.rise(y) for y in awake.points]
    for y, change in zip(awake.points, changes, strict=True):
        if change < -claim.size.noise and (verdict := claim.refuted_near(y, reason)):
            return verdict
    is_felt = any(abs(change) > claim.size.noise for change in changes)
    return Verdict(Status.FEASIBLE, reason) if is_felt else None


class Woken(NamedTuple):
    points: list[Vector]
    feeds: Mask
    """The variables that feed a saturated term, of those that may move."""


def woken(problem: Problem, x: Vector, movable: Mask) -> Woken | None:
    """For each of a few saturated terms, from the least to the most, a point where it is not."""
    if problem.expressions is None or not movable.any():
        return None
    if not len((operands := saturated_operands(problem.expressions, x)).slot):
        return None
    ends = np.full(len(operands.slot), _AWAKE)
    inner = only_these(problem, operands, -ends, ends)
    inner = replace(
        inner,
        x_lower=np.where(movable, problem.x_lower, x),
        x_upper=np.where(movable, problem.x_upper, x),
    )
    pattern = inner.pattern
    feeds = movable & (pattern.column_sums(np.ones(len(pattern.indices))) > 0)
    rows = np.flatnonzero(pattern.row_sums(feeds[pattern.indices]) > 0)
    if not len(rows):
        return None
    rows = rows[np.argsort(np.abs(inner.values(x))[rows], kind="stable")]
    points = []
    for row in np.unique(rows[np.linspace(0, len(rows) - 1, _OPERANDS).astype(int)]):
        method = LevenbergMarquardt(partial(units_at, inner, floor=1.0), inner.least_squares())
        steps = list(islice(method.iterates(inner, x, np.arange(inner.m) == row), _STEPS))
        points += [steps[-1].x] if steps else []
    return Woken(points, feeds)
