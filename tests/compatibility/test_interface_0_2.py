"""A program written against what the docs of release 0.2.0 added, which later releases must pass.

It needs only unittest, so that it runs unchanged where 0.2.0 is installed with its `idaes` extra:

    PYTHON tests/compatibility/test_interface_0_2.py

Add to it, but loosen nothing.
"""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import pyomo.environ as pyo

import ccnlp

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "models"
INGREDIENTS = "blocks kin growth twins revival transient release scaling factors"


def command(*words, status=0):
    with tempfile.TemporaryDirectory() as folder:
        call = [sys.executable, "-m", "ccnlp", *map(str, words)]
        done = subprocess.run(call, capture_output=True, text=True, cwd=folder, timeout=240)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def tank():
    model = pyo.ConcreteModel()
    model.floor = pyo.Var(initialize=0)
    model.level = pyo.Var(initialize=1, bounds=(None, 20))
    model.outflow = pyo.Constraint(expr=pyo.sqrt(model.level - model.floor) == 1)
    model.floor.fix()
    return model


def rectangle():
    model = pyo.ConcreteModel()
    model.x = pyo.Var([1, 2], bounds=(0, None))
    model.area = pyo.Constraint(expr=model.x[1] * model.x[2] >= 4)
    model.cost = pyo.Objective(expr=model.x[1] + 4 * model.x[2])
    return model


def flash():
    from idaes.core import FlowsheetBlock
    from idaes.models.properties.activity_coeff_models.BTX_activity_coeff_VLE import (
        BTXParameterBlock,
    )
    from idaes.models.unit_models import Flash

    model = pyo.ConcreteModel()
    model.fs = FlowsheetBlock(dynamic=False)
    model.fs.properties = BTXParameterBlock(valid_phase=("Liq", "Vap"), state_vars="FTPz")
    model.fs.unit = unit = Flash(property_package=model.fs.properties)
    unit.inlet.flow_mol.fix(1)
    unit.inlet.temperature.fix(368)
    unit.inlet.pressure.fix(101325)
    unit.inlet.mole_frac_comp.fix(0.5)
    unit.heat_duty.fix(0)
    unit.deltaP.fix(0)
    return model


class CommandLine(unittest.TestCase):
    def test_a_square_model_and_its_fields(self):
        found = json.loads(command("launch", MODELS / "reactor_recycle.nl", "--jobs", 1, "--json"))
        self.assertEqual((found["format"], found["outcome"]), (1, "feasible"))
        self.assertEqual((found["optimal"], found["unbounded"]), (True, False))
        self.assertIsInstance(found["restarted"], bool)
        self.assertLess(found["relative_violation"], 1e-6)
        self.assertEqual(
            (found["solve"]["status"], found["solve"]["iterations"]), ("Solve_Succeeded", 0)
        )
        self.assertEqual([stage["name"] for stage in found["stages"]], ["blocks", "ipopt"])
        expected = {"count": 8, "largest": 26, "solved": 8, "failed_size": 0}
        expected |= {"failed_rows": [], "failed_variables": []}
        self.assertLessEqual(expected.items(), found["blocks"].items())

    def test_a_proof(self):
        found = json.loads(command("check", MODELS / "overbooked_plant.nl", "--json", status=1))
        self.assertTrue(found["proved_infeasible"] and found["proved_by"])
        named = {each["name"] for each in found["findings"] if each["kind"] == "infeasible"}
        self.assertIn("order", named)

    def test_compile(self):
        command("compile")


class Python(unittest.TestCase):
    def test_each_ingredient_can_be_left_out(self):
        for name in INGREDIENTS.split():
            result = ccnlp.launch(MODELS / "worked_example.nl", variant=f"auto_no_{name}", jobs=1)
            self.assertTrue(result.optimal, name)

    def test_an_unbounded_objective(self):
        model = rectangle()
        model.cost.sense = pyo.maximize
        result = ccnlp.launch(model)
        self.assertTrue(result.unbounded and result.feasible and not result.optimal)

    def test_a_sweep_keeps_its_last_solution(self):
        model = tank()
        sweep = ccnlp.Sweep(model, time_limit=10)
        for floor, is_feasible, level in ((0.5, True, 1.5), (3, True, 4), (30, False, 4)):
            model.floor.fix(floor)
            result = sweep.solve()
            self.assertEqual(result.feasible, is_feasible)
            self.assertAlmostEqual(model.level.value, level, 5)
        self.assertIn("continuation", " ".join(result.notes))

    def test_initialize_only_if_feasible(self):
        model = tank()
        model.floor.fix(30)
        self.assertFalse(ccnlp.initialize(model, only_if_feasible=True).feasible)
        self.assertEqual(model.level.value, 1)

    def test_pyomos_newer_interface(self):
        from pyomo.contrib.solver.common.factory import SolverFactory

        model, solver = rectangle(), SolverFactory("ccnlp")
        solver.config.time_limit = 30
        results = solver.solve(model, solver_options={"linear_solver": "ma57", "max_iter": 200})
        self.assertEqual(results.solution_status.name, "optimal")
        self.assertAlmostEqual(results.solution_loader.get_duals()[model.area], 1.0, 4)
        self.assertGreater(results.extra_info.iteration_count, 0)
        self.assertIn("mumps", " ".join(results.extra_info.result.notes))
        older = pyo.SolverFactory("ccnlp_v2").solve(rectangle())
        self.assertTrue(pyo.check_optimal_termination(older))


class Idaes(unittest.TestCase):
    def test_the_initializer(self):
        from idaes.core.initialization import InitializationStatus
        from idaes.core.util.exceptions import InitializationError

        from ccnlp.idaes import CcnlpInitializer

        model = flash()
        unit = model.fs.unit
        initializer = CcnlpInitializer(
            time_limit=60, constraint_tolerance=1e-5, solver_options={"seed": 1, "max_iter": 99}
        )
        self.assertEqual(initializer.initialize(unit), InitializationStatus.Ok)
        self.assertAlmostEqual(pyo.value(unit.vap_outlet.flow_mol[0]), 0.396, 2)
        summary = initializer.summary[unit]
        self.assertLessEqual({"status", "DoF", "held", "result"}, summary.keys())
        self.assertTrue(summary["result"].optimal)
        unit.heat_duty.unfix()
        with self.assertRaises(InitializationError):
            initializer.initialize(unit)
        self.assertEqual(initializer.summary[unit]["status"], InitializationStatus.DoF)

    def test_the_switch(self):
        from idaes.core.solvers import get_solver

        from ccnlp.idaes import use_ccnlp

        switch = use_ccnlp(time_limit=20)
        try:
            self.assertIn("ccnlp", get_solver().solve(rectangle()).solver.message)
        finally:
            switch.undo()
        with use_ccnlp():
            self.assertIn("ccnlp", pyo.SolverFactory("ipopt").solve(rectangle()).solver.message)


if __name__ == "__main__":
    unittest.main()
