"""One launch of one model, from options to a Result."""

from dataclasses import replace

import numpy as np

import ccnlp
from ccnlp.launcher import multistart, starts, strategies
from ccnlp.launcher.diagnosis.diagnose import diagnose
from ccnlp.launcher.ledger import Callback, Candidate, Ledger, unmoved
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result, StartPoint
from ccnlp.model.protocol import Model
from ccnlp.model.views import as_program
from ccnlp.runtime import clock
from ccnlp.solver import binding, settings
from ccnlp.solver.outcome import Outcome, Solve


def run(
    model: Model, options: Options, callback: Callback | None = None, *, finish: bool = False
) -> Result:
    """With `finish`, the time limit starts no new stage but does not cut Ipopt short."""
    variant, make_strategy = strategies.resolve(options.variant)
    if options.solve:
        binding.cyipopt()  # its import is no part of the run's time
        options = replace(options, ipopt=settings.checked(options.ipopt))
    program = as_program(model)
    start = starts.choose(program, options.start, options.seed)
    began = clock.cpu()
    with np.errstate(all="ignore"):  # overflow is an ordinary event far from feasibility
        ledger = Ledger(program, options, start, callback, finish)
        ledger.notes += getattr(model, "notes", ())
        if options.starts > 1:
            multistart.run(ledger, make_strategy(ledger))
        else:
            make_strategy(ledger).run()
        return _result(ledger, variant, clock.cpu() - began)


def _result(ledger: Ledger, variant: str, seconds: float) -> Result:
    best, options = ledger.best, ledger.options
    launch = best.launch or ledger.launch
    solve = best.solve if best.feasible and best.solve else ledger.solve
    if not options.solve:  # the launch point is the answer, though another may be less violated
        several = options.starts > 1
        launch = (best.launch or unmoved(best.x, best.violation)) if several else ledger.launch
        best = ledger.assess(launch.x, launch.stage)
    diagnosis = None
    if ledger.proved_infeasible or (options.solve and not best.feasible and not ledger.interrupted):
        diagnosis = diagnose(ledger.program, best.x, min(0.05 * options.time_limit, 2.0))
    return Result(
        model=ledger.program.name,
        variant=variant,
        seed=int(options.seed),
        outcome=_outcome(best, solve),
        optimal=best.optimal,
        objective=best.objective,
        violation=best.violation,
        x=best.x,
        seconds=seconds,
        start=StartPoint(ledger.start.violation, ledger.start.x),
        launch=launch,
        solve=solve,
        stages=tuple(ledger.stages),
        found_by=best.stage,
        solutions=tuple(ledger.solutions),
        diagnosis=diagnosis,
        variable_names=ledger.program.variable_names,
        proved_infeasible=diagnosis is not None and diagnosis.proved_infeasible,
        interrupted=ledger.interrupted,
        notes=tuple(ledger.notes),
        versions={"ccnlp": ccnlp.__version__, "ipopt": binding.ipopt_version()},
    )


def _outcome(best: Candidate, solve: Solve | None) -> Outcome:
    if best.feasible:
        return "feasible"
    return "infeasible" if solve is None else solve.outcome
