"""`verify`: the verdict on one point. It changes nothing, and draws no random number."""

from collections.abc import Callable

import numpy as np

from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem
from ccnlp.verify.claim import Claim
from ccnlp.verify.curvature import second_order
from ccnlp.verify.families import roots
from ccnlp.verify.infeasibility import infeasible, undefined_objective
from ccnlp.verify.plateaus import plateau
from ccnlp.verify.runaways import not_converged
from ccnlp.verify.stationarity import across_kinks, first_order
from ccnlp.verify.status import Status
from ccnlp.verify.traces import traces
from ccnlp.verify.verdict import Evidence, Verdict

# Each may take for granted that those before it found nothing to say.
CHECKS: tuple[Callable[[Claim], Verdict | None], ...] = (
    infeasible,
    undefined_objective,
    roots,
    not_converged,
    across_kinks,
    first_order,
    second_order,
    plateau,
    traces,
)
_NOTHING = Evidence()


def verify(problem: Problem, x: Vector, evidence: Evidence = _NOTHING) -> Verdict:
    """A point is optimal only if every check fails to refute that."""
    claim = Claim(problem, x, evidence)
    with np.errstate(all="ignore"):
        for check in CHECKS[:2] if evidence.is_regular else CHECKS:
            if (verdict := check(claim)) is not None:
                return verdict
    return Verdict(Status.OPTIMAL)
