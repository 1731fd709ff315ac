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
from ccnlp.model.protocol import Box, Indices, Pattern, Vector, sense
from ccnlp.problem.problem import Problem
from ccnlp.runtime.kernels import helper, lean_kernel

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
    values: Vector
    """These two are as the linearisation has them after the step."""
    duals: Vector


class _Triangle(NamedTuple):
    n: int
    rows: Indices
    columns: Indices
    entries: Vector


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
        self._rows = np.concatenate([triangle.rows, pattern.rows + n], dtype=np.int32)
        self._columns = np.concatenate([triangle.indices, pattern.indices], dtype=np.int32)
        self._is_variable = np.arange(size) < n
        self._analysis = problem.analysis
        self._factor: Multifrontal | None = None
        self._entries, self._known = np.zeros(len(self._rows)), b""
        self._diagonal, self.is_too_dense = np.zeros(size), False

    def linearise(self, problem: Problem, x: Vector, multipliers: Vector, jacobian: Vector) -> None:
        hessian = problem.hessian(x, sense(problem), multipliers) if self._curved else ()
        self._set(hessian, jacobian)
        self._diagonal[:] = 0.0

    def project(self, jacobian: Vector, units: Vector) -> None:
        """With the metric of these units in place of the Hessian, for least-squares problems."""
        self._set(np.zeros(self._curved), jacobian)
        self._diagonal[: self._n] = units**-2.0

    def shift(self, hessian: Vector, jacobian: Vector, diagonal: Vector) -> None:
        """With these entries, and this added to the diagonal."""
        self._set(hessian[: self._curved], jacobian)
        self._diagonal[:] = diagonal

    def _set(self, hessian: Vector | tuple[()], jacobian: Vector) -> None:
        entries = np.concatenate([hessian, jacobian])
        # As for x^0.6 at a bound of 0. Were the variable free, its residual would show it.
        self._entries, self._known = np.where(np.isfinite(entries), entries, 0.0), b""

    def factorise(self, sides: Sides) -> None:
        if (key := sides.astype(bool).tobytes()) == self._known:
            return
        self._known, values = b"", np.empty(len(self._rows) + len(sides))
        _reduce(self._matrix(), sides, self._diagonal, values)
        try:
            self._factor = self._factor or self._analysed()
            negative = self._factor.factorise(values, _THRESHOLD)
        except (Breakdown, TooMuchFill) as failure:
            self.is_too_dense = isinstance(failure, TooMuchFill)
            raise Irregular from None
        if negative != len(sides) - self._n:
            raise Irregular
        self._known = key

    def solve(self, sides: Sides, right: Vector) -> Vector:
        """K⁻¹·right over the entries that are not known, and zero in the others."""
        return self._solved(sides, np.where((sides != 0) == self._is_variable, 0.0, right))

    def step(self, w: Vector, state: Vector, box: Box, sides: Sides) -> Step:
        """On this active set. `state` is (∇f + Jᵀλ, c) at w."""
        matrix, (change, right, values, duals) = self._matrix(), np.empty((4, len(w)))
        _begin(matrix, w, state, box.lower, box.upper, sides, change, right)
        change += self._solved(sides, right)
        _end(matrix, w, state, change, values, duals)
        return Step(change, sides, values, duals)

    def pivoted_step(self, w: Vector, state: Vector, box: Box, sides: Sides, sizes: Vector) -> Step:
        """On the active set at which no value passes a bound and no dual has the wrong sign."""
        step, fewest, patience = self.step(w, state, box, sides), math.inf, _PATIENCE
        wanted, excess = np.empty(len(w), np.int8), np.empty(len(w))
        for _ in range(_MOST_PIVOTS):
            sides = step.sides
            if not _choose(sides, step.values, step.duals, *box, sizes, wanted, excess):
                return step
            if len(wrong := np.flatnonzero(wanted != sides)) < fewest:
                fewest, patience = len(wrong), _PATIENCE
            elif (patience := patience - 1) < 0:  # one at a time, in a fixed order, cannot cycle
                wrong = wrong[-1:]
            try:
                step = self.step(w, state, box, _with(sides, wrong, wanted))
            except Irregular:
                if len(wrong) == 1:
                    raise
                # More were added than there is freedom for.
                worst = wrong[[np.argmax(excess[wrong])]]
                step = self.step(w, state, box, _with(sides, worst, wanted))
        raise Irregular

    def _matrix(self) -> _Triangle:
        return _Triangle(self._n, self._rows, self._columns, self._entries)

    def _solved(self, sides: Sides, right: Vector) -> Vector:
        self.factorise(sides)
        assert self._factor is not None
        self._factor.solve_in_place(right)
        return right

    def _analysed(self) -> Multifrontal:
        size, symbolic = len(self._diagonal), self._analysis.once(Kkt, dict[int, Any])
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


@helper
def _multiply_on(matrix: _Triangle, vector: Vector, out: Vector) -> None:
    for k, entry in enumerate(matrix.entries):
        row, column = matrix.rows[k], matrix.columns[k]
        out[row] += entry * vector[column]
        if row != column:
            out[column] += entry * vector[row]


@lean_kernel
def _reduce(matrix: _Triangle, sides: Sides, diagonal: Vector, out: Vector) -> None:
    """The entries and then the diagonal, with the identity's for whatever is known."""
    n, count = matrix.n, len(matrix.entries)
    for k in range(count):
        row, column = matrix.rows[k], matrix.columns[k]
        is_known = (sides[row] != 0) == (row < n) or sides[column] != 0
        out[k] = 0.0 if is_known else matrix.entries[k]
    for k, side in enumerate(sides):
        out[count + k] = diagonal[k] if (side != 0) != (k < n) else 1.0 if k < n else -1.0


@lean_kernel
def _begin(
    matrix: _Triangle,
    w: Vector,
    state: Vector,
    lower: Vector,
    upper: Vector,
    sides: Sides,
    change: Vector,
    right: Vector,
) -> None:
    """The known part of the step, and the right side for the rest."""
    for k, side in enumerate(sides):
        target = upper[k] if side > 0 else lower[k] if side < 0 else 0.0
        change[k] = target - w[k] if (side != 0) == (k < matrix.n) else 0.0
        right[k] = state[k] - (0.0 if k < matrix.n else target)
    _multiply_on(matrix, change, right)
    for k, side in enumerate(sides):
        right[k] = 0.0 if (side != 0) == (k < matrix.n) else -right[k]


@lean_kernel
def _end(
    matrix: _Triangle, w: Vector, state: Vector, change: Vector, values: Vector, duals: Vector
) -> None:
    for k, value in enumerate(state):
        values[k] = value
    _multiply_on(matrix, change, values)
    for k in range(len(w)):
        duals[k] = w[k] + change[k]
        if k < matrix.n:
            values[k], duals[k] = duals[k], -values[k]


@lean_kernel
def _choose(
    sides: Sides,
    values: Vector,
    duals: Vector,
    lower: Vector,
    upper: Vector,
    sizes: Vector,
    wanted: Sides,
    excess: Vector,
) -> bool:
    """Each one's side after a step, and how far it passed a bound. True if any side changes."""
    changes = False
    for k, side in enumerate(sides):
        wanted[k], excess[k] = side, 0.0
        if side == 0:
            beyond = max(values[k] - upper[k], lower[k] - values[k])
            if beyond > _SLACK * sizes[k]:
                wanted[k], excess[k] = 1 if values[k] > upper[k] else -1, beyond / sizes[k]
        elif side * duals[k] < 0.0 and lower[k] < upper[k]:
            wanted[k] = 0
        changes |= wanted[k] != side
    return changes
