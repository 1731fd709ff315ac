"""One more row, a guard, for each operand that must stay in its operator's domain."""

import numpy as np

from ccnlp.expr.domains import domain_limits
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of
from ccnlp.expr.tape import Terms
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import GENERAL, Box, MappedNames, Pattern, Vector
from ccnlp.problem.problem import Problem, Transform

_INSIDE = 1e-100


def guarded(problem: Problem) -> Problem:
    """It covers the objective's operands too, so that Ipopt can start where these rows hold."""
    if problem.expressions is None or problem.guards is not None:
        return problem
    sweeper, own, goal = problem.expressions
    nodes, box = np.union1d(own.order, goal.order), Box(problem.x_lower, problem.x_upper)
    terms, limits = domain_limits(sweeper.tape, nodes, box)
    if len(limits) == 0:
        return problem
    extra, numbers = (0, len(limits)), np.arange(problem.m + len(limits))
    roots = Terms(np.append(own.root, terms.slot), np.append(own.root_scale, terms.scale))
    indptr = np.pad(problem.pattern.indptr, extra, mode="edge")
    rows = rows_of(
        sweeper.tape, roots, Pattern(indptr, problem.pattern.indices, problem.n), own.linear
    )
    degrees = np.pad(problem.degrees, extra, constant_values=GENERAL)
    return MoreRows(problem, len(limits)).problem(
        TapeFunctions(Expressions(sweeper, rows, goal), degrees),
        row_lower=np.append(problem.row_lower, limits + _INSIDE),
        row_upper=np.pad(problem.row_upper, extra, constant_values=np.inf),
        row_names=MappedNames(problem.row_names, numbers, "guard"),
        guards=numbers >= problem.m,
    )


class MoreRows(Transform):
    """The base's rows come first."""

    def __init__(self, base: Problem, count: int) -> None:
        super().__init__(base)
        self._extra = 0, count

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers._replace(rows=np.pad(multipliers.rows, self._extra))

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers._replace(rows=multipliers.rows[: self.base.m])

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        return scaling._replace(rows=np.pad(scaling.rows, self._extra, constant_values=np.nan))
