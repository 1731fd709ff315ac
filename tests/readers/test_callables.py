import math
import signal
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import ccnlp

# Hock and Schittkowski's problem 71.
X0, OPTIMUM = [1, 5, 5, 1], 17.0140173
untraced = partial(ccnlp.from_functions, trace=False)


def cost(x):
    return x[0] * x[3] * sum(x[:3]) + x[2]


def slope(x):
    return [x[3] * (x[0] + sum(x[:3])), x[0] * x[3], x[0] * x[3] + 1, x[0] * sum(x[:3])]


def dense(model, x):
    return model.pattern.matrix(model.jacobian(np.array(x, float))).toarray()


@pytest.mark.parametrize(
    "keywords",
    [
        {"constraints": [(np.prod, 25, None), (lambda x: x @ x, 40, 40)], "bounds": [(1, 5)] * 4},
        {
            "constraints": NonlinearConstraint(lambda x: [x.prod(), x @ x], [25, 40], [np.inf, 40]),
            "bounds": Bounds(1, 5),
            "fun": lambda x: (cost(x), slope(x)),
            "jac": True,
        },
        {
            "constraints": (
                {"type": "ineq", "fun": lambda x, least: x.prod() - least, "args": (25,)},
                {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x},
                LinearConstraint(sparse.eye_array(4), 1, 5),
            ),
            "jac": slope,
            "hess": optimize.BFGS(),
        },
    ],
)
@pytest.mark.parametrize("variant", ["auto", "Q_Basic_n"])
@pytest.mark.parametrize("trace", [True, False])
def test_each_form_reaches_the_published_optimum(keywords, variant, trace):
    model = ccnlp.from_functions(**{"fun": cost, "x0": X0, **keywords}, trace=trace)
    result = ccnlp.launch(model, variant=variant)
    assert (model.hessian_pattern() is not None) == trace
    assert result.optimal and result.objective == pytest.approx(OPTIMUM)


@pytest.mark.parametrize("wrap", [np.array, sparse.csr_array])
def test_exact_hessians_agree_with_scipy(wrap):
    n = 60
    ball = NonlinearConstraint(
        lambda x: x @ x, 0, 9, lambda x: wrap([2 * x]), lambda x, v: wrap(2 * v[0] * np.eye(n))
    )
    problem = {
        "jac": optimize.rosen_der,
        "hess": lambda x: wrap(optimize.rosen_hess(x)),
        "constraints": ball,
    }
    model = untraced(optimize.rosen, np.zeros(n), **problem)
    x = np.linspace(-1, 1, n)
    found = model.hessian_pattern().matrix(model.hessian(x, 2.0, np.array([3.0]))).toarray()
    assert found == pytest.approx(np.tril(2 * optimize.rosen_hess(x) + 6 * np.eye(n)))
    assert len(model.hessian_pattern().indices) == (2 * n - 1 if wrap != np.array else 30 * 61)
    peer = optimize.minimize(optimize.rosen, np.zeros(n), method="trust-constr", **problem)
    assert ccnlp.launch(model).objective == pytest.approx(peer.fun, rel=1e-4)


def test_maximise_with_args_and_a_system_with_no_objective():
    hill = ccnlp.from_functions(lambda x, top: 5 - (x - top) ** 2, 0, 3.0, maximise=True)
    assert ccnlp.launch(hill).x == pytest.approx([3])
    lines = ccnlp.from_functions(
        None, [0, 0], constraints=LinearConstraint([[1, 1], [1, -1]], 2, 2)
    )
    assert ccnlp.launch(lines).x == pytest.approx([2, 0], abs=1e-7)


@given(st.lists(st.floats(0.5, 4), min_size=3, max_size=3))
def test_differences_are_accurate_and_stay_within_bounds(x):
    def rows(x):
        assert (x >= 0.5).all() and (x <= 4).all()
        return [x[0] * math.exp(x[1]), math.log(x[2]) / x[0]]

    model = untraced(None, x, bounds=Bounds(0.5, 4), constraints=(rows, 0, 0))
    a, b, c = x
    exact = [[math.exp(b), a * math.exp(b), 0], [-math.log(c) / a**2, 0, 1 / (a * c)]]
    assert dense(model, x) == pytest.approx(np.array(exact), rel=1e-7, abs=1e-7)


def test_differences_at_the_edge_of_a_domain_and_on_a_fixed_variable():
    rows = (lambda x: math.sqrt(x[0]) ** 4 + x[0] + math.sqrt(x[1]), 0, 1)
    model = untraced(None, [0, 0], bounds=[(None, None), (0, 0)], constraints=rows)
    assert dense(model, [0, 0]) == pytest.approx(np.array([[1, 0]]))
    assert np.isnan(dense(model, [-1, 0])).all()


@pytest.mark.parametrize("x", [1e-9, 1e-5])
def test_differences_near_zero_suit_both_a_logarithm_and_a_steep_parabola(x):
    rows = (lambda x: [math.log(x[0]), 50 + 1e4 * x[0] ** 2], 0, 1)
    model = untraced(None, [1], constraints=rows)
    assert dense(model, [x]).ravel() == pytest.approx([1 / x, 2e4 * x], abs=1e-7, rel=1e-6)


def test_a_sparsity_pattern_saves_evaluations():
    n, calls = 500, []

    def rows(x):
        calls.append(1)
        return x[:-1] * x[1:]

    band = sparse.eye_array(n - 1, n) + sparse.eye_array(n - 1, n, k=1)
    constraint = NonlinearConstraint(rows, 1, 1, finite_diff_jac_sparsity=band)
    x = np.linspace(1, 2, n)
    model = untraced(None, x, constraints=constraint)
    model.jacobian(2 * x)
    calls.clear()
    assert model.jacobian(x) == pytest.approx(np.column_stack([x[1:], x[:-1]]).ravel())
    assert len(calls) == 5


def test_curvature_by_differences():
    model = untraced(None, [1, 2], constraints=(lambda x: [x[0] ** 3 * x[1], x @ x], 0, 0))
    found = model.curvature(np.array([1.0, 2]), np.array([1.0, 2, 3, 4]), np.ones(2, bool))
    assert found == pytest.approx([12 + 2 * 3 * 2, 50], rel=1e-5)


@pytest.mark.parametrize(
    "row",
    [
        lambda x: math.log(x[0]),
        lambda x: math.exp(-1000 * x[0]),
        lambda x: 1 / float(x[0] + 1),
        lambda x: float(x[0]) ** 0.5,
        lambda x: np.sqrt(x),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_bad_point_is_undefined_in_its_own_constraint(row):
    model = ccnlp.from_functions(row, [-1], constraints=[(row, 0, 1), (lambda x: x, 0, 1)])
    assert model.values(model.start) == pytest.approx([np.nan, -1], nan_ok=True)
    assert math.isnan(model.objective(model.start))


def test_ipopt_steps_back_from_an_exception():
    refused = []

    def entropy(x):
        refused.append(x[0] <= 0)
        return x[0] - math.log(x[0])

    model = untraced(entropy, [9], jac=lambda x: 1 - 1 / x, hess=lambda x: x**-2.0)
    assert ccnlp.launch(model, variant="none").x == pytest.approx([1]) and any(refused)


def test_a_function_may_write_to_its_argument():
    def spoiler(x):
        x -= 2
        return x @ x

    assert ccnlp.launch(ccnlp.from_functions(spoiler, [0, 0])).x == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"fun": lambda x: x[7]}, "the objective raised IndexError"),
        ({"fun": lambda x: None}, "returned None"),
        ({"fun": lambda x: x}, "not one number"),
        ({"fun": lambda x: x @ np.ones(9)}, "ValueError.*failed at the start"),
        ({"fun": 3}, "must be a function"),
        ({"jac": lambda x: x[:2]}, r"jac returned the shape \(2,\)"),
        ({"hess": lambda x: np.eye(3)}, "hess returned the shape"),
        ({"constraints": (lambda x, y: x, 0, 1)}, r"constraints\[0\] raised TypeError"),
        ({"constraints": (lambda x: x[0] > 1, 0, 1)}, "not numbers"),
        ({"constraints": (lambda x: x, [0, 0], 1)}, "one number or 4"),
        ({"constraints": [np.prod, np.sum]}, r"\(function, lower, upper\)"),
        ({"constraints": {"type": "less", "fun": sum}}, "'eq' or 'ineq'"),
        ({"constraints": LinearConstraint([[1, 2]], 0, 1)}, "2 columns for 4"),
        ({"constraints": (lambda x: x + float(x.sum()), 0, 1), "x0": np.ones(6000)}, "sparsity"),
        ({"bounds": (0, 1)}, "for each variable"),
        ({"bounds": Bounds(np.nan, 1)}, "NaN"),
        ({"x0": [1, None]}, "finite"),
        ({"variable_names": ["a"]}, "1 variable_names for 4"),
    ],
)
def test_what_is_broken_is_named(keywords, cause):
    with pytest.raises(ccnlp.InputError, match=cause):
        ccnlp.from_functions(**{"fun": cost, "x0": X0, **keywords})


def test_a_fault_that_shows_only_inside_ipopt_keeps_its_cause():
    model = ccnlp.from_functions(lambda x: x @ x if x[0] > 2 else {}["late"], [5])
    with pytest.raises(ccnlp.InputError, match="KeyError") as caught:
        ccnlp.launch(model, variant="none")
    assert isinstance(caught.value.__cause__, KeyError)


def test_a_sparse_jacobian_that_outgrows_its_structure():
    def jacobian(x):
        return sparse.eye_array(60) + sparse.eye_array(60, k=1) * float(x[0] > 1e6)

    constraint = NonlinearConstraint(
        lambda x: x, 0, 0, lambda x: sparse.csr_array(jacobian(x).toarray())
    )
    model = untraced(None, np.zeros(60), constraints=constraint)
    with pytest.raises(ccnlp.InputError, match=r"nonzero at \(0, 1\)"):
        model.jacobian(np.full(60, 1e7))


def test_the_sparsity_of_a_function_that_cannot_be_traced_is_detected():
    n, calls = 900, []

    def rows(x):
        calls.append(1)
        return x[:-1] * x[1:] if x[0] < 1e9 else x[:-1] * x[::-1][1:]

    x = np.linspace(1, 2, n)
    model = ccnlp.from_functions(None, x, constraints=(rows, 1, 1))
    assert len(model.pattern.indices) < 2.1 * n and len(calls) < n
    wanted = sparse.diags_array([x[1:], x[:-1]], offsets=[0, 1], shape=(n - 1, n))
    assert dense(model, x) == pytest.approx(wanted.toarray(), abs=1e-7)
    assert model.is_faithful_at(x) and not model.is_faithful_at(1e10 * x)


def test_any_complaint_of_a_function_that_works_elsewhere_is_an_undefined_point():
    def fussy(x):
        if x[0] < 0:
            raise RuntimeError("no convergence")
        return x[0]

    assert math.isnan(ccnlp.from_functions(fussy, [1]).objective(np.array([-1.0])))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs POSIX timers")
def test_a_call_that_would_never_end_is_an_undefined_point():
    def stiff(x):
        while sum(range(30_000)) and x[0] > 5:
            pass
        return x[0]

    model = ccnlp.from_functions(stiff, [1])
    assert math.isnan(model.objective(np.array([9.0]))) and model.objective(np.array([2.0])) == 2
    assert signal.getsignal(signal.SIGVTALRM) is signal.SIG_DFL
