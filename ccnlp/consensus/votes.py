"""The feasibility vectors of one iteration, in the form that a rule combines.

Row i proposes the step `factors[i] * gradient[i]`. The vectors are never formed one by one:
every tally is a single pass over the Jacobian's entries.
"""

from dataclasses import dataclass, field

import numpy as np

from ccnlp.model.protocol import Indices, Mask, Model, Vector
from ccnlp.model.violation import Point
from ccnlp.runtime.kernels import lean_kernel, unsigned


@dataclass(slots=True, eq=False)
class Votes:
    model: Model
    point: Point
    eligible: Mask
    """The rows that would vote if they were violated."""
    gradients: Vector
    """Entries of the model's Jacobian pattern. Only those of voting rows can be relied on."""
    factors: Vector
    lengths: Vector
    """The length of each row's feasibility vector; 0 for a row that does not vote."""
    _sums: tuple[Vector, Vector] | None = field(default=None, init=False, repr=False)

    def count(self) -> int:
        """How many rows vote."""
        return int(np.count_nonzero(self.lengths))

    def total(self) -> Vector:
        """For each variable, the sum of the proposals."""
        return self._tally()[0]

    def voters(self) -> Vector:
        """For each variable, how many voting rows contain it."""
        return self._tally()[1]

    def vector(self, row: int) -> Vector:
        """One row's feasibility vector."""
        pattern, out = self.model.pattern, np.zeros(len(self.point.x))
        entries = slice(pattern.indptr[row], pattern.indptr[row + 1])
        out[pattern.indices[entries]] = self.factors[row] * self.gradients[entries]
        return out

    def side(self, sign: float) -> tuple[Vector, Vector, Vector]:
        """For each variable, the number, sum and extreme of the proposals with this sign."""
        pattern, out = self.model.pattern, np.zeros((3, len(self.point.x)))
        _tally_side(pattern.indptr, pattern.indices, self.gradients, self.factors, float(sign), out)
        return out[0], out[1], out[2]

    def _tally(self) -> tuple[Vector, Vector]:
        if self._sums is None:
            pattern, n = self.model.pattern, len(self.point.x)
            self._sums = np.zeros(n), np.zeros(n)
            _add_up(pattern.indptr, pattern.indices, self.gradients, self.factors, *self._sums)
        return self._sums


@lean_kernel
def _add_up(
    indptr: Indices,
    indices: Indices,
    gradients: Vector,
    factors: Vector,
    total: Vector,
    voters: Vector,
) -> None:
    for row in range(len(factors)):
        factor = factors[row]
        if factor != 0.0:
            entry, end = unsigned(indptr[row]), unsigned(indptr[row + 1])
            while entry < end:  # a `for` is unrolled for far longer rows than most
                column = unsigned(indices[entry])
                total[column] += factor * gradients[entry]
                voters[column] += 1.0
                entry = unsigned(entry + 1)


@lean_kernel
def _tally_side(
    indptr: Indices, indices: Indices, gradients: Vector, factors: Vector, sign: float, out: Vector
) -> None:
    for row in range(len(factors)):
        if factors[row] != 0.0:
            for entry in range(indptr[row], indptr[row + 1]):
                proposal, column = factors[row] * gradients[entry], indices[entry]
                if sign * proposal > 0.0:
                    out[0, column] += 1.0
                    out[1, column] += proposal
                    if abs(proposal) > abs(out[2, column]):
                        out[2, column] = proposal
