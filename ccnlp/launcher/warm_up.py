"""Compile or load every kernel that a launch can need: python -m ccnlp.launcher.warm_up

The wheel holds the kernels that this reaches, each for the types of argument that it passes.
"""

import numpy as np

from ccnlp.launcher.options import Options
from ccnlp.launcher.solver import Solver, run
from ccnlp.linalg.pairing import partners
from ccnlp.problem.problem import Problem
from ccnlp.readers import curvature
from ccnlp.readers.read import from_bytes
from ccnlp.solver.binding import ipopt_version
from ccnlp.transforms.guarded import guarded

# Minimise (if x > -5 then x·y else 0) subject to log(x) + y² = 1.
_MODEL = b"""g3 1 1 0
 2 1 1 0 1\n 1 1\n 0 0\n 2 2 2\n 0 0 0 1\n 0 0 0 0 0\n 2 2\n 0 0\n 0 0 0 0 0
C0\no0\no43\nv0\no5\nv1\nn2\nO0 0\no35\no29\nv0\nn-5\no2\nv0\nv1\nn0
r\n4 1\nb\n0 -1 9\n0 -3 3\nk1\n1
J0 2\n0 0\n1 0\nG0 2\n0 0\n1 0
"""
# With y fixed it is square, and log(x) has no value at the start, so every block kernel runs.
_SQUARE = _MODEL.replace(b"0 -3 3", b"4 1").replace(b"\nr\n", b"\nx1\n0 -1\nr\n")


def warm_up() -> None:
    model = from_bytes(_MODEL, "ccnlp-warm-up.nl", "native", False)
    solve = ipopt_version() is not None
    for variant in ("auto", "Q_Basic_n", "L_DBmax"):
        run(model, Options(variant=variant, start="random", iterations=3, solve=solve))
    run(from_bytes(_SQUARE, "ccnlp-warm-up.nl", "native", False), Options(solve=solve))
    if solve:  # a new bound that is active, so that solving again has to pivot
        solver = Solver(model, Options(start=[1.0, -1.0]))
        solver.solve()
        solver.update(x_upper=[0.9 * solver.problem.start[0], 3.0])
        solver.solve()
    guarded(Problem.of(model))  # a search gets there only after its first tries have failed
    partners(2, np.ones(1, np.int32), np.zeros(1, np.int32), np.ones(1))  # only grids get there
    # Only readers other than the native one reach this.
    curvature.from_hessians(model, np.ones(2), np.ones(2), np.ones(1, bool))


if __name__ == "__main__":
    warm_up()
