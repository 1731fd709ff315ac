"""One search's record, across all the runs of the consensus loop that a method makes."""

from collections.abc import Callable

import numpy as np

from ccnlp.conic.interior.steering import Steering, Verdict, stay
from ccnlp.conic.interior.system import System
from ccnlp.consensus import loop
from ccnlp.model.protocol import Model, Vector
from ccnlp.model.violation import Point
from ccnlp.runtime import clock


class Trail:
    def __init__(self, system: System, start: Vector, deadline: float) -> None:
        self.system, self._deadline = system, deadline
        self.margins: list[float] = []
        self.path: list[Vector] = []
        """Kept for two variables only, where it can be drawn."""
        self.found = False
        self.visit(start, system.values(start))

    @property
    def iterations(self) -> int:
        return len(self.margins) - 1

    def visit(self, x: Vector, values: Vector) -> None:
        margin = float(values.min(initial=np.inf))
        margin = -np.inf if np.isnan(margin) else margin
        self.found = margin > 0.0 and self.system.strictly_feasible(x)
        if self.found or not self.margins or margin > self.best_margin:
            self.best, self.best_values = x, values
            self.best_margin: float = margin
        self.margins.append(margin)
        if len(x) == 2:
            self.path.append(x)

    def follow(
        self,
        model: Model,
        start: Vector,
        method: loop.Method,
        limits: loop.Limits,
        lift: Callable[[Vector], Vector] = np.asarray,
        done: Callable[[], object] = bool,
    ) -> loop.Run:
        """Run the loop until a point is strictly feasible, or until it or `done` says stop."""

        def observe(_: int, point: Point) -> object:
            self.visit(lift(point.x), point.values)
            return self.found or done()

        seconds = self._deadline - clock.wall()
        limits = loop.Limits(limits.alpha, limits.beta, limits.iterations, seconds)
        return loop.run(model, start, method, limits, observer=observe)

    def steer(self, steering: Steering, start: Vector, iterations: int) -> Verdict | loop.Stop:
        method, limits = loop.Method(stay, adjusters=(steering,)), loop.Limits(0.0, 0.0, iterations)
        run = self.follow(self.system, start, method, limits, done=lambda: steering.verdict)
        if run.stop is loop.Stop.TIME_LIMIT:
            return run.stop
        spent = run.iterations == iterations
        return steering.verdict or (loop.Stop.ITERATION_LIMIT if spent else Verdict.STALLED)
