"""Other people's programs, unchanged, with ccnlp in Ipopt's place."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory

import ccnlp
from ccnlp.formats import sol
from ccnlp.formats.nl.header import parse_header
from ccnlp.interfaces import ampl_log, in_process
from tests import nl_text

PARMEST = """
import sys
sys.modules.update(idaes=None, watertap=None, watertap_solvers=None)  # as if not installed
import ccnlp
ccnlp.use_ccnlp()

import pyomo.environ as pyo
from pyomo.contrib.parmest import experiment, parmest

class Decay(experiment.Experiment):
    def __init__(self, time):
        self.time = time

    def get_labeled_model(self):
        m = pyo.ConcreteModel()
        m.rate, m.left = pyo.Var(initialize=1.0), pyo.Var(initialize=1.0)
        m.rate.fix()
        m.law = pyo.Constraint(expr=m.left == pyo.exp(-m.rate * self.time))
        for name in ("experiment_outputs", "unknown_parameters", "measurement_error"):
            m.add_component(name, pyo.Suffix(direction=pyo.Suffix.LOCAL))
        m.experiment_outputs[m.left], m.measurement_error[m.left] = pyo.exp(-0.3 * self.time), None
        m.unknown_parameters[m.rate] = pyo.ComponentUID(m.rate)
        return m

print(parmest.Estimator([Decay(t) for t in (1, 2, 3)], obj_function="SSE").theta_est()[1]["rate"])
"""


@pytest.fixture
def no_ipopt(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)


def batches():
    """The relaxation has 2.4 batches, and the best whole number is 2."""
    m = pyo.ConcreteModel()
    m.count = pyo.Var(domain=pyo.Integers, bounds=(0, 9), initialize=1)
    m.size = pyo.Var(bounds=(0, 9), initialize=1)
    m.room = pyo.Constraint(expr=m.size**2 <= 4)
    m.cost = pyo.Objective(expr=(m.count - 2.4) ** 2 - m.size)
    return m


def test_casadis_ampl_plugin(tmp_path, monkeypatch):
    import casadi

    monkeypatch.chdir(tmp_path)
    x = casadi.SX.sym("x", 2)
    problem = {"x": x, "f": (x[0] - 3) ** 2 + (x[1] - 4) ** 2, "g": x[0] ** 2 + x[1] ** 2}
    executable = str(Path(sys.executable).with_name("ccnlp"))
    answer = casadi.nlpsol("s", "ampl", problem, {"solver": executable})(x0=[1, 0], lbg=1, ubg=1)
    assert answer["x"].elements() == pytest.approx([0.6, 0.8])
    assert float(answer["lam_g"]) == pytest.approx(4)


@pytest.mark.parametrize(
    ("first", "flags", "after_message"),
    [
        ("g3 1 1 0", 0, "Options 3 1 1 0 1 1 2 2 0.0 5.0 6.0"),
        ("g2 1 1", 2, "Options 2 1 1 1 1 2 2 0.0 5.0 6.0"),
        ("g3 1 3 0 0.5", 0, "Options 5 1 3 0 1 1 2 2 0.5 0.0 5.0 6.0"),
        ("g", 0, "0.0 5.0 6.0"),
        ("g0", 1, "0.0 5.0 6.0 objno 0 7 suffix"),
    ],
)
def test_the_header_decides_what_a_sol_file_holds(first, flags, after_message):
    text = nl_text.text(2, [("v0", 0, 1)]).replace("g3 1 1 0", first)
    header = parse_header(text.replace("\n0 0 0 1\n", f"\n0 0 0 {flags}\n").encode())
    lines = sol.render(header, "ccnlp says", 7, np.array([5.0, 6.0])).splitlines()
    assert " ".join(lines[3:]).partition(" 4 0 13 ")[0] == after_message
    assert sol.text_primals([line.strip() for line in lines], 2) == [5, 6]


def test_one_line_switches_parmest_with_pyomo_alone(no_ipopt):
    done = subprocess.run([sys.executable, "-c", PARMEST], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout.split()[-1]) == pytest.approx(0.3, rel=1e-5)


@pytest.mark.parametrize("name", ["ipopt", "appsi_ipopt"])
def test_mindtpy_keeps_integers_whole(no_ipopt, name, caplog):
    m = batches()
    with ccnlp.use_ccnlp():
        pyo.SolverFactory("mindtpy").solve(m, mip_solver="appsi_highs", nlp_solver=name)
    assert (m.count.value, m.size.value) == pytest.approx((2, 2))
    assert "treated as continuous" not in caplog.text


@pytest.mark.parametrize("name", ["ccnlp", "ccnlp_v2"])
def test_a_relaxation_is_called_one(name, caplog):
    pyo.SolverFactory(name).solve(m := batches())
    assert m.count.value == pytest.approx(2.4)
    assert "1 integer variable(s) are treated as continuous" in caplog.text


@pytest.mark.parametrize("options", [["print_level=5"], ["output_file=log"], ["print_level=0"]])
def test_a_log_changes_nothing(no_ipopt, options):
    """Ipopt alone takes over 40 steps here, so it is paused while another launch has a turn."""
    rows = [("o44 v0", 2, 3)]
    Path("far.nl").write_text(nl_text.text(2, rows, "o5 o1 v0 v1 n4", start=[44, 1]))
    silent = in_process.solve(["far", "-AMPL"], "", []).result
    logged = in_process.solve(["far", "-AMPL", *options], "", [log := io.StringIO()]).result

    def course(result):
        return [(each.name, each.stop, each.iterations) for each in result.stages], list(result.x)

    assert "Overtaken" in [stage.stop for stage in silent.stages]
    assert course(logged) == course(silent)
    if options == ["print_level=5"]:
        assert f"Iterations....: {ampl_log.iterations(silent)}\n" in log.getvalue()


def test_tee_changes_nothing(capfd):
    def solved(tee):
        m = pyo.ConcreteModel()
        m.x, m.y = pyo.Var(initialize=44), pyo.Var(initialize=1)
        m.row = pyo.Constraint(expr=(2, pyo.exp(m.x), 3))
        m.cost = pyo.Objective(expr=(m.x - m.y) ** 4)
        (solver := pyo.SolverFactory("ccnlp")).solve(m, tee=tee)
        assert "Overtaken" in solver._log
        return m.x.value, m.y.value, solver._log.partition("Iterations....:")[2].split()[0]

    assert solved(True) == solved(False)


@pytest.mark.parametrize("level", [5, 0])
def test_a_launch_that_solves_the_model_counts_as_an_iteration(no_ipopt, level, caplog):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=1)
    m.row = pyo.Constraint(expr=m.x**2 == 9)
    options = {"print_level": level, "output_file": "log", "file_print_level": 5}
    extra = SolverFactory("ccnlp").solve(m, solver_options=options).extra_info
    assert extra.iteration_count == 1 and not caplog.records
    assert "Number of Iterations....: 1\n" in Path("log").read_text()
