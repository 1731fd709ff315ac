"""From what a run has found to its Result."""

import ccnlp
from ccnlp.explain.diagnose import diagnose
from ccnlp.initialise.records import LaunchPoint, StartPoint, unmoved
from ccnlp.initialise.workspace import Workspace
from ccnlp.launcher import remarks
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.search.context import Context
from ccnlp.search.incumbent import Candidate
from ccnlp.solver import binding
from ccnlp.solver.outcome import Outcome, Solve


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
    diagnosis = None
    if context.proved_infeasible or (options.solve and not best.feasible and not interrupted):
        seconds_for_it = min(0.05 * options.time_limit, 2.0)
        diagnosis = diagnose(context.problem, best.x, seconds_for_it, context.conflict)
    fit = incumbent.fit(best.x)
    restarted = best.restarted and work.has_guess
    return Result(
        model=context.problem.name,
        variant=options.variant,
        seed=int(options.seed),
        outcome=_outcome(best, solve, context.conflict is not None),
        optimal=best.optimal,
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
        proved_infeasible=diagnosis is not None and diagnosis.proved_infeasible,
        interrupted=interrupted,
        notes=(*context.notes, *remarks.on(context, best, fit, restarted)),
        versions={"ccnlp": ccnlp.__version__, "ipopt": binding.ipopt_version()},
        relative_violation=fit.relative,
        unbounded=bool(context.unbounded) and not best.optimal,
        restarted=restarted,
        blocks=work.blocks,
    )


def _outcome(best: Candidate, solve: Solve | None, has_conflict: bool) -> Outcome:
    if best.feasible:
        return "feasible"
    return "infeasible" if solve is None or has_conflict else solve.outcome
