"""The one way to compile a function with numba: cached, and with IEEE arithmetic."""

import functools
import os
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.dispatcher import Dispatcher

from ccnlp.runtime import clock

Function = TypeVar("Function", bound=Callable[..., Any])

clock.watch_compiler()


def kernel(function: Function) -> Function:
    """Compile on first call and keep the result on disk. Indices are not checked."""
    # numba invalidates a cache entry only when the kernel's own file changes.
    function.__qualname__ += f"_{_digest_of_callees(function):08x}"
    compile_cached = numba.njit(cache=True, error_model="numpy")
    try:
        return compile_cached(function)
    except RuntimeError:  # neither the package folder nor the home folder is writable
        numba.config.CACHE_DIR = _private_temporary_folder()
        return compile_cached(function)


def inlined(function: Function) -> Function:
    """Compile into each calling kernel, so that results it does not use cost nothing."""
    # With no reference counts, passing arrays is free; in return it cannot allocate one.
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(forceinline=True, error_model="numpy", **options)(function)


def helper(function: Function) -> Function:
    """Compile for kernels to call. It cannot allocate arrays or be called from Python."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(error_model="numpy", **options)(function)


def _digest_of_callees(function: Callable[..., Any]) -> int:
    compiled = (value for value in function.__globals__.values() if isinstance(value, Dispatcher))
    files = {callee.py_func.__code__.co_filename for callee in compiled}
    return sum(map(_checksum, files - {function.__code__.co_filename})) % 2**32


@functools.cache
def _checksum(path: str) -> int:
    return zlib.crc32(Path(path).read_bytes())


def _private_temporary_folder() -> str:
    """Cached kernels are code, so a folder that someone else can write to will not do."""
    if hasattr(os, "getuid"):
        folder = Path(tempfile.gettempdir(), f"ccnlp-kernels-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o022:
            return str(folder)
    return tempfile.mkdtemp(prefix="ccnlp-kernels-")
