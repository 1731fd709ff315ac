"""Tables 2 to 6 of Smith, Chinneck and Aitken (2012), for any batch that has their data."""

import numpy as np
import pandas as pd

from ccnlp.batch.plan import BASELINE
from ccnlp.batch.report import statistics as stats
from ccnlp.batch.report.comparisons import MODELS, RUNS, SET, VARIANT
from ccnlp.batch.report.table import Column, Row, Table
from ccnlp.batch.results import ROW_COUNTS, ROW_KINDS
from ccnlp.batch.store import OUTCOMES
from ccnlp.model.violation import FEASIBLE_WITHIN

CLEAN, TIMEOUTS, FAILURES = "no timeout or failure", "timeouts", "failures"

_LAUNCH_COLUMNS = (
    Column("launch_seconds", "Launch s", "seconds"),
    Column("launch_violation", "Launch V", "violation"),
    Column("launch_feasible", "Launch feasible", "share"),
    Column("ipopt_seconds", "Ipopt s", "seconds"),
    Column("ipopt_iterations", "Iterations", "mean"),
)
_TOTAL = Column("seconds", "Total s", "seconds")


def table_2(runs: pd.DataFrame) -> Table:
    rows: list[Row] = []
    for name, in_set in stats.by_set(_consensus_runs(runs), pooled=False):
        in_order = [
            {
                "set": name,
                "variant": label,
                "runs": len(group),
                "seconds": group.launch_seconds.mean(),
                "iterations": group.launch_iterations.mean(),
                "start_violation": stats.median(group.start_violation),
                "violation": stats.median(group.launch_best_violation),
            }
            for label, group in stats.by_label(in_set)
        ]
        rows += sorted(in_order, key=lambda row: row["violation"])
    columns = [
        *(SET, VARIANT, RUNS),
        Column("seconds", "Mean s", "seconds"),
        Column("iterations", "Mean iterations", "mean"),
        Column("start_violation", "Median V at start", "violation"),
        Column("violation", "Median V at best", "violation"),
    ]
    note = "The consensus run alone, best variant first. V is the largest violation of any row."
    return Table("table_2", "Table 2: approaching feasibility", note, columns, rows)


def table_3(runs: pd.DataFrame) -> Table:
    rows = [
        {
            "variant": label,
            "runs": len(group),
            "best": stats.median(group.launch_best_violation),
            "last": stats.median(group.launch_last_violation),
            "best_is_better": (group.launch_best_violation < group.launch_last_violation).mean(),
        }
        for label, group in stats.by_label(_consensus_runs(runs))
    ]
    columns = [
        *(VARIANT, RUNS),
        Column("best", "Median V at best", "violation"),
        Column("last", "Median V at last", "violation"),
        Column("best_is_better", "Best < last", "share"),
    ]
    note = "Each consensus run's point of least violation, against the point where it ended."
    return Table("table_3", "Table 3: best point and last point", note, columns, rows)


def table_4(runs: pd.DataFrame) -> Table:
    groups = _groups(runs)
    parts = [(name, runs[groups == name]) for name in (CLEAN, TIMEOUTS, FAILURES)]
    rows = [
        {"group": name, "variant": label, **_with_ipopt(group)}
        for name, part in [*parts, *[("all", runs)] * (groups.nunique() > 1)]
        for label, group in stats.by_label(part)
    ]
    shares = [Column(outcome, outcome.capitalize(), "share") for outcome in OUTCOMES]
    columns = [Column("group", "Models with"), VARIANT, MODELS, *_LAUNCH_COLUMNS, *shares, _TOTAL]
    note = (
        "Means over the runs, but the median of V. The four outcomes are Ipopt's own: a feasible "
        "launch point "
        "does not count. A model is under failures if any run on it failed, or else under timeouts "
        "if any ran out of time."
    )
    return Table("table_4", "Table 4: consensus with Ipopt", note, columns, rows)


def table_5(runs: pd.DataFrame) -> Table:
    rows = [
        {
            "voting_rows": "" if label == BASELINE else group.voting_rows.iloc[0],
            "variant": group.variant.iloc[0],
            **_with_ipopt(group),
        }
        for label, group in stats.by_label(runs[runs.mixed])
    ]
    columns = [
        *(Column("voting_rows", "Rows that vote"), VARIANT, MODELS, *_LAUNCH_COLUMNS),
        *(Column("feasible", "Feasible", "share"), _TOTAL),
    ]
    note = (
        "As Table 4, on the models with both linear and nonlinear rows. Experiment D runs both "
        "choices of rows."
    )
    return Table("table_5", "Table 5: all rows or nonlinear rows", note, columns, rows)


def table_6(runs: pd.DataFrame) -> Table:
    clean = runs[_groups(runs) == CLEAN]
    rows = [
        {
            "rows": kind,
            "variant": label,
            "models": group.model.nunique(),
            **{name: group[f"{kind}_{name}"].mean() for name in ROW_COUNTS},
        }
        for kind in ROW_KINDS
        for label, group in stats.by_label(clean)
    ]
    titles = ("Inequalities", "Viol", "OverSat", "JustSat", "Wtol", "Equalities", "Viol", "Close")
    counts = [Column(key, title, "mean") for key, title in zip(ROW_COUNTS, titles, strict=True)]
    note = (
        "Mean numbers of rows at the launch point, on the models with no timeout or failure. Viol: "
        "off by more than 1e-6. OverSat: inside by at least 1. JustSat: inside by less. Wtol: off "
        "by at most 1e-6. Close: an equality off by at most 1."
    )
    columns = [Column("rows", "Rows"), VARIANT, MODELS, *counts]
    return Table("table_6", "Table 6: the rows at the launch point", note, columns, rows)


def _consensus_runs(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[(runs.variant != BASELINE) & (runs.error == "")]


def _groups(runs: pd.DataFrame) -> pd.Series:
    def ever(outcome: str) -> pd.Series:
        return (runs.solve_outcome == outcome).groupby(runs.model).transform("any")

    names = np.select([ever("fail"), ever("timeout")], [FAILURES, TIMEOUTS], CLEAN)
    return pd.Series(names, runs.index)


def _with_ipopt(group: pd.DataFrame) -> Row:
    return {
        "models": group.model.nunique(),
        "launch_seconds": group.launch_seconds.mean(),
        "launch_violation": stats.median(group.launch_violation),
        "launch_feasible": (group.launch_violation <= FEASIBLE_WITHIN).mean(),
        "ipopt_seconds": group.solve_seconds.mean(),
        "ipopt_iterations": group.solve_iterations.mean(),
        **{outcome: (group.solve_outcome == outcome).mean() for outcome in OUTCOMES},
        "seconds": group.seconds.mean(),
    }
