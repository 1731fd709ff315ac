"""Multistart beside Ipopt restarted from random points for the same time.

python scripts/speed/multistart_benchmark.py FOLDER... [--seconds 0.5]

It takes the models that have an objective, room to move and at most 150 variables and rows, and
counts those on which the two methods together end at more than one objective value.
"""

import argparse
import itertools
import math
import os
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import ccnlp
from ccnlp.launcher.warm_up import warm_up
from ccnlp.problem.problem import Problem

LARGEST, STARTS = 150, 100


def restarted_ipopt(model, seconds):
    objectives, deadline = [], time.perf_counter() + seconds
    seeds = itertools.count()
    while (left := deadline - time.perf_counter()) > 0:
        result = ccnlp.launch(
            model, variant="none", start="random", seed=next(seeds), time_limit=left
        )
        objectives += [result.objective] * result.optimal
    return objectives


def is_near(value, best):
    return value <= best + 1e-4 * max(1.0, abs(best))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=0.5)
    arguments = parser.parse_args()
    warm_up()
    reached = {}
    for path in sorted(path for folder in arguments.folders for path in folder.rglob("*.nl")):
        model = ccnlp.read(path)
        constant = not np.any(model.gradient(np.linspace(0.3, 0.7, model.n)))
        if constant or Problem.of(model).freedom <= 0 or max(model.n, model.m) > LARGEST:
            continue
        began = time.perf_counter()
        result = ccnlp.launch(model, start="random", starts=STARTS, time_limit=arguments.seconds)
        theirs = restarted_ipopt(model, time.perf_counter() - began)
        sign = -1.0 if model.maximise else 1.0
        ours, theirs = [sign * s.objective for s in result.solutions], [sign * f for f in theirs]
        best = min(ours + theirs, default=math.inf)
        if not all(is_near(value, best) for value in ours + theirs):
            reached[path.stem] = [is_near(min(v, default=math.inf), best) for v in (ours, theirs)]
    print(f"| Method | Reached the best objective seen, of {len(reached)} models | Missed |")
    print("|---|---|---|")
    for column, method in enumerate((f"`--starts {STARTS}`", "Ipopt from random points")):
        missed = [name for name, row in reached.items() if not row[column]]
        print(f"| {method} | {len(reached) - len(missed)} | {', '.join(missed)} |")


if __name__ == "__main__":
    main()
