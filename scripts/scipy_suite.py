"""Run SciPy's own tests, which ship in its wheel, against ccnlp.optimize.

    python -m scripts.scipy_suite [pytest's arguments]

Where SciPy repeats a test for each `method`, one method stands for all.
"""

import functools
import sys
import tempfile
from pathlib import Path

import pytest
import scipy.optimize

import ccnlp.optimize

TESTS = {
    "test_minpack.py": "TestFSolve TestRootHybr TestNfev TestCurveFit",
    "test__root.py": "TestRoot",
    "test_least_squares.py": "TestTRF test_basic test_callback test_fp32_gh12991 test_gh_19103",
    "test_optimize.py": (
        "TestOptimizeSimple TestOptimizeResultAttributes test_obj_func_returns_scalar "
        "test_minimize_with_scalar test_minimize_multiple_constraints test_bounds_with_list "
        "test_result_x_shape_when_len_x_is_one test_all_bounds_equal test_eb_constraints "
        "test_minimize_maxiter_noninteger test_x_overwritten_user_function test_sparse_hessian"
    ),
    "test_slsqp.py": "TestSLSQP",
    "test_constraint_conversion.py": "TestOldToNew TestNewToOld",
    "test_minimize_constrained.py": "TestEmptyConstraint test_gh20665_too_many_constraints",
}
NAMES = ("curve_fit", "fsolve", "least_squares", "minimize", "root")


class Swap:
    """A test that never reaches ccnlp is about something else, and is not counted."""

    def __init__(self):
        self.calls, self.outcomes = 0, {}

    def counted(self, function):
        @functools.wraps(function)
        def call(*given, **keywords):
            self.calls += 1
            return function(*given, time_limit=10, **keywords)

        return call

    def pytest_collection_modifyitems(self, items):
        def case(item):
            given = getattr(item, "callspec", None)
            others = {k: v for k, v in given.params.items() if k != "method"} if given else {}
            return item.parent.nodeid, item.originalname, repr(others)

        items[:] = {case(item): item for item in items}.values()

    @pytest.fixture(autouse=True)
    def swapped(self, request, monkeypatch):
        self.calls = 0
        for name in NAMES:
            for module in (scipy.optimize, request.module):
                if hasattr(module, name):
                    monkeypatch.setattr(module, name, self.counted(getattr(ccnlp.optimize, name)))

    def pytest_runtest_logreport(self, report):
        if report.when == "call" and self.calls and not report.skipped:
            self.outcomes[report.nodeid] = report.passed


def main():
    folder, swap = Path(scipy.optimize.__file__).parent / "tests", Swap()
    chosen = [f"{folder / file}::{name}" for file, names in TESTS.items() for name in names.split()]
    with tempfile.TemporaryDirectory() as root:
        quiet = ["-q", "--tb=line", "-p", "no:cacheprovider", "--disable-warnings"]
        pytest.main([*chosen, "--rootdir", root, "-c", "/dev/null", *quiet, *sys.argv[1:]], [swap])
    print(f"{sum(swap.outcomes.values())} of the {len(swap.outcomes)} tests that call ccnlp pass")


if __name__ == "__main__":
    main()
