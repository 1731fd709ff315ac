"""What a batch costs beyond its runs, and what a second worker gains. Prints a Markdown table.

python scripts/batch_speed.py FOLDER [--starts 12] [--repeats 1]

The work is a fixed number of consensus steps, with no time cap, so it is the same on every pass.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ccnlp.batch import results

VARIANTS = "L_Basic,L_SUM,L_FDfar,L_Basic_A_3,Q_Basic_n"
TINY = Path(__file__).parents[1] / "models/worked_example.nl"


def timed(folder, starts, jobs):
    """Elapsed seconds of the whole command, and its runs."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "ccnlp", "batch", folder, "--out", out, "--no-solve"]
        command += ["--variants", VARIANTS, "--consensus-time", "60", "--rows", "all"]
        command += ["--starts", str(starts), "--jobs", str(jobs)]
        began = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        elapsed = time.perf_counter() - began
        if done.returncode:
            sys.exit(done.stderr)
        return elapsed, results.load(out).runs


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--starts", type=int, default=12)
    parser.add_argument("--repeats", type=int, default=1)
    arguments = parser.parse_args()
    subprocess.run([sys.executable, "-m", "ccnlp.launcher.warm_up"], check=True)
    start_up, _ = timed(TINY, 1, 1)
    seconds, overheads = {1: [], 2: []}, []
    for _ in range(arguments.repeats):
        for jobs, taken in seconds.items():
            elapsed, runs = timed(arguments.folder, arguments.starts, jobs)
            taken.append(elapsed)
            if jobs == 1:
                overheads.append((elapsed - runs.seconds.sum()) / len(runs))
    one, two = map(statistics.median, seconds.values())
    print(f"| {len(runs)} runs on {os.cpu_count()} cores | Measured | Target |\n|---|---:|---:|")
    overhead = 1e3 * statistics.median(overheads)
    print(f"| Overhead a run, with start-up and reading | {overhead:.1f} ms | under 50 ms |")
    print(f"| `--jobs 1` | {one:.1f} s | |\n| `--jobs 2` | {two:.1f} s | |")
    print(f"| Start-up, included above | {start_up:.1f} s | |")
    print(f"| Speed-up | {one / two:.2f} | at least 1.8 |")
    print(f"| Speed-up without start-up | {(one - start_up) / (two - start_up):.2f} | |")


if __name__ == "__main__":
    main()
