"""Where the equalities' Jacobian has lost rank: the rows that depend on others, and the motion."""

import numpy as np

from ccnlp.linalg.apart import OutOfTime
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import PatternLU
from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import Mask, Pattern, Vector
from ccnlp.model.scale import Scale, units_at
from ccnlp.problem.problem import Problem

# A null vector is what this damping leaves, and smaller shares of it are rounding.
_DAMPING, _PASSES, _NULL = 1e-13, 3, 1e-3
_SINGULAR = 1e9


def is_regular(problem: Problem, x: Vector) -> bool:
    """Of a square problem, by one LU factorisation. Past the time limit it is taken to be."""
    used, key = _used(problem), (PatternLU, problem.equalities.tobytes(), problem.free.tobytes())
    lu = problem.analysis.once(key, lambda: PatternLU(_square(problem, used)))
    try:
        solve = lu.factorise(_entries(problem, x, used)[used])
    except Breakdown as failure:
        return isinstance(failure, OutOfTime)
    return bool(np.abs(solve(waves(int(problem.free.sum())))).max() < _SINGULAR)


def null_vectors(problem: Problem, x: Vector) -> tuple[Vector, Vector]:
    """Each row's share in a dependence, and each variable's in a motion that keeps the rows.

    Each is zero, or its largest entry is ±1. The motion is in the point's units.
    """
    pattern, used = problem.pattern, _used(problem)
    entries = _entries(problem, x, used)
    solve = problem.least_squares().solver(entries, _DAMPING)
    left = waves(problem.m) * problem.equalities
    right = waves(problem.n) * (pattern.column_sums(used) > 0)
    for _ in range(_PASSES):
        left = left - pattern.row_sums(entries * solve(left)[pattern.indices])
        right = right - solve(pattern.row_sums(entries * right[pattern.indices]))
    return _normalised(left), _normalised(right)


def _used(problem: Problem) -> Mask:
    return problem.equalities[problem.pattern.rows] & problem.free[problem.pattern.indices]


def _entries(problem: Problem, x: Vector, used: Mask) -> Vector:
    jacobian = np.where(used, problem.jacobian(x), 0.0)
    return Scale.of(problem.pattern, jacobian, units_at(problem, x)).entries


def _square(problem: Problem, used: Mask) -> Pattern:
    pattern, columns = problem.pattern.only(used), (problem.free.cumsum() - 1).astype(np.int32)
    indptr = np.append(pattern.indptr[:-1][problem.equalities], pattern.indptr[-1])
    return Pattern(indptr, columns[pattern.indices], len(indptr) - 1)


def _normalised(vector: Vector) -> Vector:
    largest = np.abs(vector).max(initial=0.0)
    return vector / largest if largest > _NULL else np.zeros(len(vector))
