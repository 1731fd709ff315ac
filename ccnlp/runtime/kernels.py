"""The one way to compile a function with numba: cached, and with IEEE arithmetic.

Importing numba takes longer than most launches, so the decorators only take note of a function.
A lean kernel is kept as machine code that loads without numba (machine_code.py). Other kernels,
and all of them on a platform where that cannot be done, go through numba's own cache.
"""

import contextlib
import functools
import pickle
import sys
import threading
import zlib
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any, TypeVar, cast

import numpy as np

from ccnlp.runtime import cache_files, clock, kernel_cache, machine_code

Function = TypeVar("Function", bound=Callable[..., Any])

# Casts for kernels. One integer type means one compiled version of each helper, and an unsigned
# index spares a loop the check for a negative one.
int64: Callable[[Any], int] = cast(Any, np.int64)
unsigned: Callable[[Any], int] = cast(Any, np.uint32)

# Without reference counts, passing arrays is free and compiling is quick.
_NO_ALLOCATION = {"_nrt": False}
_NOT_FOR_PYTHON = {"no_cpython_wrapper": True, **_NO_ALLOCATION}
_PREPARING = threading.RLock()


def kernel(function: Function) -> Function:
    """Compile on first call and keep the result on disk. Indices are not checked."""
    return cast(Function, _Kernel(function, {}))


def lean_kernel(function: Function) -> Function:
    """A kernel that works only in the arrays it is given, and may raise without leaking them."""
    return cast(Function, _LeanKernel(function))


def helper(function: Function) -> Function:
    """Compile for kernels to call. It cannot allocate arrays or be called from Python."""
    return cast(Function, _Compiled(function, _NOT_FOR_PYTHON))


def inlined(function: Function) -> Function:
    """A helper compiled into each caller, so that results it does not use cost nothing."""
    return cast(Function, _Compiled(function, {"forceinline": True, **_NOT_FOR_PYTHON}))


def intrinsic(function: Callable[..., Any]) -> Any:
    """An operation for kernels, written as LLVM code: see `numba.extending.intrinsic`."""
    return _Intrinsic(function, {})


@functools.cache
def _numba() -> Any:
    with clock.exempt():
        import numba.extending

    clock.watch_compiler()
    return numba


class _Compiled:
    def __init__(self, function: Callable[..., Any], options: dict[str, bool]) -> None:
        self.py_func, self._options = function, options
        self.__name__, self.__doc__ = function.__name__, function.__doc__

    @property
    def _numba_type_(self) -> Any:
        """How numba learns what this is, when a kernel calls it."""
        return _numba().types.Dispatcher(self._inner)

    @functools.cached_property
    def _inner(self) -> Any:
        return self._jit(**self._options)

    def _jit(self, **options: bool) -> Any:
        return _numba().njit(self.py_func, error_model="numpy", no_cfunc_wrapper=True, **options)


class _Intrinsic(_Compiled):
    @functools.cached_property
    def _numba_type_(self) -> Any:
        self._inner = _numba().extending.intrinsic(self.py_func)
        context = _numba().core.registry.cpu_target.typing_context
        context.refresh()
        return context.resolve_value_type(self._inner)


class _Kernel(_Compiled):
    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._cached(*arguments, **keywords)

    @property
    def signatures(self) -> list[Any]:
        """One for each version that this process has compiled or loaded."""
        made = (vars(self).get(name) for name in ("_cached", "_inner"))
        return [signature for each in made if each is not None for signature in each.signatures]

    @functools.cached_property
    def _cached(self) -> Any:
        # numba invalidates a cache entry only when the kernel's own file changes.
        self.py_func.__qualname__ = f"{self.__name__}_{_digest(self.py_func.__module__):08x}"
        try:
            return self._jit(cache=True, **self._options)
        except RuntimeError:  # neither the package folder nor the home folder is writable
            _numba().config.CACHE_DIR = cache_files.private_temporary_folder() or ""
            return self._jit(cache=True, **self._options)


class _LeanKernel(_Kernel):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, _NOT_FOR_PYTHON)
        self._entries: list[Callable[..., Any]] = []
        self._count = function.__code__.co_argcount
        self._waiting: list[machine_code.Image] = []
        self._needs_numba = function.__closure__ is not None  # a name would not tell two apart
        self.stats = SimpleNamespace(cache_hits=[], cache_path=None)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        is_plain = len(arguments) == self._count and not keywords
        if (
            is_plain
            and self._entries
            and (result := self._entries[0](*arguments)) is not NotImplemented
        ):
            return result
        if not is_plain:
            import inspect

            bound = inspect.signature(self.py_func).bind(*arguments, **keywords)
            bound.apply_defaults()
            arguments = bound.args
        while True:
            for entry in self._entries:
                if (result := entry(*arguments)) is not NotImplemented:
                    return result
            if self._needs_numba and not self._waiting:
                return self._cached(*arguments)
            known = len(self._entries)
            with _PREPARING, clock.exempt():
                if known == len(self._entries) and not self._load() and not self._needs_numba:
                    self._compile(arguments)
            if known == len(self._entries):
                return self._cached(*arguments)

    @property
    def signatures(self) -> list[Any]:
        return [*self._entries, *super().signatures]

    def _load(self) -> bool:
        """Whether a version was added. One whose argument classes are not imported yet waits."""
        known = len(self._entries)
        if not self._file.was_read:
            self._waiting, self._needs_numba = self._file.read()
            self.stats.cache_path = self._file.stored.folder
        for image in list(self._waiting):
            if (entry := machine_code.load(image)) is not None:
                self._waiting.remove(image)
                self._entries.append(entry)
                self.stats.cache_hits.append(entry)
        return len(self._entries) > known

    def _compile(self, arguments: tuple[Any, ...]) -> None:
        _numba()
        from ccnlp.runtime import entry_point

        image = entry_point.compiled(self._inner, arguments)
        entry = image and machine_code.load(image)
        if entry is None or entry(*arguments, None) is NotImplemented:
            image, self._needs_numba = None, True
        else:
            self._entries.append(entry)
        self._file.add(image)
        self.stats.cache_path = self._file.stored.folder

    @functools.cached_property
    def _file(self) -> kernel_cache.File:
        return kernel_cache.File(self.py_func, _digest(self.py_func.__module__))

    @functools.cached_property
    def _cached(self) -> Any:
        dispatcher = _Kernel(self.py_func, _NO_ALLOCATION)._cached
        # Before it loads any cached code, numba imports its whole compiler and runtime. These
        # kernels need neither.
        cache = getattr(dispatcher, "_cache", None)
        if cache is not None and hasattr(cache, "_load_overload"):
            cache.load_overload = functools.partial(_load_quickly, cache)
        return dispatcher


def _load_quickly(cache: Any, signature: Any, context: Any) -> Any:
    try:
        return cache._load_overload(signature, context)
    except (OSError, EOFError, pickle.UnpicklingError):  # a damaged entry is compiled again
        with contextlib.suppress(OSError):
            cache.flush()
        return None


@functools.cache
def _digest(module: str) -> int:
    """Of the source of a module, and of all whose kernels or constants its kernels can reach."""
    reached = [module]
    for name in reached:
        for value in list(vars(sys.modules[name]).values()):
            if isinstance(value, _Compiled):
                found = value.py_func.__module__
            elif type(value) is ModuleType and value.__name__.startswith("ccnlp."):
                found = value.__name__
            else:
                continue
            reached += [found] * (found not in reached)
    return sum(map(_checksum, {*reached, __name__})) % 2**32


@functools.cache
def _checksum(module: str) -> int:
    with open(sys.modules[module].__file__ or "", "rb") as file:
        return zlib.crc32(file.read())
