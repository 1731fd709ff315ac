"""One run of Ipopt."""

import contextlib
import math
from typing import NamedTuple

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Program, Vector
from ccnlp.model.violation import violation
from ccnlp.runtime import clock
from ccnlp.solver.binding import cyipopt
from ccnlp.solver.callbacks import Callbacks, ExactCallbacks, Iterate, Monitor
from ccnlp.solver.outcome import OUT_OF_TIME, STATUSES, Multipliers, Solve
from ccnlp.solver.settings import QUIET, Settings


class Scaling(NamedTuple):
    """Ipopt reads it under nlp_scaling_method=user-scaling."""

    objective: float
    variables: Vector
    rows: Vector


def solve(
    program: Program,
    x: Vector,
    settings: Settings,
    *,
    deadline: float = math.inf,
    monitor: Monitor | None = None,
    multipliers: Multipliers | None = None,
    scaling: Scaling | None = None,
) -> Solve:
    """`deadline` is on `clock.wall`. Ipopt reads `multipliers` under warm_start_init_point=yes."""
    began, late = clock.cpu(), False

    def should_stop(iterate: Iterate) -> object:
        nonlocal late
        if monitor is not None and monitor(iterate):
            return True
        late = clock.wall() >= deadline
        return late

    exact = settings.get("hessian_approximation", "exact") == "exact"
    pattern = program.hessian_pattern() if exact else None
    callbacks = (
        Callbacks(program, x, should_stop)
        if pattern is None
        else ExactCallbacks(program, x, should_stop, pattern)
    )
    bounds = program.x_lower, program.x_upper, program.row_lower, program.row_upper
    with contextlib.closing(cyipopt().Problem(program.n, program.m, callbacks, *bounds)) as problem:
        for name, value in {**QUIET, **settings}.items():
            if name != "hessian_approximation" or pattern is not None:
                problem.add_option(name, value)
        if scaling is not None:
            problem.set_problem_scaling(*scaling)
        with np.errstate(all="ignore"):
            last, info = problem.solve(x, *(multipliers or ()))
    status = OUT_OF_TIME if late else STATUSES.get(info["status"], "Internal_Error")
    if status == "Invalid_Option":
        raise InputError(
            "Ipopt refused its options, for example a linear solver that this build lacks; "
            "the Ipopt option print_level=2 shows why"
        )
    if not np.isfinite(last).all():
        last = callbacks.x
    return Solve(
        status=status,
        iterations=callbacks.iterations,
        violation=violation(program, last),
        objective=program.objective(last),
        x=last,
        multipliers=Multipliers(info["mult_g"], info["mult_x_L"], info["mult_x_U"]),
        violations=tuple(callbacks.violations),
        step_lengths=tuple(callbacks.step_lengths),
        seconds=clock.cpu() - began,
    )
