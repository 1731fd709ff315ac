"""What the stages of a run leave behind. Every point is one of the user's model."""

from dataclasses import dataclass, field, replace

from ccnlp.model.protocol import Vector


@dataclass(frozen=True, eq=False)
class Progress:
    """What a callback is told after each iteration of any stage."""

    stage: str
    iteration: int
    violation: float
    seconds: float
    """Elapsed since the run began."""
    x: Vector = field(repr=False)


@dataclass(frozen=True, eq=False)
class StartPoint:
    violation: float
    x: Vector = field(repr=False)


@dataclass(frozen=True, eq=False)
class LaunchPoint:
    """The point handed to Ipopt, and the consensus run that led there."""

    stage: str
    violation: float
    iterations: int
    stop: str
    seconds: float
    x: Vector = field(repr=False)
    violations: tuple[float, ...] = field(repr=False)
    """At the run's start and after each step."""
    step_lengths: tuple[float, ...] = field(repr=False)
    restarted: bool = False
    """Whether it descends from another point than the user's start."""

    def followed_by(self, later: "LaunchPoint") -> "LaunchPoint":
        """As one run, given that `later` began at this point."""
        return replace(
            later,
            iterations=self.iterations + later.iterations,
            seconds=self.seconds + later.seconds,
            violations=self.violations[:-1] + later.violations,
            step_lengths=self.step_lengths + later.step_lengths,
        )


def unmoved(x: Vector, violation: float, restarted: bool = False) -> LaunchPoint:
    """A launch from a point as it is."""
    return LaunchPoint("start", violation, 0, "not_run", 0.0, x, (violation,), (), restarted)


@dataclass(frozen=True)
class Stage:
    name: str
    stop: str
    iterations: int
    violation: float
    seconds: float


@dataclass(frozen=True, eq=False)
class Solution:
    """A distinct local optimum, and how many of Ipopt's runs ended there."""

    objective: float
    violation: float
    count: int
    x: Vector = field(repr=False)


@dataclass(frozen=True)
class BlockSummary:
    """The equalities in block-triangular order, and how far solving them in turn got."""

    count: int
    largest: int
    solved: int
    failed_size: int = 0
    """The rows in the first block that would not solve."""
    failed_rows: tuple[str, ...] = ()
    """Its worst rows, and the variables that they depend on most."""
    failed_variables: tuple[str, ...] = ()
    failed_step: int = 0
    """If it is a step in a chain of like blocks, as in a discretised DAE, its number from 1."""


@dataclass(frozen=True)
class Suspicion:
    """A sign that a root is not the one that was meant."""

    sign: str
    """`trivial`, `idle`, `on_bound`, `negative` or `overfull`."""
    variables: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Difference:
    name: str
    here: float
    there: float


@dataclass(frozen=True)
class OtherRoot:
    """A root of one block that was found and passed over."""

    signs: tuple[str, ...]
    """What spoke against it."""
    differences: tuple[Difference, ...]
    """The variables that differ most from the result."""
    values: dict[str, float] = field(repr=False)
    """Of the block's variables. As a start, they ask for this root."""

    def __str__(self) -> str:
        return ", ".join(f"{d.name} = {d.there:.6g} (not {d.here:.6g})" for d in self.differences)
