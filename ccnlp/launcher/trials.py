"""The solves that a search for repairs makes, within one budget."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ccnlp.explain.anchors import Effort, Ended
from ccnlp.initialise.block_solver import BlockSolver, Means
from ccnlp.initialise.block_triangular import block_triangular
from ccnlp.initialise.budget import Budget, Callback
from ccnlp.initialise.degrees_of_freedom import with_decisions_free
from ccnlp.initialise.records import Progress, unmoved
from ccnlp.initialise.restoration import restored
from ccnlp.initialise.workspace import Workspace
from ccnlp.launcher import variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.solver import run
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.local.polish import polished
from ccnlp.local.root_finders import newton
from ccnlp.local.system import Equations
from ccnlp.model.feasibility import fit_of
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import units_at
from ccnlp.model.violation import NEARLY_FEASIBLE, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.search.auto import INGREDIENTS
from ccnlp.search.ipopt_run import SCALED
from ccnlp.solver import ipopt
from ccnlp.structure import bounds
from ccnlp.structure.blocks import Blocks
from ccnlp.transforms.rebounded import independent
from ccnlp.transforms.scaled import scaled_at

_MINIMISING = {**SCALED.settings, "max_iter": 60, "mu_init": 1e-5, "bound_relax_factor": 0.0}
# Steps of a descent from a point that is near, and reports of progress in a longer search.
_STEPS = {Effort.NEAR: 30, Effort.INITIALISER: 150, Effort.SEARCH: 600}
_CORRECTING_STEPS = 300
_FOLLOW_UP_SECONDS, _FOLLOW_UP_SEARCHES = 1.5, 4.0


class _Spent(Exception):
    """One trial has had its steps."""


class Trials:
    """Each is limited in steps, so that what is found does not depend on the machine."""

    def __init__(self, seed: int, deadline: float, is_stopped: Callable[[], bool]) -> None:
        """`deadline` is on `clock.wall`."""
        self._options, self._is_stopped = Options(seed=seed, jobs=1), is_stopped
        self._deadline, self._until = deadline, np.inf
        self.first = 0.0
        """The CPU seconds of the first search that succeeded."""

    def allow(self, seconds: float) -> None:
        """Of CPU time. The first success replaces them by enough to follow it up."""
        self._until, self.first = clock.cpu() + seconds, 0.0

    def feasible(self, problem: Problem, effort: Effort) -> Vector | None:
        self._go_on()
        if fit_of(problem, x := clip(problem, problem.start)).holds:
            return x
        if bounds.tightened(problem) is None:
            return None
        began, x = clock.cpu(), self.attempt(problem, effort)
        return x if self._succeeded(problem, x, began) else None

    def corrected(self, problem: Problem, blocks: Blocks) -> tuple[Vector, bool]:
        self._go_on()
        began, steps = clock.cpu(), _CORRECTING_STEPS + len(blocks.sizes) // 4

        def tick(_: object) -> None:
            nonlocal steps
            self._go_on()
            if (steps := steps - 1) < 0:
                raise _Spent

        random = np.random.default_rng(self._options.seed)
        equations = Equations.at(problem, clip(problem, problem.start))
        means = Means(INGREDIENTS.recipes, INGREDIENTS.escapes, tick, lambda: random)
        solver = BlockSolver(equations, blocks, means)
        with contextlib.suppress(_Spent):
            for _ in with_decisions_free(solver, 0):
                pass
        x = equations.x.copy()
        if solver.reached == len(blocks.sizes):
            x = self._descent(problem, x, _STEPS[Effort.NEAR] // 3)
        return x, self._succeeded(problem, x, began)

    def _succeeded(self, problem: Problem, x: Vector, began: float) -> bool:
        if not fit_of(problem, x).holds:
            self._go_on()
            return False
        if not self.first:
            self.first = clock.cpu() - began
            self._until = clock.cpu() + max(_FOLLOW_UP_SECONDS, _FOLLOW_UP_SEARCHES * self.first)
        return True

    def attempt(self, problem: Problem, effort: Effort) -> Vector:
        self._go_on()
        x, steps = clip(problem, problem.start), _STEPS[effort]
        options = replace(self._options, time_limit=max(self._deadline - clock.wall(), 0.0))
        if effort is Effort.NEAR and problem.freedom == 0:
            return self._newton(problem, x)
        if effort is Effort.NEAR:
            return self._descent(problem, x, steps)
        if effort is Effort.SEARCH:
            return run(problem, options, self._within(steps)).x
        at = unmoved(x, violation(problem, x))
        work = Workspace(
            problem, Budget(options.time_limit, self._within(steps)),
            variants.descent_limits(options), INGREDIENTS, options.seed, has_guess=True,
            offer=lambda launch: fit_of(problem, launch.x).holds, latest=at,
        )  # fmt: skip
        x = (next(block_triangular(problem, at, work), None) or restored(problem, at, work)).x
        return polished(problem, x)[0] if violation(problem, x) < NEARLY_FEASIBLE else x

    def minimum(self, problem: Problem, y: Vector) -> tuple[Vector, Vector] | None:
        self._go_on()
        own = replace(problem, transform=None, suffixes=problem.hints)
        scaled = scaled_at(independent(own, y), y)
        solve = ipopt.solve(
            scaled, scaled.from_user(y), _MINIMISING, deadline=self._deadline,
            monitor=lambda *_: self._is_over(),
        )  # fmt: skip
        end = self._descent(own, clip(own, scaled.to_user(solve.x)), _STEPS[Effort.NEAR])
        if not fit_of(own, end).holds or own.objective(end) > 1.001 * own.objective(y):
            return None
        return end, scaled.multipliers_to_user(solve.multipliers, solve.x).rows

    def _newton(self, problem: Problem, x: Vector) -> Vector:
        equations, masks = Equations.at(problem, x), (problem.equalities, problem.free)
        system = equations.system(*(np.flatnonzero(mask).astype(np.int32) for mask in masks))
        if system.n:
            end = newton(system, x[system.columns], lambda _: self._go_on())
            equations.x[system.columns] = end.y
        return equations.x.copy()

    def _descent(self, problem: Problem, x: Vector, steps: int) -> Vector:
        if fit_of(problem, x).holds:
            return x
        method = LevenbergMarquardt(partial(units_at, problem), problem.least_squares())
        for point in islice(method.iterates(problem, x), steps):
            self._go_on()
            x = point.x
            if point.violation < NEARLY_FEASIBLE and fit_of(problem, x).holds:
                break
        return x

    def _within(self, steps: int) -> Callback:
        def is_spent(_: Progress) -> object:
            nonlocal steps
            steps -= 1
            return steps < 0 or self._is_over()

        return is_spent

    def _is_over(self) -> bool:
        return clock.wall() >= self._deadline or clock.cpu() >= self._until or self._is_stopped()

    def _go_on(self) -> None:
        if self._is_over():
            raise Ended
