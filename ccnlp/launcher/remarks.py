"""What a user should know of a result besides its verdict."""

from collections.abc import Iterator

from ccnlp.explain.estimates import on_a_fit
from ccnlp.initialise.fitting import STAGE as FIT
from ccnlp.initialise.records import BlockSummary
from ccnlp.model.feasibility import RowFit
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.search.context import Context
from ccnlp.search.incumbent import Candidate
from ccnlp.verify.status import Status
from ccnlp.verify.verdict import listed


def on(
    context: Context, best: Candidate, fit: RowFit, restarted: bool, blocks: BlockSummary | None
) -> Iterator[str]:
    model = context.problem
    if best.verdict and (best.status.is_unbounded or best.status is Status.NOT_UNIQUE):
        yield "the solution is not unique: " * best.optimal + best.verdict.reason
    if fit.tiny_rows and not fit.faded_rows and fit.violation <= FEASIBLE_WITHIN:
        names = listed(model.row_names, fit.tiny_rows)
        yield (
            f"these rows are within 1e-6 only because their terms are tiny, and miss by up to "
            f"{fit.relative:.0e} of them: {names}"
        )
    if best.feasible and fit.violation > FEASIBLE_WITHIN:
        yield f"the violation of {fit.violation:.1e} is rounding in rows with huge terms"
    if is_a_fit := best.optimal and any(stage.name == FIT for stage in context.stages):
        yield from on_a_fit(model, best.x)
    if blocks and blocks.failed_step and not best.feasible:
        yield (
            f"step {blocks.failed_step} of a chain of like blocks has no root near the last, "
            f"at {blocks.failed_variables[0]}; if this is a mesh, it may be too coarse there"
        )
    if restarted and best.feasible and not is_a_fit:
        yield "this point was reached by a restart, so others may lie nearer your start"
