"""What the search does about each verdict on a point."""

from collections.abc import Callable

from ccnlp.initialise.records import LaunchPoint
from ccnlp.problem.problem import Problem
from ccnlp.search.confirm import Chase, Confirm, Reclaim
from ccnlp.search.context import Attempt, Context
from ccnlp.search.endings import Accept, Concede, Salvage, Settle
from ccnlp.search.ipopt_run import DEFAULTS, SCALED, Ipopt
from ccnlp.structure import bounds


def finished(
    problem: Problem, launch: LaunchPoint, context: Context, ipopt: Ipopt = SCALED
) -> Attempt:
    """From a launch point to an end that has been checked."""
    end = Accept()(problem, Attempt(launch), context) or ipopt(problem, launch, context)
    return checked(end, context)


def checked(end: Attempt, context: Context) -> Attempt:
    return Confirm(SCALED)(context.problem, end, context) or end


def is_disproved(context: Context) -> bool:
    """Whether bound propagation shows, before any search, that no point is feasible."""
    is_open = not context.incumbent.best.feasible
    context.proved_infeasible = is_open and bounds.tightened(context.problem) is None
    return context.proved_infeasible


def is_conceded(context: Context) -> bool:
    """After a turn that did not end the search: whether rows conflict, so that none will."""
    return (
        Concede()(context.problem, Attempt(context.at(context.problem.start)), context) is not None
    )


def concluded(
    end: Attempt, context: Context, repair: Callable[[LaunchPoint], LaunchPoint]
) -> Attempt:
    for look in (Salvage(repair), Reclaim(finished), Chase(finished), Settle(DEFAULTS)):
        end = look(context.problem, end, context) or end
    return end
