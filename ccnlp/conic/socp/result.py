"""What a solve returns."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ccnlp.conic.socp.program import Vector

Status = Literal[
    "optimal",
    "primal_infeasible",
    "dual_infeasible",
    "almost_optimal",
    "almost_primal_infeasible",
    "almost_dual_infeasible",
    "iteration_limit",
    "time_limit",
    "stalled",
]


class Iteration(NamedTuple):
    """The relative errors of one iterate, on the unscaled data."""

    primal_residual: float
    dual_residual: float
    gap: float


@dataclass(frozen=True, eq=False)
class SocpResult:
    """A solution, a certificate, or the best point of an unfinished run.

    A certificate of primal infeasibility is in `y` and `s`, and one of dual infeasibility is in
    `x`. The other vectors, the objectives and the errors are then NaN.
    """

    status: Status
    objective: float
    dual_objective: float
    x: Vector
    y: Vector
    s: Vector
    primal_residual: float
    dual_residual: float
    gap: float
    iterations: int
    seconds: float  # CPU time, without reading the file
    method: str
    linear_system: str
    history: tuple[Iteration, ...] = field(repr=False)  # the start, then each iteration
