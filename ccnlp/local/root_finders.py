"""Two local methods for a system of equations, and the one loop that drives them.

Newton's step is halved until the residual falls, or until the Newton correction at the new point
is shorter: the natural monotonicity test (Deuflhard, "Newton Methods for Nonlinear Problems",
2004), which an ill-conditioned Jacobian does not mislead. Levenberg–Marquardt damps the directions
in which the Jacobian is nearly singular, and can have variables to spare.
"""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.linalg.apart import OutOfTime
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import DENSE_UP_TO, Solver
from ccnlp.linalg.pattern import Mask, Vector
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.local.system import CLOSE, Linearisation, System
from ccnlp.model.violation import FEASIBLE_WITHIN, Point, clip
from ccnlp.runtime import clock

# From a point, its residuals and its linearisation to the next point and its residuals.
Step = Callable[[Vector, Vector, Linearisation], tuple[Vector, Vector] | None]
# Called once a step, with the work done. It raises to end the search.
Tick = Callable[[System], None]

_DECREASE, _HALVINGS = 1.0 - 1e-5, 14
_RUNAWAY = 1e30


class End(NamedTuple):
    y: Vector
    misfit: float
    """Zero at a root."""


def newton(system: System, y: Vector, tick: Tick, most: int = tuning.ROOT_STEPS) -> End:
    share = 1.0

    def step(y: Vector, residuals: Vector, linear: Linearisation) -> tuple[Vector, Vector] | None:
        nonlocal share
        solve, lengths = solver(system, linear.entries), linear.lengths
        direction, share = solve(-residuals / lengths), min(1.0, 4.0 * share)
        misfit, length = _norm(residuals / lengths), _norm(direction)
        for _ in range(_HALVINGS):
            z = system.moved(y, share * direction * linear.units)
            after = system.values(z)
            reached = _norm(after / lengths)
            if reached < _DECREASE * misfit or (
                reached < np.inf and _norm(solve(after / lengths)) < (1.0 - share / 4) * length
            ):
                return z, after
            if clock.is_late():
                break
            share /= 2
        return None

    return _iterate(system, y, step, tick, most)


def levenberg_marquardt(system: System, y: Vector, tick: Tick) -> End:
    return _damped(LevenbergMarquardt(system.units, system.layout.least_squares), system, y, tick)


def minimum_norm(system: System, y: Vector, tick: Tick) -> End:
    """With variables to spare, of which those near a bound leave the work to the others."""

    def metric(y: Vector) -> Vector:
        units, room = system.units(y), np.minimum(y - system.x_lower, system.x_upper - y)
        return np.clip(3.0 * room, 0.01 * units, units)

    method = LevenbergMarquardt(metric, system.layout.least_squares, caution=tuning.CAUTION)
    return _damped(method, system, y, tick, effort=2)


def _damped(
    method: LevenbergMarquardt, system: System, y: Vector, tick: Tick, effort: int = 1
) -> End:
    def step(y: Vector, residuals: Vector, linear: Linearisation) -> tuple[Vector, Vector] | None:
        change = method.step(system, Point(y, residuals, residuals, np.inf, 0))
        z = clip(system, y + change)
        return (z, system.values(z)) if change.any() else None

    return _iterate(system, y, step, tick, effort * tuning.ROOT_STEPS, effort)


def projected(
    system: System, y: Vector, rows: Mask, tick: Tick, loose: Mask | None = None
) -> Vector:
    """Near y, a point at which these rows alone hold.

    `loose` marks variables whose values say little, so that they give way to the others.
    Without it the rows are taken to be linear, and need no damping.
    """
    give, caution = (1.0, 0.0) if loose is None else (1.0 + tuning.LOOSE * loose, tuning.CAUTION)
    method = LevenbergMarquardt(system.units, system.layout.least_squares, None, give, caution)
    for point in islice(method.iterates(system, y, rows), tuning.PROJECTION_STEPS):
        tick(system)
        y = point.x
        if not np.abs(point.values / system.linearise(y).lengths)[rows].max() >= CLOSE:
            break
    return y


def solver(system: System, entries: Vector) -> Solver:
    """A singular matrix gets the step of least length."""
    try:
        if system.n > DENSE_UP_TO and not system.layout.is_regular:
            raise Breakdown("the pattern is singular")
        return system.layout.lu.factorise(entries)
    except OutOfTime:
        return lambda right: np.full(len(right), np.nan)
    except Breakdown:
        return system.layout.least_squares.solver(entries, 1e-14)


def _norm(vector: Vector) -> float:
    return float(vector @ vector) ** 0.5


def _iterate(system: System, y: Vector, step: Step, tick: Tick, most: int, effort: int = 1) -> End:
    patience = effort * tuning.ROOT_PATIENCE
    residuals, misfits = system.values(y), [np.inf]
    if not np.isfinite(residuals).all():
        return End(y, np.inf)
    while True:
        linear = system.linearise(y)
        misfits.append(linear.misfit(residuals))
        is_close = linear.error(residuals) < CLOSE
        is_settled = misfits[-1] > misfits[-2] / 2 and np.abs(residuals).max() < FEASIBLE_WITHIN
        if is_close and (is_settled or linear.is_root(residuals)):
            return End(y, 0.0)
        tick(system)
        if np.abs(y / system.nominal).max() > _RUNAWAY or not np.isfinite(linear.lengths).all():
            return End(y, np.inf)
        stuck = len(misfits) > patience + 5 and misfits[-1] > 0.9 * misfits[-patience]
        if stuck or len(misfits) > most or (moved := step(y, residuals, linear)) is None:
            return End(y, 0.0 if is_close else misfits[-1])
        y, residuals = moved
