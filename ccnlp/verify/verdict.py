"""What `verify` is told about a point, and what it answers."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ccnlp.model.feasibility import RowFit
from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector
from ccnlp.verify.status import Status

if TYPE_CHECKING:
    from ccnlp.structure.conflicts import Conflict

_NAMED = 5


class Evidence(NamedTuple):
    """What the search knows of the point. All of it is optional."""

    fit: RowFit | None = None
    multipliers: Multipliers | None = None
    """Those of a method that has converged there."""
    curves_up: bool = False
    """That method's last factors found the Hessian positive along the rows."""
    is_regular: bool = False
    """Newton's method has converged there, and its factors show a strict minimum or root."""
    is_repeated: bool = False
    """Runs in other units have converged there too, with no gain."""
    is_least_violated: bool = False
    """Restarts have found no point that is violated less."""
    seconds: float = 0.0
    """For a proof that no point will do."""


class Verdict(NamedTuple):
    status: Status
    reason: str = ""
    """The evidence, in a sentence."""
    better: Vector | None = None
    """A point to go on from. With a solved status, the same solution more exactly."""
    conflict: "Conflict | None" = None


def listed(names: Sequence[str], chosen: Sequence[int]) -> str:
    more = len(chosen) - _NAMED
    return ", ".join(names[k] for k in chosen[:_NAMED]) + f" and {more} more" * (more > 0)
