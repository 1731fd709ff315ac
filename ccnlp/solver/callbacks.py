"""A Program as cyipopt calls it: minimised, and with bad numbers turned into evaluation errors."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.protocol import Indices, Pattern, Program, Vector, sense
from ccnlp.runtime.interrupts import ForeignCall
from ccnlp.runtime.kernels import lean_kernel
from ccnlp.solver.binding import cyipopt

_RESTORATION = 1
# MUMPS ends the process on a matrix that is not finite, or that overflows while it is scaled.
_LARGEST_DERIVATIVE = 1e150


class Iterate(NamedTuple):
    iteration: int
    x: Vector
    restoring: bool
    barrier: float
    regularised: bool = False
    """Whether the step that led here needed a shift of the Hessian."""


# A true answer stops the run.
Report = Callable[[Iterate], bool]


class Callbacks:
    def __init__(self, program: Program, x: Vector, report: Report) -> None:
        self._program, self._report = program, report
        self._sign = sense(program)
        self._error = cyipopt().CyIpoptEvaluationError
        # The slope along a fixed variable does not matter, and may be infinite, as for x^0.6 at 0.
        self._fixed = program.x_lower == program.x_upper
        self._fixed_entries = np.flatnonzero(self._fixed[program.pattern.indices])
        # Ipopt refuses rows with no Jacobian entry at all.
        self._needs_an_entry = program.m > 0 and len(program.pattern.indices) == 0
        self._x = x

    def objective(self, x: Vector) -> float:
        value = self._program.objective(x)
        if not abs(value) < np.inf:
            raise self._error
        return self._sign * value

    def gradient(self, x: Vector) -> Vector:
        gradient = self._usable(self._program.gradient(x), self._fixed)
        self._x = x
        return gradient if self._sign > 0.0 else -gradient

    def constraints(self, x: Vector) -> Vector:
        values = self._program.values(x)
        if not _largest(values) < np.inf:
            raise self._error
        return values

    def jacobianstructure(self) -> tuple[Indices, Indices]:
        if self._needs_an_entry:
            return np.zeros(1, np.int32), np.zeros(1, np.int32)
        return self._program.pattern.rows, self._program.pattern.indices

    def jacobian(self, x: Vector) -> Vector:
        entries = self._usable(self._program.jacobian(x), self._fixed_entries)
        self._x = x  # Ipopt takes derivatives only at the points that it accepts
        return np.zeros(1) if self._needs_an_entry else entries

    def intermediate(self, mode: int, iteration: int, *figures: Any) -> bool:
        _objective, _primal, _dual, barrier, _length, shift, *_ = figures
        restoring = mode == _RESTORATION
        return not self._report(Iterate(iteration, self._x, restoring, barrier, shift != 0.0))

    def guarded_by(self, call: ForeignCall) -> Any:
        """cyipopt answers an exception by going on with whatever its arrays held."""
        methods = {
            name: call.guarded(getattr(self, name), self._error)
            for name in ("objective", "gradient", "constraints", "jacobian", "hessian")
            if hasattr(self, name)
        }
        patterns = ("jacobianstructure", "hessianstructure")
        methods |= {name: getattr(self, name) for name in patterns if hasattr(self, name)}
        return SimpleNamespace(**methods, intermediate=call.guarded(self.intermediate))

    def _usable(self, entries: Vector, unimportant: Any) -> Vector:
        if not _largest(entries) < _LARGEST_DERIVATIVE:
            entries[unimportant] = 0.0
            if not np.abs(entries).max() < _LARGEST_DERIVATIVE:
                raise self._error
        return entries


@lean_kernel
def _largest(entries: Vector) -> float:
    """Infinite if any is NaN."""
    largest = 0.0
    for entry in entries:
        largest = max(largest, abs(entry)) if entry == entry else np.inf
    return largest


class ExactCallbacks(Callbacks):
    def __init__(self, program: Program, x: Vector, report: Report, pattern: Pattern) -> None:
        super().__init__(program, x, report)
        self._pattern = pattern
        self._fixed_pairs = np.flatnonzero(self._fixed[pattern.rows] | self._fixed[pattern.indices])

    def hessianstructure(self) -> tuple[Indices, Indices]:
        return self._pattern.rows, self._pattern.indices

    def hessian(self, x: Vector, multipliers: Vector, objective_weight: float) -> Vector:
        entries = self._program.hessian(x, self._sign * objective_weight, multipliers)
        return self._usable(entries, self._fixed_pairs)
