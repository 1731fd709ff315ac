"""Second looks at a point where Ipopt says that it has converged."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ccnlp.initialise.records import LaunchPoint
from ccnlp.linalg.waves import waves
from ccnlp.local.polish import polished
from ccnlp.model.protocol import Box, Mask, Vector, sense
from ccnlp.model.scale import nominal_sizes, units_at
from ccnlp.model.violation import clip
from ccnlp.problem.problem import Problem
from ccnlp.search.context import Attempt, Context
from ccnlp.search.ipopt_run import Ipopt
from ccnlp.solver.outcome import Solve
from ccnlp.verify.optimality import (
    first_order_error,
    negative_curvature,
    objective_size,
)
from ccnlp.verify.unbounded import growing, has_run_off, runs_away, runs_into_infinity

# First-order errors: one that is worth another run, and one that refutes the claim.
_DOUBTFUL, _REFUTED = 1e-5, 1e-2
_MOST_RUNS = 4
# The size of a variable at zero is a guess, so the step may be far too long or too short.
Finish = Callable[[Problem, LaunchPoint, Context], Attempt]
_STEP_SHARES, _PROBES = (0.1, 0.01, 1e3, 1e-5, 1e7, 1e-8), 2
_REAL_GAIN = 1e-5
_RUN_AWAY, _SAME_POINT = 1e12, 1e-3


@dataclass(frozen=True, eq=False)
class Confirm:
    """It checks the claim in the point's own units, and goes on from a point that fails."""

    again: Ipopt

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        if at.solve is None or model.is_flat or context.budget.interrupted:
            return None
        user, incumbent = context.problem, context.incumbent
        gains: list[float] = []
        tolerance = max(_DOUBTFUL, 1e3 * float(context.ipopt.get("tol", 0.0)))
        while True:
            assert at.solve is not None
            if _is_unbounded(at.solve, context):
                return at._replace(met=True)
            if at.solve.outcome != "feasible":
                return None
            error = first_order_error(user, at.x, at.solve.multipliers)
            lower = _below_a_saddle(at.solve, at.launch, context)
            # With no gain, a second run in other units has agreed.
            if lower is None and (error <= tolerance or (gains and not gains[-1] > 0.0)):
                return at
            if len(gains) == _MOST_RUNS:
                if lower is None and gains[-1] < max(gains) / 10:  # it is closing in on a limit
                    return at
                incumbent.retract(at.x)
                if gains[-1] > gains[1] / 2 and (grows := growing(user, at.x, _RUN_AWAY)).any():
                    context.unbounded = _largest_first(grows, at.x)
                return at._replace(met=bool(context.unbounded))
            end = self.again(
                model, context.at(at.x if lower is None else lower, at.launch.restarted), context
            )
            if end is None or end.solve is None or end.solve.outcome != "feasible":
                if end is not None and end.solve and _is_unbounded(end.solve, context):
                    return end._replace(met=True)
                if is_refuted := lower is not None or error > max(_REFUTED, tolerance):
                    incumbent.retract(at.x)
                return at._replace(met=not is_refuted)
            gains.append(_gain(context, at.x, end.x))
            if lower is None and _gain(context, end.x, at.x) > 0.0:
                incumbent.retract(end.x)
                return at
            incumbent.retract(at.x)
            at = end


@dataclass(frozen=True, eq=False)
class Chase:
    """Ipopt takes 1e20 for infinity. In the units of such a point it converges, or runs on."""

    again: "Finish"

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        user, incumbent = context.problem, context.incumbent
        x = incumbent.best.x
        if not incumbent.best.feasible or incumbent.best.optimal:
            return None
        if not context.unbounded and (moves := runs_into_infinity(user, x)) is not None:
            context.unbounded = _largest_first(moves, x)
        if not has_run_off(user, x):
            return None
        end = (
            None
            if context.unbounded
            else self.again(model, context.at(x, incumbent.best.restarted), context)
        )
        if end is None or incumbent.best.optimal or context.unbounded:
            return end
        if _gain(context, x, end.x) > 1e3 * abs(user.objective(x)):
            pulls = np.abs(user.gradient(x) * x)
            context.unbounded = _largest_first(growing(user, x) | (pulls == pulls.max()), x)
        else:
            context.notes.append("the objective may be unbounded, since it has become so large")
        return end


@dataclass(frozen=True, eq=False)
class Reclaim:
    """If a feasible point was better than the optimum that was reached, go on from that one."""

    again: "Finish"

    def __call__(self, model: Problem, at: Attempt, context: Context) -> Attempt | None:
        incumbent = context.incumbent
        best, cheapest = incumbent.best, incumbent.cheapest
        if not best.optimal or cheapest.optimal or not _gain(context, best.x, cheapest.x) > 0.0:
            return None
        # Within the tolerance, a point can gain as much as the multipliers pay for its residuals.
        if best.solve and cheapest.violation > 0.0:
            paid = 10.0 * cheapest.violation * sum(np.abs(m).sum() for m in best.solve.multipliers)
            if abs(best.objective - cheapest.objective) <= paid:
                return None
        x, end = cheapest.x, None
        if growing(model, x, _RUN_AWAY).any() and not growing(model, best.x, _RUN_AWAY).any():
            context.notes.append(
                f"the objective may be unbounded: it is {cheapest.objective:.3g} at a feasible "
                "point with huge values. This is a local optimum away from there"
            )
            return None
        on_bound = (x == model.x_lower) | (x == model.x_upper)
        # A bound can be a minimum with an infinite slope, which a barrier cannot reach.
        steep = on_bound & ~np.isfinite(model.gradient(x))
        apart = np.abs(x - best.x) > _SAME_POINT * (np.abs(x) + nominal_sizes(model))
        if not (steep | apart).any():  # a barrier stops just short of a degenerate minimum
            return None
        box = Box(np.where(steep, x, model.x_lower), np.where(steep, x, model.x_upper))
        if context.budget.left:
            end = self.again(
                replace(model, x_lower=box.lower, x_upper=box.upper),
                context.at(x, cheapest.restarted),
                context,
            )
        while incumbent.best.optimal and _gain(context, incumbent.best.x, x) > 0.0:
            incumbent.retract(incumbent.best.x)
        return end


def _gain(context: Context, x: Vector, y: Vector) -> float:
    """By how much y is better than x, less what is too little to count."""
    user = context.problem
    before, after = user.objective(x), user.objective(y)
    if not sense(user) * (before - after) > 0.0:
        return 0.0
    size = objective_size(user, x, units_at(user, x))  # which no constant term changes
    noise = _REAL_GAIN * (min(abs(before), size) + size / user.n) + 1e-12 * abs(before)
    return abs(before - after) - noise


def _is_unbounded(solve: Solve, context: Context) -> bool:
    user, incumbent = context.problem, context.incumbent
    if not incumbent.cheapest.feasible:
        return False
    grows = runs_away(user, solve.x if solve.holds else incumbent.cheapest.x)
    if grows is None:
        return False
    context.unbounded = _largest_first(grows, solve.x)
    while incumbent.best.optimal:
        incumbent.retract(incumbent.best.x)
    return True


def _largest_first(chosen: Mask, x: Vector) -> list[int]:
    columns = np.flatnonzero(chosen)
    return columns[np.argsort(-np.abs(x[columns]), kind="stable")].tolist()


def _below_a_saddle(solve: Solve, launch: LaunchPoint, context: Context) -> Vector | None:
    """A better feasible point close by."""
    user, x = context.problem, solve.x
    for step in _ways_down(solve, context):
        y, fit = polished(user, x + step)
        if fit.holds and _gain(context, x, y) > 0.0:
            context.incumbent.offer(
                replace(context.incumbent.assess(y, "ipopt"), launch=launch, solve=solve)
            )
            return y
    return None


def _ways_down(solve: Solve, context: Context) -> Iterator[Vector]:
    user, x = context.problem, solve.x
    if not solve.curves_up:
        step = negative_curvature(user, x, solve.multipliers)
        if step is not None:
            yield from (sign * share * step for share in _STEP_SHARES for sign in (1, -1))
    # Where second derivatives vanish too, only a look around shows what lies below.
    sizes, flat = nominal_sizes(user), np.abs(user.gradient(x)) < 1e-9
    idle = flat & (np.abs(x - user.start) <= 1e-6 * sizes) & (user.x_lower < user.x_upper)
    for number in range(_PROBES * bool(idle.any())):
        for sign in (1, -1):
            y = clip(user, x + sign * idle * 0.1 * sizes * waves(user.n, number))
            if _gain(context, x, y) > 0.0:
                yield y - x
