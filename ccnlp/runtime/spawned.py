"""A `Subprocess` for where a fork cannot be had: on Windows and macOS, and among threads.

Its work is pickled. A process takes a while to start, so one that has finished is kept.
"""

import contextlib
import os
import time
import weakref
from collections.abc import Callable
from subprocess import DEVNULL
from typing import Any

from ccnlp.runtime import spawn
from ccnlp.runtime.subprocess import Ended, Parent, Subprocess

_IDLE_SECONDS, _MOST_IDLE = 600, 2
_idle: list["_Process"] = []


class _Process:
    def __init__(self, output: int) -> None:
        self.process, self.pipe = spawn.start(__name__, os.environ, output)
        self.owner, self.idle_since = os.getpid(), 0.0
        self.end = weakref.finalize(self, _end, self.process, self.pipe, self.owner)

    def is_usable(self) -> bool:
        is_recent = time.time() - self.idle_since < _IDLE_SECONDS / 2
        return self.owner == os.getpid() and is_recent and self.process.poll() is None


class _Last(tuple[Any]):
    """Holds what the work returned or raised."""


class Spawned(Subprocess):
    has_spoken = False

    def __init__(self, work: Callable[[Parent], Any], prints: bool = False) -> None:
        """If it `prints`, it needs a process that writes where this one now does."""
        self._process = _Process(1) if prints else _an_idle_one() or _Process(DEVNULL)
        self._pipe, self._charged = self._process.pipe, 0.0
        self._is_reusable, self._is_done, self._is_over = not prints, False, False
        self.send((os.getcwd(), work))

    def send(self, message: Any) -> None:
        if not self._is_done:  # or the process would take it for its next work
            super().send(message)

    def receive(self) -> Any:
        if self._is_done:
            raise Ended
        message, self.has_spoken = super().receive(), True
        if isinstance(message, _Last):
            self._is_done, (message,) = True, message
            if isinstance(message, Exception):
                raise message
        return message

    def kill(self) -> None:
        if self._is_over:
            return
        self._is_over = True
        if self._is_done and self._is_reusable and len(_idle) < _MOST_IDLE:
            self._process.idle_since = time.time()
            _idle.append(self._process)
        else:
            self._process.end()


def _an_idle_one() -> _Process | None:
    with contextlib.suppress(IndexError):
        while not (found := _idle.pop()).is_usable():
            pass
        return found
    return None


def _end(process: Any, pipe: Any, owner: int) -> None:
    if os.getpid() == owner:
        spawn.kill(process)
        process.wait()
        pipe.close()


def serve() -> None:
    pipe, home = spawn.parent(), os.path.abspath(os.sep)
    with contextlib.suppress(EOFError, OSError):
        while pipe.poll(_IDLE_SECONDS):
            folder, work = pipe.recv()
            os.chdir(folder)
            parent = Parent(pipe, time.process_time())
            try:
                answer = work(parent)
            except Exception as error:
                answer = error
            os.chdir(home)  # Windows cannot remove a folder that a process is in
            parent.send(_Last([answer]))
            del work, answer


if __name__ == "__main__":
    from ccnlp.runtime import spawned  # its classes are pickled by this name

    spawned.serve()
