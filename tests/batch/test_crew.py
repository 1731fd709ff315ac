import os
import signal
import threading
from dataclasses import replace

import psutil
import pytest

from ccnlp.batch.crew import Crew
from ccnlp.batch.job import Job
from ccnlp.batch.plan import Run


def workers():
    children = psutil.Process().children()
    return [child for child in children if "ccnlp.batch.worker_main" in child.cmdline()]


@pytest.fixture
def crew():
    made = Crew()
    yield made
    made.dismiss()
    assert not workers()


def test_each_kind_of_trouble_becomes_a_record_and_work_goes_on(crew, models, tmp_path):
    data = (models / "worked_example.nl").read_bytes()
    options = {"variant": "L_SUM", "seed": 0, "time_limit": 60.0}
    job = Job(Run("m", "L_SUM", "", 0), "on/no/disk.nl", data, options, False, 600, 60.0)

    def starting_at(start, **changes):
        changed = replace(job, options={**options, "start": start}, **changes)
        return crew.perform(changed).record

    good = crew.perform(job).record
    assert (good["outcome"], good["error"]) == ("feasible", None)
    (first,) = workers()
    assert first.environ()["OPENBLAS_NUM_THREADS"] == "1"

    unreadable = crew.perform(replace(job, data=data[:-30])).record
    assert unreadable["error"]["cause"] == "unreadable"
    assert unreadable.keys() == good.keys()
    assert starting_at([1.0])["error"]["cause"] == "refused"
    assert workers() == [first]

    # A start in a pipe that nobody fills holds the run for as long as the test likes.
    os.mkfifo(pipe := tmp_path / "pipe")

    def crash_it():
        with open(pipe, "w"):
            first.send_signal(signal.SIGSEGV)

    threading.Thread(target=crash_it, daemon=True).start()
    crashed = starting_at(str(pipe))
    assert (crashed["outcome"], crashed["error"]["cause"]) == ("fail", "crash")
    assert "Segmentation fault" in crashed["error"]["message"]

    assert starting_at("/dev/zero")["error"]["cause"] == "memory"

    assert crew.perform(job).record["objective"] == good["objective"]
    workers()[0].kill()  # while idle, so the next run is not the one that crashed
    hung = starting_at(str(pipe), kill_after=1.0)
    assert (hung["outcome"], hung["error"]["cause"]) == ("timeout", "hang")
