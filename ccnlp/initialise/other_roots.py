"""Ways from a suspect root to another."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.block_starts import Block, guess, inferred
from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.local import deflation
from ccnlp.local.root_finders import End, levenberg_marquardt, newton
from ccnlp.local.suspect_roots import Expectations, Sign, Signs, collapsed_pairs
from ccnlp.model.violation import NEARLY_FEASIBLE


def root_in_hand(block: Block) -> Vector:
    return block.best.y


def deflated(block: Block, root: Vector) -> Iterator[End]:
    if Sign.VACUOUS in block.signs:
        starts = [guess(block), *([inferred(block)] if block.is_vague else [])]
        starts = starts if block.system.n <= tuning.SMALL_BLOCK else []
        yield from deflation.deflated(block.system, root, starts, block.tick)


def mirrored(block: Block, root: Vector) -> Iterator[End]:
    """A variable that enters through even powers has a root of each sign."""
    places = [*block.signs.get(Sign.NEGATIVE, ()), *block.signs.get(Sign.SIGNED, ())]
    if places:
        y = root.copy()
        y[places] *= -1.0
        yield newton(block.system, block.inside(y), block.tick)


def off_the_plateau(block: Block, root: Vector) -> Iterator[End]:
    """Scan the idle variables for where the rows stop holding, as where two phases can exist."""
    if Sign.IDLE not in block.signs:
        return
    system, places, starts = block.system, block.signs[Sign.IDLE], []
    ends = np.outer([1.0 / tuning.FAR, tuning.FAR], root[places])
    ends = ends.clip(system.x_lower[places], system.x_upper[places])
    for values in np.geomspace(ends[0], ends[1], tuning.SCAN):
        y = root.copy()
        y[places] = values
        residuals = system.values(y)
        if NEARLY_FEASIBLE < (misfit := system.linearise(y).misfit(residuals)) < np.inf:
            starts.append((misfit, y))
    for _, y in sorted(starts, key=lambda start: start[0])[: tuning.SCAN_STARTS]:
        yield newton(system, block.inside(y), block.tick)


def emptied(block: Block, root: Vector) -> Iterator[End]:
    """With the fractions that were over 1 held to it at first, as when a phase has run out."""
    if Sign.OVERFULL in block.signs:
        system, upper = block.system, block.system.x_upper.copy()
        upper[block.signs[Sign.OVERFULL]] = 1.0
        end = levenberg_marquardt(replace(system, x_upper=upper), root.clip(max=upper), block.tick)
        yield newton(system, end.y, block.tick)


def from_these_angles(block: Block, root: Vector) -> Iterator[End]:
    """With the other variables back at their guess, as voltages are behind a phase shifter."""
    if Sign.TURNED in block.signs:
        is_angle = Expectations.of(block.system.equations.problem).is_angle[block.system.columns]
        turns = math.tau * np.round((root - block.system.defaults) / math.tau) * is_angle
        if turns.any():
            yield newton(block.system, block.inside(root := root - turns), block.tick)
        for angles in (root, np.full(len(root), np.median(root[block.signs[Sign.TURNED]]))):
            y = np.where(is_angle, angles, block.given)
            yield newton(block.system, block.inside(y), block.tick)


def pulled_apart(block: Block, root: Vector) -> Iterator[End]:
    """Descend with one pair kept apart by a row of its own, and then let it go."""
    if Sign.TRIVIAL not in block.signs and Sign.EXCHANGED not in block.signs:
        return
    torn = block.torn
    if Sign.EXCHANGED in block.signs:
        y = root.copy()
        twins = block.signs[Sign.EXCHANGED].reshape(2, -1)
        y[twins] = root[twins[::-1]]
        yield newton(block.system, y, block.tick)
    pairs = torn.twins if len(torn.twins) else collapsed_pairs(block.system, root)
    pairs = pairs[np.lexsort((-root[pairs[:, 0]], -(1 * torn.is_tear)[pairs].sum(axis=1)))]
    # Two liquids are each rich in what the other lacks.
    for (a, b), (c, d) in combinations(pairs[:2].tolist(), 2) if not len(torn.twins) else ():
        for rich, poor in ([a, d], [b, c]), ([a, c], [b, d]):
            y = root.copy()
            y[rich], y[poor] = 2.0 * y[rich], y[poor] / tuning.FAR
            yield block.finished(torn.descend(block.inside(y), torn.is_amount, block.tick))
    for low, high in _in_order(block, pairs)[: tuning.PAIRS].tolist():
        for start in (block.well_inside(torn.start), root):
            for down, up, factor in tuning.SEPARATIONS:
                y = start.copy()
                y[[low, high]] = np.sort(y[[low, high]]) * [down, up]
                y = torn.descend(block.inside(y), torn.is_amount, block.tick, (low, high, factor))
                yield block.finished(torn.descend(y, torn.is_amount, block.tick))


def exchanged(block: Block, y: Vector) -> Signs:
    """The sign, if it shows. Only the torn block knows its twins, so a quick screen comes first."""
    if not 2 < block.system.n <= tuning.SMALL_BLOCK:
        return {}
    if len(pair := block.signs.get(Sign.TRIVIAL, ())) == 2:  # so the root in hand has shown them
        low, high = _in_order(block, np.array([pair])).T
    elif _may_be_exchanged(block, y):
        low, high = _in_order(block, block.torn.twins).T
    else:
        return {}
    is_exchanged = y[low] > (1.0 + 1e-3) * y[high]
    return {Sign.EXCHANGED: np.append(low, high)} if is_exchanged.any() else {}


def _may_be_exchanged(block: Block, y: Vector) -> bool:
    """Twins are the only two of their role."""
    roles = Expectations.of(block.system.equations.problem).roles[block.system.columns]
    order = np.argsort(roles, kind="stable")
    low, high = _in_order(block, order[np.bincount(roles)[roles[order]] == 2].reshape(-1, 2)).T
    # Where a real guess ties, nothing speaks for the order in the model.
    is_open = block.is_vague | (block.given[low] != block.given[high])
    return bool((is_open & (y[low] > (1.0 + 1e-3) * y[high])).any())


def _in_order(block: Block, pairs: Indices) -> Indices:
    """The smaller first, by the guess. Where that ties, by the order in the model."""
    is_reversed = block.given[pairs[:, 0]] > block.given[pairs[:, 1]]
    return np.where(is_reversed[:, None], pairs[:, ::-1], pairs)
