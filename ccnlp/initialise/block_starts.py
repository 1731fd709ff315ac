"""Where to start a block whose defaults are far from its root."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.tearing import Torn
from ccnlp.linalg.pattern import Indices, Mask, Vector
from ccnlp.linalg.waves import waves
from ccnlp.local.root_finders import End, Tick, newton, projected
from ccnlp.local.substitution import SMALL, Substitution
from ccnlp.local.suspect_roots import Expectations, Signs
from ccnlp.local.system import Equations, System
from ccnlp.model.violation import FEASIBLE_WITHIN
from ccnlp.structure.blocks import Blocks
from ccnlp.structure.classes import chains_in, class_medians

_RINGS, _FEW = 3, 5
_SHORT_ROWS = 0.9
_MOST_WAVES = 50


def guess(block: "Block") -> Vector:
    return block.inside(block.given)


def own_guess(block: "Block") -> Vector | None:
    return None if block.has_shared_defaults else guess(block)


def shared_guess(block: "Block") -> Vector | None:
    """Defaults that solved variables had too are their class's, and no guess at this root."""
    return guess(block) if block.has_shared_defaults else None


def same_shape(block: "Block") -> Vector | None:
    """The root of the latest block that is a copy of this one, as cells and time steps are."""
    return None if block.earlier[0] < 0 else block.inside(block.system.equations.x[block.earlier])


def last_step(block: "Block") -> Vector | None:
    """A chain of like blocks is marched through, unless the guess already tells them apart.

    Any other copy with the same guess would only go the same long way again.
    """
    defaults = block.system.equations.problem.defaults
    is_same = block.is_marched or (defaults[block.earlier] == block.system.defaults).all()
    return same_shape(block) if is_same else None


def no_guess_and_no_units(block: "Block") -> Vector | None:
    """Any start of size 1 is then as good as the default."""
    system = block.system
    expected = Expectations.of(system.equations.problem)
    applies = system.n <= SMALL and expected.is_vague[system.columns].all()
    return block.given if applies and expected.is_unitless and not block.is_marched else None


def inferred(block: "Block") -> Vector:
    """At the sizes that the block's constants suggest, and the signs of the guess."""
    sizes = block.torn.start
    return block.well_inside(np.where(block.given < 0.0, -np.abs(sizes), sizes))


def inferred_for_want_of_a_guess(block: "Block") -> Vector | None:
    return inferred(block) if block.is_vague else None


def inferred_despite_a_guess(block: "Block") -> Vector | None:
    return None if block.is_vague else inferred(block)


def flat(block: "Block") -> Vector | None:
    """Power flow's flat start: no drop along any chain of linear rows, and nothing to cause one."""
    system, pattern = block.system, block.system.pattern
    if system.n <= _FEW or not block.is_vague:
        return None
    y = guess(block)
    linear = np.where(block.linear_rows[pattern.rows], system.slopes(y)[0], 0.0)
    chains = chains_in(pattern, linear)
    if not (count := chains.max() + 1) or count > tuning.SMALL_BLOCK:
        return None
    is_link = (chains >= 0)[pattern.indices] & (linear != 0.0)
    rows, tied = pattern.row_sums(is_link) > 0, np.zeros((system.n, count))
    np.add.at(tied, (pattern.rows[is_link], chains[pattern.indices[is_link]]), linear[is_link])
    sides = pattern.row_sums(linear * y[pattern.indices]) - system.values(y)
    levels = np.linalg.lstsq(tied[rows], np.nan_to_num(sides[rows]))[0]
    y = block.torn.start * np.where(pattern.column_sums(rows[pattern.rows]) > 0, tuning.NUDGE, 1.0)
    is_level = (chains >= 0) & (levels != 0.0)[chains]
    return block.well_inside(np.where(is_level, levels[chains], y)) if is_level.any() else None


def even(block: "Block") -> Vector | None:
    """Each family at one value, as near to the linear rows as that allows."""
    system, (families, counts) = block.system, block.families
    if not block.is_vague or 2 * len(counts) > system.n or len(counts) > tuning.SMALL_BLOCK:
        return None
    sizes = np.exp(np.bincount(families, np.log(block.torn.sizes)) / counts)
    y, pattern, rows = block.well_inside(sizes[families]), system.pattern, block.linear_rows
    residuals, linear = system.values(y), system.linearise(y)
    tied = np.zeros((system.n, len(counts)))
    np.add.at(tied, (pattern.rows, families[pattern.indices]), linear.entries)
    if not (rows.any() and np.isfinite(wanted := -(residuals / linear.lengths)[rows]).all()):
        return None
    return block.inside(y + linear.units * np.linalg.lstsq(tied[rows], wanted, 1e-8)[0][families])


def class_median(block: "Block") -> Vector:
    return block.near_its_class


def like_the_solved(block: "Block") -> Vector | None:
    """Only if most of its variables have solved ones in their class, as an outlet has an inlet."""
    return block.near_its_class if block.known_share > 0.5 else None


def propagated(block: "Block") -> Vector:
    # A tiny default often means "not zero", and is no size.
    nominal = block.system.nominal
    block = block.on(replace(block.system, nominal=np.where(nominal < 1e-6, 1.0, nominal)))
    return block.with_zeros_computed(block.on_linear_rows(block.medians))


@dataclass(eq=False)
class Block:
    """A block that awaits its root, and what is known that may help."""

    system: System
    given: Vector
    solved: Mask
    """The problem's variables whose values their class may copy."""
    substitution: Substitution
    tick: Tick
    earlier: Indices
    """The variables of its latest copy, or -1."""
    is_marched: bool
    solve_parts: Callable[[Equations, Blocks], bool] | None
    """It finds the root of some blocks, in the equations' memory. None within such a call."""
    best: End = field(default_factory=lambda: End(np.zeros(0), np.inf))
    signs: Signs = field(default_factory=dict)
    """Those of the best end, if that is a root."""

    @cached_property
    def torn(self) -> Torn:
        return Torn(self.system)

    @cached_property
    def families(self) -> tuple[Indices, Indices]:
        """A number for each variable's role, and how many have each."""
        roles = Expectations.of(self.system.equations.problem).roles[self.system.columns]
        _, numbers, counts = np.unique(roles, return_inverse=True, return_counts=True)
        return numbers.astype(np.int32), counts.astype(np.int32)

    @property
    def is_vague(self) -> bool:
        """Whether no solved variable vouches for a default that the modeller chose."""
        is_meant = (self.system.defaults != 0.0) & (self.system.defaults != 1.0)
        return not (is_meant & ~np.isnan(self._known)).any()

    def finished(self, y: Vector) -> End:
        """By Newton's method from a point that is near a root, and so tells the sizes."""
        sizes = np.minimum(self.torn.sizes, np.where(y == 0.0, np.inf, np.abs(y)))
        return newton(replace(self.system, nominal=sizes), y, self.tick)

    def well_inside(self, y: Vector) -> Vector:
        system = self.system
        gap = 0.05 * np.minimum(system.x_upper - system.x_lower, np.abs(y))
        return y.clip(system.x_lower + gap, system.x_upper - gap)

    def on(self, system: System) -> "Block":
        return replace(self, system=system)

    @cached_property
    def _known(self) -> Vector:
        equations = self.system.equations
        return class_medians(equations.problem.classes, equations.x, self.solved)[
            self.system.columns
        ]

    @property
    def known_share(self) -> float:
        return 1.0 - float(np.isnan(self._known).mean())

    @cached_property
    def near_its_class(self) -> Vector:
        return self.on_short_rows(self.medians)

    @cached_property
    def has_shared_defaults(self) -> bool:
        problem, columns = self.system.equations.problem, self.system.columns
        if self.system.n <= SMALL or problem.has_no_guess:
            return False
        usual = class_medians(problem.classes, problem.defaults, self.solved)[columns]
        is_astray = np.abs(self._known - usual) > 0.1 * np.abs(usual)
        return bool(((usual == self.given) & is_astray).mean() > tuning.ASTRAY)

    @property
    def medians(self) -> Vector:
        """Each variable at the median of those of its class that are solved already."""
        return self.inside(np.where(np.isnan(self._known), self.given, self._known))

    def inside(self, y: Vector) -> Vector:
        """Off the bounds and off zero, where slopes vanish. A class moves as one."""
        system = self.system
        y, classes = y.clip(system.x_lower, system.x_upper), system.classes
        gap = tuning.NUDGE * np.minimum(system.nominal, system.x_upper - system.x_lower)
        gap *= 0.6 + 0.4 * np.sin(1.0 + classes)
        return np.where(
            y == system.x_upper, y - gap, y + gap * ((y == system.x_lower) | (y == 0.0))
        )

    def apart(self, y: Vector, number: int = 0) -> Vector:
        """With no two values equal, for differences under a logarithm or a quotient."""
        system = self.system
        return system.moved(y, tuning.NUDGE * np.abs(y) * waves(system.n, number), 0.5)

    def defined(self, y: Vector) -> Vector:
        """The point itself, or if a row is undefined there, one close by where fewer are."""
        system = self.system
        if not np.isnan(system.values(y)).any():
            return y
        near = (y, *(self.apart(y, number) for number in range(4)))
        return min(near, key=lambda z: np.count_nonzero(np.isnan(system.values(z))))

    def scattered(self, y: Vector, random: "np.random.Generator", signs: bool = False) -> Vector:
        """Each value times a random factor, mostly the same one for its whole class."""
        system = self.system
        classes = np.unique(system.classes, return_inverse=True)[1]
        tied = system.n > 3 and random.random() < 0.7
        draws = random.normal(size=(2, system.n))[:, classes if tied else slice(None)]
        z = np.where(system.defaults == 0.0, np.maximum(np.abs(y), system.nominal), y)
        z *= np.exp(draws[0] * random.choice([0.3, 1.0, 3.0])) * (np.sign(draws[1]) if signs else 1)
        width = system.x_upper - system.x_lower
        boxed = np.where(np.isfinite(width), system.x_lower + width * random.random(system.n), y)
        return np.where((system.x_lower < z) & (z < system.x_upper), z, y if tied else boxed)

    def around_the_misses(self, y: Vector) -> Iterator[Vector]:
        """With ever more variables started afresh, outward from the rows that do not hold."""
        system, pattern = self.system, self.system.pattern
        rows = np.abs(system.values(y)) > FEASIBLE_WITHIN
        for _ in range(_RINGS):
            near = pattern.column_sums(rows[pattern.rows]) > 0
            yield np.where(near, self.medians, y)
            rows = pattern.row_sums(near[pattern.indices]) > 0

    def on_short_rows(self, y: Vector) -> Vector:
        """The long rows are mostly balances. The rest define properties and connect streams."""
        counts = np.diff(self.system.pattern.indptr)
        short = counts <= np.quantile(counts, _SHORT_ROWS)
        return projected(self.system, y, short, self.tick, np.isnan(self._known))

    def on_linear_rows(self, y: Vector) -> Vector:
        return projected(self.system, y, self.linear_rows, self.tick)

    @cached_property
    def linear_rows(self) -> Mask:
        """Linear in this block's variables, whatever they are in the others."""
        system, y = self.system, self.inside(self.given)
        system.values(y)
        shifted = y * (1.0 + 0.01 * waves(system.n))
        return system.pattern.row_sums(system.slopes(y)[0] != system.slopes(shifted)[0]) == 0

    def with_zeros_computed(self, y: Vector) -> Vector:
        """A default of zero is no guess. Solve for it a row in which all else has a value."""
        system, pattern = self.system, self.system.pattern
        wanted, counts = system.defaults == 0.0, np.diff(pattern.indptr)
        system.equations.x[system.columns] = y
        for _ in range(_MOST_WAVES):
            open_ = wanted[pattern.indices]
            entries = np.flatnonzero(open_ & (pattern.row_sums(open_) == 1)[pattern.rows])
            if len(entries) == 0:
                break
            entries = entries[np.argsort(counts[pattern.rows[entries]], kind="stable")]
            columns, first = np.unique(pattern.indices[entries], return_index=True)
            rows = system.rows[pattern.rows[entries[first]]]
            self.substitution.try_each(rows, system.columns[columns])
            wanted[columns] = False
        return self.inside(system.equations.x[system.columns])
