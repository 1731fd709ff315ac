"""How many models reach the best objective that their folder's models.tsv knows.

    python -m scripts.best_known FOLDER [--starts 20] [--variant none] [--only PATTERN]

A run counts if it is optimal, and within 0.01% plus 1e-6. One that is better by more than that is
listed and left out, since against a proved optimum it shows a fault in the file.
"""

import argparse
import csv
import fnmatch
from pathlib import Path

import ccnlp


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--starts", type=int, default=1)
    parser.add_argument("--variant", default="auto")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=20.0)
    parser.add_argument("--only", default="*", metavar="PATTERN")
    options = vars(parser.parse_args(arguments))
    folder, only = options.pop("folder"), options.pop("only")
    rows = csv.DictReader((folder / "models.tsv").read_text().splitlines(), delimiter="\t")
    reached, count, seconds = 0, 0, 0.0
    for row in (row for row in rows if fnmatch.fnmatch(row["model"], only)):
        result = ccnlp.launch(folder / f"{row['model']}.nl", repairs=False, **options)
        best = float(row["best_known_objective"])
        gap = (result.objective - best) * (-1 if row["sense"] == "max" else 1)
        allowed, seconds = 1e-4 * abs(best) + 1e-6, seconds + result.seconds
        is_beaten, is_reached = (
            result.feasible and gap < -allowed,
            result.optimal and abs(gap) <= allowed,
        )
        reached, count = reached + is_reached, count + (not is_beaten)
        if not is_reached:
            said = "left out" if is_beaten else result.status
            print(f"{row['model']:24} {said:10} {result.objective:<14.7g} {best:.7g}", flush=True)
    print(f"{reached} of {count} at the best known objective, in {seconds:.1f} CPU s")


if __name__ == "__main__":
    main()
