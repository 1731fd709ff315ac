"""Descent to a local minimum of the violation of some rows, in measures without units.

Levenberg–Marquardt steps within a box minimise Σ (rᵢ/sᵢ)², where rᵢ is a row's residual and sᵢ
the size of its terms. The sizes stay fixed during a descent. Otherwise there would be no one
function to be stationary, and a variable could shrink every residual by running away.

At a minimum above zero, Jᵀr vanishes but for the bounds that are met. So the residuals are the
weights of a Farkas certificate for the linearised rows, and the rows that are left violated are
a conflict.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.model.protocol import Box, Mask, Model, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.runtime import clock

_ITERATIONS, _SOLVES, _PROBES = 80, 6, 6
_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 1e-4, 1e-13, 1e8
_LEAST_TRUST = 1e-3
_HOLDS = 1e-10  # a share of the row's size
_LEAST_GAIN, _STATIONARY = 1e-5, 1e-2


class Minimum(NamedTuple):
    x: Vector
    misses: Vector
    """Each row's residual as a share of its size, without its sign."""
    pressed: Mask
    """The lower and then the upper bounds that hold the descent back."""


class Descent:
    """Its measures are those at the point that it is made with.

    If `coarse`, no variable counts as smaller than 1, as it would in the model's own units.
    """

    def __init__(
        self, model: Model, x: Vector, solver: LeastSquares, deadline: float, coarse: bool = False
    ) -> None:
        self._model, self._solver, self._deadline = model, solver, deadline
        self.units, self.sizes = _measures(model, x, coarse)
        self.reached, self.solved = x, False
        """Where the last descent ended, and whether its rows hold there."""

    def minimum(self, x: Vector, rows: Mask, box: Box) -> Minimum | None:
        """None if the rows come to hold, or no stationary point is reached."""
        model, pattern = self._model, self._model.pattern
        lower = np.where(rows, model.row_lower / self.sizes, -np.inf)
        limits = Box(lower, np.where(rows, model.row_upper / self.sizes, np.inf))
        values, damping, slow = self._values(x, rows), _FIRST_DAMPING, 0
        trust, last = np.ones(model.n), np.zeros(model.n)
        for _ in range(_ITERATIONS):
            residuals = _outside(values, limits)
            misfit = float(residuals @ residuals)
            self.reached, self.solved = x, misfit <= _HOLDS**2
            if self.solved or not misfit < np.inf or clock.wall() > self._deadline:
                return None
            units = trust * np.maximum(self.units, np.abs(x))
            entries = model.jacobian(x, rows) * units[pattern.indices] / self.sizes[pattern.rows]
            entries = np.where(rows[pattern.rows] & np.isfinite(entries), entries, 0.0)
            slope = np.bincount(pattern.indices, entries * residuals[pattern.rows], model.n)
            room = Box((box.lower - x) / units, (box.upper - x) / units)
            pressed = np.array(
                [(room.lower > -1e-9) & (slope > 0), (room.upper < 1e-9) & (slope < 0)]
            )
            held = pressed.any(axis=0) | (room.lower >= room.upper)
            if slow >= 2:
                # Where a variable has run away its terms cancel, and its slope is their error.
                free = np.abs(slope * self.units / units)[~held].max(initial=0.0)
                stationary = free <= _STATIONARY * misfit**0.5
                return self._found(x, residuals, pressed.ravel()) if stationary else None
            gain, refused, step = 0.0, False, last
            while damping < _MOST_DAMPING and clock.wall() <= self._deadline:
                step = self._step(entries, values, limits, room, held, damping)
                moved = np.clip(x + units * step, *box)
                reached = self._values(moved, rows)
                left = _outside(reached, limits)
                if left @ left <= misfit:
                    promised = _outside(values + self._change(entries, step), limits)
                    gain, x, values = misfit - float(left @ left), moved, reached
                    refused |= gain < 0.25 * (misfit - float(promised @ promised))
                    break
                damping, refused = 10.0 * damping, True
                if np.abs(step).max() < 1e-12:
                    break
            # A variable that swings to and fro meets curvature, and needs more damping than others.
            trust = np.clip(trust * np.where(step * last < 0.0, 0.5, 1.3), _LEAST_TRUST, 1.0)
            last = step
            # A small gain means nothing while less damping might give a larger one.
            if gain > _LEAST_GAIN * misfit:
                slow = 0
            elif refused or damping <= _LEAST_DAMPING:
                slow += 1
            factor = 2.0 if refused else 0.1 if gain > _LEAST_GAIN * misfit else 1e-3
            damping = min(max(factor * damping, _LEAST_DAMPING), 0.1 * _MOST_DAMPING)
        return None

    def _found(self, x: Vector, residuals: Vector, pressed: Mask) -> Minimum | None:
        misses = np.abs(residuals)
        tolerance = np.clip(FEASIBLE_WITHIN / self.sizes, 10 * _HOLDS, FEASIBLE_WITHIN)
        return Minimum(x, misses, pressed) if (misses > tolerance).any() else None

    def _values(self, x: Vector, rows: Mask) -> Vector:
        if not np.isfinite(x).all():
            return np.full(len(rows), np.nan)
        return np.where(rows, self._model.values(x) / self.sizes, 0.0)

    def _change(self, entries: Vector, step: Vector) -> Vector:
        pattern = self._model.pattern
        return pattern.row_sums(entries * step[pattern.indices])

    def _step(
        self, entries: Vector, values: Vector, limits: Box, room: Box, held: Mask, damping: float
    ) -> Vector:
        """The damped step, after a few guesses at the rows and bounds that limit it."""
        pattern, equal = self._model.pattern, limits.lower == limits.upper
        best = step = np.zeros(len(held))
        reached, least, before = values, np.inf, None
        for _ in range(_SOLVES):
            targets = np.clip(reached, *limits)
            active = equal | (targets != reached)
            if before is not None and (active == before).all():
                break
            fixed = np.where(held, step, 0.0)
            wanted = np.where(active, targets - values - self._change(entries, fixed), 0.0)
            moving = entries * (active[pattern.rows] & ~held[pattern.indices])
            unbounded = fixed + self._solver.solve(moving, wanted, damping)
            step = np.clip(unbounded, *room)
            reached = values + self._change(entries, step)
            left = _outside(reached, limits)
            if not (misfit := float(left @ left + damping * (step @ step))) >= least:
                best, least = step, misfit
            crossed = step != unbounded
            held, before = held | crossed, None if crossed.any() else active
        return best


def _outside(values: Vector, limits: Box) -> Vector:
    return values - np.minimum(np.maximum(values, limits.lower), limits.upper)


def _measures(model: Model, x: Vector, coarse: bool) -> tuple[Vector, Vector]:
    """A size for each variable and each row, which change with the model's units as they do.

    A variable near zero takes the least change that would matter to one of its rows.
    """
    pattern, values = model.pattern, model.values(x)
    nearest = np.clip(values, model.row_lower, model.row_upper)
    ends = np.abs([model.row_lower, model.row_upper])
    limit = np.where(np.isfinite(ends), ends, np.inf).min(axis=0)
    own = np.nan_to_num(np.abs(values - nearest) + np.where(np.isfinite(limit), limit, 0.0))

    def slopes_at(point: Vector) -> Vector:
        return np.abs(np.nan_to_num(model.jacobian(point), posinf=0.0, neginf=0.0))

    def sizes_for(units: Vector) -> Vector:
        return own + pattern.row_sums(slopes * units[pattern.indices])

    def reach(sizes: Vector, slopes: Vector) -> Vector:
        # A row whose terms are all zero, or nearly, says nothing; so take the mean of logarithms.
        logs = np.log(sizes[pattern.rows] / slopes)
        known = np.isfinite(logs)
        columns = pattern.indices[known]
        counts = np.bincount(columns, minlength=model.n)
        return np.exp(np.bincount(columns, logs[known], model.n) / counts)

    slopes, units, width = slopes_at(x), np.abs(x), model.x_upper - model.x_lower
    units += coarse
    for _ in range(0 if coarse else 2):  # the second time reaches rows whose terms are all zero
        sizes = sizes_for(units)
        floor = reach(sizes, slopes)
        for _ in range(_PROBES):  # a slope near zero suggests a huge change, which curves cut short
            probe = np.clip(x + np.nan_to_num(floor), model.x_lower, model.x_upper)
            shorter = np.fmin(floor, np.sqrt(floor * reach(sizes, slopes_at(probe))))
            floor, settled = shorter, not (shorter < 0.5 * floor).any()
            if settled:
                break
        units = np.fmax(np.abs(x), np.minimum(0.1 * floor, width))
    if (unknown := ~(units > 0.0) & (width > 0.0)).any():
        units[unknown] = np.minimum(
            _first_felt(model, x, unknown, sizes_for(units)), width[unknown]
        )
    units = np.where(units > 0.0, units, 1.0)
    sizes = sizes_for(units)
    return units, np.where((sizes > 0.0) & np.isfinite(sizes), sizes, 1.0)


def _first_felt(model: Model, x: Vector, moved: Mask, sizes: Vector) -> float:
    """The least power of ten by which variables with no slope must move for a row to notice."""
    values = model.values(x)
    for length in 10.0 ** np.arange(-12, 13):
        probe = np.clip(x + length * moved, model.x_lower, model.x_upper)
        if ((np.abs(model.values(probe) - values) > 1e-2 * sizes) & (sizes > 0.0)).any():
            return float(length)
    return 1.0
