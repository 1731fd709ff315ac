"""Supervising one warm worker process: its limits, its death, and what it last said."""

import contextlib
import os
import signal
import subprocess
import tempfile
import time
from dataclasses import replace
from typing import Any

from ccnlp.batch import machine
from ccnlp.batch.job import Cause, Finished, Job, failure
from ccnlp.batch.plan import Record
from ccnlp.model.errors import CcnlpError, InputError
from ccnlp.runtime import spawn

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES} | {
    "VECLIB_MAXIMUM_THREADS": "1"
}
_MAIN = "ccnlp.batch.worker_main"
_WARM_UP_SECONDS, _POLL_SECONDS = 1800.0, 0.05


def _environment() -> dict[str, str]:
    variables = {**os.environ, **_ONE_THREAD}
    # Dask sets this for its own workers. It makes glibc hand memory back to the system at almost
    # every free, so a run would take longer on a cluster than here.
    variables.pop("MALLOC_TRIM_THRESHOLD_", None)
    return variables


class _Lost(Exception):
    def __init__(self, cause: Cause, message: str) -> None:
        self.cause, self.message = cause, message


class Worker:
    """On Linux the process ends with the thread that made it, so one thread makes and uses it."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 (open until `close`)
        self._machine: dict[str, Any] | None = None
        self._warm = self._warm_peak = self._resident = 0.0
        self._model: bytes | None = None
        self.usable, self.started_job = True, False
        self._pid = 0
        self.process, self._connection = spawn.start(_MAIN, _environment(), self._log)

    def perform(self, job: Job) -> Finished:
        described = self._machine or self._wait_until_warm(job.memory_limit)
        self._log.truncate(0)
        began = time.perf_counter()
        try:
            record = self._exchange(job, began + job.kill_after)
        except _Lost as lost:
            self.usable = False
            record = failure(job, lost.cause, lost.message, time.perf_counter() - began)
        record |= {"elapsed": time.perf_counter() - began, "host": described["host"]}
        # Memory that earlier runs left behind must not count against a later one.
        if self._resident > (self._warm + job.memory_limit) / 2:
            self.usable = False
        return Finished(record, described)

    def kill(self) -> None:
        """Safe from any thread."""
        spawn.kill(self.process)

    def close(self) -> None:
        self.kill()
        self.process.wait()
        self._connection.close()
        self._log.close()

    def _wait_until_warm(self, memory_limit: int) -> dict[str, Any]:
        try:
            if not self._connection.poll(_WARM_UP_SECONDS):
                raise CcnlpError(f"a worker did not start within {_WARM_UP_SECONDS:.0f} s")
            # In a virtual environment on Windows, the process that was started is a launcher.
            self._pid, described = self._connection.recv()
        except (EOFError, OSError):
            raise CcnlpError(f"a worker could not start: {self._last_words()}") from None
        self._warm, self._warm_peak = machine.resident_memory(self._pid)
        if self._warm > memory_limit:
            raise InputError(
                f"--memory-limit is {memory_limit} MiB, but an idle worker takes {self._warm:.0f}"
            )
        self._machine = described
        return described

    def _exchange(self, job: Job, deadline: float) -> Record:
        self.started_job = False
        same_model, self._model = job.data == self._model, job.data
        try:
            # Consecutive runs mostly share their model, and the process keeps the last.
            self._connection.send((replace(job, data=b""), None if same_model else job.data))
            self._receive(job, deadline)
            self.started_job = True
            answer = self._receive(job, deadline)
        except (EOFError, OSError):
            raise _Lost("crash", self._last_words()) from None
        if isinstance(answer, CcnlpError):
            raise answer
        return answer

    def _receive(self, job: Job, deadline: float) -> Any:
        while True:
            ready = self._connection.poll(_POLL_SECONDS)
            if self.started_job:
                self._check_memory(job.memory_limit)
            if ready:
                return self._connection.recv()
            if time.perf_counter() > deadline:
                limit = job.options["time_limit"]
                raise _Lost("hang", f"killed after {job.kill_after:.1f} s; the limit is {limit:g}")

    def _check_memory(self, limit: int) -> None:
        self._resident, peak = machine.resident_memory(self._pid)
        # A peak no higher than the warm-up's may be the compiler's.
        if (used := peak if peak > self._warm_peak else self._resident) > limit:
            raise _Lost("memory", f"killed at {used:.0f} MiB; the limit is {limit}")

    def _last_words(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(1.0)
        self.kill()
        status = self.process.wait()
        ending = f"exit status {status}"
        if status < 0:
            ending = f"signal {-status} ({signal.strsignal(-status)})"
        self._log.seek(max(self._log.seek(0, os.SEEK_END) - 20_000, 0))
        said = self._log.read().decode(errors="replace")
        # faulthandler lists the innermost frame first; a traceback ends with its error.
        said, _, dump = said.partition("Fatal Python error")
        frames = [line.strip() for line in dump.splitlines() if line.lstrip().startswith("File")]
        clues = [line[:300] for line in said.strip().splitlines()[-1:] + frames[:1]]
        return "; ".join([f"the worker ended with {ending}", *clues])
