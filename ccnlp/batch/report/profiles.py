"""Performance profiles (Dolan and Moré): the share of cases within each ratio of the best."""

import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ccnlp.batch.plan import BASELINE
from ccnlp.batch.report import statistics as stats
from ccnlp.model.violation import FEASIBLE_WITHIN

_LEAST_SECONDS = 1e-3
_LARGEST_RATIO = 1e12
_STYLES = [(f"C{colour}", dashes) for dashes in ("-", "--", ":", "-.") for colour in range(10)]


@dataclass(frozen=True)
class Profile:
    name: str
    axis: str
    cases: str
    note: str
    ratios: pd.DataFrame
    """A row a case and a column a variant; inf where the variant failed."""


def time_profile(runs: pd.DataFrame) -> Profile:
    costs = runs.assign(cost=runs.seconds.clip(lower=_LEAST_SECONDS).where(runs.feasible, np.inf))
    grid = costs.pivot(index=["model", "start_index"], columns="label", values="cost")
    note = (
        "CPU time of a run that ends feasible, divided by the least on the same model and start. "
        "Times under 1 ms count as 1 ms. A curve ends at its variant's feasible share."
    )
    return Profile(
        "profile_time", "Multiple of the quickest variant's time", "starts", note, _ratios(grid)
    )


def violation_profile(runs: pd.DataFrame) -> Profile:
    costs = runs.launch_violation.fillna(np.inf).clip(lower=FEASIBLE_WITHIN)
    grid = costs.groupby([runs.model, runs.label], observed=True).agg(stats.median).unstack()
    note = (
        "A model's median violation at the launch point, divided by the least such median among "
        "the variants. Violations under 1e-6 count as 1e-6."
    )
    axis = "Multiple of the least launch violation"
    return Profile("profile_violation", axis, "models", note, _ratios(grid))


def draw(profile: Profile) -> Figure:
    ratios = profile.ratios
    finite = ratios.to_numpy()[np.isfinite(ratios.to_numpy())]
    right = min(2 * finite.max(initial=2.0), _LARGEST_RATIO)
    legend_columns = 1 + (len(ratios.columns) - 1) // 20
    figure = Figure(figsize=(5.5 + 1.9 * legend_columns, 4.2), layout="constrained")
    axes = figure.subplots()
    styles = itertools.cycle(_STYLES)
    for label, column in ratios.items():
        steps = np.unique([1.0, *column[column <= right], right])
        shares = np.searchsorted(np.sort(column), steps, side="right") / len(column)
        colour, dashes = ("black", "-") if label == BASELINE else next(styles)
        name = str(label).replace("$", r"\$")
        axes.step(steps, shares, where="post", label=name, color=colour, linestyle=dashes)
    axes.set(xscale="log", xlim=(1, right), ylim=(0, 1.02), xlabel=profile.axis)
    if right < 100:  # powers of ten would leave hardly a label
        ticks = [tick for tick in (1, 2, 3, 5, 10, 20, 50) if tick <= right]
        axes.set_xticks(ticks, list(map(str, ticks)))
        axes.minorticks_off()
    axes.set_ylabel(f"Share of {len(ratios)} {profile.cases}")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False, fontsize=8, ncols=legend_columns)
    return figure


def _ratios(costs: pd.DataFrame) -> pd.DataFrame:
    """Over the cases that every variant has finished."""
    complete = costs.dropna(axis="columns", how="all").dropna()
    return complete.div(complete.min(axis="columns"), axis="index").fillna(np.inf)
