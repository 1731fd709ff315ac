"""One run as it travels to a worker, and the record of one that gave no result."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import ccnlp
from ccnlp.batch.manifest import FORMAT
from ccnlp.batch.plan import Plan, Record, RunKey

Cause = Literal["unreadable", "refused", "exception", "crash", "hang", "memory"]

# A run looks at its clock only between iterations, and reading comes before the clock starts.
_GRACE_SECONDS, _GRACE_SHARE, _BYTES_A_SECOND = 5.0, 0.1, 5e6


@dataclass(frozen=True)
class Job:
    run: RunKey
    path: str
    data: bytes = field(repr=False)
    """The model itself, so that a worker needs no shared disk."""
    options: dict[str, Any]
    keep_points: bool
    memory_limit: int
    kill_after: float

    @classmethod
    def of(cls, plan: Plan, run: RunKey, data: bytes) -> "Job":
        options, settings = plan.options(run), plan.settings
        limit = options["time_limit"] * (1 + _GRACE_SHARE) + _GRACE_SECONDS
        return cls(
            run,
            plan.models[run.model].path,
            data,
            options,
            settings.keep_points,
            settings.memory_limit,
            limit + len(data) / _BYTES_A_SECOND,
        )


class Finished(NamedTuple):
    record: Record
    machine: dict[str, Any] | None = None


def failure(job: Job, cause: Cause, message: str, seconds: float = 0.0) -> Record:
    """With the fields of any other record. `seconds` is elapsed time here."""
    return {
        "format": FORMAT,
        **job.run._asdict(),
        "seed": job.options["seed"],
        "outcome": "timeout" if cause == "hang" else "fail",
        "status": "undecided",
        "reason": message,
        "seconds": seconds,
        **dict.fromkeys(("optimal", "proved_infeasible", "interrupted"), False),
        **dict.fromkeys(("objective", "violation", "start", "launch", "solve", "found_by")),
        **dict.fromkeys(("unbounded", "restarted"), False),
        **dict.fromkeys(("relative_violation", "blocks", "maximise", "row_counts", "host")),
        **{name: [] for name in ("stages", "solutions", "diagnosis", "notes")},
        **{name: [] for name in ("faults", "repairs", "suspicions", "other_roots")},
        "versions": {"ccnlp": ccnlp.__version__, "ipopt": None},
        "elapsed": seconds,
        "error": {"cause": cause, "message": message},
    }
