"""A problem with its kinks rounded off, and each step's condition held as it is at one point.

|s| becomes √(s² + ε²), from which min and max follow, and a norm gains ε² under its root. Each ε
is a share of its switch's size. A comparison becomes a constant, and a row that keeps it true.
"""

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import rows_of
from ccnlp.expr.selected import spans
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Slots, Tape, Terms
from ccnlp.linalg.waves import waves
from ccnlp.model.protocol import MappedNames, Pattern, Vector
from ccnlp.model.scale import units_at
from ccnlp.problem.problem import Problem
from ccnlp.structure.kinks import STEPS, Kinks, kinks_of
from ccnlp.transforms.guarded import MoreRows

_MARGIN = 1e-9
# Each operator as α·a + β·b + γ·|switch|. A hinge's second operand is a constant.
_PARTS = {
    o.ABS: (0.0, 0.0, 1.0),
    o.MAX: (0.5, 0.5, 0.5),
    o.MIN: (0.5, 0.5, -0.5),
    o.LESS: (0.5, -0.5, 0.5),
    o.HINGE: (0.5, 0.5, 0.5),
}


def smoothed(problem: Problem, x: Vector, share: float = 1e-2) -> Problem:
    if problem.expressions is None or (kinks := kinks_of(problem)) is None:
        return problem
    _, own, goal = problem.expressions
    sweeper, nodes = kinks.sweeper, kinks.nodes
    beside = x + 0.1 * units_at(problem, x, 1.0) * waves(problem.n)
    sizes = np.abs(sweeper.values(kinks.rows, beside) - sweeper.values(kinks.rows, x))
    sizes = np.where((sizes > 0.0) & (sizes < np.inf), sizes, 1.0)
    ops, switches = sweeper.tape.ops[nodes], sweeper.values(kinks.rows, x)
    is_step, is_lower = np.isin(ops, STEPS), np.isin(ops, (o.BELOW, o.AT_MOST))
    is_above = np.where(np.isin(ops, (o.BELOW, o.AT_LEAST)), switches >= 0.0, switches > 0.0)
    tape, slots = _rewritten(kinks, share, sizes, is_step * (is_above != is_lower) * 1.0)
    held, is_above, margins = (
        kinks.switches.take(np.flatnonzero(is_step)),
        is_above[is_step],
        _MARGIN * sizes[is_step],
    )
    roots = Terms(slots[np.append(own.root, held.slot)], np.append(own.root_scale, held.scale))
    indptr = np.pad(problem.pattern.indptr, (0, len(margins)), mode="edge")
    rows = rows_of(tape, roots, Pattern(indptr, problem.pattern.indices, problem.n), own.linear)
    goal = rows_of(
        tape, Terms(slots[goal.root], goal.root_scale), goal.pattern(problem.n), goal.linear
    )
    return MoreRows(problem, len(margins)).problem(
        TapeFunctions(Expressions(Sweeper(tape), rows, goal)),
        row_lower=np.append(problem.row_lower, np.where(is_above, margins, -np.inf)),
        row_upper=np.append(problem.row_upper, np.where(is_above, np.inf, -margins)),
        row_names=MappedNames(problem.row_names, np.arange(len(roots.slot)), "condition"),
        guards=None,
    )


def _rewritten(kinks: Kinks, share: float, sizes: Vector, truths: Vector) -> tuple[Tape, Slots]:
    """The new tape, and the slot on it of each old one."""
    old, nodes, count = kinks.sweeper.tape, kinks.nodes, len(kinks.nodes)
    builder, ops, owners = Builder(old.n, old), old.ops[nodes], np.arange(count)
    a, b = (Terms(old.child[e], old.scale[e]) for e in (old.first[nodes], old.first[nodes + 1] - 1))
    is_norm = np.isin(ops, (o.SQRT, o.POWER_BY_CONSTANT))
    squares = builder.apply(o.SQUARE, kinks.switches)
    under = Terms(
        np.where(is_norm, a.slot, squares.slot), np.where(is_norm, a.scale, squares.scale)
    )
    widths = builder.constants(share**2 * np.where(is_norm, sizes, sizes**2))
    rounded = builder.apply(o.SQRT, builder.sums(joined(under, widths), np.tile(owners, 2), count))
    parts = np.array([_PARTS.get(op, (0.0, 0.0, op not in STEPS)) for op in ops.tolist()]).T
    constants = builder.constants(truths - (ops == o.HINGE) * b.scale.clip(min=0.0))
    terms = (Terms(t.slot, t.scale * k) for t, k in zip((a, b, rounded), parts, strict=True))
    ends = builder.sums(joined(*terms, constants), np.tile(owners, 4), count)
    tape, slots = builder.tape(), np.arange(builder.slots, dtype=np.uint32)
    slots[old.n + 1 + nodes] = ends.slot
    # Each of the five added runs of nodes has one for each kink, which goes just after that.
    kept = len(tape.ops) - 5 * count
    order = np.argsort(np.append(np.arange(kept), np.tile(nodes, 5)), kind="stable")
    places = np.append(np.arange(old.n + 1), old.n + 1 + np.argsort(order)).astype(np.uint32)[slots]
    first, edges = spans(tape.first, order)
    child, scale = places[tape.child[edges]], tape.scale[edges]
    return Tape(old.n, tape.ops[order], first.astype(np.uint32), child, scale), places
