import json
import math
from pathlib import Path

import pytest

CASES = [
    {**case, "path": folder / case["file"]}
    for folder in (Path(__file__).parent, Path(__file__).parents[1] / "claims")
    for case in json.loads((folder / "expected.json").read_text())
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_case_gets_its_verdict(cli, tmp_path, case):
    sol = tmp_path / "answer.sol"
    done = cli("launch", case["path"], "--json", "--write-sol", sol, *case.get("args", ()))
    result = json.loads(done.stdout)
    code = int(sol.read_text().partition("objno 0 ")[2].split()[0])
    close = {"rel": case.get("rtol", 1e-6), "abs": case.get("atol", 0.0)}
    if case["expect"] == "unbounded":
        assert result["unbounded"] and not result["optimal"] and code == 300
        assert any("unbounded" in note for note in result["notes"])
    elif case["expect"] == "infeasible":
        assert result["outcome"] == "infeasible" and code == 200
        kinds = ("infeasible", "conflict")
        named = [found["name"] for found in result["diagnosis"] if found["kind"] in kinds]
        assert len(named) == len(named := set(named))
        rows = set(case["path"].with_suffix(".row").read_text().split())
        assert set(case["conflict"]) <= named & rows
        assert len(named & rows) <= len(case["conflict"]) + 2
        assert result["proved_infeasible"] or not case.get("proved")
    else:
        assert result["optimal"] and code < 100
        assert (result["status"] == "not_unique") == case.get("not_unique", False)
        assert not result["suspicions"]
        assert not any("tiny" in note for note in result["notes"])
        if "objective" in case:
            assert result["objective"] == pytest.approx(case["objective"], **close)
        if "solution" in case and not (case.get("other_roots") and result["restarted"]):
            if case.get("angles"):
                result["x"] = [math.remainder(value, math.tau) for value in result["x"]]
            assert result["x"] == pytest.approx(case["solution"], **close)
        assert result["solve"]["iterations"] <= case.get("max_iterations", 10_000)
