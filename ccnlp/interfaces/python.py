"""`ccnlp.launch`, `initialize`, `check` and `diagnose`, on whatever a Python user has."""

import dataclasses
import math
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ccnlp.explain.diagnose import Diagnosis
from ccnlp.explain.diagnose import diagnose as diagnose_at
from ccnlp.frontends import sources
from ccnlp.initialise.budget import Callback
from ccnlp.launcher import starts
from ccnlp.launcher.explained import Explainer, Specify, can_explain, explained
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.solver import run
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model, Program
from ccnlp.model.views import as_program
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.problem.problem import Problem

if TYPE_CHECKING:
    from ccnlp.frontends.pyomo_model import Translation


def launch(
    source: Any, options: Options | None = None, *, callback: Callback | None = None, **fields: Any
) -> Result:
    """Launch a path, a Pyomo model, a PyNumero NLP or a Model.

    Keywords are fields of `Options`, and override `options`. `callback` is called after each
    iteration, and a true answer stops the run. A Pyomo model's variables are set to the point
    reported if it is feasible or, with solve=False, a usable launch point.
    """
    options = merged(options, fields)
    if sources.is_pyomo(source):
        return _launch_pyomo(source, options, callback)[0]
    return run_explained(sources.as_model(source, options), options, callback)


def initialize(
    model: Any,
    options: Options | None = None,
    *,
    callback: Callback | None = None,
    only_if_feasible: bool = False,
    **fields: Any,
) -> Result:
    """Set the free variables of a Pyomo model or block to a launch point, for any solver to follow.

    The model is unchanged after an error, a proof of infeasibility, or if no point is found at
    which every constraint is defined; with `only_if_feasible`, unless the point is feasible.
    """
    if not sources.is_pyomo(model):
        raise InputError(
            f"initialize takes a Pyomo model or block, not a {type(model).__name__}; "
            "for anything else use launch(..., solve=False)"
        )
    from ccnlp.interfaces import pyomo_inlets

    options = merged(options, {**fields, "solve": False})
    result, loaded = _launch_pyomo(model, options, callback, only_if_feasible)
    if loaded and (note := pyomo_inlets.freedom_used(model, loaded, result.x)):
        result = dataclasses.replace(result, notes=(*result.notes, note))
        if pyomo_inlets.is_part(model):  # its neighbours were probably meant to decide those
            warnings.warn(note, stacklevel=2)
    return result


def _launch_pyomo(
    block: Any, options: Options, callback: Callback | None, only_if_feasible: bool = False
) -> tuple[Result, "Translation | None"]:
    """With the translation, if the point was loaded."""
    from ccnlp.frontends import pyomo_model

    translation = pyomo_model.translate(block, options)
    result = run_explained(
        translation.model, options, callback, translation.specify(block, options)
    )
    result = dataclasses.replace(result, variable_names=list(result.variable_names))
    usable = math.isfinite(result.violation) and not result.proved_infeasible
    if not result.feasible and (options.solve or only_if_feasible or not usable):
        return result, None
    translation.load(result.x)
    return result, translation


def check(source: Any, options: Options | None = None, **fields: Any) -> Diagnosis:
    """What is wrong at the start and in the model's structure, by name, with no search.

    The arguments are `launch`'s.
    """
    options = merged(options, fields)
    model, specify = _with_source(source, options)
    diagnosis = diagnose_at(model, starts.as_given(model, options.start, options.seed))
    if can_explain(problem := Problem.of(model)):
        return Explainer(problem, options, None, specify).added_to(diagnosis)
    return diagnosis


def diagnose(
    source: Any, options: Options | None = None, *, callback: Callback | None = None, **fields: Any
) -> Diagnosis:
    """Try to solve the model, and say what to change if that fails. The model is left as it is.

    The arguments are `launch`'s. A repair's `apply()` makes its changes in a Pyomo model.
    """
    options = dataclasses.replace(merged(options, fields), solve=True)
    model, specify = _with_source(source, options)
    result = run_explained(model, options, callback, specify)
    # A point that holds only within rounding is feasible too.
    violation = min(result.violation, FEASIBLE_WITHIN) if result.feasible else result.violation
    found = result.diagnosis or Diagnosis(model.name, violation, ())
    return dataclasses.replace(found, violation=violation, findings=found.telling())


def _with_source(source: Any, options: Options) -> tuple[Program, Specify | None]:
    if not sources.is_pyomo(source):
        return as_program(sources.as_model(source, options)), None
    from ccnlp.frontends import pyomo_model

    translation = pyomo_model.translate(source, options)
    return as_program(translation.model), translation.specify(source, options)


def run_any(model: Model, options: Options, callback: Callback | None = None) -> Result:
    return run(model, options, _checked(callback))


def run_explained(
    model: Model,
    options: Options,
    callback: Callback | None = None,
    specify: Specify | None = None,
    announce: Callable[[str], None] | None = None,
) -> Result:
    """For a run whose failure the user will see."""
    return explained(model, options, _checked(callback), specify, announce=announce)


def _checked(callback: Callback | None) -> Callback | None:
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function of one Progress, not {callback!r}")
    return callback


def merged(options: Options | None, fields: dict[str, Any]) -> Options:
    if options is not None and not isinstance(options, Options):
        raise InputError(f"options must be a ccnlp.Options, not a {type(options).__name__}")
    known = [field.name for field in dataclasses.fields(Options)]
    for name in fields:
        if name not in known:
            raise InputError(
                f"there is no option {name!r}; the options are {', '.join(known)}. "
                "Ipopt's go in a mapping, as in ipopt={'max_iter': 100}"
            )
    return dataclasses.replace(options or Options(), **fields)
