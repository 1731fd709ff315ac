"""Finite steps along the directions in which a stationary point is least firmly held."""

import contextlib
from collections.abc import Iterator

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.local.kkt import Irregular
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import clip
from ccnlp.verify.claim import ROUNDING, Claim, finite
from ccnlp.verify.runaways import running_on
from ccnlp.verify.status import Status
from ccnlp.verify.tangents import Tangents
from ccnlp.verify.verdict import Verdict

# A direction that curves so much less than its variables do is the floor of a valley.
_VALLEY = 1e-6
# Past so many variables and rows, factors that Ipopt has made are not made again.
_LARGE = 3000
_SLIGHT, _SOFT = 1e-9, 1e-2
_LEADS_DOWN = "a finite step along a flat direction leads down"


def second_order(claim: Claim) -> Verdict | None:
    problem, tangents = claim.problem, None
    is_vouched_for = claim.evidence.curves_up and problem.n + problem.m > _LARGE
    if problem.hessian_pattern() is not None and not is_vouched_for:
        with contextlib.suppress(Irregular):
            tangents = Tangents(claim)
    if tangents is None:
        return next(filter(None, (_tried(claim, step, True) for step in _unmoved(claim))), None)
    (softest, curvature), units, size = tangents.softest(), claim.units, claim.size.whole or 1.0
    assert claim.evidence.multipliers is not None
    _, lower, upper = claim.evidence.multipliers
    slopes = finite((claim.slopes - lower + upper) * units / size) * ~tangents.is_held
    newton = tangents.step(slopes)
    length = np.abs(newton).max()
    for direction, is_tangent in _directions(claim, tangents, softest, newton / length, length):
        if verdict := _tried(claim, units * direction, is_tangent):
            return verdict
    if curvature < _VALLEY and (verdict := running_on(claim, units * softest, either_way=True)):
        return verdict
    promised = -0.5 * size * float(slopes @ newton) / max(length, 1.0)
    if promised > claim.size.noise and not (claim.evidence.is_repeated or tangents.curves_down):
        return Verdict(Status.FEASIBLE, "Newton's method promises a further gain", claim.x)
    return None


def _directions(
    claim: Claim, tangents: Tangents, softest: Vector, newton: Vector, length: float
) -> Iterator[tuple[Vector, bool]]:
    if softest.any():
        yield from ((softest, True), (-softest, True))
        if (inflected := _past_inflections(claim, tangents)).any():
            yield inflected, False
    if length > 1e-7:  # as on the way to an inflection
        yield newton, True


def _past_inflections(claim: Claim, tangents: Tangents) -> Vector:
    """Each variable to the side on which its slope turns downhill by more than it curves here."""
    problem, pattern, units = claim.problem, claim.problem.pattern, claim.units
    is_soft, step = tangents.is_curved & (tangents.bends < _SOFT) & ~tangents.is_held, 0.0 * units
    for side in (1.0, -1.0) * bool(is_soft.any()):
        signs = side * np.sign(waves(problem.n)) * is_soft
        y = clip(problem, claim.x + 0.1 * units * signs)
        forces = pattern.column_sums(problem.jacobian(y) * claim.multipliers[pattern.rows])
        slopes = finite(claim.sign * problem.gradient(y) + forces) * (y - claim.x)
        falls = -slopes > (0.1 * tangents.bends + _SLIGHT) * claim.size.whole
        step = np.where(
            falls & (np.abs(slopes) > 10.0 * np.abs(claim.slopes * (y - claim.x))), signs, step
        )
    return step


def _unmoved(claim: Claim) -> Iterator[Vector]:
    """With no factors: the variables that no slope has moved from their start."""
    problem, units = claim.problem, claim.units
    is_idle = np.abs(claim.slopes) * units <= _SLIGHT * claim.size.whole
    is_idle &= problem.free & (np.abs(claim.x - problem.start) <= 1e-6 * units)
    is_idle &= problem.pattern.column_sums(np.abs(claim.scale.entries)) <= 1e-6
    for number in range(2 * bool(is_idle.any())):
        yield from (sign * is_idle * units * waves(problem.n, number) for sign in (1.0, -1.0))


def _tried(claim: Claim, step: Vector, is_tangent: bool = False) -> Verdict | None:
    y, rise = claim.lowest_along(step, (is_tangent | ~claim.problem.equalities) & ~claim.cusps)
    if rise < -claim.size.noise:
        return claim.refuted_near(y, _LEADS_DOWN)
    # A gain too slight to count may be the tail of one that never ends.
    is_far = (np.abs(y) > 1.5 * np.abs(claim.x) + claim.problem.nominal / 2).any()
    is_lower = rise < -ROUNDING * (abs(claim.cost) + claim.size.whole)
    return running_on(claim, step) if is_far and is_lower else None
