"""Some terms of a problem's tape as its rows, in place of its own."""

import numpy as np

from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of_terms
from ccnlp.expr.tape import Terms
from ccnlp.model.protocol import NumberedNames, Vector
from ccnlp.problem.problem import Problem, Transform


def only_these(problem: Problem, terms: Terms, lower: Vector, upper: Vector) -> Problem:
    """For finding points. Its multipliers mean nothing to the base."""
    assert problem.expressions is not None
    sweeper, _, goal = problem.expressions
    functions = TapeFunctions(Expressions(sweeper, rows_of_terms(sweeper.tape, terms), goal))
    names = NumberedNames("term", len(lower))
    return Transform(problem).problem(
        functions, row_lower=np.asarray(lower), row_upper=np.asarray(upper), row_names=names
    )
