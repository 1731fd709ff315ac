"""The sparse Hessian of a weighted sum of rows.

For a node φ(a, b) with adjoint w, the chain rule leaves the term

    w (φaa ∇a∇aᵀ + φab (∇a∇bᵀ + ∇b∇aᵀ) + φbb ∇b∇bᵀ),

and the Hessian is the sum of these over the curved nodes. So one reverse sweep gives every w,
one forward sweep gives the sparse gradients of the operands, and each product goes to a place
that was worked out once. An imported function has such a part for each pair of its arguments.
"""

import copy
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.imported import differentiate_twice, second_derivative
from ccnlp.expr.operators import operate
from ccnlp.expr.rows import Rows
from ccnlp.expr.sweeps import Sweeper, operands, pass_down, sized
from ccnlp.expr.tape import Slots, Tape
from ccnlp.model.protocol import Indices, Mask, Pattern, Vector
from ccnlp.runtime.kernels import helper, inlined, int64, lean_kernel, unsigned

# Planning takes 12 bytes a product.
MAX_PRODUCTS = 200_000_000


class TooDense(Exception):
    """The Hessian needs more than MAX_PRODUCTS products."""


class _Plan(NamedTuple):
    order: Slots
    curved: Slots
    carried: Slots
    """The nodes whose gradient is needed."""
    start: Slots
    """Slot s has the gradient entries start[s]:start[s + 1]."""
    columns: Slots
    targets: Slots


class Hessian:
    def __init__(self, sweeper: Sweeper, groups: Sequence[Rows]) -> None:
        tape = sweeper.tape
        self._sweeper, self._groups = sweeper, groups
        used = np.zeros(len(tape.ops), dtype=np.bool_)
        for rows in groups:
            used[rows.order] = True
        curved = used & (o.CURVATURE[tape.ops] != o.FLAT)
        start, columns, carried = _plan_gradients(tape, curved)
        plan = _Plan(_where(used), _where(curved), _where(carried), start, columns, columns)
        self.pattern, targets = _plan_products(tape, plan)
        self._plan = plan._replace(targets=targets)
        self._gradients = np.ones(len(columns))
        self._weights = np.zeros(len(tape.ops))

    def on(self, sweeper: Sweeper, groups: Sequence[Rows]) -> "Hessian":
        """The same plan, for a tape that differs only in its scales."""
        other = copy.copy(self)
        other._sweeper, other._groups = sweeper, groups
        return other

    def entries(self, x: Vector, weights: Sequence[Vector]) -> Vector:
        """The lower triangle, for one vector of weights a group."""
        sweeper, tape = self._sweeper, self._sweeper.tape
        weights = [
            sized(w, len(rows.root), "multipliers")
            for rows, w in zip(self._groups, weights, strict=True)
        ]
        for rows, row_weights in zip(self._groups, weights, strict=True):
            sweeper.forward(rows, x)
            _seed(rows.root, rows.root_scale, row_weights, sweeper.scratch)
        out = np.zeros(len(self.pattern.indices))
        _carry(tape, self._plan, sweeper.partials, sweeper.scratch, self._weights, self._gradients)
        _multiply(tape, self._plan, sweeper.slots, self._weights, self._gradients, out)
        return out


def _where(mask: Mask) -> Slots:
    return np.flatnonzero(mask).astype(np.uint32)


def _plan_gradients(tape: Tape, curved: Mask) -> tuple[Slots, Slots, Mask]:
    needed, start = np.zeros(tape.slots, np.bool_), np.empty(tape.slots + 1, np.uint32)
    room = tape.n + 4 * len(tape.child)
    while True:
        columns, seen = np.empty(room, np.uint32), np.full(tape.n, -1, np.int32)
        if _gradient_columns(tape, curved, needed, seen, start, columns):
            columns.resize(int(start[-1]), refcheck=False)
            return start, columns, needed[tape.n + 1 :]
        if room > MAX_PRODUCTS:
            raise TooDense
        room = min(4 * room, MAX_PRODUCTS + 1)


def _plan_products(tape: Tape, plan: _Plan) -> tuple[Pattern, Slots]:
    ends, none = np.zeros(tape.n + 1, np.int32), np.zeros(0, np.int32)
    count = _bucket_products(tape, plan, ends, none, none)
    if count > MAX_PRODUCTS:
        raise TooDense
    ends = np.cumsum(ends, dtype=np.int32)
    columns, products = np.empty(count, np.int32), np.empty(count, np.int32)
    _bucket_products(tape, plan, ends, columns, products)
    indptr, targets = np.zeros(tape.n + 1, np.int32), np.empty(count, np.uint32)
    _merge_repeats(ends, columns, products, np.full(tape.n, -1, np.int32), indptr, targets)
    return Pattern(indptr, columns[: indptr[-1]].copy(), tape.n), targets


@lean_kernel
def _gradient_columns(
    tape: Tape, curved: Mask, needed: Mask, seen: Indices, start: Slots, columns: Slots
) -> bool:
    base = tape.n + 1
    for node in range(len(curved) - 1, -1, -1):
        if curved[node] or needed[base + node]:
            for edge in range(tape.first[node], tape.first[node + 1]):
                needed[tape.child[edge]] = True
    for column in range(tape.n):
        start[column] = columns[column] = column
    start[tape.n] = start[base] = count = tape.n
    for node in range(len(curved)):
        if needed[base + node]:
            for edge in range(tape.first[node], tape.first[node + 1]):
                for entry in range(start[tape.child[edge]], start[tape.child[edge] + 1]):
                    if seen[columns[entry]] != node:
                        if count == len(columns):
                            return False
                        seen[columns[entry]], columns[count] = node, columns[entry]
                        count += 1
        start[base + node + 1] = count
    return True


@lean_kernel
def _bucket_products(
    tape: Tape, plan: _Plan, ends: Indices, columns: Indices, products: Indices
) -> int:
    """Count each Hessian row's products or, given room, list them row by row."""
    count = 0
    for node in plan.curved:
        op, edge = tape.ops[node], int64(tape.first[node])
        for right in range(edge, int64(tape.first[node + 1])):
            for left in range(edge, right + 1):
                part = o.AB if left < right else o.AA if left == edge else o.BB
                if not o.CURVATURE[op] & part:
                    continue
                a, b = tape.child[left], tape.child[right]
                for i in range(plan.start[a], plan.start[a + 1]):
                    for j in range(plan.start[b], plan.start[b + 1] if part == o.AB else i + 1):
                        row = max(plan.columns[i], plan.columns[j])
                        if len(columns) == 0:
                            ends[row + 1] += 1
                        else:
                            columns[ends[row]] = min(plan.columns[i], plan.columns[j])
                            products[ends[row]] = count
                            ends[row] += 1
                        count += 1
                    if count > MAX_PRODUCTS:
                        return count
    return count


@lean_kernel
def _merge_repeats(
    ends: Indices,
    columns: Indices,
    products: Indices,
    place: Indices,
    indptr: Indices,
    targets: Slots,
) -> None:
    count = 0
    for row in range(len(place)):
        for entry in range(ends[row - 1] if row else 0, ends[row]):
            column = columns[entry]
            if place[column] < indptr[row]:
                place[column], columns[count] = count, column
                count += 1
            targets[products[entry]] = place[column]
        indptr[row + 1] = count


@lean_kernel
def _seed(root: Slots, root_scale: Vector, weights: Vector, adjoints: Vector) -> None:
    for row in range(len(root)):
        adjoints[root[row]] += weights[row] * root_scale[row]


@lean_kernel
def _carry(
    tape: Tape, plan: _Plan, partials: Vector, scratch: Vector, weights: Vector, gradients: Vector
) -> None:
    n, _, first, child, _ = tape
    start, columns = plan.start, plan.columns
    for place in range(len(plan.order) - 1, -1, -1):
        node = plan.order[place]
        weights[node] = pass_down(n, first, child, partials, scratch, node)
    for column in range(n):
        scratch[column] = 0.0
    for node in plan.carried:
        for edge in range(first[node], first[unsigned(node + 1)]):
            if partials[edge] != 0.0:
                entry, end = start[child[edge]], start[unsigned(child[edge] + 1)]
                while entry < end:
                    scratch[columns[entry]] += partials[edge] * gradients[entry]
                    entry = unsigned(entry + 1)
        entry, end = start[unsigned(n + 1 + node)], start[unsigned(n + 2 + node)]
        while entry < end:
            gradients[entry], scratch[columns[entry]] = scratch[columns[entry]], 0.0
            entry = unsigned(entry + 1)


@inlined
def _add_part(
    tape: Tape,
    plan: _Plan,
    gradients: Vector,
    left: int,
    right: int,
    weight: float,
    product: int,
    out: Vector,
) -> int:
    """Add the product of the gradients on two edges, which may be the same."""
    a, b = tape.child[left], tape.child[right]
    weight *= tape.scale[left] * tape.scale[right]
    for i in range(plan.start[a], plan.start[unsigned(a + 1)]):
        j, end = plan.start[b], plan.start[unsigned(b + 1)] if left != right else unsigned(i + 1)
        if weight == 0.0:
            product += int64(end) - int64(j)
            continue
        factor = weight * gradients[i]
        while j < end:
            twice = left != right and plan.columns[i] == plan.columns[j]
            out[plan.targets[unsigned(product)]] += (2.0 if twice else 1.0) * factor * gradients[j]
            product += 1
            j = unsigned(j + 1)
    return product


@helper
def _add_call(
    tape: Tape,
    plan: _Plan,
    slots: Vector,
    gradients: Vector,
    node: int,
    weight: float,
    product: int,
    out: Vector,
) -> int:
    edge, end = int64(tape.first[node]), int64(tape.first[node + 1])
    known = weight != 0.0 and differentiate_twice(tape.n, tape.child, tape.scale, slots, edge, end)
    for right in range(edge + 1, end):
        for left in range(edge + 1, right + 1):
            bend = second_derivative(tape.scale, edge, left, right) if known else np.nan
            part = weight * bend if weight != 0.0 else 0.0
            product = _add_part(
                tape, plan, gradients, unsigned(left), unsigned(right), part, product, out
            )
    return product


@lean_kernel
def _multiply(
    tape: Tape, plan: _Plan, slots: Vector, weights: Vector, gradients: Vector, out: Vector
) -> None:
    product = int64(0)
    for node in plan.curved:
        op, weight = int64(tape.ops[node]), weights[node]
        if op == o.IMPORTED:
            product = _add_call(tape, plan, slots, gradients, node, weight, product, out)
            continue
        daa = dab = dbb = 0.0
        if weight != 0.0:
            a, b = operands(tape.first, tape.child, tape.scale, slots, node)
            value, _, _, daa, dab, dbb = operate(op, a, b)
            weight += 0.0 * value
        parts, edge, last = o.CURVATURE[op], tape.first[node], unsigned(tape.first[node + 1] - 1)
        if parts & o.AA:
            product = _add_part(tape, plan, gradients, edge, edge, weight * daa, product, out)
        if parts & o.AB:
            product = _add_part(tape, plan, gradients, edge, last, weight * dab, product, out)
        if parts & o.BB:
            product = _add_part(tape, plan, gradients, last, last, weight * dbb, product, out)
