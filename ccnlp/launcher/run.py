"""One launch of one model, from options to a Result."""

from dataclasses import replace

import numpy as np

import ccnlp
from ccnlp.launcher import starts, strategies
from ccnlp.launcher.ledger import Callback, Candidate, Ledger
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result, StartPoint
from ccnlp.model.protocol import Model
from ccnlp.model.views import as_program
from ccnlp.runtime import clock
from ccnlp.solver import binding, settings
from ccnlp.solver.outcome import Outcome, Solve


def run(model: Model, options: Options, callback: Callback | None = None) -> Result:
    variant, make_strategy = strategies.resolve(options.variant)
    if options.solve:
        binding.cyipopt()  # its import is no part of the run's time
        options = replace(options, ipopt=settings.checked(options.ipopt))
    program = as_program(model)
    start = starts.choose(program, options.start, options.seed)
    began = clock.cpu()
    with np.errstate(all="ignore"):  # overflow is an ordinary event far from feasibility
        ledger = Ledger(program, options, start, callback)
        ledger.notes += getattr(model, "notes", ())
        make_strategy(ledger).run()
        return _result(ledger, variant, clock.cpu() - began)


def _result(ledger: Ledger, variant: str, seconds: float) -> Result:
    best = ledger.best
    launch, solve = best.launch or ledger.launch, best.solve or ledger.solve
    if not ledger.options.solve and best.x is not launch.x:  # the launch point is the answer
        best = ledger.assess(launch.x, ledger.stages[-1].name if ledger.stages else "start")
    return Result(
        model=ledger.program.name,
        variant=variant,
        seed=int(ledger.options.seed),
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
        proved_infeasible=ledger.proved_infeasible,
        interrupted=ledger.interrupted,
        notes=tuple(ledger.notes),
        versions={"ccnlp": ccnlp.__version__, "ipopt": binding.ipopt_version()},
    )


def _outcome(best: Candidate, solve: Solve | None) -> Outcome:
    if best.feasible:
        return "feasible"
    return "infeasible" if solve is None else solve.outcome
