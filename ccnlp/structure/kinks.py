"""Where a problem is not smooth: each such node has a switch, a term that is zero at its kink."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.rows import Rows, rows_of_terms
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Tape, Terms
from ccnlp.model.protocol import Mask, Vector
from ccnlp.model.scale import units_at
from ccnlp.problem.problem import Problem

CORNERS, STEPS = (o.MIN, o.MAX, o.LESS, o.HINGE), (o.BELOW, o.AT_MOST, o.AT_LEAST, o.ABOVE)
_IS_KINKED, _HAS_TWO = (
    np.isin(np.arange(256), ops) for ops in ((o.ABS, *CORNERS, *STEPS), CORNERS + STEPS)
)


class Kinks(NamedTuple):
    nodes: NDArray[np.intp]
    switches: Terms
    rows: Rows
    """The switches."""
    sweeper: Sweeper
    """Of the problem's tape, with the switches' nodes after it."""


def kinks_of(problem: Problem) -> Kinks | None:
    if problem.expressions is None:
        return None
    tape = problem.expressions.sweeper.tape
    nodes = problem.analysis.once(
        Kinks, lambda: np.flatnonzero(_IS_KINKED[tape.ops] | _norms(tape))
    )
    if not len(nodes):
        return None
    builder, first, last = Builder(tape.n, tape), tape.first[nodes], tape.first[nodes + 1] - 1
    others = Terms(tape.child[last], -tape.scale[last] * _HAS_TWO[tape.ops[nodes]])
    both = joined(Terms(tape.child[first], tape.scale[first]), others)
    switches = builder.sums(both, np.tile(np.arange(len(nodes)), 2), len(nodes))
    longer = builder.tape()
    return Kinks(nodes, switches, rows_of_terms(longer, switches), Sweeper(longer))


def normals_near(problem: Problem, x: Vector, within: float, most: int) -> list[Vector]:
    """For each kink `within` that share of its units from x, a step across it, one unit long."""
    if (kinks := kinks_of(problem)) is None:
        return []
    pattern, units = kinks.rows.pattern(problem.n), units_at(problem, x)
    entries = kinks.sweeper.jacobian(kinks.rows, x) * (units * problem.free)[pattern.indices]
    lengths = np.sqrt(pattern.row_sums(entries**2))
    is_near = (np.abs(kinks.sweeper.values(kinks.rows, x)) <= within * lengths) & (lengths > 0.0)
    return [
        units * pattern.column_sums(entries * (pattern.rows == row)) / lengths[row]
        for row in np.flatnonzero(is_near & (lengths < np.inf))[:most]
    ]


def _norms(tape: Tape) -> Mask:
    """The square roots of squares, and of sums of nothing else."""
    first, last = tape.first[:-1], tape.first[1:] - 1
    is_root = (tape.ops == o.SQRT) | ((tape.ops == o.POWER_BY_CONSTANT) & (tape.scale[last] == 0.5))
    if not is_root.any():
        return is_root
    is_square = (tape.ops == o.SQUARE) | (
        (tape.ops == o.POWER_BY_CONSTANT) & (tape.scale[last] == 2.0)
    )
    is_square |= (tape.ops == o.TIMES) & (tape.child[first] == tape.child[last])
    leaves = np.zeros(tape.n + 1, bool)
    others = np.add.reduceat(~np.append(leaves, is_square)[tape.child], first.astype(np.intp))
    is_norm = is_square | ((tape.ops == o.SUM) & (others == 0))
    return is_root & np.append(leaves, is_norm)[tape.child[first]]
