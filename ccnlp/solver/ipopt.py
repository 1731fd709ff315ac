"""One run of Ipopt."""

import contextlib
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import Pattern, Program, Vector
from ccnlp.model.violation import violation
from ccnlp.runtime import clock, subprocess
from ccnlp.runtime.interrupts import ForeignCall
from ccnlp.solver import own_factors, remote
from ccnlp.solver.binding import cyipopt
from ccnlp.solver.callbacks import Callbacks, ExactCallbacks, Iterate
from ccnlp.solver.outcome import (
    CRASHED,
    OUT_OF_TIME,
    OVERTAKEN,
    STALLED,
    STATUSES,
    STOPPED,
    TOO_DENSE,
    Solve,
)
from ccnlp.solver.settings import QUIET, Settings

# Below this many variables and rows, even a dense factorisation is over in a moment.
_LARGE = 2500
# The work of ccnlp's own factorisation is bounded, and a fork costs it several iterations.
_WORTH_A_CORE, _HUGE = 10_000, 50_000
_HEARTBEAT_SECONDS = 0.1
_MOST_NUMBERS_AHEAD = 30_000_000

# Sees each iterate and its violation, and the latest again while a long iteration lasts.
# A true answer stops the run, and if it is text, that is the run's status.
Monitor = Callable[[Iterate, float], object]


def solve(
    program: Program,
    x: Vector,
    settings: Settings,
    *,
    deadline: float = math.inf,
    monitor: Monitor | None = None,
    multipliers: Multipliers | None = None,
    scaling: Scaling | None = None,
    may_fork: bool = False,
    runs_ahead: bool = False,
    factorises: bool = False,
    symbolic: dict[Any, Any] | None = None,
) -> Solve:
    """`deadline` is on `clock.wall`.

    Ipopt reads `multipliers` under warm_start_init_point=yes, and `scaling` under
    nlp_scaling_method=user-scaling. With `runs_ahead`, a forked run does not wait for `monitor`.
    With `factorises`, ccnlp's own factorisation serves, and the status may be TOO_DENSE.
    It keeps its analyses in `symbolic`.
    """
    began, trace = clock.cpu(), _Trace(program, x, deadline, monitor)
    exact = str(settings.get("hessian_approximation", "exact")).lower() == "exact"
    pattern = program.hessian_pattern() if exact else None
    job: Callable[..., Any] = partial(_call_ipopt, x, pattern, multipliers, scaling)
    if factorises:
        known = {} if symbolic is None else symbolic
        job = partial(_with_own_factors, job, {**own_factors.SETTINGS, **settings}, known)
    else:
        job = partial(job, settings)
    size, end = program.n + program.m, None
    large = (_WORTH_A_CORE if runs_ahead else _HUGE) if factorises else _LARGE
    if may_fork and size > large and subprocess.is_safe():
        # Load what the child needs here, where the clock allows for it and it stays loaded.
        cyipopt()
        program.jacobian(x)
        if pattern is not None:
            program.hessian(x, 0.0, np.zeros(program.m))
        if runs_ahead:
            end = _ahead(partial(job, program), trace)
        else:
            end = _served(subprocess.Subprocess(lambda parent: job(program, parent.ask)), trace)
    elif size > (_HUGE if factorises else _LARGE) and remote.may_take_long(program, pattern):
        end = _spawned(job, trace, prints=bool(settings.get("print_level")))
    status, last, final = end or job(program, trace.record)
    if status == "Invalid_Option":
        raise InputError(
            "Ipopt refused its options, for example a linear solver that this build lacks; "
            "the Ipopt option print_level=2 shows why"
        )
    if not np.isfinite(last).all() or trace.stopped in (STALLED, OVERTAKEN):
        last = trace.latest.x
    return Solve(
        status=trace.stopped or status,
        iterations=trace.latest.iteration,
        violation=violation(program, last),
        objective=program.objective(last),
        x=last,
        multipliers=final or Multipliers(*map(np.zeros, (program.m, program.n, program.n))),
        violations=tuple(trace.violations),
        step_lengths=tuple(trace.step_lengths),
        seconds=clock.cpu() - began - trace.paused,
        # The first steps have only rough multipliers in their Hessian.
        curves_up=pattern is not None
        and trace.latest.iteration > 2
        and not trace.latest.regularised,
    )


class _Trace:
    def __init__(
        self, program: Program, x: Vector, deadline: float, monitor: Monitor | None
    ) -> None:
        self.program, self._deadline, self._monitor = program, deadline, monitor
        self.latest = Iterate(0, x, False, math.inf)
        self.violations: list[float] = []
        self.step_lengths: list[float] = []
        self.stopped: str | None = None
        self.paused = 0.0
        """The CPU seconds of other work that the monitor did."""

    def record(self, iterate: Iterate) -> bool:
        if self.violations:
            step = iterate.x - self.latest.x
            self.step_lengths.append(math.sqrt(step.dot(step)))
        self.violations.append(violation(self.program, iterate.x))
        self.latest = iterate
        return self.should_stop()

    def should_stop(self) -> bool:
        away = self.violations[-1] if self.violations else violation(self.program, self.latest.x)
        began = clock.cpu()
        answer = self._monitor and self._monitor(self.latest, away)
        self.paused += clock.cpu() - began
        if answer:
            self.stopped = answer if isinstance(answer, str) else STOPPED
        elif clock.wall() >= self._deadline:
            self.stopped = OUT_OF_TIME
        return self.stopped is not None


def _served(child: subprocess.Subprocess, trace: _Trace) -> Any:
    """Ipopt offers to stop only between iterations, and one bad pivot sequence can take minutes.

    The child waits for an answer at each iterate, so the run takes the same course as here.
    """
    with child, contextlib.suppress(subprocess.Ended):
        while (has_spoken := child.poll(_HEARTBEAT_SECONDS)) or not trace.should_stop():
            if not has_spoken:
                continue
            if isinstance(message := child.receive(), Iterate):
                child.send(trace.record(message))
            elif isinstance(message, remote.Request):
                child.send(message.answer(trace.program))
            else:
                return message
    return trace.stopped or CRASHED, trace.latest.x, None


def _spawned(job: Callable[..., Any], trace: _Trace, prints: bool) -> Any:
    """None if no process could be started, as where Python is embedded in another program."""
    from ccnlp.runtime.spawned import Spawned

    try:
        child = Spawned(partial(remote.run, job, remote.StandIn(trace.program)), prints)
    except OSError:
        return None
    end = _served(child, trace)
    return end if trace.stopped or child.has_spoken else None


def _ahead(job: Callable[..., Any], trace: _Trace) -> Any:
    """The child goes on without answers, and hands over its iterates whenever it is asked.

    They are looked at in the same order, so only the time differs from `_served`.
    """

    def work(parent: subprocess.Parent) -> Any:
        waiting: list[Iterate] = []

        def keep(iterate: Iterate) -> bool:
            waiting.append(iterate)
            if parent.poll() or len(waiting) * len(iterate.x) > _MOST_NUMBERS_AHEAD:
                parent.receive()
                parent.send((waiting, None))
                waiting.clear()
            return False

        end = job(keep)
        return waiting, end

    child, was_late = subprocess.Subprocess(work), False
    with child, contextlib.suppress(subprocess.Ended):
        while trace.stopped is None or not was_late:  # it may have finished during a long pause
            was_late = trace.stopped is not None
            child.send(True)
            while not child.poll(0.02 if was_late else _HEARTBEAT_SECONDS):
                if trace.should_stop():
                    return trace.stopped, trace.latest.x, None
            iterates, end = child.receive()
            for iterate in iterates:
                if trace.record(iterate) and trace.stopped != OUT_OF_TIME:
                    return trace.stopped, trace.latest.x, None
            if end is not None:
                trace.stopped = None
                return end
    return trace.stopped or CRASHED, trace.latest.x, None


def _with_own_factors(
    job: Callable[..., Any],
    settings: Settings,
    symbolic: dict[Any, Any],
    program: Program,
    should_stop: Callable[[Iterate], bool],
) -> tuple[str, Vector, Multipliers | None]:
    with own_factors.in_place_of_ma27(symbolic) as factors:
        status, last, final = job(
            settings, program, lambda it: factors.is_too_dense or should_stop(it)
        )
    return TOO_DENSE if factors.is_too_dense else status, last, final


def _call_ipopt(
    x: Vector,
    pattern: Pattern | None,
    multipliers: Multipliers | None,
    scaling: Scaling | None,
    settings: Settings,
    program: Program,
    should_stop: Callable[[Iterate], bool],
) -> tuple[str, Vector, Multipliers | None]:
    callbacks = (
        Callbacks(program, x, should_stop)
        if pattern is None
        else ExactCallbacks(program, x, should_stop, pattern)
    )
    bounds = program.x_lower, program.x_upper, program.row_lower, program.row_upper
    guarded = callbacks.guarded_by(call := ForeignCall())
    with contextlib.closing(cyipopt().Problem(program.n, program.m, guarded, *bounds)) as problem:
        # A log file's level would otherwise follow the silent console's.
        logged = (
            {"file_print_level": settings.get("print_level", 5)}
            if "output_file" in settings
            else {}
        )
        for name, value in {**QUIET, **logged, **settings}.items():
            if name != "hessian_approximation" or pattern is not None:
                problem.add_option(name, value)
        if scaling is not None:
            problem.set_problem_scaling(*(np.nan_to_num(part, nan=1.0) for part in scaling))
        with np.errstate(all="ignore"):
            last, info = call.run(problem.solve, x, *(multipliers or ()))
    final = Multipliers(info["mult_g"], info["mult_x_L"], info["mult_x_U"])
    return STATUSES.get(info["status"], CRASHED), last, final
