"""A branch fixes one side of each pair. That leaves an ordinary problem in the same variables."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ccnlp.model.protocol import Vector
from ccnlp.model.scale import Scale
from ccnlp.problem.problem import Problem

# What is fixed: the row at zero, or the variable at a bound.
ROW, LOWER, UPPER = range(3)
Sides = NDArray[np.intp]


def distances(problem: Problem, x: Vector, scale: Scale) -> Vector:
    """From each pair to each of its three sides, without units. One that it lacks is infinite."""
    assert problem.pairs is not None
    rows, columns = problem.pairs
    values, units = problem.values(x)[rows] / scale.lengths[rows], scale.units[columns]
    lower = np.maximum(np.abs(x - problem.x_lower)[columns] / units, -values)
    upper = np.maximum(np.abs(problem.x_upper - x)[columns] / units, values)
    lower[problem.row_upper[rows] <= 0.0] = upper[problem.row_lower[rows] >= 0.0] = np.inf
    away = np.column_stack([np.abs(values), lower, upper])
    return np.where(np.isnan(away), np.inf, away)


def nearest_sides(problem: Problem, x: Vector) -> Sides:
    return distances(problem, x, Scale.at(problem, x, 1.0)).argmin(axis=1)


def on_branch(problem: Problem, sides: Sides) -> Problem:
    """Every feasible point of it is one of the problem's, at which the pairs hold exactly."""
    assert problem.pairs is not None
    rows, columns = problem.pairs
    x_lower, x_upper = problem.x_lower.copy(), problem.x_upper.copy()
    row_lower, row_upper = problem.row_lower.copy(), problem.row_upper.copy()
    low, high = columns[sides == LOWER], columns[sides == UPPER]
    x_upper[low] = np.minimum(x_upper[low], problem.x_lower[low])
    x_lower[high] = np.maximum(x_lower[high], problem.x_upper[high])
    row_lower[rows[sides != UPPER]] = row_upper[rows[sides != LOWER]] = 0.0
    fixed = replace(problem, pairs=None, x_lower=x_lower, x_upper=x_upper)
    return replace(fixed, row_lower=row_lower, row_upper=row_upper)
