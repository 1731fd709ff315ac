import traceback

import numpy as np
import pytest
from scipy import optimize as scipys

import ccnlp
from ccnlp import optimize
from ccnlp.runtime import clock

LIMITS = [
    {"type": "ineq", "fun": lambda x, k: x[0] - k * x[1] + 2, "args": (2,)},
    {"type": "eq", "fun": lambda x: x[2] - x[0] ** 2},
    optimize.LinearConstraint([[1, 2, 0]], ub=6),
]


def bowl(x):
    return (x[0] - 1) ** 2 + (x[1] - 2.5) ** 2 + x[2] + (x[3] + 1) ** 2 if len(x) > 3 else x @ x


def test_fsolve_gives_the_root_beside_its_start_and_minpacks_details():
    def rows(x, c):
        return [x[0] ** 2 - c, x[0] * x[1] - 1]

    x, details, code, message = optimize.fsolve(rows, [-1, -1], args=4, full_output=True)
    assert x == pytest.approx([-2, -0.5]) and code == 1 and "trace" in message
    r = np.zeros((2, 2))
    r[np.triu_indices(2)] = details["r"]
    assert details["fjac"].T @ r == pytest.approx(np.array([[-4, 0], [-0.5, -2]]))


def test_no_root_is_no_success():
    result = optimize.root(lambda x: [x[0] ** 2 + 1, x[1]], [1, 1])
    assert not result.success and "fun[0]" in result.message
    with pytest.warns(RuntimeWarning, match="nfeasible"):
        optimize.fsolve(lambda x: x**2 + 1, 1)


def test_root_keeps_scipys_conventions_for_shapes():
    target = np.arange(4.0).reshape(2, 2)
    result = optimize.root(
        lambda u: u**3 + u - target**3 - target, np.zeros((2, 2)), method="krylov"
    )
    assert result.x == pytest.approx(target)
    assert optimize.root(lambda x: [x[0] - 1, x[0] - 2], [0], method="lm").x == pytest.approx([1.5])
    with pytest.raises(TypeError, match="2 values for 1 unknowns"):
        optimize.root(lambda x: [x[0] - 1, x[0] - 2], [0])


def test_a_given_jacobian_serves_where_tracing_cannot():
    result = optimize.root(lambda x: ([float(x[0]) ** 3 - 8], [[3 * x[0] ** 2]]), [1], jac=True)
    assert result.x == pytest.approx([2]) and result.derivatives == "given" and result.njev > 0


def test_minimize_ends_on_its_bounds_with_slsqps_multipliers():
    rules = [{**rule, "fun": lambda x, *k, f=rule["fun"]: f(x[:3], *k)} for rule in LIMITS[:2]]
    call = {"bounds": [(0, None)] * 4, "constraints": rules}
    found = optimize.minimize(bowl, [2, 0, 0, 3], **call)
    wanted = scipys.minimize(bowl, [2, 0, 0, 3], **call, tol=1e-14)
    assert found.success and found.x[3] == 0.0 and found.maxcv < 1e-14
    for field in ("x", "fun", "jac", "multipliers"):
        assert found[field] == pytest.approx(wanted[field], abs=1e-6), field


@pytest.mark.parametrize("convert", [np.asarray, lambda x: np.array([float(v) for v in x])])
def test_hess_inv_is_the_true_inverse(convert):
    result = optimize.minimize(lambda x: scipys.rosen(convert(x)), [-1.2, 1], method="BFGS")
    assert result.hess_inv == pytest.approx(np.linalg.inv(scipys.rosen_hess(result.x)), rel=0.05)


def test_it_serves_as_a_method_of_scipys():
    result = scipys.minimize(
        lambda x: (x @ x, 2 * x), [3, 3, 3], jac=True, method=optimize.method, constraints=LIMITS,
        bounds=optimize.Bounds([1, -9, -9], 9), tol=1e-9, options={"time_limit": 20},
    )  # fmt: skip
    assert result.success and result.x == pytest.approx([1, 0, 1], abs=1e-7)


def test_an_unbounded_problem_is_no_success():
    result = optimize.minimize(lambda x: x[0] + x[1] ** 2, [0, 0])
    assert not result.success and "unbounded" in result.message


def test_callbacks_and_limits_stop_a_run():
    seen = []

    def second_is_enough(intermediate_result):
        seen.append(intermediate_result.fun)
        if len(seen) == 2:
            raise StopIteration

    result = optimize.minimize(scipys.rosen, [-1.2, 1], callback=second_is_enough)
    assert (result.success, result.status, len(seen)) == (False, 99, 2)
    result = optimize.minimize(scipys.rosen, [-1.2, 1], options={"maxiter": 3, "return_all": True})
    assert (result.success, result.status, result.nit, len(result.allvecs)) == (False, 1, 3, 5)


def test_options_are_honoured_refused_or_queried():
    with pytest.warns(optimize.OptimizeWarning, match="max_iter"):
        optimize.minimize(bowl, [1], options={"max_iter": 5, "disp": True, "gtol": 1})
    with pytest.raises(ccnlp.InputError, match="keep_feasible"):
        optimize.minimize(bowl, [1], constraints=optimize.LinearConstraint([1], 0, 2, True))
    with pytest.raises(ccnlp.InputError, match="f_target"):
        optimize.minimize(bowl, [1], options={"f_target": 0.5})


def test_a_bug_comes_out_as_itself_with_its_traceback():
    def broken(x):
        return x[5]

    with pytest.raises(IndexError) as caught:
        optimize.minimize(broken, [1, 2])
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"


def test_a_trace_that_is_wrong_at_the_answer_is_replaced():
    def two_faced(x):
        is_far = isinstance(x, np.ndarray) and x[0] > 50
        return (x[0] - (80 if is_far else 100)) ** 2

    result = optimize.minimize(two_faced, [0])
    assert result.success and result.derivatives == "differences"
    assert result.x == pytest.approx([80])


@pytest.mark.parametrize("front", ["optimize", "from_functions"])
def test_the_time_limit_ends_a_gradient_by_differences(front, monkeypatch):
    calls = []

    def a_second_a_call(x):
        calls.append(1)
        return float(np.sum((x - 1) ** 4))

    monkeypatch.setattr(clock, "wall", lambda: float(len(calls)))
    if front == "optimize":
        assert (
            "time limit" in optimize.minimize(a_second_a_call, np.zeros(300), time_limit=50).message
        )
    else:
        model = ccnlp.from_functions(a_second_a_call, np.zeros(300))
        assert not ccnlp.launch(model, time_limit=50).optimal
    assert len(calls) < 100
