"""From a variant's name to the strategy that runs it."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from ccnlp.consensus import variants
from ccnlp.launcher.ledger import Ledger
from ccnlp.launcher.named import Named
from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Vector


class Strategy(Protocol):
    def run(self) -> None:
        """Do the whole job from the ledger's start."""

    def launch_point(self, x: Vector) -> LaunchPoint: ...

    def solve_from(self, launch: LaunchPoint) -> None: ...


def resolve(variant: str) -> tuple[str, Callable[[Ledger], Strategy]]:
    """The variant's proper spelling, and what makes its strategy."""
    name = variant.strip().lower()
    if name in ("none", "auto"):
        return name, partial(Named, method=None)
    parsed = variants.parse(variant)
    return parsed.name, partial(Named, method=parsed.method)
