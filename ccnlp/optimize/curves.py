"""`curve_fit`."""

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg
from scipy.optimize import OptimizeWarning

from ccnlp.explain.estimates import confounding
from ccnlp.linalg.covariance import covariance
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.optimize.arguments import real
from ccnlp.optimize.squares import least_squares, limits_of

# These tune `leastsq`, to which SciPy passes them on.
_WITHOUT_EFFECT = ("epsfcn", "factor", "diag")


def curve_fit(
    f: Callable[..., Any],
    xdata: Any,
    ydata: ArrayLike,
    p0: ArrayLike | None = None,
    sigma: ArrayLike | None = None,
    absolute_sigma: bool = False,
    check_finite: bool | None = None,
    bounds: Any = (-np.inf, np.inf),
    method: str | None = None,
    jac: Any = None,
    *,
    full_output: bool = False,
    nan_policy: str | None = None,
    **kwargs: Any,
) -> tuple[Any, ...]:
    """As `scipy.optimize.curve_fit`, but `p0` is seldom needed.

    It raises RuntimeError if no fit is confirmed, and warns of parameters that the data cannot
    tell apart. Other keywords go to `least_squares`, such as `loss` and `time_limit`.
    """
    if "args" in kwargs:
        raise InputError("'args' is not a supported keyword argument.")
    names = _parameter_names(f)
    if p0 is None and not names:
        raise InputError("Unable to determine number of fit parameters. Give p0")
    lower, upper = limits_of(bounds, count := len(names) if p0 is None else np.size(p0))
    start = _inside(lower, upper) if p0 is None else real(p0, "p0").ravel()
    names = [*names, *(f"p[{j}]" for j in range(len(names), count))][:count]
    xdata, observed, sigma = _data(xdata, ydata, sigma, check_finite, nan_policy)
    if observed.size == 1 and (shape := _shape_of(f, xdata, start)):
        observed = np.full(shape, observed.item())
    if count > observed.size and method in (None, "lm") and np.isinf([lower, upper]).all():
        raise TypeError(f"the {count} parameters must not exceed the {observed.size} data points")
    weights, by_columns = _weights(sigma, observed.size), kwargs.pop("col_deriv", False)
    is_matrix = np.ndim(weights) == 2

    def residuals(p: Any) -> Any:
        misses = np.ravel(f(xdata, *p) - observed)
        return weights @ misses if is_matrix else weights * misses

    def slopes(p: Vector) -> Any:
        matrix = np.transpose(jac(xdata, *p)) if by_columns else np.asarray(jac(xdata, *p))
        matrix = matrix.reshape(observed.size, count)
        return weights @ matrix if is_matrix else (weights * matrix.T).T

    options = {k: v for k, v in kwargs.items() if k not in (*_WITHOUT_EFFECT, "maxfev")}
    options.setdefault("max_nfev", kwargs.get("maxfev") or None)
    result = least_squares(
        residuals, start, slopes if callable(jac) else jac or "2-point", (lower, upper),
        method or "trf", variable_names=names, **options,
    )  # fmt: skip
    if not result.success:
        raise RuntimeError(f"Optimal parameters not found: {result.message}")
    pcov = _covariance(result, lower < upper, names, absolute_sigma)
    if not full_output:
        return result.x, pcov
    details = {"nfev": result.nfev, "fvec": result.fun, "result": result}
    if method in (None, "lm") and isinstance(result.jac, np.ndarray):  # MINPACK's factors
        q, r, order = linalg.qr(result.jac, mode="economic", pivoting=True, check_finite=False)
        fjac = np.pad(r.T, ((0, 0), (0, len(q) - len(r))))
        details.update(fjac=fjac, ipvt=order, qtf=q.T @ result.fun)
    return result.x, pcov, details, result.message, result.status


def _parameter_names(f: Callable[..., Any]) -> list[str]:
    try:
        parameters = inspect.signature(f).parameters.values()
    except ValueError:
        return []
    return [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)][
        1:
    ]


def _shape_of(f: Callable[..., Any], xdata: Any, start: Vector) -> tuple[int, ...]:
    with np.errstate(all="ignore"):
        return np.shape(f(xdata, *start))


def _inside(lower: Vector, upper: Vector) -> Vector:
    """SciPy's start when there is no p0."""
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    low, high = np.where(has_lower, lower, 0.0), np.where(has_upper, upper, 0.0)
    return np.where(has_upper, np.where(has_lower, (low + high) / 2, high - 1), low + 1)


def _data(
    xdata: Any, ydata: Any, sigma: Any, check_finite: bool | None, nan_policy: str | None
) -> tuple[Any, Vector, Any]:
    if nan_policy not in (None, "raise", "omit"):
        raise InputError(f"nan_policy must be None, 'raise' or 'omit', not {nan_policy!r}")
    is_checked = nan_policy is None if check_finite is None else check_finite
    convert = np.asarray_chkfinite if is_checked else np.asarray
    if np.iscomplexobj(ydata):
        raise InputError("`ydata` must be real. Stack its real and imaginary parts")
    observed, sigma = (
        np.atleast_1d(convert(ydata, float)),
        None if sigma is None else np.asarray(sigma, float),
    )
    if isinstance(xdata, list | tuple | np.ndarray):  # anything else is for `f` alone to read
        xdata = convert(xdata, float)
    if observed.size == 0:
        raise InputError("`ydata` must not be empty!")
    if nan_policy is None:
        return xdata, observed, sigma
    is_nan = np.isnan(np.asarray(xdata, float))
    is_nan = is_nan.any(axis=tuple(range(is_nan.ndim - observed.ndim))) | np.isnan(observed)
    if not is_nan.any():
        return xdata, observed, sigma
    if nan_policy == "raise":
        raise InputError("The input contains nan values")
    if sigma is not None and sigma.size > 1:
        kept = ~is_nan.ravel()
        sigma = sigma[kept] if sigma.ndim == 1 else sigma[np.ix_(kept, kept)]
    return np.asarray(xdata, float)[..., ~is_nan], observed[~is_nan], sigma


def _weights(sigma: Any, count: int) -> Any:
    """A factor for each residual, or the matrix that makes their errors independent."""
    if sigma is None:
        return 1.0
    if sigma.size == 1 or sigma.shape == (count,):
        if not (np.abs(sigma) > 0.0).all():
            raise InputError("`sigma` must hold no zero and no NaN")
        return 1.0 / (sigma.item() if sigma.size == 1 else sigma)
    if sigma.shape != (count, count):
        raise InputError(f"`sigma` has incorrect shape: {sigma.shape} for {count} observations")
    try:
        factor = linalg.cholesky(sigma, lower=True)
    except linalg.LinAlgError:
        raise InputError("`sigma` must be positive definite.") from None
    return linalg.solve_triangular(factor, np.eye(count), lower=True)


def _covariance(result: Any, is_free: Any, names: list[str], is_absolute: bool) -> Vector:
    slopes = result.jac if isinstance(result.jac, np.ndarray) else result.jac.toarray()
    found, pcov = covariance(slopes[:, is_free]), np.zeros((len(names), len(names)))
    spare, trouble = len(slopes) - found.rank, None
    if found.confounded:
        trouble = confounding(found.confounded, np.array(names)[is_free].tolist())
    if is_absolute or spare > 0:
        variance = 1.0 if is_absolute else 2.0 * result.cost / spare
        is_known = np.isfinite(found.matrix)
        pcov[np.ix_(is_free, is_free)] = np.where(
            is_known, np.where(is_known, found.matrix, 0.0) * variance, np.inf
        )
    else:
        pcov[:], trouble = np.inf, "no observation is left over to show the noise"
    if trouble:
        message = f"Covariance of the parameters could not be estimated: {trouble}"
        warnings.warn(message, OptimizeWarning, stacklevel=3)
    return pcov
