import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest


@pytest.fixture
def stored(tmp_path):
    """A copy of a batch in format 1, which every later version must read and resume."""
    return shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "stored")


@pytest.fixture
def stored_command(stored, cases):
    names = ("fmt_maximise_range", "start_log_zero", "truly_infeasible", "fmt_truncated")
    sources = [cases / f"{name}.nl" for name in names]
    return ["batch", *sources, "--variants", "none,L_Basic_A_3", "--starts", 2, "--out", stored]


@pytest.fixture
def records():
    def read(folder):
        return [json.loads(line) for line in (folder / "runs.jsonl").read_text().splitlines()]

    return read


@pytest.fixture
def spawn():
    """Start `python -m ...`. Whatever is still running is killed after the test."""
    started = []

    def start(*arguments, **options):
        started.append(subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 240  # a cold cache of kernels is slow
        while not (answer := condition()):
            assert time.monotonic() < deadline, "waited too long"
            time.sleep(0.01)
        return answer

    return wait
