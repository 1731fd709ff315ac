"""NIST's certified fits, from a folder of .nl files: launched, and through `curve_fit`.

    python -m scripts.nist FOLDER [--scipy]

For `curve_fit` the objective's squares become one NumPy formula, in which the constants that vary
from square to square are the data. A fit is right with each parameter to four digits, or the sum
of squares to six. Its standard errors must then have four digits too, in any order of like terms.
"""

import argparse
import csv
import warnings
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import scipy.optimize

import ccnlp
import ccnlp.optimize
from scripts.benchmark.nl_text import NlText

_FORMS = {
    "o0": "({} + {})", "o1": "({} - {})", "o2": "({} * {})", "o3": "({} / {})", "o5": "({} ** {})",
    "o16": "(-{})", "o41": "np.sin({})", "o43": "np.log({})", "o44": "np.exp({})",
    "o46": "np.cos({})", "o49": "np.arctan({})",
}  # fmt: skip


def _formula(lines, constants):
    word = next(lines)
    if word[0] == "n":
        constants.append(float(word[1:]))
        return f"c[{len(constants) - 1}]"
    if word[0] == "v":
        return f"p[{word[1:]}]"
    form = f"({' + '.join(['{}'] * int(next(lines)))})" if word == "o54" else _FORMS[word]
    return form.format(*(_formula(lines, constants) for _ in range(form.count("{}"))))


def as_a_curve(path):
    """The function, its x and its y."""
    lines, groups = iter(NlText.parse(path.read_bytes()).of("O")[0].lines), defaultdict(list)
    assert next(lines) == "o54"
    for _ in range(int(next(lines))):
        assert next(lines) == "o5"
        constants = []
        groups[_formula(lines, constants)].append(constants)
        assert next(lines) == "n2"
    parts = []
    for formula, rows in groups.items():
        columns = np.array(rows).T
        y, last = np.zeros(len(rows)), f" + c[{len(columns) - 1}])"
        if formula.endswith(last):
            formula, y = formula.removesuffix(last) + ")", -columns[-1]
        c = [column if np.ptp(column) else column[0] for column in columns]
        parts.append((eval(f"lambda c, p: {formula}"), c, y))

    def curve(_, *p):
        return np.concatenate([function(c, p) + 0.0 * y for function, c, y in parts])

    y = np.concatenate([y for *_, y in parts])
    return curve, np.arange(len(y)), y


def judged(row, folder, curve_fit):
    path, order = folder / f"{row['model']}.nl", np.array(row["columns"].split(","), int)
    certified, errors = (
        np.array(row[k].split(","), float) for k in ("certified", "standard_deviations")
    )

    def is_right(x, squares):
        is_least = np.isclose(squares, float(row["best_known_objective"]), 1e-6, 0)
        return bool(is_least or np.allclose(x[order], certified, 1e-4, 0))

    result, (curve, x, y) = ccnlp.launch(path), as_a_curve(path)
    found = {"launch": result.optimal and is_right(result.x, result.objective)}
    try:
        p, covariance = curve_fit(curve, x, y, ccnlp.read(path).start)
    except RuntimeError:
        return found | {"curve_fit": False, "errors": False}
    found["curve_fit"] = is_right(p, np.square(curve(x, *p) - y).sum())
    is_close = np.allclose(np.sort(covariance.diagonal() ** 0.5), np.sort(errors), 1e-4, 0)
    return found | {"errors": found["curve_fit"] and is_close}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scipy", action="store_true", help="use SciPy's curve_fit")
    asked, counts = parser.parse_args(), defaultdict(Counter)
    module = scipy.optimize if asked.scipy else ccnlp.optimize
    warnings.simplefilter("ignore")
    table = (asked.folder / "models.tsv").read_text().splitlines()
    for row in csv.DictReader(table, delimiter="\t"):
        found = judged(row, asked.folder, module.curve_fit)
        counts[row["model"].rpartition("_")[2]].update(
            fits=1, **{k: int(v) for k, v in found.items()}
        )
        if missed := [name for name, is_right in found.items() if not is_right]:
            print(row["model"], "misses:", *missed, flush=True)
    for start, count in counts.items():
        print(start, dict(count))


if __name__ == "__main__":
    main()
