"""Some of a problem's equalities in some of its variables. The others keep their values."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ccnlp.expr.rows import Rows
from ccnlp.expr.selected import Memory, differentiate, evaluate, spans
from ccnlp.expr.tape import Tape
from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.linalg.lu import PatternLU
from ccnlp.linalg.pattern import Indices, Pattern, Vector
from ccnlp.model.scale import FLOOR, Scale, units_of
from ccnlp.problem.problem import Problem
from ccnlp.structure.matching import cheapest_matching

# A step leaves this share of the distance to a bound.
KEPT = 0.01
# Residuals over the size of their rows' terms: rounding, enough, and enough if no step helps.
ROUNDING, EXACT, CLOSE = 2e-15, 1e-11, 1e-8
# A row whose terms vanish is sized by this share of its gradient's length instead.
VANISHING = 1e-4
SMALL_RESIDUAL = 1e-9
_STEEPEST = 1e30


@dataclass(frozen=True, eq=False)
class Equations:
    """What all the systems of one problem share. The point lives in `memory`."""

    problem: Problem
    tape: Tape
    rows: Rows
    target: Vector
    memory: Memory

    @classmethod
    def at(cls, problem: Problem, x: Vector) -> "Equations":
        assert problem.expressions is not None
        sweeper, rows, _ = problem.expressions
        return cls(problem, sweeper.tape, rows, problem.row_lower, Memory.at(sweeper.tape, x))

    @property
    def x(self) -> Vector:
        return self.memory.slots[: self.tape.n]

    def system(self, rows: Indices, columns: Indices) -> "System":
        problem, rows, columns = self.problem, np.sort(rows), np.sort(columns)
        key = Layout, rows.tobytes(), columns.tobytes()
        layout = problem.analysis.once(key, lambda: Layout(self.rows, rows, columns))
        return System(
            self, layout, self.target[rows], problem.x_lower[columns], problem.x_upper[columns],
            problem.defaults[columns], problem.nominal[columns],
        )  # fmt: skip


class Layout:
    """A system's structure, which no change of numbers touches."""

    def __init__(self, whole: Rows, rows: Indices, columns: Indices) -> None:
        self.rows, self.columns = rows, columns
        self.nodes = np.unique(whole.nodes[spans(whole.node_start, rows)[1]])
        indptr, entries = spans(whole.indptr, rows)
        places = np.searchsorted(columns, whole.indices[entries]).clip(max=len(columns) - 1)
        self.is_own = columns[places] == whole.indices[entries]
        self.entries = entries[self.is_own]
        """Their places in the problem's pattern."""
        counts = np.append(0, self.is_own.cumsum())[indptr]
        self.pattern = Pattern(counts.astype("i4"), places[self.is_own].astype("i4"), len(columns))

    @cached_property
    def is_regular(self) -> bool:
        """Whether each row can have a variable of its own. SuperLU may crash otherwise."""
        return bool((cheapest_matching(self.pattern, np.zeros(len(self.entries))) >= 0).all())

    @cached_property
    def lu(self) -> PatternLU:
        return PatternLU(self.pattern)

    @cached_property
    def least_squares(self) -> LeastSquares:
        return LeastSquares(self.pattern)


class Linearisation(NamedTuple):
    units: Vector
    lengths: Vector
    entries: Vector
    """With the two above, a `Scale`."""
    sizes: Vector
    """Of each row's terms: Σ|xⱼ ∂c/∂xⱼ| and the right side."""

    def error(self, residuals: Vector) -> float:
        return float(np.max(np.abs(residuals) / (self.sizes + VANISHING * self.lengths)))

    def misfit(self, residuals: Vector) -> float:
        """Comparable from point to point, as no row counts for much more than 1."""
        return float(np.linalg.norm(residuals / (self.sizes + self.lengths)))

    def is_root(self, residuals: Vector) -> bool:
        allowed = np.maximum(SMALL_RESIDUAL, ROUNDING * self.sizes)
        return self.error(residuals) < EXACT and bool((np.abs(residuals) <= allowed).all())


@dataclass(frozen=True, eq=False)
class System:
    """As `Constraints`, its rows are the residuals."""

    equations: Equations
    layout: Layout
    target: Vector
    x_lower: Vector
    x_upper: Vector
    defaults: Vector
    nominal: Vector
    floor: float = FLOOR

    @property
    def n(self) -> int:
        return len(self.x_lower)

    @property
    def rows(self) -> Indices:
        return self.layout.rows

    @property
    def columns(self) -> Indices:
        return self.layout.columns

    @property
    def pattern(self) -> Pattern:
        return self.layout.pattern

    @property
    def classes(self) -> Indices:
        return self.equations.problem.classes[self.columns]

    @property
    def row_lower(self) -> Vector:
        return np.zeros(len(self.target))

    @property
    def row_upper(self) -> Vector:
        return self.row_lower

    def values(self, x: Vector) -> Vector:
        equations, layout, values = self.equations, self.layout, np.empty(len(self.target))
        equations.x[layout.columns] = x
        evaluate(
            equations.tape, equations.rows, equations.memory, layout.nodes, layout.rows, values
        )
        return values - self.target

    def jacobian(self, x: Vector) -> Vector:
        return self.slopes(x)[0]

    def slopes(self, y: Vector) -> tuple[Vector, Vector]:
        """The Jacobian's entries, and the size of each row's terms.

        `values` must have been called, at any point, since other variables last changed.
        """
        equations, is_own = self.equations, self.layout.is_own
        entries, sizes = np.empty(len(is_own)), np.empty(len(self.target))
        if (equations.x[self.columns] != y).any():
            self.values(y)
        differentiate(equations.tape, equations.rows, equations.memory, self.rows, entries, sizes)
        entries = np.minimum(np.maximum(entries[is_own], -_STEEPEST), _STEEPEST)
        entries[np.isnan(entries)] = 0.0
        return entries, sizes + np.abs(self.target)

    def units(self, y: Vector) -> Vector:
        return units_of(y, self.nominal, self.floor)

    def linearise(self, y: Vector) -> Linearisation:
        entries, sizes = self.slopes(y)
        return Linearisation(*Scale.of(self.pattern, entries, self.units(y)), sizes)

    def resized(self, y: Vector) -> "System":
        """A default of zero tells no size. Take the least at which it matters in some row."""
        self.values(y)
        (entries, sizes), implied = self.slopes(y), np.full(self.n, np.inf)
        matters = sizes[self.pattern.rows] / np.abs(entries)
        np.minimum.at(implied, self.pattern.indices, np.where(matters > 0.0, matters, np.inf))
        unknown = (self.defaults == 0.0) & (implied < np.inf)
        return replace(self, nominal=np.maximum(self.nominal, np.where(unknown, implied, 0.0)))

    def moved(self, y: Vector, step: Vector, kept: float = KEPT) -> Vector:
        low, high = (1.0 - kept) * (self.x_lower - y), (1.0 - kept) * (self.x_upper - y)
        step = np.minimum(np.maximum(step, low), high)
        return np.minimum(np.maximum(y + step, self.x_lower), self.x_upper)
