"""Solving again: from the last solution to the one on its branch, after the numbers have changed.

Newton's method on the active set goes first. If the change is too large for it, the numbers move
from their old values to the new in steps (natural-parameter continuation, which unlike
`local.continuation` must not turn at a fold). Ipopt takes over where the solution is degenerate.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ccnlp.local import active_set
from ccnlp.local.active_set import KktPoint, TooFar
from ccnlp.local.kkt import Irregular, Kkt
from ccnlp.local.polish import is_exact, polished
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, evaluate
from ccnlp.problem.parameters import between
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.search import verdicts
from ccnlp.search.context import Attempt, Context
from ccnlp.search.ipopt_run import SCALED
from ccnlp.solver.outcome import SUCCESSES, Solve
from ccnlp.solver.settings import Settings
from ccnlp.transforms.rebounded import independent
from ccnlp.transforms.scaled import scaled_at

STAGE = "newton"

# Shorter steps cure a long way, but seldom a degenerate active set.
_SHORTEST, _SHORTEST_IF_IRREGULAR = 2.0**-10, 2.0**-3
_SHARE_OF_TIME = 0.5  # the rest is kept for the whole search
# A start that the user gave is Newton's only if the first step is no longer, relative to it.
_REACH = 0.3
# Past this many multiplications, and so many a row, a few steps cost more than Ipopt's run.
_OPERATIONS, _OPERATIONS_PER_ROW = 1e8, 1e5
_MOST_NAMED = 3
# They ask for Ipopt's log, or for another point than the solution.
_NEED_IPOPT = ("print_level", "output_file", "mu_target", "obj_scaling_factor")

_WARM_PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac")
# With only the transforms that keep the problem's analysis.
_COLD = replace(
    SCALED, settings={**SCALED.settings, "max_iter": 200}, transforms=(independent, scaled_at)
)
_WARM = replace(
    _COLD,
    settings={
        **_COLD.settings,
        **{f"warm_start_{name}": 1e-8 for name in (*_WARM_PUSHES, "mult_bound_push")},
        "warm_start_init_point": "yes",
        "mu_init": 1e-6,
    },
)


def is_replaceable(settings: Settings) -> bool:
    """Whether Newton's method may stand in for a run of Ipopt with these options of the user's."""
    return settings.get("max_iter") != 0 and not any(map(settings.get, _NEED_IPOPT))


class Solved(NamedTuple):
    problem: Problem
    x: Vector
    multipliers: Multipliers | None = None
    point: KktPoint | None = None
    """If Newton's method reached it."""


class Tracker:
    """It keeps the last solution and its factors."""

    def __init__(self) -> None:
        self.last: Solved | None = None
        self._kkt: Kkt | None = None
        self._factored: KktPoint | None = None

    def keep(self, problem: Problem, context: Context) -> None:
        """The incumbent's point solves this problem."""
        is_newtons = self.last is not None and self.last.x is context.incumbent.best.x
        last = self.last if self.last and is_newtons else _solved_by(context)
        self.last = last._replace(problem=problem, x=problem.start)

    def from_start(self, context: Context) -> Attempt | None:
        """From a point that the user chose, if a solution is close to it."""
        began, x = clock.cpu(), context.incumbent.start.x
        if not is_replaceable(context.ipopt):
            return None
        try:
            end, lengths = self._newton(Solved(context.problem, x), context.problem, _REACH)
        except (TooFar, Irregular):
            return None
        return self._claim(context, x, end, lengths, began)

    def follow(
        self, context: Context, aside: Callable[[Problem, Vector], Context] | None
    ) -> Attempt | None:
        """A verified solution on the last one's branch.

        With `aside`, which gives a context for a problem on the way, Ipopt may take steps too.
        """
        assert self.last is not None
        path, began, lengths = _Path(self.last, context), clock.cpu(), list[float]()
        found: Attempt | None = None

        def by_newton(problem: Problem) -> Solved:
            end, more = self._newton(path.here, problem)
            lengths.extend(more)
            return end

        def by_ipopt(problem: Problem) -> Solved:
            nonlocal found
            own = (
                context if problem is context.problem or not aside else aside(problem, path.here.x)
            )
            if (end := _ipopt(path.here, own)) is None:
                raise TooFar
            found = end if own is context else None
            return _solved_by(own)

        if is_replaceable(context.ipopt) and path.walk(by_newton):
            found = self._claim(context, path.first.x, path.here, lengths, began)
        if found is None and path.has_time:
            # Where Newton's steps shrank to nothing, the branch ends, and Ipopt's would too.
            path.walk(by_ipopt, in_steps=aside is not None and path.is_irregular)
        context.notes += path.notes(found is not None)
        return found

    def _newton(
        self, start: Solved, problem: Problem, reach: float = np.inf
    ) -> tuple[Solved, list[float]]:
        size = problem.n + problem.m
        kkt = self._kkt = self._kkt or Kkt(problem, _OPERATIONS + _OPERATIONS_PER_ROW * size)
        if not kkt.is_exact or problem.freedom < 0:
            raise Irregular
        point, factored, self._factored = start.point, self._factored, None
        if point is None:
            point = active_set.anchored(start.problem, kkt, start.x, start.multipliers)
        elif point is not factored:
            jacobian = start.problem.jacobian(start.x)
            kkt.linearise(start.problem, start.x, point.w[problem.n :], jacobian)
        point, lengths = active_set.corrected(problem, kkt, point, start.problem, reach)
        x = point.w[: problem.n].copy()
        if problem.freedom == 0 and not problem.equalities.all():
            misses = np.abs(evaluate(problem, x).residuals[~problem.equalities])
            if not misses.max() <= FEASIBLE_WITHIN:
                raise TooFar
        self._factored = point
        return Solved(problem, x, point.multipliers(problem.n), point), lengths

    def _claim(
        self, context: Context, start: Vector, end: Solved, lengths: list[float], began: float
    ) -> Attempt | None:
        """Newton's end faces the same checks as Ipopt's."""
        problem, incumbent, x = context.problem, context.incumbent, end.x
        assert self._kkt is not None and end.point is not None and end.multipliers is not None
        fit = incumbent.fit(x)
        if not is_exact(fit):
            x, fit = polished(problem, x)
        if not fit.holds or context.budget.tell(STAGE, len(lengths), x, fit.violation):
            return None
        launch = context.at(start)
        solve = Solve(
            status=SUCCESSES[0],
            iterations=len(lengths),
            seconds=clock.cpu() - began,
            violation=fit.violation,
            objective=problem.objective(x),
            x=x,
            multipliers=end.multipliers,
            violations=(launch.violation, fit.violation),
            step_lengths=tuple(lengths),
            holds=True,
        )
        context.solved(STAGE, launch, solve)
        is_regular = active_set.is_strict_minimum(problem, self._kkt, end.point)
        checked = verdicts.checked(Attempt(launch, True, solve), context, is_regular)
        if incumbent.best.x is x:
            self.last = end._replace(x=x)
        return checked if checked.met else None


def _solved_by(context: Context) -> Solved:
    best = context.incumbent.best
    solve = best.solve if best.optimal and best.solve and best.solve.x is best.x else None
    return Solved(context.problem, best.x, solve.multipliers if solve else None)


def _ipopt(start: Solved, context: Context) -> Attempt | None:
    problem = context.problem
    launch = context.at(clip(problem, start.x))
    if launch.violation == np.inf:
        return None
    hinted = replace(problem, suffixes=problem.suffixes._replace(multipliers=start.multipliers))
    was_warm, context.warm = context.warm, True
    end = verdicts.finished(hinted, launch, context, _WARM if start.multipliers else _COLD)
    context.warm = was_warm
    return end if context.incumbent.best.optimal else None


class _Path:
    """A step is halved after a failure, and doubled after two successes."""

    def __init__(self, first: Solved, context: Context) -> None:
        self.first = self.here = first
        self._target, self._budget = context.problem, context.budget
        self._reached, self._steps = 0.0, 0
        self.is_irregular = True

    @property
    def has_time(self) -> bool:
        return self._budget.left > (1.0 - _SHARE_OF_TIME) * self._budget.seconds or (
            self._budget.left == np.inf
        )

    def walk(self, correct: Callable[[Problem], Solved], in_steps: bool = True) -> bool:
        """Whether it has arrived."""
        old, step, has_grown = self.first.problem, 1.0, True
        while self.has_time:
            share = min(self._reached + step, 1.0)
            try:
                self.here = correct(
                    self._target if share == 1.0 else between(old, self._target, share)
                )
            except (TooFar, Irregular) as failure:
                step, has_grown = (share - self._reached) / 2.0, True
                self.is_irregular = isinstance(failure, Irregular)
                shortest = _SHORTEST_IF_IRREGULAR if self.is_irregular else _SHORTEST
                if step < shortest or not in_steps or old is self._target:
                    break
                continue
            self._reached, self._steps = share, self._steps + 1
            if share == 1.0:
                return True
            step, has_grown = (step, False) if has_grown else (2.0 * step, True)
        return False

    def notes(self, has_arrived: bool) -> list[str]:
        if has_arrived:
            return [f"continuation reached these values in {self._steps} steps"] * (self._steps > 1)
        old, new = self.first.problem.parameters, self._target.parameters
        if old is None or new is None or self._reached == 1.0:
            return []
        values = old.values + self._reached * (new.values - old.values)
        changed = np.flatnonzero(old.values != new.values)[:_MOST_NAMED].tolist()
        where = ", ".join(f"{new.names[k]} = {values[k]:.6g}" for k in changed)
        ended = f"continuation from the last solution ended {self._reached:.1%} of the way"
        return [f"{ended}, at {where}"] * bool(changed)
