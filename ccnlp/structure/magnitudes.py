"""What a fit's formula and data say of the size of each parameter, by dimensional analysis.

The operand of an exponential or a sine must be about 1, and the terms of a sum about alike. Each
observation then gives its own size to a parameter: in exp(-t/τ), τ is about t. A parameter that
is subtracted from the data, as in (t - t₀), is a location, and lies in or near their range.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.rows import Rows
from ccnlp.expr.tape import Tape
from ccnlp.model.protocol import Vector

_OBSERVATIONS, _MOST_NODES = 7, 400
_PERIODIC = (o.SIN, o.COS, o.TAN)
_ALIKE = (o.SUM, o.MIN, o.MAX, o.ABS, o.LESS, o.REMAINDER, o.ATAN2, *range(o.BELOW, o.UNEQUAL + 1))
_BY_EXPONENT = (o.POWER, o.POWER_OF_CONSTANT)
_POWERS = {o.SQUARE: 2.0, o.SQRT: 0.5}


@dataclass
class Magnitude:
    sizes: list[float] = field(default_factory=list)
    locations: Vector | None = None
    power: float = 0.0
    """Unless 0, the parameter goes as this power of an operand that the sizes make 1."""
    is_angle: bool = False


class _Wanted(NamedTuple):
    size: float
    power: float = 0.0
    """Unless 0, the value to this power is a factor of an operand without dimension."""
    is_angle: bool = False
    is_firm: bool = False
    """Whether it is that operand itself."""


def magnitudes(tape: Tape, rows: Rows) -> list[Magnitude]:
    found = [Magnitude(locations=own) for own in _locations(tape, rows)]
    pattern = rows.pattern(tape.n)
    chosen = set(np.linspace(0, len(rows.root) - 1, _OBSERVATIONS).astype(int).tolist())
    chosen.add(min(1, len(rows.root) - 1))  # the first is often at zero, which gives no size
    for j in np.flatnonzero(pattern.column_sums(np.isin(pattern.rows, list(chosen))) < 2).tolist():
        own = pattern.rows[pattern.indices == j]
        chosen.update(own[[0, len(own) // 2, -1]].tolist() if len(own) else ())
    formulas = [_Formula(tape, rows, row, found) for row in sorted(chosen)]
    known: dict[int, float] = {}
    for j, own in enumerate(found):
        if own.locations is not None:
            own.sizes = [abs(v) for v in (own.locations.min(), own.locations.max()) if v]
            known[j] = max(own.sizes)
    spreads = [float(np.ptp(own.locations)) for own in found if own.locations is not None]
    while len(known) < tape.n:
        for formula in formulas:
            formula.tell(known, found)
        new = [j for j, own in enumerate(found) if own.sizes and j not in known]
        for j in new or [next(j for j in range(tape.n) if j not in known)]:
            known[j] = sorted(map(abs, found[j].sizes or [1.0]))[len(found[j].sizes) // 2]
            found[j].sizes = found[j].sizes or [1.0, *spreads, *(1.0 / s for s in spreads)]
    return found


def _locations(tape: Tape, rows: Rows) -> list[Vector | None]:
    """For each parameter, the values at which a sum of it and the data is zero."""
    owners = np.repeat(np.arange(len(tape.ops)), np.diff(tape.first))
    is_constant, is_shift = tape.child == tape.n, np.zeros(len(tape.ops), bool)
    is_shift[rows.order] = tape.ops[rows.order] == o.SUM
    is_shift &= np.bincount(owners, ~is_constant, len(tape.ops)) == 1
    offsets = np.bincount(owners, tape.scale * is_constant, len(tape.ops))
    edges = np.flatnonzero(is_shift[owners] & (tape.child < tape.n) & (tape.scale != 0.0))
    places, columns = -offsets[owners[edges]] / tape.scale[edges], tape.child[edges]
    each = (places[columns == j] for j in range(tape.n))
    return [own if len(own) and own.min() < own.max() else None for own in each]


class _Formula:
    """One residual. Sizes keep their signs, so that those of a frequency show the data's span."""

    def __init__(self, tape: Tape, rows: Rows, row: int, found: list[Magnitude]) -> None:
        self._n, self._nodes, self._shifts = tape.n, [], {}
        for node in rows.nodes[rows.node_start[row] : rows.node_start[row + 1]][
            :_MOST_NODES
        ].tolist():
            edges, op = slice(tape.first[node], tape.first[node + 1]), int(tape.ops[node])
            operands = list(
                zip(tape.child[edges].tolist(), tape.scale[edges].tolist(), strict=True)
            )
            if op == o.TIMES and operands[0][0] == operands[1][0]:
                op, operands = (
                    o.SQUARE,
                    [(operands[0][0], abs(operands[0][1] * operands[1][1]) ** 0.5)],
                )
            self._nodes.append((tape.n + 1 + node, op, operands))
            varying = [operand for operand in operands if operand[0] != tape.n]
            if op == o.SUM and len(varying) == 1 and varying[0][0] < tape.n:
                (j, scale), offset = varying[0], sum(s for c, s in operands if c == tape.n)
                if (places := found[j].locations) is not None:
                    self._shifts[tape.n + 1 + node] = offset + scale * float(places[0])

    def tell(self, known: dict[int, float], found: list[Magnitude]) -> None:
        """Up the formula with the sizes that are known, and down again with those wanted."""
        sizes: dict[int, float] = {**known, self._n: 1.0, **self._shifts}
        parts = {}
        for slot, op, operands in self._nodes:
            parts[slot] = [scale * sizes.get(child, np.nan) for child, scale in operands]
            if slot not in self._shifts:
                sizes[slot] = _size(op, parts[slot])
        wanted: dict[int, _Wanted] = {}
        for slot, op, operands in reversed(self._nodes):
            wishes = _wishes(op, parts[slot], wanted.get(slot, _Wanted(np.nan)))
            for (child, scale), wish in zip(operands, wishes, strict=False):
                if scale and 0.0 < abs(size := wish.size / scale) < np.inf:
                    if child > self._n:
                        wanted.setdefault(child, wish._replace(size=size))
                    elif child < self._n and child not in known:
                        own = found[child]
                        own.sizes.append(size)
                        if wish.power and not own.power:
                            own.power, own.is_angle = 1.0 / wish.power, wish.is_angle


def _size(op: int, parts: list[float]) -> float:
    """NaN if it is not known."""
    if op in (o.TIMES, o.DIVIDE):
        return parts[0] * parts[1] if op == o.TIMES else _over(*parts)
    if op in (o.SQUARE, o.SQRT, o.POWER_BY_CONSTANT):
        return _raised(parts[0], _POWERS.get(op, parts[-1]))
    if op in (o.SUM, o.MIN, o.MAX, o.ABS):
        return max((part for part in parts if part == part), key=abs, default=np.nan)
    return parts[0] if op in _BY_EXPONENT else parts[1] if op in (o.WHEN, o.UNLESS) else 1.0


def _wishes(op: int, parts: list[float], own: _Wanted) -> list[_Wanted]:
    """For each operand, given the size that its node should have."""
    size, power, is_angle, is_firm = own
    if op in _ALIKE:
        largest = _size(o.SUM, parts)
        wish = own if is_firm or not abs(largest) > 0.0 else _Wanted(largest, power, is_angle)
        return [wish] * len(parts)
    if op == o.TIMES:
        return [_Wanted(_over(size, other), power, is_angle) for other in parts[::-1]]
    if op == o.DIVIDE:
        below = _Wanted(_over(parts[0], size), -power, is_angle)
        return [_Wanted(size * parts[1], power, is_angle), below]
    if op in (o.SQUARE, o.SQRT, o.POWER_BY_CONSTANT):
        exponent = _POWERS.get(op, parts[-1])
        return [_Wanted(_raised(size, _over(1.0, exponent)), power * exponent, is_angle)]
    if op in _BY_EXPONENT:  # as if the exponent were 1
        return [_Wanted(1.0 if np.isnan(size) and not np.isnan(parts[1]) else size), _Wanted(1.0)]
    if op in (o.WHEN, o.UNLESS):
        return [_Wanted(np.nan), own]
    return [_Wanted(1.0, float(op not in (o.LOG, o.LOG10)), op in _PERIODIC, True)] * len(parts)


def _over(a: float, b: float) -> float:
    return a / b if b else np.nan


def _raised(base: float, exponent: float) -> float:
    return float(np.abs(base) ** np.float64(exponent))
