"""What a user should know of a result besides its verdict."""

from collections.abc import Iterator, Sequence

from ccnlp.explain.estimates import on_a_fit
from ccnlp.initialise.fitting import STAGE as FIT
from ccnlp.model.feasibility import RowFit
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.search.context import Context
from ccnlp.search.incumbent import Candidate

_NAMED = 5


def on(context: Context, best: Candidate, fit: RowFit, restarted: bool) -> Iterator[str]:
    model = context.problem
    if context.unbounded and not best.optimal:
        names = _listed(model.variable_names, context.unbounded)
        yield f"the objective is unbounded: it improves without end as these run away: {names}"
    if fit.tiny_rows and fit.violation <= FEASIBLE_WITHIN:
        names = _listed(model.row_names, fit.tiny_rows)
        yield (
            f"these rows are within 1e-6 only because their terms are tiny, and miss by up to "
            f"{fit.relative:.0e} of them: {names}"
        )
    if best.feasible and fit.violation > FEASIBLE_WITHIN:
        yield f"the violation of {fit.violation:.1e} is rounding in rows with huge terms"
    if is_a_fit := best.optimal and any(stage.name == FIT for stage in context.stages):
        yield from on_a_fit(model, best.x)
    if restarted and best.feasible and not is_a_fit:
        yield "this point was reached by a restart, so others may lie nearer your start"


def _listed(names: Sequence[str], chosen: Sequence[int]) -> str:
    more = len(chosen) - _NAMED
    return ", ".join(names[k] for k in chosen[:_NAMED]) + f" and {more} more" * (more > 0)
