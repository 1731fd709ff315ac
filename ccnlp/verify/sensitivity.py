"""How a solution moves with the problem's numbers, by the implicit function theorem.

Each derivative is one solve with the factors of the KKT matrix (Fiacco, 1976). Where a bound is
touched but bears no force, the solution has a kink. Its derivative in a direction then solves a
quadratic program in which that bound is an inequality (Jittorntrum, 1984).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ccnlp.local import active_set
from ccnlp.local.active_set import KktPoint, TooFar
from ccnlp.local.kkt import Irregular, Kkt, Step, box_of, state_at
from ccnlp.model.errors import CcnlpError, InputError
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Box, Vector, sense
from ccnlp.problem.problem import Problem

_SAME_SOLUTION, _SINGULAR = 1e-2, 1e-12
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity:
    """Derivatives at a solution, with a column for each parameter."""

    x: NDArray[np.float64]
    objective: Vector
    duals: NDArray[np.float64]
    """Of each row's dual, which is the rate at which the objective changes with its bound."""
    variable_names: Sequence[str]
    row_names: Sequence[str]
    parameter_names: Sequence[str]
    one_sided: tuple[str, ...]
    """The variables and rows on a bound that bears no force. Left and right may then differ."""
    notes: tuple[str, ...]

    def __getitem__(self, variable: Any) -> Vector:
        """The row of `x` for a variable's name, or for a Pyomo variable."""
        name = getattr(variable, "name", variable)
        if name not in self.variable_names:
            raise InputError(f"{name!r} is not a free variable of the model")
        return self.x[self.variable_names.index(name)]

    def __repr__(self) -> str:
        shape = f"{len(self.x)} variables by {len(self.objective)} parameters"
        return f"<Sensitivity of {shape}{', one-sided' * bool(self.one_sided)}>"


class Derivatives:
    """At a solution. `point` is that solution, made exact on its active set."""

    @np.errstate(all="ignore")
    def __init__(self, problem: Problem, x: Vector, multipliers: Multipliers | None) -> None:
        self._problem, self._kkt = problem, (kkt := Kkt(problem))
        if not kkt.is_exact:
            raise InputError(f"sensitivities need second derivatives, which {problem.name} lacks")
        try:
            start = active_set.anchored(problem, kkt, x, multipliers)
            self.point = active_set.corrected(problem, kkt, start, problem, _SAME_SOLUTION).point
        except (TooFar, Irregular):
            raise CcnlpError(
                f"the solution of {problem.name} has no derivatives: its active rows and bounds "
                "depend on each other, or it is not an isolated minimum"
            ) from None
        self._x = x = self.point.w[: problem.n]
        kkt.linearise(problem, x, self.point.w[problem.n :], jacobian := problem.jacobian(x))
        self._sizes = active_set.all_sizes(problem, jacobian, active_set.sizes_at(problem, x))
        # The bounds of a square problem decide nothing.
        self._weak = active_set.weakly_active(problem, self.point) * (problem.freedom > 0)

    def along(self, state: Vector, bounds: Box) -> Step:
        """For these rates of change in (∇f + Jᵀλ, c) and in the bounds of variables and rows.

        NaN if the solution does not continue in that direction.
        """
        weak, zero = self._weak, np.zeros(len(state))
        sides = np.where(weak, 0, self.point.sides).astype(np.int8)
        rates = np.where(sides + weak > 0, bounds.upper, bounds.lower)
        box = Box(
            np.where((sides != 0) | (weak < 0), rates, -np.inf),
            np.where((sides != 0) | (weak > 0), rates, np.inf),
        )
        try:
            step = self._kkt.step(zero, state, box, self.point.sides)
            if not weak.any():
                return step
            pace = np.abs(step.change / self._sizes)[: len(self._x)].max()
            return self._kkt.pivoted_step(zero, state, box, self.point.sides, pace * self._sizes)
        except Irregular:
            return Step(zero + np.nan, sides, zero + np.nan, zero + np.nan)

    def estimate(self, shifts: Vector, within_bounds: bool) -> KktPoint:
        """The solution to first order, once the bounds of the rows have moved by these shifts."""
        problem, (w, sides, _) = self._problem, self.point
        box = Box(*(ends + np.pad(shifts, (problem.n, 0)) for ends in box_of(problem)))
        with np.errstate(all="ignore"):
            state = state_at(problem, w)[0]
            try:
                if within_bounds:
                    step = self._kkt.pivoted_step(w, state, box, sides, self._sizes)
                else:
                    step = self._kkt.step(w, state, box, sides)
            except Irregular:
                raise CcnlpError("no first-order estimate lies within the bounds") from None
        return KktPoint(w + step.change, step.sides, step.duals)

    def sensitivity(
        self, names: Sequence[str], slots: Sequence[int], bounds: Sequence[Box] | None, side: float
    ) -> Sensitivity:
        """Each parameter has a slot, or -1, and may also move the `bounds` of the variables."""
        problem, n = self._problem, self._problem.n
        states, slopes = self._by_parameter()
        changes, objective = np.empty((n + problem.m, len(slots))), np.empty(len(slots))
        gradient, still = problem.gradient(self._x), np.zeros(n + problem.m)
        for k, slot in enumerate(slots):
            state = still if slot < 0 else states[:, [slot]].toarray().ravel()
            rates = [np.pad(b, (0, problem.m)) for b in bounds[k]] if bounds else [still, still]
            change = side * self.along(side * state, Box(*(side * r for r in rates))).change
            moves = change[:n] != 0.0
            objective[k] = gradient[moves] @ change[:n][moves] + (slot >= 0 and slopes[slot])
            changes[:, k] = change + 0.0
        return Sensitivity(
            changes[:n], objective, -sense(problem) * changes[n:] + 0.0,
            list(problem.variable_names), list(problem.row_names), list(names),
            self.one_sided, self.notes("rises" if side > 0 else "falls"),
        )  # fmt: skip

    @property
    def one_sided(self) -> tuple[str, ...]:
        variables, rows, n = self._problem.variable_names, self._problem.row_names, len(self._x)
        weak = np.flatnonzero(self._weak).tolist()
        return tuple(variables[k] if k < n else rows[k - n] for k in weak)

    def notes(self, direction: str) -> tuple[str, ...]:
        if not (names := self.one_sided):
            return ()
        more = len(names) - _MOST_NAMED
        listed = ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
        return (
            f"the derivatives are one-sided, and hold as each parameter {direction}, since these "
            f"touch a bound with a zero multiplier: {listed}",
        )

    def inverse_reduced_hessian(self, columns: Sequence[int]) -> NDArray[np.float64]:
        """Of the Lagrangian that is minimised, with these variables as the independent ones."""
        inverse = np.empty((len(columns), len(columns)))
        for k, column in enumerate(columns):
            unit = np.zeros(len(self._sizes))
            unit[column] = 1.0
            inverse[k] = self._kkt.solve(self.point.sides, unit)[list(columns)]
        return (inverse + inverse.T) / 2

    def reduced_hessian(self, columns: Sequence[int]) -> NDArray[np.float64]:
        inverse = self.inverse_reduced_hessian(columns)
        lengths = np.sqrt(np.abs(inverse.diagonal()))
        lengths[lengths == 0.0] = 1.0
        is_free = np.count_nonzero(self.point.sides) + len(columns) <= len(self._x)
        scaled = inverse / np.outer(lengths, lengths)
        if not (is_free and np.linalg.eigvalsh(scaled).min(initial=1.0) > _SINGULAR):
            raise InputError(
                "these variables cannot move independently along the active rows and bounds, "
                f"which leave {len(self._x) - np.count_nonzero(self.point.sides)} degree(s) of "
                "freedom"
            )
        return sense(self._problem) * np.linalg.inv(scaled) / np.outer(lengths, lengths)

    def _by_parameter(self) -> tuple[Any, Vector]:
        """The partial derivatives of (∇f + Jᵀλ, c), and those of the objective."""
        from scipy import sparse

        if (slots := self._problem.parameters) is None:
            return None, np.zeros(0)
        general, chosen, x = slots.general, slots.is_parameter, slots.general_point(self._x)
        if (triangle := general.hessian_pattern()) is None:
            raise InputError(f"the Hessian of {general.name} is too dense to form")
        lower = triangle.matrix(general.hessian(x, sense(general), self.point.w[len(self._x) :]))
        mixed = lower[~chosen][:, chosen] + lower[chosen][:, ~chosen].T
        jacobian = general.pattern.matrix(general.jacobian(x))[:, chosen]
        return sparse.vstack([mixed, jacobian], format="csc"), general.gradient(x)[chosen]
