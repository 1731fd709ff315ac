"""What an initialiser is, and what the run lends it."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ccnlp.consensus.loop import Limits
from ccnlp.initialise.budget import Budget
from ccnlp.initialise.judge import Judge
from ccnlp.initialise.records import BlockSummary, LaunchPoint, unmoved
from ccnlp.model.protocol import Vector
from ccnlp.model.violation import violation
from ccnlp.problem.problem import Problem

if TYPE_CHECKING:
    from ccnlp.initialise.block_solver import BlockSolver, Search
    from ccnlp.initialise.recipes import Recipe
    from ccnlp.initialise.restoration import Descent

# It works on the given problem, which may be a transform's, from a point of the user's. It yields
# points of the user's, so that it can be paused, and ends when it has no more or does not apply.
Initialiser = Callable[[Problem, LaunchPoint, "Workspace"], Iterator[LaunchPoint]]


class Ingredients(NamedTuple):
    """The lists that the initialisers go through."""

    recipes: tuple["Recipe", ...] = ()
    escapes: tuple["Recipe", ...] = ()
    block_searches: tuple[Callable[["BlockSolver", int], "Search"], ...] = ()
    """For a problem with decisions. The first serves."""
    regions: tuple[Callable[[Problem], Problem], ...] = ()
    """Transforms that keep a descent where solutions can be."""
    shortcuts: tuple["Descent", ...] = ()
    """Cheap descents, which are tried first and count only if they reach a feasible point."""
    descents: tuple["Descent", ...] = ()
    sampler: Callable[[Problem, "Workspace"], Vector] | None = None


@dataclass(eq=False)
class Workspace:
    user: Problem
    budget: Budget
    limits: Limits
    """Those of one descent."""
    ingredients: Ingredients
    seed: int
    has_guess: bool
    """A random start is no guess."""
    offer: Callable[[LaunchPoint], bool]
    """Hands a point to the incumbent, which says whether it is feasible."""
    latest: LaunchPoint
    """Where the last turn ended, or Ipopt's run if that is nearly feasible."""
    is_last_stage: bool = False
    """No Ipopt follows, so a nearly feasible point will not do."""
    has_led: bool = False
    """Whether Ipopt has had its run from the guess."""
    blocks: BlockSummary | None = None
    samples: Iterator[int] = field(default_factory=count)
    descents: Iterator[int] = field(default_factory=count)
    _made: dict[Hashable, Problem] = field(default_factory=dict)

    @cached_property
    def random(self) -> "np.random.Generator":
        """Made when first needed, as numpy.random is slow to import."""
        return np.random.default_rng([self.seed, 1])

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.user)

    def transformed(self, problem: Problem, *transforms: Callable[[Problem], Problem]) -> Problem:
        """Each is made once a run."""
        for transform in transforms:
            if (key := (transform, problem)) not in self._made:
                self._made[key] = transform(problem)
            problem = self._made[key]
        return problem

    def at(self, x: Vector, restarted: bool = False) -> LaunchPoint:
        return unmoved(x, violation(self.user, x), restarted)
