"""Arithmetic on packed terms, which leaves its nodes on a tape.

A term is packed as a complex number: its scale, and one more than its slot, or 0 for a constant.
So a plain number packs to itself, and NumPy's own code can slice, stack and pad arrays of terms.
Single terms have a path of their own, since a call of NumPy costs as much as twenty of them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder
from ccnlp.expr.tape import Terms

Packed = NDArray[np.complex128]

# Past this, differences are cheaper than the tape's memory.
MOST_EDGES = 20_000_000


class Untraceable(BaseException):
    """The function needs a value. No `except Exception` of the user's may hide that."""


class Recorder:
    def __init__(self, n: int) -> None:
        self.n, self._builder, self._slots, self._edges = n, Builder(n), n + 1, 0
        self._waiting: list[tuple[int, int]] = []
        self._operands: list[complex] = []

    @property
    def builder(self) -> Builder:
        """With every node so far."""
        if self._waiting:
            ops, counts = np.array(self._waiting).T
            self._builder.append(ops, counts, self.terms(np.array(self._operands, complex)))
            self._waiting, self._operands = [], []
        return self._builder

    def variables(self) -> Packed:
        return 1.0 + 1j * np.arange(1, self.n + 1)

    def terms(self, packed: Packed) -> Terms:
        flat = packed.ravel()
        slots = np.where(flat.imag == 0.0, self.n, flat.imag - 1.0)
        return Terms(slots.astype(np.uint32), flat.real.copy())

    def node(self, op: int, *operands: complex) -> complex:
        self._waiting.append((op, len(operands)))
        self._operands += operands
        self._slots += 1
        return complex(1.0, self._slots)

    def apply(self, op: int, *operands: Packed) -> Packed:
        """Element by element. Where all operands are constant, the caller knows the value."""
        shape = np.broadcast(*operands).shape
        self._spend(math.prod(shape) * len(operands))
        edges = np.empty((*shape, len(operands)), complex)
        for place, operand in enumerate(operands):
            edges[..., place] = operand
        return self._nodes(op, np.full(math.prod(shape), len(operands)), edges).reshape(shape)

    def sums(self, terms: Packed) -> Packed:
        """Along the last axis."""
        *shape, length = terms.shape
        rows = np.arange(math.prod(shape))
        return self.sums_by(terms.ravel(), rows.repeat(length), len(rows)).reshape(shape)

    def sums_by(self, terms: Packed, owners: NDArray[np.integer], count: int) -> Packed:
        """`owners` must be in order. Zeros are left out, so a sparse matrix gives sparse rows."""
        self._spend(len(terms))
        kept = terms.real != 0.0
        terms, owners = terms[kept], owners[kept]
        sizes, out = np.bincount(owners, minlength=count), np.zeros(count, complex)
        out.real, out.imag = (np.bincount(owners, part, count) for part in (terms.real, terms.imag))
        long = (sizes > 1) & (out.imag != 0.0)
        out[long] = self._nodes(o.SUM, sizes[long], terms[long[owners]])
        return out

    def _nodes(self, op: int, counts: NDArray[np.integer], edges: Packed) -> Packed:
        self.builder.append(np.full(len(counts), op), counts, self.terms(edges))
        self._slots += len(counts)
        return 1.0 + 1j * np.arange(self._slots - len(counts) + 1, self._slots + 1)

    def _spend(self, edges: int) -> None:
        self._edges += edges
        if self._edges > MOST_EDGES:
            raise Untraceable(f"it has over {MOST_EDGES:,} operations")


def scaled(terms: Packed, factors: NDArray[np.float64] | float) -> Packed:
    """A multiple of a term needs no node, and a zero multiple is a constant."""
    scales = terms.real * factors
    out = np.array(scales, complex)
    out.imag = terms.imag * (scales != 0.0)
    return out
