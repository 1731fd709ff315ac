"""From a variant's name to the strategy that runs it."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from ccnlp.consensus import variants
from ccnlp.launcher.auto.schedule import INGREDIENTS, Auto
from ccnlp.launcher.control import Restarts
from ccnlp.launcher.ledger import Ledger
from ccnlp.launcher.named import Named
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Vector
from ccnlp.solver.outcome import Solve


class Strategy(Protocol):
    def run(self) -> None:
        """Do the whole job from the ledger's start."""

    def launch_point(self, x: Vector) -> LaunchPoint: ...

    def solve_from(self, launch: LaunchPoint) -> Solve: ...


_OWN: dict[str, Callable[[Ledger], Strategy]] = {
    "auto": Auto,
    "none": partial(Named, method=None),
    "restarts": Restarts,
    **{f"auto_no_{name}": partial(Auto, without=(name,)) for name in INGREDIENTS},
}


def resolve(variant: str) -> tuple[str, Callable[[Ledger], Strategy]]:
    """The variant's proper spelling, and what makes its strategy."""
    name = variant.strip().lower()
    if name in _OWN:
        return name, _OWN[name]
    parsed = variants.parse(variant, others=_OWN)
    return parsed.name, partial(Named, method=parsed.method)
