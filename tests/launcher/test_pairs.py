"""Complementarity conditions, as `pyomo.mpec` states them. The answers are worked out on paper."""

import json

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.mpec import Complementarity, complements

import ccnlp
from ccnlp.initialise.budget import Budget
from ccnlp.launcher import pairs
from ccnlp.launcher.solver import run
from ccnlp.launcher.subproblems import Subproblems
from ccnlp.problem.problem import Problem
from ccnlp.transforms.branches import LOWER, ROW
from ccnlp.verify.other_branches import BIACTIVE, proposals


def corner(objective, x=0.0, y=0.0):
    """0 <= x ⟂ y >= 0."""
    model = pyo.ConcreteModel()
    model.x, model.y = (pyo.Var(bounds=(0, None), initialize=start) for start in (x, y))
    model.pair = Complementarity(expr=complements(model.x >= 0, model.y >= 0))
    model.cost = pyo.Objective(expr=objective(model.x, model.y))
    return model


def nearest(x=1.0, y=1.0):
    """The optimum is 1, at (2, 0). Another, of 4, is at (0, 1). Without the pair it would be 0."""
    return corner(lambda x, y: (x - 2) ** 2 + (y - 1) ** 2, x, y)


def written(model, folder):
    """By Pyomo's own transformation."""
    pyo.TransformationFactory("mpec.nl").apply_to(model)
    model.write(str(path := folder / "model.nl"), io_options={"symbolic_solver_labels": True})
    return path


def test_a_pair_holds_exactly_and_the_model_is_left_as_it_was():
    model = nearest()
    before = [(c.name, c.ctype, c.active) for c in model.component_objects()]
    result = ccnlp.launch(model)
    assert result.optimal and result.objective == pytest.approx(1.0)
    assert model.x.value == pytest.approx(2.0) and model.y.value == 0.0
    assert result.start.violation == 1.0 and result.violation < 1e-12
    assert [(c.name, c.ctype, c.active) for c in model.component_objects()] == before


@pytest.mark.parametrize("own_bounds", [(None, None), (1, 3)])
@pytest.mark.parametrize(("root", "x"), [(0, 1), (2, 2), (5, 3)])
def test_a_range_against_a_free_expression(own_bounds, root, x):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=own_bounds)
    model.pair = Complementarity(expr=complements(pyo.inequality(1, model.x, 3), model.x - root))
    assert ccnlp.launch(model).optimal and model.x.value == pytest.approx(x, abs=1e-9)


@pytest.mark.parametrize(
    ("sides", "x"),
    [
        (lambda x: (x >= 1, x >= 2), 2),
        (lambda x: (x <= 4, x <= 3), 3),
        (lambda x: (x <= 9, x + 1 >= 20 - 2 * x), 19 / 3),
        (lambda x: (x <= 9, 2 * x <= 30), 9),
        (lambda x: (x**3 == 8, x), 2),
        # The variable's own bound is no part of the condition.
        (lambda x: (x >= -5, x <= 7), 7),
    ],
)
def test_each_way_to_state_a_condition(sides, x):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, 9), initialize=1)
    model.pair = Complementarity(expr=complements(*sides(model.x)))
    model.cost = pyo.Objective(expr=model.x)
    assert ccnlp.launch(model).optimal and model.x.value == pytest.approx(x)


def test_a_condition_with_one_bound_is_refused_by_name():
    model = nearest()
    model.lame = Complementarity(expr=complements(model.x >= 0, model.y))
    with pytest.raises(ccnlp.InputError, match="lame must have exactly two finite bounds"):
        ccnlp.launch(model)
    assert model.pair.active and model.lame.active and model.component("pairs") is None


def valves():
    """Each passes a flow of sqrt(drop), and none backward."""
    model = pyo.ConcreteModel()
    model.drop = pyo.Param(range(3), initialize={0: 4.0, 1: -1.0, 2: 9.0}, mutable=True)
    model.flow = pyo.Var(range(3), bounds=(0, None), initialize=1.0)
    model.valve = Complementarity(
        range(3), rule=lambda m, i: complements(m.flow[i] >= 0, m.flow[i] ** 2 >= m.drop[i])
    )
    return model


@pytest.mark.parametrize("client", ["ccnlp", "ccnlp_v2", "kept"])
def test_solving_again_after_a_change(client):
    model, factory = valves(), pyo.SolverFactory(client.replace("kept", "ccnlp"))
    model.dual, kept = pyo.Suffix(direction=pyo.Suffix.IMPORT), ccnlp.Solver(model)
    for drop, flow in ((-1.0, 0.0), (16.0, 4.0), (-3.0, 0.0)):
        model.drop[1] = drop
        if client != "kept":
            pyo.assert_optimal_termination(factory.solve(model))
        else:
            assert kept.solve().optimal
        assert [v.value for v in model.flow.values()] == pytest.approx([2.0, flow, 3.0], abs=1e-8)


def test_a_solution_as_the_start_with_its_rounding_and_multipliers(caplog):
    model, factory = valves(), pyo.SolverFactory("ccnlp")
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    model.flow.set_values({0: 2.0 + 1e-15, 1: 1e-17, 2: 3.0})
    model.cost = pyo.Objective(expr=model.flow[0])
    for _ in range(2):
        pyo.assert_optimal_termination(factory.solve(model))
    assert not caplog.records


def test_a_feasible_start_is_not_left_for_a_worse_optimum():
    model = corner(lambda x, y: (x - 2) ** 2 + y - 15 * pyo.exp(-((y - 5) ** 2) * 400), y=5.0)
    assert ccnlp.launch(model).optimal and model.y.value == pytest.approx(5.0, abs=1e-3)


def test_without_an_objective_the_branch_of_the_start_comes_first():
    for x, y in ((1.9, 0.1), (0.1, 1.9)):
        model = corner(lambda x, y: 0.0, x, y)
        model.total = pyo.Constraint(expr=model.x + model.y == 2)
        assert ccnlp.launch(model).optimal and model.x.value == pytest.approx(round(x))


def test_an_inactive_condition_is_left_out_and_stays_inactive():
    model = valves()
    model.valve[0].deactivate()
    model.flow[2].fix(3.0)
    assert ccnlp.launch(model).optimal and model.flow[0].value == 1.0
    assert [each.active for each in model.valve.values()] == [False, True, True]


def test_what_knows_nothing_of_pairs_refuses_them(tmp_path):
    path = written(nearest(), tmp_path)
    with pytest.raises(ccnlp.InputError, match=r"complementarity.*pynumero"):
        ccnlp.launch(path, reader="pynumero")
    with pytest.raises(ccnlp.InputError, match="complementarity"):
        ccnlp.Solver(path, parameters=["x"])
    model = nearest()
    with pytest.raises(ccnlp.InputError, match="complementarity"):
        ccnlp.Solver(model).reduced_hessian([model.x])


def test_check_counts_a_pair_whose_rows_all_hold():
    diagnosis = ccnlp.check(nearest(3.0, 0.5))
    assert not diagnosis.feasible and diagnosis.violation == 0.5
    (finding,) = (found for found in diagnosis.findings if found.kind == "violated")
    assert finding.name == "pair" and "complement y = 0.5 is at 0" in finding.detail
    assert ccnlp.check(nearest(3.0, 0.0)).feasible


@pytest.mark.parametrize("solve", [True, False])
@pytest.mark.parametrize("variant", ["auto", "none", "restarts", "L_Basic"])
def test_every_variant_counts_the_pairs(variant, solve, tmp_path):
    told = []
    path = written(nearest(), tmp_path)
    result = ccnlp.launch(path, variant=variant, solve=solve, callback=told.append)
    at = dict(zip(result.variable_names, result.x, strict=True))
    assert result.violation >= min(at["pair.bv"], at["y"])
    assert result.feasible == (result.violation <= 1e-6)
    assert result.optimal == solve and (result.feasible or variant != "auto")
    for step in told:
        assert step.violation == pytest.approx(ccnlp.check(path, start=step.x).violation, abs=1e-8)


def test_the_commands(cli, tmp_path):
    path = written(nearest(), tmp_path)
    assert "1 complementary pair" in cli("launch", path).stdout
    assert json.loads(cli("launch", path, "--json").stdout)["objective"] == pytest.approx(1.0)
    assert cli(path, "-AMPL").returncode == 0
    assert "Optimal Solution Found" in path.with_suffix(".sol").read_text()


def test_an_interrupted_run_claims_nothing():
    result = ccnlp.launch(nearest(), callback=lambda _: True)
    assert result.interrupted and not result.feasible and result.violation > 0.1


def test_multistart_lists_the_optima_of_several_branches():
    result = ccnlp.launch(corner(lambda x, y: -((x - y) ** 2) + (x + y) ** 4 / 2), starts=6)
    assert [s.objective for s in result.solutions] == pytest.approx([-0.5, -0.5])


@pytest.mark.parametrize(("least", "is_proved"), [(2.0, True), (0.01, False)])
def test_pairs_that_cannot_hold(least, is_proved):
    model = nearest()
    model.rows = pyo.ConstraintList(rule=[model.x >= least, model.y >= least])
    result = ccnlp.launch(model, time_limit=1.0)
    assert not result.feasible and result.violation >= least / 4
    assert result.proved_infeasible or not is_proved


def test_unbounded_on_a_branch_or_only_when_relaxed():
    assert ccnlp.launch(corner(lambda x, y: y - x)).unbounded
    result = ccnlp.launch(corner(lambda x, y: x**2 + y**2 - 4 * x * y, 1.0, 1.0))
    assert result.optimal and result.objective == pytest.approx(0.0, abs=1e-6)


def at_the_corner(model):
    """The problem, and its origin on the branch that holds each pair's variable there."""
    from ccnlp.frontends.pyomo_model import translate

    problem = Problem.of(translate(model, ccnlp.Options()).model)
    return problem, np.zeros(problem.n), np.full(len(problem.pairs.rows), LOWER)


def settled(model, variant="none"):
    problem, x, sides = at_the_corner(model)
    options, budget = ccnlp.Options(variant=variant), Budget(30.0)
    search = pairs._Search(problem, options, budget, Subproblems(problem, options, budget, run))
    with np.errstate(all="ignore"):
        return search._settled(pairs._OnBranch(sides, x))


@pytest.mark.parametrize("slope", [lambda y: (y - 1) ** 2 - 1, lambda y: y**4 - 2 * y**2])
def test_a_corner_is_left_where_the_other_branch_slopes_or_curves_down(slope):
    result = settled(corner(lambda x, y: x + slope(y)))
    assert result.optimal and result.objective == pytest.approx(-1.0)


def corners(count, descending=()):
    """With x >= y, only the relaxed pair or a `descending` one's y can go down from the origin."""
    model = pyo.ConcreteModel()
    model.x, model.y = (pyo.Var(range(count), bounds=(0, 1), initialize=0) for _ in "xy")
    model.pair = Complementarity(
        range(count), rule=lambda m, i: complements(m.x[i] >= 0, m.y[i] >= 0)
    )
    tied = [i for i in range(count) if i not in descending]
    model.tie = pyo.Constraint(tied, rule=lambda m, i: m.x[i] >= m.y[i])
    costs = (model.x[i] + (-2 if i < count - 1 else 2) * model.y[i] for i in range(count))
    model.cost = pyo.Objective(expr=sum(costs))
    return model


def test_the_one_way_down_is_found_among_a_million_branches():
    problem, x, sides = at_the_corner(corners(20, descending=(7, 19)))
    first = next(proposals(problem, x, sides, BIACTIVE, lambda: 30.0))
    changed = problem.pairs.rows[first.sides == ROW]
    assert [problem.row_names[row] for row in changed] == ["pair[7]"]
    assert not list(proposals(*at_the_corner(corners(20)), BIACTIVE, lambda: 30.0))


def test_optimality_is_withheld_if_the_branches_cannot_be_ruled_out(monkeypatch):
    assert settled(corners(5)).optimal
    monkeypatch.setattr(pairs, "_PROGRAMS", 3)
    result = settled(corners(5))
    assert result.feasible and not result.optimal and "branches" in result.reason


@pytest.mark.parametrize(
    ("name", "best"),
    [("macmpec/bilin", 18.4), ("macmpec/gnash15m", -354.699), ("mcplib/billups0", 0.0)],
)
def test_models_of_the_collections(data, name, best):
    result = ccnlp.launch(data / f"{name}.nl")
    assert result.optimal and result.objective == pytest.approx(best, rel=1e-5)
