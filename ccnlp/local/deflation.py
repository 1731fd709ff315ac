"""Leave a trivial root, at which a whole phase or population is absent although it could exist.

Rows such as flowⱼ = xⱼ·Σflow, or growth = rate·biomass, hold for any x or rate once the amounts v
are zero. Dividing them by the sum of their amounts removes that root and keeps all others
(deflation, after Brown and Gearhart). The search on the quotients starts beside the trivial root.
If the amounts are rightly absent, it returns there or finds no root with v > 0.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ccnlp.linalg.pattern import Mask, Vector
from ccnlp.local.root_finders import Tick, levenberg_marquardt, newton
from ccnlp.local.suspect_roots import ABSENT
from ccnlp.local.system import System

_SEED = 1e-2  # of an amount's default
_VANISHES = 1e-4
_MOST_GROUPS = 4


def _absent(x: Vector, default: Vector) -> Mask:
    return np.abs(x) < ABSENT * default


def deflated(system: System, y: Vector, tick: Tick) -> Vector:
    """The root y, or another at which fewer amounts are absent."""
    for amounts, rows in _groups(system, y):
        quotients = _Quotients.of(system, amounts, rows)
        seeded = np.where(amounts, _SEED * system.defaults, y)
        end = newton(quotients, levenberg_marquardt(quotients, seeded, tick).y, tick)
        if end.misfit == 0.0 and not _absent(end.y, system.defaults)[amounts].all():
            y = end.y
    return y


def _groups(system: System, y: Vector) -> Iterator[tuple[Mask, Mask]]:
    """Amounts that are absent together, and the rows that then have no terms."""
    pattern, gone = system.pattern, _absent(y, system.defaults)
    if _absent(y, -system.defaults).any():  # these are signed quantities that happen to be zero
        return
    system.values(y)
    seeded = np.where(gone, _SEED * system.defaults, y)
    empty = system.slopes(y)[1] < _VANISHES * system.slopes(seeded)[1]
    links = gone[pattern.indices] & empty[pattern.rows]
    # A row that holds nothing but amounts has no other branch.
    branches = empty & (pattern.row_sums(~gone[pattern.indices]) > 0)
    for _ in range(_MOST_GROUPS):
        if not branches.any():
            return
        rows, count = np.arange(len(empty)) == branches.argmax(), 0
        while count < rows.sum():  # the group still grows
            count = rows.sum()
            amounts = pattern.column_sums(links & rows[pattern.rows]) > 0
            rows |= pattern.row_sums(links & amounts[pattern.indices]) > 0
        branches &= ~rows
        if amounts.sum() > 1:  # one variable at zero may just be the root nearest the start
            yield amounts, rows


@dataclass(frozen=True, eq=False, kw_only=True)
class _Quotients(System):
    whole: System
    divided: Mask
    shares: Vector
    """Of each entry's variable in its row's divisor."""

    @classmethod
    def of(cls, system: System, amounts: Mask, rows: Mask) -> "_Quotients":
        pattern = system.pattern
        lower = np.where(amounts, system.x_lower.clip(min=0.0), system.x_lower)
        own = amounts[pattern.indices] & rows[pattern.rows]
        return cls(
            system.equations, system.layout, system.target, lower, system.x_upper, system.defaults,
            system.nominal, whole=system, divided=rows,
            shares=np.where(own, 1.0 / system.defaults[pattern.indices], 0.0),
        )  # fmt: skip

    def _divisors(self, y: Vector) -> Vector:
        sums = self.pattern.row_sums(self.shares * y[self.pattern.indices])
        return np.where(self.divided, sums, 1.0)

    def values(self, x: Vector) -> Vector:
        return self.whole.values(x) / self._divisors(x)

    def slopes(self, y: Vector) -> tuple[Vector, Vector]:
        quotients, divisors, rows = self.values(y), self._divisors(y), self.pattern.rows
        entries, sizes = self.whole.slopes(y)
        return (entries - quotients[rows] * self.shares) / divisors[rows], sizes / divisors
