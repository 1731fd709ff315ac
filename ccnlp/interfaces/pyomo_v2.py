"""The solver `ccnlp` of `pyomo.contrib.solver`: its Ipopt interface, run in this process.

This module is imported along with Pyomo, so the rest of ccnlp waits for the first solve.
"""

import inspect
from typing import Any

from pyomo.common.config import ADVANCED_OPTION, ConfigList, ConfigValue
from pyomo.common.errors import ApplicationError
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.solvers import asl_sol_reader, ipopt
from pyomo.repn.plugins.nl_writer import NLWriter

import ccnlp

# Pyomo reads every code from 400 to 499 as a limit on iterations.
_CONDITIONS = {
    401: TerminationCondition.maxTimeLimit,
    402: TerminationCondition.maxTimeLimit,
    403: TerminationCondition.interrupted,
    410: TerminationCondition.unknown,
    470: TerminationCondition.unknown,
}


class CcnlpConfig(SolverConfig):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.writer_config = self.declare("writer_config", NLWriter.CONFIG())


class Ccnlp(ipopt.Ipopt):
    """Ipopt, launched by constraint consensus. `solver_options` are those of `ccnlp -=`."""

    CONFIG = CcnlpConfig()
    name = "ccnlp"

    def available(self) -> Any:
        from ccnlp.solver.binding import ipopt_version

        return Availability.FullLicense if ipopt_version() else Availability.NotFound

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, ccnlp.__version__.split(".")[:3]))

    def has_linear_solver(self, linear_solver: str) -> bool:
        from ccnlp.solver.settings import has_linear_solver

        return has_linear_solver(linear_solver)

    def solve(self, model: Any, **keywords: Any) -> Any:
        from ccnlp.frontends.pyomo_pairs import as_rows

        with as_rows(model) as has_pairs:
            if has_pairs:  # the writer's presolve and scaling know nothing of them
                plain = {"linear_presolve": False, "scale_model": False}
                keywords["writer_config"] = {**keywords.get("writer_config", {}), **plain}
            return super().solve(model, **keywords)

    def _run_ipopt(
        self, results: Any, config: Any, written: Any, stub: str, timer: Any, model: Any = None
    ) -> None:
        timer.start("ccnlp")
        try:
            result, results.solver_log = _solve(config, written, stub, model)
        finally:
            timer.stop("ccnlp")
        with open(f"{stub}.sol", encoding="utf-8") as file:
            answer = asl_sol_reader.parse_asl_sol_file(file)
        takes_model = "pyomo_model" in inspect.signature(ipopt.IpoptSolutionLoader).parameters
        results.solution_loader = ipopt.IpoptSolutionLoader(answer, written, *[model] * takes_model)
        asl_sol_reader.asl_solve_code_to_solution_status(answer, results)
        if condition := _CONDITIONS.get(answer.solve_code):
            results.termination_condition = condition
        if result.feasible and results.solution_status == SolutionStatus.unknown:
            results.solution_status = SolutionStatus.feasible
        results.solver_version = self.version()
        self._add_figures(results, result)

    def _add_figures(self, results: Any, result: Any) -> None:
        from ccnlp.interfaces.ampl_log import iterations

        extra = results.extra_info
        figures = self._parse_ipopt_output(results.solver_log) if results.solver_log else {}
        figures.pop("iters", None)
        # Without Ipopt's own log, the result has what scripts ask for most.
        results.timing_info.update(figures.pop("cpu_seconds", None) or {"IPOPT": result.seconds})
        figures.setdefault("incumbent_objective", result.objective)
        if table := figures.pop("iteration_log", None):
            extra.add("iteration_log", ConfigList(table, visibility=ADVANCED_OPTION))
        extra.update({**figures, "iteration_count": iterations(result), "return_code": 0})
        extra.add("result", ConfigValue(result, visibility=ADVANCED_OPTION))


class LegacyCcnlp(LegacySolverWrapper, Ccnlp):
    """`SolverFactory("ccnlp_v2")`, as `ipopt_v2` is to Ipopt."""


def _solve(config: Any, written: Any, stub: str, model: Any) -> tuple[Any, str]:
    from ccnlp.frontends.pyomo_model import libraries_of, origin
    from ccnlp.interfaces.in_process import solve

    options = config.solver_options.value()
    if config.time_limit is not None:
        options["time_limit"] = config.time_limit
    phrases = [f"{name.removeprefix('OF_')}={value}" for name, value in options.items()]
    libraries = libraries_of(written)
    source = None if model is None else origin(model, written.variables, written.constraints)
    outcome = solve([f"{stub}.nl", "-AMPL", *phrases], libraries, config.tee, source)
    if outcome.result is None:
        raise ApplicationError(outcome.log.strip())
    return outcome
