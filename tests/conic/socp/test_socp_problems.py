"""The paper's cases, DIMACS and random problems, against Clarabel and known answers."""

import dataclasses
import itertools

import numpy as np
import pytest
from socp_peers import run_clarabel
from socp_problems import Problem, inventory, paper_cases, portfolio, springs
from socp_random import FAMILIES, random_problem

from ccnlp.conic import solve_socp
from ccnlp.conic.socp.methods import METHODS

# From Clarabel 0.11.1, with nql30 at tolerance 1e-11.
DIMACS = {
    "nb": -0.05070309,
    "nb_L1": -13.01227,
    "nb_L2_bessel": -0.10256951,
    "nql30": -0.9460285,
    "qssp30": -6.496675,
    "sched_50_50_orig": 26673.0,
    "sched_50_50_scaled": 7.852039,
}


def test_the_papers_cases_agree_with_clarabel(verify):
    counts = []
    for name, problem in paper_cases():
        result, peer = problem.solve(), run_clarabel(problem)
        verify(problem, result)
        assert result.objective == pytest.approx(peer.objective, rel=1e-6), name
        assert result.iterations <= 25, name
        counts.append((result.iterations, peer.iterations))
    ours, theirs = np.sum(counts, axis=0)
    assert len(counts) == 23
    assert ours <= 1.1 * theirs


@pytest.mark.parametrize("name", DIMACS)
def test_dimacs(data, verify, name):
    path = data / "dimacs" / f"{name}.mat.gz"
    result = solve_socp(path)
    verify(Problem.load(path), result)
    assert result.objective == pytest.approx(DIMACS[name], rel=2e-7)


@pytest.mark.parametrize("family", FAMILIES)
def test_random_problems_get_their_status_and_its_proof(verify, family):
    for seed in range(60):
        problem, status, objective = random_problem(family, seed)
        result = problem.solve()
        assert result.status == status, seed
        assert result.objective == pytest.approx(objective, rel=1e-6, abs=1e-6, nan_ok=True)
        verify(problem, result)


@pytest.mark.parametrize("linear_system", ["full", "normal"])
@pytest.mark.parametrize("method", METHODS)
def test_every_variant_finds_every_status(verify, method, linear_system):
    known = [random_problem("rank-deficient", seed)[:2] for seed in range(3)]
    known += [(problem, "optimal") for problem in (inventory(10), portfolio("risk"), springs(10))]
    for problem, status in known:
        result = problem.solve(method=method, linear_system=linear_system)
        assert result.status == status
        verify(problem, result)


def test_the_methods_take_different_paths():
    problem = portfolio("mark")
    assert len({problem.solve(method=method).history for method in METHODS}) == len(METHODS)


@pytest.mark.parametrize(("b_unit", "c_unit"), [*itertools.product([1e-9, 1e9], repeat=2)])
def test_the_units_of_b_and_c_do_not_change_the_answer(b_unit, c_unit):
    for family in FAMILIES[:3]:
        problem, status, objective = random_problem(family, 0)
        result = dataclasses.replace(problem, b=b_unit * problem.b, c=c_unit * problem.c).solve()
        assert result.status == status
        assert result.objective / b_unit / c_unit == pytest.approx(objective, nan_ok=True)
