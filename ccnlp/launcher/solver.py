"""A solver that is kept: new numbers, and another solve, repeat no analysis."""

import contextlib
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ccnlp.expr.sweeps import sized
from ccnlp.initialise.budget import Budget, Callback
from ccnlp.initialise.workspace import Ingredients, Workspace
from ccnlp.launcher import starts, variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.report import result_of
from ccnlp.launcher.result import Result
from ccnlp.model.protocol import Box, Model, Vector
from ccnlp.model.violation import clip
from ccnlp.problem.parameters import with_values
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.search.context import Context
from ccnlp.search.incumbent import Incumbent
from ccnlp.search.multistart import Multistart
from ccnlp.solver import binding, own_factors, settings
from ccnlp.solver.log_file import LogFile


class Solver:
    """Its problem holds the tape, the blocks, the patterns and the symbolic factors."""

    def __init__(self, model: Model, options: Options) -> None:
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
        problem, slots = self.problem, self.problem.parameters
        rows = slots.row_box if slots else Box(problem.row_lower, problem.row_upper)
        rows = Box(
            _new("row_lower", row_lower, rows.lower), _new("row_upper", row_upper, rows.upper)
        )
        if slots or parameters is not None:
            values = None if parameters is None else np.asarray(parameters, float)
            problem = with_values(problem, values, rows)
            rows = Box(problem.row_lower, problem.row_upper)
        self.problem = replace(
            problem,
            x_lower=_new("x_lower", x_lower, problem.x_lower),
            x_upper=_new("x_upper", x_upper, problem.x_upper),
            row_lower=rows.lower,
            row_upper=rows.upper,
            start=_new("start", start, problem.start),
        )

    def solve(
        self, callback: Callback | None = None, *, finish: bool = False, persist: bool = False
    ) -> Result:
        """`finish` and `persist` are those of a `Budget`."""
        problem, options, began = self.problem, self.options, clock.cpu()
        plan, start = variants.plan(options), clip(problem, problem.start)
        tolerance, log_file = settings.accepted_violation(options.ipopt), LogFile(options.ipopt)
        factorises = bool(plan and plan.factorises and options.solve)
        # Overflow is an ordinary event far from feasibility.
        with np.errstate(all="ignore"), contextlib.closing(log_file):
            context = Context(
                problem,
                Budget(options.time_limit, callback, finish, persist),
                Incumbent(problem, start, tolerance, absolute=plan is None),
                options.ipopt,
                log_file,
                warm=starts.is_keyword(options.start, "file"),
                jobs=options.jobs,
                factorises=factorises and own_factors.may_serve(options.ipopt),
                notes=list(problem.notes),
            )
            work = Workspace(
                problem,
                context.budget,
                variants.descent_limits(options),
                plan.ingredients if plan else Ingredients(),
                options.seed,
                has_guess=not starts.is_keyword(options.start, "random"),
                offer=context.launched,
                latest=context.at(start),
                is_last_stage=not options.solve,
            )
            whole, approach, finish_each = variants.procedure(options, context, work)
            last = whole()
            if options.starts > 1:
                each = finish_each if options.solve else None
                Multistart(options.starts - 1, approach, each)(problem, work)
            return result_of(context, work, options, last, clock.cpu() - began)


def run(
    model: Model,
    options: Options,
    callback: Callback | None = None,
    *,
    finish: bool = False,
    persist: bool = False,
) -> Result:
    """The one-shot form."""
    return Solver(model, options).solve(callback, finish=finish, persist=persist)


def _new(name: str, values: ArrayLike | None, old: Vector) -> Vector:
    return old if values is None else sized(np.array(values, float), len(old), name)
