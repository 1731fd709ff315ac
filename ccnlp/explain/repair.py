"""A change of specifications under which the model was solved, as data and in words."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ccnlp.model.errors import InputError

Kind = Literal["fixed", "parameter", "bound", "row"]
Relation = Literal["=", "<=", ">="]
_MOST_LISTED = 4


@dataclass(frozen=True)
class Slip:
    """A usual slip of units. The model was solved with `value`, the given one so converted."""

    factor: float
    offset: float
    value: float

    @property
    def is_large(self) -> bool:
        """A small factor often works by chance."""
        return bool(self.offset) or max(self.factor, 1.0 / self.factor) > 99.0


@dataclass(frozen=True)
class Change:
    name: str
    kind: Kind
    relation: Relation
    value: float
    needed: float
    """The nearest value found that works, or the one that a freed variable takes."""
    units: str = ""
    freed: bool = False
    """Whether the specification is one too many, and is to be dropped."""
    slips: tuple[Slip, ...] = ()

    def amount(self, value: float) -> str:
        return f"{value + 0.0:.10g} {self.units}".rstrip()

    @property
    def given(self) -> str:
        return (
            f"{'row ' * (self.kind == 'row')}{self.name} {self.relation} {self.amount(self.value)}"
        )

    @property
    def remedy(self) -> str:
        if self.freed:
            return f"it then takes {self.amount(self.needed)}"
        direction = "least" if self.needed > self.value else "most"
        return f"it must be at {direction} {self.amount(self.needed)}"

    @property
    def hint(self) -> str:
        ways = [f"{_conversion(slip)} it is {self.amount(slip.value)}" for slip in self.slips]
        return f"The units may have slipped: {', and '.join(ways)}, which works."


@dataclass(frozen=True)
class Repair:
    changes: tuple[Change, ...]
    _apply: Callable[[], None] | None = field(default=None, repr=False, compare=False)

    def apply(self) -> None:
        """Make the changes in the Pyomo model, and give it the solution that was found."""
        if self._apply is None:
            raise InputError("only a repair of a Pyomo model can be applied; edit the model")
        self._apply()

    def to_dict(self) -> dict[str, Any]:
        return {"changes": [asdict(change) for change in self.changes]}

    def __reduce__(self) -> tuple[Any, ...]:
        return Repair, (self.changes,)  # and not the whole Pyomo model


def lines_of(repairs: Sequence[Repair]) -> list[str]:
    """The likeliest repair, and then a line for each alternative."""
    if not repairs:
        return []
    changes, others = repairs[0].changes, [repair.changes[0] for repair in repairs[1:]]
    lines = [f"  {change.given}: {change.remedy}" for change in changes[:_MOST_LISTED]]
    lines += [f"  ... and {len(changes) - _MOST_LISTED} more"] * (len(changes) > _MOST_LISTED)
    if all(change.freed for change in changes):
        heading = "Free any one of these" if len(changes) == 1 else f"Free these {len(changes)}"
        return [f"{heading}:", *lines, *(f"  {other.given}: {other.remedy}" for other in others)]
    if len(changes) == 1:
        lines = [f"{changes[0].given} cannot hold: {changes[0].remedy}."]
    else:
        lines.insert(0, f"{len(changes)} specifications must change together:")
    lines += [f"  {change.hint}" for change in changes[:1] if change.slips]
    lines += ["Or make one of these changes:"] * bool(others)
    for other in others:
        slip = next((slip for slip in other.slips if slip.is_large), None)
        hint = f" ({_conversion(slip)} it is {other.amount(slip.value)})" if slip else ""
        lines.append(f"  {other.given}: {other.remedy}{hint}")
    return lines


def _conversion(slip: Slip) -> str:
    if slip.offset:
        return f"{'plus' if slip.offset > 0 else 'less'} {abs(slip.offset):g}"
    return f"times {slip.factor:,.10g}" if slip.factor > 1 else f"over {1 / slip.factor:,.10g}"
