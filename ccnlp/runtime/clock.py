"""Clocks that stand still while numba compiles or loads a kernel."""

import functools
import threading
import time
from collections.abc import Callable
from typing import Any


class _Ledger(threading.local):
    """What this thread has spent in the compiler, and what others have spent for it."""

    depth = 0
    entered = (0.0, 0.0)
    wall = 0.0
    cpu = 0.0


_ledger = _Ledger()
_compile_notices: list[Callable[[], None]] = []


def wall() -> float:
    """Elapsed seconds from an arbitrary origin. Time limits use this clock."""
    return time.perf_counter() - _ledger.wall


def cpu() -> float:
    """This thread's CPU seconds from an arbitrary origin. Results report this clock."""
    return time.thread_time() - _ledger.cpu


def charge(seconds: float) -> None:
    """Count CPU time that a child process spent for this thread."""
    _ledger.cpu -= seconds


def on_first_compile(notice: Callable[[], None]) -> None:
    """Call `notice` once, if a kernel turns out not to be cached."""
    _compile_notices.append(notice)


@functools.cache
def watch_compiler() -> None:
    from numba.core import event

    class Stopwatch(event.Listener):
        def on_start(self, _: Any) -> None:
            if _ledger.depth == 0:
                _ledger.entered = (time.perf_counter(), time.thread_time())
            _ledger.depth += 1

        def on_end(self, _: Any) -> None:
            _ledger.depth -= 1
            if _ledger.depth == 0:
                _ledger.wall += time.perf_counter() - _ledger.entered[0]
                _ledger.cpu += time.thread_time() - _ledger.entered[1]

    class Herald(event.Listener):
        def on_start(self, _: Any) -> None:
            while _compile_notices:
                _compile_notices.pop()()

        def on_end(self, _: Any) -> None:
            """Only the start is news."""

    event.register("numba:compiler_lock", Stopwatch())
    event.register("numba:compile", Herald())
