"""Long steps can be stopped, with a fork and, as on Windows and macOS, without one."""

import os
import signal
import threading

import numpy as np
import psutil
import pytest
from scipy import sparse

import ccnlp
from ccnlp.linalg import apart
from ccnlp.runtime import clock
from ccnlp.solver import ipopt, remote


@pytest.fixture(params=["fork", "no fork"])
def either(request, monkeypatch):
    if request.param == "no fork":
        monkeypatch.delattr(os, "fork", raising=False)


@pytest.fixture
def always_apart(monkeypatch):
    """Small models take the path of large ones. The list has each process that was used."""
    monkeypatch.delattr(os, "fork", raising=False)
    monkeypatch.setattr(ipopt, "_LARGE", 0), monkeypatch.setattr(ipopt, "_HUGE", 0)
    monkeypatch.setattr(remote, "may_take_long", lambda *_: True)
    children, served = [], ipopt._served

    def spy(child, trace):
        children.append(child)
        return served(child, trace)

    monkeypatch.setattr(ipopt, "_served", spy)
    return children


def laplacian(side, dimensions):
    matrix = line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    for _ in range(dimensions - 1):
        matrix = sparse.kronsum(matrix, line)
    return sparse.csc_array(matrix)


def busy_children():
    return [child for child in psutil.Process().children() if child.status() == "running"]


def test_only_a_matrix_that_fills_in_is_sent_away():
    shuffled = laplacian(100, 2)[np.random.default_rng(0).permutation(10_000)]
    assert apart.may_take_long(laplacian(30, 3)) and not apart.may_take_long(shuffled)


def test_factors_in_another_process_answer_as_here(either):
    matrix, x = laplacian(6, 3), np.arange(216.0)
    assert apart._Apart(matrix, {}).solve(matrix @ x) == pytest.approx(x)
    with pytest.raises(RuntimeError, match="singular"):
        apart._Apart(0.0 * matrix, {})


def test_a_factorisation_of_minutes_ends_at_the_deadline(either):
    matrix = laplacian(45, 3)
    with clock.until(clock.wall() + 0.5), pytest.raises(apart.OutOfTime):
        apart.splu(matrix)
    assert not busy_children()


def test_ctrl_c_ends_a_factorisation_among_threads():
    """As in a notebook."""
    matrix, main = laplacian(45, 3), threading.get_ident()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1.0, signal.pthread_kill, (main, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        apart.splu(matrix)
    signal.signal(signal.SIGINT, before)
    assert not busy_children()


@pytest.mark.parametrize("variant", ["none", "auto"])
def test_ipopt_in_a_new_process_takes_the_same_course(models, request, variant):
    def launched():
        result = ccnlp.launch(models / "largest_polygon.nl", variant=variant, starts=2)
        return result.x.tolist(), [(stage.stop, stage.iterations) for stage in result.stages]

    here, children = launched(), request.getfixturevalue("always_apart")
    assert launched() == here
    assert len(children) > 1 and all(child.has_spoken for child in children)
    assert len({child._process for child in children}) == 1  # it is kept


def test_a_new_process_writes_ipopts_log_where_this_one_does(always_apart, cli, models):
    assert "inf_pr" in cli(models / "worked_example", "variant=none", "print_level=5").stdout
    assert always_apart


def test_an_error_in_a_users_function_comes_back(always_apart):
    def cost(x):
        if x[0] < 2:
            raise KeyError("mine")
        return x[0] ** 2

    with pytest.raises(ccnlp.InputError, match="KeyError"):
        ccnlp.launch(ccnlp.from_functions(cost, [3.0]), variant="none")
    assert always_apart
