"""A block in its tear variables alone, on logarithmic scales.

Definitions are substituted, so every property agrees with its state at every step. Amounts are
replaced by their logarithms and rows by the log-ratio of their sides, so products and powers
become linear, and a start that is wrong by orders of magnitude is only a few steps away.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import islice

import numpy as np

from ccnlp import tuning
from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.rows import Rows, rows_of_terms
from ccnlp.expr.substitute import row_terms, substituted
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Terms
from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.linalg.waves import waves
from ccnlp.local.levenberg_marquardt import LevenbergMarquardt
from ccnlp.local.root_finders import Tick
from ccnlp.local.system import System
from ccnlp.model.protocol import Indices, Mask, NumberedNames, Vector
from ccnlp.problem.problem import Problem
from ccnlp.structure.definitions import amounts, definitions
from ccnlp.structure.inferred_sizes import inferred_sizes
from ccnlp.structure.roles import roles_in
from ccnlp.transforms.guarded import guarded
from ccnlp.transforms.log_ratio import log_ratio

# The weight of a default against one term of a sum, if it is 0 or 1, and otherwise.
_VAGUE, _MEANT = 0.05, 3.0
_EMPTY_SIDE, _CLOSE = 1e-30, 1e-7

# A variable, another that must exceed it, and by what factor.
Apart = tuple[int, int, float]


class Torn:
    """The variables outside the block count as constants, at the values that they have now."""

    def __init__(self, system: System, substitutes: bool = True) -> None:
        self._system, self._substitutes, equations = system, substitutes, system.equations
        builder = Builder(equations.tape.n, equations.tape)
        roots = row_terms(builder, equations.rows, system.rows, system.target)
        is_own, values = np.zeros(builder.n, bool), builder.constants(equations.x)
        is_own[system.columns] = True
        values.slot[is_own], values.scale[is_own] = system.columns, 1.0
        builder, roots = substituted(builder.tape(), roots, values, is_own)
        self._whole = builder.tape()
        self.roles = roles_in(self._whole)
        self.is_amount = (amounts(self._whole) & (system.defaults >= 0.0)) | (system.x_lower >= 0.0)
        self._tear(*builder.functions(roots).expressions[:2])
        self._problems: dict[object, tuple[Problem, Callable[[Vector], Vector]]] = {}

    def _tear(self, sweeper: Sweeper, rows: Rows) -> None:
        n, m = self._system.n, len(rows.root)
        pattern, builder = rows.pattern(n), Builder(n, sweeper.tape)
        entries, values = definitions(sweeper.tape, rows), builder.variables()
        entries = entries[: len(entries) * self._substitutes]
        defining, defined = pattern.rows[entries], pattern.indices[entries]
        is_defining = np.isin(np.arange(len(rows.linear)), entries)
        rests = row_terms(builder, rows, np.arange(m, dtype=np.int32), np.zeros(m), is_defining)
        values.slot[defined] = rests.slot[defining]
        values.scale[defined] = -rests.scale[defining] / rows.linear[entries]
        self.is_tear = ~np.isin(np.arange(n), defined)
        is_left = ~np.isin(np.arange(m), defining)
        is_sole = is_left & (pattern.row_sums(self.is_tear[pattern.indices]) == 1)
        self.twins = _twins(sweeper, rows, is_sole[pattern.rows] & self.is_tear[pattern.indices])
        """Pairs of tears that each have the same equation to themselves, as two phases have."""
        roots = joined(builder.variables(), rests.take(np.flatnonzero(is_left)))
        builder, self._terms = substituted(builder.tape(), roots, values, self.is_tear)
        self._tape = builder.tape()

    @cached_property
    def sizes(self) -> Vector:
        """Those that the block's constants suggest."""
        system = self._system
        is_vague = (system.defaults == 0.0) | (system.defaults == 1.0)
        return inferred_sizes(
            self._whole, self.roles, system.nominal, np.where(is_vague, _VAGUE, _MEANT)
        )

    @cached_property
    def start(self) -> Vector:
        """The sizes, but coordinates lie between their neighbours: each difference is least."""
        tape, sizes = self._whole, self.sizes * (1.0 + 0.01 * waves(self._system.n))
        owner = np.repeat(np.arange(len(tape.ops)), np.diff(tape.first))
        is_free = np.append(~self.is_amount & self.is_tear, np.zeros(tape.slots - tape.n, bool))
        others = np.bincount(owner, ~is_free[tape.child] & (tape.child != tape.n), len(tape.ops))
        squared = tape.child[tape.ops[owner] == o.SQUARE].astype(np.intp)
        nodes = np.flatnonzero((tape.ops == o.SUM) & (others == 0))
        slots = squared[np.isin(squared, tape.n + 1 + nodes) | is_free[squared]]
        if len(slots):
            rows = rows_of_terms(tape, Terms(slots.astype(np.uint32), np.ones(len(slots))))
            sweeper, pattern, zeros = Sweeper(tape), rows.pattern(tape.n), np.zeros(tape.n)
            entries, wanted = sweeper.jacobian(rows, zeros), -sweeper.values(rows, zeros)
            between = LeastSquares(pattern).solve(entries, wanted, 1e-12)
            sizes = np.where(np.abs(between) > 1e-9 * sizes, between, sizes)
        return sizes

    def descend(self, y: Vector, positive: Mask, tick: Tick, apart: Apart | None = None) -> Vector:
        """From the tear variables of y to a minimum of the log-ratios."""
        system, is_tear = self._system, self.is_tear
        is_log, y, sizes = (
            (positive & (system.x_upper > 0.0))[is_tear],
            y[is_tear],
            self.sizes[is_tear],
        )
        if (key := (is_log.tobytes(), apart)) not in self._problems:
            self._problems[key] = self._logarithmic(is_log, apart)
        problem, values = self._problems[key]
        method = LevenbergMarquardt(
            lambda u: np.where(is_log, 1.0, np.abs(u) + sizes),
            problem.least_squares(),
            weights=np.ones(problem.m),
            caution=tuning.LOG_CAUTION,
        )
        u = np.where(is_log, np.log(np.where(y == 0.0, sizes, np.abs(y))), y)
        u, misfits = u.clip(problem.x_lower, problem.x_upper), []
        for point in islice(method.iterates(problem, u), tuning.LOG_STEPS):
            tick(system)
            u = point.x
            misfits.append(np.nansum(point.residuals**2))
            is_stalled = len(misfits) > 10 and misfits[-1] > 0.95 * misfits[-10]
            if point.violation < _CLOSE or (is_stalled and method.caution is None):
                break
            if is_stalled:  # perhaps on a plateau, such as a buffer's, which takes long steps
                method.caution, misfits = None, []
        whole = values(u)
        return np.where(np.isfinite(whole), whole, self.sizes).clip(system.x_lower, system.x_upper)

    def _logarithmic(
        self, is_log: Mask, apart: Apart | None
    ) -> tuple[Problem, Callable[[Vector], Vector]]:
        """The problem, and the map from its point to all the block's variables."""
        system, builder, terms = self._system, Builder(self._tape.n, self._tape), self._terms
        if apart:
            pair = terms.take(np.array(apart[:2]))
            gap = builder.sums(Terms(pair.slot, pair.scale * [-apart[2], 1.0]), np.zeros(2, int), 1)
            terms = joined(terms, gap)
        values, n = builder.variables(), len(is_log)
        values.slot[is_log] = builder.apply(o.EXP, values.take(np.flatnonzero(is_log))).slot
        builder, terms = substituted(
            builder.tape(), terms, values, np.ones(n, bool), int(is_log.sum())
        )
        functions = builder.functions(terms.take(np.arange(system.n, len(terms.slot))))
        sweeper = functions.expressions.sweeper
        every = rows_of_terms(sweeper.tape, terms.take(np.arange(system.n)))
        lower, upper = (
            np.where(is_log, np.log(end[self.is_tear].clip(min=0.0)), end[self.is_tear])
            for end in (system.x_lower, system.x_upper)
        )
        zeros, ceilings = np.zeros(n), np.zeros(len(terms.slot) - system.n)
        floors = ceilings.copy()
        ceilings[len(ceilings) - bool(apart) :] = np.inf
        problem = Problem(
            functions, "block", False, lower, upper, floors, ceilings, zeros, zeros, np.ones(n),
            np.zeros(n, np.int32), NumberedNames("tear", n), NumberedNames("row", len(floors)),
        )  # fmt: skip
        return log_ratio(guarded(problem), _EMPTY_SIDE, True), lambda u: sweeper.values(every, u)


def _twins(sweeper: Sweeper, rows: Rows, entries: Mask) -> Indices:
    """Two rows are the same equation if they agree where all variables are equal."""
    tape, pattern = sweeper.tape, rows.pattern(sweeper.tape.n)
    own = pattern.rows[entries]
    values = np.column_stack([sweeper.values(rows, np.full(tape.n, at))[own] for at in (0.7, 1.9)])
    is_formula = (rows.root[own] > tape.n) & np.isfinite(values).all(axis=1)
    columns, values = pattern.indices[entries][is_formula], values[is_formula]
    _, kinds, counts = np.unique(values, axis=0, return_inverse=True, return_counts=True)
    order = np.lexsort((columns, kinds))
    pairs = columns[order][counts[kinds[order]] == 2].reshape(-1, 2)
    return pairs[pairs[:, 0] != pairs[:, 1]]
