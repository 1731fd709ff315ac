"""Proved and local conflicts, in any units."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import ccnlp
from ccnlp.explain.diagnose import diagnose
from ccnlp.model.protocol import Box
from ccnlp.structure.conflicts import Conflict, is_proved_infeasible, proved_conflict
from ccnlp.structure.farkas import is_certificate
from ccnlp.verify.local_conflict import local_conflict
from tests import nl_text
from tests.nl_text import FREE
from tests.views import View

INF = np.inf
VERDICTS = Path(__file__).parents[1] / "verdicts"
CASES = {case["file"][:-3]: case for case in json.loads((VERDICTS / "expected.json").read_text())}
INFEASIBLE = [name for name, case in CASES.items() if "conflict" in case]


class InUnits(View):
    """Rows and variables times powers of ten, and no expressions to prove anything from."""

    def __init__(self, model, seed):
        super().__init__(model)
        rng = np.random.default_rng(seed)
        self.r, self.v = (10.0 ** rng.integers(-8, 9, count) for count in (model.m, model.n))
        self.x_lower, self.x_upper = model.x_lower * self.v, model.x_upper * self.v
        self.row_lower, self.row_upper = model.row_lower * self.r, model.row_upper * self.r
        self.start = model.start * self.v

    def values(self, x):
        return super().values(x / self.v) * self.r

    def jacobian(self, x, rows=None):
        factors = self.r[self.pattern.rows] / self.v[self.pattern.indices]
        return super().jacobian(x / self.v, rows) * factors


def read(name):
    return ccnlp.read(VERDICTS / f"{name}.nl")


def names(model, conflict):
    return conflict and sorted(model.row_names[i] for i in conflict.rows)


def linear(matrix, lower, upper, bounds=None, start=()):
    sums = [
        f"o54 {len(row) + 2} n0 n0 " + " ".join(f"o2 n{a} v{j}" for j, a in enumerate(row))
        for row in matrix
    ]
    rows = list(zip(sums, lower, upper, strict=True))
    return nl_text.model(len(matrix[0]), rows, bounds=bounds, start=start)


@pytest.mark.parametrize("name", INFEASIBLE)
def test_the_expected_rows_are_named(name):
    model, expected = read(name), sorted(CASES[name]["conflict"])
    assert names(model, proved_conflict(model, 60, exact=True)) == expected
    found = local_conflict(model, model.start, 60)
    assert names(model, found) == expected
    assert found.proved == (name != "tiny_rows_rating")  # which holds within 1e-6


@pytest.mark.parametrize("name", INFEASIBLE)
def test_a_local_conflict_is_the_same_in_any_units(name):
    for seed in range(4):
        model = InUnits(read(name), seed)
        assert names(model, local_conflict(model, model.start, 60)) == sorted(
            CASES[name]["conflict"]
        )


@pytest.mark.parametrize("name", [name for name in CASES if name not in INFEASIBLE])
def test_feasible_cases_have_no_conflict(name):
    model = read(name)
    assert proved_conflict(model, 60, exact=True) is None
    assert local_conflict(model, model.start, 60) is None
    if name != "root_low_voltage":  # its start lies beside a true local minimum of the violation
        model = InUnits(model, 0)
        assert local_conflict(model, model.start, 60) is None


@pytest.mark.parametrize("far", [1e2, 1e4, 1e6, 1e9, 1e16])
def test_a_point_that_ran_away_still_shows_its_conflict(far):
    model = View(read("runaway_cancels"))
    assert local_conflict(model, np.array([far, 0.75 - far]), 60) == Conflict((0, 1))


@pytest.mark.parametrize(
    ("rows", "bounds", "start", "expected"),
    [
        ([("o77 v0", -1, -1), ("v1", 2, 2)], None, [1e-9, 2], Conflict((0,))),
        ([("o44 v0", -INF, -1), ("v1", 2, 2)], None, [-40, 2], Conflict((0,))),
        (
            [("o0 o77 v0 o77 v1", -INF, 1), ("v1", -5, 5), ("o0 o77 o1 v0 n3 o77 v1", -INF, 1)],
            None,
            [1.5, 0],
            Conflict((0, 2)),
        ),
        ([("o2 v0 v1", 5, INF)], [(0, 2), (0, 2)], [2, 2], Conflict((0,), (), (0, 1))),
        ([("o0 o41 v0 o46 v1", 2.01, 2.01)], None, [1.5, 0], Conflict((0,))),
        ([("o2 v0 v1", 1, 1)], None, [0, 0], None),  # a saddle
        ([("o0 o77 v0 o77 v1", 1, 1)], None, [0, 0], None),  # a maximum
        ([("o0 o77 v0 o77 v1", 0, 0)], None, [1, 1], None),  # a root with no slope
        ([("o44 v0", -INF, 1e-30)], None, [0, 0], None),  # a long way down
        ([("o0 v0 v1", 1, 1), ("o0 v0 o2 n1.00001 v1", 2, 2)], None, [0.7, 0.8], None),
    ],
)
def test_minima_of_the_violation_and_points_that_only_look_so(rows, bounds, start, expected):
    model = nl_text.model(2, rows, bounds=bounds, start=start)
    for each in (View(model), InUnits(model, 1), InUnits(model, 2)):
        found = local_conflict(each, each.start, 60)
        assert found == expected


def test_linear_proofs_agree_with_highs_and_are_irreducible_in_any_units():
    rng, proofs = np.random.default_rng(0), 0

    def holds(rows):
        return linprog(np.zeros(5), matrix[rows], limits[rows], bounds=bounds).status == 0

    for _ in range(25):
        matrix = rng.integers(-9, 10, (11, 5)) * (rng.random((11, 5)) < 0.7) / 10
        limits = rng.integers(-9, 6, 11) / 7
        bounds = np.array([[FREE, FREE, (0, INF), (-4, 9)][k] for k in rng.integers(0, 4, 5)])
        r, v = (10.0 ** rng.integers(-8, 9, count) for count in matrix.shape)
        scaled = (matrix * r[:, None] / v, [-INF] * 11, limits * r)
        model = linear(*scaled, (bounds * v[:, None]).tolist())
        assert is_proved_infeasible(model, exact=True) != holds(list(range(11)))
        if found := proved_conflict(model, 60, exact=True):
            proofs += 1
            assert not holds(list(found.rows))
            if found.method == "a linear program":
                assert all(holds([i for i in found.rows if i != out]) for out in found.rows)
    assert 5 < proofs < 25


def test_no_proof_against_a_planted_point_of_products_and_sums():
    rng = np.random.default_rng(0)
    for _ in range(60):
        x = rng.normal(size=4) * 10.0 ** rng.integers(-8, 9, 4)

        def term(x=x):
            i, j, k = rng.integers(0, 4, 3)
            shapes = [
                (f"v{i}", x[i]),
                (f"o2 v{i} v{j}", x[i] * x[j]),
                (f"o77 o1 v{i} n{x[i] * k}", x[i] ** 2),
                (f"o2 o2 n-3 v{i} o2 v{j} v{k}", x[i] * x[j] * x[k]),
            ]
            text, size = shapes[rng.integers(4) if rng.random() < 0.6 else 0]
            return f"o2 n{rng.normal() / size} {text}"

        rows = [(f"o2 n1e{rng.integers(-8, 15)} o0 {term()} {term()}", *FREE) for _ in range(7)]
        model = nl_text.model(4, rows)
        model.row_lower = model.row_upper = model.values(x) * (1 + 1e-14 * rng.uniform(-1, 1, 7))
        rooms = np.abs(x) * rng.choice([0, 1e-9, 0.5, 3, INF], (2, 4))
        model.x_lower, model.x_upper = x - rooms[0], x + rooms[1]
        assert proved_conflict(model, 60, exact=True) is None


@pytest.mark.parametrize(
    ("matrix", "lower", "upper", "proved", "exactly"),
    [
        ([[1, -1], [1, -1]], [1, -INF], [INF, 0], True, True),
        ([[1, -1], [1, -1]], [1.9e-6, -INF], [INF, 0], False, True),
        ([[0.1, 0.2], [0.3, 0.6]], [1, -INF], [INF, 0], True, True),
        ([[1, -1], [1, -1 - 1e-12]], [1, -INF], [INF, 0], False, False),  # they meet at 1e12
        ([[1, 1], [1, 1]], [1e14 + 1, -INF], [INF, 1e14], False, False),  # within rounding
        ([[1, -1], [1, -1], [1, 1]], [1, -INF, 1e15], [INF, 0, 1e15], False, False),
    ],
)
def test_what_a_linear_proof_may_rest_on(matrix, lower, upper, proved, exactly):
    model = linear(matrix, lower, upper)
    assert is_proved_infeasible(model) == proved
    assert is_proved_infeasible(model, exact=True) == exactly


def test_weights_from_the_solver_are_checked():
    matrix, limits = sparse.csr_array([[1.0, -1.0], [-1.0, 1.0]]), np.array([0.0, -1.0])
    box, sizes = Box(np.full(2, -INF), np.full(2, INF)), np.ones(2)
    assert is_certificate(matrix, limits, box, sizes, np.ones(2))
    assert not is_certificate(matrix, limits, box, sizes, np.array([1.0, 1.0 + 1e-12]))
    assert not is_certificate(matrix, -limits, box, sizes, -np.ones(2))


def test_no_time_gives_no_local_conflict():
    model = read("conflict_ramps")
    assert local_conflict(model, model.start, 0.0) is None


def test_a_proof_is_listed_once():
    diagnosis = ccnlp.check(VERDICTS / "conflict_linear.nl")
    assert diagnosis.proved_infeasible
    whole = [f.name for f in diagnosis.findings if f.kind in ("infeasible", "conflict")]
    assert whole == ["above", "below"]
    assert "A linear program proves" in str(diagnosis)
    assert str(diagnosis).count("above: row <= 0") == 1


def test_a_local_conflict_claims_no_proof():
    model = read("tiny_rows_rating")
    diagnosis = diagnose(model, model.start, conflict=local_conflict(model, model.start, 60))
    assert not diagnosis.proved_infeasible
    assert diagnosis.text(kinds=1).startswith("A local conflict, not a proof")
    assert diagnosis.findings[0].detail == "row <= 9.025e-09 (local)"


def test_a_result_lists_a_long_conflict_whole():
    cycle = np.eye(14) - np.roll(np.eye(14), 1, axis=1)
    result = ccnlp.launch(
        linear(cycle, [1] * 14, [INF] * 14), variant="none", time_limit=5, ipopt={"max_iter": 3}
    )
    kinds = [finding["kind"] for finding in result.to_dict()["diagnosis"]]
    assert result.proved_infeasible and kinds == ["infeasible"] * 14
