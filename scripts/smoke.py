"""Use an installed ccnlp in each of the ways that depend on the system: python -P scripts/smoke.py

It needs Pyomo. check_windows.sh runs it under Wine, and the GitHub workflow on Windows and macOS.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
from scipy import sparse

import ccnlp

MODELS = Path(__file__).resolve().parents[1] / "models"


def command(*arguments, status=0):
    argv = [sys.executable, "-P", "-m", "ccnlp", *arguments]
    done = subprocess.run(argv, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
    assert done.returncode == status, (arguments, done.returncode, done.stdout, done.stderr)
    return done.stdout


def commands():
    command("compile")
    assert "robot_arm" in command("check", "models/robot_arm.nl", status=1)
    answer = json.loads(command("launch", "models/robot_arm.nl", "--starts", "4", "--json"))
    assert answer["optimal"], answer
    assert "inf_pr" in command("models/worked_example", "-AMPL", "print_level=5")
    assert "objno 0 0" in Path("models/worked_example.sol").read_text()


def batch():
    command("batch", "models", "--out", "out", "--starts", "1", "--jobs", "2")
    command("batch", "models", "--out", "out", "--starts", "2")  # it resumes
    records = [json.loads(line) for line in Path("out/runs.jsonl").read_bytes().splitlines()]
    assert len(records) == 8 and not any(record["error"] for record in records), records
    command("report", "out")
    assert Path("out/report.html").stat().st_size


def pyomo():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=3), pyo.Var(initialize=1)
    m.row = pyo.Constraint(expr=m.x**2 + m.y**2 == 8)
    m.cost = pyo.Objective(expr=-m.x - m.y)
    with ccnlp.use_ccnlp():
        for name in ("ccnlp", "ipopt", "ipopt_v2"):
            m.x.value, options = 3, {"print_level": 5, "output_file": "log"}
            pyo.assert_optimal_termination(pyo.SolverFactory(name).solve(m, options=options))
            assert abs(m.x.value - 2) < 1e-6 and "EXIT" in Path("log").read_text()


def time_limit():
    """One factorisation of this 3-D Bratu problem takes longer than the limit."""
    side, seconds = 40, 3.0
    line = sparse.diags_array([1.0, -2.0, 1.0], offsets=[-1, 0, 1], shape=(side, side))
    grid = sparse.csr_array(sparse.kronsum(sparse.kronsum(line, line), line)) * (side + 1) ** 2
    rows = {
        "type": "eq",
        "fun": lambda u: grid @ u + np.exp(u),
        "jac": lambda u: grid + sparse.diags_array(np.exp(u)),
    }
    model = ccnlp.from_functions(None, np.zeros(side**3), constraints=[rows])
    began = time.perf_counter()
    result = ccnlp.launch(model, variant="none", time_limit=seconds)
    print(f"  {time.perf_counter() - began:.1f} s for a limit of {seconds:g} s")
    assert result.solve.status == "Maximum_WallTime_Exceeded" and result.solve.iterations < 2


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        os.mkdir("models")
        for path in (*MODELS.glob("robot_arm.*"), *MODELS.glob("worked_example.*")):
            shutil.copy(path, "models")
        for step in (commands, batch, pyomo, time_limit):
            if step.__name__ in sys.argv[1:] or not sys.argv[1:]:
                print(step.__name__, flush=True)
                step()
        os.chdir(MODELS)
    print(f"ccnlp {ccnlp.__version__} works on {platform.platform()}.")
