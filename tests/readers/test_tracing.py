import functools
import math
from math import log10, sqrt

import numpy as np
import pytest
from numpy import exp, zeros
from scipy import integrate, sparse, special, stats

import ccnlp
from ccnlp.expr import operators as o

X = np.array([0.3, 1.7, 0.9, 2.2, 0.6, 1.1])
A = np.arange(18.0).reshape(3, 6) % 5
BAND = sparse.diags_array([1.0, -2.0, 1.0], offsets=[-1, 0, 1], shape=(6, 6))


def filled(x):
    r = zeros(6)
    r[0] = x[0] - 1
    r[1:-1] = x[2:] - 2 * x[1:-1] * x[:-2]
    r[1:3] += exp(x[:2])
    view = r[3:]
    view *= x[5]
    r[-1] -= 4
    return r / 3


def looped(x):
    total, out = 0, np.empty((2, 3))
    for i, value in enumerate(x):
        total += value**i
        out[i % 2, i // 2] = total
    return out.T.flatten()


def masked(x):
    y = x.copy()
    y[y > 1] = 1
    y[np.array([True, False] * 3)] *= x[1]
    return y


def imports_its_own(x):
    import numpy

    out = numpy.ones(2) * 2
    out[0] = helper(x[0])
    return out


def helper(value):
    return math.log(value, 2) + math.atan2(value, 2) + max(value, 0.1, value**2)


class Plant:
    gain = 3.0

    def rows(self, x):
        return np.array([self.law(x[0]), self.gain * x[1]])

    def law(self, value):
        return np.exp(np.array([value, 2 * value])).sum()


FORMULAS = [
    filled, looped, masked, imports_its_own, Plant().rows,
    functools.partial(lambda x, k: k * np.sin(x), k=2),
    lambda x: [sqrt(x[0]) + log10(x[1]), math.erf(x[2]), 2 ** x[3], 1 / x[4], 7, x[0] ** x[1]],
    lambda x: (x[0] - x[1], x[2:4] * 2),
    lambda x: np.tan(x / 3) + np.arctan(x) + np.tanh(x) + np.arcsinh(x) + np.cosh(x) + np.cbrt(-x),
    lambda x: np.log1p(x) * np.expm1(x) + np.log2(x) + np.exp2(x) + np.hypot(x, 2) + np.sinc(x),
    lambda x: np.abs(x - 1) * np.sign(x - 1) + x % 0.7 + np.heaviside(x - 1, 0.5) + np.radians(x),
    lambda x: np.where((x > 1) & ~(x > 2), np.sqrt(x - 1), x**2) + np.where(X > 1, x, 0),
    lambda x: np.select([x < 0.5, x < 1.5], [x, x**2], 3) + np.clip(x, 0.5, 2) + x.clip(max=1),
    lambda x: np.piecewise(x, [x < 1], [lambda z: z**2, lambda z: -z]),
    lambda x: np.maximum(x, 1) * np.minimum(x[::-1], x) + np.logaddexp(x, 1),
    lambda x: np.concatenate([A @ x**2, x[:3] @ A, [x @ x], A.dot(x), np.dot(A, x)]),
    lambda x: (x.reshape(2, 3) @ x.reshape(3, 2) + np.outer(x[:2], x[2:4])).ravel(),
    lambda x: BAND @ x**2 + BAND.T.dot(x) + x @ BAND,
    lambda x: [x.sum(), x.mean(), x.prod(), x.max(), np.min(x), x.std(), np.var(x, ddof=1)],
    lambda x: [sum(x), np.sum([x[0], x[1] ** 2]), np.linalg.norm(x), np.linalg.norm(x - 1, 1)],
    lambda x: np.linalg.norm(A - x, axis=1) + (A * x).sum(axis=1) + np.mean(A.T * x[:, None], 0),
    lambda x: np.cumsum(x**2) + np.cumprod(x) + np.roll(x, 2) + np.append(np.diff(x), 0),
    lambda x: np.pad(x.reshape(2, 3), 1, constant_values=2).ravel() ** 2,
    lambda x: np.r_[x[0], x[1:] ** 2] + np.hstack([x[:2], np.zeros(4)]) + np.full(6, x[1]),
    lambda x: np.interp(x, [0, 1, 2], [5, 3, 4]) + np.interp(X, [0, 1, 3], x[:3]),
    lambda x: np.polyval(x[:3], X) + np.polyval([1, 2, 3], x),
    lambda x: [np.trapezoid(x**2, X), *np.cross(x[:3], x[3:]), np.einsum("i,i", x, x)],
    lambda x: np.subtract.outer(x, x**2).ravel(),
    lambda x: special.erf(x) + special.erfc(x) ** 2 + special.expit(x) + special.ndtr(x),
    lambda x: special.gammaln(x) + special.gamma(x) + special.betaln(x, 2) + special.logit(x / 3),
    lambda x: special.xlogy(x, x) + special.entr(x) ** 2 + special.rel_entr(x, X + 1),
    lambda x: special.softmax(x) + special.logsumexp(x),
    lambda x: stats.norm.cdf(x) + stats.norm.pdf(X, x[0], x[1]) + stats.norm.logpdf(X, scale=x[2]),
    lambda x: np.asarray(x, dtype=float) * np.ones_like(x) + np.zeros_like(X),
]  # fmt: skip


def rows_of(function, x=X, **keywords):
    return ccnlp.from_functions(None, x, constraints=(function, 0, 0), **keywords)


def dense(model, x):
    return model.pattern.matrix(model.jacobian(x)).toarray()


@pytest.mark.parametrize("function", FORMULAS, ids=range(len(FORMULAS)))
def test_a_trace_has_the_values_and_derivatives_of_its_function(function):
    traced, called, x = rows_of(function), rows_of(function, trace=False), 1.05 * X[::-1]
    assert traced.derivatives == "traced", traced.notes
    assert traced.values(x) == pytest.approx(called.values(x), rel=1e-12, abs=1e-13)
    assert dense(traced, x) == pytest.approx(dense(called, x), rel=1e-6, abs=1e-7)
    weights, step = np.linspace(1, 2, traced.m), 1e-6 * np.eye(6)
    lower = traced.hessian_pattern().matrix(traced.hessian(x, 0.0, weights)).toarray()
    wanted = [weights @ (dense(traced, x + h) - dense(traced, x - h)) / 2e-6 for h in step]
    assert lower == pytest.approx(np.tril(wanted), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda x: x[0] if x[1] > 0 else x[2], "branches on a value"),
        (lambda x: float(x[0]), "plain number"),
        (lambda x: special.j0(x), "calls j0"),
        (lambda x: integrate.quad(np.sin, 0, x[0])[0], "branches|plain number"),
        (lambda x: np.abs(1j + x), "real numbers"),
        (lambda x: x * (2 if isinstance(x, np.ndarray) else 3), "other values"),
    ],
)
def test_what_cannot_be_traced_is_differenced_and_says_why(function, reason):
    model = rows_of(function)
    assert model.derivatives == "differences"
    assert any(part in model.notes[0] for part in reason.split("|"))
    assert model.values(X) == pytest.approx(np.ravel(function(X)))


def test_a_broad_except_cannot_hide_a_branch():
    def careful(x):
        try:
            return x[0] if x[0] < 1e9 else 0.0
        except Exception:
            return x[0]

    assert rows_of(careful).derivatives == "differences"


def test_tracing_leaves_nothing_in_the_functions_log(capsys):
    log = []

    def rows(x):
        log.append(x[0])
        print(f"{x[0]:.1f}")
        return x**2

    assert rows_of(rows).derivatives == "traced"
    assert all(isinstance(value, float) for value in log)
    assert "?" not in capsys.readouterr().out


def test_a_trace_is_sparse_and_knows_its_linear_rows():
    model = rows_of(lambda x: np.append(np.eye(6)[:2] @ x - 1, x[1:] * x[:-1]))
    assert np.diff(model.pattern.indptr).tolist() == [1, 1, 2, 2, 2, 2, 2]
    assert model.degrees.tolist() == [1, 1, 2, 2, 2, 2, 2]


def test_a_long_sum_is_one_node():
    model = ccnlp.from_functions(lambda x: sum(v**2 for v in x) - (x[0] ** 3 - x[1] ** 3), X)
    assert (
        np.count_nonzero(model.expressions.sweeper.tape.ops[model.expressions.goal.order] == o.SUM)
        == 1
    )
    assert model.objective(X) == pytest.approx(X @ X - X[0] ** 3 + X[1] ** 3)
