"""The control for `auto`: no consensus, only Ipopt again and again from shrunken random starts."""

import itertools

import numpy as np

from ccnlp.expr.intervals import Box
from ccnlp.launcher import stages, starts
from ccnlp.launcher.auto import restarts
from ccnlp.launcher.auto.stall import StallWatch
from ccnlp.launcher.ledger import Ledger, unmoved
from ccnlp.launcher.named import Named
from ccnlp.model.violation import violation
from ccnlp.solver.settings import PAPER

_PATIENCE = 150
_HOPELESS = ("Not_Enough_Degrees_Of_Freedom", "Invalid_Problem_Definition")


class Restarts(Named):
    def __init__(self, ledger: Ledger) -> None:
        super().__init__(ledger, None)

    def run(self) -> None:
        ledger, program = self._ledger, self._ledger.program
        generator = np.random.default_rng([ledger.options.seed, 1])
        box = Box(program.x_lower, program.x_upper)
        own = [] if starts.is_keyword(ledger.options.start, "random") else [ledger.start.x]
        drawn = (restarts.draw(box, scale, generator) for scale in itertools.cycle(restarts.SCALES))
        for x in itertools.chain(own, drawn) if ledger.options.solve else ():
            launch, watch = unmoved(x, violation(program, x)), StallWatch(ledger, _PATIENCE)
            if ledger.tell("ipopt", 0, x, launch.violation):  # Ipopt may fail before it reports
                return
            solve = stages.solve(ledger, "ipopt", launch, PAPER, watch=watch)
            if ledger.best.optimal or not ledger.time_left or solve.status in _HOPELESS:
                return
