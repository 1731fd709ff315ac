"""Ipopt with ccnlp's factorisation, against Ipopt with MUMPS."""

import pytest

import ccnlp
from ccnlp.linalg.multifrontal import Multifrontal
from ccnlp.solver import own_factors, settings


@pytest.fixture
def factorisations(monkeypatch):
    """Those that Ipopt asks for."""
    calls = []

    class Counted(Multifrontal):
        def factorise(self, values, threshold):
            calls.append(threshold)
            return super().factorise(values, threshold)

    monkeypatch.setattr(own_factors, "Multifrontal", Counted)
    return calls


@pytest.mark.parametrize("name", ["opf30_ieee_sad_rect", "dae_distill", "oc_cartpole", "procsyn"])
def test_the_iterates_are_those_of_mumps(data, factorisations, name):
    mumps = ccnlp.launch(data / f"fields/{name}.nl", variant="auto_no_factors").solve
    assert not factorisations
    own = ccnlp.launch(data / f"fields/{name}.nl", jobs=1).solve
    assert len(factorisations) >= own.iterations == mumps.iterations
    assert own.step_lengths == pytest.approx(mumps.step_lengths, rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("options", [{"linear_solver": "mumps"}, {"mumps_pivtol": 0.01}])
def test_the_users_choice_of_solver_stands(models, factorisations, options):
    assert ccnlp.launch(models / "largest_polygon.nl", ipopt=options).optimal
    assert not factorisations


def test_mumps_takes_over_where_the_factor_is_too_dense(models, factorisations, monkeypatch):
    monkeypatch.setattr(own_factors, "_OPERATIONS", 1.0)
    monkeypatch.setattr(own_factors, "_OPERATIONS_PER_ROW", 0.0)
    result = ccnlp.launch(models / "largest_polygon.nl")
    assert [stage.stop for stage in result.stages] == ["Solve_Succeeded"] and not factorisations


def test_an_interrupt_passes_through_ipopt_and_leaves_no_ma27_behind(models, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(Multifrontal, "factorise", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ccnlp.launch(models / "largest_polygon.nl")
    settings._works.cache_clear()
    assert not settings.has_linear_solver("ma27")
