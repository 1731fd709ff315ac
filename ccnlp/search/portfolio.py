"""An algorithm portfolio with geometric restarts.

Ipopt runs from the user's guess. At iterations 40, 80, 160 and so on, unless it is nearly feasible
and advancing, it is paused while the next launch has a turn. So whatever it solves alone, `auto`
solves too. Turns are counted in iterations, so the winner does not depend on the machine.
"""

import math
from collections.abc import Iterator
from functools import cached_property, partial

from ccnlp import tuning
from ccnlp.initialise.block_triangular import STAGE as BLOCKS
from ccnlp.initialise.block_triangular import block_triangular
from ccnlp.initialise.improvers import is_plainly_nonconvex
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.restoration import is_smooth_at, restored
from ccnlp.initialise.sampling import is_wild
from ccnlp.initialise.workspace import Workspace
from ccnlp.model.violation import NEARLY_FEASIBLE
from ccnlp.search import verdicts
from ccnlp.search.auto import Plan
from ccnlp.search.context import Attempt, Context
from ccnlp.search.incumbent import Candidate
from ccnlp.search.ipopt_run import DEFAULTS, Ipopt
from ccnlp.search.stall import StallWatch
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.outcome import OVERTAKEN, STALLED
from ccnlp.structure.decisions import has_few_decisions
from ccnlp.transforms.rebounded import tightened
from ccnlp.verify.status import Status


class Portfolio:
    def __init__(self, plan: Plan, context: Context, work: Workspace) -> None:
        self._plan, self._context, self._work = plan, context, work
        self._problem, self._start = context.problem, work.latest
        self._streams = {
            launch: launch.initialiser(self._problem, self._start, work)
            for launch in plan.portfolio
        }
        self._attempts = self._take_turns()
        self._last = Attempt(self._start)

    def solve(self) -> LaunchPoint:
        """The incumbent has the answer. This is the last launch point."""
        context, repair = self._context, partial(restored, self._problem, work=self._work)
        # In a large optimisation the proof can wait until Ipopt has been seen to struggle.
        can_wait = self._problem.freedom > 0 and self._problem.m > tuning.MANY_ROWS
        if not can_wait and self._is_disproved():
            return repair(self._start)
        # A square problem is quicker by blocks, unless the user wants Ipopt's view of the start.
        if context.ipopt.get("max_iter") != 0 and (root := self._root()):
            self._last = verdicts.finished(self._problem, root, context)
        for initialiser, ipopt in self._plan.openers * (context.ipopt.get("max_iter") != 0):
            if launch := next(initialiser(self._problem, self._start, self._work), None):
                self._last = verdicts.finished(self._problem, launch, context, ipopt)
        if not self._last.met and self._work.has_guess and context.budget.left:
            self._lead()
        while not self._last.met and next(self._attempts, None):
            pass
        if context.solve is None and not self._last.met:  # a result has a status of Ipopt's
            self._last = verdicts.checked(
                DEFAULTS(self._problem, self._last.launch, context), context
            )
        self._improve()
        return verdicts.concluded(self._last, context, repair).launch

    def approach(self) -> LaunchPoint:
        """With no Ipopt to follow: the first feasible point, or else the least violated."""
        context, start = self._context, self._start
        if self._is_disproved():
            return restored(self._problem, start, self._work)
        is_good = context.incumbent.start.feasible and is_smooth_at(self._problem, start.x)
        if self._work.has_guess and is_good:
            return start
        best = self._root()
        if best is None:
            launches = (launch for launch, _ in self._launches(self._problem.freedom == 0))
            for launch in launches:
                best = min(launch, best or launch, key=lambda each: each.violation)
                if context.incumbent.fit(launch.x).holds and is_smooth_at(self._problem, launch.x):
                    return launch
        return best or start

    def _improve(self) -> None:
        context, incumbent, problem = self._context, self._context.incumbent, self._problem
        # Blocks hold the decisions at their defaults, which may lie in a poor basin.
        is_small = problem.n + problem.m <= tuning.WORTH_A_RIVAL
        is_by_blocks = incumbent.best.optimal and BLOCKS in (s.name for s in context.stages)
        if is_by_blocks and is_small and problem.freedom > 0 and not problem.is_flat:
            last, self._work.latest = self._last, self._start
            next(self._attempts, None)
            self._last = last
        for initialiser, ipopt in self._plan.improvers * incumbent.best.optimal:
            at = self._work.at(incumbent.best.x, incumbent.best.restarted)
            for launch in initialiser(self._problem, at, self._work) if context.budget.left else ():
                verdicts.finished(self._problem, launch, context, ipopt, is_a_rival=True)
                if not context.budget.left:
                    return

    def _is_disproved(self) -> bool:
        is_wanted = tightened in self._plan.ingredients.regions
        return is_wanted and verdicts.is_disproved(self._context)

    def _root(self) -> LaunchPoint | None:
        for launch, stream in self._streams.items():
            if launch.initialiser is block_triangular and self._problem.freedom == 0:
                point = next(stream, None)
                return point if point and self._context.incumbent.fit(point.x).holds else None
        return None

    def _launches(self, with_blocks: bool = True) -> Iterator[tuple[LaunchPoint, Ipopt]]:
        """Row after row of the portfolio, and round again, while any has a point to offer."""
        rows = [r for r in self._streams if with_blocks or r.initialiser is not block_triangular]
        left, incumbent = self._plan.turns, self._context.incumbent
        while rows and left > 0:
            row = rows.pop(0)
            if (launch := next(self._streams[row], None)) is not None:
                rows.append(row)
                self._work.latest = launch
                yield launch, row.ipopt
                left = (
                    min(left, tuning.TURNS_ONCE_FEASIBLE if incumbent.best.feasible else left) - 1
                )
            if not self._context.budget.left:
                return

    def _take_turns(self) -> Iterator[Attempt]:
        for launch, ipopt in self._launches() if self._context.budget.left else ():
            end = verdicts.finished(self._problem, launch, self._context, ipopt)
            self._last = end._replace(met=end.met or verdicts.is_conceded(self._context))
            self._work.latest = end.end
            yield self._last

    def _lead(self) -> None:
        problem, context, work = self._problem, self._context, self._work
        budget, stalled = context.budget, StallWatch(problem, context.budget, tuning.PATIENCE)
        least, look, check = math.inf, tuning.FIRST_LOOK, 2 * tuning.FIRST_LOOK
        late = (1.0 - tuning.SHARE_OF_TIME) * budget.left
        is_designing = not (problem.is_flat or has_few_decisions(problem))

        def is_trusted() -> bool:
            return is_designing and not self._is_wild

        def watch(iterate: Iterate, seen: Candidate) -> str | None:
            nonlocal least, look, late, check
            count, is_stalled = iterate.iteration, stalled(iterate, seen)
            least = min(least, seen.violation if count else math.inf)
            if self._last.met:
                return OVERTAKEN if is_stalled or count >= tuning.REPRIEVE else None
            if count >= check:
                check = 2 * count
                if end := verdicts.on_the_way(seen, context):
                    self._last = end
                    return OVERTAKEN
            if not (is_stalled or least > NEARLY_FEASIBLE):
                return None
            if count >= tuning.LEADERS_ITERATIONS:
                return STALLED
            is_early = count < look or (
                count < tuning.LATE_LOOK and not iterate.restoring and is_trusted()
            )
            if is_early and not 0.0 < budget.left < late:
                return None
            if seen.violation <= NEARLY_FEASIBLE:
                work.latest = work.at(seen.x)
            next(self._attempts, None)
            look, late = max(look, 2 * count), budget.left / 2
            return OVERTAKEN if self._last.met and not (is_trusted() and self._has_basins) else None

        work.has_led = True
        end = DEFAULTS(problem, self._start, context, watch)
        if self._last.met:
            verdicts.checked(end, context, is_a_rival=True)
        else:
            self._last = end = verdicts.checked(end, context)
            work.latest = end.end if end.violation <= NEARLY_FEASIBLE else work.latest

    @cached_property
    def _is_wild(self) -> bool:
        return is_wild(self._problem, self._start.x)

    @property
    def _has_basins(self) -> bool:
        """Whether Ipopt's own run could reach a better optimum than the one that overtook it."""
        best = self._context.incumbent.best
        return best.status is Status.OPTIMAL and is_plainly_nonconvex(self._problem, best.x)
