"""What the search does about each verdict."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.records import LaunchPoint
from ccnlp.local.polish import polished
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import FLOOR
from ccnlp.model.violation import FEASIBLE_WITHIN, NEARLY_FEASIBLE
from ccnlp.problem.problem import Problem
from ccnlp.search import ipopt_run as run
from ccnlp.search.context import Attempt, Context
from ccnlp.search.incumbent import Candidate
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.outcome import OUT_OF_TIME, STALLED, USERS_LIMITS
from ccnlp.structure import bounds
from ccnlp.structure.kinks import kinks_of, normals_near
from ccnlp.transforms.rebounded import independent
from ccnlp.transforms.scaled import scaled_at
from ccnlp.verify.checks import verify
from ccnlp.verify.families import multipliers_of_a_root
from ccnlp.verify.gains import gain
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Evidence, Verdict

# Modellers write 1e-15 for "none", and such numbers need not agree with each other.
_TRACE = 1e-12
_SAME_POINT, _ON_A_KINK, _NEAR_A_KINK = 1e-3, 1e-3, 0.1


def finished(
    problem: Problem,
    launch: LaunchPoint,
    context: Context,
    ipopt: run.Ipopt = run.SCALED,
    is_a_rival: bool = False,
) -> Attempt:
    """From a launch point to an end that has its verdict."""

    def watch(iterate: Iterate, seen: Candidate) -> str | None:
        is_due = iterate.iteration % tuning.FIRST_LOOK == tuning.FIRST_LOOK - 1
        return STALLED if is_due and is_on_a_kink(context.problem, seen.x, _ON_A_KINK) else None

    watched = watch if kinks_of(context.problem) and not context.turns[smoothly] else None
    return _as_a_root(launch, context) or checked(
        ipopt(problem, launch, context, watched), context, is_a_rival=is_a_rival
    )


def checked(
    end: Attempt,
    context: Context,
    is_regular: bool = False,
    is_smoothed: bool = False,
    is_a_rival: bool = False,
) -> Attempt:
    """Verify an end, and go on from it for as long as that refutes it or leaves a doubt.

    A doubt is laid to rest once a run in each of two other systems of units has gained nothing.
    A rival of the optimum in hand is looked at only if it is better.
    """
    problem, incumbent, in_vain = context.problem, context.incumbent, 0
    for runs in range(tuning.SECOND_RUNS + 1):
        if (solve := end.solve) is None or (is_a_rival and not _beats_the_incumbent(end, context)):
            break
        if not solve.holds:
            _look_back(end, context)
            return end._replace(met=end.met or incumbent.best.status is Status.UNBOUNDED)
        has_converged = solve.outcome == "feasible"
        evidence = Evidence(
            None if incumbent.absolute else incumbent.fit(end.x),
            solve.multipliers if has_converged else None,
            solve.curves_up,
            is_regular and runs == 0,
            is_repeated=is_smoothed or in_vain >= len(run.AGAIN),
        )
        verdict = _verified(end.x, evidence, context)
        if verdict.status is not Status.FEASIBLE:
            return end._replace(met=verdict.status.is_solved or _is_final(verdict, context))
        if solve.status in USERS_LIMITS:
            break
        end = end._replace(met=False)
        is_smoothed = (is_smoothed or not has_converged) and is_on_a_kink(problem, end.x)
        has_a_way_on = verdict.better is not None or is_smoothed
        if runs == tuning.SECOND_RUNS or not (has_a_way_on and context.budget.left):
            break
        x = end.x if verdict.better is None else verdict.better
        launch, ipopt = context.at(x, end.launch.restarted), run.AGAIN[in_vain % len(run.AGAIN)]
        if is_smoothed:
            again = smoothly(launch, context)
        else:
            again = ipopt(_off_steep_bounds(problem, x), launch, context)
        if again.solve is not None and again.solve.holds and gain(problem, end.x, again.x):
            end, in_vain = again, 0
            continue
        has_failed = again.solve is None or again.solve.outcome != "feasible"
        is_as_good = not has_failed and not gain(problem, again.x, end.x)
        end, in_vain = again if is_as_good else end, in_vain + 1
        is_hopeless = (is_smoothed and has_failed) or not (has_converged or is_as_good)
        if is_hopeless or in_vain > len(run.AGAIN):
            break
    return end


def _beats_the_incumbent(end: Attempt, context: Context) -> bool:
    """With no freedom the objective says nothing, and any other root is worth a look."""
    problem, holds = context.problem, end.solve is not None and end.solve.holds
    return problem.freedom <= 0 or bool(holds and gain(problem, context.incumbent.best.x, end.x))


def on_the_way(seen: Candidate, context: Context) -> Attempt | None:
    """At an iterate of a long run: an end that Ipopt would never come to, if there is one."""
    problem, incumbent, launch = context.problem, context.incumbent, context.at(seen.x)
    if not context.turns[smoothly] and is_on_a_kink(problem, seen.x):
        end = checked(smoothly(launch, context), context, is_smoothed=True)
        return end if end.met else None
    if problem.freedom <= 0 or problem.is_flat or not seen.violation <= NEARLY_FEASIBLE:
        return None
    if (np.abs(seen.x) > 100.0 * problem.nominal).any():
        x, fit = polished(problem, seen.x)
        if fit.holds and (verdict := verify(problem, x)).status is Status.UNBOUNDED:
            incumbent.judged(x, verdict)
            return Attempt(launch, met=True)
    return None


def is_on_a_kink(problem: Problem, x: Vector, within: float = _NEAR_A_KINK) -> bool:
    return problem.freedom > 0 and not problem.is_flat and bool(normals_near(problem, x, within, 1))


def smoothly(launch: LaunchPoint, context: Context) -> Attempt:
    """By a series of problems whose kinks are rounded ever less."""
    context.next_turn(smoothly)
    for ipopt in run.SMOOTHED:
        launch = (end := ipopt(context.problem, launch, context)).end
    return end


def is_disproved(context: Context) -> bool:
    """Whether bound propagation shows, before any search, that no point is feasible."""
    is_open = not context.incumbent.best.feasible
    context.proved_infeasible = is_open and bounds.tightened(context.problem) is None
    return context.proved_infeasible


def is_conceded(context: Context) -> bool:
    """After a turn that did not end the search: whether a look at the best point does."""
    best, budget = context.incumbent.best, context.budget
    if (best.feasible and abs(best.objective) < np.inf) or not budget.left:
        return False
    seconds = min(
        tuning.SHARE_FOR_A_CONFLICT * budget.seconds, tuning.CONFLICT_SECONDS, budget.left
    )
    evidence = Evidence(context.incumbent.fit(best.x), seconds=seconds)
    verdict = Verdict(Status.UNDECIDED)
    if context.next_turn((verify, best.feasible, best.violation <= FEASIBLE_WITHIN)) == 0:
        verdict = verify(context.problem, best.x, evidence)
    is_open = verdict.conflict is None and verdict.better is None
    if is_open and not best.feasible and _restarts_agree(context):
        verdict = verify(context.problem, best.x, evidence._replace(is_least_violated=True))
    if verdict.better is not None:
        return finished(context.problem, context.at(verdict.better, restarted=True), context).met
    context.failure = verdict if verdict.conflict else None
    return context.failure is not None


def concluded(
    end: Attempt, context: Context, repair: Callable[[LaunchPoint], LaunchPoint]
) -> Attempt:
    """Last looks, at points that no run of Ipopt has ended on."""
    incumbent, budget = context.incumbent, context.budget
    if end.solve and end.solve.status == OUT_OF_TIME and not incumbent.best.optimal:
        # A run cut short is often a few steps from a feasible point with a good objective.
        budget.deadline += tuning.OVERTIME * budget.seconds
        end = Attempt(repair(end.end)) if budget.left else end
    if _is_undercut(context):
        end = _from_the_cheapest(context) or end
    best = incumbent.best if incumbent.best.feasible else incumbent.least_violated
    if not best.optimal and not budget.interrupted and (fit := incumbent.fit(best.x)).tiny_rows:
        launch = context.at(best.x, best.restarted)
        if not (best.feasible or fit.faded_rows) and best.violation <= _TRACE:
            incumbent.waive_tiny_rows()
            context.failure = None
        if incumbent.best.feasible:
            root = _as_a_root(launch, context, with_tiny_rows=True)
            end = root or (
                end
                if best.feasible
                else checked(run.DEFAULTS(context.problem, launch, context), context)
            )
    if incumbent.best.feasible and incumbent.best.verdict is None and not budget.interrupted:
        _verified(incumbent.best.x, Evidence(), context)
    return end


def _verified(x: Vector, evidence: Evidence, context: Context) -> Verdict:
    incumbent = context.incumbent
    fit = evidence.fit or incumbent.fit(x)
    fit = fit._replace(holds=True) if incumbent.absolute else fit
    verdict = verify(context.problem, x, evidence._replace(fit=fit))
    incumbent.judged(x, verdict)
    return verdict


def _is_final(verdict: Verdict, context: Context) -> bool:
    """Past a valley that leads off to infinity there may be a true optimum, so a few more try."""
    if verdict.status is Status.NOT_ATTAINED:
        return context.next_turn(Status.NOT_ATTAINED) >= tuning.TURNS_PAST_A_VALLEY
    return verdict.status is Status.UNBOUNDED


def _look_back(end: Attempt, context: Context) -> None:
    """A run that has left the rows may have passed a point that shows why."""
    cheapest = context.incumbent.cheapest
    if cheapest.feasible and cheapest.verdict is None and cheapest.solve is end.solve:
        _verified(cheapest.x, Evidence(), context)


def _as_a_root(
    launch: LaunchPoint, context: Context, with_tiny_rows: bool = False
) -> Attempt | None:
    """A feasible point is optimal if the objective is constant, or if the rows leave no freedom.

    Ipopt is only shown it. From a root, a run of its own can wander off and never return.
    """
    problem, incumbent, x = context.problem, context.incumbent, launch.x
    if not (problem.is_flat or problem.freedom == 0):
        return None
    found = replace(incumbent.assess(x, launch.stage), launch=launch)
    if not found.feasible or (incumbent.fit(x).tiny_rows and not with_tiny_rows):
        return None
    fit = incumbent.fit(x)._replace(holds=True)
    if not (verdict := verify(problem, x, Evidence(fit))).status.is_solved:
        return None
    stages, solve = len(context.stages), context.solve
    if problem.is_flat:
        shown, known = scaled_at(independent(problem, x), x, 1.0), None
    else:
        shown, known = scaled_at(problem, x, FLOOR), multipliers_of_a_root(problem, x)
    end = run.IN_PLACE(shown, launch, context, known=known)
    if end.solve is None or end.solve.outcome != "feasible":  # it may lack a derivative here
        del context.stages[stages:]
        context.solve, end = solve, Attempt(launch)
        incumbent.offer(found)
    incumbent.judged(end.x, verdict)
    return end._replace(met=True)


def _off_steep_bounds(problem: Problem, x: Vector) -> Problem:
    """A bound can be a minimum with an infinite slope, which a barrier cannot reach."""
    steep = ((x == problem.x_lower) | (x == problem.x_upper)) & ~np.isfinite(problem.gradient(x))
    lower, upper = np.where(steep, x, problem.x_lower), np.where(steep, x, problem.x_upper)
    return replace(problem, x_lower=lower, x_upper=upper) if steep.any() else problem


def _is_undercut(context: Context) -> bool:
    """Whether a feasible point elsewhere was better than the optimum that was reached."""
    problem, best, cheapest = context.problem, context.incumbent.best, context.incumbent.cheapest
    if not best.optimal or cheapest.optimal or not gain(problem, best.x, cheapest.x):
        return False
    # Within the tolerance, a point can gain as much as the multipliers pay for its residuals.
    if best.solve and cheapest.violation > 0.0:
        paid = 10.0 * cheapest.violation * sum(np.abs(m).sum() for m in best.solve.multipliers)
        if abs(best.objective - cheapest.objective) <= paid:
            return False
    # A barrier stops just short of a degenerate minimum.
    is_apart = np.abs(cheapest.x - best.x) > _SAME_POINT * (np.abs(cheapest.x) + problem.nominal)
    return bool(is_apart.any()) or _off_steep_bounds(problem, cheapest.x) is not problem


def _from_the_cheapest(context: Context) -> Attempt | None:
    problem, incumbent, end = context.problem, context.incumbent, None
    x, restarted = incumbent.cheapest.x, incumbent.cheapest.restarted
    if (np.abs(x) > 1e12 * problem.nominal).any() and not (
        np.abs(incumbent.best.x) > 1e12 * problem.nominal
    ).any():
        context.notes.append(
            f"the objective may be unbounded: it is {problem.objective(x):.3g} at a feasible "
            "point with huge values. This is a local optimum away from there"
        )
        return None
    if context.budget.left:
        end = finished(_off_steep_bounds(problem, x), context.at(x, restarted), context)
    incumbent.drop_optima(lambda optimum: gain(problem, optimum.x, x) > 0.0)
    return end


def _restarts_agree(context: Context) -> bool:
    """Whether some turns have found nothing better, and most of Ipopt's runs ended as low."""
    least, recent = context.incumbent.best.violation, context.least_violations
    recent.append(least)
    del recent[: -tuning.TURNS_THAT_AGREE]
    if len(recent) < tuning.TURNS_THAT_AGREE:
        return False
    is_level = least < np.inf and (
        least >= 0.9 * recent[0] or recent[0] <= FEASIBLE_WITHIN * _TRACE
    )
    ends = [stage.violation for stage in context.stages if stage.name == "ipopt"]
    if is_level and 2 * sum(end <= 10.0 * max(least, FEASIBLE_WITHIN) for end in ends) > len(ends):
        recent.clear()
        return True
    return False
