"""`minimize`, and ccnlp as a `method` of SciPy's own."""

import contextlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.model.scale import units_at
from ccnlp.model.violation import violation
from ccnlp.optimize.arguments import as_tuple, check_method, real, settings_of, takes_a_result
from ccnlp.optimize.solving import Solved, solved
from ccnlp.readers.callables import FunctionModel, from_functions

_METHODS = (
    "nelder-mead", "powell", "cg", "bfgs", "newton-cg", "l-bfgs-b", "tnc", "cobyla", "cobyqa",
    "slsqp", "trust-constr", "dogleg", "trust-ncg", "trust-exact", "trust-krylov",
)  # fmt: skip
_STATUSES = {None: 2, "steps": 1, "time": 1, "callback": 99}
_MOST_INVERTED, _MOST_DIFFERENCED = 500, 20


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    method: Any = None,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
) -> OptimizeResult:
    """As `scipy.optimize.minimize`. `success` says that `x` is feasible and a local minimum."""
    check_method(method, _METHODS)
    if (start := real(x0)).ndim != 1:
        raise InputError("'x0' must only have one dimension")
    settings = settings_of(options, time_limit=time_limit, seed=seed)
    is_one = isinstance(constraints, Mapping) or not np.iterable(constraints)
    rules = [] if constraints is None else [constraints] if is_one else list(constraints)
    if any(np.any(getattr(rule, "keep_feasible", False)) for rule in rules):
        raise InputError("keep_feasible is supported for bounds, and not for a constraint")
    if np.any(getattr(bounds, "keep_feasible", False)):
        settings["ipopt"] = {"bound_relax_factor": 0.0}
    iterates = [start] if (options or {}).get("return_all") else None

    def make(x: Vector, untraced: str | None) -> FunctionModel:
        model = from_functions(
            fun, x, as_tuple(args), jac=jac, hess=hess, bounds=bounds, constraints=rules,
            trace=untraced is None,
        )  # fmt: skip
        if (model.x_lower > model.x_upper).any():
            raise InputError("An upper bound is less than the corresponding lower bound.")
        return model

    def watch(model: FunctionModel, x: Vector) -> None:
        if iterates is not None:
            iterates.append(x)
        if callback is not None:
            _call_back(callback, str(method).lower(), model, x)

    end = solved(make, start, watch=watch if callback or iterates else None, **settings)
    x, model = end.result.x, end.model
    with end.reporting():
        result = end.as_scipys(
            fun=float(model.goal.values(x)[0]),
            jac=model.gradient(x),
            status=0 if end.success else _STATUSES[end.stop],
            maxcv=end.result.violation,
        )
        result.update(_multipliers(end) if model.m else _inverse_hessian(model, x))
    if iterates:
        result.allvecs = [*iterates, x]
    return result


def method(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> OptimizeResult:
    """For `scipy.optimize.minimize(..., method=ccnlp.optimize.method)`."""
    if getattr(jac, "__self__", None) is fun:  # SciPy's cache for jac=True would keep a trace
        fun, jac = getattr(fun, "fun", fun), True if hasattr(fun, "fun") else jac
    return minimize(
        fun, x0, args, None, jac, hess, hessp, bounds, constraints, None, callback, options
    )


def _call_back(callback: Callable[..., Any], method: str, model: FunctionModel, x: Vector) -> None:
    if not (takes_a_result(callback) or method == "trust-constr"):
        callback(x)
        return
    state = OptimizeResult(x=x, fun=float(model.goal.values(x)[0]), maxcv=violation(model, x))
    if takes_a_result(callback):
        callback(intermediate_result=state)
    elif callback(x, state):
        raise StopIteration


def _multipliers(end: Solved) -> dict[str, Vector]:
    """In the order and with the signs of SLSQP's: the equalities first."""
    model, solve = end.model, end.result.solve
    if solve is None or not end.success:
        return {}
    order = np.argsort(model.row_lower != model.row_upper, kind="stable")
    return {"multipliers": -solve.multipliers.rows[order]}


def _inverse_hessian(model: FunctionModel, x: Vector) -> dict[str, Vector]:
    """People read standard errors from it, so it is the true one and no quasi-Newton estimate."""
    triangle = model.hessian_pattern()
    if model.n > (_MOST_DIFFERENCED if triangle is None else _MOST_INVERTED):
        return {}
    if triangle is not None:
        lower = triangle.matrix(model.hessian(x, 1.0, np.zeros(0))).toarray()
        matrix = lower + np.tril(lower, -1).T
    else:
        steps, here = 1e-4 * units_at(model, x), model.gradient(x)
        steps = np.where(x + steps <= model.x_upper, steps, -steps) * (
            model.x_lower < model.x_upper
        )
        matrix = np.array(
            [(model.gradient(x + step) - here) / step.sum() for step in np.diag(steps)]
        )
        matrix = (matrix + matrix.T) / 2
    with contextlib.suppress(np.linalg.LinAlgError):
        return {"hess_inv": np.linalg.inv(matrix)}
    return {"hess_inv": np.full_like(matrix, np.inf)}
