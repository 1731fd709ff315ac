import os
import re
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.common.tempfiles import TempfileManager

import ccnlp
from ccnlp.consensus.rules import RULES

SCRIPTS = sysconfig.get_path("scripts")
EXECUTABLE = str(Path(SCRIPTS, "ccnlp"))
Condition = pyo.TerminationCondition


def solve(model, **keywords):
    return pyo.SolverFactory("ccnlp").solve(model, **keywords)


def plant(sense=pyo.minimize, demand=4.0, floor=1.5, cap=0.5):
    """At the optimum the row, y's lower bound and z's upper bound are all active."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=3)
    m.y = pyo.Var(bounds=(floor, 9), initialize=3)
    m.z = pyo.Var(bounds=(-9, cap))
    m.row = pyo.Constraint(expr=m.x * m.y >= demand)
    m.cost = pyo.Objective(expr=int(sense) * (m.x**2 + 9 * m.y**2 + (m.z - 2) ** 2), sense=sense)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for side in "LU":
        m.add_component(f"ipopt_z{side}_out", pyo.Suffix(direction=pyo.Suffix.IMPORT))
        m.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
    return m


def assert_sensitivities(m, sense):
    """Each multiplier is the slope of the optimum d²/f² + 9f² + (c - 2)² in its bound."""
    found = m.dual[m.row], m.ipopt_zL_out[m.y], m.ipopt_zU_out[m.z]
    slopes = 2 * 4 / 1.5**2, 18 * 1.5 - 2 * 4**2 / 1.5**3, 2 * (0.5 - 2)
    assert found == pytest.approx([int(sense) * slope for slope in slopes], rel=1e-5)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_multipliers_are_sensitivities(sense, capfd):
    m = plant(sense)
    assert pyo.check_optimal_termination(solve(m))
    assert_sensitivities(m, sense)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(
    ("name", "keywords", "option"),
    [("asl:ccnlp", {}, "max_iter"), ("ipopt", {"executable": EXECUTABLE}, "OF_max_iter")],
)
def test_pyomos_own_interfaces_run_the_executable(name, keywords, option, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", SCRIPTS + os.pathsep + os.environ["PATH"])
    m, solver = plant(pyo.maximize), pyo.SolverFactory(name, **keywords)
    log = tmp_path / "two words.txt"
    options = {option: 77, "output_file": str(log), "variant": "L_Basic"}
    results = solver.solve(m, options={**options, "print_user_options": "yes"})
    assert pyo.check_optimal_termination(results) and "ccnlp" in results.solver.message
    assert_sensitivities(m, pyo.maximize)
    assert re.search("max_iter = 77", log.read_text())


def test_pyomos_newer_ipopt_interface_runs_the_executable():
    m, solver = plant(), pyo.SolverFactory("ipopt_v2", executable=EXECUTABLE)
    assert pyo.check_optimal_termination(solver.solve(m))
    assert m.dual[m.row] == pytest.approx(2 * 4 / 1.5**2)


@pytest.mark.parametrize(
    ("flags", "imports"),
    [
        ([], "import pyomo.environ as pyo"),
        (["-S"], "import ccnlp, pyomo.environ as pyo"),
        (["-S"], "import pyomo.environ as pyo, ccnlp"),
    ],
)
def test_the_solver_is_found_without_path(flags, imports, tmp_path):
    """-S leaves out the .pth file, so that only `import ccnlp` can register the solver."""
    script = (
        f"import sys; assert 'ccnlp' not in sys.modules; {imports}; "
        "assert 'ccnlp' in pyo.SolverFactory and 'numba' not in sys.modules"
    )
    folders = [str(Path(ccnlp.__file__).parents[1]), sysconfig.get_path("purelib")]
    environment = {"PATH": str(tmp_path), "PYTHONPATH": os.pathsep.join(folders)}
    subprocess.run([sys.executable, *flags, "-c", script], env=environment, check=True)


def test_it_solves_without_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pyo.SolverFactory("ccnlp") as solver:
        assert solver.available() and solver.version()[:2] == (0, 3)
        assert pyo.check_optimal_termination(solver.solve(plant()))
        assert solver.has_linear_solver("mumps") and not solver.has_linear_solver("nonesuch")


def test_options_persist_or_last_one_call():
    solver = pyo.SolverFactory("ccnlp", options={"variant": "none"})
    solver.options["max_iter"] = 1
    solver.options.halt_on_ampl_error = "yes"
    conditions = [
        solver.solve(plant(), **keywords).solver.termination_condition
        for keywords in ({}, {"options": {"max_iter": 99}}, {"options_string": "maxit=99"}, {})
    ]
    limit, optimal = Condition.maxIterations, Condition.optimal
    assert conditions == [limit, optimal, optimal, limit]


def test_timelimit_ends_the_run_with_a_point():
    results = solve(plant(), timelimit=1e-9, options={"variant": "none"})
    assert results.solver.id == 402 and "time_limit" in results.solver.message


def test_load_solutions_and_keepfiles(tmp_path, monkeypatch):
    monkeypatch.setattr(TempfileManager.main_thread, "tempdir", str(tmp_path))
    m = plant()
    results = solve(m, load_solutions=False)
    assert m.x.value == 3 and not list(tmp_path.iterdir())
    m.solutions.load_from(results)
    assert m.x.value == pytest.approx(4 / 1.5)
    solve(m, keepfiles=True, symbolic_solver_labels=True)
    assert {path.suffix for path in tmp_path.iterdir()} == {".nl", ".sol", ".log", ".row", ".col"}


@pytest.mark.parametrize("options", [{}, {"print_level": 5}])
def test_tee_and_logfile(options, capfd, tmp_path):
    solve(plant(), options=options, logfile=str(tmp_path / "log"))
    assert capfd.readouterr().out == ""
    solve(plant(), options=options, tee=True)
    for text in (capfd.readouterr().out, (tmp_path / "log").read_text()):
        assert "locally optimal" in text and ("EXIT" in text) == bool(options)


def test_infeasible_and_unbounded():
    m = plant()
    m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 4)
    assert solve(m, timelimit=2).solver.termination_condition == Condition.infeasible
    m = plant()
    m.cost.expr = m.z
    m.z.setlb(None)
    assert solve(m, timelimit=2).solver.termination_condition == Condition.unbounded


def test_no_objective_and_no_room_to_move():
    m = plant()
    m.cost.deactivate()
    assert pyo.check_optimal_termination(solve(m))
    for value, condition in ((3, Condition.optimal), (1, Condition.infeasible)):
        m.x.bounds = m.y.bounds = (value, value)
        assert solve(m, timelimit=2).solver.termination_condition == condition


def test_a_violation_that_the_user_accepts_is_solved():
    m = plant()
    m.row.set_value(pyo.exp(m.x * m.y) == 50)
    loose = dict.fromkeys(["tol", "dual_inf_tol", "compl_inf_tol"], 1e9)
    results = solve(m, options={**loose, "constr_viol_tol": 0.5, "variant": "none"})
    assert 1e-6 < abs(pyo.value(m.row.body) - 50) <= 0.5
    assert pyo.check_optimal_termination(results)


@pytest.mark.parametrize(("tol", "is_solved"), [(1e-8, False), (1e-5, True)])
def test_a_loose_tol_accepts_what_ipopt_accepts(tol, is_solved):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=1)
    m.row = pyo.Constraint(expr=pyo.sin(m.x) * pyo.cos(m.x) == 0.5 + 3e-6)
    assert pyo.check_optimal_termination(solve(m, options={"tol": tol})) == is_solved


def test_a_rule_registered_in_this_process(monkeypatch):
    monkeypatch.setitem(RULES, "Spy", lambda votes: seen.append(1) or votes.total())
    m, seen = plant(demand=20), []
    assert pyo.check_optimal_termination(solve(m, options={"variant": "L_Spy"})) and seen


def test_a_bad_option_is_named(caplog):
    with pytest.raises(ApplicationError):
        solve(plant(), options={"max_itr": 5})
    assert "nearest is max_iter" in caplog.text


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_a_warm_start_reaches_ipopt(sense):
    m = plant(sense)
    solve(m)
    m.ipopt_zL_in[m.y], m.ipopt_zU_in[m.z] = m.ipopt_zL_out[m.y], m.ipopt_zU_out[m.z]
    pushes = ("bound_push", "slack_bound_push", "mult_bound_push")
    warm = {"warm_start_init_point": "yes", **{f"warm_start_{name}": 1e-9 for name in pushes}}
    solve(m, options={**warm, "max_iter": 0, "variant": "none"})
    assert_sensitivities(m, sense)
    assert m.ipopt_zU_out[m.y] == pytest.approx(0, abs=1e-6)


def test_scaling_factors_reach_ipopt(capfd):
    m = plant()
    m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.scaling_factor.update([(m.cost, 0.125), (m.row, 7.0), (m.y, 3.0)])
    options = {"nlp_scaling_method": "user-scaling", "print_level": 8, "variant": "none"}
    solve(m, options=options, tee=True)
    log = capfd.readouterr().out
    assert "objective scaling factor = 0.125" in log
    assert re.search(r"x scaling vector\[ *\d\]= 3\.0", log)
    assert re.search(r"d scaling vector\[ *1\]= 7\.0", log)
    assert_sensitivities(m, pyo.minimize)


def test_threads_solve_different_models():
    def optimum(demand):
        m = plant(demand=demand)
        solve(m)
        return m.x.value

    demands = [2 + step / 4 for step in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(optimum, demands)) == pytest.approx([d / 1.5 for d in demands])
