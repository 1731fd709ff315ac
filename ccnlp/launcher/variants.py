"""From a variant's name to the procedure that it stands for."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.consensus import variants
from ccnlp.consensus.loop import Limits
from ccnlp.initialise.consensus_run import Consensus
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.restoration import restored
from ccnlp.initialise.sampling import near_the_origin
from ccnlp.initialise.workspace import Workspace
from ccnlp.launcher.options import Options
from ccnlp.model.protocol import LINEAR, Program
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.search import verdicts
from ccnlp.search.ablations import ABLATIONS
from ccnlp.search.auto import Plan
from ccnlp.search.context import Attempt, Context
from ccnlp.search.ipopt_run import ADAPTIVE, AS_PUBLISHED, Ipopt
from ccnlp.search.portfolio import Portfolio
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict

_PLANS = {"auto": Plan(), **{f"auto_no_{name}": drop(Plan()) for name, drop in ABLATIONS.items()}}


class Procedure(NamedTuple):
    whole: Callable[[], LaunchPoint]
    """It leaves its answer with the incumbent, and returns its last launch point."""
    approach: Callable[[LaunchPoint], LaunchPoint]
    """From any point to a launch point, for multistart."""
    finish: Callable[[LaunchPoint], Attempt]


def _auto(options: Options, context: Context, work: Workspace) -> Procedure:
    portfolio = Portfolio(_PLANS[options.variant], context, work)
    return Procedure(
        portfolio.solve if options.solve else portfolio.approach,
        partial(restored, context.problem, work=work),
        partial(verdicts.finished, context.problem, context=context, ipopt=ADAPTIVE),
    )


def _named(options: Options, context: Context, work: Workspace) -> Procedure:
    """The paper's procedure: one consensus run, then one run of Ipopt."""
    seconds = time_cap(work.user) if options.consensus_time is None else options.consensus_time
    consensus = Consensus(
        variants.parse(options.variant).method,
        Limits(options.alpha, options.beta, options.iterations, seconds),
        linear_rows_vote=options.rows == "all",
        launches_last=options.point == "last",
    )
    return _none(options, context, work, lambda at: consensus(work.user, at, work)[0])


def _none(
    options: Options,
    context: Context,
    work: Workspace,
    approach: Callable[[LaunchPoint], LaunchPoint] = lambda at: at,
) -> Procedure:
    finish = partial(_as_published, context=context)

    def whole() -> LaunchPoint:
        launch = approach(work.latest)
        return finish(launch).launch if options.solve else launch

    return Procedure(whole, approach, finish)


def _as_published(launch: LaunchPoint, context: Context, ipopt: Ipopt = AS_PUBLISHED) -> Attempt:
    """The papers take Ipopt's word for an optimum."""
    end = ipopt(context.problem, launch, context)
    if end.solve is not None and end.solve.outcome == "feasible":
        context.incumbent.judged(end.x, Verdict(Status.OPTIMAL))
    return end


def _restarts(options: Options, context: Context, work: Workspace) -> Procedure:
    """The control for `auto`: no consensus, only Ipopt again and again from its random starts."""
    problem, patient = context.problem, replace(AS_PUBLISHED, patience=tuning.PATIENCE)
    ipopt = partial(_as_published, context=context, ipopt=patient)
    is_refused = problem.freedom < 0 or (problem.x_lower > problem.x_upper).any()  # from any start

    def whole() -> LaunchPoint:
        end = ipopt(work.latest) if work.has_guess else None
        while end is None or (not end.met and context.budget.left and not is_refused):
            end = ipopt(work.at(near_the_origin(problem, work), restarted=True))
        return end.launch

    plain = _none(options, context, work)
    return plain._replace(whole=whole) if options.solve else plain


_OWN: dict[str, Callable[[Options, Context, Workspace], Procedure]] = {
    "auto": _auto,
    "none": _none,
    "restarts": _restarts,
    **dict.fromkeys(_PLANS, _auto),
}


def spelling(variant: str) -> str:
    """The variant's proper name. An unknown one is refused."""
    name = variant.strip().lower()
    return name if name in _OWN else variants.parse(variant, others=_OWN).name


def plan(options: Options) -> Plan | None:
    """None unless the variant is `auto` or an ablation of it."""
    return _PLANS.get(options.variant)


def procedure(options: Options, context: Context, work: Workspace) -> Procedure:
    return _OWN.get(options.variant, _named)(options, context, work)


def descent_limits(options: Options) -> Limits:
    seconds = options.consensus_time
    if seconds is None:
        seconds = tuning.SHARE_OF_TIME * options.time_limit if options.solve else math.inf
    target = FEASIBLE_WITHIN / 100
    return Limits(0.0, 0.0, options.iterations, seconds, target, tuning.RESTORATION_PATIENCE)


def time_cap(model: Program) -> float:
    nonlinear = np.count_nonzero(model.degrees > LINEAR)
    return 0.05 if nonlinear <= 100 else 0.5 if nonlinear <= 1000 else 5.0
