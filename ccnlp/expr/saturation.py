"""The operands that have driven their operator onto a flat tail."""

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.program import Expressions
from ccnlp.expr.selected import spans
from ccnlp.expr.tape import Terms
from ccnlp.model.protocol import Vector

# The operand's size from which a slope is under about 1e-8 of the largest.
_TAILS = np.full(256, np.inf)
_TAILS[[o.EXP, o.EXPM1, o.LOGISTIC, o.COSH, o.TANH, o.ERF, o.ERFC]] = 18, 18, 18, 18, 9, 4, 4


# A denominator such as K + x has saturated at so many times its constant.
_SWAMPED = 100.0


def saturated_operands(expressions: Expressions, x: Vector) -> Terms:
    """Each is scaled so that it has a slope again under a half.

    A huge exponential counts too, since it is mostly in a denominator.
    """
    sweeper, rows, goal = expressions
    tape, slots = sweeper.tape, sweeper.slots
    sweeper.forward(rows, x)
    sweeper.forward(goal, x)
    nodes = np.flatnonzero(_TAILS[tape.ops] < np.inf)
    edges = tape.first[nodes]
    edges = edges[np.abs(tape.scale[edges] * slots[tape.child[edges]]) > _TAILS[tape.ops[nodes]]]
    below = tape.child[tape.first[1:][tape.ops == o.DIVIDE] - 1].astype(np.intp) - tape.n - 1
    sums = below[below >= 0][tape.ops[below[below >= 0]] == o.SUM]
    begins, parts = spans(tape.first, sums)
    totals = np.append(0.0, (tape.scale[parts] * (tape.child[parts] == tape.n)).cumsum())
    constants, sums = np.abs(np.diff(totals[begins])), sums + tape.n + 1
    is_swamped = (constants > 0.0) & (np.abs(slots[sums]) > _SWAMPED * constants)
    return Terms(
        np.append(tape.child[edges], sums[is_swamped]).astype(np.uint32),
        np.append(tape.scale[edges], 1.0 / (3.0 * constants[is_swamped])),
    )
