"""The rows of one SciPy-style constraint, or the objective as a single row."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, sparse

from ccnlp.formats.nl.read import INFINITE_BOUND
from ccnlp.linalg.least_squares import dense
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import GENERAL, LINEAR, Box, Mask, Pattern, Vector
from ccnlp.readers import differences, probes, sparsity
from ccnlp.readers.user_function import UserFunction
from ccnlp.runtime import clock

# Up to this size, a full pattern costs nothing and is right whatever a later point shows.
_SMALL_MATRIX = 2500
_SAMPLES = 4
_FEW_COLUMNS = 16


class Region(NamedTuple):
    start: Vector
    lower: Vector
    upper: Vector

    def probes(self) -> Iterator[Vector]:
        return probes.around(*self)


class LinearRows:
    degree = LINEAR

    def __init__(self, matrix: Any, label: str, n: int) -> None:
        self.matrix = sparse.csr_array(matrix, dtype=float, copy=True)
        self.matrix.sum_duplicates()
        if self.matrix.shape[1] != n:
            raise InputError(f"{label} has {self.matrix.shape[1]} columns for {n} variables")
        self.pattern, self.size = Pattern.of(self.matrix), self.matrix.shape[0]

    def values(self, x: Vector) -> Vector:
        return self.matrix @ x

    def jacobian(self, x: Vector) -> Vector:
        return self.matrix.data

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return np.zeros(self.size)


class FunctionRows:
    degree = GENERAL

    def __init__(
        self,
        region: Region,
        function: UserFunction,
        jacobian: UserFunction | None = None,
        hessian: UserFunction | None = None,
        structure: Any = None,
        is_fit: bool = False,
    ) -> None:
        self.function, self.derivative, self.hessian = function, jacobian, hessian
        self.shape = function.samples(region.probes(), 1)[0].shape
        self.size, self._region, self._is_fit = int(np.prod(self.shape)), region, is_fit
        self._last: tuple[Vector, Vector] | None = None
        self._slopes: tuple[Vector, Vector] | None = None
        self._known: Pattern | None = None
        shape = self.size, len(region.start)
        if structure is not None:
            structure = structure if sparse.issparse(structure) else np.atleast_2d(structure)
            if structure.shape != shape:
                raise InputError(
                    f"the sparsity of {function.label} has the shape {structure.shape}, not {shape}"
                )
            self._known = sparsity.union([structure], shape)
        elif jacobian is not None:
            self._known = observed_pattern(region, jacobian, shape)
        elif self.size == 1 or shape[1] <= _FEW_COLUMNS or shape[0] * shape[1] <= _SMALL_MATRIX:
            self._known = sparsity.full(shape, f"the Jacobian of {function.label}")

    @cached_property
    def pattern(self) -> Pattern:
        """Detected only when asked for, since a function that can be traced needs none."""
        if self._known is not None:
            return self._known
        defined = (x for x in self._region.probes() if np.isfinite(self.values(x)).all())
        seen = [self._detected(x) for x in islice(defined, _SAMPLES)]
        shape = self.size, len(self._region.start)
        return sparsity.union(seen, shape) if seen else sparsity.full(shape, self.function.label)

    def has_its_pattern_at(self, x: Vector) -> bool:
        """A branch that no probe took may bring in other variables."""
        if self._known is not None:
            return True
        known = self.pattern.matrix(np.ones(len(self.pattern.indices)))
        return len(sparsity.union([known, self._detected(x)], known.shape).indices) == known.nnz

    def _detected(self, x: Vector) -> Any:
        label = f"the Jacobian of {self.function.label}"
        return sparsity.detected(self._evaluate, x, Box(*self._region[1:]), label)

    @cached_property
    def _differences(self) -> differences.Differences:
        return differences.Differences(self._evaluate, self.pattern, *self._region[1:])

    def values(self, x: Vector) -> Vector:
        if self._last is None or not np.array_equal(self._last[0], x):
            self._last = x.copy(), self._evaluate(x)
        return self._last[1]

    def jacobian(self, x: Vector) -> Vector:
        if self._slopes is None or not np.array_equal(self._slopes[0], x):
            entries = self._differentiate(x)
            if clock.wall() >= clock.deadline():  # they may be unfinished
                return entries
            self._slopes = x.copy(), entries
        return self._slopes[1]

    def _differentiate(self, x: Vector) -> Vector:
        if self.derivative is None:
            with np.errstate(all="ignore"):
                if self._is_fit:
                    return self._differences.in_proportion(x, self.values(x))
                return self._differences.jacobian(x, self.values(x))
        matrix = self.derivative.shaped(self.pattern.shape, x)
        if matrix is None:
            return np.full(len(self.pattern.indices), np.nan)
        return sparsity.entries(self.pattern, matrix, self.derivative.label)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return differences.curvature(self._evaluate, self.pattern, x, directions, rows)

    def _evaluate(self, x: Vector) -> Vector:
        values = self.function.shaped(self.shape if self.size > 1 else (1,), x)
        if values is None:
            return np.full(self.size, np.nan)
        return np.where(np.isfinite(values), values, np.nan).ravel()


class SumOfSquares:
    """As one row. Its Hessian is Gauss and Newton's, which needs only first derivatives."""

    size = 1

    def __init__(self, residuals: FunctionRows) -> None:
        self.residuals = residuals

    @cached_property
    def pattern(self) -> Pattern:
        return sparsity.full((1, self.residuals.pattern.columns), "the gradient")

    def values(self, x: Vector) -> Vector:
        with np.errstate(over="ignore", invalid="ignore"):
            total = np.square(self.residuals.values(x)).sum(keepdims=True)
            return total + 0.0 * total

    def jacobian(self, x: Vector) -> Vector:
        pattern, values = self.residuals.pattern, self.residuals.values(x)
        return 2.0 * pattern.column_sums(self.residuals.jacobian(x) * values[pattern.rows])

    def gauss_newton(self, entries: Vector) -> Any:
        """For these entries of the residuals' Jacobian."""
        pattern = self.residuals.pattern
        is_narrow = pattern.columns <= _FEW_COLUMNS
        matrix = dense(pattern, entries) if is_narrow else pattern.matrix(entries)
        return sparse.tril(2.0 * (matrix.T @ matrix))


Rows = LinearRows | FunctionRows
Goal = Rows | SumOfSquares


def observed_pattern(
    region: Region, function: UserFunction, shape: tuple[int, int], *weights: Vector
) -> Pattern:
    """Full for a dense or small matrix, else the entries that it stores at a few points."""
    first = function.fit(function.samples(region.probes(), 1, *weights)[0], shape)
    if not sparse.issparse(first) or shape[0] * shape[1] <= _SMALL_MATRIX:
        return sparsity.full(shape, function.label)
    samples = function.samples(region.probes(), _SAMPLES, *weights)
    return sparsity.union((function.fit(sample, shape) for sample in samples), shape)


def derivative(function: Any, label: str, args: tuple[Any, ...] = ()) -> UserFunction | None:
    """None for each of SciPy's ways to ask for an approximation."""
    approximated = str | bool | None | optimize.HessianUpdateStrategy
    return None if isinstance(function, approximated) else UserFunction(function, label, args)


def from_constraint(constraint: Any, label: str, region: Region) -> tuple[Rows, Vector, Vector]:
    """Its rows, and their lower and upper bounds."""
    rows: Rows
    if isinstance(constraint, tuple | list) and len(constraint) == 3 and callable(constraint[0]):
        rows, limits = FunctionRows(region, UserFunction(constraint[0], label)), constraint[1:]
    elif isinstance(constraint, Mapping):
        kind, args = str(constraint.get("type")).lower(), tuple(constraint.get("args", ()))
        if kind not in ("eq", "ineq") or "fun" not in constraint:
            raise InputError(f"{label} needs a 'fun', and a 'type' of 'eq' or 'ineq'")
        jacobian = derivative(constraint.get("jac"), f"the jac of {label}", args)
        rows = FunctionRows(region, UserFunction(constraint["fun"], label, args), jacobian)
        limits = (0.0, 0.0 if kind == "eq" else None)
    elif isinstance(constraint, optimize.NonlinearConstraint):
        rows = FunctionRows(
            region,
            UserFunction(constraint.fun, label),
            derivative(constraint.jac, f"the jac of {label}"),
            derivative(constraint.hess, f"the hess of {label}"),
            constraint.finite_diff_jac_sparsity,
        )
        limits = constraint.lb, constraint.ub
    elif isinstance(constraint, optimize.LinearConstraint | optimize.Bounds):
        matrix = getattr(constraint, "A", sparse.eye_array(len(region.start)))
        rows, limits = LinearRows(matrix, label, len(region.start)), (constraint.lb, constraint.ub)
    else:
        raise InputError(
            f"{label} is a {type(constraint).__name__}. A constraint is (function, lower, upper), "
            "a NonlinearConstraint, a LinearConstraint, or a dict with 'type' and 'fun'"
        )
    return rows, *bound_vectors(limits[0], limits[1], rows.size, f"the bounds of {label}")


def bound_vectors(lower: Any, upper: Any, size: int, label: str) -> tuple[Vector, Vector]:
    """Each side is None, a number, or `size` of them."""

    def side(given: Any, missing: float) -> Vector:
        try:
            items = [missing if item is None else item for item in np.ravel(given).tolist()]
            values = np.broadcast_to(np.array(items, float), size)
        except (TypeError, ValueError):
            raise InputError(f"{label} must be one number or {size} on each side") from None
        if np.isnan(values).any():
            raise InputError(f"{label} hold NaN; use None or inf for a missing bound")
        return np.where(values * np.sign(missing) >= INFINITE_BOUND, missing, values)

    return side(lower, -np.inf), side(upper, np.inf)
