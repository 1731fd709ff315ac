"""A tape made from whole arrays of terms at a time, with no .nl file.

    builder = Builder(2)
    x = builder.variables()
    squares = builder.apply(operators.SQUARE, x)
    functions = builder.functions(builder.sums(squares, np.zeros(2, int), 1))

A term is a slot times a scale, so a constant or a multiple of a term needs no node.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.program import Expressions, TapeFunctions
from ccnlp.expr.rows import Rows, rows_of, rows_of_terms
from ccnlp.expr.summands import summands_of
from ccnlp.expr.sweeps import Sweeper
from ccnlp.expr.tape import Tape, Terms
from ccnlp.model.protocol import Pattern

_WITHOUT_A_NODE = (o.PLUS, o.MINUS, o.NEGATE, o.SUM, o.COUNT, o.IF, o.IMPLIES, o.IMPORTED)


class Builder:
    def __init__(self, n: int, base: Tape | None = None) -> None:
        """With a `base`, its slots keep their meaning and new nodes follow them."""
        self.n, self.slots = n, n + 1
        self._parts: list[tuple[NDArray, ...]] = [(np.zeros(0),) * 4]
        if base is not None:
            self.append(base.ops, np.diff(base.first), Terms(base.child, base.scale))

    def variables(self) -> Terms:
        return Terms(np.arange(self.n, dtype=np.uint32), np.ones(self.n))

    def constants(self, values: ArrayLike) -> Terms:
        scales = np.array(values, float, ndmin=1)
        return Terms(np.full(len(scales), self.n, np.uint32), scales)

    def apply(self, op: int, a: Terms, b: Terms | None = None) -> Terms:
        """An operator of one or two operands, element by element. `sums` adds and subtracts."""
        if op in _WITHOUT_A_NODE or (o.ARITY[op] == 1) != (b is None):
            raise ValueError(f"{o.NAMES[op]} cannot be applied to these operands")
        ops = np.full(len(a.slot), op, np.uint8)
        if b is None:
            return self.append(ops, np.ones(len(ops), int), a)
        a_fixed, b_fixed = a.slot == self.n, b.slot == self.n
        if op == o.POWER:
            ops[a_fixed], ops[b_fixed] = o.POWER_OF_CONSTANT, o.POWER_BY_CONSTANT
        out = Terms(np.where(a_fixed, b.slot, a.slot), a.scale * b.scale)
        curved = np.flatnonzero(~(a_fixed | b_fixed) | (op != o.TIMES))
        slots, scales = np.column_stack([a.slot, b.slot]), np.column_stack([a.scale, b.scale])
        pairs = Terms(slots[curved].ravel(), scales[curved].ravel())
        nodes = self.append(ops[curved], np.full(len(curved), 2), pairs)
        out.slot[curved], out.scale[curved] = nodes
        return out

    def sums(self, terms: Terms, owners: NDArray[np.integer], count: int) -> Terms:
        """For each owner from 0 to `count` - 1, the sum of its terms."""
        sizes, out = np.bincount(owners, minlength=count), self.constants(np.zeros(count))
        alone = np.flatnonzero(sizes[owners] == 1)
        out.slot[owners[alone]], out.scale[owners[alone]] = terms.take(alone)
        order, long = np.argsort(owners, kind="stable"), np.flatnonzero(sizes > 1)
        edges = terms.take(order[sizes[owners[order]] > 1])
        out.slot[long], out.scale[long] = self.append(np.full(len(long), o.SUM), sizes[long], edges)
        return out

    def tape(self) -> Tape:
        ops, counts, child, scale = (np.concatenate(a) for a in zip(*self._parts, strict=True))
        first = np.append(0, counts.cumsum()).astype(np.uint32)
        return Tape(self.n, ops.astype(np.uint8), first, child.astype(np.uint32), scale)

    def functions(self, rows: Terms, objective: Terms | None = None) -> TapeFunctions:
        """What a row adds up as a plain multiple of a variable becomes its linear part."""
        parts = [self._split(terms) for terms in (rows, objective or self.constants(0.0))]
        tape = self.tape()
        own, goal = (rows_of(tape, *part) for part in parts)
        return TapeFunctions(Expressions(Sweeper(tape), own, goal))

    def _split(self, roots: Terms) -> tuple[Terms, Pattern, NDArray[np.float64]]:
        count = len(roots.slot)
        if (roots.slot == self.n).all():
            empty = Pattern(np.zeros(count + 1, np.int32), np.zeros(0, np.int32), self.n)
            return roots, empty, np.zeros(0)
        tape = self.tape()
        whole: Rows = rows_of_terms(tape, roots)
        terms, owners = summands_of(tape, whole)
        is_linear, width = terms.slot < self.n, max(self.n, 1)
        keys = owners[is_linear] * width + terms.slot[is_linear]
        keys, places = np.unique(keys, return_inverse=True)
        linear = np.bincount(places, terms.scale[is_linear], len(keys)).astype(float)
        pattern = Pattern.sorted_from(keys // width, keys % width, (count, self.n))[0]
        rest = np.flatnonzero(~is_linear)
        return self.sums(terms.take(rest), owners[rest], count), pattern, linear

    def append(self, ops: NDArray, counts: NDArray, edges: Terms) -> Terms:
        """Nodes as they are, each with its count of the edges."""
        self._parts.append((ops, counts, *edges))
        self.slots += len(ops)
        slots = np.arange(self.slots - len(ops), self.slots, dtype=np.uint32)
        return Terms(slots, np.ones(len(ops)))


def joined(*parts: Terms) -> Terms:
    return Terms(*map(np.concatenate, zip(*parts, strict=True)))


def with_sums_merged(tape: Tape, roots: Terms) -> tuple[Tape, Terms]:
    """A sum that is only added to or taken from one other sum becomes part of that one.

    So `a + b + c` is one node however it was put together, and shows its terms.
    """
    base, counts = tape.n + 1, np.diff(tape.first).astype(np.intp)
    owners = np.repeat(np.arange(base, tape.slots), counts)
    is_sum = np.concatenate([np.zeros(base, bool), tape.ops == o.SUM])
    is_alone = np.bincount(np.append(tape.child, roots.slot), minlength=tape.slots) == 1
    inner = is_sum[owners] & (is_sum & is_alone)[tape.child] & (np.abs(tape.scale) == 1.0)
    if not inner.any():
        return tape, roots
    top, signs = np.arange(tape.slots), np.ones(tape.slots)
    top[tape.child[inner]], signs[tape.child[inner]] = owners[inner], tape.scale[inner]
    while (top[top] != top).any():
        top, signs = top[top], signs * signs[top]
    edges = np.flatnonzero(~inner)
    edges = edges[np.argsort(top[owners[edges]], kind="stable")]
    kept = top == np.arange(tape.slots)
    places = (kept.cumsum() - 1).astype(np.uint32)
    counts = np.bincount(top[owners[edges]], minlength=tape.slots)[kept][base:]
    first, scales = np.append(0, counts.cumsum()), (tape.scale * signs[owners])[edges]
    merged = tape.ops[kept[base:]], first.astype(np.uint32), places[tape.child[edges]], scales
    return Tape(tape.n, *merged), Terms(places[roots.slot], roots.scale)
