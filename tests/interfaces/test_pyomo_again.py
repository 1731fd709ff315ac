"""`SolverFactory("ccnlp")` on a model that it has solved, and sIPOPT's suffixes."""

import copy
from operator import eq, ge, le

import pyomo.environ as pyo
import pytest
from pyomo.contrib.sensitivity_toolbox.sens import sensitivity_calculation
from pyomo.repn.plugins.nl_writer import NLWriter

from ccnlp.idaes import use_ccnlp


def design():
    m = pyo.ConcreteModel()
    m.price, m.most, m.end = (pyo.Param(initialize=v, mutable=True) for v in (4.0, 50.0, 60.0))
    m.demand = pyo.Var(initialize=4.0)
    m.demand.fix()
    m.x = pyo.Var([1, 2], bounds=(0.01, m.most), initialize=1.0)
    m.part = pyo.Block()
    m.part.area = pyo.Constraint(expr=m.x[1] * m.x[2] >= m.demand)
    m.limits = pyo.ConstraintList()
    m.limits.add((0, m.x[1], m.end))
    m.spare = pyo.Block()
    m.spare.equal = pyo.Constraint(expr=m.x[1] == m.x[2])
    m.spare.deactivate()
    m.outlay = pyo.Expression(expr=m.price * m.x[2])
    m.cost = pyo.Objective(expr=m.x[1] + m.outlay)
    for name in ("dual", "ipopt_zL_out", "ipopt_zU_out"):
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return m


def answer(m):
    suffixes = m.dual[m.part.area], m.ipopt_zU_out.get(m.x[1], 0), m.ipopt_zL_out.get(m.x[1], 0)
    return pytest.approx([m.x[1].value, m.x[2].value, *suffixes], abs=1e-5)


@pytest.fixture
def writes(monkeypatch):
    count, write = [], NLWriter.write
    monkeypatch.setattr(NLWriter, "write", lambda *a, **k: count.append(1) or write(*a, **k))
    return count


def test_new_values_need_no_new_file(writes):
    m, solver = design(), pyo.SolverFactory("ccnlp")
    first, rows = solver.solve(m), [m.part.area.expr, m.outlay.expr]
    for demand, price in [(5, 3), (9, 4), (8, 2), (6, 5)]:
        m.demand.fix(demand)
        m.price = price
        results = solver.solve(m)
        pyo.assert_optimal_termination(results)
        assert pyo.value(m.cost) == pytest.approx(2 * (demand * price) ** 0.5)
        assert m.dual[m.part.area] == pytest.approx(-((price / demand) ** 0.5))
    assert len(writes) == 2 and not m.x[1].stale
    assert rows[0] is m.part.area.expr and rows[1] is m.outlay.expr and m.demand.fixed
    assert set(results.solver(0).keys()) == set(first.solver(0).keys())
    assert results.problem.number_of_variables == first.problem.number_of_variables


@pytest.mark.parametrize("rule", [ge, le, eq])
@pytest.mark.parametrize("is_on_the_left", [False, True])
def test_a_param_as_a_bound_leaves_the_duals_sign(rule, is_on_the_left):
    m, solver = pyo.ConcreteModel(), pyo.SolverFactory("ccnlp")
    m.p, m.x = pyo.Param(initialize=1.0, mutable=True), pyo.Var([0, 1])
    m.row = pyo.Constraint(expr=rule(m.p, m.x[0]) if is_on_the_left else rule(m.x[0], m.p))
    target = 9 if (rule is le) != is_on_the_left else -9
    m.cost = pyo.Objective(expr=(m.x[0] - target) ** 2 + m.x[1] ** 2)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    for m.p.value in (1.0, 2.0):
        solver.solve(m)
        assert m.dual[m.row] == pytest.approx(2 * (m.p.value - target))


CHANGES = {
    "bound": lambda m: m.x[1].setub(2.0),
    "param_in_a_bound": lambda m: m.most.set_value(3.5),
    "end_of_a_range": lambda m: m.end.set_value(2.0),
    "domain": lambda m: setattr(m.x[2], "domain", pyo.PercentFraction),
    "fix": lambda m: m.x[2].fix(3.0),
    "unfix": lambda m: (m.demand.unfix(), m.demand.setlb(1.0)),
    "new_component": lambda m: m.part.add_component("low", pyo.Constraint(expr=m.x[1] <= 1)),
    "new_element": lambda m: m.limits.add(m.x[2] >= 3),
    "new_rule": lambda m: m.part.area.set_value(m.x[1] * m.x[2] >= 2 * m.demand),
    "named_expression": lambda m: m.outlay.set_value(9 * m.x[2]),
    "objective": lambda m: m.cost.set_value(3 * m.x[1] + m.x[2]),
    "sense": lambda m: setattr(m.cost, "sense", pyo.maximize),
    "block": lambda m: m.spare.activate(),
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_every_other_change_is_noticed(change):
    m, fresh, solver = design(), design(), pyo.SolverFactory("ccnlp")
    for demand in (4.0, 6.0, 9.0):
        m.demand.value = fresh.demand.value = demand
        solver.solve(m)
    before = answer(m)
    change(m)
    change(fresh)
    pyo.assert_optimal_termination(solver.solve(m))
    pyo.SolverFactory("ccnlp").solve(fresh)
    assert answer(m).expected == answer(fresh) and answer(m).expected != before


def test_a_failure_is_reported_as_ever_and_spoils_nothing():
    m, solver = design(), pyo.SolverFactory("ccnlp")
    solver.solve(m)
    m.demand.fix(1e4)
    assert solver.solve(m).solver.termination_condition == pyo.TerminationCondition.infeasible
    m.demand.fix(9.0)
    solver.solve(m)
    assert pyo.value(m.cost) == pytest.approx(12)


def test_the_solution_may_be_loaded_later(writes):
    m, solver = design(), pyo.SolverFactory("ccnlp")
    for demand in (4.0, 9.0, 16.0):
        m.demand.fix(demand)
        before, results = m.x[1].value, solver.solve(m, load_solutions=False)
        assert m.x[1].value == before
        m.solutions.load_from(results)
        assert m.x[1].value == pytest.approx(2 * demand**0.5)
    assert len(writes) == 2
    pyo.assert_optimal_termination(copy.deepcopy(solver).solve(m))


def test_it_keeps_to_the_branch_unless_the_start_is_changed():
    m, solver = pyo.ConcreteModel(), pyo.SolverFactory("ccnlp")
    m.p, m.x = pyo.Param(initialize=0.0, mutable=True), pyo.Var(initialize=0.1)
    m.cost = pyo.Objective(expr=-pyo.cos(m.x - m.p))
    solver.solve(m)
    m.p = 5.0
    solver.solve(m)
    assert m.x.value == pytest.approx(5)
    m.x.value = -1.0
    solver.solve(m)
    assert m.x.value == pytest.approx(5 - 6.283185307)


def test_an_option_that_needs_ipopt_gets_it(writes):
    m, solver = design(), pyo.SolverFactory("ccnlp")
    for _ in range(3):
        solver.solve(m, options={"print_level": 5})
        assert "Number of Iterations" in solver._log
    assert len(writes) == 3


def test_the_sensitivity_toolbox_gets_sipopts_answer():
    """The values are those of Ipopt 3.14's own ipopt_sens."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var([1, 2, 3], bounds=(0, None), initialize=0.15)
    m.a, m.b = (pyo.Param(initialize=value, mutable=True) for value in (4.5, 1.0))
    m.c = pyo.Constraint(expr=6 * m.x[1] + 3 * m.x[2] + 2 * m.x[3] == m.a)
    m.d = pyo.Constraint(expr=m.b * m.x[1] + m.x[2] - m.x[3] == 1)
    m.cost = pyo.Objective(expr=sum(x**2 for x in m.x.values()))
    with use_ccnlp():
        solved = sensitivity_calculation("sipopt", m, [m.a, m.b], [4.7, 1.1])
    estimate = [solved.sens_sol_state_1[x] for x in solved.x.values()]
    assert estimate == pytest.approx([0.61667, 0.33333, 0], abs=1e-5)
    assert solved.sens_sol_state_1_z_L[solved.x[3]] == pytest.approx(-0.1111, abs=1e-4)


def test_sipopts_other_options():
    m = pyo.ConcreteModel()
    m.x, m.p = pyo.Var(bounds=(0, None)), pyo.Var()
    m.held, m.cost = pyo.Constraint(expr=m.p == 1), pyo.Objective(expr=4 * (m.x - m.p) ** 2)
    marks = {"sens_init_constr": m.held, "sens_state_1": m.p, "red_hessian": m.x}
    for name, component in {**marks, "sens_state_value_1": m.p}.items():
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.EXPORT))
        m.component(name)[component] = 1 if name in marks else -1.0
    m.sens_sol_state_1, solver = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.SolverFactory("ccnlp")
    for check, wanted in [("no", -1), ("yes", 0)]:
        solver.solve(m, options={"run_sens": "yes", "sens_boundcheck": check})
        assert m.sens_sol_state_1[m.x] == pytest.approx(wanted)
    solver.solve(m, options={"compute_red_hessian": "yes"})
    assert float(solver._log.partition("unscaled[    0,    0]=")[2].split()[0]) == 0.125
    m.del_component("sens_init_constr")
    solver.solve(m, options={"run_sens": "yes"})
    assert "no row has the suffix sens_init_constr" in solver._log


def test_parmest_finds_the_covariance():
    import pandas as pd
    from pyomo.contrib.parmest import parmest
    from pyomo.contrib.parmest.examples.rooney_biegler import rooney_biegler

    data = pd.DataFrame({"hour": [1, 2, 3, 4, 5, 7], "y": [8.3, 10.3, 19.0, 16.0, 15.6, 19.8]})
    experiments = [rooney_biegler.RooneyBieglerExperiment(data.loc[k]) for k in range(6)]
    with use_ccnlp():
        estimator = parmest.Estimator(experiments, obj_function="SSE")
        estimator.theta_est()
        covariance = estimator.cov_est().to_numpy()
    assert covariance.diagonal() == pytest.approx([6.2296, 0.04124], rel=1e-3)
