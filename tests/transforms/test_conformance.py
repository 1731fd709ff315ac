"""Every transform, alone and in pairs: true derivatives, and maps that lead back."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import ccnlp
from ccnlp.expr.program import TapeFunctions
from ccnlp.model.hints import Hints, Multipliers, Scaling, hints_of
from ccnlp.problem.problem import Problem
from ccnlp.transforms.guarded import guarded
from ccnlp.transforms.log_ratio import log_ratio
from ccnlp.transforms.presolved import presolved
from ccnlp.transforms.rebounded import independent, tightened
from ccnlp.transforms.scaled import scaled_at
from tests import nl_text

X = np.array([1.5, 0.4, 2.0])
TRANSFORMS = {
    "tightened": lambda model, y: tightened(model),
    "guarded": lambda model, y: guarded(model),
    "log_ratio": lambda model, y: log_ratio(model),
    "independent": independent,
    "presolved": presolved,
    "scaled": scaled_at,
}
STACKS = [*itertools.permutations(TRANSFORMS, 1), *itertools.permutations(TRANSFORMS, 2)]


HINTS = Hints(
    Multipliers(np.arange(1.0, 6.0), np.ones(3), np.full(3, 2.0)),
    Scaling(2.0, np.array([3.0, np.nan, 0.1]), np.arange(1.0, 6.0)),
)


@pytest.fixture
def user():
    """Four equalities and an inequality in three variables, all tight at X."""
    rows = [
        "o0 o43 o1 v0 v1 o2 v1 v2",
        "o1 o77 v2 o44 v1",
        "o0 o3 v0 v2 o39 o1 v2 v1",
        "o0 v0 o2 n3 v2",
        "o2 v0 o5 v2 n3",
    ]
    values = nl_text.model(3, [(row, 0, 0) for row in rows]).values(X)
    bounded = [(row, value, value) for row, value in zip(rows, values, strict=True)]
    bounded[4] = (rows[4], -np.inf, values[4])
    model = nl_text.model(3, bounded, "o2 v0 o43 o0 v1 v2", [(-9, 9)] * 3, start=X)
    return replace(Problem.of(model), suffixes=HINTS)


@pytest.fixture(params=STACKS, ids="-".join)
def model(request, user):
    model = user
    for name in request.param:
        model = TRANSFORMS[name](model, model.from_user(X))
    assert model is not user
    return model


def differences(function, y):
    steps = np.diag(1e-6 * np.abs(y))
    return np.array([(function(y + h) - function(y - h)) / (2 * h.sum()) for h in steps]).T


def jacobian(model, y):
    return model.pattern.matrix(model.jacobian(y)).toarray()


def test_declarations_are_its_own(model):
    assert len(set(model.row_names)) == len(model.degrees) == len(model.row_upper) == model.m
    assert len(set(model.variable_names)) == len(model.start) == len(model.x_upper) == model.n
    assert model.pattern.shape == (model.m, model.n)
    multipliers, scaling = hints_of(model)
    assert [len(part) for part in multipliers] == [model.m, model.n, model.n]
    assert (len(scaling.rows), len(scaling.variables)) == (model.m, model.n)


def test_derivatives_match_finite_differences(model):
    y, weights = model.from_user(X) * 1.03, np.linspace(-1, 2, model.m)
    assert jacobian(model, y) == pytest.approx(differences(model.values, y), abs=1e-6)
    assert model.gradient(y) == pytest.approx(differences(model.objective, y), abs=1e-6)
    if (pattern := model.hessian_pattern()) is not None:
        lower = pattern.matrix(model.hessian(y, 0.7, weights)).toarray()
        wanted = differences(lambda z: 0.7 * model.gradient(z) + weights @ jacobian(model, z), y)
        assert lower == pytest.approx(np.tril(wanted), abs=1e-5)


def test_its_tape_gives_its_values(model):
    y, tape = model.from_user(X) * 1.03, TapeFunctions(model.expressions)
    assert tape.values(y) == pytest.approx(model.values(y))
    assert tape.jacobian(y) == pytest.approx(model.jacobian(y))
    assert tape.gradient(y) == pytest.approx(model.gradient(y))


def test_a_feasible_point_stays_feasible_and_comes_back(model):
    y = model.from_user(X)
    assert ccnlp.check(model, start=y).violation < 1e-5
    assert model.to_user(y) == pytest.approx(X)


def test_multipliers_come_back_with_the_same_stationarity(model, user):
    y, inner = model.from_user(X), hints_of(model).multipliers
    outer = model.multipliers_to_user(inner, y)

    def residual(model, x, multipliers):
        rows, lower, upper = multipliers
        return model.gradient(x) + rows @ jacobian(model, x) - lower + upper

    chain = differences(lambda z: model.to_user(z), y)
    chain *= model.objective(y) / user.objective(X)  # the objective may have a unit of its own
    assert residual(user, X, outer) @ chain == pytest.approx(residual(model, y, inner), abs=1e-4)


def test_log_ratio_rows_keep_their_signs(models):
    model = ccnlp.read(models / "exchange_economy.nl")
    x = np.random.default_rng(0).uniform(0.5, 30, model.n)
    wanted = np.sign(model.values(x) - model.row_lower)
    assert np.sign(log_ratio(Problem.of(model)).values(x)).tolist() == wanted.tolist()
