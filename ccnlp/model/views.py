"""A Model that has no objective, as a Program."""

import numpy as np

from ccnlp.model.protocol import Mask, Model, Pattern, Program, Vector


class _WithoutObjective(Program):
    def __init__(self, model: Model) -> None:
        self.name, self.start, self.pattern = model.name, model.start, model.pattern
        self.x_lower, self.x_upper = model.x_lower, model.x_upper
        self.row_lower, self.row_upper = model.row_lower, model.row_upper
        self.variable_names, self.row_names = model.variable_names, model.row_names
        self.degrees, self.maximise, self._model = model.degrees, False, model

    def values(self, x: Vector) -> Vector:
        return self._model.values(x)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self._model.jacobian(x, rows)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return self._model.curvature(x, directions, rows)

    def objective(self, x: Vector) -> float:
        return 0.0

    def gradient(self, x: Vector) -> Vector:
        return np.zeros(self.n)

    def hessian_pattern(self) -> Pattern | None:
        return None

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        raise NotImplementedError("there is no Hessian where hessian_pattern is None")


def as_program(model: Model) -> Program:
    # Checking a protocol member by member takes longer than a small model's evaluation.
    is_program = Program in type(model).__mro__ or isinstance(model, Program)
    return model if is_program else _WithoutObjective(model)  # type: ignore[return-value]
