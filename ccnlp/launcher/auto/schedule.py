"""The schedule: prove, try the user's start, then search and launch until Ipopt converges."""

from collections.abc import Collection
from functools import cached_property

from ccnlp.expr.intervals import Box
from ccnlp.launcher import bounds, stages, starts
from ccnlp.launcher.auto import dependent_rows, tuning
from ccnlp.launcher.auto.search import Search
from ccnlp.launcher.auto.stall import StallWatch
from ccnlp.launcher.ledger import Ledger
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Vector
from ccnlp.solver.outcome import USERS_LIMITS, Solve
from ccnlp.solver.settings import PAPER

# Each can be left out, as the variant auto_no_<ingredient>, to measure what it is worth.
INGREDIENTS = ("joint", "balance", "restarts", "relaunch", "tuning", "bounds", "domains", "stall")

_LAUNCHES, _LAUNCHES_ONCE_FEASIBLE = 40, 10
_PATIENCE_WITH_THE_START, _PATIENCE = 400, 150


class Auto:
    def __init__(self, ledger: Ledger, without: Collection[str] = ()) -> None:
        self._ledger, self._without = ledger, without
        program = ledger.program
        box = None if "bounds" in without else bounds.tightened(program)
        ledger.proved_infeasible = box is None and "bounds" not in without
        self.box = box or Box(program.x_lower, program.x_upper)

    def run(self) -> None:
        ledger = self._ledger
        start, solving = ledger.start, ledger.options.solve
        informed = not starts.is_keyword(ledger.options.start, "random")
        if ledger.proved_infeasible:
            self.launch_point(start.x)  # the least violation still tells the user something
        elif not solving:
            if not (informed and start.feasible and ledger.is_smooth_at(start.x)):
                self._search.best_launch(start.x if informed else None, patient=True)
        elif not (informed and self._settles(self._try_the_start())):
            self._search_and_launch(start.x if informed else None)

    def launch_point(self, x: Vector) -> LaunchPoint:
        return self._search.repair(x)

    def solve_from(self, launch: LaunchPoint, attempt: int = 0) -> Solve:
        ledger, tuned = self._ledger, "tuning" not in self._without
        loosened = None
        if tuned and dependent_rows.surplus(ledger.program) > 0:
            loosened = dependent_rows.loosened(ledger.program, launch.x, keep_near=attempt % 3 == 2)
        settings = tuning.settings(ledger.program, launch, attempt) if tuned else PAPER
        watch = self._watch(_PATIENCE)
        return stages.solve(ledger, "ipopt", launch, settings, watch=watch, program=loosened)

    def _try_the_start(self) -> Solve:
        """Exactly as Ipopt alone would, so that a good start loses nothing."""
        watch = self._watch(_PATIENCE_WITH_THE_START)
        return stages.solve(self._ledger, "ipopt", self._ledger.launch, PAPER, watch=watch)

    def _search_and_launch(self, x: Vector | None) -> None:
        ledger, since_feasible = self._ledger, 0
        for attempt in range(1 if "relaunch" in self._without else _LAUNCHES):
            launch = self._search.best_launch(x)
            if ledger.interrupted:
                return
            solve = self.solve_from(launch, attempt)
            since_feasible += ledger.best.feasible
            if self._settles(solve) or since_feasible >= _LAUNCHES_ONCE_FEASIBLE:
                return
            x = solve.x if tuning.goes_on(attempt + 1) else None

    def _settles(self, solve: Solve) -> bool:
        ledger = self._ledger
        return ledger.best.optimal or not ledger.time_left or solve.status in USERS_LIMITS

    def _watch(self, patience: int) -> stages.Watch:
        return (
            StallWatch(self._ledger, patience) if "stall" not in self._without else lambda *_: False
        )

    @cached_property
    def _search(self) -> Search:
        return Search(self._ledger, self.box, self._without)
