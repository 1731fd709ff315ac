"""PyNumero's `AmplInterface` on our own tape, for a machine without PyNumero's library.

The methods, their output arrays and the indices from 1 are those that PyNumero's NLPs expect.
"""

from typing import Any

import numpy as np
from pyomo.contrib.pynumero.exceptions import PyNumeroEvaluationError

from ccnlp.model.errors import InputError
from ccnlp.model.pairs import pairs_of
from ccnlp.model.protocol import Indices, Pattern, Vector
from ccnlp.readers.read import read


class TapeInterface:
    @classmethod
    def available(cls) -> bool:
        return True

    def __init__(self, filename: str) -> None:
        self._model = read(filename, relax_integers=True)
        if pairs_of(self._model):
            raise InputError("a PyNumero NLP cannot hold complementarity conditions")
        self._sign = -1.0 if self._model.maximise else 1.0

    def get_n_vars(self) -> int:
        return self._model.n

    def get_n_constraints(self) -> int:
        return self._model.m

    def get_nnz_jac_g(self) -> int:
        return len(self._model.pattern.indices)

    def get_nnz_hessian_lag(self) -> int:
        return len(self._hessian_pattern().indices)

    def get_x_lower_bounds(self, out: Vector) -> None:
        out[:] = self._model.x_lower

    def get_x_upper_bounds(self, out: Vector) -> None:
        out[:] = self._model.x_upper

    def get_g_lower_bounds(self, out: Vector) -> None:
        out[:] = self._model.row_lower

    def get_g_upper_bounds(self, out: Vector) -> None:
        out[:] = self._model.row_upper

    def get_init_x(self, out: Vector) -> None:
        out[:] = self._model.start

    def get_init_multipliers(self, out: Vector) -> None:
        out[:] = 0.0 if self._model.duals is None else self._model.duals

    def struct_jac_g(self, rows: Indices, columns: Indices) -> None:
        rows[:], columns[:] = self._model.pattern.rows + 1, self._model.pattern.indices + 1

    def struct_hes_lag(self, rows: Indices, columns: Indices) -> None:
        pattern = self._hessian_pattern()
        rows[:], columns[:] = pattern.rows + 1, pattern.indices + 1

    def eval_f(self, x: Vector) -> float:
        return self._sign * _defined(self._model.objective(x))

    def eval_deriv_f(self, x: Vector, out: Vector) -> None:
        out[:] = self._sign * _defined(self._model.gradient(x))

    def eval_g(self, x: Vector, out: Vector) -> None:
        out[:] = _defined(self._model.values(x))

    def eval_jac_g(self, x: Vector, out: Vector) -> None:
        out[:] = _defined(self._model.jacobian(x))

    def eval_hes_lag(self, x: Vector, duals: Vector, out: Vector, obj_factor: float = 1.0) -> None:
        out[:] = _defined(self._model.hessian(x, self._sign * obj_factor, duals))

    def _hessian_pattern(self) -> Pattern:
        if (pattern := self._model.hessian_pattern()) is None:
            raise InputError("the Hessian of this model is too dense to form")
        return pattern


def _defined(values: Any) -> Any:
    if not np.isfinite(values).all():
        raise PyNumeroEvaluationError("Error in AMPL evaluation")  # callers look for these words
    return values
