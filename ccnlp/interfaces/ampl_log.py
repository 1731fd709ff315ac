"""The log under the protocol. Clients parse it as that of a single run of Ipopt."""

import contextlib
import math
import os
import re
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from ccnlp.formats import files
from ccnlp.initialise.records import Progress
from ccnlp.interfaces.ampl_options import AmplOptions
from ccnlp.interfaces.console import progress_line, stdout_to
from ccnlp.launcher.result import Result
from ccnlp.model.protocol import Program
from ccnlp.solver.binding import ipopt_version

Log = Callable[[str], None]

_SECONDS_BETWEEN_LINES = 1.0
_COUNT = "Number of Iterations....:"
_ROW = re.compile(r"( *\d+)([r ][ -]*(?:\d\.\d{7}e|nan|inf).*)")
_HEADINGS = "iter    objective    inf_pr   inf_du lg(mu)  ||d||  lg(rg) alpha_du alpha_pr  ls"
# Pyomo takes these words to mean that the linear solver which it asked for exists.
_HAS_SOLVER = "running with linear solver"
_CAPTURE_LOCK = threading.Lock()


def prose(text: str) -> str:
    """Pyomo takes a line that begins with a digit for an iteration, and fails on it."""
    return re.sub(r"(?m)^( *)(?=\d)", r"\1- ", text)


def iterations(result: Result) -> int:
    """Of all the runs of Ipopt. A launch that leaves Ipopt nothing to do counts as one.

    To a client, none means that the start was a solution. IDAES's homotopy divides by the count.
    """
    runs = [stage.iterations for stage in result.stages if stage.name == "ipopt"]
    return sum(runs) or int(len(runs) < len(result.stages))


def _own_table(result: Result, model: Program) -> str:
    """The start and the end in the form of Ipopt's table, for a log in which it took no step."""
    ends = {0: (model.objective(result.start.x), result.start.violation)}
    ends[iterations(result)] = result.objective, result.violation
    rows = (
        f"{number:4} {objective:14.7e} {violation:.2e} 0.00e+00   0.0 0.00e+00    -  0.00e+00 "
        "0.00e+00   0"
        for number, (objective, violation) in ends.items()
    )
    return "\n".join(["", "From the start to ccnlp's result:", _HEADINGS, *rows, "", ""])


class Transcript:
    """With print_level unset: a line of progress each second, and what clients look for."""

    def __init__(self, asked: AmplOptions, log: Log) -> None:
        self._asked, self._log = asked, log
        self._next_line = _SECONDS_BETWEEN_LINES
        self._is_silent = asked.options.ipopt.get("print_level") == 0
        self.settings = dict(asked.options.ipopt)

    def close(self, result: Result, model: Program) -> None:
        self._end_log(result, model)
        if not (path := str(self.settings.get("output_file", ""))):
            return
        text = files.read_bytes(path) if os.path.isfile(path) else b""
        if not any(stage.name == "ipopt" for stage in result.stages):
            text = b""  # it is from an earlier call
        # Clients read the last count, and the row above it.
        _, has_count, count = text.rpartition(_COUNT.encode())
        is_wanted = self.settings.get("file_print_level", self.settings.get("print_level", 5))
        if is_wanted and (not has_count or count.split()[:1] == [b"0"]):
            text += f"{_own_table(result, model)}{_COUNT} {iterations(result)}\n".encode()
        elif not self._asked.file_append:
            return
        # In place, since a client may hold the file open.
        target = str(self._asked.options.ipopt["output_file"])
        with open(target, "ab" if self._asked.file_append else "wb") as file:
            file.write(text)

    def _end_log(self, result: Result, model: Program) -> None:
        if result.solve is None or self._is_silent:
            return
        if (solver := self.settings.get("linear_solver")) and not self._asked.lacks_solver:
            self._log(f"Ipopt {ipopt_version()}, {_HAS_SOLVER} {solver}.")
        self._log(f"{_COUNT} {iterations(result)}\n")

    def see(self, progress: Progress) -> None:
        if not self._is_silent and progress.seconds >= self._next_line:
            self._next_line = progress.seconds + _SECONDS_BETWEEN_LINES
            self._log(prose(progress_line(progress)))


class _IpoptsOwn(Transcript):
    """Ipopt's log, with its iterations numbered through and the closing figures of one run."""

    def __init__(self, asked: AmplOptions, log: Log, written: IO[str]) -> None:
        super().__init__(asked, log)
        self._written, self._unfinished, self._last_row = written, "", ""
        self._endings: list[tuple[int, list[str]]] = []
        self._ending: list[str] = []
        self._has_ended = self._has_begun = False
        self._earlier = 0  # the iterations of the runs that have ended
        self._reached: list[int] = []  # and of the others, of which all but the last are paused

    def see(self, progress: Progress | None = None) -> None:
        *lines, self._unfinished = (self._unfinished + self._written.read()).split("\n")
        if shown := [new for line in lines for new in self._edited(line)]:
            self._log("\n".join(shown))

    def _end_log(self, result: Result, model: Program) -> None:
        self.see()
        count = self._earlier + sum(self._reached)
        if not count and (count := iterations(result)) and self._last_row:
            self._log(f"{count:4}{self._last_row}\n")
        if result.solve is None:
            self._log(f"{_own_table(result, model)}{_COUNT} {count}\n")
        else:  # a run that had to be killed has no ending
            own = [lines for count, lines in self._endings if count == result.solve.iterations]
            figures = [
                _unscaled(line, result.solve.objective)
                for line in (own or [[]])[-1]
                if not line.startswith(_COUNT)
            ]
            self._log("\n".join([f"{_COUNT} {count}", *figures, ""]))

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
            self._reached, self._last_row = [*paused, int(row[1])], row[2]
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
        if appends:  # older builds of Ipopt lack file_append
            made.settings["output_file"] = os.path.join(folder, "output")
        yield made
