import json
import shlex
import shutil
import subprocess

import psutil
import pytest

from ccnlp.batch import results
from ccnlp.batch.plan import RunKey
from ccnlp.batch.report.grid import launch_command
from ccnlp.batch.request import Request, make_plan
from ccnlp.batch.runner import execute


def lines_in(folder):
    path = folder / "runs.jsonl"
    return path.read_bytes().count(b"\n") if path.exists() else 0


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_more_variants_and_starts_extend_a_batch_and_launch_repeats_them(
    cli, stored, stored_command, records
):
    before = records(stored)
    done = cli(*stored_command, "--variants", "l_sum,none,L_Basic_A_3", "--starts", 3, "--jobs", 2)
    assert done.returncode == 0 and "36/36 runs" in done.stdout and "5 unreadable" in done.stdout
    after, plan = records(stored), results.load(stored).plan
    assert after[:16] == before and len({RunKey.of(record) for record in after}) == len(after) == 36

    starts = {}
    for record in after[16:]:
        if record["error"]:
            continue
        shared = starts.setdefault((record["model"], record["start_index"]), record["start"])
        assert record["start"] == shared
        words = shlex.split(launch_command(plan, RunKey.of(record)))
        again = json.loads(cli(*words[1:], "--json").stdout)
        assert (
            again.keys() - record.keys() == {"x", "variable_names"} and "x" not in record["launch"]
        )
        for key in ("seed", "outcome", "objective", "violation", "start"):
            assert again[key] == record[key]
    assert len(starts) == 9


def test_a_killed_batch_leaves_no_worker_and_resumes(cli, spawn, until, records, models, tmp_path):
    arguments = ["batch", models / "worked_example.nl", "--variants", "L_SUM", "--no-solve"]
    arguments += ["--keep-points", "--out", tmp_path]
    process = spawn("ccnlp", *arguments, "--starts", 10**6)
    until(lambda: lines_in(tmp_path) >= 5)
    (worker,) = psutil.Process(process.pid).children()
    process.kill()
    process.wait()
    until(lambda: gone(worker))
    kept = (tmp_path / "runs.jsonl").read_bytes().rpartition(b"\n")[0]
    starts = lines_in(tmp_path) + 5

    assert cli(*arguments, "--starts", starts).returncode == 0
    assert (tmp_path / "runs.jsonl").read_bytes().startswith(kept)
    assert sorted(record["start_index"] for record in records(tmp_path)) == list(range(starts))
    assert all(len(record["launch"]["x"]) == 2 for record in records(tmp_path))


def test_a_model_that_changes_under_a_batch_is_not_run(models, tmp_path):
    model = shutil.copy(models / "bratu.nl", tmp_path)
    plan, _ = make_plan(Request([tmp_path]))
    shutil.copy(models / "robot_arm.nl", model)
    notes = []
    assert execute(plan, tmp_path / "out", notify=notes.append).done == 0
    assert len(notes) == 1 and "bratu.nl has changed" in notes[0]


@pytest.fixture
def cluster(spawn, until, tmp_path):
    """A scheduler and two workers on loopback, in a working folder of their own."""
    home = tmp_path / "cluster"
    home.mkdir()
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", home / "scheduler.json"]
    quiet = {"cwd": home, "stderr": subprocess.DEVNULL}
    spawn("distributed.cli.dask_scheduler", *local, "--port", 0, **quiet)
    workers = [
        spawn("distributed.cli.dask_worker", *local, "--nthreads", 1, "--no-nanny", **quiet)
        for _ in range(2)
    ]
    file = home / "scheduler.json"
    until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return json.loads(file.read_text())["address"], workers


def test_a_cluster_finishes_the_plan_though_a_worker_is_killed(
    cluster, cli, spawn, until, records, cases, tmp_path
):
    address, workers = cluster
    out = tmp_path / "out"
    # Only the batch's own process can see the model at this path.
    source = "/proc/self/cwd/fmt_maximise_range.nl"
    flags = ["--variants", "none,L_SUM", "--starts", 40, "--scheduler", address, "--out", out]
    process = spawn("ccnlp", "batch", source, *flags, cwd=cases)
    until(lambda: lines_in(out) >= 2 or process.poll() is not None)
    victim = next(worker for worker in workers if psutil.Process(worker.pid).children())
    victim.kill()
    assert lines_in(out) < 80
    assert process.wait(240) == 0

    stored = records(out)
    assert len({RunKey.of(record) for record in stored}) == len(stored) == 80
    assert not any(record["error"] for record in stored)
    last = stored[-1]
    flags = ["--variant", last["variant"], "--start", "random", "--seed", last["seed"], "--json"]
    again = json.loads(cli("launch", cases / "fmt_maximise_range.nl", *flags).stdout)
    assert (again["start"], again["violation"]) == (last["start"], last["violation"])
    until(lambda: not any(psutil.Process(worker.pid).children() for worker in workers))
