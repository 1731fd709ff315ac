"""A problem without what `Reductions` takes out, on a tape of its own."""

from collections.abc import Iterator

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import Rows, rows_of
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Tape, Terms
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import sparse_lu
from ccnlp.model.hints import Multipliers, Scaling
from ccnlp.model.protocol import LINEAR, MappedNames, Pattern, Vector, sense
from ccnlp.model.violation import FEASIBLE_WITHIN, evaluate
from ccnlp.problem.problem import Problem, Transform
from ccnlp.structure.reductions import Conflict, Places, Reductions

# It costs about as much as five of Ipopt's iterations, and each iterate must be mapped back.
_LEAST_VARIABLES, _LEAST_SHARE = 300, 0.2


def presolved_where_it_pays(problem: Problem, x: Vector) -> Problem:
    """On a model of some size, with many aliases or other short linear equalities."""
    is_short = problem.equalities & (problem.degrees <= LINEAR)
    is_short &= problem.pattern.row_sums(problem.free[problem.pattern.indices]) <= 2
    pays = problem.n >= _LEAST_VARIABLES and is_short.sum() >= _LEAST_SHARE * problem.n
    return presolved(problem, x) if pays else problem


def remarks(problem: Problem) -> Iterator[str]:
    """The sizes before and after, if presolve is among its transforms."""
    while (transform := problem.transform) is not None:
        base = transform.base
        if isinstance(transform, _Presolved):
            yield f"presolve left {problem.n} of {base.n} variables, {problem.m} of {base.m} rows"
        problem = base


def presolved(problem: Problem, x: Vector) -> Problem:
    """The problem itself if it has no tape, if nothing or all would go, or if rows conflict."""
    if problem.expressions is None or problem.pairs:
        return problem
    try:
        with np.errstate(all="ignore"):
            found = Reductions(problem, x)
    except Conflict:
        return problem
    columns, rows = found.columns, np.flatnonzero(found.stays)
    if not len(columns) or (len(columns), len(rows)) == (problem.n, problem.m):
        return problem
    functions, shifts = _substituted(problem, found, rows)
    inner = _Presolved(problem, found, rows).made(functions, shifts)
    # A nonlinear row whose variables are all fixed would cost a degree of freedom.
    if (is_constant := np.diff(functions.pattern.indptr) == 0).any():
        misses = np.abs(evaluate(inner, inner.start).residuals[is_constant])
        if not misses.max() <= FEASIBLE_WITHIN:
            return problem
        rows = rows[~is_constant]
        inner = _Presolved(problem, found, rows).made(*_substituted(problem, found, rows))
    return inner


def _substituted(problem: Problem, found: Reductions, rows: Places) -> tuple[TapeFunctions, Vector]:
    """These rows in the variables that stay, and the constant that each has lost."""
    assert problem.expressions is not None
    (sweeper, own, goal), columns = problem.expressions, found.columns
    old, n, a, b = sweeper.tape, len(columns), found.a, found.b
    place = np.zeros(problem.n, np.uint32)
    place[columns] = np.arange(n)
    place, builder = place[found.root], Builder(n)
    moving, shifted = np.flatnonzero(a), np.flatnonzero(b)
    parts = joined(Terms(place[moving], a[moving]), builder.constants(b[shifted]))
    variables = builder.sums(parts, np.append(moving, shifted), problem.n)
    head = builder.tape()
    nodes = Terms(head.slots + np.arange(len(old.ops), dtype=np.uint32), np.ones(len(old.ops)))
    terms = joined(variables, builder.constants(1.0), nodes)  # for each old slot
    child, scale = terms.take(old.child)
    by_constant = (old.ops == o.POWER) & (child[old.first[1:] - 1] == n)
    builder = Builder(
        n,
        Tape(
            n,
            np.append(head.ops, np.where(by_constant, o.POWER_BY_CONSTANT, old.ops)),
            np.append(head.first, head.first[-1] + old.first[1:]),
            np.append(head.child, child),
            np.append(head.scale, scale * old.scale),
        ),
    )

    def parts_of(group: Rows, chosen: Places) -> tuple[Terms, Pattern, Vector, Vector]:
        pattern, number = group.pattern(problem.n), np.full(len(group.root), -1)
        number[chosen] = np.arange(len(chosen))
        owners, at = number[pattern.rows], pattern.indices
        is_kept = (owners >= 0) & (a[at] * group.linear != 0.0)
        keys, places = np.unique((owners * n + place[at])[is_kept], return_inverse=True)
        linear = np.bincount(places, (a[at] * group.linear)[is_kept], len(keys)).astype(float)
        slot, factor = terms.take(group.root[chosen])
        return (
            Terms(slot, factor * group.root_scale[chosen]),
            Pattern.sorted_from(keys // n, keys % n, (len(chosen), n))[0],
            linear,
            pattern.row_sums(group.linear * b[at])[chosen],
        )

    roots, pattern, linear, shifts = parts_of(own, rows)
    root, gradient, slopes, constant = parts_of(goal, np.zeros(1, np.intp))
    root = builder.sums(joined(root, builder.constants(constant)), np.zeros(2, int), 1)
    tape = builder.tape()
    groups = rows_of(tape, roots, pattern, linear), rows_of(tape, root, gradient, slopes)
    return TapeFunctions(Expressions(Sweeper(tape), *groups)), shifts


class _Presolved(Transform):
    def __init__(self, base: Problem, found: Reductions, rows: Places) -> None:
        super().__init__(base)
        self._found, self._columns, self._rows = found, found.columns, rows
        self._kept = np.append(self._columns, base.n + rows)

    def made(self, functions: TapeFunctions, shifts: Vector) -> Problem:
        base, columns, rows, bounds = self.base, self._columns, self._rows, self._found.ends.bounds
        return self.problem(
            functions,
            x_lower=bounds[0, columns],
            x_upper=bounds[1, columns],
            row_lower=bounds[0, base.n + rows] - shifts,
            row_upper=bounds[1, base.n + rows] - shifts,
            nominal=base.nominal[columns],
            classes=base.classes[columns],
            variable_names=MappedNames(base.variable_names, columns),
            row_names=MappedNames(base.row_names, rows),
            guards=None if base.guards is None else base.guards[rows],
        )

    def inward(self, x: Vector) -> Vector:
        return x[self._columns]

    def back(self, y: Vector) -> Vector:
        found, x = self._found, np.zeros(self.base.n)
        x[self._columns] = y
        x = found.a * x[found.root] + found.b
        for rows, columns, factors in reversed(found.deferred):
            x[columns] = (self.base.row_lower - self.base.values(x))[rows] / factors
        return x

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        (_, source, factor), n = self._found.ends, len(self._columns)
        rows, lower, upper = multipliers
        sides = np.array(
            [np.append(lower, (-rows).clip(min=0)), np.append(upper, rows.clip(min=0))]
        )
        # A negative factor turns a lower bound into an upper one.
        ends = np.where(factor > 0.0, [[0], [1]], [[1], [0]])
        lower, upper = (sides[ends, source] * np.abs(factor))[:, self._kept]
        return Multipliers((upper - lower)[n:], lower[:n], upper[:n])

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        """A bound's goes to its source. Those of the spent rows then follow from stationarity."""
        base, (_, source, factor), n = self.base, self._found.ends, self.base.n
        rows, lower, upper = multipliers
        sides = np.array(
            [np.append(lower, (-rows).clip(min=0)), np.append(upper, rows.clip(min=0))]
        )
        source, factor, outer = (
            source[:, self._kept],
            factor[:, self._kept],
            np.zeros((2, n + base.m)),
        )
        ends = np.where(factor > 0.0, [[0], [1]], [[1], [0]])
        np.add.at(outer, (ends, source), sides / np.abs(factor))
        (lower, upper), rows, x = outer[:, :n], (outer[1] - outer[0])[n:], self.back(y)
        jacobian = base.pattern.matrix(np.nan_to_num(base.jacobian(x), posinf=0.0, neginf=0.0))
        slopes = sense(base) * np.nan_to_num(base.gradient(x), posinf=0.0, neginf=0.0)
        if self._found.spent:
            spent, gone = np.array(self._found.spent).T
            unmet = (slopes + rows @ jacobian - lower + upper)[gone]
            try:
                rows[spent] = sparse_lu(jacobian[spent][:, gone].T.tocsc())(-unmet)
            except Breakdown:
                rows[spent] = np.nan
        held = np.where(base.free, 0.0, slopes + rows @ jacobian - lower + upper)
        return Multipliers(rows, lower + held.clip(min=0.0), upper + (-held).clip(min=0.0))

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        objective, variables, rows = scaling
        return Scaling(objective, variables[self._columns], rows[self._rows])
