"""Which root a block ends at, and where it starts."""

import numpy as np
import pyomo.environ as pyo
import pytest

import ccnlp
from ccnlp.model.protocol import Box
from ccnlp.structure.decisions import scattered


def flash(k_values, liquid_default):
    """In component flows, so that no row says that the fractions add up to 1."""
    m, parts = pyo.ConcreteModel(), range(2)
    m.liquid, m.vapour = (pyo.Var(parts, initialize=f) for f in (liquid_default, 0.5))
    m.x, m.y = (pyo.Var(parts, initialize=0.5, bounds=(0, 1)) for _ in range(2))
    m.rows = pyo.ConstraintList()
    for j in parts:
        m.rows.add(m.liquid[j] + m.vapour[j] == 0.5)
        m.rows.add(m.x[j] * sum(m.liquid.values()) == m.liquid[j])
        m.rows.add(m.y[j] * sum(m.vapour.values()) == m.vapour[j])
        m.rows.add(m.y[j] == k_values[j] * m.x[j])
    return m


def liquid_of(model, **options):
    result = ccnlp.launch(model, **options)
    assert result.optimal
    return sum(x for name, x in zip(result.variable_names, result.x, strict=True) if "liq" in name)


def test_a_phase_that_would_form_is_not_left_absent():
    assert liquid_of(flash((2, 0.5), 1e-3)) == pytest.approx(0.5)  # by Rachford and Rice


def test_a_phase_that_would_not_form_stays_absent():
    assert liquid_of(flash((4, 0.9), 1e-3)) == pytest.approx(0, abs=1e-9)


def test_only_decisions_are_scattered_and_they_keep_their_bounds_and_sign():
    x, box = np.array([5.0, 300, -2, 7]), Box(np.array([0, 290, -np.inf, 0]), np.full(4, 1e9))
    random = np.random.default_rng(0)
    drawn = np.array([scattered(x, box, np.array([3]), random) for _ in range(200)])
    assert (drawn >= box.lower).all() and (drawn / x > 0.1).all() and (drawn / x < 10).all()
    assert (drawn[:, 3] == 7).all()
    assert ((drawn.min(axis=0) < x) & (drawn.max(axis=0) > x))[:3].all()
