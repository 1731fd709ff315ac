"""A solver that is kept: new numbers, and another solve, repeat no analysis."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ccnlp.initialise.budget import Budget, Callback
from ccnlp.initialise.workspace import Ingredients, Workspace
from ccnlp.launcher import starts, variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.report import result_of
from ccnlp.launcher.result import Result
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Box, Model, Vector
from ccnlp.model.violation import clip
from ccnlp.problem.parameters import row_box, with_values
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.search.context import Attempt, Context
from ccnlp.search.incumbent import Incumbent
from ccnlp.search.multistart import Multistart
from ccnlp.solver import binding, own_factors, settings
from ccnlp.solver.log_file import LogFile

if TYPE_CHECKING:
    from ccnlp.search.tracking import Tracker
    from ccnlp.verify.sensitivity import Derivatives


class Solver:
    """Its problem holds the tape, the blocks, the patterns and the symbolic factors."""

    def __init__(self, model: Model, options: Options) -> None:
        if model.n == 0:  # there is nothing to move, only rows to evaluate
            options = Options(variant="none", solve=False)
        options = replace(options, variant=variants.spelling(options.variant))
        if options.solve:
            binding.cyipopt()  # its import is no part of a run's time
            options = replace(options, ipopt=settings.checked(options.ipopt))
        problem = Problem.of(model)
        if not starts.is_keyword(options.start, "file"):
            start = starts.choose(problem, options.start, options.seed)
            defaults = np.zeros(problem.n) if starts.is_keyword(options.start) else start
            problem = replace(problem.declared_at(defaults), start=start)
        self.problem, self.options = problem, options
        self._has_guess = not starts.is_keyword(options.start, "random")
        self._has_models_start = starts.is_keyword(options.start, "file")
        self._tracker: Tracker | None = None
        self._has_new_start = False
        self._optimal_for: Problem | None = None

    @property
    def is_solved(self) -> bool:
        """Whether the last solve was optimal, and nothing has changed since."""
        return self._optimal_for is self.problem

    def update(
        self,
        *,
        parameters: ArrayLike | None = None,
        x_lower: ArrayLike | None = None,
        x_upper: ArrayLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        start: ArrayLike | None = None,
    ) -> None:
        """Nominal sizes and variable classes stay as the model declared them."""
        problem, slots, rows = self.problem, self.problem.parameters, row_box(self.problem)
        new = _changed(
            x_lower=(x_lower, problem.x_lower),
            x_upper=(x_upper, problem.x_upper),
            row_lower=(row_lower, rows.lower),
            row_upper=(row_upper, rows.upper),
            parameters=(parameters, slots.values if slots else np.zeros(0)),
            start=(start, problem.start),
        )
        self._has_guess |= start is not None
        self._has_new_start |= "start" in new
        if slots and new.keys() & {"parameters", "row_lower", "row_upper"}:
            rows = Box(new.pop("row_lower", rows.lower), new.pop("row_upper", rows.upper))
            problem = with_values(problem, new.pop("parameters", None), rows)
        self.problem = replace(problem, **new) if new else problem  # type: ignore[arg-type]

    def resume(self, x: ArrayLike) -> None:
        """Go on from a point that solves the problem as it is now."""
        from ccnlp.search.tracking import Solved, Tracker

        self.problem = replace(self.problem, start=numbers("start", x, self.problem.n))
        self._tracker = self._tracker or Tracker()
        self._tracker.last = Solved(self.problem, clip(self.problem, self.problem.start))
        self._has_guess, self._has_models_start, self._has_new_start = True, False, False

    def solve(self, callback: Callback | None = None) -> Result:
        """From the last solution if there is one. The whole search is the last resort."""
        budget = Budget(self.options.time_limit, callback)
        if self.problem.pairs:
            result = self.run_with_pairs(budget)
            self._optimal_for = None
            if result.feasible:
                self.problem = replace(self.problem, start=result.x.copy())
            return result
        result, context = self.run(budget)
        self._keep(result, context)
        return result

    def solve_nearby(self) -> Result | None:
        """An optimal result from the last solution, or else None after little work."""
        if self.problem.pairs:
            return None
        began = clock.cpu()
        with self._running(Budget(self.options.time_limit)) as (context, work):
            if (end := self._track(context, persists=False)) is None:
                return None
            result = result_of(context, work, self.options, end.launch, clock.cpu() - began)
        self._keep(result, context)
        return result if result.optimal else None

    def run(self, budget: Budget) -> tuple[Result, Context]:
        """A solve that leaves the solver as it was."""
        options, began = self.options, clock.cpu()
        with self._running(budget) as (context, work):
            if (end := self._track(context, persists=True)) is not None:
                return result_of(context, work, options, end.launch, clock.cpu() - began), context
            whole, approach, finish_each = variants.procedure(options, context, work)
            last = whole()
            if options.starts > 1:
                each = finish_each if options.solve else None
                first = context.incumbent.best
                Multistart(options.starts - 1, approach, each)(context.problem, work)
                if first.optimal and not work.judge.suspicions(first.x):
                    context.incumbent.prefer(first)
            return result_of(context, work, options, last, clock.cpu() - began), context

    def run_with_pairs(self, budget: Budget) -> Result:
        from ccnlp.launcher import pairs

        return pairs.solve(self.problem, self.options, budget, run)

    def derivatives(self) -> "Derivatives":
        """At the last solution."""
        from ccnlp.verify.sensitivity import Derivatives

        assert self.is_solved and self._tracker is not None and self._tracker.last is not None
        return Derivatives(self.problem, self._tracker.last.x, self._tracker.last.multipliers)

    @contextlib.contextmanager
    def _running(self, budget: Budget) -> Iterator[tuple[Context, Workspace]]:
        problem, options = self.problem, self.options
        assert problem.pairs is None, "no stage knows of them"
        plan, start = variants.plan(options), clip(problem, problem.start)
        # Overflow is an ordinary event far from feasibility.
        with (
            np.errstate(all="ignore"),
            clock.until(budget.ipopt_deadline),
            contextlib.closing(LogFile(options.ipopt)) as log_file,
        ):
            context = self._context(problem, start, budget, log_file)
            work = Workspace(
                problem,
                budget,
                variants.descent_limits(options),
                plan.ingredients if plan else Ingredients(),
                options.seed,
                has_guess=self._has_guess,
                offer=context.launched,
                latest=context.at(start),
                is_last_stage=not options.solve,
            )
            yield context, work

    def _context(self, problem: Problem, start: Vector, budget: Budget, log: LogFile) -> Context:
        options, plan = self.options, variants.plan(self.options)
        tolerance = settings.accepted_violation(options.ipopt)
        factorises = bool(plan and plan.factorises and options.solve)
        return Context(
            problem,
            budget,
            Incumbent(problem, start, tolerance, absolute=plan is None),
            options.ipopt,
            log,
            warm=self._has_models_start,
            jobs=options.jobs,
            factorises=factorises and own_factors.may_serve(options.ipopt),
            notes=list(problem.notes),
        )

    def _track(self, context: Context, persists: bool) -> Attempt | None:
        """The papers' variants and multistart run as they always do, from the last point."""
        options, tracker = self.options, self._tracker
        if tracker is None or not (
            options.solve and options.starts == 1 and variants.plan(options)
        ):
            return None

        def aside(problem: Problem, x: Vector) -> Context:
            return self._context(problem, x, context.budget, context.log_file)

        if self._has_new_start:
            end = tracker.from_start(context)
        else:
            end = tracker.follow(context, aside if persists else None)
        context.is_tracked = end is not None
        return end

    def _keep(self, result: Result, context: Context) -> None:
        """After a failure, the next solve starts where this one did."""
        from ccnlp.search.tracking import Tracker

        if result.feasible:
            self.problem = replace(self.problem, start=result.x.copy())
            self._tracker = self._tracker or Tracker()
            self._tracker.keep(self.problem, context)
            self._has_guess, self._has_models_start, self._has_new_start = True, False, False
        self._optimal_for = self.problem if result.optimal else None


def run(
    model: Model,
    options: Options,
    callback: Callback | None = None,
    *,
    finish: bool = False,
    persist: bool = False,
) -> Result:
    """The one-shot form. `finish` and `persist` are those of a `Budget`."""
    solver, budget = Solver(model, options), Budget(options.time_limit, callback, finish, persist)
    return solver.run_with_pairs(budget) if solver.problem.pairs else solver.run(budget)[0]


def numbers(name: str, given: object, size: int) -> Vector:
    """A new vector. Only a bound may be infinite."""
    try:
        values = np.array(given, float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers, not {given!r:.60}") from None
    if values.shape != (size,):
        raise InputError(f"{name} must have shape ({size},), not {values.shape}")
    is_usable = values == values if name.endswith(("lower", "upper")) else np.isfinite(values)
    if not is_usable.all():
        raise InputError(f"{name} has the value {values[~is_usable][0]}")
    return values


def _changed(**pairs: tuple[ArrayLike | None, Vector]) -> dict[str, Vector]:
    """Of the new vectors, those that differ from the old."""
    changed = {}
    for name, (given, old) in pairs.items():
        if given is not None and ((new := numbers(name, given, len(old))) != old).any():
            changed[name] = new
    return changed
