"""Everything that a launch can be told, checked once."""

import math
import numbers
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ccnlp.model.errors import InputError

Start = str | os.PathLike[str] | Sequence[float] | Mapping[str, float]


@dataclass(frozen=True)
class Options:
    """The fields are the flags of `ccnlp launch`."""

    variant: str = "auto"
    start: Start = "file"
    """`file`, `zero`, `random`, a path, a vector, or values by variable name."""
    seed: int = 0
    rows: Literal["nonlinear", "all"] = "nonlinear"
    point: Literal["best", "last"] = "best"
    alpha: float = 1e-3
    beta: float = 1e-6
    iterations: int = 100
    consensus_time: float | None = None
    """None is 0.05, 0.5 or 5 s for up to 100, up to 1000 or more nonlinear rows."""
    time_limit: float = 60.0
    solve: bool = True
    starts: int = 1
    ipopt: Mapping[str, Any] = field(default_factory=dict)
    reader: Literal["native", "pynumero"] = "native"
    relax_integers: bool = False
    jobs: int = 2
    """With more than one, a large run of Ipopt goes on while other strategies take a turn."""
    repairs: bool = True
    """Whether a run of `auto` that finds no feasible point seeks what to change in the model."""

    def __post_init__(self) -> None:
        _choice("rows", self.rows, ("nonlinear", "all"))
        _choice("point", self.point, ("best", "last"))
        _choice("reader", self.reader, ("native", "pynumero"))
        for name, least in (("seed", 0), ("iterations", 0), ("starts", 1), ("jobs", 1)):
            value = getattr(self, name)
            if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value < least:
                raise InputError(f"{name} must be a whole number from {least} up, not {value!r}")
        for name in ("alpha", "beta", "time_limit", "consensus_time"):
            value = getattr(self, name)
            if value is None and name == "consensus_time":
                continue
            if not isinstance(value, numbers.Real) or math.isnan(value) or float(value) < 0:
                raise InputError(f"{name} must be a number from 0 up, not {value!r}")
        if not isinstance(self.variant, str):
            raise InputError(f"variant must be a name, not {self.variant!r}")
        if not isinstance(self.ipopt, Mapping):
            raise InputError(f"ipopt must map option names to values, not {self.ipopt!r}")
        object.__setattr__(self, "ipopt", dict(self.ipopt))


def _choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be {' or '.join(choices)}, not {value!r}")
