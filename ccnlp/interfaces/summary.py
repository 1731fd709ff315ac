"""A launch's result on one screen."""

import math

import numpy as np

from ccnlp.initialise.records import Stage
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model.protocol import LINEAR, Model
from ccnlp.structure.conflicts import PROPAGATION

_MOST_STAGES, _MOST_SOLUTIONS = 8, 5


def describe(model: Model) -> str:
    equalities = np.count_nonzero(model.row_lower == model.row_upper)
    nonlinear = np.count_nonzero(model.degrees > LINEAR)
    return (
        f"{model.name}: {_count(model.n, 'variable')}, {_count(model.m, 'row')} "
        f"({_count(equalities, 'equality')}, {nonlinear:,} nonlinear)"
    )


def summarise(model: Model, options: Options, result: Result) -> str:
    lines = [describe(model), *(f"note: {note}" for note in result.notes), ""]
    lines += [*_table(result), "", *_blocks(result), _verdict(options, result)]
    if result.diagnosis is not None and result.diagnosis.findings:
        lines += ["", result.diagnosis.text(kinds=1 if result.proved_infeasible else 2, each=3)]
    if len(result.solutions) > 1:
        lines.append(f"{len(result.solutions)} distinct solutions:")
        lines += [
            f"  objective {solution.objective:.10g}, reached by {_count(solution.count, 'run')}"
            for solution in result.solutions[:_MOST_SOLUTIONS]
        ]
        lines += ["  ... (--json lists all)"] * (len(result.solutions) > _MOST_SOLUTIONS)
    return "\n".join(lines)


def advice(options: Options, result: Result) -> str | None:
    """What to try next, if the run fell short."""
    if result.optimal or result.interrupted or not options.solve:
        return None
    if result.proved_infeasible:
        return "No start can help: relax the rows or bounds named above."
    if result.has_conflict:
        return "Check the rows named above. If they can hold, give a --start near where they do."
    if result.unbounded:
        return "Bound the variables named above, or add the row that should limit them."
    if result.solve is not None and result.solve.status == "Maximum_Iterations_Exceeded":
        return "Try a larger --ipopt max_iter."
    if not result.variant.startswith("auto"):
        return "Try --variant auto, which restarts and launches again."
    if result.solve is not None and result.solve.status == "Diverging_Iterates":
        return "The objective may be unbounded. Try bounds on the variables that grew."
    if result.feasible:
        return "Try a longer --time-limit, or --ipopt tol=1e-6 for a looser optimum."
    return (
        "Try a longer --time-limit, another --seed, a --start near a solution, or tighter bounds."
    )


def _table(result: Result) -> list[str]:
    width = max(len(stage.name) for stage in (*result.stages, Stage("stage", "", 0, 0.0, 0.0)))
    rows = [
        f"{stage.name:{width}}  {_violation(stage.violation):>9}  {stage.iterations:10}  "
        f"{stage.seconds:7.3f}  {stage.stop}"
        for stage in result.stages
    ]
    if len(rows) > _MOST_STAGES:
        kept = _MOST_STAGES // 2
        rows[kept - 1 : -kept] = [f"... {len(rows) - 2 * kept + 1} more stages"]
    return [
        f"{'stage':{width}}  violation  iterations  seconds  stop",
        f"{'start':{width}}  {_violation(result.start.violation):>9}",
        *rows,
    ]


def _verdict(options: Options, result: Result) -> str:
    if result.optimal:
        verdict = "feasible and locally optimal"
    elif result.unbounded:
        verdict = "feasible, and unbounded"
    elif result.feasible:
        verdict = "feasible, but Ipopt did not converge" if result.solve else "feasible"
    elif result.proved_infeasible:
        verdict = "infeasible: proved" + " from the bounds" * _by_propagation(result)
    elif result.has_conflict:
        verdict = "infeasible near the point reached, which is not a proof"
    elif not options.solve:
        verdict = "launch point, not yet feasible"
    else:
        verdict = f"{result.outcome}: no feasible point was found, and none was ruled out"
    objective = f"{result.objective:.10g}" if math.isfinite(result.objective) else "undefined"
    return (
        f"{'interrupted; ' * result.interrupted}{verdict}\n"
        f"objective {objective}, violation {_violation(result.violation)}, "
        f"{result.seconds:.3f} s with {result.variant}"
    )


def _by_propagation(result: Result) -> bool:
    return result.diagnosis is not None and result.diagnosis.proved_by == PROPAGATION


def _blocks(result: Result) -> list[str]:
    if (blocks := result.blocks) is None:
        return []
    count, largest = _count(blocks.count, "block"), _count(blocks.largest, "row")
    lines = [f"equalities: {count}, the largest of {largest}"]
    if blocks.failed_size and not result.feasible:
        lines += [
            f"block {blocks.solved + 1:,}, of {_count(blocks.failed_size, 'row')}, would not solve",
            f"  its worst rows: {', '.join(blocks.failed_rows)}",
            f"  their variables: {', '.join(blocks.failed_variables)}",
        ]
    return lines


def _violation(value: float) -> str:
    return f"{value:.1e}" if math.isfinite(value) else "undefined"


def _count(number: int | np.integer, noun: str) -> str:
    plural = noun.removesuffix("y") + "ies" if noun.endswith("y") else noun + "s"
    return f"{number:,} {noun if number == 1 else plural}"
