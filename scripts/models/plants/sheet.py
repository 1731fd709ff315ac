"""A model typed in each of the ways that people declare variables."""

import pyomo.environ as pyo

STYLES = ("bare", "ones", "nonneg", "rough")
# Bounds, and the rough value.
AMOUNT, FRACTION, SIGNED = ((0, None), 1.0), ((0, 1), 0.5), ((None, None), 1.0)
KELVIN, PASCAL = ((0, None), 300.0), ((0, None), 1e5)


class Sheet:
    """A model being typed in one style, or with the style `estimates`."""

    def __init__(self, style):
        self.style, self.model = style, pyo.ConcreteModel()
        self.model.rows = pyo.ConstraintList()

    def var(self, name, kind, estimate):
        """A list of estimates makes a list of variables."""
        (bounds, rough), many = kind, isinstance(estimate, list)
        estimates = estimate if many else [estimate]
        var = pyo.Var(range(len(estimates)))
        self.model.add_component(name, var)
        for member, value in zip(var.values(), estimates, strict=True):
            member.bounds = (None, None) if self.style in ("bare", "ones") else bounds
            member.value = {"ones": 1.0, "rough": rough, "estimates": value}.get(self.style)
        return list(var.values()) if many else var[0]

    def hold(self, *rows):
        for row in rows:
            self.model.rows.add(row)


def water_pressure(t):
    return 1e5 * 10 ** (5.11564 - 1687.537 / (t - 42.98))
