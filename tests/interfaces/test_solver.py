"""`ccnlp.Solver`: solving again, and sensitivities."""

import runpy

import numpy as np
import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.expr import hessian, tape
from ccnlp.interfaces.solver import Solver
from ccnlp.linalg import multifrontal
from ccnlp.problem import problem
from ccnlp.problem.analysis import Analysis
from tests import nl_text

INF = np.inf


def stages(result):
    return [stage.name for stage in result.stages]


def nearest(p=(2.0, 1.0), maximise=False):
    """The point of the unit disc, with x[1] >= 0, that is nearest to (x[2], x[3])."""
    distance = "o0 o77 o1 v0 v2 o77 o1 v1 v3"
    return nl_text.model(
        4,
        [("o0 o77 v0 o77 v1", -INF, 1)],
        "o16 " * maximise + distance,
        [(-INF, INF), (0, INF), *[(-INF, INF)] * 2],
        start=(0.1, 0.1, *p),
        maximise=maximise,
    )


def projected(p):
    x = np.array([p[0], max(p[1], 0.0)])
    return x / max(np.hypot(*x), 1.0)


@pytest.mark.parametrize("maximise", [False, True])
def test_newton_follows_the_active_set(maximise):
    solver = Solver(nearest(maximise=maximise), parameters=[3, 2])
    assert "ipopt" in stages(solver.solve())
    for p in [(2, 1.2), (0.3, 0.4), (0.5, -0.3), (1.5, -1), (0.2, 0.1), (-0.2, 1.4)]:
        solver.update(parameters=p[::-1])
        result = solver.solve()
        assert result.optimal and stages(result) == ["newton"]
        assert result.x == pytest.approx(projected(p), abs=1e-9)
        outside = max(np.hypot(p[0], max(p[1], 0)) - 1, 0)
        assert result.solve.multipliers.rows == pytest.approx([outside], abs=1e-8)
        assert result.solve.multipliers.lower[1] == pytest.approx(max(-2 * p[1], 0), abs=1e-8)


def test_bounds_and_the_start_change_too():
    solver = Solver(nearest(), parameters=[2, 3])
    first, second = solver.solve().variable_names
    solver.update(x_upper={first: 0.6})
    assert solver.solve().x == pytest.approx([0.6, 0.8])
    solver.update(row_upper=[9.0], x_upper=[INF, INF], x_lower={second: 1.5})
    assert solver.solve().x == pytest.approx([2, 1.5])
    solver.update(x_lower=[0, 4])
    assert not solver.solve().feasible
    solver.update(x_lower=[0, 0])
    assert solver.solve().x == pytest.approx([2, 1])


def test_a_new_start_may_lead_to_another_minimum():
    solver = Solver(nl_text.model(1, [], "o77 o1 o77 v0 n1", start=[2]))
    assert solver.solve().x == pytest.approx([1])
    for start in (-1.05, 3, -3):
        solver.update(start=[start])
        assert solver.solve().x == pytest.approx([np.sign(start)])


def test_a_minimum_that_turns_into_a_maximum_is_left():
    """x⁴ + px² is stationary at 0 for every p."""
    wells = nl_text.model(2, [], "o0 o5 v0 n4 o2 v1 o77 v0", start=[0, 1])
    solver = Solver(wells, parameters=[1])
    assert solver.solve().x == pytest.approx([0], abs=1e-6)
    solver.update(parameters=[-2])
    result = solver.solve()
    assert result.optimal and result.objective == pytest.approx(-1)


def test_a_vertex_of_a_linear_program_changes():
    rows = [("o0 v0 v1", -INF, 1)]
    program = nl_text.model(3, rows, "o16 o0 v0 o2 v2 v1", [(0, INF)] * 3, start=[0, 0, 0.5])
    solver = Solver(program, parameters=[2])
    assert solver.solve().x == pytest.approx([1, 0], abs=1e-6)
    solver.update(parameters=[2])
    assert solver.solve().x == pytest.approx([0, 1], abs=1e-6)


def test_functions_without_a_hessian_are_solved_again_by_ipopt():
    solver = Solver(ccnlp.from_functions(lambda x: float(np.cosh(x - 2).sum()), [0, 0]))
    assert solver.solve().x == pytest.approx([2, 2], abs=1e-5)
    solver.update(x_upper=[1, 5])
    assert solver.solve().x == pytest.approx([1, 2], abs=1e-5)


def test_a_named_variant_stays_as_published():
    solver = Solver(nearest(), parameters=[2, 3], variant="L_Basic")
    solver.solve()
    solver.update(parameters=[2, 1.1])
    result = solver.solve()
    assert stages(result)[-1] == "ipopt" and result.x == pytest.approx(projected((2, 1.1)))


def test_update_and_solve_repeat_no_analysis(monkeypatch):
    solver, once = Solver(nearest(), parameters=[2, 3]), Analysis.once
    for p in [(2, 1), (2, 1.1)]:
        solver.update(parameters=p)
        solver.solve()

    def repeated(*_):
        pytest.fail("an analysis was repeated")

    for owner, name in [
        (tape, "build"), (tape, "degrees"), (hessian, "_plan_gradients"),
        (multifrontal, "analyse"), (problem, "_classes"), (problem, "declared_sizes"),
    ]:  # fmt: skip
        monkeypatch.setattr(owner, name, repeated)
    monkeypatch.setattr(Analysis, "once", lambda self, key, _: once(self, key, repeated))
    for p in [(0.3, 0.4), (1.5, -1), (2, 2)]:
        solver.update(parameters=p, x_upper=[5 + p[0], 9], row_lower=[-p[0]])
        assert solver.solve().x == pytest.approx(projected(p))


def test_the_mpc_example_matches_fresh_solves(models):
    example = runpy.run_path(str(models / "reactor_mpc.py"))
    model, state, used = example["controller"](20), (0.85, 326.0), []
    solver = Solver(model)
    for step in range(25):
        model.measured.store_values(dict(enumerate(state)))
        fresh = ccnlp.launch(model.clone()) if step % 6 == 0 else None
        used += stages(result := solver.solve())
        assert fresh is None or result.objective == pytest.approx(fresh.objective)
        state = example["plant"](state, model.coolant[1].value, step)
    assert used[-24:] == ["newton"] * 24 and state[1] == pytest.approx(350, abs=2)


def plant():
    m = pyo.ConcreteModel()
    m.price, m.cap = (pyo.Param(initialize=value, mutable=True) for value in (4.0, 0.3))
    m.demand = pyo.Var(initialize=4.0)
    m.demand.fix()
    m.x = pyo.Var([1, 2], bounds=(0.01, None), initialize=1.0)
    m.y = pyo.Var(bounds=(None, m.cap**2), initialize=0.0)
    m.area = pyo.Constraint(expr=m.x[1] * m.x[2] + m.y >= m.demand)
    m.outlay = pyo.Expression(expr=m.x[1] + m.price * m.x[2])
    m.profit = pyo.Objective(expr=3 * m.demand + m.y - m.outlay, sense=pyo.maximize)
    return m


def test_sensitivities_match_differences_of_solves():
    m = plant()
    inputs, solver = [m.price, m.demand, m.cap], Solver(m)
    found = solver.sensitivity(inputs)
    assert not found.one_sided and found.parameter_names == ["price", "demand", "cap"]
    for column, component in enumerate(inputs):
        ends = []
        for change in (1e-4, -2e-4):
            component.value += change
            result = solver.solve()
            ends.append(np.array([*result.x, result.objective, *result.solve.multipliers.rows]))
        component.value += 1e-4
        ours = [*found.x[:, column], found.objective[column], *found.duals[:, column]]
        assert ours == pytest.approx((ends[0] - ends[1]) / 2e-4, abs=1e-6)
    assert found[m.y] == pytest.approx([0, 0, 0.6])


def test_a_bound_that_bears_no_force_makes_them_one_sided():
    solver = Solver(nearest((0.5, 0.0)), parameters=[2, 3])
    right, left = solver.sensitivity(), solver.sensitivity(side="left")
    assert right.x == pytest.approx(np.eye(2)) and left.x == pytest.approx(np.diag([1, 0]))
    assert right.one_sided == (right.variable_names[1],) and "one-sided" in right.notes[0]


def test_the_reduced_hessian_of_a_fit():
    m, times = pyo.ConcreteModel(), np.arange(5.0)
    m.line, m.error = pyo.Var([0, 1]), pyo.Var(range(5))
    m.fit = pyo.Constraint(
        range(5), rule=lambda m, t: m.error[t] == m.line[0] + t * m.line[1] - t**2
    )
    m.squares = pyo.Objective(expr=sum(error**2 for error in m.error.values()))
    design, solver = np.column_stack([np.ones(5), times]), Solver(m)
    assert solver.reduced_hessian(m.line) == pytest.approx(2 * design.T @ design)
    with pytest.raises(ccnlp.InputError, match="2 degree"):
        solver.reduced_hessian([m.line, m.error[0]])


def test_a_valley_of_minima_has_no_derivatives():
    valley = nl_text.model(3, [], "o77 o1 o0 v0 v1 v2", start=[0, 0, 1])
    with pytest.raises(ccnlp.CcnlpError, match=r"no derivatives|need an optimal"):
        Solver(valley, parameters=[2]).sensitivity()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: s.update(parameters=[1]), r"shape \(2,\)"),
        (lambda s: s.update(parameters=[1, np.nan]), "has the value nan"),
        (lambda s: s.update(parameters={"q": 1}), "no parameter 'q'"),
        (lambda s: s.update(start="zero"), "must hold numbers"),
        (lambda s: s.update(x_lower=[0, None]), "has the value nan"),
        (lambda s: s.sensitivity(side="up"), "left or right"),
        (lambda s: Solver(nearest(), parameters=[9]), "no variable 9"),
        (lambda s: Solver(nearest(), parameters=[2, 2]), "distinct"),
        (lambda s: Solver(nearest()).update(parameters=[1]), "has no parameters"),
        (lambda s: Solver(plant(), parameters="x"), "fixed variable or a mutable Param"),
        (lambda s: Solver(plant()).update(start=[1, 1, 1]), "change the Pyomo model"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ccnlp.InputError, match=words):
        call(Solver(nearest(), parameters=[2, 3]))
