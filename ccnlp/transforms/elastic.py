"""An elastic problem: chosen limits may be passed, at a price for each unit (Chinneck, 2008).

Each limit gets a slack that is not negative, and the objective is the slacks' weighted sum, so
its minimum is the ℓ₁-nearest set of limits that can hold. A row takes its slack itself. A bound
becomes a new row, which takes it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import TapeFunctions
from ccnlp.expr.rows import rows_of_terms
from ccnlp.expr.tape import Terms
from ccnlp.model.hints import Hints, Multipliers, Scaling
from ccnlp.model.protocol import MappedNames, Vector
from ccnlp.problem.analysis import Analysis
from ccnlp.problem.problem import Problem, Transform


class Limits(NamedTuple):
    places: NDArray[np.intp]
    """A variable's number, or n plus a row's."""
    sides: NDArray[np.intp]
    """-1 for a lower limit and 1 for an upper one."""
    values: Vector


def without_objective(problem: Problem) -> Problem:
    """Every feasible point solves it."""
    assert problem.expressions is not None
    nothing = rows_of_terms(problem.expressions.sweeper.tape, Builder(problem.n).constants(0.0))
    functions = TapeFunctions(problem.expressions._replace(goal=nothing), problem.degrees)
    hints = Hints(None, problem.hints.scaling)
    return replace(
        problem, functions=functions, suffixes=hints, parameters=None, analysis=Analysis()
    )


def elastic(problem: Problem, limits: Limits, weights: Vector, sizes: Vector) -> Problem:
    """`sizes` are the slacks' nominal ones.

    A limit of a row is one of the row's own bounds. A limit of a variable is in addition to its
    bounds, from which the caller has taken it.
    """
    assert problem.expressions is not None
    (sweeper, rows, _), n, m, count = problem.expressions, problem.n, problem.m, len(weights)
    is_bound = limits.places < n
    bounded, place = np.unique(limits.places[is_bound], return_inverse=True)
    owners = limits.places - n
    owners[is_bound] = m + place
    lower = np.pad(problem.row_lower, (0, len(bounded)), constant_values=-np.inf)
    upper = np.pad(problem.row_upper, (0, len(bounded)), constant_values=np.inf)
    for ends, side in ((lower, -1), (upper, 1)):
        ends[owners[limits.sides == side]] = limits.values[limits.sides == side]

    def shifted(slots: NDArray[np.uint32]) -> NDArray[np.uint32]:
        return (slots + count * (slots >= n)).astype(np.uint32)

    builder = Builder(n + count, sweeper.tape._replace(child=shifted(sweeper.tape.child)))
    slacks, linear = np.arange(n, n + count, dtype=np.uint32), rows.linear != 0.0
    terms = joined(
        Terms(shifted(rows.root), rows.root_scale),
        Terms(rows.indices[linear], rows.linear[linear]),
        Terms(bounded.astype(np.uint32), np.ones(len(bounded))),
        Terms(slacks, -limits.sides.astype(np.float64)),
    )
    numbers = np.arange(len(lower))
    summed = np.concatenate([numbers[:m], problem.pattern.rows[linear], numbers[m:], owners])
    price = builder.sums(Terms(slacks, weights), np.zeros(count, int), 1)
    return _Elastic(problem, limits, len(bounded)).problem(
        builder.functions(builder.sums(terms, summed, len(lower)), price),
        maximise=False,
        x_lower=np.pad(problem.x_lower, (0, count)),
        x_upper=np.pad(problem.x_upper, (0, count), constant_values=np.inf),
        row_lower=lower,
        row_upper=upper,
        nominal=np.append(problem.nominal, sizes),
        classes=np.pad(problem.classes, (0, count), constant_values=problem.classes.max() + 1),
        variable_names=MappedNames(problem.variable_names, np.arange(n + count), "slack"),
        row_names=MappedNames(problem.row_names, numbers, "bound"),
        guards=None if problem.guards is None else np.pad(problem.guards, (0, len(bounded))),
    )


class _Elastic(Transform):
    def __init__(self, base: Problem, limits: Limits, rows: int) -> None:
        super().__init__(base)
        self._limits, self._slacks, self._rows = limits, (0, len(limits.places)), (0, rows)

    def inward(self, x: Vector) -> Vector:
        """With the least slacks that x needs."""
        places, sides, values = self._limits
        passed = sides * (np.append(x, self.base.values(x))[places] - values)
        return np.append(x, np.where(np.isfinite(passed), passed.clip(min=0.0), 0.0))

    def back(self, y: Vector) -> Vector:
        return y[: self.base.n]

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        rows, *bounds = multipliers
        return Multipliers(np.pad(rows, self._rows), *(np.pad(z, self._slacks) for z in bounds))

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        rows, *bounds = multipliers
        return Multipliers(rows[: self.base.m], *map(self.back, bounds))

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        variables = np.pad(scaling.variables, self._slacks, constant_values=np.nan)
        return Scaling(1.0, variables, np.pad(scaling.rows, self._rows, constant_values=np.nan))
