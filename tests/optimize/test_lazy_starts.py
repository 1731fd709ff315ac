"""Problems as SciPy's users type them. The answers in expected.json are model-labelled."""

import json
from pathlib import Path

import numpy as np
import pytest

from ccnlp import optimize
from tests.optimize import problems

EXPECTED = json.loads(Path(__file__).with_name("expected.json").read_text())
UNTRACED = ("duct_with_branches", "shooting", "kinetics_by_integrator")


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * ("integrator" in n)) for n in EXPECTED]
)
def test_the_answer_that_was_meant_is_reached(name):
    kind, call, _ = getattr(problems, name)()
    if kind == "curve_fit":
        result = optimize.curve_fit(**call, full_output=True)[2]["result"]
    else:
        result = getattr(optimize, kind)(**call)
    assert result.success, result.message
    assert result.derivatives == ("differences" if name in UNTRACED else "traced")
    if kind == "root":
        found = result.x[:: max(1, len(result.x) // 20)]
        assert found == pytest.approx(EXPECTED[name], rel=1e-4, abs=0)
    else:
        merit = result.fun if kind == "minimize" else np.sum(result.fun**2)
        assert merit == pytest.approx(EXPECTED[name], rel=1e-4, abs=0)
