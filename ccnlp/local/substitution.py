"""Small blocks solved one after another, by damped Newton steps in one kernel.

It is the method of `root_finders.newton` with dense elimination. Most blocks of a flowsheet have
one row, and calling each from Python would cost far more than solving it. A root that holds only
within rounding of huge terms is left to the caller, which can tell it from a pole.
"""

from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.expr.rows import Rows
from ccnlp.expr.selected import Memory, row_gradient, row_value
from ccnlp.expr.sweeps import forward_sweep
from ccnlp.expr.tape import Tape
from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.local.suspect_roots import OVERFULL, Expectations
from ccnlp.local.system import (
    CLOSE,
    EXACT,
    KEPT,
    ROUNDING,
    SMALL_RESIDUAL,
    VANISHING,
    Equations,
)
from ccnlp.model.scale import FLOOR
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.runtime.kernels import helper, int64, lean_kernel
from ccnlp.structure.blocks import Blocks

SMALL = 20
_STEPS, _HALVINGS, _NEARLY_EXACT = 60, 14, 1e-4
# A linear block is solved within so many linearisations.
_LINEAR, _SMALL_PIVOT = 3, 1e-2
# Terms this many times their ordinary size can cancel by rounding alone.
HUGE = 1e10


class _Data(NamedTuple):
    target: Vector
    lower: Vector
    upper: Vector
    nominal: Vector
    previous: Indices
    """The variable whose value each starts from in a march, or -1."""
    least: Vector
    most: Vector
    """Past these a nonlinear block's root needs a closer look, as it does below `absent`."""
    absent: Vector


class _NewtonSpace(NamedTuple):
    matrix: Vector
    vectors: Vector
    gradient: Vector
    place: Indices
    """Of each variable within the current block, or -1."""


class Substitution:
    def __init__(self, equations: Equations, previous: Indices) -> None:
        problem, expected = equations.problem, Expectations.of(equations.problem)
        self._model = equations.tape, equations.rows, equations.memory
        least = np.where(expected.is_amount, 0.0, np.where(expected.is_vague, -tuning.FAR, -np.inf))
        most = np.where(expected.is_vague, tuning.FAR, np.inf)
        most[expected.is_fraction] = OVERFULL
        self._data = _Data(
            equations.target, problem.x_lower, problem.x_upper, problem.nominal, previous,
            np.where(expected.is_angle, problem.defaults - 1.0, least),
            np.where(expected.is_angle, problem.defaults + 1.0, most), expected.absent,
        )  # fmt: skip
        n = equations.tape.n
        matrix, vectors = np.empty((SMALL, SMALL + 1)), np.empty((5, SMALL))
        self._work = _NewtonSpace(matrix, vectors, np.empty(n), np.full(n, -1, np.int32))

    def advance(self, blocks: Blocks, first: int, is_wary: bool = False) -> tuple[int, bool]:
        """The next block that is large, would not solve or, if `is_wary`, has a doubtful root.

        Only in the last case, which the second answer tells, have its variables moved.
        """
        block = _advance(*self._model, self._data, self._work, blocks, int(first), is_wary)
        return (block, False) if block >= 0 else (-1 - block, True)

    def try_one(self, rows: Indices, columns: Indices) -> tuple[bool, bool]:
        """Whether this block was solved from where it stands, and whether the root is doubtful."""
        block = Blocks(rows, columns, np.array([0, len(rows)], np.int32))
        reached, is_doubtful = self.advance(block, 0, is_wary=True)
        return reached == 1 or is_doubtful, is_doubtful

    def try_each(self, rows: Indices, columns: Indices) -> None:
        """Solve each row for its column, in order, and pass over those that fail."""
        singles = Blocks(rows, columns, np.arange(len(rows) + 1, dtype=np.int32))
        done = 0
        while done < len(rows):
            done = self.advance(singles, done)[0] + 1


@lean_kernel
def _advance(
    tape: Tape,
    rows: Rows,
    memory: Memory,
    data: _Data,
    work: _NewtonSpace,
    blocks: Blocks,
    first: int,
    is_wary: bool,
) -> int:
    slots, given = memory.slots, work.vectors[0]
    for block in range(first, len(blocks.starts) - 1):
        chosen = blocks.rows[blocks.starts[block] : blocks.starts[block + 1]]
        columns = blocks.columns[blocks.starts[block] : blocks.starts[block + 1]]
        if len(columns) > SMALL:
            return block
        for k, column in enumerate(columns):
            work.place[column], given[k] = k, slots[column]
        steps, marches = int64(0), is_wary and data.previous[columns[0]] >= 0
        for way in range(0 if marches else 1, 3):
            for k, column in enumerate(columns):
                # A start on a bound or at zero is often singular.
                room = data.upper[column] - data.lower[column]
                gap = (way == 2) * 1e-3 * min(abs(given[k]) + data.nominal[column], room)
                slots[column] = given[k] + (gap if given[k] + gap < data.upper[column] else -gap)
                if way == 0:
                    slots[column] = slots[data.previous[column]]
            steps = _newton(tape, rows, memory, data, work, chosen, columns)
            if steps > 0:
                break
            marches = False
        solved = steps > 0
        for k, column in enumerate(columns):
            ordinary = abs(given[k]) + data.nominal[column] + 1.0
            solved &= len(columns) == 1 or abs(slots[column]) < HUGE * ordinary
        for k, column in enumerate(columns):
            work.place[column] = -1
            slots[column] = slots[column] if solved else given[k]
        if not solved:
            return block
        if is_wary and _is_doubtful(slots, data, work, columns, marches, steps):
            return -1 - block
    return len(blocks.starts) - 1


@helper
def _is_doubtful(
    slots: Vector, data: _Data, work: _NewtonSpace, columns: Indices, marches: bool, steps: int
) -> bool:
    """A quick screen for the signs of `suspect_roots`. A march inherits its first block's signs."""
    is_doubtful, gone = work.vectors[4, 0] < _SMALL_PIVOT, 0
    for column in columns:
        y, gone = slots[column], gone + (abs(slots[column]) < data.absent[column])
        if marches:
            is_doubtful |= y < 0.0 == data.least[column] and slots[data.previous[column]] > 0.0
        else:
            is_doubtful |= not data.least[column] <= y <= data.most[column]
        room = min(y - data.lower[column], data.upper[column] - y)
        is_doubtful |= len(columns) > 1 and room < 1e-6 * abs(y)
    # Washout is linear in the other variables, and so is reached as quickly as a linear root.
    return (is_doubtful and steps > _LINEAR) or (gone > 0 and len(columns) > 1 and not marches)


@helper
def _residual(tape: Tape, rows: Rows, memory: Memory, data: _Data, row: int) -> float:
    n, ops, first, child, scale = tape
    nodes = rows.nodes[rows.node_start[row] : rows.node_start[row + 1]]
    forward_sweep(n, ops, first, child, scale, nodes, memory.slots, memory.partials)
    return row_value(rows, memory.slots, row) - data.target[row]


@helper
def _newton(
    tape: Tape,
    rows: Rows,
    memory: Memory,
    data: _Data,
    work: _NewtonSpace,
    chosen: Indices,
    columns: Indices,
) -> int:
    """How many times the rows were linearised, or 0 if no root was reached."""
    slots, matrix, n = memory.slots, work.matrix, int64(len(columns))
    y, units, weights = work.vectors[1], work.vectors[2], work.vectors[3]
    before = np.inf
    for count in range(1, _STEPS + 1):
        for k, column in enumerate(columns):
            y[k], units[k] = slots[column], abs(slots[column]) + FLOOR * data.nominal[column]
        error = misfit = worst = 0.0
        for i in range(n):
            row = int64(chosen[i])
            residual = _residual(tape, rows, memory, data, row)
            size = row_gradient(tape, rows, memory, row, work.gradient) + abs(data.target[row])
            for k in range(n):
                matrix[i, k] = 0.0
            length, begin = 0.0, int64(rows.indptr[row])
            for entry in range(begin, rows.indptr[row + 1]):
                k = int64(work.place[rows.indices[entry]])
                if k >= 0:
                    matrix[i, k] = work.gradient[entry - begin] * units[k]
                    length += matrix[i, k] ** 2
            if residual != residual or not (length < np.inf or residual == 0.0):
                return 0
            weights[i] = length**-0.5 if 0.0 < length < np.inf else 1.0
            for k in range(n):
                matrix[i, k] *= weights[i]
            matrix[i, n] = -residual * weights[i]
            misfit += matrix[i, n] ** 2
            if residual != 0.0:
                error = max(error, abs(residual) / (size + VANISHING * length**0.5))
            worst = max(worst, abs(residual))
        # An exact step from here is cheap, and leaves later blocks nothing to amplify.
        is_close = error < CLOSE and worst < FEASIBLE_WITHIN
        if worst < SMALL_RESIDUAL and error < (ROUNDING if before > EXACT else EXACT):
            return count
        if is_close and error > before / 2:
            return count
        before, share = error, 1.0
        work.vectors[4, 0] = _eliminate(matrix, n)
        if work.vectors[4, 0] == 0.0:
            return count * is_close
        reach = 0.0
        for k, column in enumerate(columns):
            reach = max(reach, abs(matrix[k, n]) * units[k] / (abs(y[k]) + data.nominal[column]))
        for _ in range(_HALVINGS):
            for k, column in enumerate(columns):
                low, high = data.lower[column] - y[k], data.upper[column] - y[k]
                step = share * matrix[k, n] * units[k]
                slots[column] = y[k] + min(max(step, (1.0 - KEPT) * low), (1.0 - KEPT) * high)
            after = 0.0
            for i in range(n):
                after += (_residual(tape, rows, memory, data, int64(chosen[i])) * weights[i]) ** 2
            # A long step that is not nearly exact may have leapt over the nearest root.
            if after < (_NEARLY_EXACT if share * reach > 1.0 else 1.0 - 1e-5 * share) * misfit:
                break
            share = min(share / 2, 0.999 / reach)
        else:
            for k, column in enumerate(columns):
                slots[column] = y[k]
            return count * is_close
    return 0


@helper
def _eliminate(matrix: Vector, n: int) -> float:
    """Gauss–Jordan with partial pivoting, and its least pivot. Column n becomes the solution."""
    least = 1.0
    for k in range(n):
        pivot = k
        for i in range(k + 1, n):
            pivot = i if abs(matrix[i, k]) > abs(matrix[pivot, k]) else pivot
        divisor = matrix[pivot, k]
        if not abs(divisor) > 0.0:
            return 0.0
        least = min(least, abs(divisor))
        for j in range(k, n + 1):
            entry = matrix[pivot, j] / divisor
            matrix[pivot, j] = matrix[k, j]
            matrix[k, j] = entry
        for i in range(n):
            factor = matrix[i, k]
            if i != k and factor != 0.0:
                for j in range(k, n + 1):
                    matrix[i, j] -= factor * matrix[k, j]
    return least
