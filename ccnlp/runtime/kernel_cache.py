"""The files that hold the machine code of lean kernels, one for each kernel and kind of machine."""

import contextlib
import functools
import os
import sys
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ccnlp.runtime import cache_files, machine_code
from ccnlp.runtime.cache_files import CacheFile
from ccnlp.runtime.machine_code import Image

PORTABLE = os.path.join(os.path.dirname(__file__), "portable")
_SETTINGS_THAT_CHANGE_CODE = (
    "BOUNDSCHECK", "CPU_FEATURES", "CPU_NAME", "DEBUGINFO", "DISABLE_JIT", "ENABLE_AVX",
    "LOOP_VECTORIZE", "OPT", "SLP_VECTORIZE",
)  # fmt: skip
_GENERIC = {"NUMBA_CPU_NAME": "generic"}


class File:
    """It holds an image for each signature, and whether there is one that only numba can run.

    A wheel's build leaves such files in PORTABLE, for a generic CPU and any Python of one layout.
    """

    def __init__(self, function: Callable[..., Any], digest: int) -> None:
        self._name = f"{function.__module__}.{function.__name__}"
        folder = os.path.dirname(function.__code__.co_filename)
        self.stored = CacheFile(folder, f"{self._name}-{_machine()}.kernel")
        self._stamp = digest, machine_code.FORMAT
        self.was_read = False

    def read(self) -> tuple[list[Image], bool]:
        self.was_read = True
        if _machine() is None:
            return [], True
        images, needs_numba = self._own()
        if _settings() in ({}, _GENERIC):
            shipped = cache_files.read(PORTABLE, f"{self._name}.kernel", self._portable_stamp())
            images += [Image(*image) for image in shipped or ()]
        return images, needs_numba

    def add(self, image: Image | None) -> None:
        images, needs_numba = self._own()  # again, for what other processes have added
        images = [old for old in images if not image or old.signature != image.signature]
        listed = [tuple(each) for each in (*images, image) if each]
        self.stored.write(self._stamp, (listed, needs_numba or image is None))

    def export(self, folder: str) -> None:
        if _settings() != _GENERIC:
            raise ValueError("portable kernels need NUMBA_CPU_NAME=generic, and no other setting")
        images = list(map(tuple, self._own()[0]))
        cache_files.write(folder, f"{self._name}.kernel", self._portable_stamp(), images)

    def _own(self) -> tuple[list[Image], bool]:
        images, needs_numba = self.stored.read(self._stamp) or ([], False)
        return [Image(*image) for image in images], needs_numba

    def _portable_stamp(self) -> Any:
        """With all that an entry point assumes of Python and NumPy."""
        layout = object.__basicsize__, tuple.__basicsize__, sys.abiflags
        return self._stamp, layout, np.__version__.partition(".")[0]


def _settings() -> dict[str, str]:
    names = (f"NUMBA_{name}" for name in _SETTINGS_THAT_CHANGE_CODE)
    return {name: os.environ[name] for name in names if name in os.environ}


@functools.cache
def _machine() -> str | None:
    """A name for all that decides whether machine code can run. None if we cannot load any."""
    settings = _settings()
    if not machine_code.is_supported() or settings.get("NUMBA_DISABLE_JIT", "0") != "0":
        return None
    features = ""
    if settings.get("NUMBA_CPU_NAME") != "generic":
        with contextlib.suppress(OSError), open("/proc/cpuinfo") as lines:
            features = next((line for line in lines if line.startswith("flags")), "")
        if not features:
            return None
    facts = settings, features, sys.abiflags, np.__version__.partition(".")[0]
    return f"{sys.implementation.cache_tag}-{zlib.crc32(repr(facts).encode()):08x}"
