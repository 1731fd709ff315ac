"""Machine code that becomes a Python function without numba or LLVM.

An image is a block of code and constants, with the places where addresses must be filled in. It
holds a function in CPython's METH_FASTCALL convention (entry_point.py). Only Linux on x86-64
has images, as linker.py reads only its object files.
"""

import ctypes
import functools
import mmap
import os
import pickle
import struct
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ccnlp.runtime.cache_files import warn_once

FORMAT = 1  # raise it with any change to what an image holds, here or in entry_point.py
_METH_FASTCALL = 0x80


class Image(NamedTuple):
    signature: str
    code: bytes
    entry: int
    addresses: dict[str, list[tuple[int, int]]]
    """By symbol, "" for the image itself: where its address goes, and what is added to it."""
    constants: list[tuple[str, str]]
    """The classes, by module and name, and the dtypes that the entry point checks against."""


class _MethodDef(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("function", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


def is_supported() -> bool:
    is_cpython = sys.implementation.name == "cpython"
    return is_cpython and sys.platform == "linux" and os.uname().machine == "x86_64"


@functools.cache
def address_of(symbol: str) -> int | None:
    """In the interpreter or the C library."""
    try:
        return ctypes.cast(ctypes.pythonapi[symbol], ctypes.c_void_p).value
    except AttributeError:
        return None


def load(image: Image) -> Callable[..., Any] | None:
    """The function answers NotImplemented to arguments of other types than it was compiled for.

    None if a class or a symbol that it needs is not loaded, or memory cannot be made executable.
    """
    constants = [
        getattr(sys.modules.get(module), name, None) if module else np.dtype(name)
        for module, name in image.constants
    ]
    if any(constant is None for constant in constants):
        return None
    memory = mmap.mmap(-1, len(image.code), mmap.MAP_PRIVATE)
    memory[:] = image.code
    base = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    for symbol, places in image.addresses.items():
        if (address := address_of(symbol) if symbol else base) is None:
            return None
        for place, addend in places:
            struct.pack_into("<q", memory, place, address + addend)
    protect = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int)
    if protect(address_of("mprotect") or 0)(base, len(memory), mmap.PROT_READ | mmap.PROT_EXEC):
        warn_once("this system lets ccnlp load no machine code, so kernels load through numba")
        return None
    definition = _MethodDef(b"kernel", base + image.entry, _METH_FASTCALL, None)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object((memory, definition)))  # they outlive the function
    new = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    table = (_raise, NotImplemented, None, *constants)
    return new(address_of("PyCFunction_NewEx") or 0)(ctypes.addressof(definition), table, None)


def _raise(pickled: bytes) -> NoReturn:
    kind, arguments, _ = pickle.loads(pickled)
    raise kind(*arguments or ())
