"""The statistics behind the tables. Runs of one model are alike, so intervals resample models."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ccnlp.batch.catalogue import SETS, UNREADABLE

RESAMPLES = 2000
SHIFT_SECONDS = 1.0
NEAR_BEST, NEAR_ZERO = 0.01, 1e-6


def with_interval(key: str, values: pd.Series, models: pd.Series) -> dict[str, float]:
    """The mean over runs, and its 95% percentile bootstrap interval. One model gives none."""
    groups = values.astype(float).groupby(models).agg(["sum", "size"])
    totals, sizes = groups["sum"].to_numpy(), groups["size"].to_numpy()
    low = high = np.nan
    if len(groups) > 1:
        draws = np.random.default_rng(0).integers(len(groups), size=(RESAMPLES, len(groups)))
        low, high = np.quantile(totals[draws].sum(1) / sizes[draws].sum(1), [0.025, 0.975])
    return {key: totals.sum() / sizes.sum(), f"{key}_low": low, f"{key}_high": high}


def shifted_geometric_mean(seconds: pd.Series) -> float:
    return float(np.exp(np.log(seconds + SHIFT_SECONDS).mean()) - SHIFT_SECONDS)


def median(values: pd.Series) -> float:
    """Of the runs that have a value. Unlike pandas, it takes infinite ones in its stride."""
    known = np.sort(values.dropna().to_numpy())
    return (
        float(known[(len(known) - 1) // 2] / 2 + known[len(known) // 2] / 2)
        if len(known)
        else np.nan
    )


def near_best(runs: pd.DataFrame) -> pd.Series:
    """Whether each run is feasible with an objective within 1% of its model's best feasible one."""
    cost = runs.objective.where(~runs.maximise, -runs.objective).where(runs.feasible)
    best = cost.groupby(runs.model).transform("min")
    return cost - best <= np.maximum(NEAR_BEST * best.abs(), NEAR_ZERO)


def by_set(runs: pd.DataFrame, *, pooled: bool = True) -> Iterator[tuple[str, pd.DataFrame]]:
    present = [name for name in (*SETS, UNREADABLE) if (runs["set"] == name).any()]
    if pooled and len(present) > 1:
        yield "all", runs
    yield from ((name, runs[runs["set"] == name]) for name in present)


def by_label(runs: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    return iter(runs.groupby("label", observed=True))
