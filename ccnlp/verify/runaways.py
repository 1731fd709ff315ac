"""Whether the objective improves without end as some variables grow, or fall into a pole.

A stride multiplies the leading variable, or its distance from the pole. The others follow by the
powers that they have shown so far, return to the rows, and if that does not pay, are optimised
anew. Gains that keep their size mean that there is no bound. Gains that shrink and never turn
into a loss, while variables grow, mean that no point attains it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import units_at
from ccnlp.model.violation import Point, clip, evaluate
from ccnlp.problem.problem import Problem
from ccnlp.solver import ipopt
from ccnlp.structure import bounds
from ccnlp.transforms.rebounded import independent
from ccnlp.transforms.scaled import scaled_at
from ccnlp.verify.claim import Claim, finite
from ccnlp.verify.illusions import true_fit
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict, listed

# Strides end at so many nominal sizes, but there are at least so many if rounding allows.
_FACTOR, _FARTHEST, _STRIDES, _FEWEST = 30.0, 1e24, 8, 3
# Below this share of the last stride's gain, the objective is settling toward a limit.
_SUSTAINED = 0.97
_MOVED, _GROWN, _NEAR_OVERFLOW, _NO_BOUND = 3.0, 100.0, 1e100, 1e19
_STEPS, _LARGEST_OPTIMISED = 15, 2000
_NEARBY: dict[str, str | int | float] = {
    "max_iter": 40, "mu_init": 1e-9, "tol": 1e-12, "bound_push": 1e-10, "bound_frac": 1e-10,
    "nlp_scaling_method": "none", "bound_relax_factor": 0.0,
}  # fmt: skip


class _Path(NamedTuple):
    leader: int
    origins: Vector
    powers: Vector
    """Each distance from its origin is multiplied by this power of the factor."""


def not_converged(claim: Claim) -> Verdict | None:
    """A point where nothing has converged is no optimum, but it may show that there is none."""
    if claim.evidence.multipliers is not None:
        return None
    return running(claim) or Verdict(Status.FEASIBLE)


def running(claim: Claim) -> Verdict | None:
    """On from the start through the point, and into the pole that pulls hardest."""
    # Without a default, no size is known to be ordinary.
    problem = claim.problem
    growth = np.abs(claim.x) / np.where(problem.defaults == 0.0, 1e-6, problem.nominal)
    # A variable that is large for a reason of its own is not dragged along.
    verdict = running_on(claim, claim.x * (growth > max(_GROWN, 1e-3 * growth.max() ** 0.75)))
    if verdict is None or not verdict.status.is_unbounded:
        verdict = _into_a_pole(claim) or verdict
    return verdict


def running_on(claim: Claim, step: Vector, either_way: bool = False) -> Verdict | None:
    """Along a step that takes some variable further out than the search has taken it."""
    problem, x = claim.problem, claim.x
    ahead = np.where(x > 0.0, problem.x_upper, -problem.x_lower)
    is_open = (ahead >= _NO_BOUND) & (np.abs(x) > _MOVED * np.abs(problem.defaults))
    moves = np.abs(finite(step / claim.units))
    rates = finite(step / x) * (moves > 1e-3 * moves.max())
    leads = np.where(is_open, np.abs(rates) if either_way else rates, 0.0)
    if not leads.max() > 0.0:
        return None
    # Of those that keep pace, the one that the objective wants most.
    wanted = np.abs(claim.gradient * x) + 1e-300 * np.abs(x)
    leader = int(np.argmax(np.where(leads > 0.2 * leads.max(), wanted, -1.0)))
    powers = (rates / rates[leader]).clip(-4.0, 4.0)
    return _followed(claim, _Path(leader, np.zeros(problem.n), powers))


def _into_a_pole(claim: Claim) -> Verdict | None:
    """A pole is looked for at a bound, or at zero, which the variable has all but reached."""
    problem, x = claim.problem, claim.x
    ends = np.array([problem.x_lower, problem.x_upper, np.zeros(problem.n)])
    origins = np.take_along_axis(ends, np.abs(ends - x).argmin(axis=0)[None], 0)[0]
    is_near = np.abs(x - origins) < (np.abs(x) + problem.nominal) / _GROWN
    pulls = np.abs(np.nan_to_num(problem.gradient(x) * (x - origins), posinf=1e300)) * is_near
    if not pulls.max() > 1e-4 * abs(claim.cost):
        return None
    return _followed(claim, _Path(int(pulls.argmax()), origins, -1.0 * (pulls > 0.1 * pulls.max())))


def _followed(claim: Claim, path: _Path) -> Verdict | None:
    problem, is_outward = claim.problem, path.powers[path.leader] > 0.0
    y, gains, is_complete = claim.x, list[float](), True
    for z, gained, noise in _strides(claim, path):
        if noise == np.inf:  # the steps before the point have shown the pole
            return _unbounded(problem, [path.leader], is_outward)
        if z is None or gained < -noise:
            is_complete = False
            break
        y, gains = z, [*gains, gained if gained > noise else 0.0]
        if not (gains[0] > 0.0 and (is_outward or _is_sustained(gains))):
            break
    if not gains or not gains[0] > 0.0:
        return None
    # So far out, rounding can hide the row that bounds a variable.
    if is_outward and (box := bounds.tightened(problem)):
        is_complete &= abs(y[path.leader]) <= 2.0 * np.abs(box)[:, path.leader].max()
    ratios = np.abs(y - path.origins) / np.abs(claim.x - path.origins)
    moves = finite(np.log(ratios.clip(1e-300, 1e300))) * (1.0 if is_outward else -1.0)
    moving = np.argsort(-moves, kind="stable")[: np.count_nonzero(moves > 0.1 * moves.max())]
    if is_complete and _is_sustained(gains):
        return _unbounded(problem, moving.tolist() or [path.leader], is_outward)
    names = listed(problem.variable_names, moving.tolist())
    if is_complete and is_outward and len(gains) >= _FEWEST:
        reason = f"the objective only nears a limit, and these are unbounded: {names}"
        return Verdict(Status.NOT_ATTAINED, reason)
    if is_outward and sum(gains) > claim.size.noise and true_fit(problem, y).holds:
        return Verdict(Status.FEASIBLE, f"the objective improves as these grow: {names}", y)
    return None


def _unbounded(problem: Problem, moving: list[int], is_outward: bool) -> Verdict:
    names, how = listed(problem.variable_names, moving), "run away" if is_outward else "near a pole"
    reason = f"the objective is unbounded: it improves without end as these {how}: {names}"
    return Verdict(Status.UNBOUNDED, reason)


def _is_sustained(gains: list[float]) -> bool:
    """The first stride may also gain what the point was short of its path."""
    later = gains[1:]
    return all(0.0 < _SUSTAINED * a < b for a, b in pairwise(later))


def _strides(claim: Claim, path: _Path) -> Iterator[tuple[Vector | None, float, float]]:
    """Each point, its gain and the rounding in that. They end at infinity, or in rounding."""
    problem, (leader, origins, powers), y, cost = claim.problem, path, claim.x, claim.cost
    limit, last = _FARTHEST * problem.nominal[leader], 0.0
    for count in range(int(np.log(1e60) / np.log(_FACTOR))):
        is_out = powers[leader] < 0.0 or abs(y[leader]) > limit
        guess = origins + (y - origins) * _FACTOR**powers
        is_lost = abs(guess[leader] - origins[leader]) < 1e-14 * abs(origins[leader])
        is_overflow = -cost > _NEAR_OVERFLOW and not abs(problem.objective(guess)) < np.inf
        if (count >= _STRIDES and is_out) or is_overflow:
            if count == 0:
                yield y, -cost, 0.0
            return
        z, gained = (None, -np.inf) if is_lost else _stride(claim, guess, leader, cost, count, last)
        is_short = not gained > _SUSTAINED * last * (count > 1)
        is_rough = last > 0.0 or powers[leader] < 0.0
        if is_lost or (
            is_short
            and is_rough
            and _rounding(problem, guess if z is None else z)
            > last + 1e-3 * abs(cost) * (count == 0)
        ):
            yield from _backward(claim, path) if count < _FEWEST else ()
            return
        if z is None:
            yield None, 0.0, 0.0
            return
        terms = finite(np.abs(problem.gradient(z) * z)).sum() if powers[leader] > 0.0 else 0.0
        noise = 1e-13 * abs(cost) + min(1e-14 * terms, _rounding(problem, z))
        yield z, gained, noise + (claim.paid_at(y) + claim.paid_at(z)) * (count == 0)
        shown = finite(np.log((z - origins) / (y - origins)) / np.log(_FACTOR))
        powers = np.where(np.abs(shown) > 0.05, shown.clip(-4.0, 4.0), 0.0)
        y, cost, last = z, cost - gained, gained


def _stride(
    claim: Claim, guess: Vector, leader: int, cost: float, count: int, last: float
) -> tuple[Vector | None, float]:
    def gain_at(z: Vector | None) -> float:
        gained = -np.inf if z is None else cost - claim.sign * claim.problem.objective(z)
        return gained if gained == gained else -np.inf

    pinned = _pinned(claim.problem, leader, guess[leader])
    z = _restored(pinned, clip(pinned, guess))
    is_short = not gain_at(z) > _SUSTAINED * last * (count > 1)
    if z is not None and is_short and pinned.n <= _LARGEST_OPTIMISED:
        z = max(z, _optimised(pinned, z), key=gain_at)
    return z if gain_at(z) > -np.inf else None, gain_at(z)


def _backward(claim: Claim, path: _Path) -> Iterator[tuple[Vector | None, float, float]]:
    """Rounding leaves no room for strides toward a pole, so those that led here are looked at."""
    problem, (leader, origins, powers) = claim.problem, path
    if powers[leader] > 0.0:
        yield None, 0.0, 0.0
        return
    points = (origins + (claim.x - origins) * _FACTOR ** (k * -powers) for k in range(6, 1, -1))
    costs = [claim.sign * problem.objective(point) for point in points]
    if not _is_sustained([0.0, *(gains := [a - b for a, b in pairwise(costs)])]):
        yield None, 0.0, 0.0
    yield claim.x, gains[-1], np.inf


def _rounding(problem: Problem, x: Vector) -> float:
    beside = clip(problem, x * (1.0 + 1e-15 * np.sign(waves(problem.n))))
    noise = abs(problem.objective(beside) - problem.objective(x))
    return 10.0 * noise if noise < np.inf else 0.0


def _pinned(problem: Problem, column: int, value: float) -> Problem:
    lower, upper = problem.x_lower.copy(), problem.x_upper.copy()
    lower[column] = upper[column] = min(max(value, lower[column]), upper[column])
    return replace(problem, x_lower=lower, x_upper=upper)


def _holds(problem: Problem, point: Point) -> bool:
    """Within rounding of the rows' terms, however huge or tiny those have become."""
    terms = finite(np.abs(problem.jacobian(point.x) * point.x[problem.pattern.indices]))
    sizes = problem.pattern.row_sums(terms) + np.abs(point.values)
    return bool((np.abs(point.residuals) <= 1e-11 * sizes + 1e-300).all())


def _restored(problem: Problem, x: Vector) -> Vector | None:
    if (point := evaluate(problem, x)).undefined:
        return None
    if point.worst == 0.0 or _holds(problem, point):
        return x
    method = LevenbergMarquardt(partial(units_at, problem, floor=1e-6), problem.least_squares())
    last = np.inf
    for count, end in enumerate(islice(method.iterates(problem, x), _STEPS)):
        if _holds(problem, end):
            return end.x
        if count >= 2 and not end.worst < 0.7 * last:
            break
        last = end.worst
    return None


def _optimised(problem: Problem, x: Vector) -> Vector | None:
    if not problem.free.any() or not abs(problem.objective(x)) < np.inf:
        return None
    inner = scaled_at(independent(problem, x), x, 1e-6)
    end = inner.to_user(ipopt.solve(inner, inner.from_user(x), _NEARBY).x)
    return _restored(problem, clip(problem, end))
