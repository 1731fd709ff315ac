"""Ipopt's `output_file` over several runs, of which one may be paused while another writes."""

import contextlib
import os

from ccnlp.solver.settings import Settings


class LogFile:
    """The first run writes the file itself. The logs of the others follow when all have ended."""

    def __init__(self, users: Settings) -> None:
        self._path, self._runs = str(users.get("output_file", "")), 0
        self._folder = ""

    def for_a_run(self) -> Settings:
        self._runs += 1
        if not self._path or self._runs == 1:
            return {}
        import tempfile

        self._folder = self._folder or tempfile.mkdtemp(prefix="ccnlp-logs-")
        return {"output_file": os.path.join(self._folder, str(self._runs))}

    def close(self) -> None:
        if not self._folder:
            return
        import shutil

        for run in range(2, self._runs + 1):
            part = os.path.join(self._folder, str(run))
            with (
                contextlib.suppress(OSError),
                open(part, "rb") as log,
                open(self._path, "ab") as out,
            ):
                shutil.copyfileobj(log, out)
        shutil.rmtree(self._folder, ignore_errors=True)
