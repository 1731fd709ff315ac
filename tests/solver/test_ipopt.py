import os
import time

import numpy as np
import pytest

import ccnlp
from ccnlp.runtime import clock, subprocess
from ccnlp.solver import ipopt, settings
from tests import nl_text
from tests.views import View

CIRCLE = [("o0 o77 v0 o77 v1", 2, 2)]


def test_an_infinite_slope_is_an_evaluation_error(cases):
    model = ccnlp.read(cases / "start_pow_zero.nl")
    run = ipopt.solve(model, model.start, settings.PAPER)
    assert (run.status, run.outcome) == ("Invalid_Number_Detected", "fail")


def test_an_infinite_slope_along_a_fixed_variable_is_harmless():
    model = nl_text.model(2, [("o0 o39 v0 o77 v1", 4, 4)], "v1", bounds=[(0, 0), (0, 9)])
    assert ipopt.solve(model, np.array([0.0, 1.0]), settings.PAPER).x == pytest.approx([0, 2])


@pytest.mark.parametrize(("maximise", "objective"), [(False, -2), (True, 2)])
def test_both_senses(maximise, objective):
    model = nl_text.model(2, CIRCLE, "o0 v0 v1", maximise=maximise)
    assert ipopt.solve(model, np.array([1.0, -0.5]), settings.PAPER).objective == pytest.approx(
        objective
    )


def test_success_is_not_taken_on_ipopts_word():
    loose = {"tol": 1e3, "constr_viol_tol": 1.0, "dual_inf_tol": 1e3, "compl_inf_tol": 1e3}
    run = ipopt.solve(nl_text.model(2, CIRCLE, "v0"), np.array([1.0, 1.1]), loose)
    assert (run.status, run.outcome) == ("Solve_Succeeded", "infeasible")
    assert run.violation == pytest.approx(0.21)


def test_a_passed_deadline_is_a_timeout():
    run = ipopt.solve(nl_text.model(2, CIRCLE, "v0"), np.full(2, 9.0), {}, deadline=clock.wall())
    assert (run.outcome, run.iterations) == ("timeout", 0)


def test_options_get_the_type_that_ipopt_wants(capfd):
    typed = settings.checked({"TOL": "1", "max_iter": "1e3", "sb": True, "resto.tol": 1e-3})
    assert [(type(value), value) for value in typed.values()] == [
        (float, 1.0), (int, 1000), (str, "yes"), (float, 1e-3),
    ]  # fmt: skip
    for wrong, cause in (
        ({"tole": 1}, "nearest is tol"),
        ({"tol": -1}, "0 < tol"),
        ({"mu_strategy": "fast"}, "monotone, adaptive"),
    ):
        with pytest.raises(ccnlp.InputError, match=cause):
            settings.checked(wrong)
    assert capfd.readouterr() == ("", "")


@pytest.fixture
def forked(monkeypatch):
    if not hasattr(os, "fork"):
        pytest.skip("needs fork")
    monkeypatch.setattr(ipopt, "_LARGE", 0)
    monkeypatch.setattr(subprocess, "is_safe", lambda: True)


def test_a_forked_run_takes_the_same_course(models, forked):
    model = ccnlp.read(models / "pendulum_swing_up.nl")
    here, there = (ipopt.solve(model, model.start, {}, may_fork=fork) for fork in (False, True))
    assert there.violations == here.violations
    assert there.multipliers.rows.tolist() == here.multipliers.rows.tolist()


@pytest.mark.parametrize(
    ("mishap", "outcome"), [(lambda: time.sleep(600), "timeout"), (lambda: os._exit(1), "fail")]
)
def test_a_forked_run_that_hangs_or_dies_still_gives_a_result(forked, mishap, outcome):
    class Unlucky(View):
        def gradient(self, x):
            return mishap()

    model, limit = Unlucky(nl_text.model(2, CIRCLE, "v0")), 0.1 if outcome == "timeout" else 100
    run = ipopt.solve(model, np.zeros(2), {}, deadline=clock.wall() + limit, may_fork=True)
    assert (run.outcome, run.violation) == (outcome, 2.0)


def test_a_missing_library_whose_clean_up_would_crash_is_refused(cases):
    with pytest.raises(ccnlp.InputError, match="linear_solver=ma97 needs"):
        ccnlp.launch(cases / "fmt_crlf.nl", ipopt={"linear_solver": "ma97"})
