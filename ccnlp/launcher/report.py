"""From what a run has found to its Result."""

import ccnlp
from ccnlp.explain.diagnose import Diagnosis, diagnose
from ccnlp.initialise.records import LaunchPoint, StartPoint, unmoved
from ccnlp.initialise.workspace import Workspace
from ccnlp.launcher import remarks
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.search.context import Context
from ccnlp.search.incumbent import Candidate
from ccnlp.solver import binding
from ccnlp.solver.outcome import Outcome, Solve
from ccnlp.verify.status import Status


def result_of(
    context: Context, work: Workspace, options: Options, last: LaunchPoint, seconds: float
) -> Result:
    incumbent, interrupted = context.incumbent, context.budget.interrupted
    best = incumbent.best
    launch = best.launch or last
    solve = best.solve if best.feasible and best.solve else context.solve
    if not options.solve:  # the launch point is the answer, though another may be less violated
        launch = (best.launch or unmoved(best.x, best.violation)) if options.starts > 1 else last
        best = incumbent.assess(launch.x, launch.stage)
    diagnosis, conflict = None, context.failure and context.failure.conflict
    has_failed = not best.feasible or best.status is Status.UNDEFINED
    is_final = options.solve or context.problem.n == 0
    if context.proved_infeasible or (is_final and has_failed and not interrupted):
        seconds_for_it = min(0.05 * options.time_limit, 2.0)
        diagnosis = diagnose(context.problem, best.x, seconds_for_it, conflict)
    fit = incumbent.fit(best.x)
    restarted = best.restarted and work.has_guess
    status, reason = _status(context, best, solve, diagnosis)
    is_judged = best.optimal and bool(work.ingredients.recipes) and not context.is_tracked
    return Result(
        model=context.problem.name,
        variant=options.variant,
        seed=int(options.seed),
        status=status,
        reason=reason,
        outcome=_outcome(status, solve),
        objective=best.objective,
        violation=best.violation,
        x=best.x,
        seconds=seconds,
        start=StartPoint(incumbent.start.violation, incumbent.start.x),
        launch=launch,
        solve=solve,
        stages=tuple(context.stages),
        found_by=best.stage,
        solutions=tuple(incumbent.solutions),
        diagnosis=diagnosis,
        variable_names=context.problem.variable_names,
        interrupted=interrupted,
        notes=(*context.notes, *remarks.on(context, best, fit, restarted, work.blocks)),
        versions={"ccnlp": ccnlp.__version__, "ipopt": binding.ipopt_version()},
        relative_violation=fit.relative,
        restarted=restarted,
        blocks=work.blocks,
        suspicions=work.judge.suspicions(best.x) if is_judged else (),
        other_roots=work.judge.other_roots(best.x) if is_judged else (),
    )


def _status(
    context: Context, best: Candidate, solve: Solve | None, diagnosis: Diagnosis | None
) -> tuple[Status, str]:
    ending = f"Ipopt ended with {solve.status}" if solve else "Ipopt did not run"
    if best.status is Status.UNDEFINED and context.failure:
        return context.failure[:2]
    if best.feasible:
        reason = best.verdict.reason if best.verdict else ""
        return best.status, reason or ending * (best.status is Status.FEASIBLE)
    if best.solve and best.solve.x is best.x and context.incumbent.is_as_asked(best.solve):
        return Status.TOLERATED, ""
    if diagnosis and diagnosis.proved_infeasible:
        return Status.INFEASIBLE, f"by {diagnosis.proved_by}"
    if context.failure:
        return context.failure[:2]
    if any(stage.stop == "Infeasible_Problem_Detected" for stage in context.stages):
        return Status.LOCALLY_INFEASIBLE, "Ipopt stopped at a minimum of the violation"
    return Status.UNDECIDED, ending


def _outcome(status: Status, solve: Solve | None) -> Outcome:
    """The paper's category, in which a run that ends at an infeasible point is `infeasible`."""
    if status.is_feasible:
        return "feasible"
    return "infeasible" if solve is None or status.is_infeasible else solve.outcome
