"""A launch's result on one screen."""

import math

import numpy as np

from ccnlp.initialise.records import Stage
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.model import integers
from ccnlp.model.pairs import pairs_of
from ccnlp.model.protocol import LINEAR, Model
from ccnlp.verify.status import Status

_MOST_STAGES, _MOST_SOLUTIONS = 6, 5


def describe(model: Model) -> str:
    equalities = np.count_nonzero(model.row_lower == model.row_upper)
    nonlinear = np.count_nonzero(model.degrees > LINEAR)
    return (
        f"{model.name}: {_count(model.n, 'variable')}, {_count(model.m, 'row')} "
        f"({_count(equalities, 'equality')}, {nonlinear:,} nonlinear)"
        + (
            f", {_count(len(pairs.rows), 'complementary pair')}"
            if (pairs := pairs_of(model))
            else ""
        )
    )


def summarise(model: Model, options: Options, result: Result, values: str = "") -> str:
    lines = [f"warning: {result.warning}"] * bool(result.warning)
    lines += [describe(model), *(f"note: {note}" for note in result.notes), ""]
    lines += [
        *_table(result),
        "",
        *[values, ""] * bool(values),
        *_blocks(result),
        _verdict(options, result),
    ]
    if result.diagnosis is not None and (brief := result.diagnosis.brief()):
        lines += ["", brief]
    if result.other_roots:
        lines += ["Other roots were passed over:", *(f"  {root}" for root in result.other_roots)]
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
    status = result.status
    if status.is_solved or status is Status.TOLERATED or result.interrupted or not options.solve:
        return None
    if _is_repaired(result):
        return "The model was solved with each change shown."
    if status is Status.INFEASIBLE:
        return "No start can help: relax the rows or bounds named above."
    if status is Status.UNDEFINED:
        return "Check the objective, and the rows that force it out of its domain."
    if result.has_conflict:
        return "Check the rows named above. If they can hold, give a --start near where they do."
    if status.is_unbounded:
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
    is_launch_point = result.status is Status.UNDECIDED and not options.solve
    verdict = "launch point, not yet feasible" if is_launch_point else result.status.words
    if result.status is Status.FEASIBLE and not options.solve:
        verdict = "feasible"
    verdict = integers.qualified(verdict, result.notes)
    if result.reason and options.solve and not any(result.reason in n for n in result.notes):
        is_proof = result.status is Status.INFEASIBLE
        verdict += f" {result.reason}" if is_proof else f"\n  {result.reason}"
    objective = f"{result.objective:.10g}" if math.isfinite(result.objective) else "undefined"
    return (
        f"{'interrupted; ' * result.interrupted}{verdict}\n"
        f"objective {objective}, violation {_violation(result.violation)}, "
        f"{result.seconds:.3f} s with {result.variant}"
    )


def _is_repaired(result: Result) -> bool:
    return result.diagnosis is not None and bool(result.diagnosis.repairs)


def _blocks(result: Result) -> list[str]:
    if (blocks := result.blocks) is None:
        return []
    count, largest = _count(blocks.count, "block"), _count(blocks.largest, "row")
    lines = [f"equalities: {count}, the largest of {largest}"]
    if blocks.failed_size and not result.feasible and not _is_repaired(result):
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
