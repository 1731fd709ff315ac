"""How the variants compare: outcomes, pairs against Ipopt alone, time and objective."""

import pandas as pd

from ccnlp.batch.plan import BASELINE
from ccnlp.batch.report import statistics as stats
from ccnlp.batch.report.table import Column, Table
from ccnlp.batch.store import OUTCOMES

SET, VARIANT = Column("set", "Set"), Column("variant", "Variant")
MODELS, RUNS = Column("models", "Models", "count"), Column("runs", "Runs", "count")
_SETS = "The sets small, I, II and III have up to 10, 100, 1000, and more nonlinear rows."
_INTERVALS = "Brackets hold 95% intervals from resampling the models."


def summary(runs: pd.DataFrame, solved: bool = True) -> Table:
    runs = runs.assign(near_best=stats.near_best(runs))
    rows = [
        {
            "variant": label,
            "runs": len(group),
            **stats.with_interval("feasible", group.feasible, group.model),
            "optimal": group.optimal.mean(),
            "near_best": group.near_best.mean(),
            "median_violation": stats.median(group.violation),
            "total_seconds": group.seconds.sum(),
            "sgm_seconds": stats.shifted_geometric_mean(group.seconds),
        }
        for label, group in stats.by_label(runs)
    ]
    quality = [Column("optimal", "Converged", "share"), Column("near_best", "Near best", "share")]
    columns = [
        *(VARIANT, RUNS, Column("feasible", "Feasible", "share")),
        *(quality if solved else [Column("median_violation", "Median V", "violation")]),
        Column("total_seconds", "CPU s", "seconds"),
        Column("sgm_seconds", "SGM s", "seconds"),
    ]
    note = (
        "The variant none is Ipopt alone. "
        "Feasible: no row or bound is off by more than 1e-6; auto also weighs each row by the "
        f"size of its terms. {_INTERVALS} "
        + "Converged: Ipopt reported success there. Near best: feasible, with an objective within "
        "1% of the best that any run found on that model. "
        * solved
        + "Times cover every stage, the launch included; SGM is their geometric mean,"
        " shifted by 1 s."
    )
    return Table("summary", "Summary", note, columns, rows)


def outcomes(runs: pd.DataFrame) -> Table:
    rows = []
    for name, in_set in stats.by_set(runs):
        for label, group in stats.by_label(in_set):
            row = {
                "set": name,
                "variant": label,
                "models": group.model.nunique(),
                "runs": len(group),
            }
            for outcome in OUTCOMES:
                row |= stats.with_interval(outcome, group.outcome == outcome, group.model)
            rows.append(row | stats.with_interval("optimal", group.optimal, group.model))
    shares = [Column(outcome, outcome.capitalize(), "share") for outcome in OUTCOMES]
    columns = [SET, VARIANT, MODELS, RUNS, *shares, Column("optimal", "Converged", "share")]
    note = (
        f"{_SETS} Infeasible: the run ended at an infeasible point, which need not be a proof. "
        "A run that was "
        f"killed as hung is a timeout; any other without a result is a fail. {_INTERVALS}"
    )
    return Table("outcomes", "Outcomes", note, columns, rows)


def paired(runs: pd.DataFrame) -> Table:
    alone = runs.variant == BASELINE
    baseline = runs.loc[alone, ["model", "start_index", "feasible", "seconds"]]
    pairs = runs[~alone].merge(baseline, on=["model", "start_index"], suffixes=("", "_alone"))
    rows = []
    for name, in_set in stats.by_set(pairs):
        for label, group in stats.by_label(in_set):
            gain = group.feasible.astype(int) - group.feasible_alone.astype(int)
            both = group[group.feasible & group.feasible_alone]
            rows.append(
                {
                    "set": name,
                    "variant": label,
                    "pairs": len(group),
                    "wins": (gain > 0).sum(),
                    "losses": (gain < 0).sum(),
                    **stats.with_interval("gain", gain, group.model),
                    "both": len(both),
                    "faster": (both.seconds < both.seconds_alone).sum(),
                }
            )
    columns = [
        *(SET, VARIANT),
        *(Column(key, key.capitalize(), "count") for key in ("pairs", "wins", "losses")),
        Column("gain", "Gain in points", "points"),
        Column("both", "Both feasible", "count"),
        Column("faster", "Faster", "count"),
    ]
    note = (
        "A pair is two runs from one start on one model. A win is feasible where Ipopt alone is "
        "not, and a loss is the reverse. The gain is wins less losses, in percentage points of the "
        "pairs; an interval that holds 0 shows no difference. Faster counts among the pairs where "
        f"both are feasible. {_SETS}"
    )
    return Table("paired", "Against Ipopt alone, start by start", note, columns, rows)


def effort(runs: pd.DataFrame) -> Table:
    runs = runs.assign(near_best=stats.near_best(runs))
    rows = [
        {
            "set": name,
            "variant": label,
            "runs": len(group),
            "total_seconds": group.seconds.sum(),
            "sgm_seconds": stats.shifted_geometric_mean(group.seconds),
            **stats.with_interval("near_best", group.near_best, group.model),
        }
        for name, in_set in stats.by_set(runs)
        for label, group in stats.by_label(in_set)
    ]
    columns = [
        *(SET, VARIANT, RUNS),
        Column("total_seconds", "Total s", "seconds"),
        Column("sgm_seconds", "SGM s", "seconds"),
        Column("near_best", "Near best", "share"),
    ]
    note = (
        "CPU time of all runs, whatever their outcome, with the launch's own time included. A "
        "killed run counts with its elapsed time. The best objective is that of any feasible run "
        "on the model; one within 1e-6 of it counts too."
    )
    return Table("time_and_objective", "Time and objective", note, columns, rows)
