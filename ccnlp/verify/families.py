"""A point that the rows alone determine, or that lies in a family of their solutions."""

from itertools import chain, islice

import numpy as np

from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.scale import Scale
from ccnlp.model.violation import clip, evaluate
from ccnlp.problem.problem import Problem
from ccnlp.structure.null_spaces import is_regular, null_vectors
from ccnlp.verify.claim import Claim, finite
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict, listed

_STEP, _STEPS, _SURVIVES, _TAKES_PART = 0.1, 10, 0.5, 1e-3


def roots(claim: Claim) -> Verdict | None:
    """With no objective any feasible point will do, and with no freedom there is no other."""
    problem = claim.problem
    if problem.freedom > 0 or not problem.free.any():
        return Verdict(Status.OPTIMAL) if problem.is_flat or problem.freedom <= 0 else None
    if problem.freedom == 0 and is_regular(problem, claim.x):
        return Verdict(Status.OPTIMAL)
    weights, motion = null_vectors(problem, claim.x)
    is_family = motion.any() and _has_a_neighbour(claim, motion)
    if not problem.is_flat:
        return None if motion.any() else Verdict(Status.OPTIMAL)
    if not is_family:
        return Verdict(Status.OPTIMAL)
    rows, columns = (
        np.argsort(-np.abs(v), kind="stable")[: np.count_nonzero(np.abs(v) > _TAKES_PART)].tolist()
        for v in (weights, motion)
    )
    reason = f"these can move, and all rows still hold: {listed(problem.variable_names, columns)}"
    if rows:
        reason += f"; these rows depend on each other: {listed(problem.row_names, rows)}"
    return Verdict(Status.NOT_UNIQUE, reason)


def multipliers_of_a_root(problem: Problem, x: Vector) -> Multipliers:
    pattern, gradient = problem.pattern, finite(sense(problem) * problem.gradient(x))
    jacobian = finite(problem.jacobian(x))
    used = problem.equalities[pattern.rows] & problem.free[pattern.indices]
    units, lengths, entries = Scale.of(pattern, jacobian * used, np.abs(x) + problem.nominal)
    slopes = gradient * units * problem.free
    rows = finite(problem.least_squares().transposed(entries, -slopes, 1e-20)) / lengths
    held = (gradient + pattern.column_sums(jacobian * rows[pattern.rows])) * ~problem.free
    return Multipliers(rows, held.clip(min=0.0), (-held).clip(min=0.0))


def _has_a_neighbour(claim: Claim, motion: Vector) -> bool:
    """A singular root may still be alone, as a double root is."""
    problem, (units, lengths, _) = claim.problem, claim.scale
    for step in (_STEP * motion, -_STEP * motion):
        y = clip(problem, claim.x + step * units)
        method = LevenbergMarquardt(lambda _: units, problem.least_squares())
        for point in chain([evaluate(problem, y)], islice(method.iterates(problem, y), _STEPS)):
            if not float((point.x - claim.x) / units @ step) > _SURVIVES * float(step @ step):
                break
            if (np.abs(point.residuals) <= 1e-10 * lengths + np.abs(_misses(claim))).all():
                return True
    return False


def _misses(claim: Claim) -> Vector:
    return claim.values - claim.values.clip(claim.problem.row_lower, claim.problem.row_upper)
