"""An object's methods, run in a forked copy of this process that may end at any time."""

import gc
import multiprocessing
import os
import signal
import threading
import time
import warnings
import weakref
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from ccnlp.model.errors import InputError
from ccnlp.runtime import clock

# A sibling forked in between would hold the child's end of the pipe, and hide the child's death.
_FORK_LOCK = threading.Lock()


class Forked:
    def __init__(self, target: Any, label: str) -> None:
        self._target, self._label = target, label
        self._child: tuple[Connection, weakref.finalize[..., Any]] | None = None

    def call(self, method: str, *arguments: Any) -> Any:
        """The method's answer, or None if it ended the process. The next call forks anew."""
        connection, stop = self._child or self._fork()
        self._child = None
        try:
            connection.send((method, arguments))
            answer, failure, seconds = connection.recv()
        except (EOFError, OSError):
            stop()
            return None
        except BaseException:
            stop()  # its next answer would belong to this request
            raise
        self._child = connection, stop
        clock.charge(seconds)
        if failure:
            raise InputError(f"{self._label} raised {failure}")
        return answer

    def _fork(self) -> "tuple[Connection, weakref.finalize[..., Any]]":
        with _FORK_LOCK, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            ours, theirs = multiprocessing.Pipe()
            if (child := os.fork()) == 0:
                _serve(self._target, theirs, ours)
            theirs.close()
        return ours, weakref.finalize(self, _stop, ours, child, os.getpid())


def _serve(target: Any, parent: Connection, unused: Connection) -> NoReturn:
    try:
        gc.freeze()  # the parent's garbage is the parent's to finalise
        unused.close()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        while True:
            method, arguments = parent.recv()
            answer, failure, began = None, "", time.process_time()
            try:
                answer = getattr(target, method)(*arguments)
            except Exception as error:
                failure = f"{type(error).__name__}: {error}"
            parent.send((answer, failure, time.process_time() - began))
    finally:
        os._exit(0)


def _stop(connection: Connection, child: int, owner: int) -> None:
    if os.getpid() == owner:
        connection.close()
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
