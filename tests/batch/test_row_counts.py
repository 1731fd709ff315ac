from types import SimpleNamespace

import numpy as np

from ccnlp.batch.row_counts import count

INF = np.inf
# value, lower, upper
INEQUALITIES = {
    "oversat": [(-1, -INF, 0), (5, 4, 9), (0, -INF, INF)],
    "justsat": [(0, -INF, 0), (8.5, 4, 9)],
    "wtol": [(1e-6, -INF, 0)],
    "viol": [(2e-6, -INF, 0), (3, 4, 9), (np.nan, 0, INF), (INF, 0, INF)],
}
EQUALITIES = [(2, 2, 2), (1, 2, 2), (3.5, 2, 2)]


def test_rows_fall_in_the_papers_categories():
    rows = [row for kind in INEQUALITIES.values() for row in kind] + EQUALITIES
    values, lower, upper = np.array(rows).T
    degrees = np.array([2] * 10 + [1] * 3)
    model = SimpleNamespace(
        values=lambda _: values, row_lower=lower, row_upper=upper, degrees=degrees
    )
    counts = {
        kind: {name: number for name, number in numbers.items() if number}
        for kind, numbers in count(model, None).items()
    }
    assert counts == {
        "nonlinear": {"inequalities": 10, "oversat": 3, "justsat": 2, "wtol": 1, "viol": 4},
        "linear": {"equalities": 3, "equality_viol": 2, "close": 2},
    }
