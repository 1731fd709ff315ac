"""The two kinds of stage that every strategy is made of: a consensus walk and an Ipopt run."""

from collections.abc import Callable
from dataclasses import replace

from ccnlp.consensus import loop
from ccnlp.launcher import hints, starts
from ccnlp.launcher.ledger import Candidate, Ledger
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Mask, Model, Program, Vector
from ccnlp.model.violation import Point, clip, violation
from ccnlp.readers.native import TapeModel
from ccnlp.runtime import clock
from ccnlp.solver import ipopt
from ccnlp.solver.callbacks import Iterate
from ccnlp.solver.outcome import Solve
from ccnlp.solver.settings import Settings

# Sees each of Ipopt's iterates; a true answer stops that run alone.
Watch = Callable[[Iterate, Candidate], object]


def walk(
    ledger: Ledger,
    stage: str,
    x: Vector,
    method: loop.Method,
    limits: loop.Limits,
    *,
    eligible: Mask | None = None,
    model: Model | None = None,
    last: bool = False,
) -> LaunchPoint:
    """Walk on `model`, which may stand in for the ledger's own with other bounds or rows."""
    began, program = clock.cpu(), ledger.program
    violations = [violation(program, clip(model or program, x))]

    def observer(iteration: int, point: Point) -> bool:
        violations.append(point.violation if model is None else violation(program, point.x))
        return ledger.tell(stage, iteration, point.x, violations[-1])

    limits = replace(limits, seconds=min(limits.seconds, ledger.time_left))
    run = loop.run(model or program, x, method, limits, eligible, observer)
    chosen = run.last if last and not ledger.interrupted else run.best
    launch = LaunchPoint(
        stage=stage,
        violation=violation(program, chosen.x),
        iterations=run.iterations,
        stop=str(run.stop),
        seconds=clock.cpu() - began,
        x=chosen.x,
        violations=tuple(violations),
        step_lengths=tuple(run.step_lengths),
    )
    ledger.launched(launch)
    return launch


def joined(first: LaunchPoint, second: LaunchPoint) -> LaunchPoint:
    """Two walks, of which the second began at the first one's point, as one."""
    return replace(
        second,
        iterations=first.iterations + second.iterations,
        seconds=first.seconds + second.seconds,
        violations=first.violations + second.violations[1:],
        step_lengths=first.step_lengths + second.step_lengths,
    )


def solve(
    ledger: Ledger,
    stage: str,
    launch: LaunchPoint,
    settings: Settings,
    *,
    watch: Watch | None = None,
    program: Program | None = None,
) -> Solve:
    """Run Ipopt on `program`, which may stand in for the ledger's own with some rows freed.

    The user's Ipopt options override `settings`. A watched or interrupted run also offers the
    best iterate that it passed.
    """
    model, options = ledger.program, ledger.options
    passed: Candidate | None = None

    def monitor(iterate: Iterate, away: float) -> object:
        nonlocal passed
        x = iterate.x
        away = away if program is None else violation(model, x)
        seen = Candidate(x, away, model.objective(x), stage)
        if passed is None or ledger.rank(seen) < ledger.rank(passed):
            passed = seen
        stop = ledger.tell(stage, iterate.iteration, seen.x, seen.violation)
        return stop or (watch is not None and watch(iterate, seen))

    own_start = starts.is_keyword(options.start, "file")
    run = ipopt.solve(
        program or model,
        launch.x,
        {**settings, **options.ipopt},
        deadline=ledger.ipopt_deadline,
        monitor=monitor,
        multipliers=hints.starting_multipliers(model) if own_start else None,
        scaling=hints.scaling(model),
        may_fork=isinstance(model, TapeModel),  # other models have state that a fork would split
    )
    if program is not None:
        run = replace(run, violation=violation(model, run.x))
    if passed is not None and (watch is not None or ledger.interrupted):
        ledger.offer(replace(passed, launch=launch, solve=run))
    ledger.solved(stage, launch, run)
    return run
