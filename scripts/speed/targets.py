"""ccnlp's time over its peers', one comparison a command.

    python -m scripts.speed.targets ROW [--data FOLDER] [--ipopt PROGRAM] [--release PYTHON]

Other arguments go to the script that the row runs, such as --only for `scripts.benchmark`.
"""

import argparse
import importlib
import json
import logging
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from scripts.speed import again

_ROOT = Path(__file__).parents[2]


def python(*arguments):
    subprocess.run([sys.executable, *map(str, arguments)], cwd=_ROOT, check=True)


def benchmark(asked, folder, *flags):
    peers = "--solvers", "ccnlp", "ipopt", "--ipopt", asked.ipopt
    python("-m", "scripts.benchmark", asked.data / folder, *peers, *flags, *asked.rest)


def small(asked):
    """Small COCONUT models, against Ipopt's own report of its time."""
    benchmark(asked, "coconut/small", "--where", "feasible=yes", "--time-limit", 2)


def fields(asked):
    """Models from other fields."""
    benchmark(asked, "fields")


def large(asked):
    """Large COCONUT models from a random guess."""
    benchmark(asked, "coconut/large", "--where", "feasible=yes", "--start", "given")


def steps(runs):
    """The first is compared with the rest. A step that costs a writing counts in the mean."""
    print("| Solver | Median ms | Mean ms | The first's median over it | Largest gap in answers |")
    print("|---|---:|---:|---:|---:|")
    ours, answers = next(iter(runs.values()))
    for name, (seconds, theirs) in runs.items():
        median, gap = statistics.median(seconds), np.abs(np.subtract(theirs, answers)).max()
        ratio, mean = statistics.median(ours) / median, statistics.mean(seconds)
        print(f"| {name} | {1e3 * median:.2f} | {1e3 * mean:.2f} | {ratio:.2f} | {gap:.0e} |")


def mpc(_):
    """A step of nonlinear MPC, against CasADi."""
    steps(again.mpc())


def mpc_pyomo(asked):
    """The same step through SolverFactory."""
    steps(again.mpc_from_pyomo(asked.ipopt))


def sweep(asked):
    """A Sweep point, against the release. That one borrows WaterTAP from this Python."""
    runs = {"ccnlp.Sweep": again.sweep()}
    if asked.release:
        borrowed = [path for path in sys.path if path.endswith("site-packages")]
        code = f"import runpy, sys; sys.path += {borrowed}; "
        code += "runpy.run_path(sys.argv[1], run_name='__main__')"
        with tempfile.TemporaryDirectory() as folder:
            text = subprocess.check_output(
                [asked.release, "-I", "-c", code, again.__file__], cwd=folder, text=True
            )
        runs["The release's"] = json.loads(text.splitlines()[-1])
    steps(runs)


def write_grid(path, side):
    """Control of a semilinear elliptic equation on a square."""
    import pyomo.environ as pyo

    m, area = pyo.ConcreteModel(), (side + 1) ** -2.0
    cells = [(i, j) for i in range(side) for j in range(side)]
    m.y = pyo.Var(cells, bounds=(None, 0.9), initialize=0)
    m.u = pyo.Var(cells, bounds=(0, 30), initialize=1)

    @m.Constraint(cells)
    def balance(m, i, j):
        beside = [m.y[c] for c in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)) if c in m.y]
        return 4 * m.y[i, j] - sum(beside) + area * (m.y[i, j] ** 3 - m.u[i, j]) == 0

    m.cost = pyo.Objective(expr=area * sum((m.y[c] - 1) ** 2 + 1e-3 * m.u[c] ** 2 for c in cells))
    m.write(str(path))


def grid(asked):
    """One whole call on a 2-D grid, of 200,000 variables unless a number follows."""
    with tempfile.TemporaryDirectory() as folder:
        path, side = Path(folder, "grid.nl"), round((int(*asked.rest or [200_000]) / 2) ** 0.5)
        python("-c", f"import {__spec__.name} as t; t.write_grid({str(path)!r}, {side})")
        print(
            "| Solver | Elapsed s | CPU s | Peak MB of one process | End |\n|---|---|---|---|---|"
        )
        for name, command in ("ccnlp", [sys.executable, "-m", "ccnlp"]), ("Ipopt", [asked.ipopt]):
            began = os.times().elapsed
            child = subprocess.Popen([*command, path, "-AMPL"], stdout=subprocess.DEVNULL)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            elapsed, cpu = os.times().elapsed - began, usage.ru_utime + usage.ru_stime
            end = path.with_suffix(".sol").read_text().strip().splitlines()[0][:40]
            print(f"| {name} | {elapsed:.1f} | {cpu:.1f} | {usage.ru_maxrss >> 10} | {end} |")


def routines(asked):
    """The flowsheets' own initialisations, each of many small solves, under use_ccnlp()."""
    import idaes
    from idaes.models.properties.general_helmholtz import helmholtz_available

    from ccnlp.idaes import use_ccnlp
    from scripts.idaes.flowsheets import FLOWSHEETS, quietly

    os.environ["PATH"] = f"{Path(asked.ipopt).parent}{os.pathsep}{os.environ['PATH']}"
    logging.getLogger("idaes").setLevel(logging.ERROR)
    idaes.cfg.ipopt_v2.options.linear_solver = "mumps"  # only IDAES's own build has MA57
    makers = {
        name: lambda sheet=FLOWSHEETS[name]: (sheet.initialize, sheet.cold())
        for name in asked.rest or ("ro_energy_recovery", "methanol", "electrodialysis", "lsrro")
    }
    if helmholtz_available():
        home = "idaes.models_extra.power_generation.flowsheets.supercritical_steam_cycle"
        cycle = importlib.import_module(f"{home}.supercritical_steam_cycle")
        makers["steam cycle"] = lambda: (lambda _: cycle.main(), None)

    def timed(make):
        with quietly():
            routine, model = make()
            began = again.cpu()
            routine(model)
            return again.cpu() - began

    with use_ccnlp():
        timed(next(iter(makers.values())))  # the imports
    print("| Routine | Ipopt, CPU s | ccnlp | Ratio |\n|---|---:|---:|---:|")
    for name, make in makers.items():
        theirs = timed(make)
        with use_ccnlp():
            ours = timed(make)
        print(f"| {name} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |", flush=True)


def checks(asked):
    """What the checks of a claim cost, against taking Ipopt's word. Folders may follow."""
    import ccnlp
    from ccnlp.verify import checks
    from ccnlp.verify.status import Status
    from ccnlp.verify.verdict import Verdict

    def is_a_root(claim):
        is_root = claim.problem.is_flat or claim.problem.freedom <= 0
        return Verdict(Status.OPTIMAL) if is_root else None

    def seconds(path, chosen):
        model = ccnlp.read(path)
        with mock.patch.object(checks, "CHECKS", chosen):
            result = ccnlp.launch(model, time_limit=2, repairs=False)
        return result.seconds if result.optimal else np.nan

    lists = checks.CHECKS, (*checks.CHECKS[:2], is_a_root, checks.not_converged)
    for folder in asked.rest or ("coconut", "fields"):
        paths = sorted((asked.data / folder).rglob("*.nl"))
        times = np.array([[seconds(path, each) for each in 2 * lists] for path in paths])
        on, off = times[~np.isnan(times).any(axis=1)].reshape(-1, 2, 2).min(axis=1).T
        total, mean = on.sum() / off.sum(), statistics.geometric_mean(on / off)
        print(f"{folder}: {len(on)} models, total {total:.2f}, geometric mean {mean:.2f}")


def airport(asked):
    """One whole call of the executable."""
    model = asked.data / "coconut/large/airport.nl"
    python("scripts/speed/start_up.py", model, "--ipopt", asked.ipopt, *asked.rest)


ROWS = {
    row.__name__: row
    for row in (small, fields, large, mpc, mpc_pyomo, sweep, grid, routines, checks, airport)
}


def main():
    parser = argparse.ArgumentParser(
        "python -m scripts.speed.targets",
        description=__doc__,
        epilog="\n".join(f"  {name:10} {row.__doc__}" for name, row in ROWS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("row", choices=ROWS)
    parser.add_argument("--data", type=Path, default=os.environ.get("CCNLP_DATA", "."))
    parser.add_argument("--ipopt", default=os.environ.get("CCNLP_IPOPT", "ipopt"))
    parser.add_argument("--release", metavar="PYTHON", help="where the last release is installed")
    asked, rest = parser.parse_known_args()
    asked.rest, asked.data = rest, asked.data.resolve()
    ROWS[asked.row](asked)


if __name__ == "__main__":
    main()
