"""Ipopt in a forked child, which can be stopped in the middle of a factorisation.

Ipopt offers to stop only between iterations, and on a large model one bad pivot sequence can
make an iteration last minutes. The child waits for an answer at each iterate, so a run takes the
same course as in this process.
"""

import contextlib
import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from ccnlp.runtime import clock

_HEARTBEAT_SECONDS = 0.25
_PR_SET_PDEATHSIG = 1

Report = Callable[[Any], bool]


class Ended(Exception):
    """The child was killed on request, or died."""


def is_possible() -> bool:
    """Another thread could hold a lock that the child would wait on for ever."""
    return sys.platform == "linux" and threading.active_count() == 1


def run(job: Callable[[Report], Any], report: Report, give_up: Callable[[], bool]) -> Any:
    """`job(report)`, done in a child. `give_up` is asked whenever the child is silent for long."""
    ours, theirs = multiprocessing.Pipe()
    with warnings.catch_warnings(action="ignore"):  # about BLAS threads, which survive forks well
        child = os.fork()
    if child == 0:
        ours.close()
        _serve(job, theirs)
    theirs.close()
    try:
        while True:
            while not ours.poll(_HEARTBEAT_SECONDS):
                if give_up():
                    raise Ended
            kind, content = ours.recv()
            if kind == "answer":
                return content
            if kind == "error":
                raise content
            ours.send(report(content))
    except (EOFError, ConnectionError):
        raise Ended from None
    finally:
        ours.close()
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            usage = os.wait4(child, 0)[2]
            clock.charge(usage.ru_utime + usage.ru_stime)


def _serve(job: Callable[[Report], Any], parent: Connection) -> NoReturn:
    def report(content: Any) -> bool:
        parent.send(("report", content))
        return parent.recv()

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        parent.send(("answer", job(report)))
    except Exception as error:
        parent.send(("error", error))
    finally:
        os._exit(0)
