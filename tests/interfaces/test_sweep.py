import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.frontends import pyomo_model
from ccnlp.local import active_set


def ladder(as_param=False):
    """x = p² / 10 + 1, undefined once p² / 10 passes x, and y = x on one of many branches."""
    m = pyo.ConcreteModel()
    m.p = pyo.Param(initialize=0.0, mutable=True) if as_param else pyo.Var(initialize=0.0)
    if not as_param:
        m.p.fix()
    m.x, m.y = pyo.Var(initialize=1.0), pyo.Var(initialize=1.0)
    m.gap = pyo.Constraint(expr=pyo.log(m.x - m.p**2 / 10) == 0)
    m.phase = pyo.Constraint(expr=pyo.sin(m.y - m.x) == 0)
    return m


def design():
    m = pyo.ConcreteModel()
    m.demand, m.price = pyo.Var(initialize=4.0), pyo.Var(initialize=4.0)
    m.demand.fix()
    m.price.fix()
    m.x = pyo.Var([1, 2], bounds=(0.01, None), initialize=1.0)
    m.area = pyo.Constraint(expr=m.x[1] * m.x[2] >= m.demand)
    m.cap = pyo.Constraint(expr=m.demand <= 100)
    m.cost = pyo.Objective(expr=m.x[1] + m.price * m.x[2] + 3 * m.demand)
    return m


@pytest.mark.parametrize("as_param", [False, True])
def test_continuation_keeps_to_the_branch(as_param):
    m = ladder(as_param)
    swept = ccnlp.Sweep(m)
    m.p.set_value(0.25)
    assert not swept.solve().notes
    m.p.set_value(10.0)
    result = swept.solve()
    assert result.optimal and "continuation reached" in result.notes[-1]
    assert (m.p.value, m.x.value, m.y.value) == pytest.approx((10, 11, 11))


def test_continuation_with_an_objective():
    m = ladder()
    m.phase.deactivate()
    m.cost = pyo.Objective(expr=-pyo.cos(m.y - m.x))
    swept = ccnlp.Sweep(m)
    m.p.fix(10.0)
    assert "continuation reached" in swept.solve().notes[-1]
    assert (m.x.value, m.y.value) == pytest.approx((11, 11))


def test_a_point_with_no_solution_says_how_far_it_got_and_spoils_nothing():
    m = ladder()
    m.x.setub(4.0)
    swept = ccnlp.Sweep(m, time_limit=5)
    m.p.fix(8.0)
    result = swept.solve()
    assert not result.feasible and (m.p.value, m.x.value, m.y.value) == (8, 1, 1)
    assert float(result.notes[-1].rpartition("at p = ")[2]) == pytest.approx(30**0.5, abs=0.02)
    m.p.fix(2.5)
    assert swept.solve().optimal and m.y.value == pytest.approx(1.625)


def test_past_a_fold_the_whole_search_finds_the_other_branch():
    m = pyo.ConcreteModel()
    m.p, m.x = pyo.Var(initialize=-2.0), pyo.Var(initialize=-2.0)
    m.p.fix()
    m.cubic = pyo.Constraint(expr=m.x**3 - 3 * m.x == m.p)
    swept = ccnlp.Sweep(m)
    m.p.fix(18.0)
    assert swept.solve().optimal and m.x.value == pytest.approx(3)


def test_the_model_is_not_written_for_each_point(monkeypatch):
    m, writes, export = design(), [], pyomo_model.export
    monkeypatch.setattr(pyomo_model, "export", lambda *given: writes.append(1) or export(*given))
    swept = ccnlp.Sweep(m)
    for demand, price in [(1, 2), (9, 4), (25, 1), (2, 8), (50, 3)]:
        m.demand.fix(demand)
        m.price.fix(price)
        result, cost = swept.solve(), 2 * (demand * price) ** 0.5 + 3 * demand
        assert result.optimal and result.objective == pytest.approx(cost) == pyo.value(m.cost)
    assert len(writes) == 1 and m.demand.fixed and m.price.fixed
    m.demand.fix(101)  # against a row that has no free variable
    assert not swept.solve().feasible


@pytest.mark.parametrize("name", ["demand", "price"])
def test_a_value_fixed_beyond_its_bounds_is_infeasible(name):
    """The one is a parameter by then, and the other is still written as a number."""
    m = design()
    swept = ccnlp.Sweep(m)
    m.demand.setub(20.0)
    m.demand.fix(9.0)
    assert swept.solve().optimal
    m.demand.fix(21.0) if name == "demand" else m.price.setub(3.0)
    assert not swept.solve().feasible
    m.demand.fix(16.0)
    m.price.setub(None)
    assert swept.solve().objective == pytest.approx(64)


def tighten(m):
    m.x[1].setub(2.0)


def fix(m):
    m.x[2].fix(3.0)


def free(m):
    m.demand.unfix()
    m.demand.setlb(1.0)


def add(m):
    m.equal = pyo.Constraint(expr=m.x[1] == m.x[2])


def rewrite(m):
    m.area.set_value(m.x[1] * m.x[2] >= 2 * m.demand)


def drop(m):
    m.area.deactivate()


@pytest.mark.parametrize("change", [tighten, fix, free, add, rewrite, drop])
def test_any_other_change_is_noticed(change):
    m, fresh = design(), design()
    swept = ccnlp.Sweep(m)
    for model in (m, fresh):
        model.demand.fix(9.0)
    before = swept.solve().objective
    change(m)
    change(fresh)
    assert swept.solve().objective == pytest.approx(ccnlp.launch(fresh).objective) != before


def test_an_interruption_leaves_the_new_inputs_and_the_last_solution(monkeypatch):
    m, steps, newton = ladder(), iter(range(5)), active_set.corrected

    def interrupted(*arguments):
        if next(steps, None) is None:
            raise KeyboardInterrupt
        return newton(*arguments)

    monkeypatch.setattr(active_set, "corrected", interrupted)
    swept = ccnlp.Sweep(m)
    m.p.fix(10.0)
    with pytest.raises(KeyboardInterrupt):
        swept.solve()
    assert (m.p.value, m.p.fixed, m.x.value, m.y.value) == (10, True, 1, 1)


def test_bad_input():
    with pytest.raises(ccnlp.InputError, match="Pyomo model or block, not a str"):
        ccnlp.Sweep("model.nl")
    with pytest.raises(ccnlp.InputError, match="no start"):
        ccnlp.Sweep(ladder(), start="random")
    m = ladder()
    swept = ccnlp.Sweep(m)
    m.p.fix(0.5)
    swept.solve()
    for value in (None, float("nan")):
        m.p.set_value(value, skip_validation=True)
        with pytest.raises(ccnlp.InputError, match=r"^p "):
            swept.solve()
