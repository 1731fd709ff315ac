"""Trace amounts, which a barrier holds further from their bound than the objective would.

Under a term such as n·log n the minimum is always inside the bound, but it may be so near that
the objective barely feels it. Newton's steps on the logarithm of the distance reach it.
"""

import numpy as np

from ccnlp.local.kkt import Irregular, Kkt
from ccnlp.model.protocol import Mask
from ccnlp.model.scale import Scale
from ccnlp.model.violation import clip
from ccnlp.verify.claim import Claim, finite
from ccnlp.verify.illusions import true_fit
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict

_TRACE, _STEEP, _OFF = 1e-4, 1e2, 1e-3
_STEPS, _CONVERGED = 60, 1e-7


def traces(claim: Claim) -> Verdict | None:
    problem, room, stiffness = claim.problem, claim.room, claim.stiffness
    is_trace = (room > 0.0) & (room < _TRACE * problem.nominal)
    if not is_trace.any():
        return None
    # The curvature grows toward the bound, and it is that which holds the variable.
    is_trace &= stiffness * problem.nominal**2 > _STEEP * claim.size.whole
    is_trace &= np.abs(claim.slopes) < _STEEP * stiffness * room
    if not (np.abs(claim.slopes) > _OFF * stiffness * room)[is_trace].any():
        return None
    try:
        return _refined(claim, is_trace)
    except Irregular:
        return None


def _refined(claim: Claim, is_trace: Mask) -> Verdict | None:
    problem, x, rows, (units, lengths, _) = claim.problem, claim.x, claim.multipliers, claim.scale
    n, pattern, triangle = problem.n, problem.pattern, problem.hessian_pattern()
    assert triangle is not None
    bounds = np.where(x - problem.x_lower <= claim.room, problem.x_lower, problem.x_upper)
    targets = np.where(rows > 0.0, problem.row_upper, problem.row_lower)
    is_active = np.abs(claim.values - targets) <= 1e-6 * lengths
    is_held = (claim.room <= 1e-6 * units) & ~is_trace
    kkt, sides = Kkt(problem, 1e9), np.concatenate([is_held, is_active]).astype(np.int8)
    for _ in range(_STEPS):
        jacobian, gaps = finite(problem.jacobian(x)), np.where(is_trace, x - bounds, 1.0)
        slopes = claim.sign * problem.gradient(x) + pattern.column_sums(
            jacobian * rows[pattern.rows]
        )
        misses = np.where(is_active, problem.values(x) - targets, 0.0)
        lengths = Scale.of(pattern, jacobian, np.abs(x)).lengths
        slack = np.concatenate([np.zeros(n), -1e-18 * lengths**2 / claim.size.whole])
        kkt.shift(finite(problem.hessian(x, claim.sign, rows)), jacobian, slack)
        step = kkt.solve(sides, -np.concatenate([finite(slopes), misses]))
        logs = np.where(is_trace, step[:n] / gaps, 0.0)
        moved = np.where(is_trace, bounds + gaps * np.exp(logs.clip(-10.0, 2.0)), x + step[:n])
        x, rows = clip(problem, moved), rows + step[n:]
        if not np.abs(logs).max() > _CONVERGED:
            break
    is_as_good = claim.sign * problem.objective(x) <= claim.cost + claim.size.noise
    is_reached = np.abs(logs).max() < _OFF and is_as_good and true_fit(problem, x).holds
    return Verdict(Status.OPTIMAL, better=x) if is_reached else None
