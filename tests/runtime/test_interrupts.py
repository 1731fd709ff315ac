"""Ctrl-C, and any other exception, while Ipopt is running."""

import contextlib
import signal
import subprocess
import sys

import numpy as np
import pytest

import ccnlp

# Each real signal comes from another process, at a random moment of a loop of launches.
LOOP = """
import signal, subprocess, sys
import ccnlp

model, variant, trials = ccnlp.read(sys.argv[1]), sys.argv[2], int(sys.argv[3])
first = ccnlp.launch(model, variant=variant)
signal.signal(signal.SIGINT, signal.default_int_handler)
sender = subprocess.Popen([sys.executable, "-c", '''
import os, random, signal, sys, time
for _ in sys.stdin:
    time.sleep(random.uniform(0.001, 0.02))
    os.kill(os.getppid(), signal.SIGINT)
'''], stdin=subprocess.PIPE, bufsize=0)
for _ in range(trials):
    try:
        sender.stdin.write(b"\\n")
        for _ in range(2000):
            assert (ccnlp.launch(model, variant=variant).x == first.x).all()
        sys.exit("lost")
    except KeyboardInterrupt:
        pass
"""


@pytest.mark.parametrize("variant", ["auto", "none"])
@pytest.mark.parametrize("trials", [60, pytest.param(1000, marks=pytest.mark.slow)])
def test_every_signal_is_raised_and_the_next_launch_is_right(models, variant, trials):
    argv = [sys.executable, "-c", LOOP, models / "largest_polygon.nl", variant, str(trials)]
    done = subprocess.run(argv, capture_output=True, text=True, timeout=600)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_signal_that_the_users_function_swallows_still_ends_the_run():
    iterations = []

    def radius(x):
        if iterations == [0, 1]:
            with contextlib.suppress(KeyboardInterrupt):
                signal.raise_signal(signal.SIGINT)
        return np.linalg.norm(np.frombuffer(x.tobytes()))  # which cannot be traced

    model = ccnlp.from_functions(lambda x: x[0], [3.0, 1.0], constraints=(radius, 1, 1))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            ccnlp.launch(model, variant="none", callback=lambda at: iterations.append(at.iteration))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert iterations == [0, 1]
