"""Scholtes's relaxation: each pair as products that may be as large as a width t.

A paired row c(x) becomes the equality c(x) = p - q in slacks p, q >= 0, with one more row for
each of (x - lower) p <= t and (upper - x) q <= t. A sign that the row may not take has no slack.
For t > 0 this has an interior, which the pairs lack, and at t = 0 it is the problem itself.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.model.errors import InputError
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import MappedNames, NumberedNames, Pattern, Vector
from ccnlp.model.scale import Scale
from ccnlp.problem.problem import Problem, Transform


def relaxed_pairs(problem: Problem, width: float = 1.0) -> Problem:
    """A problem with no pairs. Each slack and each product is named after its pair's row."""
    if (pairs := problem.pairs) is None:
        return problem
    if problem.expressions is None:
        raise InputError(f"{problem.name} has complementarity conditions, but no expressions")
    transform = _Relaxed(problem)
    rows, count = transform.rows, len(transform.rows)
    row_lower, row_upper = problem.row_lower.copy(), problem.row_upper.copy()
    row_lower[pairs.rows] = row_upper[pairs.rows] = 0.0
    names = MappedNames(problem.row_names, rows)
    sizes = Scale.at(problem, problem.start, 1.0).lengths[rows]
    return transform.problem(
        transform.functions(problem.expressions),
        pairs=None,
        x_lower=np.pad(problem.x_lower, (0, count)),
        x_upper=np.pad(problem.x_upper, (0, count), constant_values=np.inf),
        row_lower=np.pad(row_lower, (0, count), constant_values=-np.inf),
        row_upper=np.pad(row_upper, (0, count), constant_values=width),
        nominal=np.append(problem.nominal, sizes),
        classes=np.pad(problem.classes, (0, count), constant_values=problem.classes.max() + 1),
        variable_names=_Extended(problem.variable_names, names, "slack"),
        row_names=_Extended(problem.row_names, names, "product"),
    )


def with_width(relaxed: Problem, width: float) -> Problem:
    """Only bounds change, so every analysis still serves."""
    assert relaxed.transform is not None
    is_product = np.arange(relaxed.m) >= relaxed.transform.base.m
    return replace(relaxed, row_upper=np.where(is_product, width, relaxed.row_upper))


class _Relaxed(Transform):
    def __init__(self, base: Problem) -> None:
        super().__init__(base)
        assert base.pairs is not None
        rows, columns = base.pairs
        bounds = np.append(base.x_lower[columns], base.x_upper[columns])
        allowed = np.append(base.row_upper[rows] > 0.0, base.row_lower[rows] < 0.0)
        kept = allowed & np.isfinite(bounds)
        self.rows, self._columns = np.tile(rows, 2)[kept], np.tile(columns, 2)[kept]
        self._signs, self._bounds = np.repeat([1.0, -1.0], len(rows))[kept], bounds[kept]
        self._extra = (0, len(self.rows))

    def functions(self, expressions: Expressions) -> TapeFunctions:
        (sweeper, own, goal), base, count = expressions, self.base, len(self.rows)
        n, each = base.n + count, np.arange(count)

        def moved(slots: np.ndarray) -> np.ndarray:  # the slacks come before the constant
            return np.where(slots < base.n, slots, slots + count).astype(np.uint32)

        builder = Builder(n, sweeper.tape._replace(n=n, child=moved(sweeper.tape.child)))
        ends = Terms(self._columns.astype(np.uint32), self._signs)
        parts = joined(ends, builder.constants(-self._signs * self._bounds))
        gaps = builder.sums(parts, np.tile(each, 2), count)
        products = builder.apply(o.TIMES, gaps, builder.variables().take(base.n + each))
        roots, tape = joined(Terms(moved(own.root), own.root_scale), products), builder.tape()
        pattern, order = Pattern.sorted_from(
            np.append(base.pattern.rows, self.rows),
            np.append(base.pattern.indices, base.n + each),
            (base.m + count, n),
        )
        rows = rows_of(tape, roots, pattern, np.append(own.linear, -self._signs)[order])
        goal = goal._replace(root=moved(goal.root))
        return TapeFunctions(Expressions(Sweeper(tape), rows, goal))

    def inward(self, x: Vector) -> Vector:
        slacks = np.nan_to_num(self._signs * self.base.values(x)[self.rows], posinf=0.0)
        return np.append(x, slacks.clip(min=0.0))

    def back(self, y: Vector) -> Vector:
        return y[: self.base.n]

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return Multipliers(*(np.pad(part, self._extra) for part in multipliers))

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        """The force of a product on its variable counts as that of a bound."""
        n, m = self.base.n, self.base.m
        force = np.bincount(self._columns, self._signs * multipliers.rows[m:] * y[n:], n)
        lower, upper = multipliers.lower[:n], multipliers.upper[:n]
        return Multipliers(
            multipliers.rows[:m], lower - force.clip(max=0.0), upper + force.clip(min=0.0)
        )

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        variables = np.append(scaling.variables, scaling.rows[self.rows])
        rows = np.pad(scaling.rows, self._extra, constant_values=np.nan)
        return scaling._replace(variables=variables, rows=rows)


class _Extended(NumberedNames):
    """These names, and then one for each of some rows."""

    def __init__(self, own: Sequence[str], names: Sequence[str], kind: str) -> None:
        super().__init__(kind, len(own) + len(names))
        self._own, self._names = own, names

    def _name(self, number: int) -> str:
        past = number - len(self._own)
        return self._own[number] if past < 0 else f"{self._names[past]} ({self._stem})"
