"""What an iterate proves, and how far it is from each of the three answers.

A claim must hold on the unscaled data. Norms alone would let a row in tiny units, or one beside a
huge bound, be violated unnoticed. So `optimal` must also nearly hold row by row, and every claim
on the equilibrated data.
"""

from typing import NamedTuple

import numpy as np

from ccnlp.conic.socp.certificates import is_conclusive
from ccnlp.conic.socp.embedding import Embedding, Point
from ccnlp.conic.socp.equilibrate import Equilibration
from ccnlp.conic.socp.program import Vector
from ccnlp.conic.socp.standard import StandardForm

# How much looser the supporting tests of `optimal` are.
SLACK, ROW_SLACK = 10, 100
# A loose tolerance asks for a rough solution, not for a doubtful certificate.
CERTIFICATE_TOLERANCE = 1e-8
# A certificate's objective must be at least this fraction of its terms, to be more than rounding.
SIGNIFICANT = 1e-12


class Errors(NamedTuple):
    primal: float
    dual: float
    gap: float
    complementarity: float
    primal_infeasible: float
    dual_infeasible: float


class Assessment(NamedTuple):
    point: Point
    residual: Vector
    unscaled: Errors
    proven: str | None
    gap_is_closed: bool
    distances: dict[str, float]  # by status, as relative errors


class Judge:
    def __init__(
        self, original: StandardForm, units: Equilibration, model: Embedding, tolerance: float
    ) -> None:
        self._original, self._units, self._model = original, units, model
        self._tolerance = tolerance
        self._transposed = original.A.T
        self._magnitudes = abs(original.A)
        self._transposed_magnitudes = self._magnitudes.T

    def assess(self, point: Point) -> Assessment:
        residual = self._model.residual(point)
        form, m, tau = self._units.form, point.y.size, point.x[-1]
        x, y, s = point.x[:-1], point.y, point.s[:-1]
        Ax, Aty_s = residual[:m] + tau * form.b, residual[m:-1] + tau * form.c
        xs = float(x @ s)
        scaled = _errors(form, x, y, tau, Ax, Aty_s, xs)

        form, (x, y, s) = self._original, self._units.unscale(x, y, s)
        Ax, Aty_s = form.A @ x, self._transposed @ y + s
        unscaled = _errors(form, x, y, tau, Ax, Aty_s, xs * self._units.objective_unit)
        by_row = _worst(
            _worst_row(Ax, tau * form.b, tau + self._magnitudes @ abs(x)),
            _worst_row(Aty_s, tau * form.c, tau + self._transposed_magnitudes @ abs(y) + abs(s)),
        )
        supporting = _worst(unscaled.complementarity, scaled.gap, scaled.complementarity)
        gap = _worst(unscaled.gap, supporting / SLACK)
        distances = {
            "optimal": _worst(gap, scaled.primal / SLACK, scaled.dual / SLACK, by_row / ROW_SLACK),
            "primal_infeasible": _worst(unscaled.primal_infeasible, scaled.primal_infeasible),
            "dual_infeasible": _worst(unscaled.dual_infeasible, scaled.dual_infeasible),
        }
        proven = self._proven(point, distances, unscaled)
        return Assessment(point, residual, unscaled, proven, gap <= self._tolerance, distances)

    def _proven(self, point: Point, distances: dict[str, float], unscaled: Errors) -> str | None:
        if _worst(distances["optimal"], unscaled.primal, unscaled.dual) <= self._tolerance:
            return "optimal"
        A, b, c = self._model.A, self._model.b, self._model.c
        if distances["primal_infeasible"] <= CERTIFICATE_TOLERANCE:
            return "primal_infeasible" if is_conclusive(A.T, point.y, point.s[:-1], b) else None
        if distances["dual_infeasible"] <= CERTIFICATE_TOLERANCE:
            return "dual_infeasible" if is_conclusive(A, point.x[:-1], 0 * b, -c) else None
        return None


def _errors(
    form: StandardForm, x: Vector, y: Vector, tau: float, Ax: Vector, Aty_s: Vector, xs: float
) -> Errors:
    b, c = form.b, form.c
    cx, by = np.float64(c @ x), np.float64(b @ y)
    objective = np.maximum(tau, np.minimum(abs(cx), abs(by)))
    return Errors(
        primal=float(_norm(Ax / tau - b) / (1 + _norm(b))),
        dual=float(_norm(Aty_s / tau - c) / (1 + _norm(c))),
        gap=float(abs(cx - by) / objective),
        complementarity=float(xs / tau / objective),
        primal_infeasible=_norm(Aty_s) / by if by > SIGNIFICANT * (abs(b) @ abs(y)) else np.inf,
        dual_infeasible=_norm(Ax) / -cx if -cx > SIGNIFICANT * (abs(c) @ abs(x)) else np.inf,
    )


def _worst_row(left: Vector, right: Vector, terms: Vector) -> float:
    return _norm((left - right) / (terms + abs(right)))


def _worst(*errors: float) -> float:
    return max(np.inf if np.isnan(error) else error for error in errors)


def _norm(vector: Vector) -> float:
    return np.abs(vector).max(initial=0.0)
