"""The time that a run may take, and the user's say in it."""

import math
from collections.abc import Callable

from ccnlp.initialise.records import Progress
from ccnlp.model.protocol import Vector
from ccnlp.runtime import clock

# A true answer stops the run, which then reports its best point so far.
Callback = Callable[[Progress], object]


class Budget:
    def __init__(
        self,
        seconds: float,
        callback: Callback | None = None,
        finish: bool = False,
        persist: bool = False,
    ) -> None:
        """With `finish`, the time limit starts no new stage but does not cut Ipopt short.

        With `persist`, max_iter ends a run of Ipopt, but not the search for a feasible point.
        """
        self.persist = persist
        self.seconds, self.began, self._callback = seconds, clock.wall(), callback
        self.deadline = self.began + seconds
        self.ipopt_deadline = math.inf if finish else self.deadline
        self.interrupted = False

    @property
    def left(self) -> float:
        return 0.0 if self.interrupted else max(self.deadline - clock.wall(), 0.0)

    @property
    def is_watched(self) -> bool:
        return self._callback is not None

    def tell(self, stage: str, iteration: int, x: Vector, violation: float) -> bool:
        """Pass an iteration on to the callback. True if the run should stop."""
        if self._callback is not None and not self.interrupted:
            progress = Progress(stage, iteration, violation, clock.wall() - self.began, x.copy())
            self.interrupted = bool(self._callback(progress))
        return self.interrupted
