"""What to try on one block, in order: a start, and a way from there to a root."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.block_starts import (
    Block,
    class_median,
    even,
    flat,
    guess,
    inferred_despite_a_guess,
    inferred_for_want_of_a_guess,
    last_step,
    like_the_solved,
    no_guess_and_no_units,
    own_guess,
    propagated,
    same_shape,
    shared_guess,
)
from ccnlp.initialise.other_roots import (
    deflated,
    emptied,
    from_these_angles,
    mirrored,
    off_the_plateau,
    pulled_apart,
    root_in_hand,
)
from ccnlp.initialise.source_homotopy import linear_homotopy, source_homotopy
from ccnlp.initialise.tearing import Torn
from ccnlp.linalg.pattern import Vector
from ccnlp.linalg.waves import waves
from ccnlp.local import root_finders
from ccnlp.local.false_roots import BLUR, is_at_a_pole, is_noisy
from ccnlp.local.root_finders import End, Tick
from ccnlp.local.substitution import SMALL
from ccnlp.local.suspect_roots import Sign
from ccnlp.local.system import System
from ccnlp.model.scale import FLOOR
from ccnlp.model.violation import FEASIBLE_WITHIN

Finder = Callable[[System, Vector, Tick], End]

_SHIFTS, _CHORD_STEPS = 12, 12


class Recipe(NamedTuple):
    start: Callable[[Block], Vector | None]
    """None if it does not apply."""
    method: Callable[[Block, Vector], Iterator[End]]
    answers: tuple[Sign, ...] = ()
    """The mild signs on which it gives a second opinion. After a grave one, every recipe does."""


def newton(block: Block, y: Vector) -> Iterator[End]:
    yield _found(block, y, root_finders.newton, root_finders.levenberg_marquardt)


def briefly(block: Block, y: Vector) -> Iterator[End]:
    yield _found(block, y, partial(root_finders.newton, most=tuning.BRIEF_STEPS), None)


def straight(block: Block, y: Vector) -> Iterator[End]:
    """A few steps, in which any variable may change its sign."""
    yield root_finders.newton(block.system, y, block.tick, tuning.BRIEF_STEPS)


def levenberg_marquardt(block: Block, y: Vector) -> Iterator[End]:
    yield _found(block, y, root_finders.levenberg_marquardt, root_finders.newton)


def torn(block: Block, y: Vector) -> Iterator[End]:
    yield block.finished(block.torn.descend(y, block.torn.is_amount, block.tick))


def on_logarithms(block: Block, y: Vector) -> Iterator[End]:
    """With nothing substituted, as a definition may be too steep to follow, or undefined."""
    whole = Torn(block.system, substitutes=False)
    yield block.finished(whole.descend(y, whole.is_amount, block.tick))


def from_starts_of_size_one(block: Block, y: Vector) -> Iterator[End]:
    """Each takes microseconds in the kernel. The first half are positive."""
    system, x, doubtful = block.system, block.system.equations.x, list[Vector]()
    for number in range(tuning.QUICK_STARTS):
        is_positive = 2 * number < tuning.QUICK_STARTS
        if doubtful and not is_positive:
            break
        start = (1.0 + number % 3) * waves(system.n, number)
        x[system.columns] = block.well_inside(np.abs(start) if is_positive else start)
        is_solved, is_doubtful = block.substitution.try_one(system.rows, system.columns)
        if is_solved and not is_doubtful:
            yield End(x[system.columns], 0.0)
        elif is_solved:
            doubtful.append(x[system.columns])
    for root in sorted(doubtful, key=lambda root: np.abs(root).max()):
        yield End(root, 0.0)


def shifted_rows(block: Block, y: Vector) -> Iterator[End]:
    """A root may lie just where a formula is 0/0, as a log-mean of equal differences does.

    Shift each row within the tolerance, and the root moves to where the formula has a value.
    """
    system, (y, misfit) = block.system, block.best
    if misfit in (0.0, np.inf) or not is_noisy(system, y):
        return
    system.values(beside := block.apart(y))  # whose slopes serve, as those at the root are noise
    linear = system.linearise(beside)
    solve = root_finders.solver(system, linear.entries)
    room = np.minimum(0.9 * FEASIBLE_WITHIN, 1e-7 * linear.sizes)
    for number in range(_SHIFTS):
        shift, z = room * np.sign(waves(system.n, number)), beside
        for _ in range(_CHORD_STEPS):
            z = system.moved(z, linear.units * solve((shift - system.values(z)) / linear.lengths))
            if (np.abs(system.values(z)) <= FEASIBLE_WITHIN + BLUR * linear.sizes).all():
                yield End(z, 0.0)


_UNSURE = (Sign.FAR, Sign.SIGNED)
BLOCK = (
    Recipe(last_step, newton),
    Recipe(no_guess_and_no_units, from_starts_of_size_one),
    Recipe(own_guess, newton),
    Recipe(shared_guess, briefly),
    Recipe(same_shape, newton, _UNSURE),
    Recipe(guess, shifted_rows),
    Recipe(guess, linear_homotopy),
    Recipe(flat, straight, _UNSURE),
    Recipe(flat, torn, _UNSURE),
    Recipe(inferred_for_want_of_a_guess, torn, (*_UNSURE, Sign.ABSENT)),
    Recipe(inferred_for_want_of_a_guess, on_logarithms),
    Recipe(even, newton),
    Recipe(class_median, newton),
    Recipe(propagated, newton),
    Recipe(guess, source_homotopy, (Sign.ABSENT,)),
    Recipe(shared_guess, newton),
    Recipe(inferred_despite_a_guess, torn),
    Recipe(guess, levenberg_marquardt, (Sign.LEAPT,)),
    Recipe(propagated, levenberg_marquardt),
)
# These follow each root that is suspect.
ESCAPES = (
    Recipe(root_in_hand, mirrored, (Sign.SIGNED,)),
    Recipe(root_in_hand, emptied),
    Recipe(like_the_solved, newton),
    Recipe(root_in_hand, off_the_plateau),
    Recipe(root_in_hand, deflated, (Sign.VACUOUS,)),
    Recipe(root_in_hand, pulled_apart, (Sign.EXCHANGED,)),
    Recipe(root_in_hand, from_these_angles, (Sign.TURNED,)),
)


def from_a_random_start(block: Block, random: "np.random.Generator") -> Iterator[End]:
    """Each choice is drawn, so that no two tries are alike in the way that made one fail."""
    parts, n = block.torn, block.system.n
    # A few equations say little about sizes, and a few variables can all be hit by chance.
    spread = random.choice([0.5, 1.0, 2.0] if n > SMALL else [1.0, 3.0, 6.0])
    noise = random.choice([0.05, 0.3, 1.0])
    factors = spread * random.normal(size=n)[parts.roles] + noise * random.normal(size=n)
    y = block.well_inside(parts.sizes * np.exp(factors))
    yield block.finished(parts.descend(y, parts.is_amount | (random.random() < 0.3), block.tick))
    floor = random.choice([1e-5, FLOOR, FLOOR, 1.0, 1.0])
    block = block.on(replace(block.system, floor=floor))
    y = block.scattered(block.medians, random, signs=random.random() < 0.2)
    y = (block.on_linear_rows, block.on_short_rows, block.inside)[random.integers(3)](
        block.apart(y)
    )
    y = block.with_zeros_computed(y) if random.random() < 0.75 else y
    if random.random() < 0.25:  # a positive default is only a hint
        block = block.on(replace(block.system, defaults=np.zeros(len(y))))
    yield from (newton, levenberg_marquardt)[random.integers(2)](block, y)


def _found(block: Block, y: Vector, first: Finder, second: Finder | None) -> End:
    """Where one method stops short, another often needs only a few steps."""
    system, tick, y = block.system, block.tick, block.defined(y)
    # A positive default hints at a positive quantity.
    kept = (system.defaults > 0.0) & (y > 0.0) & (system.n > SMALL)
    lower = np.where(kept, system.x_lower.clip(min=0.0), system.x_lower)
    end = first(replace(system, x_lower=lower), y, tick)
    if second and 0.0 < end.misfit < np.inf:
        end = min(end, second(system, end.y, tick), key=lambda end: end.misfit)
    if end.misfit == 0.0 and is_at_a_pole(system, end.y):
        for y in block.around_the_misses(end.y):
            again = root_finders.newton(system, y, tick)
            if again.misfit == 0.0 and not is_at_a_pole(system, again.y):
                return again
    return end
