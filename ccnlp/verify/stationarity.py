"""Whether a slope is left, in units that no choice of the modeller's can pass or fail."""

from collections.abc import Iterator

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import clip
from ccnlp.structure.kinks import normals_near
from ccnlp.verify.claim import Claim
from ccnlp.verify.runaways import running
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict, listed

_DOUBTFUL = 1e-5
_TRIED, _SIDES, _ON_IT = 8, 16, 1e-4
_ONE_SIDE = "one side of a kink or a step leads down"
_ACROSS = (1e-5, 1e-3, 0.03)


def first_order(claim: Claim) -> Verdict | None:
    """A slope may be all that Ipopt's units hid, or else no multiplier exists, as at a cusp."""
    problem, x, slopes = claim.problem, claim.x, claim.slopes
    room = np.where(slopes > 0.0, x - problem.x_lower, problem.x_upper - x)
    gains = np.abs(slopes) * np.minimum(room, claim.scale.units)
    rows, values = claim.multipliers, claim.values
    slacks = np.where(rows > 0.0, problem.row_upper - values, values - problem.row_lower)
    unspent = np.abs(rows) * np.where((slacks < np.inf) & ~problem.equalities, slacks, 0.0)
    allowed = _DOUBTFUL * (claim.size.whole + 1e-3 * abs(claim.cost))
    # What a barrier leaves at a bound can be had in full, so it counts as any gain does.
    is_sloped = gains > np.where(room < claim.scale.units, min(claim.size.noise, allowed), allowed)
    if not (is_sloped.any() or unspent.max(initial=0.0) > min(claim.size.noise, allowed)):
        return None
    if verdict := running(claim):
        return verdict
    steepest = np.argsort(-gains, kind="stable")[: np.count_nonzero(is_sloped)]
    names = listed(problem.variable_names, steepest.tolist())
    reason = f"the objective still slopes along {names or 'a row that is not active'}"
    if claim.evidence.is_repeated or claim.cusps.any():
        for step in _downhill(claim, steepest.tolist()):
            if verdict := claim.refuted_along(step, reason):
                return verdict
    return None if claim.evidence.is_repeated else Verdict(Status.FEASIBLE, reason, x)


def across_kinks(claim: Claim) -> Verdict | None:
    """No slope vanishes at a kink or a step. The test is one-sided: no side may lead down."""
    problem = claim.problem
    for normal in normals_near(problem, claim.x, _ON_IT, _SIDES):
        for length in (sign * length for length in _ACROSS for sign in (1.0, -1.0)):
            y = clip(problem, claim.x + length * normal)
            if claim.rise(y) < -claim.size.noise and (verdict := claim.refuted_near(y, _ONE_SIDE)):
                return verdict
    return None


def _downhill(claim: Claim, steepest: list[int]) -> Iterator[Vector]:
    problem, (units, lengths, entries) = claim.problem, claim.scale
    for column in steepest[:_TRIED]:
        step = np.zeros(problem.n)
        step[column] = -np.sign(claim.slopes[column]) * claim.units[column]
        yield step
    step = np.zeros(problem.n)
    step[steepest] = -(claim.slopes * units)[steepest] * (1.0 + 0.1 * waves(len(steepest)))
    if problem.m and step.any():
        pattern, values = problem.pattern, claim.values
        slacks = np.minimum(values - problem.row_lower, problem.row_upper - values)
        is_held = (claim.room <= 1e-6 * units) & (step == 0.0)
        is_active = (slacks <= 1e-6 * lengths) & ~claim.cusps
        entries = entries * (is_active[pattern.rows] & ~is_held[pattern.indices])
        off = pattern.row_sums(entries * step[pattern.indices])
        step -= problem.least_squares().solve(entries, off, 1e-12)
    if (longest := np.abs(step).max()) > 0.0:
        yield units * step / longest
