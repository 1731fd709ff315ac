"""Change units so that A, b and c are of order 1."""

import numpy as np
from scipy import sparse

from ccnlp.conic.socp.frames import Frames
from ccnlp.conic.socp.program import Indices, Vector
from ccnlp.conic.socp.standard import StandardForm

PASSES = 8
# Entries of b or c that are this many times larger than all the rest are outliers.
OUTLYING = 1e4


class Equilibration:
    """The scaled form, and the way back from its variables.

    With `tame`, outliers count as loose bounds or unused penalties, and do not set the units.
    """

    def __init__(self, original: StandardForm, frames: Frames, tame: bool = False) -> None:
        framed = frames.express(original)
        balance = _Balance(framed)
        self.has_outliers = balance.tame() if tame else False
        self._frames, self._rows, self._columns = frames, balance.rows, balance.columns
        A = sparse.diags_array(self._rows) @ framed.A @ sparse.diags_array(self._columns)
        b, c = self._rows * framed.b, self._columns * framed.c
        self._b_unit, self._c_unit = (float(np.abs(v).max(initial=0.0)) or 1.0 for v in (b, c))
        self.objective_unit = self._b_unit * self._c_unit
        b, c = b / self._b_unit, c / self._c_unit
        self.form = StandardForm(
            sparse.csr_array(A), b, c, framed.free, framed.quadratic, framed.rotated
        )

    def unscale(self, x: Vector, y: Vector, s: Vector) -> tuple[Vector, Vector, Vector]:
        x, s = self._frames.restore(
            self._b_unit * self._columns * x, self._c_unit / self._columns * s
        )
        return x, self._c_unit * self._rows * y, s


class _Balance:
    """Ruiz's iteration. The columns of a cone form a group with one factor, to keep the cone."""

    def __init__(self, form: StandardForm) -> None:
        (m, n), sizes, entries = form.A.shape, form.cone_sizes, form.A.tocoo()
        singles = np.ones(n - sizes.sum(), np.int64)
        widths = np.concatenate([singles[: form.free], sizes, singles[form.free :]])
        self._form, self._group = form, np.repeat(np.arange(widths.size), widths)
        self._entry_rows, self._entry_groups = (
            entries.row.astype(np.int64),
            self._group[entries.col],
        )
        self._magnitudes = np.abs(entries.data)
        self.rows, self._groups = np.ones(m), np.ones(widths.size)
        for _ in range(PASSES):
            scaled = self._scaled()
            self.rows /= np.sqrt(_largest(scaled, self._entry_rows, m))
            self._groups /= np.sqrt(_largest(scaled, self._entry_groups, widths.size))
        # One pass in the 2-norm, so that long rows and columns do not outweigh short ones.
        squares = self._scaled() ** 2
        self.rows /= _or_one(np.bincount(self._entry_rows, squares, m)) ** 0.25
        self._groups /= (
            _or_one(np.bincount(self._entry_groups, squares, widths.size) / widths) ** 0.25
        )

    @property
    def columns(self) -> Vector:
        return self._groups[self._group]

    def tame(self) -> bool:
        """Shrink the rows and groups of outliers, and grow what that leaves small."""
        count = self._groups.size
        row_excess = _excess(np.abs(self.rows * self._form.b))
        costs = np.zeros(count)
        np.maximum.at(costs, self._group, np.abs(self.columns * self._form.c))
        group_excess = _excess(costs)
        self.rows /= row_excess
        self._groups /= _largest(self._scaled(), self._entry_groups, count) * group_excess
        self.rows /= _largest(self._scaled(), self._entry_rows, self.rows.size)
        return bool((row_excess > 1).any() or (group_excess > 1).any())

    def _scaled(self) -> Vector:
        return self._magnitudes * self.rows[self._entry_rows] * self._groups[self._entry_groups]


def _excess(magnitudes: Vector) -> Vector:
    """How many times each outlier exceeds the largest of the rest, and 1 for the rest."""
    ladder = np.sort(magnitudes[magnitudes > 0])
    below_gaps = ladder[:-1][ladder[1:] > OUTLYING * ladder[:-1]]
    return np.maximum(magnitudes / (below_gaps[-1] if below_gaps.size else np.inf), 1)


def _largest(values: Vector, owners: Indices, count: int) -> Vector:
    largest = np.zeros(count)
    np.maximum.at(largest, owners, values)
    return _or_one(largest)


def _or_one(sizes: np.ndarray) -> Vector:
    return np.where(sizes > 0, sizes, 1.0)
