import numpy as np
import pytest

import ccnlp
from tests import nl_text

INF = np.inf


def lines(diagnosis, kind):
    return [str(finding) for finding in diagnosis.findings if finding.kind == kind]


@pytest.mark.parametrize(
    ("expression", "kind", "line"),
    [
        ("o2 n2 o43 o0 v0 n-1.2", "undefined", "log(-0.2) at x[0] = 1"),
        ("o3 v0 v1", "undefined", "1/0 at x[0] = 1, x[1] = 0"),
        ("o5 o16 v0 n0.6", "undefined", "(-1)^0.6 at x[0] = 1"),
        ("o35 v1 o43 v1 o39 o16 v0", "undefined", "sqrt(-1) at x[0] = 1"),
        ("o0 v0 o39 v1", "infinite_slope", "sqrt(0) at x[1] = 0"),
        ("o77 v1", "zero_gradient", "0, but must be = 5 (off by 5)"),
        ("o2 n3 v0", "violated", "3, but must be = 5 (off by 2)"),
        ("o2 n1e9 v1", "badly_scaled", "its largest slope is 1.0e+09"),
    ],
)
def test_a_row_is_blamed_with_its_operation(expression, kind, line):
    model = nl_text.model(2, [("v0", 1, 1), (expression, 5, 5)], start=[1, 0])
    assert lines(ccnlp.check(model), kind) == [f"c[1]: {line}"]


@pytest.mark.parametrize(
    ("case", "kind", "words"),
    [
        ("fmt_crossed_bounds", "crossed_bounds", "is above the upper bound"),
        ("too_few_dof", "too_many_equalities", "3 equalities in 2"),
        ("start_on_bound", "pushed", "undefined after the move: log(-1.5)"),
    ],
)
def test_faults_of_the_model(cases, case, kind, words):
    assert words in lines(ccnlp.check(cases / f"{case}.nl"), kind)[0]


def test_a_proof_holds_only_what_is_needed():
    rows = [("o0 v1 v2", 0, 9), ("o1 v1 o44 v0", 0, 0), ("o77 v2", 0, 4), ("o1 v2 v1", 0, INF)]
    model = nl_text.model(3, rows, bounds=[(1, 7), (-9, 9), (-9, 9)])
    names = [line.partition(":")[0] for line in lines(ccnlp.check(model), "infeasible")]
    assert names == ["c[1]", "c[2]", "c[3]", "x[0]"]


def test_a_failed_launch_says_whether_infeasibility_was_proved(cases, models):
    proved = ccnlp.launch(models / "overbooked_plant.nl")
    assert proved.proved_infeasible and proved.outcome == "infeasible"
    assert "order: row >= 80" in lines(proved.diagnosis, "infeasible")
    stuck = ccnlp.launch(cases / "start_local_infeasible.nl", variant="none")
    assert not stuck.proved_infeasible and lines(stuck.diagnosis, "violated")
