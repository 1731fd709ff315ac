"""What can be seen at one point. Each function yields one kind of finding, the worst first."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ccnlp.explain.finding import Finding, limits
from ccnlp.explain.unpaired import unpaired
from ccnlp.expr import culprits
from ccnlp.expr.program import expressions_of
from ccnlp.model.protocol import Mask, Program, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, clip, evaluate
from ccnlp.problem.problem import Problem

_WELL_SCALED = 1e-6, 1e6
_IPOPT_PUSH = 0.01
_OBJECTIVE = -1  # in place of a row's number


class Symptoms:
    def __init__(self, model: Program, x: Vector) -> None:
        self._model, self._given, self._x = model, x, clip(model, x)
        self._point = evaluate(model, self._x)
        self._free = model.x_lower < model.x_upper
        pattern = model.pattern
        entries = np.where(self._free[pattern.indices], np.abs(model.jacobian(self._x)), 0.0)
        self._slopes = np.zeros(model.m)  # each row's steepest
        np.maximum.at(self._slopes, pattern.rows, np.where(np.isnan(entries), np.inf, entries))
        self._defined = ~np.isnan(self._point.residuals)
        self._violated = np.abs(self._point.residuals) > FEASIBLE_WITHIN

    def crossed_bounds(self) -> Iterator[Finding]:
        model = self._model
        for names, lower, upper in (
            (model.variable_names, model.x_lower, model.x_upper),
            (model.row_names, model.row_lower, model.row_upper),
        ):
            for i in _where(lower > upper):
                detail = f"the lower bound {lower[i]:.10g} is above the upper bound {upper[i]:.10g}"
                yield Finding("crossed_bounds", names[i], detail)

    def undefined(self) -> Iterator[Finding]:
        objective = [_OBJECTIVE] * (not np.isfinite(self._model.objective(self._x)))
        for row in objective + _where(~self._defined):
            yield Finding("undefined", self._name(row), self._blame(row, slope=False))

    def infinite_slope(self) -> Iterator[Finding]:
        model = self._model
        steep = not np.isfinite(model.gradient(self._x)[self._free]).all()
        objective = [_OBJECTIVE] * bool(steep and np.isfinite(model.objective(self._x)))
        for row in objective + _where(self._defined & np.isinf(self._slopes)):
            yield Finding("infinite_slope", self._name(row), self._blame(row, slope=True))

    def too_many_equalities(self) -> Iterator[Finding]:
        if (extra := -Problem.of(self._model).freedom) > 0:
            free = int(self._free.sum())
            detail = f"{free + extra} equalities in {free} free variable(s)"
            detail += ", which Ipopt alone refuses" * (free > 0 and free + extra > self._model.n)
            yield Finding("too_many_equalities", "model", detail)

    def zero_gradient(self) -> Iterator[Finding]:
        for row in _where(self._violated & (self._slopes == 0.0), np.abs(self._point.residuals)):
            yield Finding("zero_gradient", self._name(row), self._shortfall(row))

    def violated(self) -> Iterator[Finding]:
        for row in _where(self._violated & (self._slopes != 0.0), np.abs(self._point.residuals)):
            yield Finding("violated", self._name(row), self._shortfall(row))
        yield from unpaired(self._model, self._point)

    def outside_bounds(self) -> Iterator[Finding]:
        model, distance = self._model, np.abs(self._given - self._x)
        for j in _where((distance > FEASIBLE_WITHIN) & (model.x_lower <= model.x_upper), distance):
            detail = (
                f"{self._given[j]:.6g}, but must be {limits(model.x_lower[j], model.x_upper[j])}"
            )
            yield Finding("outside_bounds", model.variable_names[j], detail)

    def badly_scaled(self) -> Iterator[Finding]:
        slopes, (least, most) = self._slopes, _WELL_SCALED
        extreme = ((slopes > 0.0) & (slopes < least)) | ((slopes > most) & (slopes < np.inf))
        for row in _where(extreme & self._defined, np.abs(np.log(slopes))):
            yield Finding(
                "badly_scaled", self._name(row), f"its largest slope is {slopes[row]:.1e}"
            )

    def pushed(self) -> Iterator[Finding]:
        model, x = self._model, self._x
        lower, upper = model.x_lower, model.x_upper
        low, high = (
            np.where(
                np.isfinite(bound),
                _IPOPT_PUSH * np.minimum(np.maximum(np.abs(bound), 1.0), upper - lower),
                0.0,
            )
            for bound in (lower, upper)
        )
        moved = np.where(self._free, np.clip(x, lower + low, upper - high), x)
        if next(self.undefined(), None) is None and (moved != x).any():
            for broken in islice(Symptoms(model, moved).undefined(), 3):
                yield Finding("pushed", broken.name, f"undefined after the move: {broken.detail}")
        for j in _where(moved != x, np.abs(moved - x)):
            yield Finding("pushed", model.variable_names[j], f"from {x[j]:.6g} to {moved[j]:.6g}")

    def _name(self, row: int) -> str:
        return "objective" if row == _OBJECTIVE else self._model.row_names[row]

    def _shortfall(self, row: int) -> str:
        wanted = limits(self._model.row_lower[row], self._model.row_upper[row])
        off = abs(self._point.residuals[row])
        return f"{self._point.values[row]:.6g}, but must be {wanted} (off by {off:.3g})"

    def _blame(self, row: int, slope: bool) -> str:
        model, find = self._model, culprits.of_slope if slope else culprits.of_value
        culprit = None
        if expressions := expressions_of(model):
            rows, row = (expressions.goal, 0) if row == _OBJECTIVE else (expressions.rows, row)
            culprit = find(expressions.sweeper, rows, row, self._x)
        if culprit is None:
            return "its gradient is not finite" if slope else "it cannot be evaluated"
        values = (f"{model.variable_names[j]} = {self._x[j]:.6g}" for j in culprit.variables)
        return f"{culprit.operation} at {', '.join(values)}"


def _where(mask: Mask, severity: Vector | None = None) -> list[int]:
    places = np.flatnonzero(mask)
    order = slice(None) if severity is None else np.argsort(-severity[places], kind="stable")
    return places[order].tolist()
