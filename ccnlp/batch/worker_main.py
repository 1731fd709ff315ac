"""The worker process. It warms up, says so, then answers jobs until its connection closes."""

import contextlib
import ctypes
import faulthandler
import gc
import os
import signal
import sys
import time
import traceback
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from ccnlp.batch import machine, row_counts
from ccnlp.batch.job import Cause, Job, failure
from ccnlp.batch.plan import Record
from ccnlp.launcher.options import Options
from ccnlp.launcher.solver import run
from ccnlp.launcher.warm_up import warm_up
from ccnlp.model.errors import InputError, MissingDependency
from ccnlp.readers.read import from_bytes
from ccnlp.runtime import spawn

_IDLE_SECONDS, _LONGEST_WAIT = 600, 1e6
_PR_SET_PDEATHSIG = 1


def perform(job: Job) -> Record | MissingDependency:
    """A missing library is the installation's fault, so it is no run's result."""
    began = time.perf_counter()
    cause: Cause = "unreadable"
    try:
        options = replace(Options(**job.options), jobs=1)  # the other cores have their own runs
        # Read anew: a model keeps work, such as its Hessian's pattern, that each run must pay for.
        model = from_bytes(job.data, job.path, options.reader, options.relax_integers)
        cause = "refused"
        result = run(model, options)
        return {
            **result.to_dict(vectors=job.keep_points),
            **job.run._asdict(),
            "maximise": bool(model.maximise),
            "row_counts": row_counts.count(model, result.launch.x),
            "error": None,
        }
    except MissingDependency as error:
        return error
    except InputError as error:
        message = str(error)
    except MemoryError:
        cause, message = "memory", "the system refused more memory"
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}:{frame.lineno}"
        cause, message = "exception", f"{type(error).__name__}: {error} (at {place})"
    return failure(job, cause, message, time.perf_counter() - began)


def serve(connection: Connection) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    faulthandler.enable()
    with contextlib.suppress(MissingDependency):  # a batch may not need Ipopt
        warm_up()
    gc.freeze()  # or each full collection would charge some run for walking numba's objects
    with contextlib.suppress(EOFError, ConnectionError):
        connection.send((os.getpid(), machine.describe()))
        data = b""
        while connection.poll(_IDLE_SECONDS):
            job, new_data = connection.recv()
            data = data if new_data is None else new_data
            connection.send("started")
            # Ends a hung run even if the supervisor is gone.
            if job.kill_after < _LONGEST_WAIT:
                faulthandler.dump_traceback_later(2 * job.kill_after + 60, exit=True)
            connection.send(perform(replace(job, data=data)))
            faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    serve(spawn.parent())
