"""The paper's procedure: one walk with a named variant, or none, then one run of Ipopt."""

import numpy as np

from ccnlp.consensus.loop import Limits, Method
from ccnlp.launcher import stages
from ccnlp.launcher.ledger import Ledger, unmoved
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import LINEAR, Model, Vector
from ccnlp.model.violation import violation
from ccnlp.solver.outcome import Solve
from ccnlp.solver.settings import PAPER


class Named:
    def __init__(self, ledger: Ledger, method: Method | None) -> None:
        self._ledger, self._method = ledger, method

    def run(self) -> None:
        launch = self.launch_point(self._ledger.start.x)
        if self._ledger.options.solve and not self._ledger.interrupted:
            self.solve_from(launch)

    def launch_point(self, x: Vector) -> LaunchPoint:
        ledger, options, model = self._ledger, self._ledger.options, self._ledger.program
        if self._method is None:
            return unmoved(x, violation(model, x))
        seconds = time_cap(model) if options.consensus_time is None else options.consensus_time
        return stages.walk(
            ledger,
            "consensus",
            x,
            self._method,
            Limits(options.alpha, options.beta, options.iterations, seconds),
            eligible=None if options.rows == "all" else model.degrees > LINEAR,
            last=options.point == "last",
        )

    def solve_from(self, launch: LaunchPoint) -> Solve:
        return stages.solve(self._ledger, "ipopt", launch, PAPER)


def time_cap(model: Model) -> float:
    nonlinear = np.count_nonzero(model.degrees > LINEAR)
    return 0.05 if nonlinear <= 100 else 0.5 if nonlinear <= 1000 else 5.0
