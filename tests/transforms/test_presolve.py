"""Each reduction, and a solution that comes back with the user's own multipliers."""

from dataclasses import replace

import numpy as np
import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.frontends import pyomo_model
from ccnlp.model.hints import Hints
from ccnlp.problem.problem import Problem
from ccnlp.transforms.presolved import presolved, remarks


def model(sense=1):
    m = pyo.ConcreteModel()
    for name in ("x", "y", "z", "feed", "heat", "cost", "tax", "pinned"):
        m.add_component(name, pyo.Var(initialize=1.0))
    m.held = pyo.Var(bounds=(2, 2), initialize=2)
    m.alias, m.rest = pyo.Var(bounds=(0, 9), initialize=1), pyo.Var(bounds=(3, 20), initialize=4)
    m.rows = pyo.ConstraintList()
    for row in (
        m.feed**2 + m.heat == 1 + m.held,  # a block before the decisions
        m.feed - m.heat**3 == 0.4,
        3 * m.pinned == 6,
        m.alias == m.x,
        m.rest + 2 * m.alias == 5,  # its lower bound is active, as an upper one of x
        -2 * m.y >= -1,  # active
        m.x + m.y + m.z <= 9,
        -3 * m.alias - 3 * m.y - 3 * m.z >= -6,  # a tighter duplicate, and active
        m.x * m.z + m.y**m.held <= 30 + m.pinned,
        m.cost == pyo.exp(m.x) + m.z,  # these two follow the decisions
        2 * m.tax == m.cost * m.y,
    ):
        m.rows.add(row)
    loss = (m.alias - 4) ** 2 + (m.y - 3 * m.feed) ** 2 + (m.z - m.pinned) ** 2 + m.held - m.rest
    m.objective = pyo.Objective(expr=sense * loss, sense=sense)
    return m


def problem_of(m):
    return Problem.of(pyomo_model.translate(m, ccnlp.Options()).model)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_the_solution_and_its_multipliers_come_back(sense):
    user = problem_of(model(int(sense)))
    inner = presolved(user, user.start)
    assert list(remarks(inner)) == ["presolve left 3 of 11 variables, 2 of 11 rows"]
    alone = replace(inner, transform=None, suffixes=Hints())
    wanted, found = (ccnlp.launch(p, variant="none", ipopt={"tol": 1e-11}) for p in (user, alone))
    assert found.objective == pytest.approx(wanted.objective)
    assert inner.to_user(found.x) == pytest.approx(wanted.x)
    back = inner.multipliers_to_user(found.solve.multipliers, found.x)
    rows, lower, upper = wanted.solve.multipliers
    assert np.count_nonzero(np.abs(rows) > 0.1) >= 6 and lower.max() > 0.1
    assert back.rows == pytest.approx(rows, abs=1e-7)
    assert (back.lower - back.upper)[user.free] == pytest.approx(
        (lower - upper)[user.free], abs=1e-7
    )
    slopes = sense * user.gradient(wanted.x) + rows @ user.pattern.matrix(user.jacobian(wanted.x))
    assert back.lower - back.upper == pytest.approx(slopes, abs=1e-7)
    again = inner.transform.multipliers_inward(back, found.x)
    for ours, theirs in zip(again, found.solve.multipliers, strict=True):
        assert ours == pytest.approx(theirs, abs=1e-7)


@pytest.mark.parametrize(
    "row",
    [
        lambda m: m.pinned == 3,
        lambda m: m.x >= 2,
        lambda m: m.x + m.y + m.z >= 5,
        lambda m: m.pinned**2 <= 1,
    ],
)
def test_rows_that_conflict_are_left_for_the_verdict(row):
    m = model()
    m.rows.add(row(m))
    user = problem_of(m)
    assert presolved(user, user.start) is user
