"""What a launch returns, and its JSON form."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ccnlp.explain.diagnose import Diagnosis
from ccnlp.formats.strict_json import plain
from ccnlp.initialise.records import (
    BlockSummary,
    LaunchPoint,
    OtherRoot,
    Solution,
    Stage,
    StartPoint,
    Suspicion,
)
from ccnlp.model.protocol import Vector
from ccnlp.solver.outcome import Outcome, Solve
from ccnlp.verify.status import Status

FORMAT = 1
_MOST_FINDINGS = 10


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    model: str
    variant: str
    seed: int
    status: Status
    reason: str
    """The evidence for the status, in a sentence. It may be empty."""
    outcome: Outcome
    objective: float
    violation: float
    x: Vector
    seconds: float
    start: StartPoint
    launch: LaunchPoint
    solve: Solve | None
    stages: tuple[Stage, ...]
    found_by: str
    """The name of the stage that reached `x`, or `start`."""
    solutions: tuple[Solution, ...]
    """Best first."""
    diagnosis: Diagnosis | None
    """What is wrong at `x`, if a solve was wanted and no feasible point was found."""
    variable_names: Sequence[str]
    interrupted: bool
    notes: tuple[str, ...]
    versions: dict[str, str | None]
    relative_violation: float = float("nan")
    """The largest residual over the size of its row's terms."""
    restarted: bool = False
    """Whether `x` was reached from another point than the user's start."""
    blocks: BlockSummary | None = None
    suspicions: tuple[Suspicion, ...] = ()
    """Signs that this root is not the one that was meant. None better was found."""
    other_roots: tuple[OtherRoot, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.status.is_feasible

    @property
    def optimal(self) -> bool:
        return self.status.is_solved

    @property
    def unbounded(self) -> bool:
        return self.status.is_unbounded

    @property
    def proved_infeasible(self) -> bool:
        return self.status is Status.INFEASIBLE

    @property
    def has_conflict(self) -> bool:
        """Whether the diagnosis names rows that cannot hold together, by proof or locally."""
        findings = self.diagnosis.findings if self.diagnosis else ()
        return any(found.kind in ("infeasible", "conflict") for found in findings)

    @property
    def warning(self) -> str:
        """Why the root is suspect, in one line. It may be empty."""
        texts = "; ".join(suspicion.text for suspicion in self.suspicions)
        return texts and f"this may not be the root that you meant: {texts}"

    def to_dict(self, vectors: bool = True) -> dict[str, Any]:
        """The content of `launch --json`. A number that is not finite is None."""

        def fields(item: Any, names: str, long_names: str = "") -> dict[str, Any]:
            chosen = f"{names} {long_names if vectors else ''}".split()
            return {name: getattr(item, name) for name in chosen}

        launch = fields(
            self.launch, "violation iterations stop seconds", "x violations step_lengths"
        )
        launch["best_violation"] = min(self.launch.violations)
        launch["last_violation"] = self.launch.violations[-1]
        solve = "outcome status iterations seconds violation objective"
        return plain(
            {
                "format": FORMAT,
                **fields(self, "model variant seed outcome optimal objective violation", "x"),
                "status": self.status.value,
                **fields(self, "reason seconds"),
                "start": fields(self.start, "violation"),
                "launch": launch,
                "solve": self.solve and fields(self.solve, solve),
                "stages": [asdict(stage) for stage in self.stages],
                "solutions": [fields(s, "objective violation count", "x") for s in self.solutions],
                "diagnosis": [asdict(f) for f in self.diagnosis.leading(_MOST_FINDINGS)]
                if self.diagnosis
                else [],
                **fields(self, "found_by proved_infeasible interrupted notes versions"),
                **fields(self, "relative_violation unbounded restarted"),
                "blocks": self.blocks and asdict(self.blocks),
                **(self.diagnosis.causes() if self.diagnosis else {"faults": [], "repairs": []}),
                "suspicions": [asdict(suspicion) for suspicion in self.suspicions],
                "other_roots": [
                    {
                        "signs": root.signs,
                        "differences": list(map(asdict, root.differences)),
                        **fields(root, "", "values"),
                    }
                    for root in self.other_roots
                ],
                **({"variable_names": list(self.variable_names)} if vectors else {}),
            }
        )

    def __repr__(self) -> str:
        return (
            f"<Result {self.model!r}: {self.outcome}{', optimal' * self.optimal}, "
            f"objective {self.objective:.8g}, violation {self.violation:.1e}, "
            f"{self.variant}, {self.seconds:.3g} s>"
        )
