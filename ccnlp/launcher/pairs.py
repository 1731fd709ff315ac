"""A problem with complementarity conditions, solved as a series of ordinary ones.

The relaxation tightens until it shows which side of each pair is active. That branch is solved,
so the pairs hold exactly, and other branches are tried until none leads down. Only the solver's
verdict on a branch can make a point feasible, and only the trials can leave it optimal.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from ccnlp.explain.diagnose import diagnose
from ccnlp.initialise.budget import Budget
from ccnlp.initialise.records import LaunchPoint, Solution, StartPoint
from ccnlp.launcher import variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.subproblems import Subproblems
from ccnlp.model.feasibility import fit_of
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.scale import Scale, units_at
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.solver.outcome import SUCCESSES, USERS_LIMITS
from ccnlp.transforms.branches import Sides, distances, nearest_sides, on_branch
from ccnlp.transforms.relaxed_pairs import relaxed_pairs, with_width
from ccnlp.verify.gains import objective_size
from ccnlp.verify.other_branches import BIACTIVE, Undecided, proposals, through
from ccnlp.verify.status import Status

_WIDTH, _SHRINK, _NARROWEST = 1.0, 0.1, 1e-10
# In the units of the point: a relaxed solution this near a branch is taken to have chosen it.
_DECIDED = 1e-4
_BARRIER_ON_A_BRANCH, _BARRIER_WHEN_RELAXED = 1e-6, 1e-4
# In a test of stationarity: linear programs, as many again for each 100 pairs, and proposals.
_PROGRAMS, _PROPOSALS = 500, 4
# Predicted gains below this share of the objective's size are what a barrier leaves.
_NOISE = 1e-3
# The looks further off, in the units of the point. With many pairs they find nothing in time.
_WIDE, _WIDE_PROGRAMS, _WIDE_PROPOSALS, _FEW_PAIRS = (1.0, 100.0), 50, 2, 30
_MOST_MOVES, _RESTARTS, _RADII = 100, 12, (1.0, 10.0, 100.0)
_SHARE_OF_TIME, _SAME_SOLUTION = 0.5, 1e-4


class _OnBranch(NamedTuple):
    sides: Sides
    x: Vector


def solve(problem: Problem, options: Options, budget: Budget, run: Callable[..., Result]) -> Result:
    """`run` solves a problem without pairs."""
    # What an earlier solve left of a side at zero is no hint of its size.
    defaults = np.where(np.abs(problem.defaults) > FEASIBLE_WITHIN, problem.defaults, 0.0)
    problem = replace(problem.declared_at(defaults), start=problem.start)
    subproblems = Subproblems(problem, options, budget, run)
    with np.errstate(all="ignore"), contextlib.closing(subproblems.log_file):
        return _Search(problem, options, budget, subproblems).result()


class _Search:
    def __init__(
        self, problem: Problem, options: Options, budget: Budget, subproblems: Subproblems
    ) -> None:
        self._began, self._start = clock.cpu(), clip(problem, problem.start)
        self._problem, self._options, self._budget, self._sub = (
            problem,
            options,
            budget,
            subproblems,
        )
        self._relaxed, self._is_auto = relaxed_pairs(problem), variants.plan(options) is not None
        self._first: Result | None = None
        self._disproof: Result | None = None
        self._doubt = ""

    def result(self) -> Result:
        found: list[Result] = []
        for number, start in enumerate(self._starts()):
            end = self._from(start) if self._options.solve else self._approached(start)
            if end is not None:
                is_news = number > 0 and not end.restarted
                notes = (*end.notes, *["this point was reached from a random start"] * is_news)
                found.append(replace(end, restarted=end.restarted or is_news, notes=notes))
            is_enough = number + 1 >= self._options.starts and (found or not self._is_auto)
            if is_enough or self._must_stop:
                break
        sign = sense(self._problem)
        found.sort(key=lambda end: (not end.unbounded, not end.optimal, sign * end.objective))
        return self._reported(found[0] if found else self._failure(), found)

    @property
    def _must_stop(self) -> bool:
        latest, budget = self._sub.latest, self._budget
        is_capped = latest is not None and latest.status in USERS_LIMITS[:2] and not budget.persist
        return not budget.left or is_capped or self._disproof is not None

    def _starts(self) -> Iterator[Vector]:
        yield self._start
        problem, random = self._problem, np.random.default_rng([self._options.seed, 2])
        units = units_at(problem, self._start, 1.0)
        for number in range(max(_RESTARTS, self._options.starts - 1)):
            reach = _RADII[number % len(_RADII)] * units
            low, high = clip(problem, self._start - reach), clip(problem, self._start + reach)
            yield low + (high - low) * random.random(problem.n)

    def _relaxation(self, width: float, y: Vector, **changes: str) -> Result:
        relaxed = with_width(self._relaxed, width)
        result = self._sub.searched(relaxed, y, _SHARE_OF_TIME, **changes)
        if self._first is None:
            # Here a degenerate side shows its size, as it does not at a solution.
            sizes = np.abs(relaxed.to_user(result.x)).clip(max=1.0)
            self._problem = replace(self._problem, nominal=np.fmax(self._problem.nominal, sizes))
            self._first = result
        self._disproof = result if result.proved_infeasible else self._disproof
        return result

    def _approached(self, start: Vector) -> Result | None:
        """With no Ipopt: a point of the product form, and then one of the branch nearest to it."""
        x = self._relaxed.to_user(self._relaxation(0.0, self._relaxed.from_user(start)).x)
        branch = on_branch(self._problem, nearest_sides(self._problem, x))
        result = self._sub.searched(branch, clip(branch, x), _SHARE_OF_TIME)
        return result if result.feasible else None

    def _from(self, start: Vector) -> Result | None:
        """A relaxation forgets its start, so `auto` also looks at the start's own branch."""
        problem = self._problem
        # In the units that the start itself declares, every side would be equally far.
        at = _OnBranch(nearest_sides(replace(problem, nominal=np.ones(problem.n)), start), start)
        if self._is_auto and problem.is_flat and (reached := self._tried(*at)[0]):
            return self._settled(reached)
        end = self._by_relaxation(start)
        is_behind = end is None or (not end.unbounded and self._is_lower(start, end.x))
        if is_behind and self._is_auto and not self._must_stop and fit_of(problem, start).holds:
            return self._settled(at._replace(x=clip(on_branch(problem, at.sides), start))) or end
        return end

    def _by_relaxation(self, start: Vector) -> Result | None:
        at = None
        for x in self._tightening(start):
            problem = self._problem
            at = _OnBranch(nearest_sides(problem, x), x)
            away = distances(problem, x, Scale.at(problem, x, 1.0)).min(axis=1).max()
            if (problem.is_flat or away <= _DECIDED) and (reached := self._tried(*at)[0]):
                return self._settled(reached)
        if at is None or self._must_stop:
            return None
        result = self._solved(at, _SHARE_OF_TIME)
        if result.feasible and not result.unbounded:
            return self._settled(at._replace(x=result.x))
        return result if result.feasible or result.status is Status.TOLERATED else None

    def _tightening(self, start: Vector) -> Iterator[Vector]:
        """The solutions of ever narrower relaxations, each found from the last."""
        relaxed, width, multipliers = self._relaxed, _WIDTH, None
        y = relaxed.from_user(start)
        while True:
            run = multipliers and self._sub.followed(
                with_width(relaxed, width), y, min(_BARRIER_WHEN_RELAXED, 0.1 * width), multipliers
            )
            if run and run.status in SUCCESSES:
                y, multipliers = run.x, run.multipliers
            elif self._first is not None and self._must_stop:
                return
            else:
                result = self._relaxation(width, y, **(self._variant if run else {}))
                if not result.feasible:
                    yield relaxed.to_user(result.x)
                    return
                # A relaxation may be unbounded where a narrower one is not.
                y = y if result.unbounded and width > _NARROWEST else result.x
                is_solved = result.optimal and result.solve is not None
                multipliers = result.solve.multipliers if is_solved and result.solve else None
            yield relaxed.to_user(y)
            if width <= _NARROWEST or self._must_stop:
                return
            widest = relaxed.values(y)[self._problem.m :].max(initial=0.0) if multipliers else width
            width = max(_SHRINK * min(width, float(widest)), _NARROWEST)

    def _tried(self, sides: Sides, x: Vector) -> tuple[_OnBranch | None, bool]:
        """The end of a short run on a branch if it is feasible, and whether the run converged."""
        branch = on_branch(self._problem, sides)
        run = self._sub.followed(branch, x, _BARRIER_ON_A_BRANCH)
        x = clip(branch, run.x)
        holds = fit_of(branch, x).holds and np.isfinite(branch.objective(x))
        return _OnBranch(sides, x) if holds else None, holds and run.status in SUCCESSES

    @property
    def _variant(self) -> dict[str, str]:
        """A named variant has its say once, at the start."""
        return {} if self._is_auto else {"variant": "none"}

    def _solved(self, at: _OnBranch, share: float = 1.0) -> Result:
        branch = on_branch(self._problem, at.sides)
        return self._sub.searched(branch, clip(branch, at.x), share, **self._variant)

    def _settled(self, at: _OnBranch) -> Result | None:
        """Go down from branch to branch, and have the solver judge the last."""
        result = None
        for _ in range(_MOST_MOVES):
            if (lower := self._below(at)) is not None:
                at, result = lower, None
            elif result is not None:
                break
            else:
                result = self._solved(at)
                if not result.optimal or _is_same(result.x, at.x):
                    break
                at = at._replace(x=result.x)
        else:
            result, self._doubt = self._solved(at), "each branch led down to another"
        if result.optimal and self._doubt:
            return replace(result, status=Status.FEASIBLE, reason=self._doubt)
        return result if result.feasible or result.status is Status.TOLERATED else None

    def _below(self, at: _OnBranch) -> _OnBranch | None:
        """A better point on another branch. Failing that, `_doubt` says if one may be adjacent."""
        problem, self._doubt = self._problem, ""
        if problem.is_flat:
            return None
        seen = {at.sides.tobytes()}
        for sides, x, is_evidence in self._branches(at):
            if self._must_stop:
                self._doubt = "the run ended before the other branches were tried"
                return None
            if sides.tobytes() not in seen:
                seen.add(sides.tobytes())
                end, has_converged = self._tried(sides, x)
                if is_evidence and not has_converged:
                    result = self._solved(_OnBranch(sides, x), _SHARE_OF_TIME)
                    end = _OnBranch(sides, result.x) if result.feasible else end
                    has_converged = result.optimal
                if end is not None and self._is_lower(end.x, at.x):
                    return end
                if is_evidence and not has_converged:
                    self._doubt = "Ipopt failed on another branch that may lead down"
        return None

    def _branches(self, at: _OnBranch) -> Iterator[tuple[Sides, Vector, bool]]:
        """Each with a start, and whether slopes say that it leads down from this very point."""
        problem = self._problem
        near = proposals(
            problem, at.x, at.sides, BIACTIVE, self._within(_PROGRAMS * (1 + len(at.sides) / 100))
        )
        try:
            for number, (sides, _, gain) in enumerate(near):
                if number == _PROPOSALS:
                    raise Undecided
                yield sides, at.x, gain > _NOISE
                if gain <= _NOISE:
                    break
        except Undecided:
            self._doubt = "too many branches meet here to rule out a descent"
        for sides in through(problem, at.x, at.sides):
            yield sides, at.x, False
        for radius in _WIDE if self._is_auto and len(at.sides) <= _FEW_PAIRS else ():
            far = proposals(problem, at.x, at.sides, radius, self._within(_WIDE_PROGRAMS))
            with contextlib.suppress(Undecided):
                yield from ((sides, x, False) for sides, x, _ in islice(far, _WIDE_PROPOSALS))

    def _within(self, programs: float) -> Callable[[], float]:
        solved = count()
        return lambda: self._budget.left if next(solved) < programs else 0.0

    def _is_lower(self, y: Vector, x: Vector) -> bool:
        problem = self._problem
        before, size = problem.objective(x), objective_size(problem, x, units_at(problem, x, 1.0))
        noise = 1e-6 * min(abs(before), size) + 1e-8 * size + 1e-12 * abs(before)
        return sense(problem) * (before - problem.objective(y)) > noise

    def _failure(self) -> Result:
        """At the least violated point. That a branch is infeasible says nothing of the others."""
        problem, options, x = self._problem, self._options, self._sub.least_violated
        assert self._first is not None
        solve, fit = self._sub.latest, fit_of(problem, x)
        status, reason, diagnosis = Status.UNDECIDED, "no branch of the pairs was solved", None
        if self._disproof is not None:
            status, diagnosis = Status.INFEASIBLE, self._disproof.diagnosis
            reason = f"{self._disproof.reason}, with the pairs relaxed"
        elif fit.holds:
            status = Status.FEASIBLE
        elif options.solve and not self._budget.interrupted:
            diagnosis = diagnose(problem, x, 0.0)
        unsolved = "infeasible" if not solve or solve.outcome == "feasible" else solve.outcome
        return replace(
            self._first,
            status=status,
            reason=reason,
            outcome="feasible" if status.is_feasible else unsolved,
            x=x,
            objective=problem.objective(x),
            relative_violation=fit.relative,
            solve=solve,
            diagnosis=diagnosis,
            notes=tuple(problem.notes),
            restarted=False,
            blocks=None,
        )

    def _reported(self, result: Result, found: list[Result]) -> Result:
        problem, first = self._problem, self._first or result
        x = self._relaxed.to_user(first.launch.x) if self._options.solve else result.x
        return replace(
            result,
            variant=self._options.variant,
            violation=violation(problem, result.x),
            seconds=clock.cpu() - self._began,
            start=StartPoint(violation(problem, self._start), self._start),
            launch=self._as_one_step(first.launch, x),
            stages=tuple(self._sub.stages),
            solutions=_distinct(found),
            variable_names=problem.variable_names,
            interrupted=self._budget.interrupted,
        )

    def _as_one_step(self, launch: LaunchPoint, x: Vector) -> LaunchPoint:
        """The violations on its way were those of a relaxation."""
        ends = violation(self._problem, self._start), violation(self._problem, x)
        length = float(np.linalg.norm(x - self._start))
        return replace(launch, x=x, violation=ends[1], violations=ends, step_lengths=(length,))


def _is_same(x: Vector, y: Vector) -> bool:
    return np.allclose(x, y, _SAME_SOLUTION, _SAME_SOLUTION)


def _distinct(found: list[Result]) -> tuple[Solution, ...]:
    optima: list[Solution] = []
    for end in (end for end in found if end.optimal):
        for place, known in enumerate(optima):
            if _is_same(known.x, end.x):
                optima[place] = replace(known, count=known.count + 1)
                break
        else:
            optima.append(Solution(end.objective, end.violation, 1, end.x))
    return tuple(optima)
