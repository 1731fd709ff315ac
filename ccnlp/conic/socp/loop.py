"""The one loop that every method and both linear systems share. It knows no cone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ccnlp.conic.socp.embedding import Embedding, Point
from ccnlp.conic.socp.factor import Breakdown
from ccnlp.conic.socp.judge import Assessment, Judge
from ccnlp.conic.socp.methods import Method
from ccnlp.conic.socp.newton import Linearisation, Newton
from ccnlp.conic.socp.predictor_corrector import advance
from ccnlp.runtime import clock

# A run has stalled when this many iterations bring no answer nearer; the second while μ falls.
PATIENCE, LONG_PATIENCE = 8, 20
# A stalled run this near to an answer is reported as `almost_` that answer.
ALMOST = {"optimal": 1e-5, "primal_infeasible": 1e-7, "dual_infeasible": 1e-7}
# Nearer than this, a gain is only noise.
EXHAUSTED = 1e-15


@dataclass(frozen=True)
class Limits:
    iterations: int
    deadline: float


class Outcome(NamedTuple):
    status: str
    assessment: Assessment
    last: Point


def iterate(
    linearise: Linearisation,
    method: Method,
    judge: Judge,
    limits: Limits,
    observe: Callable[[Assessment], None],
) -> Outcome:
    model, progress, iteration = linearise.model, _Progress(), 0
    current = judge.assess(model.centre())
    while True:
        observe(current)
        progress.record(current, model.mu(current.point))
        if current.proven:
            return Outcome(current.proven, current, current.point)
        if iteration >= limits.iterations or clock.wall() >= limits.deadline:
            status = "iteration_limit" if iteration >= limits.iterations else "time_limit"
            return Outcome(status, progress.nearest["optimal"], current.point)
        if progress.has_stalled():
            return Outcome(*progress.verdict(), current.point)
        try:
            newton = linearise(current.point, current.residual)
            finish = _projected(newton, judge) if current.gap_is_closed else None
            current = finish or judge.assess(_inside(model, current.point, method(newton)))
        except Breakdown:
            return Outcome(*progress.verdict(), current.point)
        iteration += 1


class _Progress:
    """The iterate nearest to each answer, and whether the run still gains on any."""

    def __init__(self) -> None:
        self.nearest: dict[str, Assessment] = {}
        self._to_beat: dict[str, float] = {}
        self._idle: list[float] = []  # μ since the last gain

    def record(self, assessment: Assessment, mu: float) -> None:
        for status, distance in assessment.distances.items():
            if distance <= self.nearest.get(status, assessment).distances[status]:
                self.nearest[status] = assessment
            if distance < self._to_beat.get(status, float("inf")):
                self._to_beat[status], self._idle = 0.8 * distance * (distance > EXHAUSTED), []
        self._idle.append(mu)

    def has_stalled(self) -> bool:
        idle = self._idle
        if len(idle) <= PATIENCE:
            return False
        if self.nearest["optimal"].distances["optimal"] <= EXHAUSTED:
            return True
        return len(idle) > LONG_PATIENCE or idle[-1] > 0.5 * idle[-1 - PATIENCE]

    def verdict(self) -> tuple[str, Assessment]:
        for status, assessment in self.nearest.items():
            if assessment.distances[status] <= ALMOST[status]:
                return f"almost_{status}", assessment
        return "stalled", self.nearest["optimal"]


def _projected(newton: Newton, judge: Judge) -> Assessment | None:
    """Residuals shrink only as fast as μ, which rounding stops. So try to remove them alone."""
    try:
        reached = _inside(newton.model, newton.point, advance(newton, newton.projection()))
    except Breakdown:
        return None
    candidate = judge.assess(reached)
    return candidate if candidate.proven else None


def _inside(model: Embedding, start: Point, reached: Point) -> Point:
    """Rounding can put a step's end on the boundary, where no scaling exists."""
    for _ in range(5):
        if model.cone.centrality(reached.x, reached.s) > 0:
            return reached
        reached = start.moved(0.5, reached.moved(-1.0, start))
    raise Breakdown
