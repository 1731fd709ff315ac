"""A small set of rows and bounds that cannot hold together near a point.

The elastic filter lets every row stretch and keeps those that a minimum of the violation leaves
stretched. The deletion filter then drops each member without which the rest still have a minimum
above zero. Both are from Chinneck, "Feasibility and Infeasibility in Optimization". A member
stays whenever a descent without it is undecided, so the set may be larger than it need be.
"""

import numpy as np

from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.model.protocol import Box, Mask, Model, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, evaluate
from ccnlp.runtime import clock
from ccnlp.structure.conflicts import Conflict, box_of, deletion_filter, proved_conflict, sides_in
from ccnlp.verify.least_violation import Descent, Minimum

_REMEASURES = 4
_NUDGE = 0.03
_SHOVES = (0.3, -0.3, 0.3, 1.0)  # the first two move every variable the same way
_STRETCHED = 1e-4  # of the largest miss
_LOST_IN_ITS_TERMS = 1e-5


def local_conflict(model: Model, x: Vector, seconds: float, exact: bool = False) -> Conflict | None:
    """The conflict at the minimum of the violation that a short descent from x reaches.

    None if the descent reaches a feasible point, or no minimum. The conflict is proved if its
    rows alone allow that; `exact` is as in `proved_conflict`.
    """
    deadline = clock.wall() + seconds
    if not (model.m and model.n and np.isfinite(x).all()):
        return None
    with np.errstate(all="ignore"):
        solver, x = LeastSquares(model.pattern), clip(model, x)
        found = _settled(model, x, solver, deadline) or _pulled_back(model, x, solver, deadline)
        if found is None:
            return None
        filters = _Filters(model, *found)
        rows = filters.rows(deadline)
        if (left := deadline - clock.wall()) > 0.0 and (
            proved := proved_conflict(model, left / 2, exact, rows)
        ):
            return proved
        return Conflict.of(rows, filters.sides(rows, deadline))


def _settled(
    model: Model, x: Vector, solver: LeastSquares, deadline: float
) -> tuple[Descent, Minimum] | None:
    """A minimum that survives measures taken near it and a nudge, which a saddle would not."""
    rows, box = np.ones(model.m, bool), Box(model.x_lower, model.x_upper)
    descent = Descent(model, x, solver, deadline)
    minimum = descent.minimum(x, rows, box)
    for _ in range(_REMEASURES):
        if minimum is None:
            return None
        before = evaluate(model, x).violation
        # Measures taken where a variable has run away would hide the residuals.
        far = (np.abs(minimum.x) > 30.0 * descent.units).any()
        if not far or evaluate(model, minimum.x).violation < 0.1 * before:
            x = minimum.x
            descent = Descent(model, x, solver, deadline)
        misses = evaluate(model, minimum.x).residuals / descent.sizes
        minimum = descent.minimum(_nudged(model, x, _NUDGE * descent.units, box), rows, box)
        if minimum and np.linalg.norm(minimum.misses) > 0.5 * np.linalg.norm(misses):
            doubtful = (
                _escapes(model, descent, minimum.x, rows)
                or _escapes_coarsely(model, minimum.x, solver, deadline)
                or clock.wall() > deadline
            )
            return None if doubtful else (descent, minimum)
    return None


def _escapes_coarsely(model: Model, x: Vector, solver: LeastSquares, deadline: float) -> bool:
    """Variables that merely start near zero look tiny, and their rows then pin them there.

    Coarse measures free them. They would also pass tiny rows, so they only supply a new start.
    """
    rows, box = np.ones(model.m, bool), Box(model.x_lower, model.x_upper)
    x = _nudged(model, x, _SHOVES[-1] * (np.abs(x) + 1.0), box, mixed=False)
    for coarse in (True, True, False):
        descent = Descent(model, x, solver, deadline, coarse)
        descent.minimum(x, rows, box)
        x = descent.reached
    # Rows that hold only since their terms ran away have not escaped.
    return descent.solved and evaluate(model, x).violation <= FEASIBLE_WITHIN


def _escapes(model: Model, descent: Descent, x: Vector, rows: Mask) -> bool:
    """Whether the rows hold after a shove: a nudge can miss the way off a saddle or a plateau."""
    box = Box(model.x_lower, model.x_upper)
    for seed, size in enumerate(_SHOVES):
        units = size * descent.units
        descent.minimum(_nudged(model, x, units, box, seed, seed >= 2), rows, box)
        if descent.solved:
            return True
    return False


def _pulled_back(
    model: Model, x: Vector, solver: LeastSquares, deadline: float
) -> tuple[Descent, Minimum] | None:
    """Where x has run away, the minimum from the start, if going so far bought next to nothing."""
    point, start = evaluate(model, x), clip(model, model.start)
    terms = model.pattern.row_sums(np.abs(model.jacobian(x) * x[model.pattern.indices]))
    lost = np.abs(point.residuals) <= np.maximum(_LOST_IN_ITS_TERMS * terms, FEASIBLE_WITHIN)
    if not (point.violation > 0.0 and lost.all() and (np.abs(x) > 1e3 * np.abs(start)).any()):
        return None
    found = _settled(model, start, solver, deadline)
    return (
        found if found and evaluate(model, found[1].x).violation <= 10 * point.violation else None
    )


def _nudged(
    model: Model, x: Vector, lengths: Vector, box: Box, seed: int = 0, mixed: bool = True
) -> Vector:
    rng = np.random.default_rng(seed)
    step = lengths * rng.uniform(0.5, 1.0, len(x))
    if mixed:
        step *= rng.choice([-1.0, 1.0], len(x))
    for size in (1.0, -1.0, 0.01, -0.01):
        ahead = x + size * step
        moved = np.clip(np.where(np.clip(ahead, *box) == ahead, ahead, x - size * step), *box)
        if not evaluate(model, moved).undefined:
            return moved
    return x


class _Filters:
    def __init__(self, model: Model, descent: Descent, minimum: Minimum) -> None:
        self._model, self._descent, self._minimum = model, descent, minimum
        self._box = Box(model.x_lower, model.x_upper)

    def rows(self, deadline: float) -> Mask:
        misses = self._minimum.misses
        stretched, minimum = self._stretched(np.ones(len(misses), bool)), self._minimum
        rows = deletion_filter(stretched, self._conflicting, deadline, misses)
        if (rows != stretched).any() and _escapes(
            self._model, self._descent, self._minimum.x, rows
        ):
            rows, self._minimum = stretched, minimum
        return rows

    def sides(self, rows: Mask, deadline: float) -> Mask:
        def conflicting(sides: Mask) -> Mask | None:
            return sides if self._descend(rows, box_of(self._model, sides)) else None

        # A bound that does not press may still keep the descent from a far solution.
        sides = sides_in(self._model, rows)
        pressed = self._minimum.pressed & sides
        if (pressed == sides).all() or clock.wall() > deadline or conflicting(pressed) is not None:
            sides = pressed
        return deletion_filter(sides, conflicting, deadline, pressed.astype(float))

    def _conflicting(self, rows: Mask) -> Mask | None:
        return self._stretched(rows) if self._descend(rows, self._box) else None

    def _stretched(self, rows: Mask) -> Mask:
        """Those of the rows that the minimum leaves violated, if they conflict by themselves."""
        misses = self._minimum.misses
        fewer = rows & (misses > _STRETCHED * misses.max())
        return fewer if (fewer != rows).any() and self._descend(fewer, self._box) else rows

    def _descend(self, rows: Mask, box: Box) -> bool:
        if not rows.any():
            return False
        x = _nudged(self._model, self._minimum.x, _NUDGE * self._descent.units, box)
        minimum = self._descent.minimum(x, rows, box)
        self._minimum = minimum or self._minimum
        return minimum is not None
