"""A problem's equalities solved block after block, going back when a block has no root."""

from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.expr.selected import spans
from ccnlp.initialise.block_starts import Block
from ccnlp.initialise.recipes import Recipe
from ccnlp.initialise.root_search import Root, RootSearch
from ccnlp.linalg.pattern import Indices, Mask, Vector
from ccnlp.local.root_finders import End, Tick, newton
from ccnlp.local.substitution import SMALL, Substitution
from ccnlp.local.suspect_roots import Signs
from ccnlp.local.system import Equations
from ccnlp.problem.problem import Problem
from ccnlp.structure.blocks import Blocks
from ccnlp.structure.shapes import Copies, copies_in

# It yields after each try that failed, so that its caller may pause it, and returns its success.
Search = Generator[None, None, bool]


class Means(NamedTuple):
    recipes: tuple[Recipe, ...]
    escapes: tuple[Recipe, ...]
    tick: Tick
    random: Callable[[], "np.random.Generator"]


class BlockSolver:
    """The point so far is `equations.x`."""

    def __init__(
        self, equations: Equations, blocks: Blocks, means: Means, solved: Mask | None = None
    ) -> None:
        """`solved` marks variables solved before these blocks, which are then part of another."""
        self.equations, self.blocks, self.means, self._before = equations, blocks, means, solved
        self._given, problem = equations.x.copy(), equations.problem
        self.copies = problem.analysis.once(
            (Copies, hash(blocks.rows.tobytes()), hash(blocks.columns.tobytes())),
            lambda: copies_in(problem.pattern, equations.rows, blocks),
        )
        self._previous = _marched(problem, blocks, self.copies, self._given)
        self._substitution = Substitution(equations, self._previous)
        self.reached = 0
        """The first block that is not solved."""
        self.drawn: set[int] = set()
        """The blocks that were solved from a random start."""
        self.rejected: dict[int, list[Root]] = {}
        """The other roots that were found for each block."""
        self.signs: dict[int, Signs] = {}
        self._in_hand: Vector | None = None
        self._exhausted: dict[int, Vector] = {}
        """The blocks on which every recipe has failed, and the point before each."""

    def resume(self, root: Vector, number: int) -> None:
        """Keep this root's earlier blocks, and look for a better one from this block on."""
        columns = self.blocks.columns[: self.blocks.starts[number + 1]]
        self.equations.x[columns], self.reached, self._in_hand = root[columns], number, root

    def step_of(self, column: int) -> int:
        """Its block's number from 1 in a chain of copies, or 0."""
        count = 0
        while self.copies.is_chained[column]:
            column, count = self.copies.earlier[column], count + 1
        return count and count + 1

    def search(self, draws: int) -> Search:
        """Go on from `reached`, with this many random starts for a block that needs them."""
        while not (yield from self.advance(len(self.blocks.sizes), draws)):
            if self._before is not None or not (yield from self._go_back()):
                return False
        return True

    def best_effort(self) -> Vector:
        """The point with the blocks after a failed one solved too, as far as that is easy."""
        x, number, sizes = self.equations.x, self.reached, self.blocks.sizes
        kept = x.copy()
        while (number := self._substitution.advance(self.blocks, number + 1)[0]) < len(sizes):
            if sizes[number] > SMALL:
                block = self.block(number)
                end = newton(block.system, block.medians, self.means.tick)
                x[block.system.columns] = block.given if end.misfit else end.y
        reached = x.copy()
        x[:] = kept
        return reached

    def advance(self, until: int, draws: int, tries: int | None = None) -> Search:
        x, is_wary = self.equations.x, self._before is None
        while True:
            has_root, self._in_hand = self._in_hand is not None, None
            if not has_root:
                self.reached, has_root = self._substitution.advance(
                    self.blocks, self.reached, is_wary
                )
            if (number := self.reached) >= until:
                return True
            root = x[np.sort(self.blocks.members(number)[1])] if has_root else None
            block, (recipes, escapes, _, random) = self.block(number), self.means
            before = x[self.blocks.columns[: self.blocks.starts[number]]]
            is_new = not np.array_equal(before, self._exhausted.get(number, [np.nan]))
            search = RootSearch(block, recipes * is_new, escapes, random, is_wary)
            for _ in islice(search.tries(root, draws), tries):
                x[block.system.columns] = block.best.y
                yield
            x[block.system.columns] = block.best.y
            if block.best.misfit > 0.0:
                self._exhausted |= {} if tries else {number: before}
                return False
            (self.drawn.add if search.is_drawn else self.drawn.discard)(number)
            self.rejected[number], self.signs[number] = search.rejected, block.signs
            self.reached += 1

    def block(self, number: int) -> Block:
        """With its variables back at the values that they were given."""
        system = self.equations.system(*self.blocks.members(number))
        self.equations.x[system.columns] = given = self._given[system.columns]
        return Block(
            system, given, self._solved(), self._substitution, self.means.tick,
            self.copies.earlier[system.columns], bool(self._previous[system.columns[0]] >= 0),
            self._solve_parts if self._before is None else None, End(given, np.inf),
        )  # fmt: skip

    def _solved(self) -> Mask:
        solved = np.zeros(len(self._given), bool) if self._before is None else self._before.copy()
        solved[self.blocks.columns[: self.blocks.starts[self.reached]]] = True
        return solved

    def _solve_parts(self, equations: Equations, blocks: Blocks) -> bool:
        inner = BlockSolver(equations, blocks, self.means, self._solved())
        for _ in inner.search(0):
            pass
        return inner.reached == len(blocks.sizes)

    def _go_back(self) -> Search:
        """Give an earlier block another of its roots, if the failed block can be solved then."""
        x, failed = self.equations.x, self.reached
        kept = x.copy()
        for number in islice(self._nonlinear_ancestors(failed), tuning.ANCESTORS):
            self.reached = number
            block = self.block(number)
            for root in self._other_roots(block, kept[block.system.columns]):
                later = self.blocks.columns[self.blocks.starts[failed] :]
                x[:] = kept
                x[later], x[block.system.columns] = self._given[later], root
                self.reached = number + 1
                if (yield from self.advance(failed + 1, 0)):
                    return True
                x[:] = kept
            x[:], self.reached = kept, failed
            yield
        return False

    def _other_roots(self, block: Block, root: Vector) -> Iterable[Vector]:
        system, roots = block.system, [root]
        for number in range(tuning.OTHER_ROOT_DRAWS):
            y = block.scattered(root, self.means.random(), signs=True) if number else -root
            end = newton(system, block.inside(y), self.means.tick)
            near = 1e-6 * (np.abs(end.y) + system.nominal)
            if end.misfit == 0.0 and all((np.abs(end.y - old) > near).any() for old in roots):
                roots.append(end.y)
        return roots[1:]

    def _nonlinear_ancestors(self, number: int) -> Iterator[int]:
        """The small blocks that this one needs and that may have another root, nearest first."""
        rows, blocks = self.equations.rows, self.blocks
        block_of = np.full(len(self._given), number)
        block_of[blocks.columns] = np.repeat(np.arange(len(blocks.sizes)), blocks.sizes)
        queue, seen = [number], {number}
        for later in queue:
            members, columns = blocks.members(later)
            entries = spans(rows.indptr, members)[1]
            in_formulas = np.isin(rows.indices[entries], columns) & (rows.linear[entries] == 0.0)
            if later != number and len(members) <= SMALL and in_formulas.any():
                yield later
            needed = set(block_of[rows.indices[entries]].tolist()) - seen
            seen |= needed
            queue += sorted(needed, reverse=True) if len(queue) < 50 * tuning.ANCESTORS else []


def _marched(problem: Problem, blocks: Blocks, copies: Copies, guess: Vector) -> Indices:
    """The variable that each starts from, or -1. A guess that changes by steps is followed."""
    is_flat = copies.is_chained.copy()
    for declared in (guess, problem.x_lower, problem.x_upper):
        is_flat &= declared == declared[copies.earlier]
    numbers = np.repeat(np.arange(len(blocks.sizes)), blocks.sizes)
    is_flat[blocks.columns] = (np.bincount(numbers, ~is_flat[blocks.columns]) == 0)[numbers]
    return np.where(is_flat, copies.earlier, -1).astype(np.int32)
