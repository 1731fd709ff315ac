import numpy as np
import pytest
from scipy import optimize as scipys
from scipy import special

from ccnlp import InputError
from ccnlp.optimize import OptimizeWarning, curve_fit, least_squares

T = np.linspace(0, 4, 40)
NOISE = np.random.default_rng(0).normal(size=40)


def decay(t, a, rate, floor):
    return a * np.exp(-rate * t) + floor


def peak(x, height, centre, width):
    return height * np.exp(-((x - centre) ** 2) / (2 * width * width))


def two_peaks(x, a, centre, width, b, other, breadth):
    return peak(x, a, centre, width) + peak(x, b, other, breadth)


def observed(f, x, p, noise=0.01):
    y = f(x, *p)
    return y + noise * np.ptp(y) * np.random.default_rng(1).normal(size=y.shape)


Y = decay(T, 2.5, 1.3, 0.5) + 0.05 * NOISE
CORRELATED = 0.01 * 0.5 ** np.abs(np.subtract.outer(np.arange(40), np.arange(40)))


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"sigma": 0.1 + T / 10},
        {"sigma": 0.1, "absolute_sigma": True},
        {"sigma": CORRELATED},
        {"sigma": CORRELATED, "absolute_sigma": True},
        {"bounds": (0, [3, 1, 0.5])},
        {"bounds": scipys.Bounds([0, 0, 0.6], 9)},
        {"loss": "huber", "f_scale": 0.03, "method": "trf"},
        {"loss": "cauchy", "f_scale": 0.1, "method": "trf"},
        {"jac": lambda t, a, k, c: np.c_[np.exp(-k * t), -a * t * np.exp(-k * t), t * 0 + 1]},
    ],
)
@pytest.mark.parametrize("f", [decay, lambda t, a, k, c: decay(t, a, float(k), c)])
def test_parameters_and_covariance_are_scipys(f, keywords):
    wanted = scipys.curve_fit(f, T, Y, **keywords, ftol=1e-14, xtol=1e-14)
    popt, pcov = curve_fit(f, T, Y, **keywords)
    assert popt == pytest.approx(wanted[0], rel=1e-5)
    assert pcov == pytest.approx(wanted[1], rel=1e-3)


X = np.linspace(3e-6, 3.1e-6, 150)
FAR_FROM_ONES = {
    "two narrow peaks": (two_peaks, X, [4e7, 3.03e-6, 4e-9, 2e7, 3.045e-6, 6e-9]),
    "a fast wave": (lambda t, a, w, c: a * np.sin(w * t) + c, X - X[0], [3, 2.9e9, 40]),
    "dose and response": (
        lambda c, top, half, n: top / (1 + (half / c) ** n),
        np.logspace(-10, -4, 14),
        [9e3, 3e-8, 1.3],
    ),
    "a knee": (
        lambda x, at, c, k: c + k * np.maximum(x - at, 0),
        np.arange(150.0, 420, 5),
        [332, 1.1, 9e-4],
    ),
    "no formula": (
        lambda x, a, c, s: a * special.voigt_profile(x - c, s, s / 2),
        280 + 3 * T,
        [5e4, 284.8, 0.6],
    ),
}


@pytest.mark.parametrize("name", FAR_FROM_ONES)
def test_no_p0_is_needed(name):
    f, x, p = FAR_FROM_ONES[name]
    assert curve_fit(f, x, observed(f, x, p))[0] == pytest.approx(p, rel=0.1, abs=0)


def test_a_p0_that_leads_to_the_best_fit_keeps_its_labelling():
    p = [1.0, 3.0, -0.3, 2.0, 1.0, 0.2]
    popt, _ = curve_fit(two_peaks, T, observed(two_peaks, T, p), [2, 2.9, -0.5, 2, 1.1, 0.5])
    assert popt == pytest.approx(p, rel=0.05)


def test_a_p0_that_leads_to_a_worse_fit_is_overruled():
    y = observed(peak, T, [5, 3.3, 0.15]) + peak(T, 1, 0.7, 0.2)
    assert scipys.curve_fit(peak, T, y, [1, 0.6, 0.2])[0][1] < 1
    assert curve_fit(peak, T, y, [1, 0.6, 0.2])[0] == pytest.approx([5, 3.3, 0.15], rel=0.03)


def test_parameters_that_the_data_cannot_tell_apart_are_named():
    with pytest.warns(OptimizeWarning, match="cannot tell a and shift apart; .* nothing of idle"):
        popt, pcov = curve_fit(lambda t, a, shift, k, c, idle: a * np.exp(shift - k * t) + c, T, Y)
    wanted = scipys.curve_fit(decay, T, Y)
    assert popt[2:4] == pytest.approx(wanted[0][1:], rel=1e-5)
    errors = pcov.diagonal()
    assert np.isinf(errors[[0, 1, 4]]).all()
    assert errors[2:4] == pytest.approx(wanted[1].diagonal()[1:], rel=1e-4)


def test_many_observations_are_searched_on_a_sample_and_fitted_in_full():
    x = np.linspace(600, 700, 100_000)
    y = observed(peak, x, [900, 656.3, 0.9], 0.05)
    popt, pcov, details, *_ = curve_fit(peak, x, y, full_output=True)
    wanted = scipys.curve_fit(peak, x, y, [900, 656, 1])
    assert popt == pytest.approx(wanted[0], rel=1e-6)
    assert pcov.diagonal() == pytest.approx(wanted[1].diagonal(), rel=1e-4)
    assert details["result"].derivatives == "differences" and details["nfev"] < 300


def test_nan_policy():
    y = np.where(np.arange(40) == 7, np.nan, Y)
    wanted = curve_fit(decay, np.delete(T, 7), np.delete(Y, 7), sigma=np.delete(T + 1, 7))[0]
    assert curve_fit(decay, T, y, sigma=T + 1, nan_policy="omit")[0] == pytest.approx(wanted)
    for policy in (None, "raise", "propagate"):
        with pytest.raises(ValueError, match=r"(?i)nan"):
            curve_fit(decay, T, y, nan_policy=policy)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"sigma": np.zeros(40)}, "sigma"),
        ({"sigma": np.ones(3)}, "sigma"),
        ({"sigma": -np.eye(40)}, "positive definite"),
        ({"bounds": (1, 0)}, "lower bound"),
        ({"method": "newton"}, "method"),
        ({"loss": "l2"}, "loss"),
        ({"ydata": 1j * Y}, "real"),
        ({"f": lambda t, *p: p[0] * t}, "p0"),
        ({"f": lambda t, a: a * t + 1j}, "complex"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(keywords, cause):
    with pytest.raises(InputError, match=cause):
        curve_fit(**{"f": decay, "xdata": T, "ydata": Y, **keywords})


def test_an_unfinished_fit_raises():
    with pytest.raises(RuntimeError, match=r"Optimal parameters not found.*maximum number"):
        curve_fit(decay, T, Y, [9, 5, 0], maxfev=1)


def test_least_squares_has_scipys_fields():
    def misses(p, t, *, y):
        return decay(t, *p) - y

    call = {"args": (T,), "kwargs": {"y": Y}, "bounds": (0, [9, 1, 9]), "loss": "soft_l1"}
    found = least_squares(misses, [1, 0.5, 1], **call)
    wanted = scipys.least_squares(misses, [1, 0.5, 1], **call, ftol=1e-14, xtol=1e-14)
    assert found.keys() >= wanted.keys() and found.x[1] == 1.0
    for field in ("x", "cost", "fun", "jac", "grad", "active_mask"):
        assert found[field] == pytest.approx(wanted[field], abs=1e-5), field


@pytest.mark.parametrize("seed", range(4))
def test_a_frequency_is_positive_and_a_phase_within_one_turn(seed):
    def ringing(t, height, life, frequency, phase, base):
        return height * np.exp(-t / life) * np.cos(2 * np.pi * frequency * t + phase) + base

    t = np.linspace(0, 2e-3, 300)
    y = ringing(t, 2, 8e-4, 5200, 0.6, 0.1) + np.random.default_rng(seed).normal(0, 0.05, 300)
    found = curve_fit(ringing, t, y)[0]
    assert found[2] == pytest.approx(5200, rel=0.01) and 0 <= found[3] < 2 * np.pi
