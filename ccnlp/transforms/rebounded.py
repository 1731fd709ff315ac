"""The same functions within other bounds. Points and multipliers need no map."""

from dataclasses import replace

import numpy as np

from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem
from ccnlp.structure import bounds, dependent_rows


def tightened(problem: Problem) -> Problem:
    """With the bounds that the rows imply, if they can hold at all."""
    box = bounds.tightened(problem)
    return replace(problem, x_lower=box.lower, x_upper=box.upper) if box else problem


def independent(problem: Problem, x: Vector) -> Problem:
    """Equalities that depend on others at x are freed, if Ipopt would see no freedom in the model.

    It refuses more equalities than variables, and with as many it ignores the objective.
    """
    if problem.freedom > 0 or (problem.freedom == 0 and not problem.gradient(x).any()):
        return problem
    return without_dependent_rows(problem, x)


def without_dependent_rows(problem: Problem, x: Vector) -> Problem:
    """Their multipliers would be free to grow, and Ipopt's steps to shrink."""
    if np.count_nonzero(problem.equalities) < 2 and problem.freedom > 0:
        return problem
    rooms = np.where(dependent_rows.dependent_at(problem, x), np.inf, 0.0)
    return replace(
        problem, row_lower=problem.row_lower - rooms, row_upper=problem.row_upper + rooms
    )
