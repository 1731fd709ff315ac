"""The sizes that a model's own constants suggest for its variables.

Nobody adds a term that is a millionth of the others in every state, so `T - 298` says that T is
some hundreds. In logarithms this is linear: a product's size is the sum of its factors', the terms
of a sum are about equal, the argument of an exponential is a few, and variables that share a role
are alike. Least squares weighs all such evidence, and reweighting overrules the odd trace term.
"""

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr import operators as o
from ccnlp.expr.tape import Tape
from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.linalg.pattern import Indices, Pattern, Vector

# Against a term of a sum: an identity, a shared role, a function's argument, and its value.
_EXACT, _ROLE, _ARGUMENT, _VAGUE = 10.0, 3.0, 1.0, 0.01
_ROUNDS = 4
_SUMS = (o.SUM, o.MIN, o.MAX, o.LESS, o.HINGE)
_POWERS = {o.TIMES: 1.0, o.DIVIDE: -1.0, o.SQUARE: 2.0, o.SQRT: 0.5, o.ABS: 1.0}


def inferred_sizes(tape: Tape, roles: Indices, prior: Vector, trust: Vector) -> Vector:
    """Each row must be one node of the tape. `trust` is the weight of each prior size."""
    n, counts, evidence = tape.n, np.diff(tape.first).astype(int), _Evidence()
    owner = np.repeat(np.arange(len(counts)), counts)
    op, is_first = tape.ops[owner], np.arange(len(owner)) == tape.first[owner]
    node, logs = n + 1 + owner, np.log(np.abs(tape.scale))
    powers = np.select([op == each for each in _POWERS], list(_POWERS.values()), np.nan)
    powers[(op == o.DIVIDE) & is_first] = 1.0
    powers = np.where(op == o.POWER_BY_CONSTANT, is_first * np.roll(tape.scale, -1), powers)
    is_real, is_term = np.isfinite(logs), np.isin(op, _SUMS)
    factor, term = is_real & ~np.isnan(powers), is_real & is_term
    argument = is_real & np.isnan(powers) & ~is_term & (tape.child != n)

    monomials, places = np.unique(node[factor], return_inverse=True)
    rows = evidence.add(monomials, -np.bincount(places, (powers * logs)[factor]), _EXACT, -1.0)
    evidence.extend(rows[places], tape.child[factor], powers[factor])
    rows = evidence.add(
        tape.child[term], -logs[term] - np.log(np.maximum(counts[owner[term]] - 1, 1)), 1.0
    )
    evidence.extend(rows, node[term], -1.0)
    evidence.add(tape.child[argument], -logs[argument], _ARGUMENT)
    evidence.add(node[argument], 0.0, _VAGUE)
    evidence.extend(evidence.add(np.arange(n), 0.0, _ROLE), tape.slots + roles, -1.0)
    evidence.add(np.arange(n), np.log(prior), trust)
    sizes = evidence.weighed(tape.slots + n, constant=n)[:n]
    return np.where(np.abs(sizes) < 100.0, np.exp(sizes), prior)


class _Evidence:
    """Linear equations in the logarithms of the sizes, each with a weight."""

    def __init__(self) -> None:
        self._entries: list[tuple[NDArray, ...]] = []
        self._wanted, self._weights = np.zeros(0), np.zeros(0)

    def add(
        self, columns: NDArray, wanted: NDArray | float, weight: Vector | float, entry: float = 1.0
    ) -> NDArray:
        rows, ones = len(self._wanted) + np.arange(len(columns)), np.ones(len(columns))
        self._wanted = np.append(self._wanted, wanted * ones)
        self._weights = np.append(self._weights, weight * ones)
        self.extend(rows, columns, entry)
        return rows

    def extend(self, rows: NDArray, columns: NDArray, entries: Vector | float) -> None:
        self._entries.append((rows, columns.astype(np.int64), entries * np.ones(len(rows))))

    def weighed(self, width: int, constant: int) -> Vector:
        rows, columns, entries = map(np.concatenate, zip(*self._entries, strict=True))
        keys, places = np.unique(rows * width + columns, return_inverse=True)
        pattern = Pattern.sorted_from(keys // width, keys % width, (len(self._wanted), width))[0]
        entries = np.bincount(places, entries) * (pattern.indices != constant)
        solver, weights = LeastSquares(pattern.only(entries != 0.0)), self._weights
        pattern, entries = pattern.only(entries != 0.0), entries[entries != 0.0]
        for _ in range(_ROUNDS):
            sizes = solver.solve(entries * weights[pattern.rows], self._wanted * weights, 1e-8)
            misses = pattern.row_sums(entries * sizes[pattern.indices]) - self._wanted
            weights = self._weights / (1.0 + misses**2) ** 0.25
        return sizes
