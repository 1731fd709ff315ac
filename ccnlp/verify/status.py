"""The one verdict on a run. Every message, code and released field is derived from it."""

from enum import StrEnum


class Status(StrEnum):
    OPTIMAL = "optimal"
    NOT_UNIQUE = "not_unique"
    """A square model's root, but one of a family."""
    FEASIBLE = "feasible"
    """Neither confirmed as an optimum, nor improved on."""
    UNBOUNDED = "unbounded"
    NOT_ATTAINED = "not_attained"
    """The objective approaches a limit as variables run away."""
    TOLERATED = "tolerated"
    """Converged, but feasible only within a looser tolerance that the user set."""
    INFEASIBLE = "infeasible"
    LOCALLY_INFEASIBLE = "locally_infeasible"
    UNDEFINED = "undefined"
    """The rows can hold, but no point was found where the objective then has a value."""
    UNDECIDED = "undecided"

    @property
    def words(self) -> str:
        return _WORDS[self]

    @property
    def is_solved(self) -> bool:
        return self in (Status.OPTIMAL, Status.NOT_UNIQUE)

    @property
    def is_unbounded(self) -> bool:
        return self in (Status.UNBOUNDED, Status.NOT_ATTAINED)

    @property
    def is_feasible(self) -> bool:
        return self.is_solved or self.is_unbounded or self is Status.FEASIBLE

    @property
    def is_infeasible(self) -> bool:
        """Whether there is evidence of that, and not merely no feasible point."""
        return self in (Status.INFEASIBLE, Status.LOCALLY_INFEASIBLE, Status.UNDEFINED)


_WORDS = {
    Status.OPTIMAL: "feasible and locally optimal",
    Status.NOT_UNIQUE: "feasible, but not unique",
    Status.FEASIBLE: "feasible, but not shown to be optimal",
    Status.UNBOUNDED: "feasible, and unbounded",
    Status.NOT_ATTAINED: "feasible, but no optimum is attained",
    Status.TOLERATED: "converged, but feasible only within your tolerance",
    Status.INFEASIBLE: "infeasible: proved",
    Status.LOCALLY_INFEASIBLE: "infeasible near the point reached, which is not a proof",
    Status.UNDEFINED: "the objective is undefined where the rows hold",
    Status.UNDECIDED: "no feasible point was found, and none was ruled out",
}
