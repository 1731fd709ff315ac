"""Models as they are before their authors' initialisation code, against the authors' answers."""

import json
import math

import numpy as np
import pytest

import ccnlp
from tests import nl_text

INF = math.inf


def is_right(path, **options):
    model, result = ccnlp.read(path), ccnlp.launch(path, **options)
    witness = np.array(json.loads(path.with_suffix(".witness.json").read_text()))
    if path.stem.endswith("_opt"):
        return result.optimal and result.objective == pytest.approx(model.objective(witness), 0.01)
    return result.optimal and np.isclose(result.x, witness, 1e-3, 1e-8).mean() >= 0.85


def test_every_flowsheet_reaches_its_authors_answer(data):
    paths = sorted(data.glob("flowsheets/*.nl"))
    assert len(paths) == 47
    assert [path.stem for path in paths if not is_right(path, time_limit=120)] == []


def test_a_recycle_that_ipopt_calls_infeasible(models):
    path = models / "reactor_recycle.nl"
    assert not ccnlp.launch(path, variant="none").feasible
    result = ccnlp.launch(path)
    flows = dict(zip(result.variable_names, result.x, strict=True))
    assert result.optimal and not result.restarted
    assert flows["flow[product]"] + flows["flow[purge]"] == pytest.approx(100)
    assert (result.blocks.count, result.blocks.largest, result.blocks.solved) == (8, 26, 8)


def test_a_later_block_sends_an_earlier_one_to_its_other_root():
    rows = [("o77 v0", 4, 4), ("o0 o44 v1 v0", 0, 0)]
    text = nl_text.text(2, rows, start=[1, 1]).replace("J0 2\n0 0\n1 0", "J0 1\n0 0")
    text = text.replace("\n4 2\n", "\n3 2\n", 1)
    result = ccnlp.launch(ccnlp.readers.read.from_bytes(text.encode(), "two.nl", "native", False))
    assert result.x == pytest.approx([-2, math.log(2)])
    assert (result.stages[0].stop, result.blocks.count) == ("solved", 2)


def test_the_block_that_would_not_solve_is_named(cli, tmp_path):
    path = tmp_path / "wavy.nl"
    path.write_text(nl_text.text(1, [("o2 o41 v0 o46 v0", 0.7, 0.7)], start=[1]))
    path.with_suffix(".row").write_text("half_sine\ncost\n")
    path.with_suffix(".col").write_text("angle\n")
    said = cli("launch", path, "--time-limit", "2", "--no-repairs").stdout
    assert "block 1, of 1 row, would not solve" in said
    assert "its worst rows: half_sine" in said and "their variables: angle" in said


def test_an_isolated_root_gets_its_multipliers():
    """Minimise 3x + y where x² = 4 and xy = 6, so that x = √a and y = b/√a."""
    rows = [("o77 v0", 4, 4), ("o2 v0 v1", 6, 6)]
    result = ccnlp.launch(nl_text.model(2, rows, "o0 o2 n3 v0 v1", start=[1, 1]))
    assert result.optimal and result.solve.iterations <= 1  # Ipopt 3.14.19 takes one
    assert -result.solve.multipliers.rows == pytest.approx([3 / 4 - 6 / 16, 1 / 2])


def test_a_wild_guess_gives_way_to_the_origin(data):
    model = ccnlp.read(data / "fields/pde_bratu50_lam6p8.nl")
    result = ccnlp.launch(model, start=np.random.default_rng(0).uniform(-1e4, 1e4, model.n))
    assert result.optimal and result.restarted and result.launch.stage == "blocks"
