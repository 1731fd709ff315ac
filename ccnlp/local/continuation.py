"""Follow the roots of H(y, t) = t·r(y) + (1 - t)·g(y) from a known one of g to one of r.

Pseudo-arclength continuation (Keller, 1977; Allgower and Georg, 1990): predict along the
tangent, and correct by Newton steps within the plane normal to it. So the path may turn back in
t. Each step needs the Jacobian in y alone, by bordering: solve for -H and for -∂H/∂t, and combine.
Length is measured in the system's units, as a root mean square.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.linalg.lu import Solver
from ccnlp.linalg.pattern import Vector
from ccnlp.local.root_finders import End, Tick, newton, solver
from ccnlp.local.system import System
from ccnlp.model.scale import Scale

_MOST_STEPS, _PATIENCE, _CORRECTIONS = 120, 12, 6
_FIRST_LENGTH, _SHORTEST, _LONGEST = 0.1, 1e-6, 3.0
_ON_THE_PATH = 1e-3
_FURTHEST_BACK = -1.0


class Homotopy(NamedTuple):
    system: System
    easy: System
    """In the same rows, variables and memory."""

    def removed(self, y: Vector) -> Vector:
        return self.system.values(y) - self.easy.values(y)

    def residuals(self, y: Vector, t: float) -> Vector:
        return t * self.system.values(y) + (1.0 - t) * self.easy.values(y)

    def linearise(self, y: Vector, t: float) -> Scale:
        entries = t * self.system.jacobian(y) + (1.0 - t) * self.easy.jacobian(y)
        return Scale.of(self.system.pattern, entries, self.system.units(y))


class _OnPath(NamedTuple):
    y: Vector
    t: float
    slope: Vector
    """dy/dt."""
    units: Vector
    corrections: int = 0


def follow(homotopy: Homotopy, y: Vector, tick: Tick) -> End:
    system, length, sign = homotopy.system.resized(y), _FIRST_LENGTH, 1.0
    homotopy = homotopy._replace(system=system)
    linear = homotopy.linearise(y, 0.0)
    slope = _slope(homotopy, y, linear, solver(system, linear.entries))
    here = _OnPath(y, 0.0, slope * linear.units, linear.units)
    passed: list[float] = []
    while len(passed) < _MOST_STEPS:
        passed.append(here.t)
        recent = passed[-_PATIENCE:]
        if len(passed) > _PATIENCE and np.ptp(recent) < 0.02 * min(abs(here.t), 1.0 - here.t):
            break
        tangent = here.slope / here.units
        change = sign * length / (float(tangent @ tangent) / system.n + 1.0) ** 0.5
        is_last = here.t + change >= 1.0
        change = 1.0 - here.t if is_last else change
        there = _corrected(homotopy, here, change, is_last, tick)
        if there is None or there.t > 1.0 + 1e-9:
            length /= 3
            if length < _SHORTEST:
                break
            continue
        if is_last:
            return newton(system, there.y, tick)
        # Of the tangent's two senses, take the one that goes on as the last step went.
        secant, tangent = (there.y - here.y) / there.units, there.slope / there.units
        sign = 1.0 if secant @ tangent / system.n + there.t - here.t > 0.0 else -1.0
        length = min(length * (2.0, 2.0, 2.0, 1.5, 1.0, 0.7, 0.7)[there.corrections], _LONGEST)
        here = there
        if here.t < _FURTHEST_BACK:
            break
    return newton(system, here.y, tick)


def _slope(homotopy: Homotopy, y: Vector, linear: Scale, solve: Solver) -> Vector:
    return solve(-homotopy.removed(y) / linear.lengths)


def _corrected(
    homotopy: Homotopy, here: _OnPath, change: float, holds_t: bool, tick: Tick
) -> _OnPath | None:
    system, before = homotopy.system, np.inf
    y, t = system.moved(here.y, change * here.slope, 0.1), here.t + change
    for count in range(1, _CORRECTIONS + 1):
        tick(system)
        residuals = homotopy.residuals(y, t)
        if not np.isfinite(residuals).all():
            return None
        linear = homotopy.linearise(y, t)
        solve = solver(system, linear.entries)
        step, slope = solve(-residuals / linear.lengths), _slope(homotopy, y, linear, solve)
        normal = here.slope * linear.units / here.units**2 / system.n
        along = 0.0 if holds_t else -float(normal @ step) / (float(normal @ slope) + 1.0)
        step = step + along * slope
        size = float(step @ step / system.n) ** 0.5
        if not size < before:
            return None
        y, t, before = system.moved(y, step * linear.units, 0.1), t + along, size
        if size < _ON_THE_PATH:
            return _OnPath(y, t, slope * linear.units, linear.units, count)
    return None
