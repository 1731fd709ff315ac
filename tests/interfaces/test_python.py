import dataclasses
from concurrent.futures import ThreadPoolExecutor

import pyomo.environ as pyo
import pytest

import ccnlp


def test_keywords_override_frozen_options(models):
    options = ccnlp.Options(variant="none", seed=4)
    result = ccnlp.launch(models / "worked_example.nl", options, variant="l_basic")
    assert (result.variant, result.seed, options.variant) == ("L_Basic", 4, "none")
    assert "feasible, optimal" in repr(result)
    for frozen in (options, result):
        with pytest.raises(dataclasses.FrozenInstanceError):
            frozen.seed = 1


def test_a_callback_sees_each_iteration_and_can_stop(models):
    seen = []

    def callback(progress):
        seen.append((progress.stage, progress.iteration))
        return progress.stage == "ipopt"

    path = models / "worked_example.nl"
    fields = {"variant": "L_Basic", "rows": "all", "iterations": 2, "consensus_time": 60}
    assert ccnlp.launch(path, callback=callback, **fields).interrupted
    assert seen == [("consensus", 1), ("consensus", 2), ("ipopt", 0)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda path: ccnlp.launch(3), "cannot use a int"),
        (lambda path: ccnlp.launch(path, max_iter=3), "ipopt="),
        (lambda path: ccnlp.launch(path, {"seed": 1}), "ccnlp.Options"),
        (lambda path: ccnlp.launch(path, callback=3), "callback"),
        (lambda path: ccnlp.initialize(path), "solve=False"),
    ],
)
def test_bad_calls(models, call, cause):
    with pytest.raises(ccnlp.InputError, match=cause):
        call(models / "worked_example.nl")


def test_threads_get_what_one_thread_gets(models):
    def circle(radius):
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(30), initialize=1.0)
        m.row = pyo.Constraint(expr=sum(x**2 for x in m.x.values()) == radius**2)
        m.cost = pyo.Objective(expr=sum((i + 1) * x for i, x in m.x.items()))
        return m

    def launch(make):
        return ccnlp.launch(make(), variant="L_Basic_A_3", consensus_time=60).x.tolist()

    names = ("bratu", "hanging_chain", "largest_polygon", "pendulum_swing_up")
    makers = [lambda name=name: models / f"{name}.nl" for name in names]
    makers += [lambda radius=radius: circle(radius) for radius in (1, 2, 3)]
    makers += [lambda: ccnlp.from_functions(lambda x: (x[0] - 2) ** 4, [0.0])]
    with ThreadPoolExecutor(len(makers)) as pool:
        assert list(pool.map(launch, makers * 2)) == list(map(launch, makers)) * 2
