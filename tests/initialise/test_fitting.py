import csv

import numpy as np
import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.problem.problem import Problem
from ccnlp.structure.magnitudes import magnitudes
from ccnlp.structure.separable import linear_by_formula, linear_by_trial
from ccnlp.structure.squares import squares_of

YEARS = np.arange(1990.0, 2020, 2)
WANTED = {"top": 80.0, "rate": 0.3, "middle": 2005.0}
SALES = 80 / (1 + np.exp(-0.3 * (YEARS - 2005))) + 0.1 * np.random.default_rng(0).normal(size=15)


def growth(form):
    model = pyo.ConcreteModel()
    model.p = pyo.Var(list(WANTED), initialize=1)
    model.own = pyo.Var(range(15), list(WANTED), initialize=1)
    model.predicted, model.rows = pyo.Var(range(15)), pyo.ConstraintList()
    misses = []
    for k, (year, sold) in enumerate(zip(YEARS.tolist(), SALES.tolist(), strict=True)):
        p = model.p
        if form == "a copy for each experiment":  # as parmest writes it
            p = {name: model.own[k, name] for name in WANTED}
            for name in WANTED:
                model.rows.add(p[name] == model.p[name])
        value = p["top"] / (1 + pyo.exp(-p["rate"] * (year - p["middle"])))
        if form != "plain":
            model.rows.add(2 * model.predicted[k] == 2 * value)
            value = model.predicted[k]
        misses.append(value - sold)
    model.misfit = pyo.Objective(expr=sum(miss**2 for miss in misses) / 15)
    return model


@pytest.mark.parametrize("form", ["plain", "predictions", "a copy for each experiment"])
def test_a_model_that_is_a_fit_needs_no_start(form):
    result = ccnlp.launch(model := growth(form))
    assert result.optimal and result.stages[0].name == "fit"
    assert model.p.extract_values() == pytest.approx(WANTED, rel=0.01)
    assert any("standard errors" in note and "+/-" in note for note in result.notes)


def squares(objective, n=3, **keywords):
    return squares_of(Problem.of(ccnlp.from_functions(objective, np.ones(n), **keywords)))


def misses(p):
    return p[0] * np.exp(-p[1] * (YEARS - 1990)) + p[2] - SALES


@pytest.mark.parametrize(
    ("objective", "factor"),
    [
        (lambda p: sum(r**2 for r in misses(p)), 1),
        (lambda p: 7 + np.mean(np.square(misses(p))), 1 / 15),
        (lambda p: (r := misses(p)) @ r, 1),
        (lambda p: np.linalg.norm(3 * misses(p)), 9),
    ],
)
def test_a_sum_of_squares_is_recognised_however_it_is_written(objective, factor):
    p = np.array([2.0, 0.1, 5.0])
    values = squares(objective).residuals.values(p)
    assert values @ values == pytest.approx(factor * misses(p) @ misses(p))


@pytest.mark.parametrize(
    "keywords",
    [
        {"objective": lambda p: np.sum(misses(p) ** 2) + p[0]},
        {"objective": lambda p: np.sum(misses(p) ** 2) - p[0] ** 2},
        {"objective": lambda p: np.sum(misses(p) ** 4)},
        {"objective": lambda p: np.sum(misses(p) ** 2), "maximise": True},
        {"objective": lambda p: np.sum(misses(p) ** 2), "constraints": (lambda p: p @ p, 1, 1)},
        {"objective": lambda p: np.sum((p - 2) ** 2)},
        {"objective": lambda p: np.sum(np.diff(p) ** 2) + np.sum(np.sin(p) ** 2), "n": 30},
    ],
)
def test_other_problems_are_no_fits(keywords):
    assert squares(**keywords) is None


@pytest.mark.parametrize(
    ("curve", "linear"),
    [
        (lambda p, t: p[0] * np.exp(-p[1] * t) + p[2], [0, 2]),
        (lambda p, t: np.tanh(p[0]) * (p[1] * t + p[2]), [1, 2]),
        (lambda p, t: p[0] * (p[1] * t + p[2]), [1, 2]),
        (lambda p, t: np.abs(t - p[0]) + np.where(t > p[1], p[2], 0), [2]),
    ],
)
def test_linear_parameters_are_found_by_formula_and_by_trial(curve, linear):
    t = np.linspace(0, 2, 30)
    residuals = squares(lambda p: np.sum((curve(p, t) - t**2) ** 2)).residuals
    points = [np.array([0.7, 0.9, 1.3]), np.array([1.5, 0.4, 0.6])]
    assert np.flatnonzero(linear_by_formula(residuals)).tolist() == linear
    assert np.flatnonzero(linear_by_trial(residuals, points)).tolist() == linear


def test_magnitudes_follow_the_data():
    t = np.linspace(5e-9, 6e-9, 21)

    def curve(p):
        return np.exp(-((t - p[0]) ** 2) / (2 * p[1] ** 2)) * np.sin(p[2] * t) * p[3]

    found = magnitudes(*squares(lambda p: np.sum((curve(p) - 4e3) ** 2), 4).residuals.formulas)
    assert found[0].locations == pytest.approx(t, abs=0)
    assert 1e-11 < min(found[1].sizes) < max(found[1].sizes) < 1e-9
    assert found[2].is_angle and min(found[2].sizes) == pytest.approx(1 / 6e-9)
    assert np.abs(found[3].sizes) == pytest.approx(4e3)


@pytest.mark.slow
@pytest.mark.parametrize("start", ["s1", "s2", "ones"])
def test_nists_certified_fits(data, start):
    missed = []
    for row in csv.DictReader((data / "nist/models.tsv").read_text().splitlines(), delimiter="\t"):
        if row["model"].endswith(start):
            result = ccnlp.launch(data / "nist" / f"{row['model']}.nl")
            x = result.x[np.array(row["columns"].split(","), int)]
            is_right = np.allclose(x, np.array(row["certified"].split(","), float), 1e-4, 0)
            is_right |= np.isclose(result.objective, float(row["best_known_objective"]), 1e-6, 0)
            missed += [row["model"]] * (not (result.optimal and is_right))
    assert not missed
