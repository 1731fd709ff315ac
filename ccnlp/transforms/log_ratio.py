"""Each row as the logarithm of the ratio of its two sides.

Let P be the sum of a row's positive terms and N that of its negative ones, its bound included.
Then log(P / N) is zero where the row is tight and has the sign of its residual elsewhere. But
it has no units, products and powers become sums in it, and exponentials become linear. Above
all, shrinking every term toward zero no longer looks like progress, which is the trap in systems
of prices and quantities.
"""

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of, rows_of_terms
from ccnlp.expr.summands import summands_of
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import Mask, Vector
from ccnlp.problem.problem import Problem, Transform

_EMPTY_SIDE = 1e-6


def log_ratio(problem: Problem, empty: float = _EMPTY_SIDE, of_guards: bool = False) -> Problem:
    """Guards and rows with two distinct bounds stay as they are, as does a problem with no tape."""
    if problem.expressions is None:
        return problem
    (sweeper, rows, goal), m = problem.expressions, problem.m
    lower, upper = problem.row_lower, problem.row_upper
    is_ratio = (np.isfinite(lower) != np.isfinite(upper)) | problem.equalities
    if problem.guards is not None and not of_guards:
        is_ratio &= ~problem.guards
    bound = np.where(is_ratio, np.where(np.isfinite(lower), lower, upper), 0.0)
    builder, (terms, owners) = Builder(problem.n, sweeper.tape), summands_of(sweeper.tape, rows)
    terms, owners = terms.take(np.flatnonzero(is_ratio[owners])), owners[is_ratio[owners]]
    zeros, sides = builder.constants(np.zeros(len(owners))), []
    # A tie takes the first operand, so a term at zero has its slope on one side only.
    for sign, pair in ((1.0, (zeros, terms)), (-1.0, (Terms(terms.slot, -terms.scale), zeros))):
        rest = builder.constants(np.maximum(-sign * bound, 0.0) + empty)
        parts = joined(builder.apply(o.MAX, *pair), rest)
        sides.append(builder.sums(parts, np.append(owners, np.arange(m)), m))
    ratios = builder.apply(o.LOG, builder.apply(o.DIVIDE, *sides))
    roots = Terms(
        np.where(is_ratio, ratios.slot, rows.root), np.where(is_ratio, 1.0, rows.root_scale)
    )
    tape, linear = builder.tape(), rows.linear * ~is_ratio[problem.pattern.rows]
    functions = TapeFunctions(
        Expressions(Sweeper(tape), rows_of(tape, roots, problem.pattern, linear), goal)
    )
    return _LogRatio(problem, functions, sides[0], is_ratio).problem(
        functions, row_lower=lower - bound, row_upper=upper - bound
    )


class _LogRatio(Transform):
    def __init__(self, base: Problem, own: TapeFunctions, positive: Terms, is_ratio: Mask) -> None:
        super().__init__(base)
        self._sweeper, self._positive, self._is_ratio = own.expressions.sweeper, positive, is_ratio

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers._replace(rows=multipliers.rows * self._divisors(y))

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers._replace(rows=multipliers.rows / self._divisors(y))

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        return scaling._replace(rows=np.where(self._is_ratio, np.nan, scaling.rows))

    def _divisors(self, x: Vector) -> Vector:
        """Where a row is tight, P = N, and its gradient is the base's divided by P."""
        positive = self._sweeper.values(rows_of_terms(self._sweeper.tape, self._positive), x)
        return np.where(self._is_ratio, positive, 1.0)
