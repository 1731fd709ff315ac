"""A run that, if it fails, says what to change.

A search that has made no headway for a while is paused, and a repair is sought for as long again.
The search ends there only if one change of one of the modeller's numbers lets the model solve in a
fraction of the time that it has resisted. Otherwise it goes on as if nothing had happened.
"""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ccnlp.explain import faults
from ccnlp.explain.anchors import Ended
from ccnlp.explain.diagnose import Diagnosis, diagnose
from ccnlp.explain.specifications import Specifications
from ccnlp.initialise.budget import Budget, Callback
from ccnlp.initialise.records import Progress
from ccnlp.launcher import variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.solver import Solver
from ccnlp.launcher.trials import Trials
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.solver.outcome import OVERTAKEN, STOPPED, USERS_LIMITS
from ccnlp.verify.status import Status

if TYPE_CHECKING:
    from ccnlp.explain.repair_search import RepairSearch

# The specifications of the model's source, where that has more than the model.
Specify = Callable[[], Specifications]
# For a file that a client wrote: gives the model its names, and answers with that function.
Origin = Callable[[Model, Options], Specify]

# The first pause comes after so many CPU seconds or this share of the time limit, whichever is
# more, and each later one after so many times as long.
_FIRST_PAUSE, _FIRST_SHARE, _GROWTH = 1.5, 0.025, 4.0
# With decisions, a sound model often holds only as Ipopt converges, so it is given longer.
_WITH_DECISIONS = 2.0
# The search must have resisted so many times as long as the repaired model takes.
_RESISTED = 3.0
# A search is left alone if it has cut its violation by this factor since half its time.
_HEADWAY = 2.0
_SHARE_OF_TIME, _LEAST_SECONDS, _FIRST_SEEK = 0.25, 4.0, 2.0


def explained(
    model: Model,
    options: Options,
    callback: Callback | None = None,
    specify: Specify | None = None,
    *,
    announce: Callable[[str], None] | None = None,
    finish: bool = False,
    persist: bool = False,
) -> Result:
    """`run`, with faults and repairs in its diagnosis. `announce` hears of faults beforehand."""
    solver = Solver(model, options)
    problem = solver.problem

    def solve(watch: Callback | None, seconds: float) -> Result:
        budget = Budget(seconds, watch, finish, persist)
        return solver.run_with_pairs(budget) if problem.pairs else solver.run(budget)[0]

    if not _is_wanted(solver):
        return solve(callback, options.time_limit)
    explainer = Explainer(problem, solver.options, callback, specify)
    if problem.freedom <= 0 and (parts := faults.parts_of(problem))[0].excess:
        if announce:
            announce(explainer.on_the_structure())
        if parts[1].excess:  # so it is not merely redundant
            explainer.pause_at(0.0)
    result = explainer.around(solver, solve)
    return _with_faults(problem, result) if result.feasible else result


def explained_solve(solver: Solver, callback: Callback | None, specify: Specify) -> Result:
    """The next solve of a kept solver. One that succeeds is not looked at."""
    if not _is_wanted(solver):
        return solver.solve(callback)
    explainer = Explainer(solver.problem, solver.options, callback, specify)
    return explainer.around(solver, lambda watch, _: solver.solve(watch))


def _is_wanted(solver: Solver) -> bool:
    options = solver.options
    is_auto = options.solve and variants.plan(options) is not None
    return is_auto and options.repairs and can_explain(solver.problem)


def can_explain(problem: Problem) -> bool:
    return problem.expressions is not None and not problem.pairs


class Explainer:
    def __init__(
        self, problem: Problem, options: Options, callback: Callback | None, specify: Specify | None
    ) -> None:
        self._problem, self._options, self._callback = problem, options, callback
        self._specify, self._began, self._began_cpu = specify, clock.wall(), clock.cpu()
        self._trials = Trials(options.seed, self._began + options.time_limit, self._is_stopped)
        self._search: RepairSearch | None = None
        self._last: Progress | None = None
        share = _FIRST_SHARE * options.time_limit
        self._pause, self._paused = max(_FIRST_PAUSE, share if share < math.inf else 0.0), 0.0
        self._pause *= _WITH_DECISIONS if problem.freedom > 0 else 1.0
        self._least = self._least_before = math.inf
        self._has_ended_the_search = self._is_interrupted = False

    @property
    def left(self) -> float:
        return max(self._began + self._options.time_limit - clock.wall(), 0.0)

    @property
    def solution(self) -> Vector | None:
        if self._search is None or self._search.solution is None:
            return None
        return self._specs.own_point(self._search.solution)

    def pause_at(self, seconds: float) -> None:
        self._pause = seconds

    def watch(self, progress: Progress) -> bool:
        """The search's callback."""
        self._last, self._least = progress, min(self._least, progress.violation)
        if self._callback is not None and self._callback(progress):
            self._is_interrupted = True
        elif self._least > FEASIBLE_WITHIN:
            searched = clock.cpu() - self._began_cpu - self._paused
            if searched < self._pause / 2:
                self._least_before = self._least
            elif searched >= self._pause:
                self._has_ended_the_search = self._review(searched)
        return self._is_interrupted or self._has_ended_the_search

    def around(self, solver: Solver, solve: Callable[[Callback | None, float], Result]) -> Result:
        """`solve` takes a callback and a time limit."""
        options, result = self._options, solve(self.watch, self._options.time_limit)
        if result.feasible:
            return result if self._is_interrupted else _as_ended(result)
        with np.errstate(all="ignore"):
            result = self._concluded(result)
        if self._is_interrupted or (x := self.solution) is None:
            return result
        solver.update(start=x)  # the search for a repair found that none is needed
        again = solve(self._callback, max(self.left, 0.05 * options.time_limit))
        if not again.feasible:
            return result
        stages, seconds = result.stages + again.stages, result.seconds + again.seconds
        return replace(again, start=result.start, stages=stages, seconds=seconds, restarted=True)

    def _concluded(self, result: Result) -> Result:
        problem = self._problem
        is_limited = result.solve is not None and result.solve.status in USERS_LIMITS
        if self._is_interrupted or result.status in (Status.TOLERATED, Status.UNDEFINED):
            return result
        result = _as_ended(result)
        if result.status is Status.LOCALLY_INFEASIBLE and result.violation <= FEASIBLE_WITHIN:
            self.seek(min(result.seconds / 2, self._allowance))  # rows that fade are cause enough
        elif not (is_limited and result.status is Status.UNDECIDED):
            self.seek(self._allowance)
        diagnosis = self.added_to(result.diagnosis or diagnose(problem, result.x, 0.5))
        seconds = clock.cpu() - self._began_cpu
        result = replace(
            result, diagnosis=diagnosis, seconds=seconds, interrupted=self._is_interrupted
        )
        if diagnosis.proved_infeasible and not result.proved_infeasible:
            status, reason = Status.INFEASIBLE, f"by {diagnosis.proved_by}"
        elif result.status is Status.UNDECIDED and self._search and self._search.is_likely:
            status, reason = Status.LOCALLY_INFEASIBLE, "it solves once a specification is changed"
        else:
            return result
        return replace(result, status=status, reason=reason, outcome="infeasible")

    def seek(self, seconds: float) -> None:
        """For a repair, going on from where the last call ended."""
        from ccnlp.explain.repair_search import RepairSearch

        if self._search is not None and (self._search.repairs or self.solution is not None):
            return
        self._trials.allow(seconds)
        if self.left:
            self._search = self._search or RepairSearch(self._specs, self._trials)
            with contextlib.suppress(Ended), np.errstate(all="ignore"):
                self._search.run()

    def on_the_structure(self) -> str:
        """With no solve."""
        found = faults.structural(self._problem, self._specs)
        return Diagnosis(self._problem.name, math.inf, (), faults=tuple(found)).explanation

    def added_to(self, diagnosis: Diagnosis, is_square: bool = False) -> Diagnosis:
        problem, specs = self._problem, self._specs
        with np.errstate(all="ignore"):
            found = list(faults.of_values(specs))
            if (x := self.solution) is not None:
                found += faults.singular(problem, x) if problem.freedom <= 0 else []
            else:
                found += faults.structural(problem, specs, is_square)
        repairs = self._search.repairs if self._search and x is None else ()
        return replace(diagnosis, faults=tuple(found), repairs=repairs)

    @property
    def _allowance(self) -> float:
        limit = self._options.time_limit
        return max(_SHARE_OF_TIME * limit, min(_LEAST_SECONDS, limit / 2))

    @cached_property
    def _specs(self) -> Specifications:
        if self._specify is not None:
            with contextlib.suppress(InputError):  # its bounds and right sides can still move
                return self._specify()
        return Specifications(self._problem)

    def _review(self, searched: float) -> bool:
        began, is_stalled = clock.cpu(), not self._least < self._least_before / _HEADWAY
        is_stalled |= self._problem.freedom <= 0  # its violation is no measure of progress
        self._pause = max((_GROWTH if is_stalled else 2.0) * searched, _FIRST_PAUSE)
        self._least_before = self._least
        if is_stalled and (spare := self._allowance - self._paused) > 0:
            self.seek(min(max(searched, _FIRST_SEEK), spare))
        self._paused += clock.cpu() - began
        if self._search is None or not self._search.is_likely:
            return self.solution is not None
        self._pause = _RESISTED * self._trials.first
        return searched >= self._pause

    def _is_stopped(self) -> bool:
        if self._callback is not None and not self._is_interrupted:
            if self._last is None:
                x = clip(self._problem, self._problem.start)
                self._last = Progress("", 0, violation(self._problem, x), 0.0, x)
            now = replace(self._last, stage="repairs", seconds=clock.wall() - self._began)
            self._is_interrupted = bool(self._callback(now))
        return self._is_interrupted


def _with_faults(problem: Problem, result: Result) -> Result:
    found = []
    if problem.freedom > 0 and faults.is_simulation(problem):
        found = faults.structural(problem)
    elif result.status is Status.NOT_UNIQUE or (problem.freedom < 0 and problem.is_flat):
        found = faults.singular(problem, result.x)
    diagnosis = Diagnosis(problem.name, result.violation, (), faults=tuple(found))
    return replace(result, diagnosis=diagnosis) if found else result


def _as_ended(result: Result) -> Result:
    """It was stopped through its callback, but not by the user."""
    if not result.interrupted:
        return result
    stages = tuple(
        replace(stage, stop=OVERTAKEN) if stage.stop == STOPPED else stage
        for stage in result.stages
    )
    solve = result.solve
    if solve is not None and solve.status == STOPPED:
        solve = replace(solve, status=OVERTAKEN)
    return replace(result, interrupted=False, stages=stages, solve=solve)
