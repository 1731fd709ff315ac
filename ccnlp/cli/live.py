"""A running launch on a terminal: a line of progress, and Ctrl-C as a request to stop."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from ccnlp.interfaces.console import progress_line

if TYPE_CHECKING:
    from ccnlp.initialise.records import Progress

_QUIET_SECONDS, _REDRAW_SECONDS = 0.5, 0.1
CLEAR_LINE = "\r\x1b[K"


@contextlib.contextmanager
def supervised(show_progress: bool = True) -> Iterator[Callable[["Progress"], bool]]:
    """A callback for a launch. After one Ctrl-C it answers stop; a second ends the program."""
    pressed, drawn_at = False, 0.0
    show_progress = show_progress and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"

    def on_interrupt(*_: Any) -> None:
        nonlocal pressed
        if pressed:
            raise KeyboardInterrupt
        pressed = True

    def callback(progress: "Progress") -> bool:
        nonlocal drawn_at
        if show_progress and progress.seconds > max(_QUIET_SECONDS, drawn_at + _REDRAW_SECONDS):
            drawn_at = progress.seconds
            print(CLEAR_LINE + progress_line(progress), end="", file=sys.stderr, flush=True)
        return pressed

    with contextlib.ExitStack() as cleanup:
        if threading.current_thread() is threading.main_thread():
            cleanup.callback(
                signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, on_interrupt)
            )
        try:
            yield callback
        finally:
            if drawn_at:
                print(CLEAR_LINE, end="", file=sys.stderr, flush=True)
