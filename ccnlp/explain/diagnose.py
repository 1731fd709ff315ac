"""All findings at a point, as one object."""

from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from ccnlp.explain.finding import Finding, Kind
from ccnlp.explain.proof import findings_of
from ccnlp.explain.repair import Repair, lines_of
from ccnlp.explain.symptoms import Symptoms
from ccnlp.formats.strict_json import plain
from ccnlp.model.protocol import Program, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, violation
from ccnlp.structure.conflicts import PROPAGATION, Conflict, proved_conflict

if TYPE_CHECKING:
    from ccnlp.explain.faults import Fault

FORMAT = 1
MOST_OF_A_KIND = 100
_MOST_LINES = 15
_WHOLE = ("infeasible", "conflict")
# These bear on how Ipopt starts, and not on why there is no solution.
_ASIDES = ("badly_scaled", "pushed")

_HEADINGS: dict[Kind, str] = {
    "infeasible": "The model is infeasible. {} proves that these cannot all hold",
    "conflict": "A local conflict, not a proof. These cannot all hold near the point reached",
    "crossed_bounds": "Crossed bounds",
    "undefined": "Undefined",
    "infinite_slope": "Slope not finite",
    "too_many_equalities": "More equalities than variables",
    "zero_gradient": "Violated with a zero gradient, so no direction helps",
    "violated": "Worst violations",
    "outside_bounds": "Outside their bounds, and clipped for this check",
    "badly_scaled": "Badly scaled",
    "pushed": "Moved by Ipopt's default bound push",
}


@dataclass(frozen=True)
class Diagnosis:
    model: str
    violation: float
    findings: tuple[Finding, ...]
    """The most decisive first. Apart from a proof or a conflict, at most 100 of a kind."""
    proved_by: str | None = None
    """The method of the proof, if there is one."""
    faults: tuple["Fault", ...] = ()
    """What is wrong with the model's make-up, whatever the point."""
    repairs: tuple[Repair, ...] = ()
    """The likeliest, and up to three single changes instead. The model was solved with each."""

    @property
    def feasible(self) -> bool:
        return self.violation <= FEASIBLE_WITHIN

    @property
    def proved_infeasible(self) -> bool:
        return any(finding.kind == "infeasible" for finding in self.findings)

    @property
    def explanation(self) -> str:
        """The faults and repairs in at most 15 lines, the cause first. It may be empty."""
        repairs = lines_of(self.repairs)
        is_freed = bool(self.repairs) and self.repairs[0].changes[0].freed
        over = [fault for fault in self.faults if fault.kind != "under_specified"]
        lines = [line for fault in over for line in fault.lines(with_names=not is_freed)]
        under = [line for fault in self.faults if fault not in over for line in fault.lines()]
        room = _MOST_LINES - len(repairs)
        lines = lines[:room] + repairs + under[: max(room - len(lines), 0) // 2 * 2]
        return "\n".join(lines)

    def causes(self) -> dict[str, Any]:
        """The JSON of the faults and repairs."""
        return {
            "faults": [asdict(fault) for fault in self.faults],
            "repairs": [repair.to_dict() for repair in self.repairs],
        }

    def to_dict(self) -> dict[str, Any]:
        """The content of `check --json`."""
        names = ["model", "violation", "feasible", "proved_infeasible", "proved_by"]
        fields = {name: getattr(self, name) for name in names}
        findings = [asdict(finding) for finding in self.findings]
        return plain({"format": FORMAT, **fields, "findings": findings, **self.causes()})

    def leading(self, count: int) -> tuple[Finding, ...]:
        """A proof or a conflict whole, and then other findings up to `count` in all."""
        return self.findings[: max(count, sum(found.kind in _WHOLE for found in self.findings))]

    def telling(self) -> tuple[Finding, ...]:
        """The findings that bear on why there is no solution."""
        kinds = _WHOLE if self.repairs or self.faults else set(_HEADINGS) - set(_ASIDES)
        return tuple(found for found in self.findings if found.kind in kinds)

    def brief(self) -> str:
        """After a failure: the explanation, and the most telling findings if there is room."""
        findings = replace(self, findings=self.telling())
        text, cause = findings.text(1 if self.proved_infeasible else 2, each=3), self.explanation
        both = "\n\n".join(filter(None, (cause, text)))
        return cause if cause and both.count("\n") >= _MOST_LINES else both

    def text(self, kinds: int | None = None, each: int = 5) -> str:
        """The first `kinds` kinds of finding, with `each` lines of each; a conflict gets more."""
        lines, present = [], dict.fromkeys(finding.kind for finding in self.findings)
        method = (self.proved_by or PROPAGATION).capitalize()
        for kind in islice(present, kinds):
            found = [finding for finding in self.findings if finding.kind == kind]
            shown = found[: 5 * each if kind in _WHOLE else each]
            lines += [f"{_HEADINGS[kind].format(method)}:", *(f"  {line}" for line in shown)]
            if len(found) > len(shown):
                capped = kind not in _WHOLE and len(found) == MOST_OF_A_KIND
                lines.append(f"  ... and {'at least ' * capped}{len(found) - len(shown)} more")
        return "\n".join(lines)

    def __str__(self) -> str:
        parts = self.explanation, "" if self.repairs else self.text()
        return "\n\n".join(filter(None, parts)) or "Nothing is wrong at this point."


def diagnose(
    model: Program, x: Vector, proof_seconds: float = 5.0, conflict: Conflict | None = None
) -> Diagnosis:
    """`conflict` is one that is known already. Without it, a proved one is looked for."""
    with np.errstate(all="ignore"):
        worst, symptoms = violation(model, x), Symptoms(model, x)
        if conflict is None and not worst <= FEASIBLE_WITHIN:
            conflict = proved_conflict(model, proof_seconds)
        findings = findings_of(model, conflict) if conflict else []
        for kind in _HEADINGS:
            if kind not in _WHOLE:
                findings += islice(getattr(symptoms, kind)(), MOST_OF_A_KIND)
        return Diagnosis(model.name, worst, tuple(findings), conflict.method if conflict else None)
