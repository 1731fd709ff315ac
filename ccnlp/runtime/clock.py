"""Clocks that stand still while numba compiles or loads a kernel."""

import contextlib
import functools
import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any


class _Exempt(threading.local):
    """What this thread has spent in the compiler, and what others have spent for it."""

    depth = 0
    entered = (0.0, 0.0)
    wall = 0.0
    cpu = 0.0
    applies_to_wall = True
    deadline = math.inf

    def enter(self) -> None:
        if self.depth == 0:
            self.entered = (time.perf_counter(), time.thread_time())
        self.depth += 1

    def leave(self) -> None:
        self.depth -= 1
        if self.depth == 0:
            self.wall += time.perf_counter() - self.entered[0]
            self.cpu += time.thread_time() - self.entered[1]


_exempt = _Exempt()
_observers: list[Callable[[Any], None]] = []


def wall() -> float:
    """Elapsed seconds from an arbitrary origin. Time limits use this clock."""
    return time.perf_counter() - _exempt.wall * _exempt.applies_to_wall


def cpu() -> float:
    """This thread's CPU seconds from an arbitrary origin. Results report this clock."""
    return time.thread_time() - _exempt.cpu


def charge(seconds: float) -> None:
    """Count CPU time that a child process spent for this thread."""
    _exempt.cpu -= seconds


@contextlib.contextmanager
def exempt() -> Iterator[None]:
    _exempt.enter()
    try:
        yield
    finally:
        _exempt.leave()


def deadline() -> float:
    """That of this thread's run, on `wall`, for a single step that may outlast it."""
    return _exempt.deadline


def is_late() -> bool:
    """For a line search, as one evaluation of an imported function can take a second."""
    return wall() > _exempt.deadline


@contextlib.contextmanager
def until(moment: float) -> Iterator[None]:
    before, _exempt.deadline = _exempt.deadline, moment
    try:
        yield
    finally:
        _exempt.deadline = before


def count_compiler() -> None:
    """Make `wall` this thread's `time.perf_counter`, for a limit that someone else enforces."""
    _exempt.applies_to_wall = False


def on_compile(observer: Callable[[Any], None]) -> None:
    """`observer` gets each kernel that turns out not to be cached, and None once it is compiled."""
    _observers[:] = [observer]


@functools.cache
def watch_compiler() -> None:
    from numba.core import event

    class Stopwatch(event.Listener):
        def on_start(self, _: Any) -> None:
            _exempt.enter()

        def on_end(self, _: Any) -> None:
            _exempt.leave()

    class Herald(event.Listener):
        depth = 0  # a kernel's helpers are compiled within it

        def on_start(self, started: Any) -> None:
            self.depth += 1
            for observer in _observers * (self.depth == 1):
                observer(started.data["dispatcher"].py_func)

        def on_end(self, _: Any) -> None:
            self.depth -= 1
            for observer in _observers * (self.depth == 0):
                observer(None)

    event.register("numba:compile", Herald())
    for kind in ("numba:compiler_lock", "numba:compile"):
        event.register(kind, Stopwatch())
