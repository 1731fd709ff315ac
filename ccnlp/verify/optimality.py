"""Whether a point is a minimum, by tests that no choice of units can pass or fail."""

import numpy as np

from ccnlp.linalg.lanczos import lowest_eigenpair
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.lu import sparse_lu
from ccnlp.linalg.waves import waves
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Program, Vector, sense
from ccnlp.model.scale import nominal_sizes, units_at
from ccnlp.model.violation import clip
from ccnlp.problem.problem import Problem

_PROBE = 0.1
_ACTIVE = 1e-6
_NEGATIVE = -1e-6
_SINGULAR = 1e10


def objective_size(model: Program, x: Vector, units: Vector) -> float:
    """How much the objective changes when the variables change by their own size."""
    slopes = np.abs(model.gradient(x)) * units
    beside = clip(model, x + _PROBE * units * waves(model.n))
    change = abs(model.objective(beside) - model.objective(x))
    return float(slopes[slopes < np.inf].sum()) + (change if change < np.inf else 0.0)


def first_order_error(model: Program, x: Vector, multipliers: Multipliers) -> float:
    """What the objective could still gain by one variable or one slack, over its size."""
    pattern, units, free = model.pattern, units_at(model, x), model.x_lower < model.x_upper
    size = objective_size(model, x, units) + abs(model.objective(x))
    forces = model.jacobian(x) * multipliers.rows[pattern.rows]
    slopes = sense(model) * model.gradient(x) + pattern.column_sums(forces)
    room = np.where(slopes > 0.0, x - model.x_lower, model.x_upper - x)
    # Where rows are nearly dependent, huge multipliers cancel, and leave their rounding.
    unmet = np.maximum(np.abs(slopes) - 1e-8 * pattern.column_sums(np.abs(forces)), 0.0)
    gains = (unmet * np.minimum(room, units))[free]
    values = model.values(x)
    slacks = np.where(multipliers.rows > 0.0, model.row_upper - values, values - model.row_lower)
    slacks = np.where(np.isfinite(slacks) & (model.row_lower < model.row_upper), slacks, 0.0)
    gains = np.append(gains, np.abs(multipliers.rows) * slacks)
    worst = float(gains[np.isfinite(gains)].max(initial=0.0))
    return worst / size if size > 0.0 else 0.0


def multipliers_if_isolated(model: Program, x: Vector) -> Multipliers | None:
    """Those of a square model's root, unless its Jacobian is singular, which may leave freedom."""
    pattern, units = model.pattern, units_at(model, x)
    equal, free = model.row_lower == model.row_upper, model.x_lower < model.x_upper
    jacobian, gradient = model.jacobian(x), sense(model) * model.gradient(x)
    entries = np.where(free[pattern.indices], jacobian * units[pattern.indices], 0.0)
    lengths = np.sqrt(pattern.row_sums(entries * entries))
    transposed = pattern.matrix(entries / lengths[pattern.rows])[equal][:, free].T
    try:
        solve = sparse_lu(transposed.tocsc())
    except Breakdown:
        return None
    if not np.abs(solve(waves(transposed.shape[0]))).max() < _SINGULAR:
        return None
    rows = np.zeros(model.m)
    rows[equal] = solve(-(gradient * units)[free]) / lengths[equal]
    held = np.where(free, 0.0, gradient + pattern.column_sums(jacobian * rows[pattern.rows]))
    return Multipliers(rows, held.clip(min=0.0), (-held).clip(min=0.0))


def negative_curvature(model: Problem, x: Vector, multipliers: Multipliers) -> Vector | None:
    """A step along the active rows and bounds on which the Lagrangian curves down."""
    triangle, pattern, units = model.hessian_pattern(), model.pattern, units_at(model, x)
    if triangle is None or len(triangle.indices) == 0:
        return None
    # A step may not be longer than the room that it has, at least on one side.
    units = np.minimum(units + 0.1 * nominal_sizes(model), model.x_upper - model.x_lower)
    room = np.minimum(x - model.x_lower, model.x_upper - x)
    units[room <= _ACTIVE * units] = 0.0
    hessian = model.hessian(x, sense(model), multipliers.rows)
    hessian = np.nan_to_num(
        hessian * units[triangle.rows] * units[triangle.indices], posinf=0, neginf=0
    )
    if not np.abs(hessian).max() > 0.0:
        return None
    # Even out the curvatures, or a stiff variable would hide another's slight bend.
    stiffness, reach = np.zeros(model.n), units
    for ends in (triangle.rows, triangle.indices):
        np.maximum.at(stiffness, ends, np.abs(hessian))
    shrink = (stiffness / stiffness[stiffness > 0.0].min()).clip(1.0, 1e16) ** -0.5
    hessian *= shrink[triangle.rows] * shrink[triangle.indices]
    units, largest = units * shrink, np.abs(hessian).max()
    hessian[triangle.rows == triangle.indices] /= 2
    entries = np.nan_to_num(model.jacobian(x) * units[pattern.indices], posinf=0, neginf=0)
    lengths, values = np.sqrt(pattern.row_sums(entries**2)), model.values(x)
    slacks = np.minimum(values - model.row_lower, model.row_upper - values)
    active = (slacks <= _ACTIVE * lengths) & (lengths > 0.0)
    entries *= np.where(active, 1.0 / lengths, 0.0)[pattern.rows]
    normal = model.least_squares().solver(entries, 1e-10) if active.any() else None

    def tangent(v: Vector) -> Vector:
        return v - normal(pattern.row_sums(entries * v[pattern.indices])) if normal else v

    def product(v: Vector) -> Vector:
        below = triangle.row_sums(hessian * v[triangle.indices])
        return tangent(below + triangle.column_sums(hessian * v[triangle.rows]))

    start = tangent(waves(model.n) * (units > 0.0))
    if not np.abs(start).max() > 1e-4:
        return None
    value, vector = lowest_eigenpair(product, tangent(start))
    if not value < _NEGATIVE * largest:
        return None
    return reach * shrink * vector / np.abs(shrink * vector).max()
