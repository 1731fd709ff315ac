"""Why a point does not hold or has no objective, and whether any other could do better."""

import numpy as np

from ccnlp.expr import culprits
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, evaluate
from ccnlp.verify.claim import Claim
from ccnlp.verify.plateaus import woken
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import Verdict, listed


def infeasible(claim: Claim) -> Verdict | None:
    if claim.fit.holds:
        return None
    problem, evidence = claim.problem, claim.evidence
    if not evidence.seconds:
        return Verdict(Status.UNDECIDED)
    if (awake := _off_a_plateau(claim)) is not None:
        return Verdict(Status.UNDECIDED, "a term has saturated", awake)
    from ccnlp.structure.conflicts import Conflict, proved_conflict
    from ccnlp.verify.local_conflict import local_conflict

    # Rows may conflict although they are too tiny for the absolute tolerance to show it.
    exact = claim.fit.violation <= FEASIBLE_WITHIN
    if not evidence.is_least_violated:
        conflict = proved_conflict(problem, evidence.seconds, exact)
    elif faded := claim.fit.faded_rows:
        reason = f"these rows only fade as variables run away: {listed(problem.row_names, faded)}"
        return Verdict(Status.LOCALLY_INFEASIBLE, reason, conflict=Conflict(faded))
    else:
        conflict = local_conflict(problem, claim.x, evidence.seconds, exact)
    if conflict is None:
        return Verdict(Status.UNDECIDED)
    if conflict.proved:
        return Verdict(Status.INFEASIBLE, f"by {conflict.method}", conflict=conflict)
    reason = "some rows conflict at a minimum of the violation"
    return Verdict(Status.LOCALLY_INFEASIBLE, reason, conflict=conflict)


def _off_a_plateau(claim: Claim) -> Vector | None:
    """A point at which a saturated term has a slope again, if that is much less violated."""
    problem, misses = claim.problem, np.abs(evaluate(claim.problem, claim.x).residuals)
    is_flat = (
        claim.problem.pattern.row_sums(
            np.abs(claim.jacobian) * claim.scale.units[problem.pattern.indices]
        )
        < 0.1 * misses
    )
    awake = woken(problem, claim.x, problem.pattern.column_sums(is_flat[problem.pattern.rows]) > 0)
    for y in awake.points if awake else ():
        if (np.abs(evaluate(problem, y).residuals) <= 0.5 * misses)[is_flat].all():
            return y
    return None


def undefined_objective(claim: Claim) -> Verdict | None:
    """The conflict is a proof if the rows force an operand out of its domain."""
    if abs(claim.cost) < np.inf:
        return None
    from ccnlp.structure.conflicts import Conflict, proved_conflict
    from ccnlp.transforms.guarded import guarded

    problem, pattern, reason = claim.problem, claim.problem.pattern, "it has no value at this point"
    if problem.expressions is None:
        return Verdict(Status.UNDEFINED, reason)
    sweeper, _, goal = problem.expressions
    if (culprit := culprits.of_value(sweeper, goal, 0, claim.x)) is None:
        return Verdict(Status.UNDEFINED, reason)
    values = (f"{problem.variable_names[j]} = {claim.x[j]:.6g}" for j in culprit.variables)
    reason = f"it takes {culprit.operation} at {', '.join(values)}"
    seconds = claim.evidence.seconds
    if seconds and (conflict := proved_conflict(guarded(problem), seconds)):
        rows = tuple(row for row in conflict.rows if row < problem.m)
        conflict = Conflict(rows, conflict.lower, conflict.upper, conflict.method)
    else:
        conflict = None
        rows = tuple(np.unique(pattern.rows[np.isin(pattern.indices, culprit.variables)]).tolist())
    reason += f", which these rows decide: {listed(problem.row_names, rows)}" * bool(rows)
    return Verdict(Status.UNDEFINED, reason, conflict=conflict)
