"""Points that pass the test of feasibility only because their variables have run away.

A row such as exp(-x) = 0 fades without ever holding. And two rows that differ by a constant seem
to agree once their terms are large enough to swallow it. Such a gap can hide only between rows
whose gradients depend on each other, since a slight step would otherwise close it.
"""

import numpy as np

from ccnlp.expr.saturation import saturated_operands
from ccnlp.linalg.waves import waves
from ccnlp.model.feasibility import RELATIVELY_WITHIN, RowFit, fit_of
from ccnlp.model.protocol import LINEAR, Box, Mask, Vector
from ccnlp.model.scale import Scale, units_at
from ccnlp.model.violation import FEASIBLE_WITHIN, Point, clip, evaluate
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock

_ROUNDING, _GROWN = 5e-14, 30.0
_BENDS, _SECONDS = 0.4, 0.5


def true_fit(problem: Problem, x: Vector) -> RowFit:
    """`fit_of`, unless that is such an illusion."""
    fit = fit_of(problem, x)
    if not (problem.m and (fit.holds or fit.violation <= FEASIBLE_WITHIN)):
        return fit
    start = clip(problem, problem.start)
    if not (moved := x != start).any():
        return fit
    pattern, point = problem.pattern, evaluate(problem, x)
    with np.errstate(all="ignore"):
        terms = np.abs(problem.jacobian(x) * x[pattern.indices])
        sizes = pattern.row_sums(np.where(terms < np.inf, terms, 0.0))
        if (faded := _faded(problem, point, sizes, start)).any():
            return fit._replace(holds=False, faded_rows=tuple(np.flatnonzero(faded).tolist()))
        has_grown = moved & (np.abs(x) > _GROWN * np.abs(start))
        if fit.holds and has_grown.any() and _hides_a_gap(problem, point, sizes, start):
            return fit._replace(holds=False)
    return fit


def _faded(problem: Problem, point: Point, sizes: Vector, start: Vector) -> Mask:
    """Rows at their bound with no slope left, which stay there however far the point goes on."""
    slacks = np.minimum(point.values - problem.row_lower, problem.row_upper - point.values)
    misses = np.abs(point.residuals)
    floor = np.maximum(1e3 * misses, 1e-12 * np.abs(point.values))
    rows = (sizes <= floor) & (slacks <= 0.0) & (problem.degrees > LINEAR)
    if not rows.any():
        return rows
    before = np.abs(evaluate(problem, start).residuals)
    further = clip(problem, start + 1e3 * (point.x - start))
    # A factor that is on its way to zero leads to a true root, whatever the others do.
    is_growing = np.abs(further) > 10.0 * np.abs(point.x)
    beyond = evaluate(problem, np.where(is_growing, further, point.x))
    rows &= problem.pattern.row_sums(is_growing[problem.pattern.indices]) > 0
    rows &= ~(before <= misses)
    rows &= (np.abs(beyond.residuals) <= 0.5 * misses) | np.isnan(beyond.residuals)
    rows &= ~((beyond.values > problem.row_lower) & (beyond.values < problem.row_upper))
    # A true zero with no slope, as of max(x, 0), comes from no underflow.
    if (rows & (misses == 0.0)).any():
        is_lost = problem.expressions and len(saturated_operands(problem.expressions, point.x).slot)
        rows &= (misses > 0.0) | bool(is_lost)
    return rows


def _hides_a_gap(problem: Problem, point: Point, sizes: Vector, start: Vector) -> bool:
    from ccnlp.verify.least_violation import Descent

    pattern, x = problem.pattern, point.x
    unseen = np.abs(point.residuals) + _ROUNDING * sizes
    slacks = np.minimum(point.values - problem.row_lower, problem.row_upper - point.values)
    is_active = slacks <= 10.0 * unseen
    # What a row asks for in absolute terms is its right side, or what it missed at the start.
    asked = np.abs(evaluate(problem, start).residuals)
    sides = np.abs(point.values - point.residuals)
    asked = np.where((sides > 0.0) & (point.residuals != 0.0), np.fmin(asked, sides), asked)
    if not (doubtful := is_active & (asked > 0.0) & (unseen > RELATIVELY_WITHIN * asked)).any():
        return False
    units, lengths, entries = Scale.of(pattern, problem.jacobian(x), units_at(problem, x))
    # Rounding may also be so coarse that a row bends away before a step could close its gap.
    misses = np.abs(point.residuals)
    if (
        is_coarse := doubtful & (misses > RELATIVELY_WITHIN * asked) & (misses < 1e-5 * sizes)
    ).any():
        steps = (point.residuals / lengths)[pattern.rows] * entries * units[pattern.indices]
        if (problem.curvature(x, steps, is_coarse) / point.residuals > _BENDS)[is_coarse].any():
            return True
    entries = entries * (is_active[pattern.rows] & problem.free[pattern.indices])
    gaps, solver = doubtful * waves(problem.m), problem.least_squares()
    left = gaps - pattern.row_sums(entries * solver.solve(entries, gaps, 1e-13)[pattern.indices])
    if not (rows := np.abs(left) > 1e-3).any():
        return False
    descent = Descent(problem, start, solver, clock.wall() + _SECONDS)
    box = Box(problem.x_lower, problem.x_upper)
    least = descent.minimum(
        clip(problem, start + 0.1 * descent.units * waves(problem.n)), rows, box
    )
    if least is None or not least.misses.max() > 0.1 * RELATIVELY_WITHIN:
        return False
    # Going so far bought nothing if the gap that is left there could be here too.
    return bool(
        (least.misses * descent.sizes / lengths).max() <= 1e3 * (unseen / lengths)[rows].max()
    )
