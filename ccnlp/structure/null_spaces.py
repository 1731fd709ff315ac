"""Where the equalities' Jacobian has lost rank: the rows that depend on others, and the motion."""

import numpy as np

from ccnlp.linalg.apart import OutOfTime
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import TINY, PatternLU
from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import Indices, Mask, Pattern, Vector
from ccnlp.model.scale import Scale, units_at
from ccnlp.problem.problem import Problem
from ccnlp.structure.decisions import ordered

# A null vector is what this damping leaves, and smaller shares of it are rounding.
_DAMPING, _PASSES, _NULL = 1e-13, 3, 1e-3
_SINGULAR = 1e9


def is_regular(problem: Problem, x: Vector) -> bool:
    """A square problem is regular if its blocks are. Past the time limit it is taken to be."""
    blocks, pattern = ordered(problem), problem.pattern
    if len(blocks.rows) < problem.free.sum():
        return False
    sizes, (m, n) = blocks.sizes, pattern.shape
    numbers = np.repeat(np.arange(len(sizes)), sizes)
    places = np.arange(len(numbers)) - blocks.starts[numbers]
    of_row, of_column = np.full((2, m), -1), np.full((2, n), -2)
    of_row[:, blocks.rows] = of_column[:, blocks.columns] = numbers, places
    (block, rows), (other, columns) = of_row[:, pattern.rows], of_column[:, pattern.indices]
    entries, size_of = _entries(problem, x, _used(problem)), sizes[block] * (block == other)
    for size in np.unique(sizes).tolist():
        own, ranks = size_of == size, np.cumsum(sizes == size) - 1
        where = ranks[block[own]], rows[own], columns[own]
        try:
            response = _responses(size, int(ranks[-1]) + 1, where, entries[own])
        except (Breakdown, np.linalg.LinAlgError) as failure:
            return isinstance(failure, OutOfTime)
        if not np.abs(response).max() < _SINGULAR:
            return False
    return True


def _responses(size: int, count: int, where: tuple[Indices, ...], entries: Vector) -> Vector:
    """To right sides of about 1, of all blocks of one size."""
    if size <= TINY:
        matrices = np.zeros((count, size, size))
        matrices[where] = entries
        return np.asarray(np.linalg.solve(matrices, waves(size)), float)
    rows, columns = (where[0] * size + places for places in where[1:])
    pattern, order = Pattern.sorted_from(rows, columns, (count * size, count * size))
    return PatternLU(pattern).factorise(entries[order])(waves(count * size))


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


def _normalised(vector: Vector) -> Vector:
    largest = np.abs(vector).max(initial=0.0)
    return vector / largest if largest > _NULL else np.zeros(len(vector))
