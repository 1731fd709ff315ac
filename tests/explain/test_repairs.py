"""Each kind of mistake, on a heated tank whose answers follow by hand, and each place it shows."""

import json

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.environ import units as u

import ccnlp
from ccnlp.explain.slips import likely_slips
from ccnlp.frontends.pyomo_model import translate
from ccnlp.local.root_finders import newton
from ccnlp.local.system import Equations
from ccnlp.problem.problem import Problem


def heater():
    """duty = 4000 flow (hot - 300) = 500 area (400 - hot). As given, 200 kW and 8 m²."""
    m = pyo.ConcreteModel()
    m.flow = pyo.Var(bounds=(0, None), initialize=1.0, units=u.kg / u.s)
    m.hot = pyo.Var(bounds=(280, 390), initialize=320.0, units=u.K)
    m.duty = pyo.Var(initialize=1e5, units=u.W)
    m.area = pyo.Var(bounds=(0, None), initialize=1.0, units=u.m**2)
    m.balance = pyo.Constraint(expr=m.duty == 4000 * m.flow * (m.hot - 300))
    m.transfer = pyo.Constraint(expr=m.duty == 500 * m.area * (400 - m.hot))
    m.flow.fix(1.0)
    m.hot.fix(350.0)
    return m


def too_small():
    m = heater()
    m.area.setub(5)
    return m


def changes(diagnosis):
    return {repair.changes[0].name: repair.changes[0] for repair in diagnosis.repairs}


def written(model, folder):
    model.nothing = pyo.Objective(expr=0)
    model.write(str(folder / "m.nl"), io_options={"symbolic_solver_labels": True})
    return folder / "m.nl"


def test_a_sound_model_draws_no_word():
    found = ccnlp.diagnose(heater())
    assert found.feasible and not found.explanation


def test_a_tight_bound_comes_first_and_then_single_changes():
    m = too_small()
    found = ccnlp.diagnose(m)
    needed = {name: change.needed for name, change in changes(found).items()}
    assert next(iter(needed)) == "area"
    assert needed == pytest.approx({"area": 8, "flow": 0.625, "hot": 4400 / 13}, rel=3e-3)
    assert str(found).startswith("area <= 5 m**2 cannot hold: it must be at least 8")
    assert m.area.ub == 5 and m.area.value == 1.0


@pytest.mark.parametrize("number", range(3))
def test_each_repair_works_once_applied(number):
    m = too_small()
    ccnlp.diagnose(m).repairs[number].apply()
    assert ccnlp.launch(m, repairs=False).feasible


def test_two_mistakes_need_two_changes():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(1, 2)), pyo.Var(bounds=(1.5, 3))
    m.a, m.b = pyo.Constraint(expr=m.x**2 >= 9), pyo.Constraint(expr=m.y**2 >= 16)
    found = ccnlp.diagnose(m)
    assert len(found.repairs) == 1 and len(found.repairs[0].changes) == 2
    found.repairs[0].apply()
    assert ccnlp.launch(m, repairs=False).feasible


def test_a_mutable_parameter_is_a_specification():
    m = pyo.ConcreteModel()
    m.x, m.level = pyo.Var(initialize=1), pyo.Param(mutable=True, initialize=1.5)
    m.wave = pyo.Constraint(expr=pyo.sin(m.x) == m.level)
    change = changes(ccnlp.diagnose(m))["level"]
    assert change.kind == "parameter" and change.needed == pytest.approx(1, rel=5e-3)


def test_celsius_for_kelvin():
    m = heater()
    m.hot.fix(77, skip_validation=True)
    found = ccnlp.diagnose(m)
    assert found.faults[0].kind == "outside_bounds"
    assert "plus 273.15 it is 350.15 K, which works" in str(found)


def test_joules_an_hour_for_watts():
    m = heater()
    m.hot.unfix()
    m.duty.fix(2e5 * 3600)
    change = changes(ccnlp.diagnose(m))["duty"]
    assert change.needed == pytest.approx(3.6e5, rel=3e-3)
    assert [slip.value for slip in change.slips] == [pytest.approx(2e5)]


def test_a_slip_must_suit_the_units_and_the_distance():
    assert [slip.value for slip in likely_slips(40, 0.8, "")] == [0.4, 0.04]
    assert not likely_slips(3000, 400, "K") and not likely_slips(1.1, 1.0, None)


def test_one_value_too_many():
    m = heater()
    m.area.fix(10)
    found = ccnlp.diagnose(m)
    assert (found.faults[0].kind, found.faults[0].count) == ("over_specified", 1)
    taken = {name: change.needed for name, change in changes(found).items() if change.freed}
    assert taken == pytest.approx({"area": 8, "flow": 1.25, "hot": 3200 / 9}, rel=1e-5)
    found.repairs[0].apply()
    assert not m.area.fixed and m.area.value == pytest.approx(8)


def test_switching_a_flow_off_is_no_alternative():
    m = pyo.ConcreteModel()
    m.flow, m.heat = pyo.Var(bounds=(0, None), initialize=1), pyo.Var(initialize=0)
    m.balance = pyo.Constraint(expr=m.heat == 3e9 * m.flow)
    m.flow.fix(1)
    m.heat.fix(2)
    assert "balance" in str(ccnlp.diagnose(m))  # though no variable is free
    m.duty = pyo.Var()
    m.port = pyo.Constraint(expr=m.duty == m.heat)
    assert list(changes(ccnlp.diagnose(m))) == ["heat"]


def test_one_value_too_few_names_each_set_of_aliases_once():
    m = heater()
    m.flow.unfix()
    m.same = pyo.Var(initialize=1)
    m.pipe = pyo.Constraint(expr=m.same == m.flow)
    (fault,) = ccnlp.check(m).faults
    assert (fault.kind, fault.count) == ("under_specified", 1)
    assert len({"flow", "same"} & set(fault.variables)) == 1 and "area" in fault.variables


def test_square_by_count_but_singular():
    m = heater()
    m.flow.unfix()
    m.again = pyo.Constraint(expr=8 * m.flow * (m.hot - 300) == m.area * (400 - m.hot))
    result = ccnlp.launch(m)
    dependent, loose = result.diagnosis.faults
    assert result.status is ccnlp.Status.NOT_UNIQUE
    assert set(dependent.rows) == {"again", "balance", "transfer"}
    assert set(loose.variables) == {"flow", "duty", "area"}


def test_undefined_at_its_specifications():
    m = heater()
    m.log_mean = pyo.Var(initialize=1)
    m.inside = pyo.Var(initialize=330)
    m.pipe = pyo.Constraint(expr=m.inside == m.hot)
    m.mean = pyo.Constraint(expr=m.log_mean == pyo.log(340 - m.inside))
    (fault,) = ccnlp.check(m).faults
    assert (fault.kind, fault.rows, fault.variables) == ("undefined", ("mean",), ("hot",))
    assert "log(-10" in fault.detail


def misplaced():
    m = heater()
    m.area.fix(10)
    m.a, m.b = pyo.Var(initialize=1), pyo.Var(initialize=1)
    m.product = pyo.Constraint(expr=m.a * m.b == 6)
    return m


def test_a_structural_fault_is_told_before_any_stage(cli, tmp_path):
    told, _, summary = cli("launch", written(misplaced(), tmp_path)).stdout.partition("\nstage")
    assert told.startswith("Over-specified by 1") and "Under-specified by 1" in told and summary


def test_newton_survives_a_large_pattern_that_is_singular(monkeypatch):
    """SuperLU may crash on one."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(150), initialize=1.0)
    m.rows = pyo.Constraint(range(148), rule=lambda m, i: m.x[i // 2] ** 2 == 4)
    m.rest = pyo.Constraint(range(2), rule=lambda m, i: sum(m.x[j] for j in range(74, 150)) == 152)
    problem = Problem.of(translate(m, ccnlp.Options()).model)
    monkeypatch.setattr("ccnlp.linalg.apart.splu", None)
    every = np.arange(150, dtype=np.int32)
    end = newton(Equations.at(problem, problem.start).system(every, every), problem.start, id)
    assert end.y == pytest.approx(2.0)


@pytest.mark.parametrize("name", ["launch", "check"])
def test_the_commands_and_their_json(cli, tmp_path, name):
    path = written(too_small(), tmp_path)
    done = cli(name, path)
    assert done.returncode == 1 and "area <= 5 cannot hold: it must be at least 8" in done.stdout
    answer = json.loads(cli(name, path, "--json").stdout)
    (change,) = answer["repairs"][0]["changes"]
    assert (change["name"], change["relation"], change["value"]) == ("area", "<=", 5)
    findings = answer["diagnosis" if name == "launch" else "findings"]
    proof = [found["name"] for found in findings if found["kind"] in ("infeasible", "conflict")]
    assert proof == ["balance", "transfer", "area"]


def test_repairs_can_be_turned_off(cli, tmp_path):
    answer = json.loads(
        cli("launch", written(too_small(), tmp_path), "--json", "--no-repairs").stdout
    )
    assert answer["proved_infeasible"] and not answer["repairs"]


def test_the_sol_message(cli, tmp_path):
    cli(written(too_small(), tmp_path), "-AMPL")
    assert "area <= 5 cannot hold" in (tmp_path / "m.sol").read_text().partition("Options")[0]


def test_pyomos_solver_names_fixed_variables_too():
    results = pyo.SolverFactory("ccnlp").solve(too_small(), load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.infeasible
    assert "area <= 5 m**2 cannot hold" in results.solver.message
    assert "hot = 350 K" in results.solver.message


def test_a_point_of_a_sweep():
    m = heater()
    m.area.setub(10)
    sweep = ccnlp.Sweep(m)
    assert sweep.solve().diagnosis is None
    m.hot.fix(375)
    assert changes(sweep.solve().diagnosis)["area"].needed == pytest.approx(24, rel=3e-3)
    m.hot.fix(340)
    assert sweep.solve().optimal and m.area.value == pytest.approx(16 / 3)


def test_the_answer_is_shown_by_name(cli, tmp_path):
    m = heater()
    m.hot.unfix()
    m.area.setub(8)
    m.most = pyo.Objective(expr=m.hot, sense=pyo.maximize)
    m.write(str(path := tmp_path / "m.nl"), io_options={"symbolic_solver_labels": True})
    shown = {
        line.split()[0]: line.split() for line in cli("launch", path).stdout.split("\n") if line
    }
    assert float(shown["hot"][1]) == pytest.approx(350) and shown["area"][2] == "upper"
    assert float(shown["area"][3]) == pytest.approx(100 * 8 / 16**2, rel=1e-4)
    only = cli("launch", path, "--show", "du*").stdout
    assert "\nduty " in only and "\narea " not in only
    answer = json.loads(cli("launch", path, "--json").stdout)
    assert dict(zip(answer["variable_names"], answer["x"], strict=True))["hot"] == pytest.approx(
        350
    )


@pytest.mark.parametrize(("name", "start"), [("robot_arm", "file"), ("diode_ladder", "zero")])
def test_the_plot_has_the_stages_of_the_summary(models, name, start):
    from ccnlp.cli import trace_plot

    trace = trace_plot.Trace()
    result = ccnlp.launch(models / f"{name}.nl", start=start, callback=trace.see)
    labels = trace_plot.draw(result, trace).axes[0].get_legend_handles_labels()[1]
    assert labels[1:-2] == list(dict.fromkeys(stage.name for stage in result.stages))


def test_rows_that_fade_get_no_tiny_right_side(cases):
    result = ccnlp.launch(cases.parent / "claims" / "no_root_fades.nl")
    assert not result.feasible and not result.diagnosis.repairs


@pytest.mark.parametrize("flow", [1.0, 0.0])
def test_the_initializer_refuses_a_family_of_solutions_unless_a_stream_is_empty(flow):
    from idaes.core.util.exceptions import InitializationError

    from ccnlp.idaes import CcnlpInitializer

    m = pyo.ConcreteModel()
    m.total, m.share = pyo.Var(initialize=1), pyo.Var(initialize=0.5)
    m.part = pyo.Var(initialize=1)
    m.feed = pyo.Constraint(expr=m.total == flow)
    m.split = pyo.Constraint(expr=m.part == m.share * m.total)
    m.again = pyo.Constraint(
        expr=m.total - m.part == (1 - m.share) * m.total if flow else m.part == 0
    )
    if flow:
        with pytest.raises(InitializationError, match=r"(?s)not unique.*again"):
            CcnlpInitializer().initialize(m)
    else:
        assert CcnlpInitializer().initialize(m).name == "Ok"


def test_a_limit_is_blamed_on_units_only_if_the_factor_just_suffices():
    assert [slip.factor for slip in likely_slips(500, 4.5e5, None, is_a_limit=True)] == [1000]
    assert not likely_slips(5e5, 8.7e6, None, is_a_limit=True)
