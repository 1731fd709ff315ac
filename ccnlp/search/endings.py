"""Ways for a run to end other than by Ipopt's convergence from a launch point."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ccnlp.initialise.records import LaunchPoint
from ccnlp.model.scale import FLOOR
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.problem.problem import Problem
from ccnlp.search.context import Attempt, Context
from ccnlp.search.ipopt_run import PUSHES, Ipopt
from ccnlp.solver.outcome import OUT_OF_TIME
from ccnlp.solver.settings import PAPER
from ccnlp.transforms.rebounded import independent
from ccnlp.transforms.scaled import scaled_at
from ccnlp.verify.optimality import multipliers_if_isolated

_OVERTIME, _TRACE = 0.04, 1e-12
_SHARE_FOR_A_CONFLICT, _MOST_SECONDS = 0.05, 2.0
# A local conflict ends the run once so many rounds of restarts have found nothing better.
_ROUNDS_THAT_AGREE, _SAME_VIOLATION = 3, 0.9

# With no objective every multiplier is zero, so Ipopt finds its test met where it starts.
_IN_PLACE = {
    **PAPER,
    **dict.fromkeys((*PUSHES, "bound_mult_init_val", "mu_init"), 1e-16),
    "constr_mult_init_max": 0.0,
    "nlp_scaling_method": "none",
    "max_iter": 3,
}


@dataclass(frozen=True, eq=False)
class Accept:
    """A feasible point is optimal if the objective is constant, or if the rows leave no freedom.

    Ipopt is only shown it. From a root, a run of its own can wander off and never return.
    """

    with_tiny_rows: bool = False

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        incumbent, is_flat = context.incumbent, context.problem.is_flat
        if not is_flat and context.problem.freedom != 0:
            return None
        found = replace(incumbent.assess(at.x, at.launch.stage), launch=at.launch)
        if not found.feasible or (incumbent.fit(at.x).tiny_rows and not self.with_tiny_rows):
            return None
        stages, solve = len(context.stages), context.solve
        shown = independent(model, at.x) if is_flat else model
        shown = scaled_at(shown, at.x, 1.0 if is_flat else FLOOR)
        known = None if is_flat else multipliers_if_isolated(context.problem, at.x)
        end = Ipopt(_IN_PLACE)(shown, at.launch, context, known=known)
        if end.solve is not None and end.solve.outcome == "feasible":
            return end
        del context.stages[stages:]
        context.solve = solve
        if not is_flat and known is None:
            return None
        # Ipopt may lack a derivative here.
        incumbent.offer(replace(found, optimal=True))
        return at._replace(met=True)


@dataclass(frozen=True, eq=False)
class Concede:
    """After a round that found no feasible point: end the run if there is a reason why."""

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        from ccnlp.structure.conflicts import proved_conflict
        from ccnlp.verify.local_conflict import local_conflict

        best, budget = context.incumbent.best, context.budget
        if at.met or best.feasible or not budget.left:
            return None
        seconds = min(_SHARE_FOR_A_CONFLICT * budget.seconds, _MOST_SECONDS, budget.left)
        # Rows may conflict although they are too tiny for the absolute tolerance to show it.
        exact = best.violation <= FEASIBLE_WITHIN
        if context.next_turn((self, exact)) == 0:
            context.conflict = proved_conflict(context.problem, seconds, exact)
        least = context.paused.setdefault(self, [])
        least.append(best.violation)
        recent = least[-_ROUNDS_THAT_AGREE:]
        agree = len(recent) == _ROUNDS_THAT_AGREE and min(recent) >= _SAME_VIOLATION * max(recent)
        if context.conflict is None and agree and np.isfinite(recent[0]) and _ipopt_agrees(context):
            context.conflict = local_conflict(context.problem, best.x, seconds, exact)
            least.clear()
        return at._replace(met=True) if context.conflict else None


def _ipopt_agrees(context: Context) -> bool:
    """Whether most of its runs ended at a minimum of the violation like the best one."""
    least = max(context.incumbent.best.violation, FEASIBLE_WITHIN)
    ends = [stage.violation for stage in context.stages if stage.name == "ipopt"]
    return 2 * sum(end <= 10.0 * least for end in ends) > len(ends)


@dataclass(frozen=True, eq=False)
class Settle:
    """Tiny rows that could not be made exact earn a note, if only a trace of them is left.

    Modellers write 1e-15 for "none", and such numbers need not agree with each other.
    """

    ipopt: Ipopt

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        incumbent, best = context.incumbent, context.incumbent.best
        best = best if best.feasible else incumbent.least_violated
        if best.optimal or context.budget.interrupted or not incumbent.fit(best.x).tiny_rows:
            return None
        at, accept = Attempt(context.at(best.x, best.restarted)), Accept(with_tiny_rows=True)
        if best.feasible:
            return accept(model, at, context)
        if best.violation > _TRACE:
            return None
        incumbent.waive_tiny_rows()
        context.conflict = None
        return accept(model, at, context) or self.ipopt(model, at.launch, context)


@dataclass(frozen=True, eq=False)
class Salvage:
    """A run cut short is often a few steps from a feasible point with a good objective."""

    repair: Callable[[LaunchPoint], LaunchPoint]

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        if at.solve is None or at.solve.status != OUT_OF_TIME or context.incumbent.best.optimal:
            return None
        context.budget.deadline += _OVERTIME * context.budget.seconds
        return Attempt(self.repair(at.end)) if context.budget.left else None
