"""Work in a forked child that can be killed, and whose death this process survives.

Ipopt cannot be stopped within a factorisation, and the AMPL solver library ends its process on
many inputs. The child's CPU time is charged to the clock of the thread that talks to it.
"""

import contextlib
import ctypes
import gc
import os
import signal
import sys
import threading
import time
import warnings
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn

from ccnlp.runtime import clock

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_PR_SET_PDEATHSIG = 1
# A sibling forked in between would hold the child's end of the pipe, and hide the child's death.
_FORK_LOCK = threading.Lock()


class Ended(Exception):
    """The child is gone."""


def is_safe() -> bool:
    """Whether any work may be forked. Another thread could hold a lock that the child needs."""
    return sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1


def started(work: Callable[["Parent"], Any]) -> "Subprocess":
    """A fork, or else a new process. So `work` must bear pickling."""
    if is_safe():
        return Subprocess(work)
    from ccnlp.runtime.spawned import Spawned

    return Spawned(work)


class Parent:
    """The child's end of the pipe. A message carries the CPU time spent since the last one."""

    def __init__(self, pipe: "Connection", cpu_before: float = 0.0) -> None:
        self.pipe, self._reported = pipe, cpu_before
        self.receive, self.poll = pipe.recv, pipe.poll

    def send(self, message: Any) -> None:
        before, self._reported = self._reported, time.process_time()
        self.pipe.send((message, self._reported - before))

    def ask(self, message: Any) -> Any:
        self.send(message)
        return self.receive()


class Subprocess:
    """Runs `work(parent)`. What that returns or raises is the child's last message.

    The child is killed at the end of a `with` block, or once nothing refers to this object.
    """

    def __init__(self, work: Callable[[Parent], Any]) -> None:
        from multiprocessing.connection import Pipe  # slow to import, and seldom needed

        # Python warns of BLAS threads, which survive a fork well.
        with _FORK_LOCK, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self._pipe, theirs = Pipe()
            on_main_thread = threading.current_thread() is threading.main_thread()
            if child := os.fork():
                theirs.close()
        if not child:
            self._pipe.close()
            _serve(work, Parent(theirs), on_main_thread)
        self._charged = 0.0
        self._reap = weakref.finalize(self, _reap, self._pipe, child, os.getpid())

    def send(self, message: Any) -> None:
        """A child that is gone shows at the next `receive`, after the messages that it left."""
        with contextlib.suppress(OSError):
            self._pipe.send(message)

    def poll(self, seconds: float = 0.0) -> bool:
        """Whether `receive` would not wait, after waiting at most this long."""
        try:
            return self._pipe.closed or self._pipe.poll(seconds)
        except BrokenPipeError:  # how Windows says that the child is gone
            return True

    def receive(self) -> Any:
        """The next message. An exception that the child sent is raised, and so is `Ended`."""
        try:
            message, seconds = self._pipe.recv()
        except (EOFError, OSError):
            raise Ended from None
        self._charged += seconds
        clock.charge(seconds)
        if isinstance(message, Exception):
            raise message
        return message

    def kill(self) -> None:
        clock.charge(max((self._reap() or 0.0) - self._charged, 0.0))

    def __enter__(self) -> "Subprocess":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


def _serve(work: Callable[[Parent], Any], parent: Parent, on_main_thread: bool) -> NoReturn:
    try:
        gc.freeze()  # the parent's garbage is the parent's to finalise
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
        if sys.platform == "linux" and on_main_thread:  # sent when the forking thread ends
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        parent.send(work(parent))
    except Exception as error:
        parent.send(error)
    finally:
        os._exit(0)


def _reap(pipe: "Connection", child: int, owner: int) -> float:
    """Kill the child, and give all the CPU seconds that it used."""
    if os.getpid() == owner:
        pipe.close()
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            usage = os.wait4(child, 0)[2]
            return usage.ru_utime + usage.ru_stime
    return 0.0
