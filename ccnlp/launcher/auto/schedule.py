"""The schedule: prove, try the user's start, then search and launch until Ipopt converges."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property, partial

from ccnlp.expr.intervals import Box
from ccnlp.launcher import bounds, stages, starts
from ccnlp.launcher.auto import dependent_rows, tuning
from ccnlp.launcher.auto.search import Search
from ccnlp.launcher.auto.stall import StallWatch
from ccnlp.launcher.ledger import Candidate, Ledger
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import NEARLY_FEASIBLE
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.outcome import OUT_OF_TIME, USERS_LIMITS, Solve
from ccnlp.solver.settings import PAPER

# Each can be left out, as the variant auto_no_<ingredient>, to measure what it is worth.
INGREDIENTS = (
    "joint",
    "balance",
    "restarts",
    "relaunch",
    "tuning",
    "bounds",
    "domains",
    "stall",
    "sweeps",
)

_LAUNCHES, _LAUNCHES_ONCE_FEASIBLE = 20, 10
_TRIES, _TRIES_WITHOUT_IPOPT = 8, 132
_PATIENCE_WITH_THE_START, _PATIENCE = 400, 150
_OVERTIME = 0.04


class Auto:
    def __init__(self, ledger: Ledger, without: Collection[str] = ()) -> None:
        self._ledger, self._without = ledger, without
        program = ledger.program
        box = None if "bounds" in without else bounds.tightened(program)
        ledger.proved_infeasible = box is None and "bounds" not in without
        self._box = box or Box(program.x_lower, program.x_upper)

    def run(self) -> None:
        ledger, start = self._ledger, self._ledger.start
        # A random start holds no knowledge, and shrunken it is just another fresh one.
        guess = None if starts.is_keyword(ledger.options.start, "random") else start.x
        if ledger.proved_infeasible:
            ledger.launch = self.launch_point(start.x)  # a least violation is still of use
        elif ledger.options.solve:
            self._salvage(self._launch_until_settled(guess))
        elif guess is None or not (start.feasible and ledger.is_smooth_at(guess)):
            self._search.best_launch(guess, _TRIES_WITHOUT_IPOPT)

    def launch_point(self, x: Vector) -> LaunchPoint:
        return self._search.repair(x)

    def solve_from(self, launch: LaunchPoint, attempt: int = 0) -> Solve:
        ledger, tuned = self._ledger, "tuning" not in self._without
        loosened = None
        if tuned and dependent_rows.surplus(ledger.program) > 0:
            loosened = dependent_rows.loosened(ledger.program, launch.x, keep_near=attempt % 3 == 2)
        settings = {**PAPER, **tuning.plan(attempt).settings} if tuned else PAPER
        run = partial(stages.solve, ledger, "ipopt", program=loosened)
        solve = run(launch, settings, watch=self._watch(_PATIENCE))
        if (
            tuned
            and solve.outcome == "feasible"
            and tuning.was_scaled_away(ledger.program, launch.x, solve.x)
        ):
            again = replace(launch, x=solve.x, violation=solve.violation)
            sharper = run(again, {**PAPER, **tuning.GENTLE}, watch=self._watch(_PATIENCE))
            if sharper.outcome == "feasible":
                ledger.retract(solve)
                return sharper
        return solve

    def _launch_until_settled(self, x: Vector | None) -> Solve | None:
        ledger, solve, since_feasible = self._ledger, None, 0
        if x is not None:
            solve = self._try_the_start()
            x = solve.x if solve.violation <= NEARLY_FEASIBLE else x
        for attempt in range(1 if "relaunch" in self._without else _LAUNCHES):
            if self._is_settled(solve) or since_feasible >= _LAUNCHES_ONCE_FEASIBLE:
                break
            launch = self._search.best_launch(x, _TRIES + attempt)
            if ledger.interrupted:
                break
            solve = self.solve_from(launch, attempt)
            since_feasible += ledger.best.feasible
            x = solve.x if tuning.plan(attempt + 1).goes_on else None
        return solve

    def _try_the_start(self) -> Solve:
        """Exactly as Ipopt alone would, so that a good start loses nothing.

        If that takes half the time, Ipopt waits while a search secures a feasible point.
        """
        ledger, searched = self._ledger, False
        has_stalled, halfway = self._watch(_PATIENCE_WITH_THE_START), ledger.time_left / 2

        def watch(iterate: Iterate, seen: Candidate) -> object:
            nonlocal searched
            if not (searched or seen.feasible) and 0.0 < ledger.time_left < halfway:
                searched = True
                self._search.best_launch(seen.x, _TRIES)
            return has_stalled(iterate, seen)

        return stages.solve(ledger, "ipopt", ledger.launch, PAPER, watch=watch)

    def _is_settled(self, solve: Solve | None) -> bool:
        if solve is None:
            return False
        ledger = self._ledger
        converged = ledger.best.optimal or ledger.is_as_asked(solve)
        return converged or solve.status in USERS_LIMITS or not ledger.time_left

    def _salvage(self, solve: Solve | None) -> None:
        """A run cut short is often a few steps from a feasible point with a good objective."""
        ledger = self._ledger
        if solve is not None and solve.status == OUT_OF_TIME and not ledger.best.optimal:
            ledger.deadline += _OVERTIME * ledger.options.time_limit
            if ledger.time_left:
                self._search.repair(solve.x)

    def _watch(self, patience: int) -> stages.Watch:
        if "stall" in self._without:
            return lambda iterate, seen: False
        return StallWatch(self._ledger, patience)

    @cached_property
    def _search(self) -> Search:
        return Search(self._ledger, self._box, self._without)
