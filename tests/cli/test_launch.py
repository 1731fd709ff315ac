import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import ccnlp
from ccnlp.cli import live
from ccnlp.initialise.records import Progress

EXPECTED = json.loads((Path(__file__).parents[1] / "cases/expected.json").read_text())


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_each_case_gets_what_is_expected(cli, cases, case):
    done = cli("launch", cases / case["file"], "--json")
    if case["expect"] == "refuse":
        assert (done.returncode, done.stdout) == (2, "")
        assert case["message_has"] in done.stderr
        return
    result = json.loads(done.stdout)
    assert result["outcome"] == case["expect"]
    assert done.returncode == (case["expect"] != "feasible")
    if "objective" in case:
        assert result["objective"] == pytest.approx(case["objective"], abs=1e-5)
    if "ipopt_alone" in case:
        alone = ccnlp.launch(cases / case["file"], variant="none")
        assert alone.solve.status == case["ipopt_alone"]


def test_json_is_alone_on_stdout_even_with_ipopts_log(command, models):
    done = command("launch", models / "bratu.nl", "--json", "--ipopt", "print_level=5")
    assert json.loads(done.stdout)["solve"]["status"] == "Solve_Succeeded"
    assert "EXIT: Optimal" in done.stderr


def test_outputs_can_be_used_again(cli, models, tmp_path):
    nl, sol, plot = (tmp_path / name for name in ("out.nl", "out.sol", "out.png"))
    outputs = "--write-nl", nl, "--write-sol", sol, "--plot", plot
    result = json.loads(cli("launch", models / "robot_arm.nl", "--json", *outputs).stdout)
    assert ccnlp.read(nl).start.tolist() == result["launch"]["x"]
    assert ccnlp.launch(nl, variant="none").optimal
    assert cli("check", models / "robot_arm.nl", "--start", sol).returncode == 0
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--variant L_Basik", "nearest is L_Basic"),
        ("--start rondom", "not file, zero, random or an existing file"),
        ("--time-limit -1", "time_limit"),
        ("--alpha nan", "alpha"),
        ("--rows some", "nonlinear or all"),
        ("--ipopt tol", "KEY=VALUE"),
        ("--ipopt toll=1", "nearest is tol"),
        ("--write-nl model.nl", "will not overwrite the input"),
        ("--write-nl a --write-sol a", "two outputs"),
        ("--write-sol nowhere/a.sol", "does not exist"),
        ("--plot a.doc", "end its name in .png"),
    ],
)
def test_bad_usage(cli, models, tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    shutil.copy(models / "bratu.nl", "model.nl")
    done = cli("launch", "model.nl", *flags.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and len(done.stderr.splitlines()) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["model.nl"]


def test_a_failure_fits_one_screen_and_keeps_names_as_text(cli, cases, tmp_path):
    shutil.copy(cases / "truly_infeasible.nl", tmp_path / "m.nl")
    (tmp_path / "m.row").write_text("disc\n\x1b[31mline\n")
    done = cli("launch", tmp_path / "m.nl", "--time-limit", "0.5")
    assert done.returncode == 1 and len(done.stdout.splitlines()) <= 24
    # How far half a second goes depends on the machine.
    assert "none was ruled out" in done.stdout or "which is not a proof" in done.stdout
    assert "\\x1b[31mline" in cli("check", tmp_path / "m.nl").stdout


def test_one_ctrl_c_asks_to_stop_and_a_second_insists():
    progress = Progress("ipopt", 1, 1.0, 0.0, [])
    with live.supervised() as callback:
        assert not callback(progress)
        signal.raise_signal(signal.SIGINT)
        assert callback(progress)
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_imports_nothing_heavy(flag):
    command = [sys.executable, "-X", "importtime", "-m", "ccnlp", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "ccnlp.cli.main" in imported
    assert not imported & {"numpy", "numba", "scipy", "pandas", "matplotlib", "pyomo"}
