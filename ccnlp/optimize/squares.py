"""`least_squares`."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import Bounds, OptimizeResult

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import units_at
from ccnlp.optimize import losses
from ccnlp.optimize.arguments import check_method, real, settings_of, takes_a_result
from ccnlp.optimize.solving import Solved, solved
from ccnlp.readers import row_blocks
from ccnlp.readers.callables import FunctionModel, region_of
from ccnlp.readers.residuals import from_residuals
from ccnlp.readers.user_function import UserFunction
from ccnlp.structure.squares import Residuals, squared_terms

METHODS = ("trf", "dogbox", "lm")
_SCHEMES = ("2-point", "3-point", "cs")
_STATUSES = {None: -1, "steps": 0, "time": 0, "callback": -2}
_MOST_DENSE, _ACTIVE = 25_000_000, 1e-6


def least_squares(
    fun: Callable[..., Any],
    x0: ArrayLike,
    jac: Any = "2-point",
    bounds: Any = (-np.inf, np.inf),
    method: str = "trf",
    ftol: float | None = 1e-8,
    xtol: float | None = 1e-8,
    gtol: float | None = 1e-8,
    x_scale: Any = None,
    loss: Any = "linear",
    f_scale: float = 1.0,
    diff_step: Any = None,
    tr_solver: str | None = None,
    tr_options: Mapping[str, Any] | None = None,
    jac_sparsity: Any = None,
    max_nfev: int | None = None,
    verbose: int = 0,
    args: Sequence[Any] = (),
    kwargs: Mapping[str, Any] | None = None,
    callback: Callable[..., Any] | None = None,
    workers: Any = None,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
    variable_names: Sequence[str] | None = None,
) -> OptimizeResult:
    """As `scipy.optimize.least_squares`, but it searches for the best fit from any start."""
    check_method(method, METHODS)
    if not (callable(jac) or jac in _SCHEMES):
        raise InputError("`jac` must be '2-point', '3-point', 'cs' or callable")
    if (start := real(x0)).ndim > 1:
        raise InputError("`x0` must have at most 1 dimension")
    if max_nfev is not None and max_nfev <= 0:
        raise InputError("`max_nfev` must be None or positive integer")
    if variable_names is not None and len(variable_names) != len(start):
        raise InputError(f"{len(variable_names)} variable_names for {len(start)} variables")
    robust, keywords = losses.loss_of(loss), kwargs or {}
    if robust and not f_scale > 0.0:
        raise InputError(f"`f_scale` must be positive, not {f_scale}")
    region = region_of(start, Bounds(*limits_of(bounds, len(start))))
    settings = settings_of({"max_nfev": max_nfev}, time_limit=time_limit, seed=seed)

    def plain(x: Any) -> Any:
        return fun(x, *args, **keywords)

    def softened(x: Any) -> Any:
        assert robust is not None
        return soften(np.ravel(np.asarray(plain(x))), robust, f_scale)

    def maker(function: UserFunction, slopes: Any) -> Callable[..., FunctionModel]:
        def make(x: Vector, untraced: str | None) -> FunctionModel:
            derivative = row_blocks.derivative(slopes, "jac")
            model = from_residuals(
                region._replace(start=x), function, derivative, jac_sparsity, untraced
            )
            if len(model.called[0].shape) > 1:
                raise InputError("`fun` must return at most 1-d array_like")
            model.variable_names = variable_names or model.variable_names
            return model

        return make

    def watch(model: FunctionModel, x: Vector) -> None:
        assert callback is not None
        count = next(iterations)
        if takes_a_result(callback):
            values = np.ravel(plain(x))
            cost = losses.at_the_answer(values, robust, f_scale)[0]
            callback(intermediate_result=OptimizeResult(x=x, fun=values, cost=cost, nit=count))
        else:
            callback(x)

    iterations = itertools.count(1)
    soften, settings["watch"] = losses.softened, watch if callback else None
    slopes = (lambda x: jac(x, *args, **keywords)) if callable(jac) else None
    end = first = solved(maker(UserFunction(plain, "fun"), slopes), start, **settings)
    if robust and not first.stop:
        # Linear parameters can be eliminated only from the plain fit, which is a good start.
        second = UserFunction(softened, "the loss")
        costs = [
            (np.nan_to_num(np.sum(np.square(r)), nan=np.inf), k)
            for k, x in enumerate((start, first.result.x))
            if (r := second(x)) is not None
        ]
        start = start if costs and min(costs)[1] == 0 else first.result.x
        if "time_limit" in settings:
            settings["time_limit"] = max(settings["time_limit"] - first.result.seconds, 0.0)
        end = solved(maker(second, None), start, **settings)
    with end.reporting():
        return _result(end, first.model, robust, f_scale, jac_sparsity is not None)


def limits_of(bounds: Any, n: int) -> tuple[Vector, Vector]:
    if not isinstance(bounds, Bounds) and len(bounds) != 2:
        raise InputError("`bounds` must contain 2 elements")
    sides = (bounds.lb, bounds.ub) if isinstance(bounds, Bounds) else bounds
    lower, upper = row_blocks.bound_vectors(sides[0], sides[1], n, "`bounds`")
    if (lower > upper).any():
        raise InputError("Each lower bound must be at most its upper bound")
    return lower, upper


def _result(
    end: Solved, plain: FunctionModel, loss: Any, scale: float, is_sparse: bool
) -> OptimizeResult:
    x, rows = end.result.x, plain.called[0]
    source: Any = rows
    if (expressions := getattr(plain, "expressions", None)) is not None:
        terms = squared_terms(expressions, 1.0)
        assert terms is not None
        source = Residuals.of(expressions.sweeper.tape, terms, plain.x_lower, plain.x_upper)
    values, pattern, entries = rows.values(x).copy(), source.pattern, source.jacobian(x)
    cost, pulls, factors = losses.at_the_answer(values, loss, scale)
    gradient = pattern.column_sums(entries * pulls[pattern.rows])
    jacobian = sparse.csr_array(pattern.matrix(entries * factors[pattern.rows]))
    is_sparse |= rows.derivative is not None and sparse.issparse(rows.derivative(x))
    is_sparse |= pattern.shape[0] * pattern.shape[1] > _MOST_DENSE
    near = _ACTIVE * units_at(plain, x, 1.0)
    active = (plain.x_upper - x <= near).astype(int) - (x - plain.x_lower <= near)
    return end.as_scipys(
        cost=cost,
        fun=values,
        jac=jacobian if is_sparse else jacobian.toarray(),
        grad=gradient,
        optimality=float(
            np.abs(gradient[(active == 0) & (plain.x_lower < plain.x_upper)]).max(initial=0.0)
        ),
        active_mask=active,
        status=1 if end.success else _STATUSES[end.stop],
    )
