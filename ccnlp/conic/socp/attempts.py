"""Run the loop on a standard form. If it stalls, start again in units that suit the solution."""

import math

from ccnlp.conic.socp.embedding import Embedding
from ccnlp.conic.socp.equilibrate import Equilibration
from ccnlp.conic.socp.frames import Frames
from ccnlp.conic.socp.judge import Errors, Judge
from ccnlp.conic.socp.loop import Limits, Outcome, iterate
from ccnlp.conic.socp.methods import METHODS
from ccnlp.conic.socp.newton import Linearisation
from ccnlp.conic.socp.settings import Settings
from ccnlp.conic.socp.standard import StandardForm
from ccnlp.conic.socp.systems import SYSTEMS
from ccnlp.runtime import clock

REFITS = 2
# A stalled run starts again if a cone needs the first stretch. A certificate is checked by a new
# run if one needs the second, because a parabola seen from that far away looks like a ray.
LEAST_STRETCH, DOUBTFUL_STRETCH = 10.0, 1e3


class Attempts:
    """They share the limits on iterations and time, and one history."""

    def __init__(self, form: StandardForm, settings: Settings) -> None:
        self._form, self._settings = form, settings
        self._deadline = clock.wall() + (settings.time_limit or math.inf)
        self._made: list[Outcome] = []
        self.history: list[Errors] = []

    def best(self) -> Outcome:
        frames = Frames(self._form)
        first = self._attempt(Equilibration(self._form, frames))
        if not _is_final(first):
            tamed = Equilibration(self._form, frames, tame=True)
            if tamed.has_outliers and self._attempt(tamed).status == "optimal":
                return self._made[-1]
        latest = first
        for _ in range(REFITS):
            status, assessment, last = latest
            doubtful = latest is first and status.endswith("infeasible")
            if _is_final(latest) and not doubtful:
                break
            least = DOUBTFUL_STRETCH if assessment.proven else LEAST_STRETCH
            if (refitted := frames.refitted(last.x, last.s, least)) is None:
                break
            frames = refitted
            latest = self._attempt(Equilibration(self._form, frames))
        return min(self._made, key=_rank)

    def _attempt(self, units: Equilibration) -> Outcome:
        settings, model = self._settings, Embedding(units.form)
        errors: list[Errors] = []
        outcome = iterate(
            Linearisation(model, SYSTEMS[settings.linear_system](model.A, model.cone)),
            METHODS[settings.method](),
            Judge(self._form, units, model, settings.tolerance),
            Limits(settings.iterations - max(len(self.history) - 1, 0), self._deadline),
            observe=lambda assessment: errors.append(assessment.unscaled),
        )
        self.history += errors[1:] if self.history else errors
        self._made.append(outcome)
        return outcome


def _is_final(attempt: Outcome) -> bool:
    return bool(attempt.assessment.proven) or attempt.status.endswith("limit")


def _rank(attempt: Outcome) -> tuple[bool, bool, bool, bool, float]:
    """A solution, even a rough one, refutes an approximate certificate."""
    status, assessment = attempt[:2]
    return (
        status != "optimal",
        status != "almost_optimal",
        not assessment.proven,
        not status.endswith("infeasible"),
        assessment.distances["optimal"],
    )
