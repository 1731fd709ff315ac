"""The ordinary problems that stand in for one with pairs, solved within one run's budget."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ccnlp.initialise.budget import Budget
from ccnlp.initialise.records import Progress, Stage
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model.hints import Hints, Multipliers
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.search.ipopt_run import PUSHES
from ccnlp.solver import ipopt, own_factors
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.log_file import LogFile
from ccnlp.solver.outcome import STALLED, TOO_DENSE, Solve
from ccnlp.solver.settings import Settings
from ccnlp.transforms.rebounded import independent

_STAGE = "ipopt"
# A run from beside its answer that takes longer than this is lost.
_LOCAL_ITERATIONS = 200
# Ipopt's default lets a side end outside its bound by 1e-8 of that.
_EXACT = {"bound_relax_factor": 1e-10}
_NEAR: Settings = {
    **_EXACT,
    **dict.fromkeys(PUSHES, 1e-8),
    **{f"warm_start_{push}": 1e-8 for push in PUSHES},
    "warm_start_mult_bound_push": 1e-8,
    "honor_original_bounds": "yes",
    "constr_viol_tol": 1e-7,
}


class Subproblems:
    """Each is recorded as one stage. Every point and violation that is told is the user's."""

    def __init__(
        self, user: Problem, options: Options, budget: Budget, run: Callable[..., Result]
    ) -> None:
        self._user, self._options, self._budget, self._run = user, options, budget, run
        self._factorises = options.solve and own_factors.may_serve(options.ipopt)
        self.log_file = LogFile(options.ipopt)
        self.stages: list[Stage] = []
        self.latest: Solve | None = None
        self.least_violated = start = clip(user, user.start)
        self._least = violation(user, start)

    def searched(self, problem: Problem, y: Vector, share: float, **changes: Any) -> Result:
        """By the whole solver, in a share of the time left. `changes` are to the options."""
        budget, to_user = self._budget, problem.to_user

        def tell(progress: Progress) -> bool:
            return self._tell(progress.stage, progress.iteration, to_user(progress.x))

        own = replace(problem, start=y, transform=None, suffixes=Hints(None, problem.hints.scaling))
        options = replace(
            self._options,
            **{"start": "file", "starts": 1, "time_limit": share * budget.left, **changes},
            ipopt={**_EXACT, **self._options.ipopt, **self.log_file.for_a_run()},
        )
        callback, finish = tell if budget.is_watched else None, budget.ipopt_deadline == np.inf
        result = self._run(own, options, callback, finish=finish, persist=budget.persist)
        if result.solve is None:
            name, stop, count = result.launch.stage, result.launch.stop, result.launch.iterations
        else:
            name, stop = _STAGE, result.solve.status
            count = sum(stage.iterations for stage in result.stages if stage.name == _STAGE)
            self._keep(problem, result.solve)
        self.stages.append(Stage(name, stop, count, self._seen(to_user(result.x)), result.seconds))
        return result

    def followed(
        self, problem: Problem, y: Vector, barrier: float, multipliers: Multipliers | None = None
    ) -> Solve:
        """By one short run of Ipopt that stays near y."""

        def monitor(iterate: Iterate, _: float) -> object:
            if self._tell(_STAGE, iterate.iteration, problem.to_user(iterate.x)):
                return True
            return iterate.iteration >= _LOCAL_ITERATIONS and STALLED

        y = clip(problem, y)
        ours = {"mu_init": barrier, "warm_start_init_point": "yes" if multipliers else "no"}
        solve = ipopt.solve(
            independent(problem, y),
            y,
            {**_NEAR, **self._options.ipopt, **ours, **self.log_file.for_a_run()},
            deadline=self._budget.ipopt_deadline,
            monitor=monitor,
            multipliers=multipliers,
            scaling=problem.hints.scaling,
            may_fork=True,
            factorises=self._factorises,
        )
        if solve.status == TOO_DENSE:
            self._factorises = False
            return self.followed(problem, y, barrier, multipliers)
        self._keep(problem, solve)
        away = self._seen(problem.to_user(solve.x))
        self.stages.append(Stage(_STAGE, solve.status, solve.iterations, away, solve.seconds))
        return solve

    def _tell(self, stage: str, iteration: int, x: Vector) -> bool:
        budget = self._budget
        return budget.is_watched and budget.tell(stage, iteration, x, violation(self._user, x))

    def _seen(self, x: Vector) -> float:
        if (away := violation(self._user, x)) <= self._least:
            self.least_violated, self._least = x, away
        return away

    def _keep(self, problem: Problem, solve: Solve) -> None:
        x = problem.to_user(solve.x)
        multipliers = problem.multipliers_to_user(solve.multipliers, solve.x)
        away = violation(self._user, x)
        self.latest = replace(solve, x=x, multipliers=multipliers, violation=away, holds=None)
