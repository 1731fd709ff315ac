"""A model that a test may change in one respect."""

from ccnlp.model.protocol import Program


class View(Program):
    """It has the model's functions, but not its expressions."""

    def __init__(self, model):
        self._model = model
        declared = "name start pattern x_lower x_upper row_lower row_upper degrees maximise"
        for name in f"{declared} variable_names row_names".split():
            setattr(self, name, getattr(model, name))

    def values(self, x):
        return self._model.values(x)

    def jacobian(self, x, rows=None):
        return self._model.jacobian(x, rows)

    def curvature(self, x, directions, rows):
        return self._model.curvature(x, directions, rows)

    def objective(self, x):
        return self._model.objective(x)

    def gradient(self, x):
        return self._model.gradient(x)

    def hessian_pattern(self):
        return self._model.hessian_pattern()

    def hessian(self, x, objective_weight, multipliers):
        return self._model.hessian(x, objective_weight, multipliers)
