"""All findings at a point, as one object."""

from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

import numpy as np

from ccnlp.explain.finding import Finding, Kind
from ccnlp.explain.proof import findings_of
from ccnlp.explain.symptoms import Symptoms
from ccnlp.formats.strict_json import plain
from ccnlp.model.protocol import Program, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, violation
from ccnlp.structure.conflicts import PROPAGATION, Conflict, proved_conflict

FORMAT = 1
MOST_OF_A_KIND = 100
_WHOLE = ("infeasible", "conflict")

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

    @property
    def feasible(self) -> bool:
        return self.violation <= FEASIBLE_WITHIN

    @property
    def proved_infeasible(self) -> bool:
        return any(finding.kind == "infeasible" for finding in self.findings)

    def to_dict(self) -> dict[str, Any]:
        """The content of `check --json`."""
        verdict = {"feasible": self.feasible, "proved_infeasible": self.proved_infeasible}
        return plain({"format": FORMAT, **verdict, **asdict(self)})

    def leading(self, count: int) -> tuple[Finding, ...]:
        """A proof or a conflict whole, and then other findings up to `count` in all."""
        whole = sum(finding.kind in _WHOLE for finding in self.findings)
        repeated = whole // 2 if self.proved_infeasible else 0
        return self.findings[: max(whole, count + repeated)]

    def text(self, kinds: int | None = None, each: int = 5) -> str:
        """The first `kinds` kinds of finding, with `each` lines of each; a conflict gets more."""
        lines, present = [], dict.fromkeys(finding.kind for finding in self.findings)
        if self.proved_infeasible:
            present.pop("conflict", None)  # the same rows again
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
        return self.text() or "Nothing is wrong at this point."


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
