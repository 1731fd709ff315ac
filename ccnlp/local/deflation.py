"""Leave a root at which rows hold only because a factor in them is zero.

Rows such as growth = rate·biomass, flowⱼ = xⱼ·Σflow or mean·log(a/b) = a − b hold for any rate, x
or mean once its factor is zero. Dividing each by that factor removes this root and keeps all others
(deflation, after Brown and Gearhart). The factor is what the row gains as the variable moves. The
search on the quotients starts beside the root, and then from other points.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ccnlp.linalg.pattern import Mask, Vector
from ccnlp.linalg.waves import waves
from ccnlp.local.root_finders import End, Tick, levenberg_marquardt, newton
from ccnlp.local.suspect_roots import ABSENT, Expectations, dropped_out
from ccnlp.local.system import System

_SEED = 1e-2  # of a variable's size
_MOST_GROUPS = 4


def deflated(system: System, y: Vector, starts: list[Vector], tick: Tick) -> Iterator[End]:
    """Roots with ever fewer such rows. Each phase or population may rightly be absent by itself."""
    pattern, least = system.pattern, Expectations.of(system.equations.problem).absent
    least, entries = least[system.columns], dropped_out(system, y)
    is_gone = np.abs(y) < least
    for rows in _groups(system, pattern.row_sums(entries) > 0, is_gone):
        is_near = pattern.column_sums(rows[pattern.rows]) > 0
        seeded = np.where(is_gone, _SEED / ABSENT * least, y * (1.0 + _SEED * waves(system.n)))
        seeded = system.moved(y, (seeded - y) * is_near)
        shift = _SEED * system.units(y) * (pattern.column_sums(entries & rows[pattern.rows]) > 0)
        lower = np.where(is_gone & is_near, system.x_lower.clip(min=0.0), system.x_lower)
        quotients = _Quotients(
            system.equations, system.layout, system.target, lower, system.x_upper, system.defaults,
            system.nominal, whole=system, divided=rows, shift=shift,
        )  # fmt: skip
        for start in (seeded, *(np.where(is_gone, seeded, start) for start in starts)):
            end = newton(quotients, levenberg_marquardt(quotients, start, tick).y, tick)
            if end.misfit == 0.0 and (end := newton(system, end.y, tick)).misfit == 0.0:
                yield end
                is_new = not (dropped_out(system, end.y) & rows[pattern.rows]).any()
                if is_new and (end.y > least)[is_gone & is_near].all():
                    y = end.y
                    break


def _groups(system: System, rows: Mask, is_gone: Mask) -> Iterator[Mask]:
    """The rows that vanished amounts connect. Those with none are one group."""
    pattern = system.pattern
    links = is_gone[pattern.indices] & rows[pattern.rows]
    if (alone := rows & (pattern.row_sums(links) == 0)).any():
        yield alone
    left = rows & ~alone
    for _ in range(_MOST_GROUPS * bool(left.any())):
        group, count = np.arange(len(rows)) == left.argmax(), 0
        while count < group.sum():  # it still grows
            count, amounts = group.sum(), pattern.column_sums(links & group[pattern.rows]) > 0
            group |= pattern.row_sums(links & amounts[pattern.indices]) > 0
        yield group
        if not (left := left & ~group).any():
            return


@dataclass(frozen=True, eq=False, kw_only=True)
class _Quotients(System):
    whole: System
    divided: Mask
    shift: Vector
    """Of the variables whose factors are the divisors."""

    def values(self, x: Vector) -> Vector:
        moved, values = self.whole.values(x + self.shift), self.whole.values(x)
        return values / np.where(self.divided, moved - values, 1.0)

    def slopes(self, y: Vector) -> tuple[Vector, Vector]:
        whole, rows = self.whole, self.pattern.rows
        moved, moved_entries = whole.values(y + self.shift), whole.slopes(y + self.shift)[0]
        values, (entries, sizes) = whole.values(y), whole.slopes(y)
        divisors = np.where(self.divided, moved - values, 1.0)
        entries -= (self.divided * values / divisors)[rows] * (moved_entries - entries)
        return np.nan_to_num(entries / divisors[rows]), sizes / np.abs(divisors)
