"""The picture of a launch: violation and step length at each iteration of each stage."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ccnlp.cli.terminal import printable
from ccnlp.initialise.records import Progress
from ccnlp.launcher.result import Result
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import FEASIBLE_WITHIN

_FLOOR = 1e-17  # stands for zero on a log scale


@dataclass
class _Stretch:
    stage: str
    iterations: list[int] = field(default_factory=list)
    violations: list[float] = field(default_factory=list)
    step_lengths: list[float] = field(default_factory=list)


class Trace:
    """What a run tells its callback, which is in the user's own units whatever the stage."""

    def __init__(self) -> None:
        self.stretches: list[_Stretch] = []
        self._last: Progress | None = None

    def see(self, progress: Progress) -> None:
        last = self._last
        # The search for a repair works on other models, and a long iteration is told again.
        if progress.stage == "repairs" or (last and _is_same(last, progress)):
            return
        length = np.nan
        if last is None or last.stage != progress.stage or progress.iteration <= last.iteration:
            self.stretches.append(_Stretch(progress.stage))
        elif progress.iteration == last.iteration + 1:
            length = float(np.linalg.norm(progress.x - last.x))
        stretch, self._last = self.stretches[-1], progress
        stretch.iterations.append(progress.iteration)
        stretch.violations.append(progress.violation)
        stretch.step_lengths.append(length)


def draw(result: Result, trace: Trace) -> Figure:
    """Each stage has the name that the summary gives it, and one colour."""
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    has_steps = any(np.isfinite(each.step_lengths).any() for each in trace.stretches)
    axes = figure.subplots(
        1 + has_steps, sharex=True, height_ratios=(3, 2)[: 1 + has_steps], squeeze=False
    )[:, 0]
    above, colours, offset, reached = axes[0], dict[str, str](), 0, 0
    above.semilogy([0], _drawable([result.start.violation]), "ks", fillstyle="none", label="start")
    ends = [stage for stage in result.stages if stage.name == "blocks" and stage.iterations]
    for stretch in (*_untold(result), *trace.stretches):
        iterations, violations = [*stretch.iterations], [*stretch.violations]
        if (
            stretch.stage == "blocks" and ends and stretch in trace.stretches
        ):  # it tells only some of its steps
            iterations.append(max((end := ends.pop(0)).iterations, iterations[-1]))
            violations.append(end.violation)
        label = None if stretch.stage in colours else stretch.stage
        colour = colours.setdefault(stretch.stage, f"C{len(colours)}")
        steps = (
            offset + np.array(iterations) - (iterations[0] - 1 if offset or iterations[0] else 0)
        )
        above.semilogy(steps, _drawable(violations), ".-", color=colour, label=label)
        if has_steps:
            lengths = _drawable(stretch.step_lengths)
            axes[1].semilogy(steps[: len(lengths)], lengths, ".-", color=colour)
        offset = int(steps[-1])
        is_its_run = result.solve is not None and iterations[-1] == result.solve.iterations
        if is_its_run and stretch.stage == result.found_by and not reached:
            reached = offset
            above.semilogy(  # its last iterate was then made to hold
                [offset] * 2, _drawable([violations[-1], result.violation]), ":", color=colour
            )
    above.semilogy([reached or offset], _drawable([result.violation]), "k*", label="reported")
    above.axhline(FEASIBLE_WITHIN, color="grey", linestyle=":", label="tolerance")
    title = f"{result.model}, {result.variant}\n{result.status.words}"
    above.set_title(printable(title), parse_math=False)
    above.set_ylabel("largest violation")
    above.legend()
    if has_steps:
        axes[1].set_ylabel("step length")
    axes[-1].set_xlabel("iterations of all stages")
    axes[-1].xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return figure


def _untold(result: Result) -> list[_Stretch]:
    """Blocks that open a run and are solved by substitution count no steps, and tell of none."""
    first = [
        stage for stage in result.stages[:1] if stage.name == "blocks" and not stage.iterations
    ]
    return [_Stretch(stage.name, [1], [stage.violation], [np.nan]) for stage in first]


def _is_same(last: Progress, progress: Progress) -> bool:
    is_again = (last.stage, last.iteration) == (progress.stage, progress.iteration)
    return is_again and np.array_equal(last.x, progress.x)


def _drawable(values: Sequence[float]) -> Vector:
    array = np.array(values, float)
    return np.where(np.isfinite(array), array.clip(_FLOOR, 1e200), np.nan)
