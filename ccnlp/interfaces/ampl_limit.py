"""A time limit under the protocol. Clients kill a solver as little as a second after it."""

import _thread
import contextlib
import os
import re
import time
from dataclasses import replace

import numpy as np

import ccnlp
from ccnlp.formats import files, sol
from ccnlp.formats.nl.header import Header, parse_header
from ccnlp.initialise.records import Progress
from ccnlp.interfaces.ampl_options import AmplOptions
from ccnlp.launcher import sol_report
from ccnlp.launcher.result import Result
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector
from ccnlp.runtime import clock
from ccnlp.solver.outcome import OUT_OF_CPU_TIME, OUT_OF_TIME, STATUSES, SUCCESSES

# A run goes on for a few per cent past its limit, to repair and diagnose its point.
_SHARE = 0.9
_GRACE_SECONDS = 0.5
_VERDICTS = (*SUCCESSES, STATUSES[2], STATUSES[4], STATUSES[-11])


class TimeLimit:
    """Writes the .sol file. In a process of our own, it does so on time whatever is under way."""

    def __init__(
        self, asked: AmplOptions, data: bytes, target: str | None, process_began: float | None
    ) -> None:
        self._asked, self._data, self._target = asked, data, target
        self._status = OUT_OF_CPU_TIME if asked.by_cpu_time else OUT_OF_TIME
        self._is_hard = process_began is not None and not asked.finish
        if self._is_hard:
            clock.count_compiler()
        began = process_began if self._is_hard and process_began else clock.wall()
        self._end = self._runs_end = began + asked.options.time_limit
        self._answering, self._over = _thread.allocate_lock(), _thread.allocate_lock()
        self._best: Progress | None = None
        self.start: Vector | None = None

    def __enter__(self) -> "TimeLimit":
        self._over.acquire()
        if self._is_hard:  # a bare thread, since one that `threading` counts rules out forks
            _thread.start_new_thread(self._watch, ())
        return self

    def __exit__(self, *_: object) -> None:
        self._over.release()

    def share(self) -> float:
        """The seconds that a run beginning now may take."""
        if self._asked.finish:
            return self._asked.options.time_limit
        seconds = _SHARE * max(self._end - clock.wall(), 0.0)
        self._runs_end = clock.wall() + seconds
        return seconds

    def see(self, progress: Progress) -> None:
        if self._best is None or progress.violation <= max(self._best.violation, 1e-6):
            self._best = progress

    def named(self, result: Result) -> Result:
        """The result, with the user's limit as the cause if it cut the search short."""
        solve = result.solve
        if self._asked.finish or clock.wall() < self._runs_end or result.optimal:
            return result
        if solve is None or solve.status in _VERDICTS:
            return result
        return replace(result, solve=replace(solve, status=self._status))

    def answer(self, text: str) -> None:
        self._answering.acquire()
        if self._target:
            files.write_atomically(self._target, text)

    def _watch(self) -> None:
        wait = min(max(self._end - time.perf_counter(), 0.0) + _GRACE_SECONDS, _thread.TIMEOUT_MAX)
        if self._over.acquire(timeout=wait) or not self._answering.acquire(blocking=False):
            return
        code, status = sol_report.CODES[self._status], 1
        message = f"ccnlp {ccnlp.__version__}: Stopped at once\n{sol_report.CLIENTS_WORDS[code]}"
        message += "\nIf the time went on compiling, `ccnlp compile` does that ahead."
        try:
            os.write(2, f"{message}\n".encode())
            if self._target:
                header = parse_header(self._data)
                x = self._best.x if self._best else self.start
                x = _start_in(self._data, header) if x is None else x
                files.write_atomically(self._target, sol.render(header, message, code, x))
                status = 0
        finally:
            os._exit(status)


def _start_in(data: bytes, header: Header) -> Vector:
    """The start of a text file, found without the kernels. Otherwise no point at all."""
    with contextlib.suppress(ValueError, IndexError, InputError):
        if not header.binary:
            x = np.zeros(header.variables)
            if found := re.search(rb"\nx(\d+).*\n", data):
                for line in data[found.end() :].split(b"\n", int(found[1]))[:-1]:
                    column, value = line.partition(b"#")[0].split()
                    x[int(column)] = float(value)
            return x
    return np.zeros(0)
