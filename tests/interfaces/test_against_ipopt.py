"""One table of calls, run on Ipopt's own executable and on ccnlp under the name `ipopt`."""

import logging
import math
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common import Executable
from pyomo.contrib import appsi
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.solvers.asl_sol_reader import parse_asl_sol_file

from tests import nl_text


@pytest.fixture(scope="module")
def oracle():
    path = os.environ.get("CCNLP_IPOPT") or shutil.which("ipopt")
    if not path:
        pytest.skip("set CCNLP_IPOPT to Ipopt's AMPL executable, such as conda-forge's")
    version = subprocess.run([path, "-v"], capture_output=True, text=True).stdout
    assert "ASL" in version, f"{path} is not Ipopt's own executable"
    return os.path.abspath(path)


@pytest.fixture(scope="module")
def link(tmp_path_factory):
    path = tmp_path_factory.mktemp("bin") / "ipopt"
    path.symlink_to(Path(sysconfig.get_path("scripts"), "ccnlp"))
    return str(path)


def plant(sense=pyo.minimize):
    """A row, a lower bound and an upper bound are active at the optimum."""
    m = pyo.ConcreteModel(name="3 tanks")
    m.x = pyo.Var(initialize=3)
    m.y = pyo.Var(bounds=(1.5, 9), initialize=3)
    m.z = pyo.Var(bounds=(-9, 0.5), initialize=0)
    m.row = pyo.Constraint(expr=m.x * m.y >= 4)
    m.cost = pyo.Objective(expr=int(sense) * (m.x**2 + 9 * m.y**2 + (m.z - 2) ** 2), sense=sense)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def maximised():
    return plant(pyo.maximize)


def infeasible():
    m = plant()
    m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 4)
    return m


def unbounded():
    m = plant()
    m.cost.expr = m.z
    m.z.setlb(None)
    return m


def square():
    m = plant()
    m.cost.expr = 0
    m.y.fix()
    m.row.set_value(pyo.exp(m.x) == 2)
    return m


def imported():
    m = plant()
    m.blend = pyo.ExternalFunction(library=os.environ["TEST_LIBRARY"], function="blend")
    m.row.set_value(m.blend(m.x, "h2o", m.y, "K", 0.25) >= 4)
    return m


def _answer(m, condition, is_solved, **more):
    """Only a solution is compared: after a failure ccnlp reports its best point, not its last."""
    found = {"condition": str(condition), **more}
    if is_solved:
        found |= {variable.name: variable.value for variable in (m.x, m.y, m.z)}
        found["dual"] = m.dual.get(m.row)
    return found


def legacy(executable, build, options):
    m, solver = build(), pyo.SolverFactory("ipopt", executable=executable)
    m.ipopt_zL_out, m.ipopt_zU_out = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in "LU")
    results = solver.solve(m, options=options)
    solved = pyo.check_optimal_termination(results)
    bounds = {"zL": m.ipopt_zL_out.get(m.y, 0), "zU": m.ipopt_zU_out.get(m.z, 0)} if solved else {}
    condition = results.solver.termination_condition
    return _answer(m, condition, solved, code=results.solver.id, **bounds)


def v2(executable, build, options):
    m = build()
    solver = SolverFactory("ipopt", executable=executable) if executable else SolverFactory("ccnlp")
    results = solver.solve(
        m, solver_options=options, load_solutions=False, raise_exception_on_nonoptimal_result=False
    )
    figures, extra = {}, results.extra_info
    if solved := results.solution_status.name == "optimal":
        results.solution_loader.load_solution()
        figures["reduced cost"] = results.solution_loader.get_reduced_costs().get(m.z)
        figures["objective"] = results.incumbent_objective
        figures["logged objective"] = extra.incumbent_objective
        figures["iterations"] = extra.iteration_count
        figures["logged iterations"] = len(extra.iteration_log)
    return _answer(m, results.termination_condition, solved, **figures)


def in_process(executable, build, options):
    """Our own solver of the newer interface, where the oracle has Pyomo's."""
    is_ours = os.path.islink(executable) and Path(executable).resolve().name == "ccnlp"
    return v2(None if is_ours else executable, build, {**options, "print_level": 5})


def persistent(executable, build, options):
    m, solver = build(), appsi.solvers.Ipopt()
    solver.config.executable, solver.config.load_solution = Executable(executable), False
    solver.ipopt_options = options
    condition, figures = solver.solve(m).termination_condition, {}
    if solved := condition.name == "optimal":
        solver.load_vars()
        m.dual[m.row] = solver.get_duals()[m.row]
        figures["reduced cost"] = solver.get_reduced_costs().get(m.z)
    return _answer(m, condition, solved, **figures)


def abilities(executable):
    old, new = (f("ipopt", executable=executable) for f in (pyo.SolverFactory, SolverFactory))
    third = appsi.solvers.Ipopt()
    third.config.executable = Executable(executable)
    found = {
        "available": [bool(solver.available()) for solver in (old, new, third)],
        "series": [solver.version()[0] for solver in (old, new, third)],
        "mumps": [solver.has_linear_solver("mumps") for solver in (old, new)],
        "lacking": [new.has_linear_solver(name) for name in ("ma57", "nonesuch")],
    }
    assert found["mumps"] == [True, True]
    return found


def shell(executable, line, environment=(), option_file=None):
    """What a command line leaves behind."""
    Path("m.nl").write_text(nl_text.text(1, [("o44 v0", 2, math.inf)], "o5 v0 n2", start=[3]))
    Path("old.log").write_text("kept\n")
    if option_file:
        Path("ipopt.opt").write_text(option_file)
    argv, variables = [executable, *line.split()], {**os.environ, **dict(environment)}
    done = subprocess.run(argv, env=variables, capture_output=True, text=True)
    log = Path("old.log").read_text()
    found = {
        "failed": done.returncode != 0,
        "files": " ".join(sorted(os.listdir())),
        "log": f"{log.startswith('kept')} {log.count('EXIT')}",
        "version": bool(re.match(r"Ipopt \d+\.\d+\.\d+ \(", done.stdout)),
        "documentation": "### Termination ###" in done.stdout,
        "iterations": " ".join(re.findall(r"Number of Iterations\.*: (\d+)", done.stdout)),
        "exit": " ".join(re.findall(r"EXIT: .*", done.stdout)),
    }
    for path in Path().glob("*.sol"):
        with open(path) as file:
            sol = parse_asl_sol_file(file)
        found["code"] = sol.solve_code
        if sol.solve_code < 100:
            found |= {"x": sol.primals[0], "dual": sol.duals[0]}
    return found


MODELS = [(plant, {}), (maximised, {}), (infeasible, {}), (square, {})]
MODELS += [(unbounded, {"diverging_iterates_tol": 1e3})]
MODELS += [(plant, {"max_iter": 0}), (plant, {"max_iter": 2}), (plant, {"max_cpu_time": 1e-9})]
MODELS += [(plant, {"tol": 1e-9, "max_iter": 200, "ma57_automatic_scaling": "yes"})]
TABLE = [
    (abilities,),
    *((client, *call) for client in (legacy, v2, persistent) for call in MODELS),
    *((in_process, *call) for call in MODELS if "max_cpu_time" not in call[1]),
    *((client, imported, {}) for client in (legacy, v2, in_process)),
    *((shell, line) for line in ("", "-v", "--version", "-v m", "--print-options", "absent -AMPL")),
    *((shell, line) for line in ("m", "-s m", "-e -- m.nl -AMPL", "-o to.sol m", "-oto.sol m")),
    (shell, "m -AMPL nonesuch=1"),
    (shell, "m -AMPL print_level=0"),
    (shell, "m wantsol=1 maxit=2"),
    (shell, "m -AMPL output_file=old.log"),
    (shell, "m -AMPL output_file=old.log file_append=yes"),
    (shell, "m -AMPL", [("ipopt_options", "max_iter=2")]),
    (shell, "m -AMPL max_iter=99", [("ipopt_options", "max_iter=2")]),
    (shell, "m -AMPL max_iter=99", [], "# a comment\nmax_iter  # another\n\n  2 tol\n1e-9"),
    (shell, "m -AMPL spral_nemin=16 ma27_pivtol=0.5"),
]


def _name(call):
    return " ".join(getattr(part, "__name__", str(part)) for part in call)


@pytest.mark.parametrize("call", TABLE, ids=_name)
def test_ccnlp_answers_as_ipopt_does(call, oracle, link, library, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("TEST_LIBRARY", library)
    monkeypatch.delenv("PYOMO_AMPLFUNC", raising=False)
    answers, complaints = [], []
    for name, executable in (("oracle", oracle), ("ours", link)):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        caplog.clear()
        answers.append(call[0](executable, *call[1:]))
        # Ipopt's CPU clock is coarse, and now and then does not tick during a whole solve.
        for _ in range(20 * (name == "oracle" and {"max_cpu_time": 1e-9} in call)):
            if "optimal" in str(answers[-1]) or "Satisfied" in str(answers[-1]):
                caplog.clear()
                answers[-1] = call[0](executable, *call[1:])
        if square in call:  # ccnlp finds the root itself, and Ipopt needs no step from there
            answers[-1] = {k: v for k, v in answers[-1].items() if "iterations" not in k}
        warned = [r.getMessage() for r in caplog.records if r.levelno >= logging.WARNING]
        complaints.append(sum(not text.startswith("ccnlp: ") for text in warned))  # Pyomo's own
    assert answers[1] == {
        name: pytest.approx(value, rel=1e-5, abs=1e-6) if isinstance(value, float) else value
        for name, value in answers[0].items()
    }
    assert complaints[1] <= complaints[0], caplog.text
