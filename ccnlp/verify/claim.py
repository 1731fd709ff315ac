"""A point under test, what the checks share of it, and the finite steps that can refute it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice

import numpy as np

from ccnlp.linalg.waves import waves
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.model.feasibility import RowFit
from ccnlp.model.protocol import Mask, Vector, sense
from ccnlp.model.scale import Scale, units_at
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, evaluate
from ccnlp.problem.problem import Problem
from ccnlp.verify.gains import Size
from ccnlp.verify.illusions import true_fit
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Evidence, Verdict

# A row's force, over the objective's size, past which only a dependence or a cusp explains it.
_HUGE_FORCE = 1e5
# A gradient has vanished if it is so much longer a tenth of a unit away.
_VANISHED = 1e4
# Lengths of a step in units. The size of a variable at zero is a guess, so they range widely.
_LONGER, _SHORTER = (0.01, 0.1, 1.0, 10.0, 1e2, 1e3, 1e4, 1e6, 1e8), (1e-3, 1e-5, 1e-7)
_SECTIONS, _GOLDEN = 40, 0.381966
# What is left of a step once the rows hold again. Less only spends their tolerance.
_SURVIVES, _SHARES = 0.2, (1.0, 0.3, 0.1, 0.01)
_OFF_COURSE, _STEPS, _EXACT = 0.05, 12, 1e-10
ROUNDING = 1e-13

Rise = Callable[[float], float]


class Claim:
    def __init__(self, problem: Problem, x: Vector, evidence: Evidence) -> None:
        self.problem, self.x, self.evidence = problem, x, evidence
        self.sign, self.cost = sense(problem), sense(problem) * problem.objective(x)

    @cached_property
    def fit(self) -> RowFit:
        return self.evidence.fit or true_fit(self.problem, self.x)

    @cached_property
    def size(self) -> Size:
        return Size.at(self.problem, self.x)

    @cached_property
    def values(self) -> Vector:
        return self.problem.values(self.x)

    @cached_property
    def gradient(self) -> Vector:
        return finite(self.sign * self.problem.gradient(self.x))

    @cached_property
    def jacobian(self) -> Vector:
        return finite(self.problem.jacobian(self.x))

    @cached_property
    def scale(self) -> Scale:
        return Scale.of(self.problem.pattern, self.jacobian, units_at(self.problem, self.x))

    @cached_property
    def room(self) -> Vector:
        """To the nearer bound."""
        return np.minimum(self.x - self.problem.x_lower, self.problem.x_upper - self.x)

    @cached_property
    def multipliers(self) -> Vector:
        """Of the rows. Huge ones could cancel any slope, so they are estimated anew."""
        if self.evidence.multipliers is None:
            return np.zeros(self.problem.m)
        problem, (units, lengths, entries) = self.problem, self.scale
        given, pattern = finite(self.evidence.multipliers.rows) * ~self.cusps, problem.pattern
        if not np.abs(given * lengths).max(initial=0.0) > _HUGE_FORCE * self.size.whole:
            return given
        rows, is_free = problem.equalities & ~self.cusps, self.room > 1e-6 * units
        slopes = self.slopes_with(np.where(rows, 0.0, given)) * units * is_free
        entries = entries * (rows[pattern.rows] & is_free[pattern.indices])
        forces = problem.least_squares().transposed(entries, -slopes, 1e-13)
        return np.where(rows, finite(forces) / lengths, given)

    @cached_property
    def cusps(self) -> Mask:
        """The rows whose gradient vanishes here, as x·y's does at a corner."""
        problem, (units, lengths, _) = self.problem, self.scale
        if not problem.m:
            return np.zeros(0, bool)
        beside = clip(problem, self.x + 0.1 * units * np.abs(waves(problem.n)))
        is_longer = Scale.of(problem.pattern, problem.jacobian(beside), units).lengths
        return is_longer > _VANISHED * lengths

    @cached_property
    def slopes(self) -> Vector:
        """Of the Lagrangian, without the bounds' multipliers."""
        return self.slopes_with(self.multipliers)

    def slopes_with(self, multipliers: Vector) -> Vector:
        pattern = self.problem.pattern
        return self.gradient + pattern.column_sums(self.jacobian * multipliers[pattern.rows])

    @cached_property
    def hessian(self) -> Vector:
        return finite(self.problem.hessian(self.x, self.sign, self.multipliers))

    @cached_property
    def stiffness(self) -> Vector:
        """The Hessian's diagonal, or zeros without one."""
        if (triangle := self.problem.hessian_pattern()) is None:
            return np.zeros(self.problem.n)
        return triangle.row_sums(self.hessian * (triangle.rows == triangle.indices))

    @cached_property
    def units(self) -> Vector:
        """Near zero the nominal size, unless the box or the curvature shows a smaller one."""
        problem, felt = self.problem, np.sqrt(self.size.whole / np.abs(self.stiffness))
        sizes = np.fmin(problem.nominal, np.where(felt > 0.0, felt, np.inf))
        return np.minimum(np.maximum(np.abs(self.x), sizes), problem.x_upper - problem.x_lower)

    @cached_property
    def lengths(self) -> Vector:
        """Of the rows, in those units."""
        return Scale.of(self.problem.pattern, self.jacobian, self.units).lengths

    def rise(self, y: Vector, kept: Mask | None = None) -> float:
        """Of the Lagrangian, which tells what the cost will be once the rows hold again.

        It is infinite if the step leaves a `kept` row at first order, as it then tells nothing.
        """
        problem = self.problem
        change = self.sign * problem.objective(y) - self.cost
        if problem.m:
            point = evaluate(problem, y)
            change += float(self.multipliers @ (point.values - self.values))
            if kept is not None and change < -self.size.noise:
                length = np.abs(finite((y - self.x) / self.units)).max()
                allowed = (_OFF_COURSE + length) * length * self.lengths
                change = np.inf if (np.abs(point.residuals) > allowed)[kept].any() else change
        return change if abs(change) < np.inf else np.inf

    def lowest_along(self, step: Vector, kept: Mask | None = None) -> tuple[Vector, float]:
        """The point and its rise. Flat ground is crossed, and a dip is searched to its floor."""

        def rise_at(length: float) -> float:
            return self.rise(clip(self.problem, self.x + length * step), kept)

        level, noise = ROUNDING * (abs(self.cost) + self.size.whole), self.size.noise
        rises = dict(_outward(rise_at, level, noise))
        if self.size.whole < rises[_LONGER[0]]:
            rises |= {length: rise_at(length) for length in _SHORTER}
        best = min(rises, key=rises.__getitem__)
        if -noise <= rises[best] < -level and 1.0 <= best < max(rises):
            best = _golden_section(rise_at, best, rises, -noise)
        return clip(self.problem, self.x + best * step), rises[best]

    def refuted_along(self, step: Vector, reason: str) -> Verdict | None:
        y, rise = self.lowest_along(step, ~(self.problem.equalities | self.cusps))
        return self.refuted_near(y, reason) if rise < -self.size.noise else None

    def refuted_near(self, y: Vector, reason: str) -> Verdict | None:
        """If the rows can be met there, or on the way there, at a lower cost."""
        problem, units, noise = self.problem, self.units, self.size.noise
        face = self._face(y - self.x)
        for share in _SHARES:
            step = share * (y - self.x)
            if share < 1.0 and not self.rise(self.x + step) < -noise:
                break
            z = self._restored(face, self.x + step)
            z = self._restored(problem, self.x + step) if z is None and share == 1.0 else z
            if z is None or not self.cost - self.sign * problem.objective(z) > noise + self.paid_at(
                z
            ):
                continue
            left, asked = (np.abs(finite(each / units)).max() for each in (z - self.x, step))
            if left > _SURVIVES * asked and true_fit(problem, z).holds:
                return Verdict(Status.FEASIBLE, reason, z)
        return None

    def paid_at(self, y: Vector) -> float:
        """What the residuals there may be worth."""
        if not self.problem.m:
            return 0.0
        return 2.0 * float(np.abs(self.multipliers) @ np.abs(evaluate(self.problem, y).residuals))

    def _face(self, step: Vector) -> Problem:
        """With the bounds and rows that bear a force held, since leaving them costs at once."""
        problem, (units, lengths, _), least = self.problem, self.scale, 1e-6 * self.size.whole
        is_held = (
            (self.room <= 1e-5 * units) & (np.abs(self.slopes) * units > least) & (step == 0.0)
        )
        sides = np.where(self.multipliers > 0.0, problem.row_upper, problem.row_lower)
        is_active = np.abs(self.values - sides) <= 1e-5 * lengths
        is_active &= np.abs(self.multipliers) * lengths > least
        return replace(
            problem,
            x_lower=np.where(is_held, self.x, problem.x_lower),
            x_upper=np.where(is_held, self.x, problem.x_upper),
            row_lower=np.where(is_active, sides, problem.row_lower),
            row_upper=np.where(is_active, sides, problem.row_upper),
        )

    def _restored(self, problem: Problem, y: Vector) -> Vector | None:
        """By a few steps, each of which must gain much."""
        method = LevenbergMarquardt(partial(units_at, problem), problem.least_squares())
        last = np.inf
        for point in islice(chain([evaluate(problem, y)], method.iterates(problem, y)), _STEPS):
            miss = np.abs(point.residuals / self.lengths).max(initial=0.0)
            if miss <= _EXACT and point.worst <= FEASIBLE_WITHIN:
                return point.x
            if not miss < 0.7 * last:
                return point.x if miss <= 1e3 * _EXACT else None
            last = miss
        return None


def _outward(rise_at: Rise, level: float, noise: float) -> Iterator[tuple[float, float]]:
    least = 0.0
    for length in _LONGER:
        yield length, (rise := rise_at(length))
        if rise > least + max(level, noise * (least > -level)) or (length >= 1.0 and rise < -noise):
            return
        least = min(least, rise)


def _golden_section(rise_at: Rise, best: float, rises: dict[float, float], enough: float) -> float:
    low, high = best / 10.0, best * 10.0
    for _ in range(_SECTIONS):
        trial = best + _GOLDEN * ((high if high - best > best - low else low) - best)
        rises[trial] = rise_at(trial)
        if rises[trial] < rises[best]:
            best, trial = trial, best
        low, high = (trial, high) if trial < best else (low, trial)
        if rises[best] < enough:
            break
    return best


def finite(values: Vector) -> Vector:
    return np.where(np.isfinite(values), values, 0.0)
