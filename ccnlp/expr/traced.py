"""Numbers and arrays that record what NumPy code does to them."""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ccnlp.expr import operators as o
from ccnlp.expr.recorder import Packed, Recorder, Untraceable, scaled

Rule = Callable[..., Any]
# By name, so that scipy.special need not be imported. traced_rules.py fills them.
UFUNCS: dict[str, Rule] = {}
REDUCTIONS: dict[str, Rule] = {}
FUNCTIONS: dict[Any, Rule] = {}

_NUMBERS = (float, int, np.floating, np.integer)
_METHODS = {
    "sum", "mean", "prod", "max", "min", "std", "var", "cumsum", "cumprod", "dot", "clip", "trace",
    "ravel", "squeeze", "swapaxes", "repeat", "take", "diagonal", "copy", "all", "any",
}  # fmt: skip


class Traced(NDArrayOperatorsMixin):
    __slots__ = ("packed", "recorder")
    __array_priority__ = 100.0
    dtype = np.dtype(float)
    imag = 0.0

    def __init__(self, recorder: Recorder, packed: Any) -> None:
        self.recorder, self.packed = recorder, packed

    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, *inputs: Any, out: Any = None, **keywords: Any
    ) -> Any:
        name = ufunc.__name__
        rule = {"__call__": UFUNCS, "reduce": REDUCTIONS}.get(method, {}).get(name)
        if method == "outer":
            return ufunc(self._as_column(*inputs), inputs[1])
        if rule is None:
            raise Untraceable(f"it calls {name}" + f".{method}" * (method != "__call__"))
        taken = keywords.pop("where", None)
        inputs = tuple(_settled(value) for value in inputs)
        if any(isinstance(value, Traced) for value in inputs):
            answer = rule(*inputs, **keywords)
        elif (answer := getattr(ufunc, method)(*inputs, **keywords)).dtype == float:
            answer = wrapped(self.recorder, packed(answer))  # it may yet be written to
        if out is None:
            return answer
        if taken is not None:
            answer = np.where(taken, answer, out[0])
        out[0][...] = answer
        return out[0]

    def __array_function__(self, function: Any, types: Any, args: Any, keywords: Any) -> Any:
        if function in FUNCTIONS:
            return FUNCTIONS[function](*args, **keywords)
        # Much of NumPy is plain Python, which serves arrays of objects too.
        return repacked(function._implementation(*mapped(_objects, args), **keywords))

    def __getattr__(self, name: str) -> Any:
        """NumPy applies a ufunc to an array of objects by calling their method of its name."""
        if name in _METHODS or (name in UFUNCS and hasattr(np, name)):
            return partial(getattr(np, name), self)
        if name in ("shape", "ndim", "size"):
            return getattr(np.asarray(self.packed), name)
        if name in ("T", "real"):
            return np.transpose(self) if name == "T" else self
        raise AttributeError(name)

    def reshape(self, *shape: Any, **keywords: Any) -> Any:
        return wrapped(self.recorder, np.asarray(self.packed).reshape(*shape, **keywords))

    def transpose(self, *axes: Any) -> Any:
        return wrapped(self.recorder, np.asarray(self.packed).transpose(*axes))

    def flatten(self, order: Any = "C") -> Any:
        return wrapped(self.recorder, np.asarray(self.packed).flatten(order))

    def astype(self, dtype: Any, **keywords: Any) -> Any:
        if np.dtype(dtype) != float:
            raise Untraceable(f"it converts to {np.dtype(dtype)}")
        return self.copy()

    def item(self) -> Any:
        return self.reshape(())

    def __bool__(self) -> NoReturn:
        raise Untraceable("it branches on a value")

    def __float__(self) -> NoReturn:
        raise Untraceable("it needs a plain number")

    __int__ = __complex__ = __float__

    def __format__(self, specification: str) -> str:
        return "?"

    def __repr__(self) -> str:
        return "<traced>"

    def _as_column(self, a: Any, b: Any) -> Any:
        return wrapped(self.recorder, packed(a).reshape(np.shape(a) + (1,) * np.ndim(b)))


class Scalar(Traced):
    """It is no sequence, so that NumPy can hold it as an object. Its slot is never the constant."""

    __slots__ = ()

    def __add__(self, other: Any) -> Any:
        if (b := _single(other)) is None:
            return np.add(self, other)
        return Scalar(self.recorder, self.recorder.node(o.SUM, self.packed, b)) if b else self

    def __mul__(self, other: Any) -> Any:
        if (b := _single(other)) is None:
            return np.multiply(self, other)
        if b.imag:
            return Scalar(self.recorder, self.recorder.node(o.TIMES, self.packed, b))
        scale = self.packed.real * b.real
        return Scalar(self.recorder, complex(scale, self.packed.imag)) if scale else np.float64(0)

    def __truediv__(self, other: Any) -> Any:
        if (b := _single(other)) is None:
            return np.divide(self, other)
        if b.imag or not b.real:
            return Scalar(self.recorder, self.recorder.node(o.DIVIDE, self.packed, b))
        return Scalar(self.recorder, complex(self.packed.real / b.real, self.packed.imag))

    def __neg__(self) -> Any:
        return Scalar(self.recorder, complex(-self.packed.real, self.packed.imag))

    def __sub__(self, other: Any) -> Any:
        return np.subtract(self, other) if _single(other) is None else self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __rtruediv__(self, other: Any) -> Any:
        return applied(o.DIVIDE, other, self)

    def __pow__(self, other: Any) -> Any:
        return UFUNCS["power"](self, other)

    __radd__ = __iadd__ = __add__
    __rmul__ = __imul__ = __mul__
    __isub__, __itruediv__, __ipow__ = __sub__, __truediv__, __pow__


class Array(Traced):
    """A slice is a view, as in NumPy."""

    __slots__ = ()

    def __len__(self) -> int:
        return len(self.packed)

    def __iter__(self) -> Iterator[Any]:
        return (wrapped(self.recorder, part) for part in self.packed)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, Traced):
            raise Untraceable("it selects by value")
        return wrapped(self.recorder, self.packed[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        if isinstance(key, Traced) and np.ndim(value) == 0:
            key, value = ..., np.where(key, value, self)
        self.packed[key] = packed(value)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        if not self.packed.imag.any():
            return self.packed.real.astype(dtype or float)
        if dtype is not None and np.dtype(dtype).kind != "O":
            raise Untraceable("it needs an array of plain numbers")
        out = np.empty(self.packed.size, object)
        out[:] = [wrapped(self.recorder, term) for term in self.packed.ravel().tolist()]
        return out.reshape(self.packed.shape)

    def tolist(self) -> Any:
        return np.asarray(self).tolist()

    def fill(self, value: Any) -> None:
        self[...] = value


def wrapped(recorder: Recorder, terms: Any) -> Any:
    if isinstance(terms, np.ndarray) and terms.ndim:
        return Array(recorder, terms)
    terms = complex(terms)
    return Scalar(recorder, terms) if terms.imag else np.float64(terms.real)


def packed(value: Any) -> Packed:
    """Numbers, traced values, and nested lists or arrays of either."""
    if isinstance(value, Traced):
        return np.asarray(value.packed)
    if not isinstance(value, list | tuple):
        value = np.asarray(value)
        if value.dtype.kind in "biuf":
            return value.astype(complex)
        if value.dtype.kind == "O" and value.ndim == 0 and isinstance(value.item(), Traced):
            return packed(value.item())
        if value.dtype.kind != "O" or value.ndim == 0:
            raise Untraceable("it computes with other than real numbers")
    return np.array([v.packed if type(v) is Scalar else packed(v) for v in value], complex)


def recorder_of(*values: Any) -> Recorder | None:
    for value in values:
        if isinstance(value, Traced):
            return value.recorder
        if isinstance(value, np.ndarray) and value.dtype.kind == "O":
            value = value.ravel().tolist()
        if isinstance(value, list | tuple) and (found := recorder_of(*value)):
            return found
    return None


def repacked(value: Any) -> Any:
    """One traced array in place of a list or an array of objects, if any of them is traced."""
    recorder = recorder_of(value)
    if recorder is None:
        plain = np.asarray(value) if isinstance(value, list | tuple) else value
        return plain.astype(float) if getattr(plain, "dtype", None) == np.dtype(object) else plain
    return wrapped(recorder, packed(value))


def mapped(function: Callable[[Any], Any], values: Any) -> Any:
    if isinstance(values, list | tuple):
        return type(values)(mapped(function, value) for value in values)
    return function(values)


def applied(op: int, *operands: Any) -> Any:
    """An operator of the tape, element by element."""
    recorder, singles = recorder_of(*operands), [_single(operand) for operand in operands]
    assert recorder is not None
    if None not in singles:
        return Scalar(recorder, recorder.node(op, *singles))
    return wrapped(recorder, recorder.apply(op, *map(packed, operands)))


def add(a: Any, b: Any) -> Any:
    if (single := _with_scalars(operator.add, a, b)) is not None:
        return single
    recorder, terms = recorder_of(a, b), np.broadcast_arrays(packed(a), packed(b))
    assert recorder is not None
    if not (np.logical_or(terms[0].imag, terms[1].imag).all() and all(t.any() for t in terms)):
        return wrapped(recorder, recorder.sums(np.stack(terms, axis=-1)))  # it folds constants
    return wrapped(recorder, recorder.apply(o.SUM, *terms))


def multiply(a: Any, b: Any) -> Any:
    if (single := _with_scalars(operator.mul, a, b)) is not None:
        return single
    recorder, a, b = recorder_of(a, b), packed(a), packed(b)
    assert recorder is not None
    if not (a.imag.any() and b.imag.any()):
        return wrapped(recorder, scaled(a, b.real) if a.imag.any() else scaled(b, a.real))
    if a.imag.all() and b.imag.all():
        return wrapped(recorder, recorder.apply(o.TIMES, a, b))
    a, b = np.broadcast_arrays(a, b)
    out, curved = np.where(a.imag, scaled(a, b.real), scaled(b, a.real)), a.imag * b.imag != 0.0
    out[curved] = recorder.apply(o.TIMES, a[curved], b[curved])
    return wrapped(recorder, out)


def _with_scalars(operation: Rule, a: Any, b: Any) -> Any:
    """For an operation that commutes. None if an operand is an array."""
    if _single(a) is None or _single(b) is None:
        return None
    return operation(a, b) if type(a) is Scalar else operation(b, a)


def _single(value: Any) -> Any:
    if type(value) is Scalar:
        return value.packed
    return complex(value) if isinstance(value, _NUMBERS) else None


def _settled(value: Any) -> Any:
    """Traced if any of it varies, and otherwise plain."""
    if type(value) is Array:
        return value if value.packed.imag.any() else value.packed.real
    return repacked(value) if isinstance(value, list | tuple | np.ndarray) else value


def _objects(value: Any) -> Any:
    return np.asarray(value) if isinstance(value, Traced) else value
