"""The operation to blame for a value or a slope that is not finite."""

import math
from typing import NamedTuple

import numpy as np

from ccnlp.expr import imported
from ccnlp.expr import operators as o
from ccnlp.expr.rows import Rows
from ccnlp.expr.sweeps import Sweeper
from ccnlp.model.protocol import Vector

_MOST_VARIABLES, _MOST_NODES = 3, 200


class Culprit(NamedTuple):
    operation: str
    """With its operands' values, as in `log(-0.2)`."""
    variables: list[int]
    """The first few that feed it."""


def of_value(
    sweeper: Sweeper, rows: Rows, row: int, x: Vector, most: int | None = _MOST_VARIABLES
) -> Culprit | None:
    """Follow undefined operands down to the node whose own operands are all defined."""
    sweeper.forward(rows, x)
    tape, slot = sweeper.tape, int(rows.root[row])
    if slot <= tape.n or math.isfinite(sweeper.slots[slot]):
        return None
    while True:
        operands = tape.child[_edges(sweeper, slot)]
        undefined = operands[~np.isfinite(sweeper.slots[operands]) & (operands > tape.n)]
        if len(undefined) == 0:
            return _describe(sweeper, slot, most)
        slot = int(undefined[0])


def of_slope(sweeper: Sweeper, rows: Rows, row: int, x: Vector) -> Culprit | None:
    sweeper.forward(rows, x)
    tape = sweeper.tape
    steep = np.flatnonzero(~np.isfinite(sweeper.partials) & (tape.child != tape.n))
    nodes = np.searchsorted(tape.first, steep, side="right") - 1
    nodes = nodes[np.isin(nodes, rows.nodes[rows.node_start[row] : rows.node_start[row + 1]])]
    slots = tape.n + 1 + nodes[np.isfinite(sweeper.slots[tape.n + 1 + nodes])]
    return _describe(sweeper, int(slots[0])) if len(slots) else None


def _edges(sweeper: Sweeper, slot: int) -> slice:
    node = slot - sweeper.tape.n - 1
    return slice(sweeper.tape.first[node], sweeper.tape.first[node + 1])


def _describe(sweeper: Sweeper, slot: int, most: int | None = _MOST_VARIABLES) -> Culprit:
    tape, edges = sweeper.tape, _edges(sweeper, slot)
    op, values = tape.ops[slot - tape.n - 1], tape.scale[edges] * sweeper.slots[tape.child[edges]]
    name, operands = o.NAMES[int(op)], [f"{value + 0.0:.6g}" for value in values[:4]]
    if op == o.IMPORTED:
        operation = _describe_call(values, slopes=math.isfinite(sweeper.slots[slot]))
    elif name[0].isalpha():
        operation = f"{name}({', '.join(operands)}{', ...' * (len(values) > 4)})"
    else:
        left, *right = (f"({text})" if text[0] == "-" else text for text in operands)
        operation = left + name + "".join(right)
    return Culprit(operation, _variables_below(sweeper, slot)[:most])


def _describe_call(values: Vector, slopes: bool) -> str:
    call, reals = imported.call_at(values[0]), iter(values[1:])
    arguments = [
        f"{next(reals) + 0.0:.6g}" if text is None else repr(text[:40].decode(errors="replace"))
        for text in call.strings[:6]
    ]
    operation = f"{call.name}({', '.join(arguments)}{', ...' * (len(call.strings) > 6)})"
    complaint = call.complaint(values[1:], slopes) if np.isfinite(values).all() else ""
    return f"{operation} [{complaint[:200]}]" if complaint else operation


def _variables_below(sweeper: Sweeper, slot: int) -> list[int]:
    n, queue = sweeper.tape.n, [slot]
    for slot in queue:
        if slot > n and len(queue) < _MOST_NODES:
            queue += sweeper.tape.child[_edges(sweeper, slot)][:_MOST_NODES].tolist()
    return list(dict.fromkeys(slot for slot in queue if slot < n))
