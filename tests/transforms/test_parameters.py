"""A problem with slots is the model with those values written in."""

from dataclasses import replace

import numpy as np
import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.frontends import pyomo_model
from ccnlp.problem.parameters import between, with_slots, with_values
from ccnlp.problem.problem import Problem


def model(values=None):
    """p is a factor, a term, an exponent, a base, a whole row and a bare term of the objective."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), initialize={0: -1.5, 1: 0.4, 2: 2.0})
    m.p = pyo.Var(range(3), initialize=1.0)
    x, p = m.x, m.p
    m.shared = pyo.Expression(expr=pyo.exp(p[0] * x[1]) + 2 * p[2])
    m.a = pyo.Constraint(expr=m.shared * x[0] + 3 * p[0] - x[2] == 1)
    m.b = pyo.Constraint(expr=x[0] ** p[1] + p[2] ** x[1] <= 40)
    m.c = pyo.Constraint(expr=(-2, p[0] * x[2] + x[1] / p[2] - p[1] + m.shared, 90))
    m.d = pyo.Constraint(expr=x[0] + 2 * x[1] >= p[0] * p[2])
    m.cost = pyo.Objective(expr=(x[0] - p[0]) ** 2 + 5 * p[1] + x[1] * x[2] * p[2] - x[2])
    for variable, value in zip(p.values(), values or (), strict=False):
        variable.fix(value)
    problem = Problem.of(pyomo_model.translate(m, ccnlp.Options()).model)
    names = {field: list(getattr(problem, field)) for field in ("variable_names", "row_names")}
    return replace(problem, **names)


@pytest.fixture(scope="module")
def slotted():
    general = model()
    return with_slots(general, np.array([name[0] == "p" for name in general.variable_names]))


def by_name(problem, x):
    """Slacks and derivatives, with rows and columns in the order of their names."""
    rows, columns = np.argsort(list(problem.row_names)), np.argsort(list(problem.variable_names))
    x, weights = x[np.argsort(columns)], np.arange(1.0, 5.0)[np.argsort(rows)]
    lower = problem.hessian_pattern().matrix(problem.hessian(x, 0.7, weights)).toarray()
    values = problem.values(x)
    return [
        (values - problem.row_lower)[rows],
        (problem.row_upper - values)[rows],
        problem.pattern.matrix(problem.jacobian(x)).toarray()[rows][:, columns],
        (lower + np.tril(lower, -1).T)[columns][:, columns],
        problem.gradient(x)[columns],
        problem.objective(x),
    ]


def in_slot_order(problem, values):
    return np.array([values[int(name[2])] for name in problem.parameters.names], float)


@pytest.mark.parametrize("values", [(0.5, 2, 3), (-2, 3, 0.25), (0, 1, 1)])
def test_slots_match_values_written_in(slotted, values):
    x, ours = np.array([-1.2, 0.3, 1.7]), with_values(slotted, in_slot_order(slotted, values))
    for found, wanted in zip(by_name(ours, x), by_name(model(values), x), strict=True):
        assert found == pytest.approx(wanted, rel=1e-12, abs=1e-12)


def test_new_values_leave_the_old_problem_as_it_was(slotted):
    before = slotted.values(slotted.start)
    other = with_values(slotted, np.array([2.0, 2.0, 2.0]))
    assert (other.values(slotted.start) != before).any()
    assert slotted.values(slotted.start).tolist() == before.tolist()
    assert other.pattern is slotted.pattern and other.analysis is slotted.analysis


def test_half_way_between_two_problems(slotted):
    with np.errstate(invalid="ignore"):
        half = between(slotted, with_values(slotted, np.full(3, 3.0)), 0.5)
    wanted = with_values(slotted, np.full(3, 2.0))
    assert half.values(half.start).tolist() == wanted.values(half.start).tolist()
    assert half.row_upper.tolist() == wanted.row_upper.tolist()
