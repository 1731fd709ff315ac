"""The problem's equalities solved in block-triangular order, with any decisions held."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.block_solver import BlockSolver, Means, Search
from ccnlp.initialise.records import BlockSummary, LaunchPoint
from ccnlp.initialise.restoration import jointly
from ccnlp.initialise.sampling import is_wild
from ccnlp.initialise.workspace import Workspace
from ccnlp.local.polish import polished
from ccnlp.local.suspect_roots import GRAVE
from ccnlp.local.system import Equations, System
from ccnlp.model.protocol import Box, Vector
from ccnlp.model.violation import clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.structure.blocks import Blocks, blocks_of
from ccnlp.structure.decisions import (
    at_the_middle,
    has_few_decisions,
    ordered,
    scattered,
    square_matching,
)
from ccnlp.transforms.rebounded import tightened

STAGE = "blocks"
_NAMED = 5


class _Stop(Exception):
    """The time is up, or the user has asked to stop."""


def block_triangular(problem: Problem, at: LaunchPoint, work: Workspace) -> Iterator[LaunchPoint]:
    """Each turn goes on where the last one paused. With decisions, each chooses them anew."""
    applies = problem.freedom == 0 or (work.has_guess and has_few_decisions(problem))
    if not (applies and problem.expressions and problem.equalities.any()):
        return
    x = clip(problem, problem.from_user(at.x))
    if problem.freedom <= 0:
        launches = _Turns(problem, x, ordered(problem), at, work).launches(BlockSolver.search)
        yield from islice(launches, 1)  # a root near the guess is worth a first try
        plain, origin, there = _at_the_origin(problem, work)
        if there.violation < tuning.POOR * at.violation:
            from_there = _Turns(plain, origin, ordered(problem), there, work)
            yield from islice(from_there.launches(BlockSolver.search), 1)
        yield from launches
        return
    if is_wild(problem, x):
        problem, x, at = _at_the_origin(problem, work)
    for number in count():
        turns = _Turns(*_decided(problem, x, number, work), at, work, passes=int(number > 1))
        if (launch := next(turns.launches(work.ingredients.block_searches[0]), None)) is not None:
            # Blocks leave out the inequalities.
            yield launch if turns.is_feasible else jointly(problem, launch, work)[0]
        elif number >= tuning.TURNS or not work.budget.left:
            return


def past_a_suspect_block(
    problem: Problem, at: LaunchPoint, work: Workspace
) -> Iterator[LaunchPoint]:
    """A root that something else has reached gets the search that one of ours would have had."""
    if work.judge.suspicions(at.x) and not work.judge.is_known(at.x):
        first = min(k for k, signs in work.judge.signs(at.x).items() if set(signs) & set(GRAVE))
        turns = _Turns(problem, clip(problem, problem.start), ordered(problem), at, work)
        turns.solver.resume(problem.from_user(at.x), first)
        launch = next(turns.launches(BlockSolver.search), None)
        if launch and turns.is_feasible:
            yield launch


def _at_the_origin(problem: Problem, work: Workspace) -> tuple[Problem, Vector, LaunchPoint]:
    """With no defaults either, as a guess that is given up tells no sizes."""
    problem = problem.declared_at(np.zeros(problem.n))
    x = clip(problem, problem.start)
    return problem, x, work.at(problem.to_user(x), restarted=True)


def _decided(
    problem: Problem, x: Vector, number: int, work: Workspace
) -> tuple[Problem, Vector, Blocks]:
    """The decisions as given, then in the middle of their bounds, and then drawn."""
    blocks = ordered(problem)
    if number > 1:
        blocks = blocks_of(
            problem.pattern, square_matching(problem, work.random.normal(size=len(x)))
        )
    if number == 0 or (number > 1 and work.random.random() < 0.5):
        # Inequalities take no part in the blocks, except by the bounds that they imply.
        problem = tightened(problem)
    box, x = Box(problem.x_lower, problem.x_upper), clip(problem, x)
    x = at_the_middle(x, box, blocks.columns, (x != problem.start) | (number == 1))
    return problem, scattered(x, box, blocks.columns, work.random) if number > 1 else x, blocks


class _Turns:
    def __init__(
        self,
        problem: Problem,
        x: Vector,
        blocks: Blocks,
        at: LaunchPoint,
        work: Workspace,
        passes: int = 0,
    ) -> None:
        self._problem, self._at, self._work, self._passes = problem, at, work, passes
        recipes, escapes, *_ = work.ingredients
        means = Means(recipes, escapes, self._tick, lambda: work.random)
        self.solver = BlockSolver(Equations.at(problem, x), blocks, means)
        self._largest = int(blocks.sizes.max(initial=0))
        self._steps = self._effort = 0
        self.is_feasible = False

    def launches(self, search: Callable[[BlockSolver, int], Search]) -> Iterator[LaunchPoint]:
        """The root, or until there is one, the best effort of each turn."""
        solver, stop, last = self.solver, "unsolved", self._at.x
        while self._largest and stop not in ("solved", "time") and self._passes < tuning.TURNS:
            if stop == "unsolved":
                tries = search(solver, tuning.DRAWS * self._passes)
                self._passes += 1
            began, self._steps, self._effort = clock.cpu(), 0, 0
            stop, y = "time", solver.equations.x
            with contextlib.suppress(_Stop):
                stop = self._go_on(tries)
                y = y if stop == "solved" else solver.best_effort()
            launch = self._launch(self._problem.to_user(y.copy()), stop, began)
            # What follows has had its chance from the last point.
            if stop == "solved" or not np.array_equal(launch.x, last):
                self.is_feasible, last = self._work.offer(launch), launch.x
                yield launch
            elif stop == "unsolved" and self._passes > 2:
                return

    def _launch(self, x: Vector, stop: str, began: float) -> LaunchPoint:
        user, at, self._work.blocks = self._work.user, self._at, self._summary()
        if stop == "solved" and self._problem.freedom <= 0:
            x = polished(user, x)[0]
            self._work.judge.learn(x.copy(), self.solver)
        away, moved = violation(user, x), float(np.linalg.norm(x - at.x))
        restarted = at.restarted or any(n < self.solver.reached for n in self.solver.drawn)
        return LaunchPoint(
            STAGE, away, self._steps, stop, clock.cpu() - began, x, (at.violation, away), (moved,),
            restarted,
        )  # fmt: skip

    def _go_on(self, tries: Search) -> str:
        until = clock.wall() + tuning.SHARE_OF_TIME * self._work.budget.seconds
        allowed = tuning.BLOCK_STEPS * (self._largest + tuning.STEP_OVERHEAD)
        try:
            while self._effort <= allowed and clock.wall() <= until:
                next(tries)
        except StopIteration as ended:
            return "solved" if ended.value else "unsolved"
        return "paused" if self._work.budget.left else "time"

    def _tick(self, system: System) -> None:
        self._steps, self._effort = self._steps + 1, self._effort + system.n + tuning.STEP_OVERHEAD
        budget = self._work.budget
        if budget.is_watched and self._steps % 10 == 1:
            x = self._problem.to_user(system.equations.x)
            budget.tell(STAGE, self._steps, x, violation(self._work.user, x))
        if not budget.left:
            raise _Stop

    def _summary(self) -> BlockSummary:
        problem, solver = self._problem, self.solver
        summary = BlockSummary(len(solver.blocks.sizes), self._largest, solver.reached)
        if solver.reached == summary.count:
            return summary
        system = solver.equations.system(*solver.blocks.members(solver.reached))
        y = solver.equations.x[system.columns]
        residuals, linear = system.values(y), system.linearise(y)
        misses = np.nan_to_num(np.abs(residuals / linear.lengths), nan=1e300)
        pulls = system.pattern.column_sums(np.abs(linear.entries) * misses[system.pattern.rows])
        rows, columns = (np.argsort(-part, kind="stable")[:_NAMED] for part in (misses, pulls))
        return replace(
            summary,
            failed_size=system.n,
            failed_step=solver.step_of(system.columns[0]),
            failed_rows=tuple(problem.row_names[i] for i in system.rows[rows]),
            failed_variables=tuple(problem.variable_names[j] for j in system.columns[columns]),
        )
