"""What a user sees while kernels are compiled."""

import os
import sys
from typing import Any

from ccnlp.cli.live import CLEAR_LINE
from ccnlp.cli.terminal import note

_WIDTH = 24


class CompileProgress:
    """A line of notice, and on a terminal a bar. A run compiles only the kernels that it needs."""

    def __init__(self) -> None:
        self._begun: set[Any] = set()

    def __call__(self, kernel: Any) -> None:
        """`kernel` is the one that is begun, or None at its end."""
        if not self._begun:
            note("Compiling kernels for this machine. `ccnlp compile` does all of them ahead.")
        self._begun.add(kernel)
        if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
            return
        from ccnlp.runtime.catalogue import kernel_names

        count = len(self._begun - {None})
        total = max(len(kernel_names()), count)
        bar = f"[{'#' * (_WIDTH * count // total):{_WIDTH}}] kernel {count} of at most {total}"
        print(CLEAR_LINE + bar * (kernel is not None), end="", file=sys.stderr, flush=True)
