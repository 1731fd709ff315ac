"""Files of compiled code, in the folders that numba would use."""

import atexit
import contextlib
import functools
import marshal
import os
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

_MARSHAL_VERSION = 4  # which every supported Python reads
_NOT_KEPT = (
    "compiled kernels cannot be kept, so every run compiles them again. "
    "Set NUMBA_CACHE_DIR to a folder that you can write to"
)


class KernelWarning(RuntimeWarning):
    """The results are the same, but a run takes longer to begin."""


@functools.cache
def warn_once(text: str) -> None:
    warnings.warn(text, KernelWarning, stacklevel=2)


def read(folder: str, name: str, stamp: Any) -> Any:
    """The content counts only under the stamp that it was written with, and only if undamaged."""
    with contextlib.suppress(OSError, ValueError, EOFError, TypeError):
        with open(os.path.join(folder, name), "rb") as file:
            checksum, data = file.read(4), file.read()
        if checksum == zlib.crc32(data).to_bytes(4):
            written_with, content = marshal.loads(data)
            if written_with == stamp:
                return content
    return None


def write(folder: str, name: str, stamp: Any, content: Any) -> None:
    data = marshal.dumps((stamp, content), _MARSHAL_VERSION)
    draft = os.path.join(folder, f".{os.urandom(6).hex()}.tmp")
    try:
        os.makedirs(folder, exist_ok=True)
        with open(draft, "xb") as file:
            file.write(zlib.crc32(data).to_bytes(4) + data)
        os.replace(draft, os.path.join(folder, name))
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


class CacheFile:
    """A file in the first folder that has it, or that takes it."""

    def __init__(self, source_folder: str, name: str) -> None:
        self._source, self._name = os.path.abspath(source_folder), name
        self.folder: str | None = None

    def read(self, stamp: Any) -> Any:
        for folder in self._folders(create=False):
            if (content := read(folder, self._name, stamp)) is not None:
                self.folder = folder
                return content
        return None

    def write(self, stamp: Any, content: Any) -> None:
        for folder in self._folders(create=True):
            with contextlib.suppress(OSError):
                write(folder, self._name, stamp, content)
                self.folder = folder
                return
        warn_once(_NOT_KEPT)

    def _folders(self, create: bool) -> Iterator[str]:
        """Where numba would write, in its order. A folder that is only readable comes last."""
        own = f"ccnlp-{zlib.crc32(os.fsencode(self._source)):08x}"
        if chosen := os.environ.get("NUMBA_CACHE_DIR"):
            yield os.path.join(chosen, own)
            if not create and _is_writable(chosen):
                return
        beside = os.path.join(self._source, "__pycache__")
        if is_writable := _is_writable(beside):
            yield beside
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        if os.path.isabs(home):
            yield os.path.join(home, "numba", own)
        if not is_writable and (temporary := private_temporary_folder(create)):
            yield os.path.join(temporary, own)
        if not is_writable:
            yield beside


@functools.cache
def private_temporary_folder(create: bool = True) -> str | None:
    """Cached kernels are code, so a folder that someone else can write to will not do."""
    import shutil
    import tempfile

    if hasattr(os, "getuid"):
        with contextlib.suppress(OSError):
            folder = os.path.join(tempfile.gettempdir(), f"ccnlp-kernels-{os.getuid()}")
            if create and not os.path.lexists(folder):
                os.mkdir(folder, 0o700)
            status = os.lstat(folder)
            if status.st_uid == os.getuid() and not status.st_mode & 0o022:
                return folder
    if create:
        warn_once(_NOT_KEPT)
        with contextlib.suppress(OSError):
            atexit.register(shutil.rmtree, folder := tempfile.mkdtemp(prefix="ccnlp-"), True)
            return folder
    return None


def _is_writable(folder: str) -> bool:
    """Or whether it could be made."""
    while not os.path.exists(folder := os.path.abspath(folder)):
        folder = os.path.dirname(folder)
    return os.access(folder, os.W_OK)
