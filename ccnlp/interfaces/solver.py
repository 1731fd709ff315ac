"""`ccnlp.Solver`: a model that is solved again and again."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ccnlp.frontends import sources
from ccnlp.initialise.budget import Callback
from ccnlp.interfaces.python import merged
from ccnlp.launcher import solver as kept
from ccnlp.launcher.explained import explained_solve
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Box, Vector
from ccnlp.problem.parameters import row_box, with_slots
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.verify.sensitivity import Sensitivity

if TYPE_CHECKING:
    from ccnlp.frontends.pyomo_cache import Cache

Numbers = ArrayLike | Mapping[str, float]


class Solver:
    """It keeps a model's tape, analysis and factors, and solves from the last solution.

    The source and the options are those of `launch`; `time_limit` holds for each solve.
    `parameters` are variables, by name or column, that become inputs at their start values. Those
    of a Pyomo model are fixed variables or mutable Params, and need naming only for `sensitivity`.
    """

    def __init__(
        self,
        source: Any,
        options: Options | None = None,
        *,
        parameters: Any = (),
        **fields: Any,
    ) -> None:
        options = merged(options, fields)
        self._cache: Cache | None = None
        self._spelled: tuple[Sequence[str], list[str]] = (), []
        if sources.is_pyomo(source):
            from ccnlp.frontends import pyomo_cache, pyomo_inputs

            self._parameters = pyomo_inputs.inputs(source, parameters)
            self._cache = pyomo_cache.Cache(source, options, self._parameters)
            return
        problem = Problem.of(sources.as_model(source, options))
        columns = _places(_listed(parameters), problem.variable_names, "variable")
        if columns:
            if len(set(columns)) < len(columns) or len(columns) == problem.n:
                raise InputError("parameters must be distinct, and leave a variable to solve for")
            problem = with_slots(problem, np.isin(np.arange(problem.n), columns))
        # The slots are in the model's order, and the user's vectors in that of `parameters`.
        self._parameters = np.argsort(np.argsort(columns)).tolist()
        self._solver = kept.Solver(problem, options)

    def update(
        self,
        *,
        parameters: Numbers | None = None,
        x_lower: Numbers | None = None,
        x_upper: Numbers | None = None,
        row_lower: Numbers | None = None,
        row_upper: Numbers | None = None,
        start: Numbers | None = None,
    ) -> None:
        """Each is a whole vector, or a mapping from some names to their new values."""
        if self._cache is not None:
            raise InputError("change the Pyomo model itself: solve reads its values and bounds")
        problem, slots = self._solver.problem, self._solver.problem.parameters
        variables, rows, box = problem.variable_names, problem.row_names, row_box(problem)
        values = None
        if parameters is not None:
            if slots is None:
                raise InputError(f"{problem.name} has no parameters; name them to Solver")
            values, order = slots.values.copy(), self._parameters
            values[order] = _vector("parameters", parameters, values[order], self._names(order))
        self._solver.update(
            parameters=values,
            x_lower=_optional("x_lower", x_lower, problem.x_lower, variables),
            x_upper=_optional("x_upper", x_upper, problem.x_upper, variables),
            row_lower=_optional("row_lower", row_lower, box.lower, rows),
            row_upper=_optional("row_upper", row_upper, box.upper, rows),
            start=_optional("start", start, problem.start, variables),
        )

    def solve(self, callback: Callback | None = None) -> Result:
        """A Pyomo model's variables are set only if the result is feasible."""
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be a function of one Progress, not {callback!r}")
        if (cache := self._cache) is None:
            return self._solver.solve(callback)
        began = clock.cpu()
        cache.resurvey()
        solver = cache.solver()
        specify = cache.translation.specify(cache.block, solver.options)
        result = explained_solve(solver, callback, specify)
        if result.feasible:
            cache.translation.load(result.x)
            cache.remember(cache.translation.variables, result.x.tolist())
        if self._spelled[0] is not result.variable_names:  # a name needs its model to be alive
            self._spelled = result.variable_names, list(result.variable_names)
        return replace(result, variable_names=self._spelled[1], seconds=clock.cpu() - began)

    def sensitivity(self, parameters: Any = None, *, side: str = "right") -> Sensitivity:
        """The derivatives of the solution by `parameters`, or by those that the Solver was given.

        Where the solution has a kink, `side` chooses between rising and falling parameters. It
        solves first, if anything has changed.
        """
        if side not in ("left", "right"):
            raise InputError(f"side must be left or right, not {side!r}")
        bounds: list[Box] | None = None
        if (cache := self._cache) is None:
            slots = self._parameters
            if parameters is not None:
                chosen = _places(_listed(parameters), self._names(slots), "parameter")
                slots = [slots[place] for place in chosen]
            solver, names = self._solved(), self._names(slots)
        else:
            from ccnlp.frontends import pyomo_inputs

            inputs = pyomo_inputs.inputs(
                cache.block, self._parameters if parameters is None else parameters
            )
            cache.want(inputs)
            solver, names = self._solved(), [component.name for component in inputs]
            slots, bounds = pyomo_inputs.effects(cache, inputs)
        if not slots:
            raise InputError("sensitivity needs parameters; name them to Solver")
        return solver.derivatives().sensitivity(names, slots, bounds, 1 if side == "right" else -1)

    def reduced_hessian(self, variables: Any) -> NDArray[np.float64]:
        """The objective's Hessian in these variables, while the others keep the solution optimal.

        For a sum of squares, twice its inverse times the errors' variance is their covariance.
        """
        solver, chosen = self._solved(), _listed(variables)
        if self._cache is not None:
            from ccnlp.frontends import pyomo_inputs

            chosen = [part.name for part in pyomo_inputs.scalars(self._cache.block, variables)]
        columns = _places(chosen, solver.problem.variable_names, "free variable")
        return solver.derivatives().reduced_hessian(columns)

    def _solved(self) -> kept.Solver:
        if self._cache is not None:
            self._cache.resurvey()
            self._solver = self._cache.solver()
        if self._solver.problem.pairs:
            raise InputError("derivatives are not available with complementarity conditions")
        if not self._solver.is_solved and not (result := self.solve()).optimal:
            raise InputError(f"derivatives need an optimal solution, and the result is {result}")
        return self._solver

    def _names(self, slots: Sequence[int]) -> list[str]:
        parameters = self._solver.problem.parameters
        return [parameters.names[slot] for slot in slots] if parameters else []


def _listed(items: Any) -> list[Any]:
    is_one = isinstance(items, str) or not hasattr(items, "__iter__")
    return [items] if is_one else list(items)


def _places(keys: Sequence[Any], names: Sequence[str], kind: str) -> list[int]:
    known = (
        {name: k for k, name in enumerate(names)} if any(isinstance(k, str) for k in keys) else {}
    )
    for key in keys:
        is_place = isinstance(key, numbers.Integral) and not isinstance(key, bool)
        if not (0 <= key < len(names) if is_place else isinstance(key, str) and key in known):
            raise InputError(f"the model has no {kind} {key!r}")
    return [known[key] if isinstance(key, str) else int(key) for key in keys]


def _optional(what: str, given: Any, old: Vector, names: Sequence[str]) -> Vector | None:
    return None if given is None else _vector(what, given, old, names)


def _vector(what: str, given: Any, old: Vector, names: Sequence[str]) -> Vector:
    if not isinstance(given, Mapping):
        return kept.numbers(what, given, len(old))
    kind = "row" if what.startswith("row") else "parameter" if what == "parameters" else "variable"
    new = old.copy()
    new[_places(list(given), names, kind)] = kept.numbers(what, list(given.values()), len(given))
    return new
