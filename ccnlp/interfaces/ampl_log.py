"""The log under the protocol. Clients parse it as that of a single run of Ipopt."""

import contextlib
import math
import os
import re
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from ccnlp.initialise.records import Progress
from ccnlp.interfaces.ampl_options import AmplOptions
from ccnlp.interfaces.console import progress_line, stdout_to
from ccnlp.launcher.result import Result
from ccnlp.solver.binding import ipopt_version

Log = Callable[[str], None]

_SECONDS_BETWEEN_LINES = 1.0
_COUNT = "Number of Iterations....:"
_ROW = re.compile(r"( *\d+)([r ][ -]*(?:\d\.\d{7}e|nan|inf).*)")
# Pyomo takes these words to mean that the linear solver which it asked for exists.
_HAS_SOLVER = "running with linear solver"
_CAPTURE_LOCK = threading.Lock()


def prose(text: str) -> str:
    """Pyomo takes a line that begins with a digit for an iteration, and fails on it."""
    return re.sub(r"(?m)^( *)(?=\d)", r"\1- ", text)


def iterations(result: Result) -> int:
    """Of all the runs of Ipopt."""
    return sum(stage.iterations for stage in result.stages if stage.name == "ipopt")


class Transcript:
    """With print_level unset: a line of progress each second, and what clients look for."""

    def __init__(self, asked: AmplOptions, log: Log) -> None:
        self._asked, self._log = asked, log
        self._next_line = _SECONDS_BETWEEN_LINES
        self._is_silent = asked.options.ipopt.get("print_level") == 0
        self.settings = dict(asked.options.ipopt)
        self.appended: _Appended | None = None

    def see(self, progress: Progress) -> None:
        if self.appended:
            self.appended.collect()
        self._show(progress)

    def close(self, result: Result) -> None:
        if result.solve is None or self._is_silent:
            return
        if (solver := self.settings.get("linear_solver")) and not self._asked.lacks_solver:
            self._log(f"Ipopt {ipopt_version()}, {_HAS_SOLVER} {solver}.")
        self._log(f"{_COUNT} {iterations(result)}\n")

    def _show(self, progress: Progress) -> None:
        if not self._is_silent and progress.seconds >= self._next_line:
            self._next_line = progress.seconds + _SECONDS_BETWEEN_LINES
            self._log(prose(progress_line(progress)))


class _IpoptsOwn(Transcript):
    """Ipopt's log, with its iterations numbered through and the closing figures of one run."""

    def __init__(self, asked: AmplOptions, log: Log, written: IO[str]) -> None:
        super().__init__(asked, log)
        self._written, self._unfinished = written, ""
        self._endings: list[tuple[int, list[str]]] = []
        self._ending: list[str] = []
        self._has_ended = self._has_begun = False
        self._earlier = 0  # the iterations of the runs that have ended
        self._reached: list[int] = []  # and of the others, of which all but the last are paused

    def _show(self, progress: Progress | None = None) -> None:
        *lines, self._unfinished = (self._unfinished + self._written.read()).split("\n")
        if shown := [new for line in lines for new in self._edited(line)]:
            self._log("\n".join(shown))

    def close(self, result: Result) -> None:
        self._show()
        if result.solve is not None:  # a run that had to be killed has no ending
            own = [lines for count, lines in self._endings if count == result.solve.iterations]
            figures = [
                _unscaled(line, result.solve.objective)
                for line in (own or [[]])[-1]
                if not line.startswith(_COUNT)
            ]
            self._log("\n".join([f"{_COUNT} {self._earlier + sum(self._reached)}", *figures, ""]))

    def _edited(self, line: str) -> Iterator[str]:
        if self._has_ended and line.strip():
            self._has_ended = False
            yield f"That run ended:{self._endings[-1][1][-1].removeprefix('EXIT:')}\n"
        if self._ending or line.startswith((_COUNT, "EXIT:")):
            self._ending.append(line)
            if line.startswith("EXIT:"):
                count = self._ending[0].partition(_COUNT)[2]
                self._endings.append((int(count or 0), self._ending))
                self._ending, self._has_ended = [], True
                self._earlier, self._reached = self._earlier + int(count or 0), self._reached[:-1]
        elif row := _ROW.fullmatch(line):
            is_restart, self._has_begun = self._has_begun and int(row[1]) == 0, True
            paused = self._reached if int(row[1]) == 0 else self._reached[:-1]
            self._reached = [*paused, int(row[1])]
            yield f"{'->' if is_restart else self._earlier + sum(self._reached):>4}{row[2]}"
        elif _HAS_SOLVER in line and "linear_solver" not in self.settings:
            yield line.replace(f"{_HAS_SOLVER} ma27", "with ccnlp's own factorisation")
        elif self._asked.lacks_solver:
            yield line.replace(_HAS_SOLVER, f"in place of {self._asked.lacks_solver} running with")
        else:
            yield line


def _unscaled(line: str, objective: float) -> str:
    """What Ipopt calls the unscaled objective may be in the units that ccnlp gave the model."""
    if not line.startswith("Objective....."):
        return line
    before, told = line.rsplit(maxsplit=1)
    return f"{before}  {math.copysign(objective, float(told)):24.16e}"


class _Appended:
    """file_append, which older builds of Ipopt lack: each run writes a new file, and we copy it."""

    def __init__(self, path: str, target: IO[bytes]) -> None:
        self._path, self._target = path, target
        self._source: IO[bytes] | None = None

    def collect(self, last: bool = False) -> None:
        self._copy()
        if os.path.exists(self._path) and (last or os.name == "posix"):
            self._switch(open(self._path, "rb"))  # noqa: SIM115
            self._copy()
            if not last:
                os.unlink(self._path)
        if last:
            self._switch(None)

    def _copy(self) -> None:
        self._target.write(self._source.read() if self._source else b"")

    def _switch(self, source: IO[bytes] | None) -> None:
        if self._source:
            self._source.close()
        self._source = source


@contextlib.contextmanager
def transcript(asked: AmplOptions, log: Log) -> Iterator[Transcript]:
    """Ipopt writes to the descriptor, which all threads share, and holds the GIL meanwhile.

    A pipe would fill up while its reader waits for the GIL, so its log goes through a file.
    """
    ipopt = asked.options.ipopt
    appends = asked.file_append and ipopt.get("output_file")
    with contextlib.ExitStack() as stack:
        made, enter = Transcript(asked, log), stack.enter_context
        if appends or ipopt.get("print_level"):
            import tempfile

            folder = enter(tempfile.TemporaryDirectory())
        if ipopt.get("print_level"):
            enter(_CAPTURE_LOCK)
            sink = enter((path := Path(folder, "console")).open("wb"))
            console = enter(stdout_to(sink.fileno()))

            def relay(text: str) -> None:
                with stdout_to(console):
                    log(text)

            made = _IpoptsOwn(asked, relay, enter(path.open(errors="replace")))
        if appends:
            made.settings["output_file"] = draft = os.path.join(folder, "output")
            made.appended = _Appended(draft, stack.enter_context(open(str(appends), "ab", 0)))
            stack.callback(made.appended.collect, last=True)
        yield made
