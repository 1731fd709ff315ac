"""Launch models with whichever ccnlp this Python has, through its public interface."""

import contextlib
import importlib
import os
import resource
import runpy
import time
from pathlib import Path

from fork_server import serve

import ccnlp

_MODELS = Path(__file__).parents[2] / "models"


def warm():
    for name in ("worked_example", "diode_ladder", "reactor_recycle"):
        ccnlp.launch(_MODELS / f"{name}.nl")


def prepare():
    for module in ("linalg", "optimize", "sparse.csgraph", "sparse.linalg"):
        importlib.import_module(f"scipy.{module}")
    with contextlib.suppress(SystemExit):
        runpy.run_module("ccnlp.launcher.warm_up", run_name="__main__")
    warm()
    return f"ccnlp {ccnlp.__version__}"


def cpu():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def launch(path, options):
    os.chdir(Path(path).parent)  # where there is no ipopt.opt
    warm()  # a fork copies the pages that it writes to, which a user never pays for
    model = ccnlp.read(path)
    began, cpu_began = time.perf_counter(), cpu()
    result = ccnlp.launch(model, **options)
    return {
        "seconds": time.perf_counter() - began,
        "cpu": cpu() - cpu_began,
        "claims": bool(result.optimal),
        "x": result.x.tolist(),
        "message": f"{result.outcome} by {result.found_by}",
        "stages": [[s.name, s.stop, round(s.seconds, 3)] for s in result.stages[:40]],
    }


if __name__ == "__main__":
    serve(prepare, launch)
