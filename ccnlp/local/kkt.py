"""The KKT conditions, linearised at a point, and the step that satisfies them.

Variables and rows are treated alike, as the n + m entries of one vector. Each has a value that
must lie between bounds, and a dual that is positive at the upper one. Its side is -1 or 1 where a
bound is active, and else 0. With w = (x, λ) and K = [[H, Jᵀ], [J, 0]], a step Δ changes

    (∇f + Jᵀλ, c)  by  KΔ.

Δ is known for an active variable, which goes to its bound, and for an inactive row, whose
multiplier goes to 0. Those rows and columns of K give way to the identity, so one pattern and one
symbolic factorisation serve every active set. The set is found by block principal pivoting
(Júdice and Pires, 1994), which is also called the primal-dual active-set method.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.linalg.fronts import TooMuchFill
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.multifrontal import Multifrontal
from ccnlp.model.protocol import Box, Mask, Pattern, Vector, sense
from ccnlp.problem.problem import Problem

Sides = NDArray[np.int8]

_THRESHOLD = 1e-4
_MOST_PIVOTS, _PATIENCE = 20, 3
# A value may pass its bound by this share of its size before the bound becomes active.
_SLACK = 1e-11


class Irregular(Exception):
    """The active rows depend on each other, or the Lagrangian does not curve up along them."""


class Step(NamedTuple):
    change: Vector
    """Of x and then λ."""
    sides: Sides
    duals: Vector


class Kkt:
    """It keeps its factors, and makes new ones only for other entries or another active set."""

    def __init__(self, problem: Problem, operations: float = math.inf) -> None:
        """Past so many `operations` for a factorisation, every step is `Irregular`."""
        n, size, pattern = problem.n, problem.n + problem.m, problem.pattern
        # Without an objective the multipliers are zero, and so is the Hessian.
        triangle = None if problem.is_flat else problem.hessian_pattern()
        self.is_exact = problem.is_flat or triangle is not None
        triangle = triangle or Pattern(np.zeros(1, np.int32), np.zeros(0, np.int32), n)
        self._n, self._curved, self._operations = n, len(triangle.indices), operations
        self._rows = np.concatenate([triangle.rows, pattern.rows + n], dtype=np.intp)
        self._columns = np.concatenate([triangle.indices, pattern.indices], dtype=np.intp)
        self._mirrored = (self._rows != self._columns).astype(float)
        self._is_variable = np.arange(size) < n
        self._identity = np.where(self._is_variable, 1.0, -1.0)
        self._analysis = problem.analysis
        self._factor: Multifrontal | None = None
        self._entries, self._known = np.zeros(len(self._rows)), b""
        self._diagonal = np.zeros(size)

    @property
    def has_factors(self) -> bool:
        return bool(self._known)

    def linearise(self, problem: Problem, x: Vector, multipliers: Vector, jacobian: Vector) -> None:
        hessian = problem.hessian(x, sense(problem), multipliers) if self._curved else ()
        self._set(hessian, jacobian)
        self._diagonal[:] = 0.0

    def project(self, jacobian: Vector, units: Vector) -> None:
        """With the metric of these units in place of the Hessian, for least-squares problems."""
        self._set(np.zeros(self._curved), jacobian)
        self._diagonal[: self._n] = units**-2.0

    def _set(self, hessian: Vector | tuple[()], jacobian: Vector) -> None:
        entries = np.concatenate([hessian, jacobian])
        # As for x^0.6 at a bound of 0. Were the variable free, its residual would show it.
        self._entries, self._known = np.where(np.isfinite(entries), entries, 0.0), b""

    def times(self, change: Vector) -> Vector:
        rows, columns, size = self._rows, self._columns, len(change)
        below = np.bincount(rows, self._entries * change[columns], size)
        above = np.bincount(columns, self._entries * self._mirrored * change[rows], size)
        return np.add(below, above, dtype=float)

    def factorise(self, sides: Sides) -> Mask:
        """The answer marks the entries of a step that are known."""
        known = (sides != 0) == self._is_variable
        if (key := known.tobytes()) == self._known:
            return known
        self._known = b""
        entries = np.where(known[self._rows] | known[self._columns], 0.0, self._entries)
        values = np.concatenate([entries, np.where(known, self._identity, self._diagonal)])
        try:
            self._factor = self._factor or self._analysed()
            negative = self._factor.factorise(values, _THRESHOLD)
        except (Breakdown, TooMuchFill):
            raise Irregular from None
        if negative != len(sides) - self._n:
            raise Irregular
        self._known = key
        return known

    def solve(self, sides: Sides, right: Vector) -> Vector:
        """K⁻¹·right over the entries that are not known, and zero in the others."""
        change = np.where(self.factorise(sides), 0.0, right)
        assert self._factor is not None
        self._factor.solve_in_place(change)
        return change

    def step(self, w: Vector, state: Vector, box: Box, sides: Sides) -> Step:
        """On this active set. `state` is (∇f + Jᵀλ, c) at w."""
        n, known = self._n, self.factorise(sides)
        targets = np.where(sides > 0, box.upper, np.where(sides < 0, box.lower, 0.0))
        change = np.where(known, targets - w, 0.0)
        targets[:n] = 0.0
        change += self.solve(sides, targets - state - (self.times(change) if change.any() else 0.0))
        duals = w + change
        duals[:n] = -(state + self.times(change))[:n]
        return Step(change, sides, duals)

    def pivoted_step(self, w: Vector, state: Vector, box: Box, sides: Sides, sizes: Vector) -> Step:
        """On the active set at which no value passes a bound and no dual has the wrong sign."""
        n, may_leave, slack = self._n, box.lower < box.upper, _SLACK * sizes
        step, fewest, patience = self.step(w, state, box, sides), math.inf, _PATIENCE
        for _ in range(_MOST_PIVOTS):
            sides, values = step.sides, state + self.times(step.change)
            values[:n] = (w + step.change)[:n]
            excess = np.where(sides == 0, np.maximum(values - box.upper, box.lower - values), 0.0)
            enters, leaves = excess > slack, may_leave & (sides * step.duals < 0.0)
            if not len(wrong := np.flatnonzero(enters | leaves)):
                return step
            if len(wrong) < fewest:
                fewest, patience = len(wrong), _PATIENCE
            elif (patience := patience - 1) < 0:  # one at a time, in a fixed order, cannot cycle
                wrong = wrong[-1:]
            wanted = np.where(enters, np.where(values > box.upper, 1, -1), 0).astype(np.int8)
            try:
                step = self.step(w, state, box, _with(sides, wrong, wanted))
            except Irregular:
                if len(wrong) == 1:
                    raise
                # More were added than there is freedom for.
                worst = np.argmax(excess / sizes) if enters.any() else wrong[-1]
                step = self.step(w, state, box, _with(sides, np.array([worst]), wanted))
        raise Irregular

    def _analysed(self) -> Multifrontal:
        size, symbolic = len(self._identity), self._analysis.once(Kkt, dict[int, Any])
        rows, columns = (
            np.concatenate([ends, np.arange(size)]).astype(np.int32)
            for ends in (self._rows, self._columns)
        )
        factor = Multifrontal(size, rows, columns, self._operations, symbolic.get(len(rows)))
        symbolic[len(rows)] = factor.symbolic
        return factor


def box_of(problem: Problem) -> Box:
    """The bounds of the variables and then the rows."""
    return Box(
        np.concatenate([problem.x_lower, problem.row_lower]),
        np.concatenate([problem.x_upper, problem.row_upper]),
    )


def state_at(problem: Problem, w: Vector) -> tuple[Vector, Vector]:
    """(∇f + Jᵀλ, c), and the Jacobian."""
    x, pattern = w[: problem.n], problem.pattern
    values, jacobian = problem.values(x), problem.jacobian(x)
    if problem.is_flat:
        return np.concatenate([np.zeros(problem.n), values]), jacobian
    weights = w[problem.n :][pattern.rows]
    forces = pattern.column_sums(np.where(weights != 0.0, jacobian * weights, 0.0))
    return np.concatenate([sense(problem) * problem.gradient(x) + forces, values]), jacobian


def _with(sides: Sides, places: NDArray[np.intp], wanted: Sides) -> Sides:
    sides = sides.copy()
    sides[places] = wanted[places]
    return sides
