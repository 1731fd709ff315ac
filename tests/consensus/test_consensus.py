import numpy as np
import pytest

import ccnlp
from ccnlp.consensus import loop, variants
from ccnlp.consensus.loop import Limits, Stop
from ccnlp.consensus.rules import RULES
from ccnlp.linalg import least_squares
from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.model.protocol import Pattern
from tests import nl_text
from tests.views import View

INF = np.inf


def walk(model, variant, start, **limits):
    return loop.run(model, np.array(start, float), variants.parse(variant).method, Limits(**limits))


@pytest.mark.parametrize(
    ("variant", "first", "second", "violations"),
    [
        ("L_Basic", (6.83616, -4.83644), (5.63769, -2.79387), (1.47618, 77.47875)),
        ("L_SUM", (5.67233, -1.67288), (3.16202, 0.21648), (0.94150, 15.57579)),
        ("L_Basic_A_3", (6.83616, -4.83644), (5.37841, -0.87393), (0.18447, 51.65289)),
        ("Q_Basic_q", (5.33427, -3.44182), (3.82467, -1.17334), (1.66867, 32.13781)),
    ],
)
def test_the_worked_example(models, variant, first, second, violations):
    model = ccnlp.read(models / "worked_example.nl")
    one, two = (walk(model, variant, model.start, iterations=count).last for count in (1, 2))
    assert one.x == pytest.approx(first, abs=1e-5)
    assert two.x == pytest.approx(second, abs=1e-5)
    assert sorted(np.abs(two.residuals)) == pytest.approx(violations, abs=1e-5)


@pytest.mark.parametrize(
    ("rule", "step"),
    [("SUM", -1), ("Mean", -1 / 3), ("Basic", -1 / 3), ("FDfar", -5), ("DBavg", 2), ("DBmax", 3)],
)
def test_rules_on_three_proposals(rule, step):
    model = nl_text.model(1, [("v0", 1, INF), ("v0", 3, INF), ("v0", -INF, -5), ("v0", -1, 1)])
    assert walk(model, f"L_{rule}", [0], iterations=1).last.x == pytest.approx([step])


@pytest.mark.parametrize(
    "variant", [*variants.PAPER_VARIANTS, *(f"L_{rule}_BT" for rule in RULES), "L_Joint"]
)
def test_every_variant_gets_nearer(models, variant):
    model = ccnlp.read(models / "worked_example.nl")
    run = walk(model, variant, model.start)
    assert run.best.violation == min(run.violations) < run.violations[0] / 20


@pytest.mark.parametrize(
    ("rows", "limits", "stop"),
    [
        ([("o77 v0", 4, 4)], {}, Stop.NEAR_FEASIBLE),
        ([("o77 v0", 4, 4)], {"iterations": 1}, Stop.ITERATION_LIMIT),
        ([("o77 v0", 4, 4)], {"seconds": 0.0}, Stop.TIME_LIMIT),
        ([("v0", 2, INF), ("v0", -INF, 0)], {}, Stop.SHORT_STEP),
        ([("o77 o0 v0 n-1", 4, 4)], {}, Stop.NO_DIRECTION),
        ([("o43 o16 v0", 0, 0), ("v0", 0, 2)], {}, Stop.NO_DIRECTION),
        ([("o77 v0", -2, -2)], {"patience": 5}, Stop.STALLED),
    ],
)
def test_a_run_says_why_it_stopped(rows, limits, stop):
    assert walk(nl_text.model(1, rows), "L_Basic", [1], **limits).stop == stop


def test_a_step_into_an_undefined_region_is_shortened():
    run = walk(nl_text.model(1, [("o43 v0", -5, -5)]), "L_Basic", [10], alpha=1e-9, beta=0)
    assert run.best.x == pytest.approx([np.exp(-5)])
    assert np.isfinite(run.violations).all()


def test_augmented_steps_take_no_jacobian(models):
    class Counting(View):
        def jacobian(self, x, rows=None):
            taken.append(len(steps) + 1)
            return super().jacobian(x, rows)

    taken, steps, model = [], [], Counting(ccnlp.read(models / "worked_example.nl"))
    method, limits = variants.parse("L_Mean_A_3").method, Limits(0, 0, 6)
    loop.run(model, model.start, method, limits, observer=lambda number, _: steps.append(number))
    assert taken[:4] == [1, 3, 4, 6]


def test_names():
    assert len(set(variants.PAPER_VARIANTS)) == 18
    assert variants.parse(" l_dbMAX_a_12_bt").name == "L_DBmax_A_12_BT"
    for wrong, nearest in (("L_Basik_A_3", "L_Basic_A_3"), ("L_SUM_A_1", "L_SUM_A_2")):
        with pytest.raises(ccnlp.InputError, match=f"nearest is {nearest}.*L_<rule>"):
            variants.parse(wrong)


def test_the_joint_step_solves_coupled_equalities_where_averaging_stalls(models):
    model = ccnlp.read(models / "bratu.nl")
    ends = [walk(model, name, model.start, alpha=1e-9, beta=0) for name in ("L_Joint", "L_Basic")]
    assert ends[0].best.violation < 1e-8 and ends[0].iterations < 10
    assert ends[1].best.violation > 1e-4


@pytest.mark.parametrize("direct", [True, False])
def test_least_squares_agrees_with_a_dense_solve(monkeypatch, direct):
    from scipy.sparse import random_array

    if not direct:
        monkeypatch.setattr(least_squares, "_OPERATIONS", 0)
        monkeypatch.setattr(least_squares, "_OPERATIONS_PER_ENTRY", 0)
    generator = np.random.default_rng(0)
    matrix = random_array((40, 25), density=0.2, rng=generator).tocsr()
    solver, b, dense = LeastSquares(Pattern.of(matrix)), generator.normal(size=40), matrix.toarray()
    assert solver.direct == direct
    for damping in (1.0, 0.01):
        wanted = np.linalg.solve(dense.T @ dense + damping * np.eye(25), dense.T @ b)
        assert solver.solve(matrix.data, b, damping) == pytest.approx(wanted, abs=1e-4)


@pytest.mark.parametrize(("scattered", "direct"), [(False, True), (True, False)])
def test_a_factorisation_is_used_only_where_it_stays_sparse(scattered, direct):
    n = 20_000
    rows = np.repeat(np.arange(n), 4)
    gaps = np.random.default_rng(0).integers(1, n // 4 if scattered else 3, (n, 4)).cumsum(axis=1)
    pattern, _ = Pattern.sorted_from(rows, (rows + gaps.ravel()) % n, (n, n))
    assert LeastSquares(pattern).direct == direct
