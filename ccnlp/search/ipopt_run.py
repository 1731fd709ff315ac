"""A run of Ipopt from a launch point, on the problem as a configuration transforms it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ccnlp import tuning
from ccnlp.initialise.records import LaunchPoint
from ccnlp.local.polish import is_exact, polished
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector, sense
from ccnlp.model.violation import FEASIBLE_WITHIN, NEARLY_FEASIBLE, Rank, clip, rank, violation
from ccnlp.problem.problem import Problem
from ccnlp.search.context import Attempt, Context
from ccnlp.search.incumbent import Candidate
from ccnlp.search.stall import StallWatch
from ccnlp.solver import ipopt
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.outcome import (
    OUT_OF_ITERATIONS,
    STALLED,
    SUCCESSES,
    TOO_DENSE,
    USERS_LIMITS,
    Solve,
)
from ccnlp.solver.settings import LARGEST_INTEGER, PAPER, Settings
from ccnlp.transforms.presolved import presolved_where_it_pays, remarks
from ccnlp.transforms.rebounded import independent, without_dependent_rows
from ccnlp.transforms.scaled import scaled_at
from ccnlp.transforms.smoothed import smoothed

PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac")

_STAGE = "ipopt"

# Sees each of Ipopt's iterates. An answer stops that run alone, and is its status.
Watch = Callable[[Iterate, Candidate], str | None]


@dataclass(frozen=True, eq=False)
class Ipopt:
    """A configuration. A run has met its goal at convergence, or at a limit that the user set."""

    settings: Settings
    transforms: tuple[Callable[[Problem, Vector], Problem], ...] = ()
    patience: float | None = None
    """Iterations with no headway before the run is given up. With None, only its end counts."""
    most: float = float("inf")
    """Iterations after which it is given up in any case."""

    def __call__(
        self,
        problem: Problem,
        launch: LaunchPoint,
        context: Context,
        watch: Watch | None = None,
        known: Multipliers | None = None,
    ) -> Attempt:
        """`known` are the user's multipliers, at a launch point that is an isolated root."""
        user, budget, incumbent = context.problem, context.budget, context.incumbent
        if budget.interrupted:
            return Attempt(launch)
        inner = problem
        for transform in self.transforms:
            inner = transform(inner, inner.from_user(launch.x))
        if not any(note.startswith("presolve") for note in context.notes):
            context.notes += remarks(inner)
        stalled = StallWatch(user, budget, self.patience) if self.patience else None
        passed: Candidate | None = None
        sign = sense(user)

        def monitor(iterate: Iterate, away: float) -> object:
            nonlocal passed
            x = inner.to_user(iterate.x)
            away = away if inner is user else violation(user, x)
            seen = Candidate(x, away, user.objective(x), _STAGE, away <= FEASIBLE_WITHIN)
            if passed is None or _standing(seen, sign) < _standing(passed, sign):
                passed = seen
            if budget.tell(_STAGE, iterate.iteration, x, away):
                return True
            if iterate.iteration > self.most or (stalled and stalled(iterate, seen)):
                return STALLED
            return watch and watch(iterate, seen)

        multipliers, scaling = inner.hints
        is_read = context.ipopt.get("print_level")  # the lines of two processes would be mixed
        run = ipopt.solve(
            inner,
            inner.from_user(launch.x),
            {**self.settings, **context.ipopt, **context.log_file.for_a_run()},
            deadline=budget.ipopt_deadline,
            monitor=monitor,
            multipliers=multipliers if context.warm else None,
            scaling=scaling,
            may_fork=user.expressions is not None,  # others have state that a fork would split
            runs_ahead=self is DEFAULTS and watch is not None and context.jobs > 1 and not is_read,
            factorises=context.factorises,
            symbolic=user.analysis.once(Ipopt, dict),
        )
        if run.status == TOO_DENSE:
            context.factorises = False
            return self(problem, launch, context, watch, known)
        run = _on_users_model(inner, run, context)
        if known is not None:
            run = replace(run, multipliers=known)
        if passed is not None and (stalled or budget.interrupted):
            seen = incumbent.assess(clip(user, passed.x), _STAGE)
            incumbent.offer(replace(seen, launch=launch, solve=run))
        context.solved(_STAGE, launch, run)
        capped = budget.persist and run.status == OUT_OF_ITERATIONS and run.iterations > 0
        limited = run.status in USERS_LIMITS and (incumbent.best.feasible or not capped)
        met = run.outcome == "feasible" or incumbent.is_as_asked(run) or limited
        return Attempt(launch, met, run)


def _standing(seen: Candidate, sign: float) -> Rank:
    return rank(seen.violation, sign * seen.objective)


def _pushed(distance: float) -> Settings:
    return {**PAPER, **dict.fromkeys(PUSHES, distance)}


AS_PUBLISHED = Ipopt(PAPER)
DEFAULTS = Ipopt({"max_iter": LARGEST_INTEGER}, patience=float("inf"))
IMPATIENT = replace(DEFAULTS, patience=tuning.PATIENCE)
# From a feasible point, the adaptive barrier usually takes the fewest iterations.
ADAPTIVE = Ipopt({**PAPER, "mu_strategy": "adaptive"}, (independent,), tuning.PATIENCE)
# Worth its cost only while it is quick.
BRIEF = replace(ADAPTIVE, most=tuning.BRIEF_ITERATIONS)
# In the units of the launch point, which the default push and barrier would throw away.
SCALED = Ipopt(
    {**_pushed(1e-8), "mu_init": 1e-4, "nlp_scaling_method": "none"},
    (independent, presolved_where_it_pays, scaled_at),
    tuning.PATIENCE,
)
# From what is already an optimum, which any barrier would push along a flat valley. The point
# tells its sizes better than the guess did, and a differenced slope may be too noisy for `tol`.
NEARLY_THERE = Ipopt(
    {
        **SCALED.settings,
        **_pushed(1e-12),
        "mu_init": 1e-11,
        "acceptable_tol": 1e-3,
        "acceptable_iter": 2,
        "acceptable_obj_change_tol": 1e-10,
    },
    (partial(scaled_at, floor=1e-12),),
    tuning.PATIENCE,
)
# Far from a solution, exact second derivatives can mislead or be infinite.
QUASI_NEWTON = replace(
    ADAPTIVE, settings={**_pushed(1e-4), "hessian_approximation": "limited-memory"}
)
# From a point whose claim is in doubt: in its units, and then with no floor under those.
AGAIN = (
    replace(SCALED, transforms=(without_dependent_rows, scaled_at)),
    Ipopt(
        {**SCALED.settings, **_pushed(1e-12), "mu_init": 1e-8, "bound_relax_factor": 0.0},
        (without_dependent_rows, partial(scaled_at, floor=1e-12)),
        tuning.PATIENCE,
    ),
)
SMOOTHED = tuple(
    Ipopt(
        {**SCALED.settings, "mu_init": 0.01 * share, "bound_relax_factor": 0.0},
        (partial(smoothed, share=share), independent, scaled_at),
        tuning.PATIENCE,
    )
    for share in (1e-2, 1e-4, 1e-6)
)
# With no objective every multiplier is zero, so Ipopt finds its test met where it starts.
IN_PLACE = Ipopt(
    {
        **_pushed(1e-16),
        **dict.fromkeys(("bound_mult_init_val", "mu_init"), 1e-16),
        "constr_mult_init_max": 0.0,
        "nlp_scaling_method": "none",
        "max_iter": 3,
    }
)


def _on_users_model(inner: Problem, run: Solve, context: Context) -> Solve:
    """Under `auto`, an end that nearly holds is made to hold."""
    user, incumbent, x = context.problem, context.incumbent, inner.to_user(run.x)
    multipliers = inner.multipliers_to_user(run.multipliers, run.x)
    if not incumbent.absolute and run.status not in USERS_LIMITS:
        fit = incumbent.fit(x := clip(user, x))
        is_near = run.status in SUCCESSES or min(fit.violation, fit.relative) < NEARLY_FEASIBLE
        if is_near and not is_exact(fit) and not context.budget.interrupted:
            x = polished(user, x)[0]
    end = incumbent.assess(x, _STAGE)
    return replace(
        run,
        x=x,
        multipliers=multipliers,
        violation=end.violation,
        objective=end.objective,
        holds=end.feasible,
    )
