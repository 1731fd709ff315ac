"""A row that follows from the others changes no verdict and no objective."""

import pytest

from scripts.redundant_rows import compared


@pytest.mark.parametrize(
    "name", ["hanging_chain", "reactor_recycle", "robot_arm", "chemical_equilibrium", "bratu"]
)
@pytest.mark.parametrize("seed", range(2))
def test_the_examples(models, name, seed):
    assert set(compared(models / f"{name}.nl", seed)) == {"same"}


@pytest.mark.parametrize(
    "name",
    [
        "coconut/large/airport",
        "coconut/small/zy2",
        "fields/opf14_ieee_polar",
        "fields/oc_cartpole",
        "fields/gaslib11_steady",
        "flowsheets/wt_ro_erd_opt",
    ],
)
def test_real_models(data, name):
    assert set(compared(data / f"{name}.nl")) == {"same"}
