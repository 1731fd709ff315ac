"""A Model from Python functions, given as SciPy's `minimize` takes them."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse

from ccnlp.expr.program import TapeFunctions
from ccnlp.expr.recorder import Untraceable
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Mask, NumberedNames, Pattern, Program, Vector
from ccnlp.readers import row_blocks, sparsity, tracing
from ccnlp.readers.row_blocks import FunctionRows, Goal, LinearRows, Region, Rows, SumOfSquares
from ccnlp.readers.user_function import UserFunction

# Rows, with their lower and upper bounds.
Block = tuple[Rows, Vector, Vector]


def from_functions(
    fun: Callable[..., Any] | None,
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: Any = None,
    hess: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    maximise: bool = False,
    name: str = "functions",
    variable_names: Sequence[str] | None = None,
    trace: bool = True,
) -> "FunctionModel":
    """A model for `launch`. `fun` is the objective, or None for a system of constraints.

    A constraint is `(function, lower, upper)` or any of SciPy's forms. NumPy code is traced, which
    gives exact sparse derivatives. If that fails, or without `trace`, missing first derivatives
    come from finite differences; if a second one is missing, Ipopt runs its quasi-Newton method.
    """
    region = region_of(x0, bounds)
    goal = _objective(fun, jac, hess, args if isinstance(args, tuple) else (args,), region)
    if not isinstance(constraints, Sequence) or (len(constraints) and callable(constraints[0])):
        constraints = [] if constraints is None else [constraints]
    blocks = [
        row_blocks.from_constraint(constraint, f"constraints[{place}]", region)
        for place, constraint in enumerate(constraints)
    ]
    model = model_of(region, goal, blocks, None if trace else "trace=False")
    model.name, model.maximise = name, bool(maximise)
    if variable_names is not None:
        if len(variable_names) != model.n:
            raise InputError(f"{len(variable_names)} variable_names for {model.n} variables")
        model.variable_names = [str(label) for label in variable_names]
    return model


def region_of(x0: ArrayLike, bounds: Any) -> Region:
    start = _start(x0)
    return Region(start, *_bounds(bounds, len(start)))


def model_of(
    region: Region, goal: Goal, blocks: Sequence[Block], untraced: str | None = None
) -> "FunctionModel":
    """`untraced` is a reason not to try."""
    if untraced is None:
        try:
            return TracedModel(region, goal, blocks)
        except Untraceable as reason:
            untraced = str(reason)
    return OpaqueModel(region, goal, blocks, untraced)


class FunctionModel(Program):
    derivatives: str
    """Where they come from: `traced`, `given` or `differences`."""
    fitted: Any = None
    """A `Fitted`, if it was made from residuals."""

    def __init__(self, region: Region, goal: Goal, blocks: Sequence[Block]) -> None:
        self.name, self.maximise, self.goal = "functions", False, goal
        self.start, self.x_lower, self.x_upper = region
        self.blocks = [rows for rows, _, _ in blocks]
        self.row_lower, self.row_upper = (_joined([b[side] for b in blocks]) for side in (1, 2))
        self.variable_names: Sequence[str] = NumberedNames("x", self.n)
        self.row_names: Sequence[str] = [
            f"constraints[{place}]" + f"[{row}]" * (rows.size > 1)
            for place, rows in enumerate(self.blocks)
            for row in range(rows.size)
        ]
        self.notes: list[str] = []
        self.is_flat = isinstance(goal, LinearRows)
        own = goal.residuals if isinstance(goal, SumOfSquares) else goal
        self.called = [rows for rows in (own, *self.blocks) if isinstance(rows, FunctionRows)]

    def is_faithful_at(self, x: Vector) -> bool:
        """Whether what was learnt of the functions near the start holds at this point too."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.n} variables, {self.m} rows>"


class TracedModel(TapeFunctions, FunctionModel):
    derivatives = "traced"

    def __init__(self, region: Region, goal: Goal, blocks: Sequence[Block]) -> None:
        FunctionModel.__init__(self, region, goal, blocks)
        functions = tracing.traced(region, goal, self.blocks)
        TapeFunctions.__init__(self, functions.expressions, functions.degrees)

    def is_faithful_at(self, x: Vector) -> bool:
        is_defined = all(np.isfinite(rows.values(x)).all() for rows in (self.goal, *self.blocks))
        return is_defined and tracing.agreement(self, self.goal, self.blocks, x) is not False


class OpaqueModel(FunctionModel):
    """Evaluated by calling the functions."""

    def __init__(self, region: Region, goal: Goal, blocks: Sequence[Block], reason: str) -> None:
        super().__init__(region, goal, blocks)
        sizes = [rows.size for rows in self.blocks]
        self.degrees = np.repeat([rows.degree for rows in self.blocks], sizes).astype(np.int8)
        lengths = _joined([np.diff(rows.pattern.indptr) for rows in self.blocks])
        self.pattern = Pattern(
            np.append(0, lengths.cumsum()).astype(np.int32),
            _joined([rows.pattern.indices for rows in self.blocks]).astype(np.int32),
            self.n,
        )
        ends = np.cumsum([0, *sizes]).tolist()
        self._slices = [slice(*ends[place : place + 2]) for place in range(len(sizes))]
        self._lower = self._hessian_structure(region)
        is_given = all(rows.derivative is not None for rows in self.called)
        self.derivatives = "given" if is_given else "differences"
        source = "the given jac" if is_given else "finite differences"
        self.notes.append(f"derivatives are from {source}, as a function was not traced: {reason}")

    def is_faithful_at(self, x: Vector) -> bool:
        return all(rows.has_its_pattern_at(x) for rows in self.called)

    def values(self, x: Vector) -> Vector:
        return _joined([rows.values(x) for rows in self.blocks])

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return _joined(
            [
                block.jacobian(x)
                if rows is None or rows[own].any()
                else np.zeros(len(block.pattern.indices))
                for block, own in zip(self.blocks, self._slices, strict=True)
            ]
        )

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        indptr = self.pattern.indptr
        return _joined(
            [
                block.curvature(x, directions[indptr[own.start] : indptr[own.stop]], rows[own])
                for block, own in zip(self.blocks, self._slices, strict=True)
            ]
        )

    def objective(self, x: Vector) -> float:
        return float(self.goal.values(x)[0])

    def gradient(self, x: Vector) -> Vector:
        out = np.zeros(self.n)
        out[self.goal.pattern.indices] = self.goal.jacobian(x)
        return out

    def hessian_pattern(self) -> Pattern | None:
        return self._lower

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        if self._lower is None:
            raise InputError(f"{self.name} has no Hessian: a function lacks its hess")
        if isinstance(goal := self.goal, SumOfSquares):
            matrix = goal.gauss_newton(goal.residuals.jacobian(x))
            return objective_weight * sparsity.entries(self._lower, matrix, "the Hessian")
        out = np.zeros(len(self._lower.indices))
        weights = [np.array([objective_weight]), *(multipliers[own] for own in self._slices)]
        for rows, weight in zip([self.goal, *self.blocks], weights, strict=True):
            if isinstance(rows, FunctionRows) and rows.hessian is not None and weight.any():
                matrix = rows.hessian.shaped((self.n, self.n), x, weight.copy())
                if matrix is None:
                    return out + np.nan
                out += sparsity.entries(
                    self._lower, sparse.tril(sparse.coo_array(matrix)), rows.hessian.label
                )
        return out

    def _hessian_structure(self, region: Region) -> Pattern | None:
        if isinstance(goal := self.goal, SumOfSquares):
            ones = np.ones(len(goal.residuals.pattern.indices))
            return sparsity.union([goal.gauss_newton(ones)], (self.n, self.n))
        curved = self.called
        known = [(rows.hessian, rows.size) for rows in curved if rows.hessian is not None]
        if len(known) < len(curved):
            return None
        shape, triangles = (self.n, self.n), []
        for hessian, size in known:
            weights = np.random.default_rng(0).uniform(1.0, 2.0, size)  # equal ones may cancel
            seen = row_blocks.observed_pattern(region, hessian, shape, weights)
            triangles.append(sparse.tril(seen.matrix(np.ones(len(seen.indices)))))
        return sparsity.union(triangles, shape)


def _objective(fun: Any, jac: Any, hess: Any, args: tuple[Any, ...], region: Region) -> Rows:
    if fun is None:
        return LinearRows(np.zeros((1, len(region.start))), "the objective", len(region.start))
    if jac is True and callable(both := fun):
        fun, jac = (lambda *given: both(*given)[0]), (lambda *given: both(*given)[1])
    objective = UserFunction(fun, "the objective", args)
    objective.fit(objective.samples(region.probes(), 1)[0], (1,))
    hessian = row_blocks.derivative(hess, "hess", args)
    if hessian is not None:
        hessian.fit(hessian.samples(region.probes(), 1)[0], (len(region.start),) * 2)
        hessian = UserFunction(lambda x, weight: _scaled(hess(x, *args), weight[0]), "hess")
    return FunctionRows(region, objective, row_blocks.derivative(jac, "jac", args), hessian)


def _scaled(matrix: Any, factor: float) -> Any:
    return (np.asarray(matrix) if isinstance(matrix, list | tuple) else matrix) * float(factor)


def _start(x0: ArrayLike) -> Vector:
    try:
        start = np.array(x0, float, ndmin=1)
    except (TypeError, ValueError):
        start = np.array([np.nan])
    if start.ndim != 1 or not np.isfinite(start).all():
        raise InputError(f"x0 must be a vector of finite numbers, not {repr(x0)[:60]}")
    return start


def _bounds(bounds: Any, n: int) -> tuple[Vector, Vector]:
    if bounds is None:
        lower = upper = None
    elif isinstance(bounds, optimize.Bounds):
        lower, upper = bounds.lb, bounds.ub
    else:
        try:
            lower, upper = zip(*bounds, strict=True)
        except (TypeError, ValueError):
            raise InputError(
                "bounds must be a Bounds, or a (lower, upper) for each variable"
            ) from None
    return row_blocks.bound_vectors(lower, upper, n, "bounds")


def _joined(parts: list[Any]) -> Vector:
    return np.concatenate([np.zeros(0), *parts])
