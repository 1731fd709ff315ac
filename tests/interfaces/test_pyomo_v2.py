import io
import logging
import math
import subprocess
import sys
from types import SimpleNamespace

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.util import NoOptimalSolutionError

from ccnlp.interfaces import ampl_log, ampl_options

LENIENT = {"raise_exception_on_nonoptimal_result": False}


def far(start=300.0):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=start)
    m.row = pyo.Constraint(expr=pyo.exp(m.x) == 2)
    return m


def with_a_choice(m):
    """A square model is solved before Ipopt takes a step."""
    m.y = pyo.Var(initialize=3)
    m.cost = pyo.Objective(expr=(m.y - m.x) ** 2 + 7)
    return m


@pytest.mark.parametrize("imports", ["ccnlp, pyomo.environ", "pyomo.environ"])
def test_the_factory_has_it_and_loads_nothing_heavy(imports):
    script = (
        f"import sys, {imports}; from pyomo.contrib.solver.common.factory import SolverFactory; "
        "assert SolverFactory('ccnlp').name == 'ccnlp' and 'ccnlp.expr' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_it_needs_no_executable(monkeypatch, tmp_path, capfd):
    monkeypatch.setenv("PATH", str(tmp_path))
    m, solver = with_a_choice(far(3.0)), SolverFactory("ccnlp")
    assert solver.available() and solver.version()[0] == 0
    assert solver.has_linear_solver("mumps") and not solver.has_linear_solver("ma27")
    results = solver.solve(m)
    assert m.x.value == pytest.approx(math.log(2))
    assert results.extra_info.iteration_count == results.extra_info.result.solve.iterations > 0
    assert capfd.readouterr().out == "" and "note" not in results.solver_log
    assert pyo.check_optimal_termination(pyo.SolverFactory("ccnlp_v2").solve(far(3.0)))


@pytest.mark.parametrize("level", [{}, {"print_level": 0}, {"print_level": 5}])
def test_the_options_that_idaes_sends(level, caplog):
    options = {"linear_solver": "ma57", "ma57_automatic_scaling": "yes", "OF_max_iter": 200}
    m, stream = with_a_choice(far()), io.StringIO()
    results = SolverFactory("ccnlp").solve(m, solver_options=options | level, tee=stream)
    assert m.x.value == pytest.approx(math.log(2))
    assert "no linear_solver=ma57, so mumps is used" in results.extra_info.solver_message
    assert results.extra_info.iteration_count > 0
    assert stream.getvalue() == results.solver_log
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


def test_the_log_of_several_runs_reads_as_one(caplog):
    m = with_a_choice(far(30.0))
    results = SolverFactory("ccnlp").solve(m, solver_options={"max_iter": 9, "print_level": 5})
    extra, log = results.extra_info, results.solver_log
    assert "That run ended: Maximum Number" in log and log.count("EXIT") == 1
    assert [row["iter"] for row in extra.iteration_log] == list(range(extra.iteration_count + 1))
    assert extra.incumbent_objective == pytest.approx(7) and not caplog.records


def test_conditions_are_finer_than_the_codes():
    solver, m = SolverFactory("ccnlp"), far()
    late = solver.solve(m, time_limit=0, **LENIENT)
    assert late.termination_condition == TerminationCondition.maxTimeLimit
    launched = solver.solve(far(1.0), solver_options={"no_solve": True}, **LENIENT)
    assert launched.solution_status == SolutionStatus.feasible
    m.x.setlb(1)
    proof = solver.solve(m, **LENIENT)
    assert proof.termination_condition == TerminationCondition.locallyInfeasible
    assert proof.extra_info.result.proved_infeasible
    with pytest.raises(NoOptimalSolutionError):
        solver.solve(m)
    with pytest.raises(ApplicationError, match="nearest is max_iter"):
        solver.solve(m, solver_options={"max_itr": 1})


def test_a_run_that_is_killed_leaves_its_iterations_counted():
    row = (
        "{:4}  1.0000000e+00 2.00e+00 3.00e+00  -1.0 0.00e+00    -  0.00e+00 0.00e+00   0\n".format
    )
    written, lines = io.StringIO("".join(map(row, (0, 1, 2, 0, 1)))), []
    log = ampl_log._IpoptsOwn(ampl_options.parse("", []), lines.append, written)
    log.close(SimpleNamespace(solve=SimpleNamespace(iterations=1)), None)
    parsed = SolverFactory("ccnlp")._parse_ipopt_output("\n".join(lines))
    assert parsed["iters"] == 3 and [row["iter"] for row in parsed["iteration_log"]] == [0, 1, 2, 3]
