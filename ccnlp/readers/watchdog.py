"""An end to a call that takes far too long, as an integrator's can at a wild trial point."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any, NoReturn


class TooSlow(BaseException):
    """No `except Exception` of the user's may hide it."""


@contextlib.contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """Of CPU time. There is no limit without a free POSIX timer, or off the main thread."""
    is_main = threading.current_thread() is threading.main_thread()
    if not (is_main and hasattr(signal, "setitimer")) or (
        signal.getsignal(signal.SIGVTALRM) is not signal.SIG_DFL
    ):
        yield
        return
    signal.signal(signal.SIGVTALRM, _expire)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.0)
        finally:
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)


def _expire(*_: Any) -> NoReturn:
    raise TooSlow
