"""What a function is given in place of the library code that insists on plain numbers."""

import builtins
import math
import sys
from collections.abc import Callable
from functools import partial, reduce
from types import ModuleType
from typing import Any

import numpy as np
from scipy import sparse

from ccnlp.expr import traced_rules as traced_rules  # it fills the tables
from ccnlp.expr.recorder import Recorder, Untraceable, scaled
from ccnlp.expr.traced import UFUNCS, Array, Traced, packed, recorder_of, repacked, wrapped
from ccnlp.readers.rebinding import Rebinding

_MATH_NAMES = {
    "asin": "arcsin", "acos": "arccos", "atan": "arctan", "atan2": "arctan2", "asinh": "arcsinh",
    "acosh": "arccosh", "atanh": "arctanh", "pow": "power", "lgamma": "gammaln",
}  # fmt: skip
_MODULES = ("numpy", "math", "scipy", "scipy.special", "scipy.stats", "scipy.linalg")
_LOG_ROOT_2_PI = math.log(2.0 * math.pi) / 2


def for_tracing(recorder: Recorder) -> Rebinding:
    def substitute(value: Any) -> Any:
        if isinstance(value, ModuleType):
            return _Module(value, substitute) if value.__name__ in _MODULES else value
        if sparse.issparse(value):
            return _Sparse(value)
        if not callable(value):
            return value
        if id(value) in _ALLOCATORS:
            return partial(_allocated, recorder, value)
        rule = _RULES.get(id(value)) or _scipy_rule(value)
        return _Normal(value) if rule is _Normal else _either(value, rule) if rule else value

    def importing(*given: Any) -> Any:
        return substitute(builtins.__import__(*given))

    return Rebinding(substitute, {**_BUILT_IN, "__import__": importing})


class _Module:
    def __init__(self, module: ModuleType, substitute: Callable[[Any], Any]) -> None:
        self._module, self._substitute = module, substitute

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, value := self._substitute(getattr(self._module, name)))
        return value


class _Sparse:
    __array_ufunc__ = None

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix

    def __matmul__(self, x: Any) -> Any:
        if not isinstance(x := repacked(x), Traced):
            return self._matrix @ x
        if x.ndim > 1:
            return np.column_stack([self @ column for column in x.T])
        rows = self._matrix.tocsr().tocoo()
        terms = scaled(x.packed[rows.col], rows.data)
        return Array(x.recorder, x.recorder.sums_by(terms, rows.row, rows.shape[0]))

    def __rmatmul__(self, x: Any) -> Any:
        return (self.T @ x.T).T

    def __mul__(self, x: Any) -> Any:
        is_product = sparse.isspmatrix(self._matrix) and np.ndim(x)
        return self @ x if is_product else _Sparse(self._matrix * x)

    def __rmul__(self, factor: float) -> Any:
        return _Sparse(factor * self._matrix)

    def __neg__(self) -> Any:
        return _Sparse(-self._matrix)

    def __getattr__(self, name: str) -> Any:
        return _Sparse(self._matrix.T) if name == "T" else getattr(self._matrix, name)

    dot = __matmul__


class _Normal:
    """scipy.stats.norm."""

    def __init__(self, norm: Any) -> None:
        self._norm = norm

    def __getattr__(self, name: str) -> Any:
        def rule(x: Any, loc: Any = 0.0, scale: Any = 1.0) -> Any:
            z = (x - loc) / scale
            if name in ("pdf", "logpdf"):
                exponent = -(z**2) / 2 - _LOG_ROOT_2_PI
                return np.exp(exponent) / scale if name == "pdf" else exponent - np.log(scale)
            if name not in ("cdf", "sf", "logcdf", "logsf"):
                raise Untraceable(f"it calls norm.{name}")
            share = UFUNCS["ndtr"](-z if name.endswith("sf") else z)
            return np.log(share) if name.startswith("log") else share

        return _either(getattr(self._norm, name), rule)


def _either(plain: Any, rule: Any) -> Any:
    def call(*given: Any, **keywords: Any) -> Any:
        return (rule if recorder_of(*given, *keywords.values()) else plain)(*given, **keywords)

    return call


def _allocated(recorder: Recorder, allocate: Any, *given: Any, **keywords: Any) -> Any:
    """An array into which traced values can be written."""
    if allocate in (np.full, np.full_like) and recorder_of(*given[1:]):
        return allocate(given[0], 0.0) + given[1]
    array: Any = {np.empty: np.zeros, np.empty_like: np.zeros_like}.get(allocate, allocate)
    out = array(*given, **keywords)
    is_plain = isinstance(out, np.ndarray) and out.dtype == float and out.ndim
    return Array(recorder, out.astype(complex)) if is_plain else out


def _array(values: Any, dtype: Any = None, *, ndmin: int = 0, copy: Any = True) -> Any:
    recorder, terms = recorder_of(values), packed(values)
    assert recorder is not None
    return wrapped(recorder, np.array(terms, ndmin=ndmin, copy=copy or None))


def _extreme(ufunc: np.ufunc, *values: Any) -> Any:
    return reduce(ufunc, values if len(values) > 1 else values[0])


def _log_sum_exp(a: Any, axis: Any = None) -> Any:
    top = np.max(a := repacked(a), axis, keepdims=True)
    return np.log(np.sum(np.exp(a - top), axis)) + np.squeeze(top, axis)


def _softmax(x: Any, axis: Any = None) -> Any:
    weights = np.exp((x := repacked(x)) - np.max(x, axis, keepdims=True))
    return weights / np.sum(weights, axis, keepdims=True)


def _scipy_rule(value: Any) -> Any:
    """A module that is not loaded cannot be what the function names."""
    for module, name, rule in _SCIPY:
        if value is getattr(sys.modules.get(module), name, None):
            return rule
    return None


_ALLOCATORS = {
    id(getattr(np, name + like))
    for name in ("zeros", "ones", "empty", "full")
    for like in ("", "_like")
}
_RULES: dict[int, Any] = {
    **{
        id(function): UFUNCS[_MATH_NAMES.get(name, name)]
        for name, function in vars(math).items()
        if _MATH_NAMES.get(name, name) in UFUNCS and name != "remainder"
    },
    id(math.log): lambda x, base=math.e: np.log(x) / np.log(base),
    id(math.fsum): sum,
    id(np.array): _array,
    **dict.fromkeys((id(np.asarray), id(np.asanyarray)), partial(_array, copy=False)),
    # NumPy does not look inside a list for traced values.
    **{
        id(function): lambda a, *given, f=function, **keywords: f(repacked(a), *given, **keywords)
        for function in (np.sum, np.mean, np.prod, np.max, np.min, np.linalg.norm, np.polyval)
    },
}
_SCIPY = (
    ("scipy.special", "logsumexp", _log_sum_exp),
    ("scipy.special", "softmax", _softmax),
    ("scipy.linalg", "norm", _RULES[id(np.linalg.norm)]),
    ("scipy.stats", "norm", _Normal),
)
_BUILT_IN = {
    "max": _either(max, partial(_extreme, np.maximum)),
    "min": _either(min, partial(_extreme, np.minimum)),
    "print": lambda *given, **keywords: None,
}
