"""Any PyNumero NLP as a Model.

The AMPL solver library ends its process on such things as the slope of x^0.6 at 0, so the NLP is
evaluated in a forked copy. That also leaves the user's NLP as it was. An evaluation fails as a
whole: every row is NaN when one is undefined.
"""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ccnlp.formats.nl.read import INFINITE_BOUND
from ccnlp.model.errors import InputError, MissingDependency
from ccnlp.model.protocol import GENERAL, Mask, NumberedNames, Pattern, Program, Vector, sense
from ccnlp.readers import curvature, probes, sparsity
from ccnlp.readers.forked import Forked
from ccnlp.readers.user_function import UNDEFINED

_LABEL = "the PyNumero NLP"


class NlpModel(Program):
    def __init__(self, nlp: Any) -> None:
        if not hasattr(os, "fork"):
            raise MissingDependency(f"{_LABEL} needs Linux or macOS; launch its model or file")
        self.name, self.start = type(nlp).__name__, _vector(nlp.init_primals())
        self.x_lower, self.x_upper, self.row_lower, self.row_upper = (
            np.where(np.abs(side) >= INFINITE_BOUND, np.copysign(np.inf, side), side)
            for side in map(
                _vector,
                (nlp.primals_lb(), nlp.primals_ub(), nlp.constraints_lb(), nlp.constraints_ub()),
            )
        )
        self.maximise = _maximises(nlp)
        self._sign = sense(self)  # PyNumero negates a maximised objective
        self.degrees = np.full(self.m, GENERAL, np.int8)
        self.variable_names = _names(nlp.primals_names, "x", self.n)
        self.row_names = _names(nlp.constraint_names, "c", self.m)
        self._child = Forked(_Evaluator(nlp), _LABEL)

    @cached_property
    def pattern(self) -> Pattern:  # type: ignore[override]
        if (matrix := self._first_answer("jacobian")) is None:
            raise InputError(
                f"the Jacobian of {_LABEL} is undefined at its start and at {probes.COUNT - 1} "
                "other points. Launch the Pyomo model or the .nl file instead"
            )
        return sparsity.union([matrix], (self.m, self.n))

    @property
    def is_defined_somewhere(self) -> bool:
        return all(self._first_answer(method) is not None for method in ("values", "objective"))

    def values(self, x: Vector) -> Vector:
        values = self._filled("values", self.m, x)
        return np.where(np.isfinite(values), values, np.nan)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self._entries(self.pattern, "jacobian", x)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return curvature.from_hessians(self, x, directions, rows)

    def objective(self, x: Vector) -> float:
        return self._sign * float(self._filled("objective", (), x))

    def gradient(self, x: Vector) -> Vector:
        return self._sign * self._filled("gradient", self.n, x)

    def hessian_pattern(self) -> Pattern | None:
        return self._lower

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        if self._lower is None:
            raise InputError(f"{_LABEL} has no Hessian")
        return self._entries(self._lower, "hessian", x, self._sign * objective_weight, multipliers)

    @cached_property
    def _lower(self) -> Pattern | None:
        weights = np.random.default_rng(0).uniform(1.0, 2.0, self.m)  # equal ones may cancel
        matrix = self._first_answer("hessian", 1.0, weights)
        return None if matrix is None else sparsity.union([matrix], (self.n, self.n))

    def _first_answer(self, method: str, *weights: Any) -> Any:
        points = probes.around(self.start, self.x_lower, self.x_upper)
        next(points)  # the start's zeros might hide entries
        answers = (self._child.call("evaluate", method, x, *weights) for x in (*points, self.start))
        return next((answer for answer in answers if answer is not None), None)

    def _filled(self, method: str, shape: Any, x: Vector) -> Vector:
        answer = self._child.call("evaluate", method, x)
        return np.full(shape, np.nan) if answer is None else answer

    def _entries(self, pattern: Pattern, method: str, *arguments: Any) -> Vector:
        if (matrix := self._child.call("evaluate", method, *arguments)) is None:
            return np.full(len(pattern.indices), np.nan)
        return sparsity.entries(pattern, matrix, f"the {method.title()} of {_LABEL}")


class _Evaluator:
    """What runs in the child."""

    def __init__(self, nlp: Any) -> None:
        self._nlp = nlp

    def evaluate(self, method: str, x: Vector, *weights: Any) -> Any:
        self._nlp.set_primals(x)
        try:
            return getattr(self, method)(*weights)
        except UNDEFINED:  # PyNumero's own evaluation error is among them
            return None

    def objective(self) -> float:
        return float(self._nlp.evaluate_objective())

    def gradient(self) -> Vector:
        return _vector(self._nlp.evaluate_grad_objective())

    def values(self) -> Vector:
        return _vector(self._nlp.evaluate_constraints())

    def jacobian(self) -> Any:
        return self._nlp.evaluate_jacobian().tocoo()

    def hessian(self, objective_weight: float, multipliers: Vector) -> Any:
        try:
            self._nlp.set_obj_factor(objective_weight)
            self._nlp.set_duals(multipliers)
            return sparse.tril(self._nlp.evaluate_hessian_lag().tocoo())
        except (NotImplementedError, AttributeError):  # a grey box may lack the method
            return None


def _maximises(nlp: Any) -> bool:
    """Only an NLP that has a Pyomo model, or wraps one that does, can tell."""
    if hasattr(nlp, "get_pyomo_objective"):
        return not nlp.get_pyomo_objective().is_minimizing()
    inner = getattr(nlp, "_pyomo_nlp", None) or getattr(nlp, "_original_nlp", None)
    return inner is not None and _maximises(inner)


def _vector(values: Any) -> Vector:
    return np.array(values.flatten(), float)  # a BlockVector flattens to an array


def _names(ask: Callable[[], Any], stem: str, count: int) -> Sequence[str]:
    names = ask()
    return NumberedNames(stem, count) if names is None or len(names) != count else list(names)
