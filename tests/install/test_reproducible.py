import json
import os

import pytest


def without_seconds(value):
    if isinstance(value, dict):
        return {key: without_seconds(item) for key, item in value.items() if key != "seconds"}
    return [without_seconds(item) for item in value] if isinstance(value, list) else value


@pytest.mark.parametrize("variant", ["auto", "L_Basic_A_3"])
def test_a_seed_and_iteration_caps_decide_the_result(variant, command, cli, models):
    arguments = ["launch", models / "circle_packing.nl", "--json", "--variant", variant]
    arguments += ["--start", "random", "--starts", 2, "--iterations", 20, "--ipopt", "max_iter=60"]
    arguments += ["--time-limit", "inf", "--consensus-time", "inf"]
    first, second = (
        json.loads(command(*arguments, "--seed", 7, env=os.environ | {"PYTHONHASHSEED": s}).stdout)
        for s in "12"
    )
    assert without_seconds(first) == without_seconds(second)
    assert json.loads(cli(*arguments, "--seed", 8).stdout)["x"] != first["x"]
