"""One thing that is wrong at a point."""

from dataclasses import dataclass
from typing import Literal

# The most decisive first.
Kind = Literal[
    "infeasible",
    "conflict",
    "crossed_bounds",
    "undefined",
    "infinite_slope",
    "too_many_equalities",
    "zero_gradient",
    "violated",
    "outside_bounds",
    "badly_scaled",
    "pushed",
]


@dataclass(frozen=True)
class Finding:
    kind: Kind
    name: str
    """A row, a variable, `objective` or `model`."""
    detail: str

    def __str__(self) -> str:
        return f"{self.name}: {self.detail}"


def limits(lower: float, upper: float) -> str:
    if lower == upper:
        return f"= {lower:.6g}"
    if abs(lower) != float("inf") and abs(upper) != float("inf"):
        return f"in [{lower:.6g}, {upper:.6g}]"
    return f">= {lower:.6g}" if upper == float("inf") else f"<= {upper:.6g}"
