"""`SolverFactory("ccnlp")` on the model that it solved last, when only values have changed.

No file is written: the kept `Solver` goes on from the last solution. Whatever that cannot do, a
failure included, is left to the ordinary solve, so that there is one account of each.
"""

import os
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pyomo.core.base.block import BlockData
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from ccnlp.frontends.pyomo_cache import Cache
from ccnlp.frontends.pyomo_model import Translation
from ccnlp.interfaces import ampl_options
from ccnlp.launcher import sol_report, starts, variants
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model.errors import CcnlpError
from ccnlp.model.protocol import sense
from ccnlp.problem.problem import Problem
from ccnlp.search.tracking import is_replaceable

# Any other keyword asks for a file, or for something of the writer.
_KEYWORDS = {"options", "timelimit", "load_solutions", "tee", "symbolic_solver_labels", "suffixes"}


class Again:
    """What a solver remembers of its last model. A copy or a pickle of it remembers nothing."""

    def __init__(self) -> None:
        self._cache: Cache | None = None
        self._asked: Any = None
        self._symbols: tuple[Translation, SymbolMap] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Again, ()

    def solve(
        self,
        solver: Any,
        ordinary: Callable[..., Any],
        arguments: tuple[Any, ...],
        keywords: dict[str, Any],
    ) -> Any:
        block = arguments[0] if len(arguments) == 1 else None
        given = {name for name, value in keywords.items() if value}
        if not isinstance(block, BlockData) or given - _KEYWORDS or not block.is_constructed():
            return ordinary(*arguments, **keywords)
        options = {**solver.options, **keywords.get("options", {})}
        limit = keywords.get("timelimit")
        asked = repr(options), limit, *map(os.getenv, ampl_options.VARIABLES)
        # Taken away while in use, so that an exception leaves nothing half done.
        cache, self._cache, began = self._cache, None, time.perf_counter()
        if cache is None or cache.block is not block or asked != self._asked:
            cache, self._asked = Cache(block, Options()), asked
        elif not cache.resurvey() and (result := _nearby(cache, options, limit)):
            results = self._results(solver, cache, result, keywords, began)
            self._cache = cache
            return results
        elif limit:
            keywords = {
                **keywords,
                "timelimit": max(limit - time.perf_counter() + began, limit / 2),
            }
        results = ordinary(*arguments, **keywords)
        if results.solver.termination_condition == TerminationCondition.optimal:
            cache.remember(*_solution(cache, results), is_elsewhere=True)
        self._cache = cache
        return results

    def _results(
        self, solver: Any, cache: Cache, result: Result, keywords: dict[str, Any], began: float
    ) -> Any:
        """As Pyomo makes them from a .sol file."""
        block, translation = cache.block, cache.translation
        problem, message = cache.problem, sol_report.message(result)
        results = SolverResults()
        results.problem.number_of_objectives = 1
        results.problem.number_of_variables = problem.n
        results.problem.number_of_constraints = problem.m
        summary = results.solver(0) if len(results.solver) else results.solver.add()
        summary.message = message.replace("\n", "; ").replace(":", "\\x3a")
        summary.status, summary.termination_condition = (
            SolverStatus.ok,
            TerminationCondition.optimal,
        )
        summary.id, summary.error_rc = sol_report.result_code(result), 0
        solution = results.solution.add()
        solution.status, solution.message = SolutionStatus.optimal, summary.message
        solution.status_description = "OPTIMAL SOLUTION FOUND!"
        wanted = {name for name, _ in active_import_suffix_generator(block)}
        _fill(solution, problem, result, wanted.union(keywords.get("suffixes") or ()))
        if self._symbols is None or self._symbols[0] is not translation:
            self._symbols = translation, _symbol_map(translation)
        results._smap_id, results._smap = None, self._symbols[1]
        cache.remember(translation.variables, result.x.tolist())
        if keywords.get("load_solutions", True):
            block.solutions.load_from(results)
            results.solution.clear()
        stages = ", ".join(f"{stage.name} ({stage.iterations})" for stage in result.stages)
        solver._log = f"{message}\nsolved from the last solution, by iterations of: {stages}\n"
        solver._rc, summary.time = 0, time.perf_counter() - began
        if keywords.get("tee"):
            sys.stdout.write(solver._log)
        return results


def _nearby(cache: Cache, given: Mapping[str, Any], limit: float | None) -> Result | None:
    if not cache.has_solution or os.path.exists(ampl_options.DEFAULT_FILE):
        return None
    try:
        if not cache.is_written:
            phrases = [f"{name}={value}" for name, value in given.items() if name != "solver"]
            environment = [os.getenv(name, "") for name in ampl_options.VARIABLES]
            asked = ampl_options.parse(environment, phrases)
            options = replace(asked.options, variant=variants.spelling(asked.options.variant))
            is_plain = options.starts == 1 and starts.is_keyword(options.start, "file")
            if not (is_plain and is_replaceable(options.ipopt)) or _needs_files(given):
                return None
            if not (options.solve and variants.plan(options)):
                return None
            cache.options = replace(options, time_limit=limit or options.time_limit)
        return cache.solver().solve_nearby()
    except CcnlpError:
        return None


def _needs_files(given: Mapping[str, Any]) -> bool:
    return any(name in given for name in ("option_file_name", "run_sens", "compute_red_hessian"))


def _solution(cache: Cache, results: Any) -> tuple[list[Any], list[float]]:
    if getattr(results, "_smap", None) is None:  # it has been loaded
        variables = [v for v in cache.survey.variables if not v.fixed and v.value is not None]
        return variables, [variable.value for variable in variables]
    entries = results.solution(0).variable
    return [results._smap.bySymbol[key] for key in entries], [e["Value"] for e in entries.values()]


def _symbol_map(translation: Translation) -> SymbolMap:
    symbols = SymbolMap()
    for letter, components in (("v", translation.variables), ("c", translation.constraints)):
        symbols.addSymbols((item, f"{letter}{k}") for k, item in enumerate(components))
    return symbols


def _fill(solution: Any, problem: Problem, result: Result, suffixes: set[str]) -> None:
    entries = [{"Value": value} for value in result.x.tolist()]
    solution.variable.update({f"v{k}": entry for k, entry in enumerate(entries)})
    if result.solve is None:
        return
    sign, (rows, lower, upper) = sense(problem), result.solve.multipliers
    if "dual" in suffixes:
        duals = enumerate((-sign * rows).tolist())
        solution.constraint.update({f"c{k}": {"Dual": dual} for k, dual in duals})
    for name, values, bounds in (
        ("ipopt_zL_out", sign * lower, problem.x_lower),
        ("ipopt_zU_out", -sign * upper, problem.x_upper),
    ):
        # A barrier gives every bound a multiplier, so scripts expect an entry for each.
        for k in (abs(bounds) < 1e19).nonzero()[0].tolist() if name in suffixes else ():
            entries[k][name] = float(values[k]) + 0.0
