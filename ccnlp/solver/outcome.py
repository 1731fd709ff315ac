"""What an Ipopt run came to, in Ipopt's words and in the paper's categories."""

from dataclasses import dataclass, field
from typing import Literal

from ccnlp.model.hints import Multipliers
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import FEASIBLE_WITHIN

Outcome = Literal["feasible", "infeasible", "timeout", "fail"]

STATUSES = {
    0: "Solve_Succeeded",
    1: "Solved_To_Acceptable_Level",
    2: "Infeasible_Problem_Detected",
    3: "Search_Direction_Becomes_Too_Small",
    4: "Diverging_Iterates",
    5: "User_Requested_Stop",
    6: "Feasible_Point_Found",
    -1: "Maximum_Iterations_Exceeded",
    -2: "Restoration_Failed",
    -3: "Error_In_Step_Computation",
    -4: "Maximum_CpuTime_Exceeded",
    -5: "Maximum_WallTime_Exceeded",
    -10: "Not_Enough_Degrees_Of_Freedom",
    -11: "Invalid_Problem_Definition",
    -12: "Invalid_Option",
    -13: "Invalid_Number_Detected",
    -100: "Unrecoverable_Exception",
    -101: "NonIpopt_Exception_Thrown",
    -102: "Insufficient_Memory",
    -199: "Internal_Error",
}
OUT_OF_TIME, STOPPED, CRASHED = STATUSES[-5], STATUSES[5], STATUSES[-199]
OUT_OF_ITERATIONS, OUT_OF_CPU_TIME = STATUSES[-1], STATUSES[-4]
# Runs that ccnlp itself ended: for want of headway, or because another strategy won.
STALLED, OVERTAKEN = "Stalled", "Overtaken"
# ccnlp's own factorisation gave up, so the run is made again with MUMPS.
TOO_DENSE = "Too_Dense"
# Only an option that the user set leads to these.
USERS_LIMITS = (STATUSES[-1], STATUSES[-4], STATUSES[-5])
SUCCESSES = (STATUSES[0], STATUSES[1], STATUSES[6])


@dataclass(frozen=True, eq=False)
class Solve:
    """One run of Ipopt. `violation` and `objective` are ccnlp's own, at the run's last point."""

    status: str
    iterations: int
    seconds: float
    violation: float
    objective: float
    x: Vector = field(repr=False)
    multipliers: Multipliers = field(repr=False)
    violations: tuple[float, ...] = field(repr=False)
    """At each iterate."""
    step_lengths: tuple[float, ...] = field(repr=False)
    holds: bool | None = field(default=None, repr=False)
    """Whether `x` is feasible, if more than `violation` has been looked at."""
    curves_up: bool = field(default=False, repr=False)
    """Whether the last step found the Hessian positive along the rows, as at a minimum."""

    @property
    def outcome(self) -> Outcome:
        if self.status in SUCCESSES:
            holds = self.violation <= FEASIBLE_WITHIN if self.holds is None else self.holds
            return "feasible" if holds else "infeasible"
        if self.status in (STATUSES[-4], STATUSES[-5]):
            return "timeout"
        return "infeasible" if self.status in (STATUSES[2], STATUSES[-11]) else "fail"
