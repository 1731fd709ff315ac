"""NumPy's and scipy.special's functions, in terms of the tape's operators and of each other."""

import math
from functools import partial, reduce
from itertools import accumulate
from typing import Any

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.recorder import MOST_EDGES, Untraceable
from ccnlp.expr.traced import (
    FUNCTIONS,
    REDUCTIONS,
    UFUNCS,
    Traced,
    add,
    applied,
    multiply,
    packed,
    recorder_of,
    repacked,
    wrapped,
)

_OPERATORS = {
    "exp": o.EXP, "log": o.LOG, "log10": o.LOG10, "sqrt": o.SQRT, "square": o.SQUARE,
    "sin": o.SIN, "cos": o.COS, "tan": o.TAN, "sinh": o.SINH, "cosh": o.COSH, "tanh": o.TANH,
    "arcsin": o.ASIN, "arccos": o.ACOS, "arctan": o.ATAN, "arctan2": o.ATAN2,
    "arcsinh": o.ASINH, "arccosh": o.ACOSH, "arctanh": o.ATANH, "absolute": o.ABS, "fabs": o.ABS,
    "floor": o.FLOOR, "ceil": o.CEIL, "fmod": o.REMAINDER, "expm1": o.EXPM1, "log1p": o.LOG1P,
    "minimum": o.MIN, "maximum": o.MAX, "fmin": o.MIN, "fmax": o.MAX,
    "less": o.BELOW, "less_equal": o.AT_MOST, "greater": o.ABOVE, "greater_equal": o.AT_LEAST,
    "equal": o.EQUAL, "not_equal": o.UNEQUAL, "logical_and": o.AND, "bitwise_and": o.AND,
    "logical_or": o.OR, "bitwise_or": o.OR, "logical_not": o.NOT, "invert": o.NOT,
    "erf": o.ERF, "erfc": o.ERFC, "expit": o.LOGISTIC, "gammaln": o.LOG_GAMMA,
}  # fmt: skip
# These only move elements about.
_REARRANGEMENTS = (
    "reshape ravel transpose squeeze expand_dims swapaxes moveaxis broadcast_to copy take "
    "atleast_1d atleast_2d concatenate stack hstack vstack dstack column_stack roll flip fliplr "
    "flipud tile repeat delete diag diagonal triu tril split array_split zeros_like empty_like "
    "ones_like"
)
_ROOT_2, _LOG_2 = math.sqrt(2.0), math.log(2.0)


def _divide(a: Any, b: Any) -> Any:
    return applied(o.DIVIDE, a, b) if isinstance(b, Traced) else multiply(a, np.divide(1.0, b))


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, Traced):
        return applied(o.POWER if isinstance(base, Traced) else o.POWER_OF_CONSTANT, base, exponent)
    if np.ndim(exponent) == 0 and exponent in (0.5, 1, 2):
        return +base if exponent == 1 else applied(o.SQUARE if exponent == 2 else o.SQRT, base)
    return applied(o.POWER_BY_CONSTANT, base, exponent)


def _where(condition: Any, a: Any, b: Any) -> Any:
    if not isinstance(condition, Traced):
        return _like((a, b), np.where(condition, packed(a), packed(b)))
    return add(applied(o.WHEN, condition, a), applied(o.UNLESS, condition, b))


def _matmul(a: Any, b: Any) -> Any:
    a, b = (_like((a, b), packed(side)) for side in (a, b))
    if a.shape[-1] != b.shape[-min(2, b.ndim)]:
        raise ValueError("the shapes do not match")
    if a.size * (b.shape[-1] if b.ndim > 1 else 1) > MOST_EDGES:
        raise Untraceable(f"it has over {MOST_EDGES:,} operations")
    if b.ndim == 1:
        return _sum(a * b, -1)
    return _sum(a[..., None] * (b if a.ndim == 1 else b[..., None, :, :]), -2)


def _sum(a: Any, axis: Any = None, dtype: Any = None, keepdims: bool = False) -> Any:
    terms = packed(a)
    axes = tuple(range(terms.ndim)) if axis is None else tuple(np.ravel(axis).tolist())
    terms = np.moveaxis(terms, axes, range(-len(axes), 0))
    kept = terms.shape[: terms.ndim - len(axes)]
    out = a.recorder.sums(terms.reshape(*kept, math.prod(terms.shape[len(kept) :])))
    return wrapped(a.recorder, np.expand_dims(out, axes) if keepdims else out)


def _fold(ufunc: np.ufunc, a: Any, axis: Any = None, keepdims: bool = False) -> Any:
    out = reduce(ufunc, np.ravel(a) if axis is None else np.moveaxis(a, axis, 0))
    return np.expand_dims(out, tuple(range(a.ndim)) if axis is None else axis) if keepdims else out


def _running(ufunc: np.ufunc, a: Any, axis: int | None = None) -> Any:
    parts = np.ravel(a) if axis is None else np.moveaxis(a, axis, 0)
    return np.moveaxis(repacked(list(accumulate(parts, ufunc))), 0, axis or 0)


def _mean(a: Any, axis: Any = None, keepdims: bool = False) -> Any:
    total = _sum(a, axis, keepdims=keepdims)
    return total * (np.size(total) / a.size)


def _variance(a: Any, axis: Any = None, ddof: int = 0) -> Any:
    total = _sum((a - _mean(a, axis, True)) ** 2, axis)
    return total / (a.size / np.size(total) - ddof)


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    if ord not in (None, "fro") and x.ndim > 1 and axis is None:
        raise Untraceable("it takes the norm of a matrix")
    if ord in (None, "fro", 2):
        return np.sqrt(_sum(x**2, axis, keepdims=keepdims))
    if ord == np.inf:
        return _fold(np.maximum, abs(x), axis, keepdims)
    return _sum(abs(x) ** ord, axis, keepdims=keepdims) ** (1 / ord)


def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for limit, ufunc in (
        (a_min, np.maximum),
        (min, np.maximum),
        (a_max, np.minimum),
        (max, np.minimum),
    ):
        a = a if limit is None else ufunc(a, limit)
    return a


def _interp(x: Any, xp: Any, fp: Any) -> Any:
    """Each segment adds its rise, in proportion to how much of it lies before x."""
    xp, fp, x = repacked(xp), repacked(fp), np.expand_dims(repacked(x), -1)
    covered = np.minimum(np.maximum(x, xp[:-1]), xp[1:]) - xp[:-1]
    return fp[0] + np.sum(covered * ((fp[1:] - fp[:-1]) / (xp[1:] - xp[:-1])), axis=-1)


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in zip(condlist[::-1], choicelist[::-1], strict=True):
        default = np.where(condition, choice, default)
    return default


def _piecewise(x: Any, condlist: Any, funclist: Any) -> Any:
    conditions = list(condlist) if isinstance(condlist, list | tuple) else [condlist]
    pieces = [piece(x) if callable(piece) else piece for piece in funclist]
    chosen, rest = pieces[: len(conditions)], pieces[len(conditions) :]
    return _select(conditions[::-1], chosen[::-1], *rest)


def _pad(array: Any, pad_width: Any, mode: str = "constant", **keywords: Any) -> Any:
    if mode not in ("constant", "edge", "wrap", "reflect", "symmetric"):
        raise Untraceable(f"it pads with {mode}")
    return _like(array, np.pad(packed(array), pad_width, mode, **keywords))  # type: ignore[call-overload]


def _polyval(p: Any, x: Any) -> Any:
    return reduce(lambda value, coefficient: value * x + coefficient, p, np.zeros(np.shape(x)))


def _diff(a: Any, n: int = 1, axis: int = -1) -> Any:
    a = np.moveaxis(a, axis, 0)
    for _ in range(n):
        a = a[1:] - a[:-1]
    return np.moveaxis(a, 0, axis)


def _rearranged(function: Any, first: Any, *rest: Any, **keywords: Any) -> Any:
    if recorder_of(*rest):
        raise Untraceable(f"it calls {function.__name__} with a traced index")
    many = isinstance(first, list | tuple)
    keywords.pop("dtype", None)
    moved = function([packed(a) for a in first] if many else packed(first), *rest, **keywords)
    return (
        [_like(first, part) for part in moved] if isinstance(moved, list) else _like(first, moved)
    )


def _like(traced: Any, terms: Any) -> Any:
    recorder = recorder_of(traced)
    assert recorder is not None
    return wrapped(recorder, terms)


def _x_log_y(x: Any, y: Any) -> Any:
    return np.where(x == 0, 0.0, x * np.log(y)) if not isinstance(x, Traced) else x * np.log(y)


def _log_add_exp(a: Any, b: Any) -> Any:
    top = np.maximum(a, b)
    return top + np.log(np.exp(a - top) + np.exp(b - top))


def _log_gamma(x: Any) -> Any:
    return applied(o.LOG_GAMMA, x) if isinstance(x, Traced) else np.vectorize(math.lgamma)(x)


UFUNCS.update(
    {name: partial(applied, op) for name, op in _OPERATORS.items()},
    add=add,
    subtract=lambda a, b: add(a, -b if isinstance(b, Traced) else np.negative(b, dtype=float)),
    multiply=multiply,
    divide=_divide,
    power=_power,
    float_power=_power,
    matmul=_matmul,
    negative=lambda x: multiply(x, -1.0),
    positive=lambda x: multiply(x, 1.0),
    conjugate=lambda x: +x,
    reciprocal=lambda x: 1.0 / x,
    remainder=lambda a, b: a - b * np.floor(a / b),
    floor_divide=lambda a, b: np.floor(a / b),
    sign=lambda x: (x > 0.0) - (x < 0.0),
    copysign=lambda a, b: abs(a) * (1.0 - 2.0 * (b < 0.0)),
    heaviside=lambda x, at_zero: (x > 0.0) + at_zero * (x == 0.0),
    hypot=lambda a, b: np.sqrt(a**2 + b**2),
    cbrt=lambda x: applied(o.SIGNED_POWER, x, 1 / 3),
    exp2=lambda x: np.exp(_LOG_2 * x),
    exp10=lambda x: 10.0**x,
    log2=lambda x: np.log(x) / _LOG_2,
    logaddexp=_log_add_exp,
    **dict.fromkeys(("deg2rad", "radians"), lambda x: x * (math.pi / 180)),
    **dict.fromkeys(("rad2deg", "degrees"), lambda x: x * (180 / math.pi)),
    ndtr=lambda x: applied(o.ERFC, x / -_ROOT_2) / 2,
    log_ndtr=lambda x: np.log(applied(o.ERFC, x / -_ROOT_2) / 2),
    logit=lambda x: np.log(x / (1.0 - x)),
    log_expit=lambda x: -_log_add_exp(0.0, -x),
    gamma=lambda x: np.exp(_log_gamma(x)),
    loggamma=_log_gamma,
    betaln=lambda a, b: _log_gamma(a) + _log_gamma(b) - _log_gamma(a + b),
    beta=lambda a, b: np.exp(_log_gamma(a) + _log_gamma(b) - _log_gamma(a + b)),
    xlogy=_x_log_y,
    xlog1py=lambda x, y: x * np.log1p(y),
    entr=lambda x: -x * np.log(x),
    rel_entr=lambda x, y: _x_log_y(x, x / y),
    kl_div=lambda x, y: _x_log_y(x, x / y) - x + y,
)
REDUCTIONS.update(
    {u.__name__: partial(_fold, u, axis=0) for u in (np.multiply, np.maximum, np.minimum)},
    add=partial(_sum, axis=0),
)
FUNCTIONS.update(
    {f: partial(_rearranged, f) for f in (getattr(np, name) for name in _REARRANGEMENTS.split())}
)
_OWN: dict[Any, Any] = {
    np.shape: lambda a: a.shape,
    np.ndim: lambda a: a.ndim,
    np.size: lambda a, axis=None: np.size(a.packed, axis),
    np.real: lambda a: a,
    np.sum: _sum,
    np.mean: _mean,
    np.var: _variance,
    np.std: lambda *given, **keywords: np.sqrt(_variance(*given, **keywords)),
    np.prod: partial(_fold, np.multiply),
    np.all: partial(_fold, np.logical_and),
    np.any: partial(_fold, np.logical_or),
    **dict.fromkeys((np.max, np.amax), partial(_fold, np.maximum)),
    **dict.fromkeys((np.min, np.amin), partial(_fold, np.minimum)),
    np.cumsum: partial(_running, np.add),
    np.cumprod: partial(_running, np.multiply),
    np.dot: lambda a, b: _matmul(a, b) if np.ndim(a) and np.ndim(b) else np.multiply(a, b),
    np.outer: lambda a, b: np.ravel(repacked(a))[:, None] * np.ravel(repacked(b)),
    np.linalg.norm: _norm,
    np.where: _where,
    np.select: _select,
    np.piecewise: _piecewise,
    np.clip: _clip,
    np.interp: _interp,
    np.polyval: _polyval,
    np.diff: _diff,
    np.pad: _pad,
    np.sinc: lambda x: np.where(x == 0.0, 1.0, np.sin(np.pi * x) / (np.pi * x)),
    np.full_like: lambda a, fill_value, dtype=None: np.zeros_like(a) + fill_value,
}
FUNCTIONS.update(_OWN)
