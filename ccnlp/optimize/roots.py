"""`root` and `fsolve`."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ccnlp.model.protocol import NumberedNames, Vector
from ccnlp.optimize.arguments import as_tuple, check_method, real, settings_of
from ccnlp.optimize.solving import solved, the_users_own_errors
from ccnlp.optimize.squares import least_squares
from ccnlp.readers import row_blocks
from ccnlp.readers.callables import FunctionModel, model_of, region_of
from ccnlp.readers.row_blocks import FunctionRows, LinearRows
from ccnlp.readers.user_function import UserFunction

# The others give the function its argument in the shape of x0.
_FLATTENING = ("hybr", "lm")
_METHODS = (
    *_FLATTENING, "broyden1", "broyden2", "anderson", "linearmixing", "diagbroyden",
    "excitingmixing", "krylov", "df-sane",
)  # fmt: skip
# MINPACK's codes.
_CONVERGED, _OUT_OF_STEPS, _NO_PROGRESS = 1, 2, 5
_MOST_FACTORISED = 1000


def root(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    method: str = "hybr",
    jac: Any = None,
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
) -> OptimizeResult:
    """As `scipy.optimize.root`, from any start. With method="lm", extra equations are fitted."""
    check_method(method, _METHODS)
    start, args, kind = real(x0), as_tuple(args), str(method).lower()
    settings = settings_of(options, time_limit=time_limit, seed=seed)
    shape = (start.size,) if kind in _FLATTENING else start.shape
    has_both, by_columns = not callable(jac) and bool(jac), (options or {}).get("col_deriv")

    def values(x: Any) -> Any:
        answer = fun(x.reshape(shape), *args)
        return answer[0] if has_both else answer

    def slopes(x: Vector) -> Any:
        answer = fun(x.reshape(shape), *args)[1] if has_both else jac(x.reshape(shape), *args)
        return np.transpose(answer) if by_columns else answer

    function, region = UserFunction(values, "fun"), region_of(start.ravel(), None)
    with the_users_own_errors():
        count = function.samples(region.probes(), 1)[0].size
    if count > start.size and kind == "lm":
        steps = settings.pop("steps")
        return least_squares(
            values, region.start, slopes if jac else "2-point", max_nfev=steps, **settings
        )
    if count != start.size:
        raise TypeError(
            f"there is a mismatch between the input and output shape of the function: it returns "
            f"{count} values for {start.size} unknowns. least_squares takes any number"
        )

    def make(x: Vector, untraced: str | None) -> FunctionModel:
        own, zeros = region._replace(start=x), np.zeros(count)
        rows = FunctionRows(own, function, row_blocks.derivative(slopes if jac else None, "jac"))
        goal = LinearRows(np.zeros((1, count)), "the objective", count)
        model = model_of(own, goal, [(rows, zeros, zeros)], untraced)
        model.row_names = NumberedNames("fun", count)
        return model

    def watch(model: FunctionModel, x: Vector) -> None:
        assert callback is not None
        callback(x.reshape(shape), model.values(x))

    end = solved(make, region.start, watch=watch if callback else None, **settings)
    x, model = end.result.x, end.model
    status = _CONVERGED if end.success else _OUT_OF_STEPS if end.stop else _NO_PROGRESS
    result = end.as_scipys(
        x=x.reshape(shape), fun=model.blocks[0].values(x).copy(), status=status, method=method
    )
    if kind == "hybr" and count <= _MOST_FACTORISED:
        with end.reporting():
            q, r = np.linalg.qr(model.pattern.matrix(np.nan_to_num(model.jacobian(x))).toarray())
            result.update(fjac=q.T, r=r[np.triu_indices(count)], qtf=q.T @ result.fun)
    return result


def fsolve(
    func: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    fprime: Callable[..., Any] | None = None,
    full_output: bool | int = 0,
    col_deriv: bool | int = 0,
    xtol: float = 1.49012e-08,
    maxfev: int = 0,
    band: Any = None,
    epsfcn: float | None = None,
    factor: float = 100,
    diag: Any = None,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
) -> Any:
    """As `scipy.optimize.fsolve`, from any start. It warns if it has found no root."""
    options = {"col_deriv": col_deriv, "maxfev": maxfev}
    result = root(func, x0, args, jac=fprime, options=options, time_limit=time_limit, seed=seed)
    if full_output:
        details = {k: result[k] for k in ("nfev", "njev", "fjac", "r", "qtf") if k in result}
        return result.x, {**details, "fvec": result.fun}, result.status, result.message
    if not result.success or result.launch.status != "optimal":
        warnings.warn(result.message, RuntimeWarning, stacklevel=2)
    return result.x
