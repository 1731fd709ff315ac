"""One Pyomo model solved again and again, as its fixed values change.

Each solve tries a local method from the last solution. If that fails, the inputs move from their
last solved values to the new ones in steps (natural-parameter continuation): a step is halved
after a failure and doubled after two successes. Only then is the whole search used, since it may
end on another branch of solutions.
"""

import itertools
import math
import numbers
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ccnlp.frontends import sources
from ccnlp.interfaces.python import merged, run_any
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.starts import is_keyword
from ccnlp.local.root_finders import newton
from ccnlp.local.system import Equations
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model, Vector
from ccnlp.model.violation import NEARLY_FEASIBLE, clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock

if TYPE_CHECKING:
    from ccnlp.frontends.pyomo_model import Translation

_SHORTEST_STEP = 2.0**-10
_LOCAL_ITERATIONS = 200
_SHARE_OF_TIME = 0.5  # the rest is kept for the whole search
_MOST_NAMED = 3


class _Change(NamedTuple):
    component: Any
    old: float
    new: float

    def move(self, share: float) -> None:
        value = self.new if share == 1.0 else self.old + share * (self.new - self.old)
        if self.component.is_variable_type():
            self.component.set_value(value, skip_validation=True)
        else:
            self.component.set_value(value)


class Sweep:
    """Change fixed variables or mutable Params of the model, and call `solve`, as often as needed.

    The options are those of `launch`. `time_limit` holds for each solve.
    """

    def __init__(self, model: Any, options: Options | None = None, **fields: Any) -> None:
        if not (sources.is_pyomo(model) and hasattr(model, "model")):
            raise InputError(f"Sweep takes a Pyomo model or block, not a {type(model).__name__}")
        from ccnlp.frontends.pyomo_cache import Cache

        self._options = merged(options, fields)
        if not (self._options.solve and is_keyword(self._options.start, "file")):
            raise InputError("a Sweep solves from the model's values, and takes no start or solve")
        self._cache = Cache(model, self._options)
        self._solved_at, self._is_warm = self._cache.refresh(), False

    def solve(self) -> Result:
        """The variables are set if the result is feasible, and otherwise keep their values."""
        began, deadline = clock.cpu(), clock.wall() + self._options.time_limit
        inputs = self._cache.refresh()
        changes = [
            _Change(component, self._solved_at[key][1], value)
            for key, (component, value) in inputs.items()
            if key in self._solved_at and _can_step(component, self._solved_at[key][1], value)
        ]
        target, result, notes = self._at(changes, 1.0), None, list[str]()
        values, was_feasible = [variable.value for variable in target.variables], False
        try:
            if self._is_warm or _holds(self._at(changes, 0.0).model):
                result = self._follow(target, changes, notes)
            if result is None:
                left = max(deadline - clock.wall(), 0.0)
                result = run_any(target.model, replace(self._options, time_limit=left))
            was_feasible = result.feasible
        finally:
            for change in changes:
                change.move(1.0)
            if not was_feasible:
                for variable, value in zip(target.variables, values, strict=True):
                    variable.set_value(value, skip_validation=True)
        if result.feasible:
            target.load(result.x)
            self._solved_at, self._is_warm = inputs, True
        return replace(result, notes=(*result.notes, *notes), seconds=clock.cpu() - began)

    def _at(self, changes: list[_Change], share: float) -> "Translation":
        for change in changes:
            change.move(share)
        return self._cache.translation([change.component for change in changes])

    def _follow(
        self, target: "Translation", changes: list[_Change], notes: list[str]
    ) -> Result | None:
        """A solution on the branch of the last one."""
        until = clock.wall() + _SHARE_OF_TIME * self._options.time_limit
        result = self._finish(target.model, target.model.start, until)
        if result is not None or not changes:
            return result
        reached, step, steps, has_grown = 0.0, 0.5, 0, True
        while step >= _SHORTEST_STEP and clock.wall() < until:
            share = min(reached + step, 1.0)
            if share == 1.0:
                start = np.array([v.value or 0.0 for v in target.variables], float)
                if (result := self._finish(target.model, start, until)) is not None:
                    notes.append(f"continuation reached these values in {steps + 1} steps")
                    return result
            elif (x := self._local((here := self._at(changes, share)).model, until)) is not None:
                here.load(x)
                reached, steps = share, steps + 1
                step, has_grown = (step, False) if has_grown else (2.0 * step, True)
                continue
            step, has_grown = (share - reached) / 2.0, True
        where = ", ".join(
            f"{component.name} = {old + reached * (new - old):.6g}"
            for component, old, new in changes[:_MOST_NAMED]
        )
        notes.append(
            f"continuation from the last solution ended {reached:.1%} of the way, at {where}"
        )
        return None

    def _local(self, model: Model, until: float) -> Vector | None:
        if _is_square(model):
            return _newton(model, model.start)
        result = self._finish(model, model.start, until)
        return None if result is None else result.x

    def _finish(self, model: Model, x: Vector, until: float) -> Result | None:
        """Only `run` may call a point a solution, so it sees a root too."""
        start = _newton(model, x) if _is_square(model) else x
        if start is None or not math.isfinite(violation(model, clip(model, start))):
            return None  # the repair of an undefined start may lead anywhere
        count, left = itertools.count(), max(until - clock.wall(), 0.0)
        problem, options = (
            Problem.of(model).declared_at(start),
            replace(self._options, time_limit=left),
        )
        result = run_any(problem, options, lambda _: next(count) > _LOCAL_ITERATIONS)
        return result if result.optimal and not result.restarted else None


def _can_step(component: Any, old: Any, new: Any) -> bool:
    """Whether it has changed, and may take the values between."""
    if old == new or not all(isinstance(v, numbers.Real) and math.isfinite(v) for v in (old, new)):
        return False
    if component.is_variable_type():
        return bool(component.is_continuous())
    return old + (new - old) / math.pi in component.parent_component().domain


def _holds(model: Model) -> bool:
    """Whether someone has solved it already."""
    return violation(model, clip(model, model.start)) <= NEARLY_FEASIBLE


def _is_square(model: Model) -> bool:
    problem = Problem.of(model)
    return problem.expressions is not None and problem.freedom == 0


def _newton(model: Model, x: Vector) -> Vector | None:
    problem = Problem.of(model)
    equations = Equations.at(problem, clip(model, x))
    chosen = (np.flatnonzero(mask).astype(np.int32) for mask in (problem.equalities, problem.free))
    system = equations.system(*chosen)
    with np.errstate(all="ignore"):
        end = newton(system, equations.x[system.columns], lambda _: None)
    equations.x[system.columns] = end.y
    return equations.x.copy() if end.misfit == 0.0 else None
