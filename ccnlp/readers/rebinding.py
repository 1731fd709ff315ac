"""A copy of a function that sees other things under its global and enclosed names.

Nothing is patched in place, so the user's own function and other threads are not disturbed.
"""

import builtins
import contextlib
import functools
import sysconfig
from collections.abc import Callable, Iterator, Mapping
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

_INSTALLED = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_WRAPPERS = ("ccnlp.optimize.", "ccnlp.readers.callables")
_MOST_ITEMS = 100


class Rebinding:
    """It applies `substitute` to a value, and to all that the user's own functions in it name."""

    def __init__(
        self, substitute: Callable[[Any], Any], built_in: Mapping[str, Any] | None = None
    ) -> None:
        self._substitute, self._builtins = substitute, {**vars(builtins), **(built_in or {})}
        self._copies: dict[int, tuple[Any, Any]] = {}

    def __call__(self, value: Any) -> Any:
        if id(value) in self._copies:
            return self._copies[id(value)][1]
        if (other := self._substitute(value)) is not value:
            return other
        if isinstance(value, FunctionType) and _is_the_users(value):
            return self._copy(value)
        if isinstance(value, MethodType):
            return MethodType(self(value.__func__), value.__self__)
        if isinstance(value, functools.partial):
            return functools.partial(self(value.func), *self(value.args), **self(value.keywords))
        if type(value) in (tuple, list, dict) and len(value) <= _MOST_ITEMS:
            # A copy also keeps traced values out of a list in which the function logs its calls.
            self._copies[id(value)] = value, value
            is_dict = type(value) is dict
            items = (
                zip(value, map(self, value.values()), strict=True) if is_dict else map(self, value)
            )
            self._copies[id(value)] = value, (other := type(value)(items))
        return other

    def _copy(self, function: FunctionType) -> FunctionType:
        names = {"__name__": function.__module__, "__builtins__": self._builtins}
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, names, function.__name__, None, cells)
        self._copies[id(function)] = function, copy  # it may name itself
        for name in set(_names(function.__code__)) & function.__globals__.keys():
            names[name] = self(function.__globals__[name])
        for cell, original in zip(cells, function.__closure__ or (), strict=True):
            with contextlib.suppress(ValueError):  # it is empty
                cell.cell_contents = self(original.cell_contents)
        copy.__defaults__ = self(function.__defaults__)
        copy.__kwdefaults__ = self(function.__kwdefaults__)
        return copy


def _is_the_users(function: FunctionType) -> bool:
    """An installed package's functions are left alone, but for those that wrap a user's."""
    module = function.__module__ or ""
    if module.startswith("ccnlp."):
        return module.startswith(_WRAPPERS) and "<locals>" in function.__qualname__
    return not function.__code__.co_filename.startswith(_INSTALLED)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
