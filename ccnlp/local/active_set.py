"""From a solution to that of a problem with other numbers: a predictor, and Newton's corrector.

The predictor follows the tangent, with the last solution's factors. Each later step solves the
quadratic program of the KKT conditions, which is Newton's method once the active set has settled.
No step is damped, and each must be well shorter than the last (Deuflhard, 2004). Newton's method
then converges to the solution beside the prediction, and not to one on another branch.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.local.kkt import Irregular, Kkt, Sides, Step, box_of, state_at
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Box, Vector, sense
from ccnlp.model.scale import Scale
from ccnlp.model.violation import clip
from ccnlp.problem.parameters import with_values
from ccnlp.problem.problem import Problem

_MOST_STEPS, _CONTRACTION = 14, 0.6
# Lengths of a step, as its largest relative change. Below them in turn: a step need not contract,
# the factors are those of the solution, a step that stalls is noise, and the point has converged.
_SHORT, _SAME_FACTORS, _NOISE, _CONVERGED = 1e-3, 1e-4, 1e-7, 1e-11
# The most that the path may bend away from a tangent that is no longer than this itself.
_CURVED = 0.05
_DIFFERENCE = 1e-5
# A declared value may be the rounding error of a zero, which is no variable's size.
_LEAST_SIZE = 1e-4
# Slacks over their size: one that is always active, and the most that a multiplier can outweigh.
_TOUCHING, _NEAR = 1e-7, 1e-3
_NO_FORCE = 1e-10


class TooFar(Exception):
    """Newton's method does not contract from here, or has left the functions' domain."""


class KktPoint(NamedTuple):
    w: Vector
    """x and then λ."""
    sides: Sides
    duals: Vector

    def multipliers(self, n: int) -> Multipliers:
        bounds = np.where(self.sides[:n] != 0, self.duals[:n], 0.0)
        return Multipliers(self.w[n:].copy(), np.maximum(-bounds, 0.0), np.maximum(bounds, 0.0))


class Corrected(NamedTuple):
    point: KktPoint
    step_lengths: list[float]


def sizes_at(problem: Problem, x: Vector) -> Vector:
    least = _LEAST_SIZE * min(float(np.abs(x).max(initial=0.0)) or 1.0, 1.0)
    return np.abs(x) + np.maximum(problem.nominal, least)


def all_sizes(problem: Problem, jacobian: Vector, units: Vector) -> Vector:
    """Of the variables and then the rows."""
    return np.concatenate([units, Scale.of(problem.pattern, jacobian, units).lengths])


def anchored(problem: Problem, kkt: Kkt, x: Vector, known: Multipliers | None) -> KktPoint:
    """The active set at x, with the multipliers that are `known`, or else those that fit best."""
    n, box, units, jacobian = problem.n, box_of(problem), sizes_at(problem, x), problem.jacobian(x)
    sizes, values = all_sizes(problem, jacobian, units), np.concatenate([x, problem.values(x)])
    gradient = np.nan_to_num(sense(problem) * problem.gradient(x), posinf=0.0, neginf=0.0)
    below, above = (values - box.lower) / sizes, (box.upper - values) / sizes
    duals, reach = np.zeros(len(sizes)), np.full(len(sizes), _TOUCHING)
    if known is not None and (slope := np.abs(gradient * units).max(initial=0.0)) > 0.0:
        # A barrier leaves slack × multiplier the same everywhere. The larger factor tells.
        duals = np.concatenate([known.upper - known.lower, known.rows])
        reach = (np.abs(duals) * sizes / slope).clip(_TOUCHING, _NEAR)
    is_active = box.lower == box.upper
    if problem.freedom > 0:
        is_active |= np.minimum(below, above) <= reach
    sides = np.where(is_active, np.where(below <= above, -1, 1), 0).astype(np.int8)
    if known is None and gradient.any():
        kkt.project(jacobian, units)
        duals[n:] = kkt.solve(sides, np.concatenate([-gradient, np.zeros(problem.m)]))[n:]
    point = KktPoint(np.concatenate([x, duals[n:]]), sides, duals)
    kkt.linearise(problem, x, duals[n:], jacobian)
    return point


def corrected(
    problem: Problem, kkt: Kkt, start: KktPoint, old: Problem, reach: float = np.inf
) -> Corrected:
    """The start solves the `old` problem, and `kkt` has been linearised there.

    The first step's root mean square may be at most `reach`. Raises `TooFar` or `Irregular`.
    """
    n, box, w = problem.n, box_of(problem), start.w
    sides, units = _possible(start.sides, box, problem.freedom > 0), sizes_at(problem, w[:n])
    last, lengths, is_fresh = np.zeros(n), list[float](), False
    previous = _CONVERGED
    if (w[:n] != (x := clip(problem, w[:n]))).any():
        w = np.concatenate([x, w[n:]])
    for count in range(_MOST_STEPS):
        state, jacobian = state_at(problem, w) if count else _extrapolated(old, problem, w)
        if not np.isfinite(state[n:]).all():
            raise TooFar
        if count == 0:
            sizes = all_sizes(problem, jacobian, units) if problem.freedom > 0 else None
        elif not is_fresh:
            kkt.linearise(problem, w[:n], w[n:], jacobian)
        step = _step(kkt, w, state, box, sides, sizes)
        w, change = w + step.change, step.change[:n]
        w[:n] = clip(problem, w[:n])
        units = np.maximum(units, np.abs(w[:n]))
        now, before = change / units, last / units
        longest = float(np.abs(now).max())
        if not (longest < np.inf and np.isfinite(w).all()):
            raise TooFar
        lengths.append(float(change @ change) ** 0.5)
        is_settled = step.sides is sides
        contracts = bool(now @ now <= _CONTRACTION**2 * (before @ before))
        # What is left after the step, if the next would shrink as this one did.
        left = longest * (min(longest / previous, 1.0) if longest <= _SAME_FACTORS else 1.0)
        if count == 0:
            if now @ now > n * reach**2:
                raise TooFar
        elif is_settled and (left <= _CONVERGED or (longest <= _NOISE and not contracts)):
            on_bounds = np.where(sides > 0, box.upper, box.lower)[:n]
            w[:n] = np.where(sides[:n] != 0, on_bounds, w[:n])
            return Corrected(KktPoint(w, sides, step.duals), lengths)
        elif is_settled and longest > (_SHORT if count > 1 else _CURVED) and not contracts:
            raise TooFar
        is_fresh = count > 0 and is_settled and longest <= _SAME_FACTORS and contracts
        sides, last, previous = step.sides, change, max(longest, _CONVERGED)
    raise TooFar


def weakly_active(problem: Problem, point: KktPoint) -> Sides:
    """The side of each bound that is touched but bears no force, and else 0."""
    x, box = point.w[: problem.n], box_of(problem)
    units, jacobian = sizes_at(problem, x), problem.jacobian(x)
    sizes, values = all_sizes(problem, jacobian, units), np.concatenate([x, problem.values(x)])
    below, above = (values - box.lower) / sizes, (box.upper - values) / sizes
    forces = np.where(point.sides != 0, np.abs(point.duals) * sizes, 0.0)
    # At a free minimum the slope vanishes, and the curvature gives the objective's size.
    size = max(_largest(problem.gradient(x) * units), _largest(forces))
    if (triangle := problem.hessian_pattern()) is not None and not problem.is_flat:
        hessian = problem.hessian(x, sense(problem), point.w[problem.n :])
        size = max(size, _largest(hessian * units[triangle.rows] * units[triangle.indices]))
    is_weak = (np.minimum(below, above) <= _TOUCHING) & (forces <= _NO_FORCE * size)
    is_weak &= box.lower < box.upper
    return np.where(is_weak, np.where(below <= above, -1, 1), 0).astype(np.int8)


def is_strict_minimum(problem: Problem, kkt: Kkt, point: KktPoint) -> bool:
    """The factors show that it curves up on its active set. It must without the weak bounds too."""
    if not (point.sides != 0)[np.less(*box_of(problem))].any():
        return True
    try:
        kkt.factorise(np.where(weakly_active(problem, point), 0, point.sides).astype(np.int8))
    except Irregular:
        return False
    return True


def _extrapolated(old: Problem, new: Problem, w: Vector) -> tuple[Vector, Vector]:
    """`state_at` the new parameters, to first order. The true one may be of another branch."""
    before, after = old.parameters, new.parameters
    if before is None or after is None or before is after or after.slots.is_linear:
        return state_at(new, w)
    near = with_values(old, before.values + _DIFFERENCE * (after.values - before.values))
    state, jacobian = state_at(old, w)
    return state + (state_at(near, w)[0] - state) / _DIFFERENCE, jacobian


def _largest(values: Vector) -> float:
    return float(np.abs(values[np.isfinite(values)]).max(initial=0.0))


def _possible(sides: Sides, box: Box, has_freedom: bool) -> Sides:
    """Bounds may have gone, or closed to an equality. A square problem has room for no other."""
    is_there = np.isfinite(np.where(sides > 0, box.upper, box.lower)) & has_freedom
    return np.where(box.lower == box.upper, 1, sides * is_there).astype(np.int8)


def _step(kkt: Kkt, w: Vector, state: Vector, box: Box, sides: Sides, sizes: Vector | None) -> Step:
    if sizes is None:
        return kkt.step(w, state, box, sides)
    return kkt.pivoted_step(w, state, box, sides, sizes)
