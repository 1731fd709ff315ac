"""Solve complementarity models, and judge each point without ccnlp.

    python scripts/complementarity.py DATA/macmpec DATA/mcplib [-k PATTERN] [--variant none]

A folder holds text .nl files and a models.tsv with `best_known_objective`. The pairs are taken
from the file's own lines, and the AMPL solver library evaluates the rest, through PyNumero. A
point holds if every row, bound and pair is within 1e-6. It is at the best known objective if it
also is within 0.1% plus 1e-6 of that, or better.
"""

import argparse
import csv
import fnmatch
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
from pyomo.contrib.pynumero.asl import AmplInterface

import ccnlp

WITHIN = 1e-6


def without_pairs(text):
    """The file with each paired row free, and the row, flags and column of each pair."""
    lines = [line.partition("#")[0].rstrip() for line in text.splitlines()]
    lines[2] = " ".join(lines[2].split()[:2])
    first, pairs = lines.index("r") + 1, []
    for row in range(int(lines[1].split()[1])):
        kind, *fields = lines[first + row].split()
        if kind == "5":
            pairs.append((row, int(fields[0]), int(fields[1]) - 1))
            lines[first + row] = "3"
    return "\n".join(lines) + "\n", pairs


def judge(path, x):
    """The largest violation, and the objective, negated if it is maximised."""
    text, pairs = without_pairs(path.read_text())
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "model.nl")).write_text(text)
        asl = AmplInterface(str(copy))
    lower, upper = np.zeros((2, asl.get_n_vars()))
    low, high, values = np.zeros((3, asl.get_n_constraints()))
    asl.get_x_lower_bounds(lower), asl.get_x_upper_bounds(upper)
    asl.get_g_lower_bounds(low), asl.get_g_upper_bounds(high)
    asl.eval_g(x, values)
    misses = [0.0, *(lower - x), *(x - upper), *(low - values), *(values - high)]
    for row, flags, j in pairs:
        ends = lower[j] if flags & 1 else -np.inf, upper[j] if flags & 2 else np.inf
        misses.append(abs(x[j] - np.clip(x[j] - values[row], *ends)))
    return np.max(misses), asl.eval_f(x)


def score(folder, pattern, options):
    counts = Counter()
    with open(folder / "models.tsv") as table:
        models = list(csv.DictReader(table, delimiter="\t"))
    for model in (model for model in models if fnmatch.fnmatch(model["model"], pattern)):
        path = folder / f"{model['model']}.nl"
        result = ccnlp.launch(path, **options)
        violation, cost = judge(path, np.array(result.x))
        best = float(model["best_known_objective"]) * (-1 if model["sense"] == "max" else 1)
        holds = violation <= WITHIN
        is_best = holds and cost <= best + 1e-3 * abs(best) + WITHIN
        counts.update(
            {
                "models": 1,
                "hold": int(holds),
                "at the best known objective": int(is_best),
                "called optimal": int(result.optimal),
                "wrongly called feasible": int(result.feasible and not holds),
                "CPU seconds": result.seconds,
            }
        )
        print(
            f"{model['model']:16} {result.status:10} violation {violation:7.1e} "
            f"cost {cost:13.7g} best {best:13.7g} {len(result.stages):3} stages "
            f"{result.seconds:6.2f} s{'' if is_best else '  MISS'}",
            flush=True,
        )
    print(f"{folder.name}: " + ", ".join(f"{name} {n:.4g}" for name, n in counts.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("-k", default="*", help="only the models whose names match this pattern")
    parser.add_argument("--time-limit", type=float, default=20.0)
    parser.add_argument("--variant", default="auto")
    parser.add_argument("--start", default="file")
    parser.add_argument("--no-solve", dest="solve", action="store_false")
    options = vars(parser.parse_args())
    folders, pattern = options.pop("folders"), options.pop("k")
    for folder in folders:
        score(folder, pattern, options)


if __name__ == "__main__":
    main()
