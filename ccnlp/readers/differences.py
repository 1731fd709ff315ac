"""Derivatives by finite differences of second order, from points within the bounds.

Through the values at 0, a and b along a column, the slope at 0 of the parabola is
(b·(f(a) - f(0))/a - a·(f(b) - f(0))/b) / (b - a). With b = -a that is the central difference;
b = 2a serves at a bound or at the edge of a function's domain.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ccnlp.model.protocol import Indices, Mask, Pattern, Vector
from ccnlp.runtime import clock

Function = Callable[[Vector], Vector]

_EPSILON = float(np.finfo(float).eps)
_STEP, _CURVATURE_STEP = _EPSILON ** (1 / 3), _EPSILON ** (1 / 4)
_LONGEST_STEP = 3e-3
_STENCILS = ((1.0, -1.0), (1.0, 2.0), (-1.0, -2.0))


class Differences:
    def __init__(self, function: Function, pattern: Pattern, lower: Vector, upper: Vector) -> None:
        self._function, self._pattern, self._lower, self._upper = function, pattern, lower, upper
        colours = _colours(pattern)[pattern.indices]
        movable = np.flatnonzero((lower < upper)[pattern.indices])
        order = movable[np.argsort(colours[movable], kind="stable")]
        self._groups = np.split(order, np.flatnonzero(np.diff(colours[order])) + 1)
        self._step = 0.0

    def jacobian(self, x: Vector, values: Vector) -> Vector:
        """The pattern's entries, given the function's values at x."""
        at_x, own = values[self._pattern.rows], np.abs(x)[self._pattern.indices]
        defined = np.isfinite(at_x)
        slopes, bends = self._estimate(x, values, np.maximum(np.abs(x), 1.0), defined)
        # Near a singularity at 0, as for log at 1e-9, the step must be in proportion to x.
        # Elsewhere so short a step gives only noise.
        doubtful = defined & (own < 1.0) & ~(bends <= np.maximum(1e-2 * np.abs(slopes), 1e-3))
        if doubtful.any():
            closer, _ = self._estimate(x, values, np.abs(x), doubtful)
            noise = 10.0 * _EPSILON * np.maximum(np.abs(at_x), 1.0) / (self._step * own)
            better = doubtful & np.isfinite(closer) & ~(np.abs(closer - slopes) <= noise)
            slopes[better] = closer[better]
        return np.where(defined, slopes, np.nan)

    def in_proportion(self, x: Vector, values: Vector) -> Vector:
        """For rows in one unit, as a fit's are, so that the variables' effects can be compared.

        Each step is in proportion to its variable. It is then lengthened if its effect was lost
        beside the others', or shortened if it spanned a bend, as for a narrow peak far from 0.
        """
        columns, defined = self._pattern.indices, np.isfinite(values)[self._pattern.rows]
        scales = np.where(x != 0.0, np.abs(x), 1.0)
        slopes, bends = self._estimate(x, values, scales, defined)
        steepest, bent = (
            self._pattern.column_sums(np.nan_to_num(np.abs(a))) for a in (slopes, bends)
        )
        effects = steepest * scales
        size = max(effects.max(), np.nansum(np.abs(values)))
        is_lost = (
            (effects < 1e-4 * size)
            & (scales < 1.0)
            & (bent <= 1e-3 * steepest + 1e-9 * size / scales)
        )
        is_bent = (bent > 1e-3 * steepest) & (effects > 1e-4 * size)
        if (again := defined & (is_lost | is_bent)[columns]).any():
            longer = np.fmin(1.0, 1e-2 * size / steepest)
            scales = np.where(is_lost, longer, scales * np.maximum(1e-4 * steepest / bent, 1e-5))
            others, bends = self._estimate(x, values, scales, again)
            # A shorter step makes noise worse.
            helps = is_lost | (self._pattern.column_sums(np.nan_to_num(bends)) < bent)
            slopes = np.where(again & helps[columns] & np.isfinite(others), others, slopes)
        return np.where(defined, slopes, np.nan)

    def _step_for_the_noise(self, x: Vector) -> float:
        """An integrator or single precision leaves noise, which a fourth difference lays bare."""
        sizes = np.minimum(np.where(x != 0.0, np.abs(x), 1.0), self._upper - self._lower)
        along = sizes * np.where(x + 0.1 * sizes <= self._upper, 1.0, -1.0)
        along *= np.linspace(0.6, 1.0, len(x))
        values = np.array([self._function(x + (0.01 + k * _STEP) * along) for k in range(5)])
        noise = np.linalg.norm(np.diff(values, 4, axis=0)) / 8
        size = np.linalg.norm(values[0]) + np.linalg.norm(values[4] - values[0]) / (4 * _STEP)
        share = float(noise / size) if size > 0.0 else 0.0
        return min(share ** (1 / 3), _LONGEST_STEP) if share > 100 * _EPSILON else _STEP

    def _estimate(self, x: Vector, values: Vector, scales: Vector, wanted: Mask) -> Vector:
        """Each entry's slope, and how far the two secants that it comes from differ."""
        out = np.zeros((2, len(wanted)))
        self._step = self._step or self._step_for_the_noise(x)
        sizes = np.minimum(self._step * scales, (self._upper - self._lower) / 4)
        for group in self._groups:
            waiting = group[wanted[group]]
            out[:, waiting] = np.nan
            for stencil in _STENCILS:
                # A slow function of many variables would otherwise outlast any time limit.
                if len(waiting) and clock.wall() < clock.deadline():
                    steps = np.outer(stencil, sizes[self._pattern.indices[waiting]])
                    self._fill(out, waiting, x, values, steps)
                    waiting = waiting[~np.isfinite(out[0, waiting])]
        return out

    def _fill(self, out: Vector, chosen: Any, x: Vector, values: Vector, steps: Vector) -> None:
        columns = self._pattern.indices[chosen]
        here = x[columns]
        ends = here + steps
        # Ipopt may stand just outside a bound that it has relaxed.
        lower = np.minimum(self._lower[columns], here)
        upper = np.maximum(self._upper[columns], here)
        fits = ((lower <= ends) & (ends <= upper) & (steps != 0.0)).all(axis=0)
        if not fits.any():
            return
        chosen, columns, ends = chosen[fits], columns[fits], ends[:, fits]
        rows, (a, b), secants = self._pattern.rows[chosen], ends - x[columns], []
        for end, step in zip(ends, (a, b), strict=True):
            moved = x.copy()
            moved[columns] = end
            secants.append((self._function(moved)[rows] - values[rows]) / step)
        out[0, chosen] = (b * secants[0] - a * secants[1]) / (b - a)
        out[1, chosen] = np.abs(secants[0] - secants[1])


def curvature(
    function: Function, pattern: Pattern, x: Vector, directions: Vector, rows: Mask
) -> Vector:
    """dᵀ∇²cᵢd for each chosen row, where d is row i of `directions`."""
    out, values = np.zeros(len(rows)), function(x)
    for row in np.flatnonzero(rows):
        entries = slice(pattern.indptr[row], pattern.indptr[row + 1])
        columns, direction = pattern.indices[entries], np.zeros(len(x))
        direction[columns] = directions[entries]
        reach = np.abs(direction[columns] / np.maximum(np.abs(x[columns]), 1.0)).max(initial=0.0)
        if 0.0 < reach < np.inf:
            length = _CURVATURE_STEP / reach
            ahead, behind = (function(x + side * length * direction)[row] for side in (1, -1))
            out[row] = (ahead - 2.0 * values[row] + behind) / length**2
    return out


def _colours(pattern: Pattern) -> Indices:
    """Columns of one colour share no row, so one evaluation moves them all."""
    rows, columns = pattern.shape
    if np.diff(pattern.indptr).max(initial=0) == columns:
        return np.arange(columns, dtype=np.int32)
    by_column = pattern.matrix(np.ones(len(pattern.indices), bool)).tocsc()
    colours, taken = np.zeros(columns, np.int32), [0] * rows  # a bit for each colour in a row
    for column in range(columns):
        own = by_column.indices[by_column.indptr[column] : by_column.indptr[column + 1]].tolist()
        used = 0
        for row in own:
            used |= taken[row]
        free = ~used & (used + 1)
        colours[column] = free.bit_length() - 1
        for row in own:
            taken[row] |= free
    return colours
