"""Ipopt from the user's start: its stall, its pause, and what is left when time runs out."""

import math

import numpy as np
import pytest

import ccnlp
from ccnlp.initialise.budget import Budget
from ccnlp.runtime import clock
from ccnlp.search.incumbent import Candidate
from ccnlp.search.stall import StallWatch
from ccnlp.solver import ipopt
from ccnlp.solver.callbacks import Iterate
from tests import nl_text

# Newton's method gains only a factor e a step here, so Ipopt is slow but steady.
FAR = {"n": 2, "rows": [("o0 o44 v0 o77 v1", 2, 2)], "objective": "o77 v0", "start": [30, 1]}


@pytest.mark.parametrize(("shrink", "stalls_at"), [(0.99, 12), (0.8, None)])
def test_a_run_stalls_when_its_violation_does_not_halve(shrink, stalls_at):
    watch, x = StallWatch(nl_text.model(1, []), Budget(math.inf), 10), np.zeros(1)
    stalled = (
        count
        for count in range(200)
        if watch(Iterate(count, x, False, 0.1), Candidate(x, 1e30 * shrink**count, 0, "", False))
    )
    assert next(stalled, None) == stalls_at


def test_a_hopeless_leader_is_paused_and_overtaken(data):
    result = ccnlp.launch(data / "flowsheets/wt_oaro_opt.nl")
    assert result.optimal and result.stages[0].name == "blocks"
    assert (result.stages[-1].stop, result.stages[-1].iterations) == ("Overtaken", 40)


def test_a_leader_that_makes_headway_keeps_its_turn():
    (stage,) = ccnlp.launch(nl_text.model(**FAR)).stages
    assert stage.stop == "Solve_Succeeded"


def test_a_second_core_changes_no_result(data, monkeypatch):
    monkeypatch.setattr(ipopt, "_WORTH_A_CORE", 0)
    for name in ("flowsheets/wt_ro_erd_opt", "fields/waterund08", "fields/dae_car"):
        one, two = (ccnlp.launch(data / f"{name}.nl", jobs=jobs) for jobs in (1, 2))
        assert one.optimal and one.x.tolist() == two.x.tolist(), name


def test_a_run_that_time_cut_short_is_made_feasible(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(clock, "wall", lambda: now[0])

    def run_out(progress):
        if progress.stage == "ipopt" and progress.violation < 1.0:
            now[0] = 100.0

    result = ccnlp.launch(nl_text.model(**FAR), time_limit=100, callback=run_out)
    assert result.stages[0].stop == "Maximum_WallTime_Exceeded"
    assert result.stages[0].violation > 1e-6
    assert result.feasible and not result.optimal
