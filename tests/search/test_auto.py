import numpy as np
import pytest

import ccnlp
from ccnlp.readers.read import from_bytes
from scripts.models import large_models
from tests import nl_text

INF = np.inf


@pytest.mark.parametrize(
    "name",
    ["chemical_equilibrium", "diode_ladder", "exchange_economy", "robot_arm", "sphere_points"],
)
def test_it_solves_what_ipopt_alone_does_not(models, name):
    assert not ccnlp.launch(models / f"{name}.nl", variant="none").feasible
    result = ccnlp.launch(models / f"{name}.nl")
    assert result.optimal
    assert result.found_by in [stage.name for stage in result.stages]


@pytest.mark.parametrize("name", ["largest_polygon", "pendulum_swing_up"])
def test_a_good_start_gets_the_answer_of_ipopts_defaults(models, name):
    defaults = {"bound_relax_factor": 1e-8, "honor_original_bounds": "no", "constr_viol_tol": 1e-4}
    auto = ccnlp.launch(models / f"{name}.nl")
    alone = ccnlp.launch(models / f"{name}.nl", variant="none", ipopt=defaults)
    assert auto.x == pytest.approx(alone.x, abs=1e-7)
    assert [stage.iterations for stage in auto.stages] == [alone.solve.iterations]


@pytest.mark.parametrize("name", ["camcge", "camcns", "gancns", "korcns"])
@pytest.mark.parametrize("start", ["random", "zero"])
def test_equilibrium_systems_from_blind_starts(data, name, start):
    assert ccnlp.launch(data / f"coconut/large/{name}.nl", start=start, seed=11).optimal


def test_a_seed_fixes_the_run(models):
    first, again, other = (
        ccnlp.launch(models / "sphere_points.nl", start="random", seed=seed).x.tolist()
        for seed in (4, 4, 5)
    )
    assert first == again != other


def test_a_domain_that_no_start_would_hit_is_repaired():
    gaps = " ".join(f"o43 o1 v{j + 1} v{j}" for j in range(11))
    model = nl_text.model(
        12, [("o1 v11 v0", 11, 11), ("v0", 0, 0)], f"o54 11 {gaps}", maximise=True
    )
    assert not ccnlp.launch(model, variant="auto_no_domains").optimal
    # The launch is so steep that one run of Ipopt would stop 0.05 short.
    (solution,) = ccnlp.launch(model).solutions
    assert solution.x == pytest.approx(range(12), abs=1e-6)
    assert (np.diff(ccnlp.launch(model, solve=False).x) > 0).all()


def test_surplus_equalities_are_dropped_and_the_objective_still_counts():
    line = [(f"o2 n{k} o0 v0 v1", 2 * k, 2 * k) for k in (1, 2, 3)]
    result = ccnlp.launch(nl_text.model(2, line, "o0 o77 v0 o77 o0 v1 n-4"))
    assert result.optimal and result.x == pytest.approx([-1, 3])


def test_a_feasible_point_is_kept_when_ipopt_diverges():
    result = ccnlp.launch(nl_text.model(2, [("o1 v1 o41 v0", 0, INF)], "o16 v1"))
    assert result.feasible and not result.optimal


def test_the_users_iteration_limit_ends_the_run(models):
    result = ccnlp.launch(models / "hanging_chain.nl", ipopt={"max_iter": 2})
    assert [stage.stop for stage in result.stages] == ["Maximum_Iterations_Exceeded"]


def test_many_inequalities_need_no_factorisation():
    model = from_bytes(large_models.discs(3000).encode(), "discs.nl", "native", False)
    result = ccnlp.launch(model, start="random", solve=False)
    assert result.feasible and [stage.name for stage in result.stages] == ["sweeps"]


@pytest.mark.parametrize("variant", ["auto", "L_Basic_A_3"])
def test_multistart_lists_distinct_solutions_best_first(variant):
    wells = nl_text.model(1, [], "o0 o77 o0 o77 v0 n-1 o2 n0.1 v0", bounds=[(-2, 2)], start=[1.5])
    assert ccnlp.launch(wells, variant=variant).x[0] > 0
    result = ccnlp.launch(wells, variant=variant, starts=30)
    assert [round(solution.x[0]) for solution in result.solutions] == [-1, 1]
    assert result.objective == result.solutions[0].objective
    assert sum(stage.name == "ipopt" for stage in result.stages) < 15


def test_decisions_are_not_held_at_a_wild_guess(data):
    model = ccnlp.read(data / "coconut/large/popdynm100.nl")
    wild = np.random.default_rng(5).uniform(-1e4, 1e4, model.n)
    from_the_file, result = ccnlp.launch(model), ccnlp.launch(model, start=wild)
    assert result.optimal and result.objective == pytest.approx(from_the_file.objective, rel=1e-3)
