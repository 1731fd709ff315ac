"""A user's functions as a tape, checked against the functions themselves."""

import warnings
from collections.abc import Sequence
from itertools import islice

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.expr.builder import Builder, with_sums_merged
from ccnlp.expr.program import TapeFunctions
from ccnlp.expr.recorder import Packed, Recorder, Untraceable, scaled
from ccnlp.expr.traced import Array, packed
from ccnlp.model.protocol import Vector
from ccnlp.readers import stand_ins
from ccnlp.readers.row_blocks import Goal, LinearRows, Region, Rows, SumOfSquares

_PROBES, _AGREEMENT = 3, 1e-8


def traced(region: Region, goal: Goal, blocks: Sequence[Rows]) -> TapeFunctions:
    """It raises Untraceable, with the reason, if the functions are more than formulas."""
    recorder = Recorder(len(region.start))
    roots = recorder.terms(np.concatenate([_record(rows, recorder) for rows in (goal, *blocks)]))
    tape, roots = with_sums_merged(recorder.builder.tape(), roots)
    every = np.arange(len(roots.slot))
    functions = Builder(tape.n, tape).functions(roots.take(every[1:]), roots.take(every[:1]))
    verdicts = (agreement(functions, goal, blocks, x) for x in region.probes())
    if not all(islice((verdict for verdict in verdicts if verdict is not None), _PROBES)):
        raise Untraceable("its trace gives other values than it does")
    return functions


def agreement(tape: TapeFunctions, goal: Goal, blocks: Sequence[Rows], x: Vector) -> bool | None:
    """Whether the tape has the functions' values at x. None if nothing is defined in both."""
    wanted = np.concatenate([rows.values(x) for rows in (goal, *blocks)])
    with np.errstate(all="ignore"):
        misses = np.abs(np.append(tape.objective(x), tape.values(x)) - wanted)
        if (misses > _AGREEMENT * np.abs(wanted)).any():  # it may be what cancellation leaves
            terms = np.abs(tape.jacobian(x) * x[tape.pattern.indices])
            sizes = np.append(np.abs(tape.gradient(x)) @ np.abs(x), tape.pattern.row_sums(terms))
            for beside in (0.99 * x, x + 1e-6):
                values = np.append(tape.objective(beside), tape.values(beside))
                sizes = np.fmax(sizes, np.abs(values - wanted) - misses)
            if (misses > _AGREEMENT * (np.abs(wanted) + sizes)).any():
                return False
    return None if np.isnan(misses[wanted != 0.0]).all() and np.isnan(misses).any() else True


def _record(rows: Goal, recorder: Recorder) -> Packed:
    if isinstance(rows, SumOfSquares):
        return recorder.sums(recorder.apply(o.SQUARE, _record(rows.residuals, recorder))[None])
    if isinstance(rows, LinearRows):
        terms = scaled(recorder.variables()[rows.pattern.indices], rows.matrix.data)
        return recorder.sums_by(terms, rows.pattern.rows, rows.size)
    function, args = stand_ins.for_tracing(recorder)((rows.function.plain, rows.function.args))
    rows.function.calls += 1
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            answer = function(Array(recorder, recorder.variables()), *args)
        parts = answer if isinstance(answer, list | tuple) else [answer]
        terms = np.concatenate([packed(part).ravel() for part in parts])
    except Exception as error:
        raise Untraceable(f"tracing it raised {type(error).__name__}") from error
    if len(terms) != rows.size:
        raise Untraceable("its trace has another length")
    return terms
