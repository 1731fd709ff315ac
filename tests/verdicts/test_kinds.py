"""More models of each kind of trouble, whose answers are known in closed form."""

import math

import pyomo.environ as pyo
import pytest

import ccnlp
from tests import nl_text

INF = math.inf
FREE = (-INF, INF)
CIRCLE = "o0 o77 v0 o77 v1"
# The arguments of nl_text.model, and the optimal objective.
MINIMA = {
    "a maximum inside a disc": ((2, [(CIRCLE, -INF, 1)], "o16 o0 o77 v0 o2 n2 o77 v1"), -2),
    "a row stated twice": (
        (2, [(CIRCLE, 1, 1), (f"o2 n2 {CIRCLE}", 2, 2)], "v1", None, [0, 1]),
        -1,
    ),
    "a stiff saddle": ((2, [], "o1 o2 n1e8 o77 v0 o77 v1", [FREE, (-1, 1)]), -1),
    "an inflection": ((1, [], "o5 v0 n3", [(-2, 2)]), -8),
    "a saddle under a constant": (
        (2, [], "o0 n1e4 o1 o77 v0 o77 v1", [FREE, (-0.1, 0.1)]),
        9999.99,
    ),
    "a huge bound on a row": ((1, [("o2 n3e18 v0", -INF, 6e20)], "o16 v0", [(0, 1e6)], [1]), -200),
    "a huge optimum": ((1, [("o3 v0 n6e23", -INF, 2)], "o16 v0", [(0, INF)], [1]), -1.2e24),
}
ROOTS = {
    "a huge right side": ((1, [("o2 n1e15 v0", 2.25e20, 2.25e20)], "n0", None, [1]), 2.25e5),
    "a tiny cube": ((1, [("o5 v0 n3", 8e-51, 8e-51)], "n0", [(0, INF)], [1]), 2e-17),
    "a flat start": ((1, [("o46 v0", 0.3, 0.3)], "n0", None, [0.01]), math.acos(0.3)),
    "near a crest": ((1, [("o41 v0", 0.5, 0.5)], "n0", None, [1.5]), math.pi / 6),
}
UNBOUNDED = {
    "under a logarithm": (2, [("o1 v1 o43 v0", -INF, 0)], "o16 v1", [(1, INF), FREE], [2, 0]),
    "along a parabola": (2, [("o1 v1 o77 v0", 0, 0)], "o16 v0", None, [1, 1]),
    "down a logarithm": (1, [], "o43 v0", [(0, INF)], [1]),
    "into a pole": (2, [], "o16 o3 v0 v1", [(1, 2), (0, 1)], [1, 0.5]),
    "into an overflow": (1, [], "o16 o44 v0", None, [1]),
    "from a saddle": (2, [("v0", -INF, 4)], "o1 o77 v0 o77 v1"),
}


@pytest.mark.parametrize("name", MINIMA)
def test_the_minimum_is_reached(name):
    arguments, objective = MINIMA[name]
    result = ccnlp.launch(nl_text.model(*arguments))
    assert result.optimal and result.objective == pytest.approx(objective, rel=1e-7)


@pytest.mark.parametrize("name", ROOTS)
def test_the_nearest_root_is_reached(name):
    arguments, root = ROOTS[name]
    result = ccnlp.launch(nl_text.model(*arguments))
    assert result.optimal and result.x[0] == pytest.approx(root, rel=1e-4, abs=0)


@pytest.mark.parametrize("name", UNBOUNDED)
def test_an_objective_with_no_end_is_named(name):
    result = ccnlp.launch(nl_text.model(*UNBOUNDED[name]))
    assert result.unbounded and not result.optimal


def test_an_objective_that_creeps_to_a_limit_has_no_optimum():
    result = ccnlp.launch(nl_text.model(1, [], "o5 v0 n-0.05", [(1, INF)], [2]))
    assert result.status is ccnlp.Status.NOT_ATTAINED


def test_a_logarithm_that_a_tiny_row_holds_up_is_not_unbounded():
    result = ccnlp.launch(nl_text.model(1, [("v0", 1e-14, INF)], "o43 v0", [(0, INF)], [1]))
    assert not result.unbounded


def mixer_of_traces(size):
    """The outlet must be at least twice what enters."""
    rows = [("v0", size, size), ("o1 v1 o2 v0 v2", 0, 0), ("v2", 1, 1)]
    return nl_text.model(3, rows, "n0", [FREE, (2 * size, INF), FREE], [size, 2 * size, 1])


def test_traces_that_disagree_earn_a_note():
    result = ccnlp.launch(mixer_of_traces(1e-15))
    assert result.optimal and not result.proved_infeasible
    assert any("terms are tiny" in note for note in result.notes)


def test_small_amounts_that_disagree_are_infeasible():
    assert ccnlp.launch(mixer_of_traces(1e-9)).proved_infeasible


def test_a_reactant_that_runs_out_is_a_root_and_no_fading_row():
    m = pyo.ConcreteModel()
    m.left, m.k = pyo.Var(initialize=153, bounds=(0, None)), pyo.Var(initialize=1)
    m.rows = pyo.ConstraintList(rule=[m.k * m.left**2 == 0, m.k == 0.13 + 1e-3 * m.left])
    assert ccnlp.launch(m).optimal and m.left() < 1e-3
