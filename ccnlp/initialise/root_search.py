"""The search for one block's root, which goes on while the root in hand is suspect."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.block_starts import Block, guess, last_step, same_shape
from ccnlp.initialise.other_roots import exchanged
from ccnlp.initialise.recipes import Recipe, from_a_random_start, straight, torn
from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.local.false_roots import is_blurred, is_false_root
from ccnlp.local.root_finders import End
from ccnlp.local.substitution import SMALL
from ccnlp.local.suspect_roots import (
    GRAVE,
    Expectations,
    Sign,
    Signs,
    collapsed_pairs,
    gravity,
    signs_at,
)
from ccnlp.local.system import CLOSE

_SAME, _AT_THE_GUESS, _NEARLY_A_ROOT = 1e-4, 0.01, 0.01
_OF_THE_SIGN = Sign.NEGATIVE, Sign.SIGNED


class Root(NamedTuple):
    y: Vector
    signs: Signs
    is_drawn: bool


class RootSearch:
    """The best end so far is `block.best`."""

    def __init__(
        self,
        block: Block,
        recipes: tuple[Recipe, ...],
        escapes: tuple[Recipe, ...],
        random: Callable[[], "np.random.Generator"],
        is_wary: bool,
    ) -> None:
        self._block, self._recipes, self._escapes = block, recipes, escapes
        self._random, self._is_wary = random, is_wary
        self._roots: list[Root] = []
        self._escaped: set[tuple[object, ...]] = set()
        self.is_drawn = False
        """Whether the best root came from a random start."""

    @property
    def rejected(self) -> list[Root]:
        return [root for root in self._roots if root.y is not self._block.best.y]

    def tries(self, root: Vector | None, draws: int) -> Iterator[None]:
        """It yields after each try that left it with no root. `root` is one from the guess."""
        block, is_large = self._block, self._block.system.n > tuning.TINY_BLOCK
        if root is not None:
            self._consider(End(root, 0.0), is_founded=block.is_marched)
        for recipe in self._recipes:
            if self._is_wanted(recipe) and (y := recipe.start(block)) is not None:
                is_copied = recipe.start in (last_step, same_shape)
                for end in recipe.method(block, y):
                    is_founded = is_copied or (is_large and recipe.start is not guess)
                    self._consider(end, is_founded, is_signed=recipe.method is straight)
                    if block.best.misfit > 0.0:
                        yield
                    elif not self._is_wanted(recipe):
                        break
        draws, second = draws + tuning.DRAWS_WHEN_SMALL * (block.system.n <= tuning.SMALL_BLOCK), 0
        while second < self._second_draws if self._roots else draws > 0:
            draws, second = draws - 1, second + bool(self._roots)
            for end in from_a_random_start(block, self._random()):
                self._consider(end, is_large, is_drawn=True)
                if block.best.misfit > 0.0:
                    yield
                elif not self._is_grave:
                    break

    @property
    def _best(self) -> Root:
        return min(self._roots, key=self._rank) if len(self._roots) > 1 else self._roots[0]

    @property
    def _second_draws(self) -> int:
        signs, n = self._block.signs, self._block.system.n
        is_worth_it = (Sign.FAR in signs and n <= tuning.TINY_BLOCK) or (
            Sign.ABSENT in signs and n <= tuning.SMALL_BLOCK and self._block.is_vague
        )
        is_wrong = self._is_grave or Sign.EXCHANGED in signs
        return tuning.SECOND_DRAWS if is_wrong else tuning.FAR_DRAWS * is_worth_it

    def _rank(self, root: Root) -> tuple[float, ...]:
        """Of roots that are otherwise alike, the nearest to the defaults, by ratios.

        If those say nothing, the one whose families of amounts are the most even.
        """
        block, system, signs = self._block, self._block.system, dict(root.signs)
        expected, (families, counts) = Expectations.of(system.equations.problem), block.families
        is_size = (expected.is_amount | ~expected.is_vague)[system.columns] | (system.x_lower >= 0)
        is_size &= ~expected.is_angle[system.columns]
        logs = np.log(system.units(root.y) / system.nominal) * is_size
        spread = np.abs(logs - (np.bincount(families, logs) / counts)[families])
        spread = round(float(spread @ (counts > 2)[families]), 1) * block.is_vague
        distance = np.abs(logs).sum() + np.log1p(np.abs(root.y)) @ ~is_size
        if Sign.NEGATIVE in signs:  # a whole family is one fault, however long it is
            signs[Sign.NEGATIVE] = np.unique(families[signs[Sign.NEGATIVE]])
        return *gravity(signs), spread, float(distance)

    @property
    def _is_grave(self) -> bool:
        return any(sign in GRAVE for sign in self._block.signs)

    def _is_wanted(self, recipe: Recipe) -> bool:
        if not self._roots or self._is_grave:
            return True
        signs, system = set(self._block.signs), self._block.system
        if recipe.method is torn and system.n > tuning.MANY_ROWS:
            signs -= {Sign.ABSENT}
        # A new start for a mere sign is dear in a large block, and has no sizes without units.
        if (
            Sign.SIGNED in signs
            and recipe in self._recipes
            and (
                system.n > tuning.MANY_ROWS or Expectations.of(system.equations.problem).is_unitless
            )
        ):
            signs.remove(Sign.SIGNED)
        return not signs.isdisjoint(recipe.answers)

    def _consider(
        self, end: End, is_founded: bool, is_drawn: bool = False, is_signed: bool = False
    ) -> None:
        """A start that is `founded` on more than a vague default may be far from that.

        A root that `is_signed` lies just beside a state of rest, and flows go either way from that.
        """
        block, system = self._block, self._block.system
        if end.misfit == 0.0 and is_blurred(system, end.y):
            end = End(end.y, CLOSE)
        is_no_worse = end.misfit < np.inf and end.misfit <= block.best.misfit
        if not is_no_worse or is_false_root(system, end):
            return
        if end.misfit > 0.0:
            # Local methods near a singular root too slowly to arrive, but it can be left already.
            is_near = self._is_wary and end.misfit < _NEARLY_A_ROOT
            pairs = collapsed_pairs(system, end.y) if is_near else np.zeros(0, np.int32)
            block.best, block.signs = end, {Sign.TRIVIAL: pairs.ravel()} if len(pairs) else {}
            self._escape()
            return
        for known in self._roots:
            if (np.abs(end.y - known.y) <= _SAME * system.units(end.y)).all():
                if is_founded:
                    known.signs.pop(Sign.FAR, None)
                return
        signs = self._signs(end.y, is_founded, is_signed)
        self._roots.append(Root(end.y, signs, is_drawn))
        # From a plateau, even one that is no better, a scan can reach what no descent does.
        if self._best is self._roots[-1] or Sign.IDLE in signs:
            block.best, block.signs, self.is_drawn = end, signs, is_drawn
            self._escape()
            y, block.signs, self.is_drawn = self._best
            block.best = End(y, 0.0)

    def _signs(self, y: Vector, is_founded: bool, is_signed: bool) -> Signs:
        """Those of the root itself, and those that only the way to it shows."""
        block, system = self._block, self._block.system
        if not self._is_wary or (np.abs(y - block.given) <= _AT_THE_GUESS * system.units(y)).all():
            return {}
        signs = signs_at(system, y) | exchanged(block, y)
        if not is_founded and len(leapt := _leapt(block, y)):
            signs[Sign.LEAPT] = leapt
        waived = [Sign.FAR] * (is_founded or not block.is_vague) + [*_OF_THE_SIGN] * is_signed
        signs = {sign: places for sign, places in signs.items() if sign not in waived}
        # What vanished at one root is an amount, so a root where it is negative is no better.
        if Sign.ABSENT in block.signs or Sign.VACUOUS in block.signs:
            least = Expectations.of(system.equations.problem).absent[system.columns]
            if (is_negative := (np.abs(block.best.y) < least) & (y < -least)).any():
                signs.setdefault(Sign.SIGNED, np.flatnonzero(is_negative).astype(np.int32))
        return signs

    def _escape(self) -> None:
        block = self._block
        if not block.signs or (kinds := (*block.signs, bool(self._roots))) in self._escaped:
            return
        self._escaped.add(kinds)
        for recipe in self._escapes:
            if self._is_wanted(recipe) and (y := recipe.start(block)) is not None:
                for end in recipe.method(block, y):
                    self._consider(end, is_founded=False, is_drawn=self.is_drawn)
                    if not self._is_wanted(recipe):
                        break


def _leapt(block: Block, y: Vector) -> Indices:
    """The variables of a small block that have two bounds, and fell or rose far from a guess."""
    system = block.system
    is_meant = (system.defaults > 1.0) & (system.x_lower > 0.0) & (system.x_upper < np.inf)
    is_far = np.abs(np.log(y / system.defaults)) > np.log(tuning.LEAP)
    return np.flatnonzero(is_meant & is_far & (1 < system.n <= SMALL)).astype(np.int32)
