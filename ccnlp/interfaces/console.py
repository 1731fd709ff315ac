"""Text for a log or a terminal, and the capture of what Ipopt writes there."""

import contextlib
import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ccnlp.initialise.records import Progress


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot move the cursor or set colours."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def progress_line(progress: "Progress") -> str:
    where = f"{progress.stage}, iteration {progress.iteration}"
    return f"{progress.seconds:.1f} s  {where}: violation {progress.violation:.1e}"


@contextlib.contextmanager
def stdout_to(descriptor: int) -> Iterator[int]:
    """Redirect what Ipopt writes, which bypasses sys.stdout. Yields where it went before."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(descriptor, 1)
    try:
        yield saved
    finally:
        os.dup2(saved, 1)
        os.close(saved)
