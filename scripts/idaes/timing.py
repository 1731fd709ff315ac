"""ccnlp beside Ipopt inside IDAES and WaterTAP, in CPU seconds, child processes included.

    python scripts/idaes/timing.py [main] [flowsheets] [sweep]

It needs `ipopt` on the PATH and PyNumero's library, for the packages' own routines.
"""

import argparse
import contextlib
import importlib
import logging
import time

import idaes
import numpy as np
import pyomo.environ as pyo
from flowsheets import FLOWSHEETS, cpu_seconds, quietly, share_equal, solution
from idaes.core.util.exceptions import InitializationError
from watertap.core.solvers import get_solver

import ccnlp
from ccnlp.frontends import pyomo_cache
from ccnlp.idaes import CcnlpInitializer, use_ccnlp

RO = FLOWSHEETS["ro_energy_recovery"]


def timed(function, *arguments):
    with quietly():
        began = cpu_seconds()
        answer = function(*arguments)
        return answer, cpu_seconds() - began


def unchanged_script():
    """Alternately, so that the first round includes loading each solver."""
    script = importlib.import_module(RO.module).main
    print("RO_with_energy_recovery.main()\nround  Ipopt  ccnlp  ratio  LCOW, Ipopt and ccnlp")
    for number in (1, 2, 3):
        theirs, slow = timed(script)
        with use_ccnlp():
            ours, fast = timed(script)
        costs = " ".join(f"{pyo.value(model.fs.costing.LCOW):.6f}" for model in (theirs, ours))
        print(f"{number:5} {slow:6.2f} {fast:6.2f} {fast / slow:6.2f}  {costs}", flush=True)


def cold_flowsheets():
    print(f"{'flowsheet':20} variables  own routine  CcnlpInitializer  ratio  equal values")
    for name, flowsheet in FLOWSHEETS.items():
        with quietly():
            ours, theirs = flowsheet.cold(), flowsheet.cold()
        slow = timed(flowsheet.initialize, theirs)[1]
        try:
            fast = timed(CcnlpInitializer(time_limit=15).initialize, ours)[1]
        except InitializationError:
            print(f"{name:20} {len(solution(theirs)):9} {slow:12.2f} {'failed':>17}", flush=True)
            continue
        timed(flowsheet.solve, theirs)
        wanted = solution(theirs)
        print(
            f"{name:20} {len(wanted):9} {slow:12.2f} {fast:17.2f} {fast / slow:6.2f} "
            f"{share_equal(solution(ours), wanted):13.1%}",
            flush=True,
        )


@contextlib.contextmanager
def spent_in(owner, names, seconds):
    originals = {name: getattr(owner, name) for name in names}

    def clocked(method):
        def call(*arguments):
            began = time.process_time()
            try:
                return method(*arguments)
            finally:
                seconds.append(time.process_time() - began)

        return call

    for name, method in originals.items():
        setattr(owner, name, clocked(method))
    try:
        yield
    finally:
        for name, method in originals.items():
            setattr(owner, name, method)


def sweep():
    """Pressures and recoveries in a random order, so that the jumps are large."""
    points = np.random.default_rng(0).uniform((65e5, 0.2), (85e5, 0.5), (60, 2)).tolist()

    def loop(model, solve):
        costs = []
        for pressure, recovery in points:
            model.fs.P1.outlet.pressure.fix(pressure)
            model.fs.RO.recovery_mass_phase_comp[0, "Liq", "H2O"].fix(recovery)
            costs.append(pyo.value(model.fs.costing.LCOW) if solve() else np.nan)
        return np.array(costs)

    with quietly():
        first, second, third = models = [RO.cold() for _ in range(3)]
        for model in models:
            CcnlpInitializer().initialize(model)
    solver, swept, translating = get_solver(), ccnlp.Sweep(third), list[float]()
    wanted, slow = timed(loop, first, lambda: pyo.check_optimal_termination(solver.solve(first)))
    runs = {"WaterTAP's solver": (wanted, slow)}
    runs["ccnlp.launch"] = timed(loop, second, lambda: ccnlp.launch(second).optimal)
    with spent_in(pyomo_cache.Cache, ("refresh", "translation"), translating):
        runs["ccnlp.Sweep"] = timed(loop, third, lambda: swept.solve().optimal)
    print(f"{len(points)} points of the RO flowsheet\n{'':18} solved  equal  ms a point  ratio")
    for name, (costs, seconds) in runs.items():
        counts = np.isfinite(costs).sum(), np.isclose(costs, wanted, 1e-6).sum()
        print(
            f"{name:18} {counts[0]:6} {counts[1]:6} {1e3 * seconds / len(points):11.1f} "
            f"{seconds / slow:6.2f}"
        )
    share = sum(translating) / runs["ccnlp.Sweep"][1]
    print(f"Looking for changes, writing and reading take {share:.0%} of the Sweep's time.")


PARTS = {"main": unchanged_script, "flowsheets": cold_flowsheets, "sweep": sweep}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="|".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    if not pyo.SolverFactory("ipopt").available(exception_flag=False):
        parser.error("there is no ipopt executable on the PATH")
    logging.getLogger("idaes").setLevel(logging.ERROR)
    idaes.cfg.ipopt_v2.options.linear_solver = "mumps"  # only IDAES's own build has MA57
    for part in parts:
        PARTS[part]()
        print()


if __name__ == "__main__":
    main()
