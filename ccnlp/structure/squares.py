"""A problem seen as a fit: its objective is a sum of many squares, in a few parameters.

A variable that an equality defines, such as a residual, a prediction or an experiment's own copy
of a parameter, is replaced by its formula. No row may be left over.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions
from ccnlp.expr.rows import Rows, rows_of_terms
from ccnlp.expr.selected import spans
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Tape, Terms
from ccnlp.model.fits import MOST_PARAMETERS, SAMPLE, selection
from ccnlp.model.protocol import Pattern, Vector, sense
from ccnlp.problem.problem import Problem

# A longer chain of definitions is a simulation, and a sparser Jacobian a discretisation.
_DEPTH, _LEAST_DENSITY = 5, 0.25


@dataclass(frozen=True, eq=False)
class Residuals:
    """As `Constraints` on the parameters."""

    pattern: Pattern
    values: Callable[[Vector], Vector]
    entries: Callable[[Vector], Vector]
    x_lower: Vector
    x_upper: Vector
    formulas: tuple[Tape, Rows] | None = None

    @classmethod
    def of(cls, tape: Tape, terms: Terms, lower: Vector, upper: Vector) -> "Residuals":
        sweeper, rows = Sweeper(tape), rows_of_terms(tape, terms)
        return cls(
            rows.pattern(tape.n), lambda x: sweeper.values(rows, x),
            lambda x: sweeper.jacobian(rows, x), lower, upper, (tape, rows),
        )  # fmt: skip

    @property
    def row_lower(self) -> Vector:
        return np.zeros(self.pattern.shape[0])

    @property
    def row_upper(self) -> Vector:
        return self.row_lower

    def jacobian(self, x: Vector) -> Vector:
        return self.entries(x)


class Squares(NamedTuple):
    residuals: Residuals
    columns: NDArray[np.intp]
    """The problem's variables that are the parameters."""
    point: Callable[[Vector], Vector]
    """All the problem's variables, from the parameters."""
    declared: Any
    """What a front end that knows it has a fit says of it: a `Fitted`."""

    def sample(self) -> Residuals:
        """The residuals, or a selection that stands for them."""
        whole = self.residuals
        if (count := whole.pattern.shape[0]) <= SAMPLE:
            return whole
        if whole.formulas is not None:
            tape, rows = whole.formulas
            terms = Terms(rows.root, rows.root_scale).take(selection(count))
            return Residuals.of(tape, terms, whole.x_lower, whole.x_upper)
        smaller = self.declared.sample and squares_of(Problem.of(self.declared.sample))
        return smaller.residuals if smaller and len(smaller.columns) == len(self.columns) else whole


def squares_of(problem: Problem) -> Squares | None:
    if not 0 < problem.freedom <= MOST_PARAMETERS or not problem.equalities.all():
        return None
    if problem not in _FOUND:
        _FOUND[problem] = _recognised(problem)
    return _FOUND[problem]


# It holds numbers, so it cannot be kept with a problem's analysis, which outlives them.
_FOUND: WeakKeyDictionary[Problem, Squares | None] = WeakKeyDictionary()


def _recognised(problem: Problem) -> Squares | None:
    declared = getattr(problem.functions, "fitted", None)
    if (expressions := problem.expressions) is None:
        if declared is None:
            return None
        own = declared.residuals
        box = problem.x_lower, problem.x_upper
        residuals = Residuals(own.pattern, own.values, own.jacobian, *box)
        return Squares(residuals, np.arange(problem.n), np.copy, declared)
    terms = squared_terms(expressions, sense(problem))
    if terms is None or not (declared or len(terms.slot) > problem.freedom):
        return None
    if (levels := _definitions(problem, expressions)) is None:
        return None
    squares = _substituted(problem, expressions, terms, levels, declared)
    (m, n), entries = squares.residuals.pattern.shape, len(squares.residuals.pattern.indices)
    return squares if declared or entries >= _LEAST_DENSITY * m * n + m * (n > 4) else None


def squared_terms(expressions: Expressions, sign: float) -> Terms | None:
    """The terms whose squares add up to the objective, or to something that rises with it."""
    tape, goal = expressions.sweeper.tape, expressions.goal
    if goal.linear.any():
        return None
    base, slots, weights = tape.n + 1, goal.root.astype(np.intp), sign * goal.root_scale
    found: list[Terms] = []
    for _ in range(len(tape.ops) + 1):
        varies = slots != tape.n
        nodes, weights = slots[varies] - base, weights[varies]
        if len(nodes) == 0:
            return joined(*found) if found else None
        if (nodes < 0).any() or len(nodes) > len(tape.child):
            return None
        ops, first, last = tape.ops[nodes], tape.first[nodes], tape.first[nodes + 1] - 1
        is_product = (ops == o.TIMES) & (tape.child[first] == tape.child[last])
        square = is_product | (ops == o.SQUARE)
        factors = (weights * tape.scale[first] * tape.scale[last])[square]
        is_alone = len(nodes) == 1 and not found and weights[0] > 0.0
        opens = (ops == o.SUM) | (is_alone and ops[0] in (o.SQRT, o.LOG, o.LOG10))
        if not (square | opens).all() or (factors < 0.0).any():
            return None
        if square.any():
            edges = first[square]
            found.append(Terms(tape.child[edges], np.copysign(factors**0.5, tape.scale[edges])))
        begins, edges = spans(tape.first, nodes[opens])
        weights = weights[opens].repeat(np.diff(begins)) * tape.scale[edges]
        slots = tape.child[edges].astype(np.intp)
    return None


def _definitions(problem: Problem, expressions: Expressions) -> list[NDArray[np.intp]] | None:
    """Each row's entry for the variable that it defines, in levels that need only earlier ones.

    From the last level back: a row can define a variable that no other remaining row has, and that
    it holds as a plain multiple.
    """
    if problem.m == 0:
        return []
    pattern, tape, rows = problem.pattern, expressions.sweeper.tape, expressions.rows
    curved = rows_of_terms(tape, Terms(rows.root, rows.root_scale)).pattern(problem.n)
    keys = [p.rows.astype(np.int64) * problem.n + p.indices for p in (pattern, curved)]
    is_plain = (rows.linear != 0.0) & ~np.isin(keys[0], keys[1]) & problem.free[pattern.indices]
    left = np.ones(problem.m, bool)
    levels: list[NDArray[np.intp]] = []
    # Of two that would do, the one in fewer rows and with fewer bounds is less like a parameter.
    bounded = np.isfinite(problem.x_lower) | np.isfinite(problem.x_upper)
    standing = (pattern.column_sums(left[pattern.rows]) + bounded / 2)[pattern.indices]
    while left.any() and len(levels) < _DEPTH:
        live = left[pattern.rows]
        able = np.flatnonzero(is_plain & live & (pattern.column_sums(live) == 1)[pattern.indices])
        able = able[np.argsort(standing[able], kind="stable")]
        done, firsts = np.unique(pattern.rows[able], return_index=True)
        levels.append(able[firsts])
        left[done] = False
    return None if left.any() else levels[::-1]


def _substituted(
    problem: Problem,
    expressions: Expressions,
    terms: Terms,
    levels: list[NDArray[np.intp]],
    declared: Any,
) -> Squares:
    (sweeper, rows, goal), pattern = expressions, problem.pattern
    tape, is_parameter = sweeper.tape, problem.free.copy()
    for level in levels:
        is_parameter[pattern.indices[level]] = False
    columns = np.flatnonzero(is_parameter)
    box = problem.x_lower[columns], problem.x_upper[columns]
    if is_parameter.all():
        return Squares(Residuals.of(tape, terms, *box), columns, np.copy, declared)
    builder = Builder(len(columns))
    fixed = np.where(problem.free, 0.0, problem.x_lower)
    new = builder.constants(np.pad(fixed, (0, tape.slots - tape.n), constant_values=1.0))
    new.slot[columns], new.scale[columns] = builder.variables()

    def moved(slots: NDArray, scales: Vector) -> Terms:
        return Terms(new.slot[slots], new.scale[slots] * scales)

    def copy(nodes: NDArray) -> None:
        new.slot[tape.n + 1 + nodes] = builder.slots + np.arange(len(nodes))
        begins, edges = spans(tape.first, nodes)
        builder.append(
            tape.ops[nodes], np.diff(begins), moved(tape.child[edges], tape.scale[edges])
        )

    for level in levels:
        own, defined, every = pattern.rows[level], pattern.indices[level], np.arange(len(level))
        copy(np.unique(rows.nodes[spans(rows.node_start, own)[1]]))
        begins, entries = spans(rows.indptr, own)
        owners = every.repeat(np.diff(begins))
        others = (entries != level[owners]) & (rows.linear[entries] != 0.0)
        parts = joined(
            moved(pattern.indices[entries[others]], rows.linear[entries[others]]),
            moved(rows.root[own], rows.root_scale[own]),
            builder.constants(-problem.row_lower[own]),
        )
        owners = np.concatenate([owners[others], every, every])
        kept = np.flatnonzero(parts.scale)
        parts = Terms(parts.slot, parts.scale / -rows.linear[level][owners])
        new.slot[defined], new.scale[defined] = builder.sums(
            parts.take(kept), owners[kept], len(own)
        )
    copy(goal.order)
    short = builder.tape()
    variables = Residuals.of(short, new.take(np.arange(problem.n)), *box)
    return Squares(Residuals.of(short, moved(*terms), *box), columns, variables.values, declared)
