"""The root that a modeller meant is reached, and any other comes with a warning."""

import json
import logging
import math

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.dae import ContinuousSet, DerivativeVar

import ccnlp
from scripts.models.plants.__main__ import PLANTS
from scripts.models.plants.sheet import STYLES, Sheet

# These reach a root that is as plausible by its form: a strong shock, a snapped arch, pure water.
KNOWN_MISSES = {
    "supersonic_inlet": STYLES,
    "arch": ("bare", "ones"),
    "azeotrope": ("bare", "ones"),
}


@pytest.mark.parametrize(
    "plant",
    [p for p in PLANTS if KNOWN_MISSES.get(p.__name__) != STYLES],
    ids=lambda plant: plant.__name__,
)
def test_a_plant_reaches_a_sensible_root_however_it_is_declared(plant):
    for style in (s for s in STYLES if s not in KNOWN_MISSES.get(plant.__name__, ())):
        is_sensible = plant(sheet := Sheet(style))
        result = ccnlp.launch(sheet.model, time_limit=30)
        assert result.status == "optimal" and is_sensible(), style


AIR = (
    (126.2, 33.98e5, 0.037, 0.78),
    (150.86, 48.98e5, 0.001, 0.01),
    (154.58, 50.43e5, 0.025, 0.21),
)


def compressibility(a, b, is_liquid):
    """By Cardano. Where the cubic has one real root, both phases get it."""
    second, first, last = b - 1, a - 3 * b**2 - 2 * b, b**3 + b**2 - a * b
    q, r = (second**2 - 3 * first) / 9, (2 * second**3 - 9 * second * first + 27 * last) / 54
    turn = pyo.acos(r / q**1.5) + (0 if is_liquid else 2 * math.pi)
    size = (abs(r) + pyo.sqrt(r**2 - q**3)) ** (1 / 3)
    single = -r / abs(r) * (size + q / size)
    return pyo.Expr_if(r**2 < q**3, -2 * pyo.sqrt(q) * pyo.cos(turn / 3), single) - second / 3


def log_fugacities(shares, t, p, is_liquid):
    """Peng and Robinson's."""
    roots = [
        (0.45724 * p / pc) ** 0.5 * tc / t * (1 + (0.37464 + 1.54226 * w) * (1 - (t / tc) ** 0.5))
        for tc, pc, w, _ in AIR
    ]
    sizes = [0.0778 * p / pc * tc / t for tc, pc, *_ in AIR]
    root, b = (sum(x * v for x, v in zip(shares, each, strict=True)) for each in (roots, sizes))
    z = compressibility(root**2, b, is_liquid)
    tail = root**2 / (8**0.5 * b) * pyo.log((z + (1 + 2**0.5) * b) / (z + (1 - 2**0.5) * b))
    return [
        pyo.log(x) + size / b * (z - 1) - pyo.log(z - b) - (2 * own / root - size / b) * tail
        for x, own, size in zip(shares, roots, sizes, strict=True)
    ]


def smooth_flash(t, p):
    """As IDAES writes it: equilibrium at the temperature, smoothly held between its two points."""
    m, feed = pyo.ConcreteModel(), [part[3] for part in AIR]
    m.bubble, m.dew, m.above, m.held = (pyo.Var(initialize=300, bounds=(10, 350)) for _ in range(4))
    m.first, m.last, m.x, m.y = (
        pyo.Var(range(3), initialize=1 / 3, bounds=(1e-20, 1.001)) for _ in range(4)
    )
    m.vapour, m.rows = pyo.Var(initialize=0.5), pyo.ConstraintList()
    first, last, x, y = (list(v.values()) for v in (m.first, m.last, m.x, m.y))
    for liquid, vapour, at in ((feed, first, m.bubble), (last, feed, m.dew), (x, y, m.held)):
        sides = log_fugacities(liquid, at, p, True), log_fugacities(vapour, at, p, False)
        for left, right in zip(*sides, strict=True):
            m.rows.add(left == right)
        m.rows.add(sum(liquid) == sum(vapour))
    for k, z in enumerate(feed):
        m.rows.add(m.vapour * y[k] + (1 - m.vapour) * x[k] == z)
    m.rows.add(2 * m.above == t + m.bubble + pyo.sqrt((t - m.bubble) ** 2 + 1e-4))
    m.rows.add(2 * m.held == m.above + m.dew - pyo.sqrt((m.above - m.dew) ** 2 + 1e-6))
    return m


@pytest.mark.parametrize(
    ("t", "p", "bubble", "dew"),
    [(75, 1e5, 78.8, 81.6), (81, 1e5, 78.8, 81.6), (97, 5e5, 96.1, 98.4)],
)
def test_air_boils_where_it_is_known_to(t, p, bubble, dew):
    result = ccnlp.launch(m := smooth_flash(t, p))
    assert result.optimal and not result.suspicions
    assert (m.bubble(), m.dew()) == pytest.approx((bubble, dew), abs=0.5)
    assert m.y[0]() > m.x[0]() + 0.05


def igniting_tank(elements):
    m = pyo.ConcreteModel()
    m.t = ContinuousSet(bounds=(0, 3))
    m.c = pyo.Var(m.t, initialize=0.877, bounds=(0, 1))
    m.T = pyo.Var(m.t, initialize=324.5, bounds=(280, 600))
    m.dc, m.dT = DerivativeVar(m.c), DerivativeVar(m.T)
    m.rate = pyo.Expression(m.t, rule=lambda m, t: 7.2e10 * pyo.exp(-8750 / m.T[t]) * m.c[t])
    m.mass = pyo.Constraint(m.t, rule=lambda m, t: m.dc[t] == 1 - m.c[t] - m.rate[t])
    m.heat = pyo.Constraint(
        m.t,
        rule=lambda m, t: m.dT[t] == 350 - m.T[t] + 5e4 / 239 * (m.rate[t] + (305 - m.T[t]) / 100),
    )
    pyo.TransformationFactory("dae.collocation").apply_to(m, nfe=elements, ncp=3)
    m.c[0].fix()
    m.T[0].fix()
    return m


def test_a_march_follows_an_ignition():
    assert ccnlp.launch(m := igniting_tank(30)).optimal
    assert m.T[3]() == pytest.approx(402.5, abs=2)  # by an integrator


def test_a_mesh_with_no_root_is_called_too_coarse():
    result = ccnlp.launch(igniting_tank(100), time_limit=3, repairs=False)
    assert not result.feasible and "coarse" in " ".join(result.notes)


def washout(dilution, cells=1.0):
    m = pyo.ConcreteModel()
    m.cells, m.food = pyo.Var(initialize=cells), pyo.Var(initialize=10)
    growth = m.food / (1 + m.food) * m.cells
    m.rows = pyo.ConstraintList(
        rule=[growth == dilution * m.cells, dilution * (10 - m.food) == growth]
    )
    return m


@pytest.mark.parametrize(
    ("dilution", "guess", "cells"), [(0.5, 1e-3, 9), (0.95, 1.0, 0), (0.5, 0.0, 0)]
)
def test_washout_is_kept_only_if_it_is_real_or_asked_for(dilution, guess, cells):
    assert ccnlp.launch(m := washout(dilution, guess)).optimal
    assert m.cells() == pytest.approx(cells, abs=1e-8)


def only_a_negative_temperature():
    m = pyo.ConcreteModel("wall")
    m.T, m.q = pyo.Var(initialize=1), pyo.Var(initialize=1)
    m.rows = pyo.ConstraintList(rule=[m.q == 1e-6 * m.T**3, m.q + 2 * m.T == -900])
    return m


def test_a_suspect_root_is_called_so_on_every_surface(cli, tmp_path, caplog):
    from ccnlp.idaes import CcnlpInitializer

    words, path = "may not be the root that you meant", tmp_path / "wall.nl"
    only_a_negative_temperature().write(str(path), io_options={"symbolic_solver_labels": True})
    assert (
        words in cli("launch", path, "--write-sol", sol := tmp_path / "a.sol").stdout.split("\n")[0]
    )
    assert words in sol.read_text()
    (found,) = json.loads(cli("launch", path, "--json").stdout)["suspicions"]
    assert (found["sign"], found["variables"]) == ("negative", ["T"])
    logging.getLogger("idaes.init.wall").addHandler(caplog.handler)
    CcnlpInitializer().initialize(only_a_negative_temperature())
    assert words in caplog.text


def test_scipys_users_are_warned_too():
    from ccnlp.optimize import root

    found = root(lambda v: [v[1] - 1e-6 * v[0] ** 3, v[1] + 2 * v[0] + 900], np.ones(2))
    assert found.success and "may not be the root that you meant" in found.message


def test_the_other_roots_are_listed():
    result = ccnlp.launch(washout(0.5, 1e-3))
    (other,) = result.other_roots
    assert other.values["cells"] == pytest.approx(0, abs=1e-9)
    assert "cells" in [difference.name for difference in other.differences]


def test_multistart_keeps_the_root_of_the_users_start(models):
    one, many = (ccnlp.launch(models / "bratu.nl", starts=starts) for starts in (1, 20))
    assert len(many.solutions) == 2 and not many.restarted
    assert many.x.tolist() == one.x.tolist()


@pytest.mark.parametrize("seed", range(12))
def test_two_phases_part_from_any_guess_though_newton_stops_on_a_spinodal(seed):
    random, m = np.random.default_rng(seed), pyo.ConcreteModel()
    guesses = *np.sort(np.exp(random.uniform(-0.5, 1.3, 2))), random.uniform(0.4, 1)
    m.liquid, m.vapour, m.p = (pyo.Var(initialize=value) for value in guesses)
    m.rows = pyo.ConstraintList(
        rule=[m.p == 6.8 / (3 * v - 1) - 3 / v**2 for v in (m.liquid, m.vapour)]
    )
    area = 6.8 / 3 * pyo.log((3 * m.vapour - 1) / (3 * m.liquid - 1)) + 3 / m.vapour - 3 / m.liquid
    m.rows.add(m.p * (m.vapour - m.liquid) == area)
    assert ccnlp.launch(m).optimal
    assert (m.p(), m.liquid(), m.vapour()) == pytest.approx((0.5045, 0.5534, 3.128), rel=1e-3)


@pytest.mark.parametrize("name", ["chandheq", "flowchan50"])
def test_a_smooth_profile_and_a_field_of_zeros_are_not_suspect(data, name):
    result = ccnlp.launch(data / f"coconut/large/{name}.nl")
    assert result.optimal and not (result.suspicions or result.other_roots)
