"""Exceptions, and Ctrl-C above all, while C code that calls back into Python is running.

Python raises KeyboardInterrupt at whatever line comes next. In a callback it is then dropped, or
the C code goes on with numbers that were never written. So it is raised at once only where a guard
will catch it, and in any case again when the C code has returned.
"""

import contextlib
import signal
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

Answer = TypeVar("Answer")


class ForeignCall:
    """One call of C code. Calls may be nested, through a callback."""

    def __init__(self) -> None:
        self.error: BaseException | None = None
        self._handler: Any = None

    def guarded(
        self, callback: Callable[..., Any], refusal: type[Exception] | None = None
    ) -> Callable[..., Any]:
        """After any other exception than `refusal`, it only raises that, or answers False."""
        passed = (refusal,) if refusal else ()

        def _guard(*arguments: Any) -> Any:
            try:
                if self.error is None:
                    return callback(*arguments)
            except passed:
                raise
            except BaseException as error:
                self.error = error
            if refusal:
                raise refusal
            return False

        return _guard

    def run(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        before, is_installed = signal.getsignal(signal.SIGINT), False
        outer = getattr(before, "__self__", None)
        self._handler = outer._handler if isinstance(outer, ForeignCall) else before
        try:
            if callable(before):
                with contextlib.suppress(ValueError):  # only the main thread gets signals
                    signal.signal(signal.SIGINT, self._on_signal)
                    is_installed = True
            return function(*arguments)
        finally:
            if is_installed:
                signal.signal(signal.SIGINT, before)
            if self.error is not None:
                raise self.error

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        try:
            self._handler(number, frame)
        except BaseException as error:
            self.error = error
            if _is_under_a_guard(frame):
                raise


_GUARD, _RUN = ForeignCall().guarded(print).__code__, ForeignCall.run.__code__


def _is_under_a_guard(frame: FrameType | None) -> bool:
    """A guard's own lines are not: some lie outside its `try`."""
    innermost = frame
    while frame is not None and frame.f_code is not _GUARD and frame.f_code is not _RUN:
        frame = frame.f_back
    return frame is not None and frame is not innermost and frame.f_code is _GUARD
