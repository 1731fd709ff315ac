"""Parameter slots: variables of a general problem that are inputs, like bounds.

An edge to such a variable leads to the tape's constant instead, and its scale holds the value. A
linear term moves to the row's bounds. So new values change only numbers, and every pattern, plan
and symbolic factor still serves.
"""

from dataclasses import replace

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of
from ccnlp.expr.sweeps import Sweeper, sized
from ccnlp.expr.tape import Tape, Terms
from ccnlp.model.errors import InputError
from ccnlp.model.hints import Hints, Multipliers
from ccnlp.model.protocol import Box, MappedNames, Mask, Pattern, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.problem.analysis import Analysis
from ccnlp.problem.problem import Problem


def with_slots(general: Problem, is_parameter: Mask) -> Problem:
    """The problem in the other variables. The parameters begin at their values in the start."""
    slots, kept = _Slots(general, is_parameter), ~is_parameter
    multipliers, scaling = general.hints
    hints = Hints(
        multipliers and Multipliers(multipliers.rows, *(z[kept] for z in multipliers[1:])),
        scaling and scaling._replace(variables=scaling.variables[kept]),
    )
    vectors = ("x_lower", "x_upper", "start", "defaults", "nominal", "classes")
    problem = replace(
        general,
        **{name: getattr(general, name)[kept] for name in vectors},
        variable_names=MappedNames(general.variable_names, np.flatnonzero(kept)),
        suffixes=hints,
        transform=None,
        analysis=Analysis(),
    )
    box = Box(general.row_lower, general.row_upper)
    return Parameters(slots, general.start[is_parameter], box).set_in(problem)


def with_values(problem: Problem, values: Vector | None = None, box: Box | None = None) -> Problem:
    """With other values in its slots, or other bounds on the general problem's rows."""
    if (old := problem.parameters) is None:
        raise InputError(f"{problem.name} has no parameters")
    values = old.values if values is None else sized(values, len(old.values), "parameters").copy()
    return Parameters(old.slots, values, box or old.row_box).set_in(problem)


def between(old: Problem, new: Problem, share: float) -> Problem:
    """That share of the way between two problems that differ in parameters and bounds."""

    def mixed(before: Vector, after: Vector) -> Vector:
        return np.where(np.isfinite(change := after - before), before + share * change, after)

    x_lower, x_upper = mixed(old.x_lower, new.x_lower), mixed(old.x_upper, new.x_upper)
    rows = Box(*map(mixed, row_box(old), row_box(new)))
    problem = replace(
        new, x_lower=x_lower, x_upper=x_upper, row_lower=rows.lower, row_upper=rows.upper
    )
    if old.parameters is None or new.parameters is None:
        return problem
    return with_values(problem, mixed(old.parameters.values, new.parameters.values), rows)


def row_box(problem: Problem) -> Box:
    """The rows' bounds as the modeller wrote them, with no parameter's term moved there."""
    slots = problem.parameters
    return slots.row_box if slots else Box(problem.row_lower, problem.row_upper)


class Parameters:
    def __init__(self, slots: "_Slots", values: Vector, row_box: Box) -> None:
        self.slots, self.values, self.row_box = slots, values, row_box
        self.general, self.is_parameter = slots.general, slots.is_parameter
        """The problem in which they are variables, and which of its variables they are."""
        self.names = MappedNames(self.general.variable_names, np.flatnonzero(self.is_parameter))

    def general_point(self, x: Vector) -> Vector:
        whole = np.empty(self.general.n)
        whole[self.is_parameter], whole[~self.is_parameter] = self.values, x
        return whole

    def set_in(self, problem: Problem) -> Problem:
        functions, shifts = self.slots.at(self.values)
        lower, upper = self.row_box.lower - shifts, self.row_box.upper - shifts
        if (is_constant := np.diff(functions.pattern.indptr) == 0).any():
            # A row that the parameters alone satisfy would cost a degree of freedom.
            values = functions.values(problem.start)
            holds = is_constant & (np.maximum(lower - values, values - upper) <= FEASIBLE_WITHIN)
            lower, upper = np.where(holds, -np.inf, lower), np.where(holds, np.inf, upper)
        return replace(
            problem, functions=functions, row_lower=lower, row_upper=upper, parameters=self
        )


class _Slots:
    """Where the values go."""

    def __init__(self, general: Problem, is_parameter: Mask) -> None:
        if general.expressions is None:
            raise InputError(f"{general.name} has no expressions, so it can have no parameters")
        if general.pairs:
            raise InputError(f"{general.name} has complementarity conditions, so no parameters")
        self.general, self.is_parameter = general, is_parameter
        (sweeper, rows, goal), count = general.expressions, int(is_parameter.sum())
        # The objective has no bound to move its linear terms to.
        builder, moved = Builder(general.n, sweeper.tape), is_parameter[goal.indices]
        terms = joined(
            Terms(goal.root, goal.root_scale), Terms(goal.indices[moved], goal.linear[moved])
        )
        whole = builder.sums(terms, np.zeros(len(terms.slot), int), 1)
        old, n = builder.tape(), general.n - count
        slot = np.append(np.where(is_parameter, n, (~is_parameter).cumsum() - 1), n)
        slot = np.append(slot, n + 1 + np.arange(len(old.ops))).astype(np.uint32)
        source = np.zeros(old.slots, np.intp)  # 0 for no parameter, else its number from 1
        source[np.flatnonzero(is_parameter)] = 1 + np.arange(count)
        child = slot[old.child]
        by_constant = (old.ops == o.POWER) & (child[old.first[1:] - 1] == n)
        ops = np.where(by_constant, o.POWER_BY_CONSTANT, old.ops).astype(np.uint8)
        tape, groups = Tape(n, ops, old.first, child, old.scale), []
        for group, roots in ((rows, Terms(rows.root, rows.root_scale)), (goal, whole)):
            own = ~is_parameter[group.indices]
            kept = group.pattern(general.n).only(own)
            pattern = Pattern(kept.indptr, slot[kept.indices].view(np.int32), n)
            roots = Terms(slot[roots.slot], roots.scale)
            groups.append(rows_of(tape, roots, pattern, group.linear[own]))
        self._unit = TapeFunctions(Expressions(Sweeper(tape), *groups))
        self._sources = source[old.child], source[rows.root], source[whole.slot]
        self.is_linear = not (self._sources[0].any() or self._sources[1].any())
        """Whether the parameters only move the rows' bounds, and the objective by a constant."""
        linear = np.flatnonzero(is_parameter[rows.indices] & (rows.linear != 0.0))
        self._linear = (
            general.pattern.rows[linear],
            source[rows.indices[linear]],
            rows.linear[linear],
        )

    def at(self, values: Vector) -> tuple[TapeFunctions, Vector]:
        """The functions, and what the linear terms add to each row."""
        (sweeper, rows, goal), factors = self._unit.expressions, np.append(1.0, values)
        edges, roots, objective = (factors[source] for source in self._sources)
        expressions = Expressions(
            Sweeper(sweeper.tape._replace(scale=sweeper.tape.scale * edges)),
            rows._replace(root_scale=rows.root_scale * roots),
            goal._replace(root_scale=goal.root_scale * objective),
        )
        owners, sources, coefficients = self._linear
        shifts = np.bincount(owners, coefficients * factors[sources], len(rows.root))
        return self._unit.with_numbers(expressions), shifts.astype(float)
