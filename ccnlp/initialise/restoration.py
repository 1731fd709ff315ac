"""Feasibility restoration: descents on the violation, from the guess and from random starts."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, count, islice

import numpy as np

from ccnlp import tuning
from ccnlp.consensus import loop, variants
from ccnlp.consensus.rules import Joint
from ccnlp.initialise.consensus_run import Consensus
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.sampling import is_wild, nudged
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.scale import units_of
from ccnlp.model.violation import FEASIBLE_WITHIN, NEARLY_FEASIBLE, Rank, rank
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.transforms.log_ratio import log_ratio
from ccnlp.transforms.scaled import scaled_nominally

# Where it ends and whether that is feasible, or None if it does not apply.
Descent = Callable[[Problem, LaunchPoint, Workspace], tuple[LaunchPoint, bool] | None]

_STEEPEST = 1e20


def restored_from_guess(
    problem: Problem, at: LaunchPoint, work: Workspace
) -> Iterator[LaunchPoint]:
    """Each turn goes on from where the last one ended, and takes to samples if that fails."""
    is_usable = work.has_guess and not is_wild(problem, problem.from_user(at.x))
    for turn in count():
        own = map(partial(restored, problem, work=work), [work.latest] * (is_usable or turn > 0))
        if launch := _most_promising(chain(own, _from_samples(problem, work)), turn, work):
            yield launch
        else:
            return


def restored_from_samples(
    problem: Problem, at: LaunchPoint, work: Workspace
) -> Iterator[LaunchPoint]:
    turns = (_most_promising(_from_samples(problem, work), turn, work) for turn in count())
    while launch := next(turns):
        yield launch


def restored_in_own_units(
    problem: Problem, at: LaunchPoint, work: Workspace
) -> Iterator[LaunchPoint]:
    """Where rows are tiny, an absolute tolerance stops every other descent before it has begun."""
    yield from restored_from_samples(scaled_nominally(problem, problem.from_user(at.x)), at, work)


def restored(problem: Problem, at: LaunchPoint, work: Workspace) -> LaunchPoint:
    """By each descent in turn from just beside the point, until one reaches a feasible point."""
    inside = work.transformed(problem, *work.ingredients.regions)
    at = work.at(inside.to_user(nudged(inside, inside.from_user(at.x), work)), at.restarted)
    ends = []
    for descent in (*work.ingredients.shortcuts, *work.ingredients.descents):
        if (end := descent(inside, at, work)) is not None:
            ends.append(end[0])
            if end[1] or not work.budget.left:
                break
    return min(ends[::-1], key=lambda end: end.violation, default=at)


def sweeps(problem: Problem, at: LaunchPoint, work: Workspace) -> tuple[LaunchPoint, bool] | None:
    """Plain consensus needs no factorisation, and often settles many inequalities at once."""
    if problem.m < tuning.MANY_ROWS or np.count_nonzero(problem.equalities) > problem.m / 10:
        return None
    limits = replace(work.limits, iterations=tuning.SWEEPS)
    end = Consensus(variants.parse("L_DBmax_BT").method, limits, "sweeps")(problem, at, work)
    return end if end[1] else None


def jointly(
    problem: Problem, at: LaunchPoint, work: Workspace, stage: str = "joint"
) -> tuple[LaunchPoint, bool]:
    """By Levenberg–Marquardt. A start that may be anywhere tells no sizes, so each counts as 1."""
    rule = Joint(partial(units_of, nominal=1.0, floor=1.0), problem.least_squares())
    return Consensus(loop.Method(rule), work.limits, stage)(problem, at, work)


def on_log_ratios(
    problem: Problem, at: LaunchPoint, work: Workspace
) -> tuple[LaunchPoint, bool] | None:
    if problem.expressions is None:
        return None
    at, is_feasible = jointly(work.transformed(problem, log_ratio), at, work, "balance")
    return (at, True) if is_feasible else jointly(problem, at, work)


def by_consensus(problem: Problem, at: LaunchPoint, work: Workspace) -> tuple[LaunchPoint, bool]:
    """The best of the published variants."""
    return Consensus(variants.parse("L_Basic_A_3").method, work.limits, "joint")(problem, at, work)


def promise(problem: Problem, launch: LaunchPoint, within: float = FEASIBLE_WITHIN) -> Rank:
    """A point from which Ipopt cannot start counts as undefined."""
    away = launch.violation if is_smooth_at(problem, launch.x) else math.inf
    return rank(away, sense(problem) * problem.objective(launch.x), within=within)


def is_smooth_at(problem: Problem, x: Vector) -> bool:
    """Whether Ipopt can take its first step from x, if the rows are defined there."""
    free = problem.free
    slopes = np.append(
        problem.gradient(x)[free], problem.jacobian(x)[free[problem.pattern.indices]]
    )
    return bool(np.isfinite(problem.objective(x)) and np.abs(slopes).max(initial=0.0) < _STEEPEST)


def _from_samples(problem: Problem, work: Workspace) -> Iterator[LaunchPoint]:
    """One descent for each. They take turns, so that each sees starts of every shape."""
    ingredients = work.ingredients
    while ingredients.sampler:
        inside = work.transformed(problem, *ingredients.regions)
        at = work.at(inside.to_user(ingredients.sampler(inside, work)), restarted=True)
        first = -1 - next(work.descents) % len(ingredients.descents)
        order = *ingredients.shortcuts, ingredients.descents[first], *ingredients.descents
        yield next(filter(None, (descent(inside, at, work) for descent in order)), (at,))[0]


def _most_promising(
    launches: Iterator[LaunchPoint], turn: int, work: Workspace
) -> LaunchPoint | None:
    budget, user = work.budget, work.user
    deadline = clock.wall() + (1.0 if work.is_last_stage else tuning.SHARE_OF_TIME) * budget.left
    best, least, steps = None, rank(math.inf), 0
    for tried, launch in enumerate(islice(launches, tuning.SAMPLES + 2 * turn), 1):
        ranked, steps = promise(user, launch), steps + launch.iterations
        if best is None or ranked < least:
            best, least = launch, ranked
        is_good = least[1] <= (
            FEASIBLE_WITHIN if work.is_last_stage or tried == 1 else NEARLY_FEASIBLE
        )
        is_cheap = tried < tuning.CHOICES and steps < tuning.FEW_STEPS and user.m < tuning.MANY_ROWS
        wants_more = is_cheap and launch.restarted and least[2] != 0.0
        if (is_good and not wants_more) or budget.interrupted or clock.wall() >= deadline:
            break
    return best
