"""From a model of functions to SciPy's kind of result, through the one solver."""

import contextlib
import dataclasses
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult

from ccnlp.initialise.fitting import CUT_SHORT
from ccnlp.initialise.fitting import STAGE as FIT
from ccnlp.initialise.records import Progress
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.solver import run
from ccnlp.local.crossover import crossed_over
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import violation
from ccnlp.problem.problem import Problem
from ccnlp.readers.callables import FunctionModel
from ccnlp.runtime import clock
from ccnlp.verify.status import Status

# A model at a start, and a reason not to trace it.
Make = Callable[[Vector, str | None], FunctionModel]
_ATTEMPTS = 3


class Solved(NamedTuple):
    model: FunctionModel
    result: Result
    success: bool
    stop: str | None
    """`callback`, `steps` or `time`, if one of those ended the run short of success."""

    @property
    def message(self) -> str:
        result, lines = self.result, [_STOPS[self.stop]] if self.stop else []
        if result.status.is_solved and not self.success:
            lines += ["the functions' values at this point do not bear out the search"] * (
                not lines
            )
        elif self.success and self.model.is_flat and result.status is Status.OPTIMAL:
            lines.append("a root was found")
        else:
            reason = "" if self.stop else result.reason
            lines.append(result.status.words + f" ({reason})" * bool(reason))
        if result.warning:
            lines.append(result.warning)
        if any((stage.name, stage.stop) == (FIT, CUT_SHORT) for stage in result.stages):
            lines.append("the search for a better fit was cut short")
        if self.model.derivatives == "traced":
            lines.append("derivatives are exact, from a trace")
        text = " ".join(f"{line[0].upper()}{line[1:]}." for line in (*lines, *result.notes))
        if result.diagnosis is not None and result.diagnosis.findings:
            text += "\n" + result.diagnosis.text(kinds=2, each=3)
        return text

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """Once the time is up, derivatives that would take many more calls are left as NaN."""
        with the_users_own_errors(), clock.until(-np.inf if self.stop == "time" else np.inf):
            yield

    def as_scipys(self, **fields: Any) -> OptimizeResult:
        called = self.model.called
        result = OptimizeResult(
            x=self.result.x.copy(),
            success=self.success,
            message=self.message,
            nit=sum(stage.iterations for stage in self.result.stages),
            nfev=called[0].function.calls,
            njev=called[0].derivative.calls if called[0].derivative else 0,
            nhev=called[0].hessian.calls if called[0].hessian else 0,
            derivatives=self.model.derivatives,
            launch=self.result,
        )
        result.update(fields)
        return result


_STOPS = {
    "callback": "`callback` raised `StopIteration`",
    "steps": "the maximum number of iterations or function evaluations was reached",
    "time": "the time limit was reached",
}


def solved(
    make: Make,
    start: Vector,
    *,
    watch: Callable[[FunctionModel, Vector], object] | None = None,
    steps: float | None = None,
    untraced: str | None = None,
    **fields: Any,
) -> Solved:
    """`steps` limits each local run. `watch` sees each iterate, and may raise StopIteration."""
    options, stop = Options(**fields), None
    deadline = clock.wall() + options.time_limit

    def callback(progress: Progress) -> bool:
        nonlocal stop
        try:
            if watch is not None and progress.iteration:
                watch(model, progress.x)
        except StopIteration:
            stop = "callback"
        if steps is not None and progress.iteration >= steps:
            stop = stop or "steps"
        return stop is not None

    for _ in range(_ATTEMPTS):
        with the_users_own_errors():
            model = make(start, untraced)
            options = dataclasses.replace(options, time_limit=max(deadline - clock.wall(), 0.0))
            problem = Problem.of(model)
            result = run(problem, options, callback if watch or steps is not None else None)
            if result.status.is_solved and result.solve is not None and not model.is_flat:
                x = crossed_over(problem, result.x, result.solve.multipliers)
                cost, away = model.objective(x), violation(model, x)
                result = dataclasses.replace(result, x=x, objective=cost, violation=away)
            is_faithful = not result.status.is_solved or model.is_faithful_at(result.x)
        if is_faithful:
            break
        start, untraced = result.x, "its trace gives other values than it does at the answer"
    success = result.status.is_solved and is_faithful and stop != "callback"
    stop = stop or ("time" if clock.wall() >= deadline else None)
    return Solved(model, result, success, None if success else stop)


@contextlib.contextmanager
def the_users_own_errors() -> Iterator[None]:
    """As from SciPy, a function's exception comes out as it is, with its traceback."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError as error:
        if (cause := error.__cause__) is None:
            raise
        cause.add_note(f"ccnlp: {error}")
        raise cause from cause.__cause__
