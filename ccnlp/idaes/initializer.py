"""An IDAES initialiser that solves a state block, a unit or a flowsheet from its default values."""

import dataclasses
from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np
from idaes.core.initialization import InitializationStatus as Status
from idaes.core.initialization.initializer_base import InitializerBase
from idaes.core.util.exceptions import InitializationError
from idaes.core.util.model_statistics import degrees_of_freedom
from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigDict, ConfigValue, NonNegativeFloat
from pyomo.core.base.suffix import SuffixFinder
from pyomo.environ import Objective

from ccnlp.explain import faults
from ccnlp.explain.diagnose import Diagnosis
from ccnlp.frontends import pyomo_model, sources
from ccnlp.frontends.pyomo_model import Translation, members
from ccnlp.idaes import holding
from ccnlp.interfaces.python import run_explained
from ccnlp.launcher.explained import Explainer, can_explain
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import evaluate
from ccnlp.problem.problem import Problem
from ccnlp.readers.nl_model import NlModel
from ccnlp.solver import settings
from ccnlp.verify.status import Status as Verdict

_MOST_NAMED = 5
_SECONDS_TO_FREE = 4.0


class CcnlpInitializer(InitializerBase):
    """Solves a state block, a unit or a whole flowsheet at once, with its inlets held.

    A failure raises InitializationError, and leaves every value as it was.

    """

    CONFIG = InitializerBase.CONFIG()
    CONFIG.declare(
        "time_limit",
        ConfigValue(Options.time_limit, NonNegativeFloat, "Seconds for the search"),
    )
    CONFIG.declare(
        "solver_options",
        ConfigDict(implicit=True, description="Options of ccnlp.launch, and of Ipopt"),
    )

    def initialize(
        self,
        model: Any,
        initial_guesses: dict[str, float] | None = None,
        json_file: str | None = None,
        output_level: int | None = None,
        exclude_unused_vars: bool = False,
    ) -> Any:
        """The arguments are IDAES's. A variable in no active constraint never counts."""
        if not sources.is_pyomo(model):
            raise InputError(f"initialize takes a Pyomo block, not a {type(model).__name__}")
        self.summary.pop(model, None)
        options = _options(self.config.time_limit, self.config.solver_options.value())
        self._local_logger_level: int | None = output_level
        snapshot, status = holding.Snapshot(model), Status.Error
        try:
            self.load_initial_guesses(model, initial_guesses, json_file)
            translation = self._square(model, options, snapshot)
            self._solve(model, translation, options)
            status = Status.Ok
        finally:
            snapshot.restore(values=status is not Status.Ok)
            self._local_logger_level = None
            if self.summary.get(model, {}).get("status", Status.none) is Status.none:
                self._update_summary(model, "status", status)
        return status

    def _square(self, block: Any, options: Options, snapshot: holding.Snapshot) -> Translation:
        if not any(member.active for member in members(block)):
            self._fail(block, Status.PrecheckFailed, "it is deactivated")
        try:
            holding.hold_declared(block, snapshot)
            translation = _equations(block, options)
            if translation.degrees_of_freedom() > 0 and holding.hold_open(
                block, translation, snapshot
            ):
                translation = _equations(block, options)
            freedom, held = _freedom(block, translation), snapshot.held()
            if freedom < 0 and held:  # the user may have specified something else in their place
                snapshot.restore(values=False)
                if _freedom(block, as_given := _equations(block, options)) == 0:
                    translation, freedom, held = as_given, 0, []
        except InputError as error:
            self._fail(block, Status.PrecheckFailed, str(error))
        self._update_summary(block, "DoF", freedom)
        self._update_summary(block, "held", held)
        if forgotten := holding.beside_fixed_ones(block, held):
            values = ", ".join(f"{v.name} = {v.value:g}" for v in forgotten[:_MOST_NAMED])
            self.get_logger(block).warning(
                f"An inlet is only partly specified, so these are held at their values: {values}"
            )
        if freedom != 0:
            diagnosis = _miscounted(block, translation, options)
            self._update_summary(block, "diagnosis", diagnosis)
            with_held = f" with {len(held)} inlet variable{'s' * (len(held) > 1)} held" * bool(held)
            cause = f"its degrees of freedom are not zero{with_held} (DoF = {freedom})."
            self._fail(block, Status.DoF, f"{cause}\n{diagnosis.explanation}".rstrip())
        return translation

    def _solve(self, block: Any, translation: Translation, options: Options) -> None:
        model, finder = translation.model, SuffixFinder("scaling_factor", np.nan)
        # Pyomo's writer misses the factors that are kept above the block, or not for export.
        rows, variables = (
            np.array([finder.find(component) for component in components], float)
            for components in (translation.constraints, translation.variables)
        )
        if isinstance(model, NlModel) and finder.all_suffixes:
            model.suffixes["row", "scaling_factor"] = rows
            model.suffixes["variable", "scaling_factor"] = variables
        specify, announce = translation.specify(block, options), self.get_logger(block).warning
        result = run_explained(model, options, None, specify, announce)
        with np.errstate(all="ignore"):
            residuals = np.abs(evaluate(model, result.x).residuals * np.nan_to_num(rows, nan=1.0))
        large = np.flatnonzero(~(residuals <= self.config.constraint_tolerance))
        unconverged = ComponentMap((translation.constraints[i], residuals[i]) for i in large)
        self._update_summary(block, "result", result)
        self._update_summary(block, "diagnosis", result.diagnosis)
        self._update_summary(block, "unconverged_constraints", unconverged)
        if len(large) or not (result.feasible or result.status is Verdict.TOLERATED):
            self._fail(block, Status.Failed, _unsolved(result, model.row_names, residuals, large))
        is_loose = result.status is Verdict.NOT_UNIQUE and result.diagnosis is not None
        if is_loose and faults.lacks_a_specification(Problem.of(model), result.x):
            assert result.diagnosis is not None
            cause = "it is square by count, but its solution is not unique."
            self._fail(block, Status.DoF, f"{cause}\n{result.diagnosis.explanation}")
        translation.load(result.x)
        if result.warning:
            self.get_logger(block).warning(f"{_name(block)} is solved, but {result.warning}.")
        if result.diagnosis is not None or result.status is Verdict.NOT_UNIQUE:
            cause = result.diagnosis.explanation if result.diagnosis else result.reason
            self.get_logger(block).warning(f"{_name(block)} is {result.status.words}. {cause}")
        self.get_logger(block).info(
            f"Initialization Complete: ccnlp solved {model.m} equations in {result.seconds:.2f} s."
        )

    def _fail(self, block: Any, status: Any, cause: str) -> NoReturn:
        self._update_summary(block, "status", status)
        raise InitializationError(
            f"{_name(block)} failed to initialize, and its values are as they were: {cause}"
        ) from None


def _options(time_limit: float, given: Mapping[str, Any]) -> Options:
    """One flat mapping, as IDAES has it. A linear solver that this build lacks gets a stand-in."""
    own = {field.name for field in dataclasses.fields(Options)} - {"ipopt", "solve"}
    ipopt = {
        name: value
        for name, value in given.items()
        if name not in own and not settings.is_for_another_build(name, str(value))
    }
    fields = {"time_limit": time_limit, **{name: given[name] for name in own & set(given)}}
    return Options(ipopt=settings.with_available_solvers(settings.typed(ipopt))[0], **fields)


def _equations(block: Any, options: Options) -> Translation:
    for member in members(block):
        for objective in list(member.component_data_objects(Objective, active=True)):
            objective.deactivate()
    return pyomo_model.translate(block, options)


def _freedom(block: Any, translation: Translation) -> int:
    """IDAES counts a variable that is multiplied by a fixed zero. Either count may be the 0."""
    return translation.degrees_of_freedom() and degrees_of_freedom(block)


def _name(block: Any) -> str:
    """Pyomo calls a model that was given no name `unknown`."""
    return "The model" if block.parent_block() is None and block.name == "unknown" else block.name


def _miscounted(block: Any, translation: Translation, options: Options) -> Diagnosis:
    """Where the specifications are too many or too few. Only freeing one takes any solves."""
    problem = Problem.of(translation.model)
    diagnosis = Diagnosis(problem.name, np.inf, ())
    if not can_explain(problem):
        return diagnosis
    explainer = Explainer(problem, options, None, translation.specify(block, options))
    if faults.parts_of(problem)[0].excess:
        explainer.seek(_SECONDS_TO_FREE)
    return explainer.added_to(diagnosis, is_square=True)


def _unsolved(result: Result, names: Any, residuals: Vector, large: Any) -> str:
    diagnosis = result.diagnosis
    if diagnosis and any(fault.kind == "over_specified" for fault in diagnosis.faults):
        lines = ["its specifications contradict each other."]
    elif result.proved_infeasible:
        lines = ["its equations have no solution within the bounds."]
    elif result.feasible or result.status is Verdict.TOLERATED:
        lines = ["its equations hold, but not within constraint_tolerance once they are scaled."]
    else:
        lines = [f"{result.status.words}."]
    if diagnosis and diagnosis.explanation and not result.feasible:
        return f"{lines[0]}\n{diagnosis.explanation}"
    lines += [f"note: {note}" for note in result.notes]
    if (blocks := result.blocks) and blocks.failed_size and not result.proved_infeasible:
        lines.append(
            f"The first block that would not solve has {blocks.failed_size} of the equations, "
            f"such as {', '.join(blocks.failed_rows[:3])}."
        )
    if diagnosis and diagnosis.telling():
        lines.append(diagnosis.brief())
    else:
        worst = large[np.argsort(-np.nan_to_num(residuals[large], nan=np.inf))][:_MOST_NAMED]
        lines += [f"  {names[int(i)]}: scaled residual {residuals[i]:.3g}" for i in worst]
    return "\n".join(lines)
