import os
import subprocess
import sys

import numpy as np
import pyomo.environ as pyo
import pytest
from idaes.core.initialization import BlockTriangularizationInitializer
from idaes.core.solvers import get_solver
from idaes.core.solvers.homotopy import homotopy
from pyomo.common.errors import ApplicationError
from pyomo.contrib.pynumero import asl
from pyomo.contrib.pynumero.interfaces import ampl_nlp
from pyomo.contrib.pynumero.interfaces.pyomo_nlp import PyomoNLP
from pyomo.contrib.solver.solvers.ipopt import Ipopt
from pyomo.solvers.plugins.solvers.IPOPT import IPOPT
from watertap.core import solvers as watertap_solvers
from watertap_solvers import _base

import ccnlp
from ccnlp.idaes import use_ccnlp
from ccnlp.interfaces import in_process

ON_A_BARE_MACHINE = """
import pyomo.environ as pyo
from pyomo.contrib.pynumero.asl import AmplInterface
from watertap.flowsheets.RO_with_energy_recovery import RO_with_energy_recovery as script

from ccnlp.idaes import use_ccnlp

def available():
    names = "ipopt", "ipopt_v2"
    return [AmplInterface.available(), *(pyo.SolverFactory(n).available(False) for n in names)]

assert not any(available())
with use_ccnlp():
    assert all(available())
    model = script.main()
assert not any(available())
print(pyo.value(model.fs.costing.LCOW))
"""


@pytest.fixture
def calls(monkeypatch):
    """The Result of each solve that reached ccnlp."""
    results, solve = [], in_process.solve

    def spy(*arguments):
        results.append((answer := solve(*arguments)).result)
        return answer

    monkeypatch.setattr(in_process, "solve", spy)
    return results


def small():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=1.0, bounds=(0, None)), pyo.Var(initialize=3.0, bounds=(0, 9))
    m.area = pyo.Constraint(expr=m.x * m.y >= 4)
    m.cost = pyo.Objective(expr=m.x**2 + m.y**2)
    return m


def patched():
    owners = IPOPT, Ipopt, asl.AmplInterface, ampl_nlp, _base, _base.IpoptWaterTAP
    return [{name: id(value) for name, value in vars(owner).items()} for owner in owners]


def test_watertaps_script_runs_unchanged_with_no_ipopt_and_no_pynumero(tmp_path):
    empty = dict.fromkeys(("PATH", "PYOMO_CONFIG_DIR", "IDAES_DATA"), str(tmp_path))
    done = subprocess.run(
        [sys.executable, "-c", ON_A_BARE_MACHINE],
        env=os.environ | empty, cwd=tmp_path, capture_output=True, text=True, timeout=240,
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    assert float(done.stdout.split()[-1]) == pytest.approx(0.4155, abs=5e-5)


@pytest.mark.parametrize(
    "make", [get_solver, lambda: get_solver("ipopt_v2"), watertap_solvers.get_solver]
)
def test_a_solver_made_beforehand_is_diverted(calls, make):
    solver, m = make(), small()
    with use_ccnlp(seed=5):
        pyo.assert_optimal_termination(solver.solve(m))
    assert [result.seed for result in calls] == [5]
    assert pyo.value(m.cost) == pytest.approx(8)


@pytest.mark.parametrize("package", ["BTX", "BT_ideal"])
@pytest.mark.parametrize("nested", [False, True])
def test_a_units_own_routines(flash, vapour, calls, package, nested):
    unit = flash(package)
    with use_ccnlp():
        unit.default_initializer().initialize(unit) if nested else unit.initialize()
    assert len(calls) > 1 and unit.vap_outlet.flow_mol[0]() == vapour


@pytest.mark.parametrize("name", ["ccnlp", "ccnlp_v2"])
def test_ccnlp_as_the_block_solver(flash, vapour, name):
    states = flash().control_volume.properties_in
    BlockTriangularizationInitializer(block_solver=name).initialize(states)
    assert states[0].flow_mol_phase["Vap"].value == vapour


def test_undoing_restores_everything_after_the_last_switch():
    before = patched()
    first, second = use_ccnlp(), use_ccnlp()
    first.undo()
    first.undo()
    assert patched() != before
    second.undo()
    assert patched() == before
    with pytest.raises(ZeroDivisionError), use_ccnlp():
        _ = 1 / 0
    with pytest.raises(ccnlp.InputError, match="time_limit"):
        use_ccnlp(tme_limit=3)
    assert patched() == before


def test_an_executable_that_the_user_names_is_left_alone(calls, tmp_path):
    absent = str(tmp_path / "ipopt")
    with use_ccnlp():
        assert not Ipopt(executable=absent).available()
        with pytest.raises(ApplicationError):
            Ipopt().solve(small(), executable=absent)
        with pytest.raises(ApplicationError):
            IPOPT(executable=absent, validate=False).solve(small())
    assert not calls


@pytest.mark.parametrize("make", [lambda: get_solver("ipopt_v2"), watertap_solvers.get_solver])
def test_a_missing_library_of_functions_is_explained(make):
    m = small()
    m.cbrt = pyo.ExternalFunction(library=None, function="cbrt")  # as IDAES makes it then
    m.root = pyo.Constraint(expr=m.cbrt(m.x) == 1)
    with use_ccnlp(), pytest.raises(ccnlp.InputError, match="idaes get-extensions"):
        make().solve(m)


def test_an_error_of_pyomos_is_not_masked():
    with use_ccnlp(), pytest.raises(ValueError, match="No variables appear"):
        get_solver().solve(pyo.ConcreteModel())


def test_the_stand_in_for_pynumero_gives_its_derivatives(pynumero, monkeypatch):
    def evaluated():
        m = small()
        m.cost.sense = pyo.maximize
        m.curve = pyo.Constraint(expr=pyo.exp(m.x) + 2 * m.y == 5)
        nlp = PyomoNLP(m)
        nlp.set_duals(np.array([2.0, -3.0]))
        return type(nlp._asl), [
            nlp.evaluate_objective(), nlp.evaluate_grad_objective(), nlp.evaluate_constraints(),
            nlp.evaluate_jacobian().toarray(), nlp.evaluate_hessian_lag().toarray(),
            nlp.constraints_lb(), nlp.primals_ub(),
        ]  # fmt: skip

    real, wanted = evaluated()
    monkeypatch.setattr(pynumero, "available", classmethod(lambda _: False))
    with use_ccnlp():
        stand_in, found = evaluated()
    assert stand_in is not real
    for ours, theirs in zip(found, wanted, strict=True):
        np.testing.assert_allclose(ours, theirs)


def test_watertaps_row_scaling_is_its_own(pynumero):
    def factors():
        m, solver = small(), _base.IpoptWaterTAP()
        m.steep = pyo.Constraint(expr=1e5 * m.x**2 + m.y == 7)
        m.given = pyo.Constraint(expr=1e5 * m.y**2 <= 1e9)
        m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        m.scaling_factor[m.x], m.scaling_factor[m.given] = 0.1, 0.5
        solver._tee = False
        solver._scale_constraints(m)
        return [m.scaling_factor[row] for row in (m.area, m.steep, m.given)]

    theirs = factors()
    with use_ccnlp():
        assert factors() == pytest.approx(theirs) == [1, 5e-5, 0.5]


def test_idaess_homotopy():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=10), pyo.Var(initialize=1)
    m.row = pyo.Constraint(expr=m.y == m.x**2)
    m.x.fix()
    with use_ccnlp():
        condition, progress, _ = homotopy(m, [m.x], [20])
    assert (condition, progress, m.y.value) == (pyo.TerminationCondition.optimal, 1, 400)
    m.y.setub(500)  # beyond it, infeasibility is proved and Ipopt never runs
    with use_ccnlp():
        condition, progress, _ = homotopy(m, [m.x], [30])
    assert condition == pyo.TerminationCondition.minStepLength and 0.1 < progress < 0.24
