"""Values and first derivatives of rows on a tape, and their curvature along a direction.

The forward sweep leaves each edge's partial derivative behind, so the reverse sweep knows no
operator. A zero weight is never multiplied on: that keeps an undefined branch of an `if` out.
"""

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.imported import (
    differentiate_twice,
    first_derivative,
    second_derivative,
    value_and_partials,
)
from ccnlp.expr.operators import operate
from ccnlp.expr.rows import Rows
from ccnlp.expr.tape import Slots, Tape
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Mask, Vector
from ccnlp.runtime.kernels import helper, inlined, int64, lean_kernel, unsigned

_ALL_ROWS = np.zeros(0, dtype=np.bool_)


class Sweeper:
    """A tape's working memory. It remembers the last point, so it serves one thread."""

    def __init__(self, tape: Tape) -> None:
        self.tape, self._n = tape, tape.n
        self.slots = np.zeros(tape.slots)
        self.slots[tape.n] = 1.0
        self.partials = tape.scale.copy()
        self.scratch = np.zeros(tape.slots)  # zero between sweeps, but for the constant's slot
        self._tangents: NDArray[np.float64] | None = None
        self._current: list[Rows] = []

    def forward(self, rows: Rows, x: Vector) -> None:
        """Bring the slots and partials of these rows to x."""
        if _load(sized(x, self._n, "x"), self.slots):
            self._current.clear()
        for done in self._current:
            if done is rows:
                return
        forward_sweep(*self.tape, rows.order, self.slots, self.partials)
        self._current.append(rows)

    def values(self, rows: Rows, x: Vector) -> Vector:
        self.forward(rows, x)
        out = np.empty(len(rows.root))
        _values(*rows[:5], self.slots, out)
        return out

    def jacobian(self, rows: Rows, x: Vector, chosen: Mask | None = None) -> Vector:
        self.forward(rows, x)
        chosen = _ALL_ROWS if chosen is None else sized(chosen, len(rows.root), "rows", np.bool_)
        tape, out = self.tape, rows.linear.copy()
        _reverse(
            tape.n, tape.first, tape.child, rows, chosen,
            self.slots, self.partials, self.scratch, out,
        )  # fmt: skip
        return out

    def curvature(self, rows: Rows, x: Vector, directions: Vector, chosen: Mask) -> Vector:
        self.forward(rows, x)
        directions = sized(directions, len(rows.indices), "directions")
        chosen = sized(chosen, len(rows.root), "rows", np.bool_)
        if self._tangents is None:
            self._tangents = np.zeros((self.tape.slots, 2))
        out = np.zeros(len(rows.root))
        _curvature(self.tape, rows, chosen, directions, self.slots, self._tangents, out)
        return out


def sized(array: NDArray, size: int, name: str, dtype: type = np.float64) -> NDArray:
    """The array as a kernel needs it. Kernels check nothing themselves."""
    array = np.ascontiguousarray(array, dtype)
    if array.shape != (size,):
        raise InputError(f"{name} must have shape ({size},), not {array.shape}")
    return array


@inlined
def operands(
    first: Slots, child: Slots, scale: Vector, slots: Vector, node: int
) -> tuple[float, float]:
    edge, last = first[node], unsigned(first[node + 1] - 1)
    b = scale[last] * slots[child[last]] if last > edge else 0.0
    return scale[edge] * slots[child[edge]], b


@lean_kernel
def _load(x: Vector, slots: Vector) -> bool:
    changed = False
    for column in range(len(x)):
        changed |= slots[column] != x[column]
        slots[column] = x[column]
    return changed


@lean_kernel
def forward_sweep(
    n: int,
    ops: NDArray[np.uint8],
    first: Slots,
    child: Slots,
    scale: Vector,
    order: Slots,
    slots: Vector,
    partials: Vector,
) -> None:
    for node in order:
        op, edge, end = int64(ops[node]), first[node], first[unsigned(node + 1)]
        value = scale[edge] * slots[child[edge]]
        second = unsigned(edge + 1)
        if op == o.SUM:
            while second < end:  # `while`, as a `for` is unrolled for far longer sums
                value += scale[second] * slots[child[second]]
                second = unsigned(second + 1)
        elif op == o.IMPORTED:
            value = value_and_partials(n, child, scale, slots, int64(edge), int64(end), partials)
        elif second == end:
            value, da, _, _, _, _ = operate(op, value, 0.0)
            partials[edge] = da * scale[edge]
        else:
            value, da, db, _, _, _ = operate(op, value, scale[second] * slots[child[second]])
            partials[edge], partials[second] = da * scale[edge], db * scale[second]
        slots[unsigned(n + 1 + node)] = value


@lean_kernel
def _values(
    indptr: Slots,
    indices: Slots,
    linear: Vector,
    root: Slots,
    root_scale: Vector,
    slots: Vector,
    out: Vector,
) -> None:
    for row in range(len(out)):
        value = root_scale[row] * slots[root[row]]
        for entry in range(indptr[row], indptr[row + 1]):
            value += linear[entry] * slots[indices[entry]]
        out[row] = value + 0.0 * value  # infinity becomes NaN


@inlined
def pass_down(
    n: int, first: Slots, child: Slots, partials: Vector, adjoints: Vector, node: int
) -> float:
    """Move a node's adjoint to its operands, and return it."""
    slot = unsigned(n + 1 + node)
    weight = adjoints[slot]
    if weight != 0.0:
        adjoints[slot] = 0.0
        edge, end = first[node], first[unsigned(node + 1)]
        while edge < end:
            adjoints[child[edge]] += weight * partials[edge]
            edge = unsigned(edge + 1)
    return weight


@lean_kernel
def _reverse(
    n: int,
    first: Slots,
    child: Slots,
    rows: Rows,
    chosen: Mask,
    slots: Vector,
    partials: Vector,
    adjoints: Vector,
    out: Vector,
) -> None:
    for row in range(len(rows.root)):
        root = rows.root[row]
        if root == n or (len(chosen) > 0 and not chosen[row]):
            continue
        adjoints[root] = rows.root_scale[row]
        for place in range(int64(rows.node_start[row + 1]) - 1, rows.node_start[row] - 1, -1):
            pass_down(n, first, child, partials, adjoints, rows.nodes[unsigned(place)])
        undefined = 0.0 * slots[root]
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            column = rows.indices[entry]
            out[entry] += adjoints[column] + undefined
            adjoints[column] = 0.0


@inlined
def _times(weight: float, value: float) -> float:
    return weight * value if weight != 0.0 and value != 0.0 else 0.0


@helper
def _along_call(
    tape: Tape, slots: Vector, tangents: Vector, edge: int, end: int
) -> tuple[float, float]:
    child, scale = tape.child, tape.scale
    defined = differentiate_twice(tape.n, child, scale, slots, edge, end)
    slope = bend = 0.0
    for right in range(edge + 1, end):
        partial = first_derivative(scale, edge, right) if defined else np.nan
        along = scale[right] * tangents[child[right], 0]
        slope += _times(partial, along)
        bend += _times(partial, scale[right] * tangents[child[right], 1])
        for left in range(edge + 1, right + 1):
            both = (1.0 if left == right else 2.0) * along * scale[left] * tangents[child[left], 0]
            bend += _times(second_derivative(scale, edge, left, right) if defined else np.nan, both)
    return slope, bend


@lean_kernel
def _curvature(
    tape: Tape,
    rows: Rows,
    chosen: Mask,
    directions: Vector,
    slots: Vector,
    tangents: Vector,
    out: Vector,
) -> None:
    """Carry the first and second derivatives along each row's direction up its nodes."""
    n, ops, first, child, scale = tape
    for row in range(len(out)):
        if not chosen[row]:
            continue
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            tangents[rows.indices[entry], 0] = directions[entry]
        for place in range(rows.node_start[row], rows.node_start[row + 1]):
            node = rows.nodes[place]
            op, edge, last = int64(ops[node]), first[node], unsigned(first[node + 1] - 1)
            slope = scale[edge] * tangents[child[edge], 0]
            bend = scale[edge] * tangents[child[edge], 1]
            if op == o.SUM:
                while edge < last:
                    edge = unsigned(edge + 1)
                    slope += scale[edge] * tangents[child[edge], 0]
                    bend += scale[edge] * tangents[child[edge], 1]
            elif op == o.IMPORTED:
                slope, bend = _along_call(tape, slots, tangents, int64(edge), int64(last) + 1)
            else:
                a, b = operands(first, child, scale, slots, node)
                _, da, db, daa, dab, dbb = operate(op, a, b)
                other = scale[last] * tangents[child[last], 0]
                bend = _times(da, bend) + _times(db, scale[last] * tangents[child[last], 1])
                bend += _times(daa, slope * slope) + _times(dbb, other * other)
                bend += _times(2.0 * dab, slope * other)
                slope = _times(da, slope) + _times(db, other)
            tangents[unsigned(n + 1 + node), 0], tangents[unsigned(n + 1 + node), 1] = slope, bend
        root = rows.root[row]
        out[row] = rows.root_scale[row] * tangents[root, 1] + 0.0 * slots[root]
