"""A problem's equalities solved block after block, going back when a block has no root."""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccnlp import tuning
from ccnlp.expr.selected import spans
from ccnlp.initialise.block_starts import Block
from ccnlp.initialise.recipes import Recipe, from_a_random_start
from ccnlp.linalg.pattern import Mask, Vector
from ccnlp.local.deflation import absent
from ccnlp.local.false_roots import is_false_root
from ccnlp.local.root_finders import End, Tick, newton
from ccnlp.local.substitution import SMALL, Substitution
from ccnlp.local.system import Equations, System
from ccnlp.structure.blocks import Blocks

_MOST_COPIES = 4

# It yields after each try that failed, so that its caller may pause it, and returns its success.
Search = Generator[None, None, bool]


class Means(NamedTuple):
    recipes: tuple[Recipe, ...]
    escapes: tuple[Callable[[System, Vector, Tick], Vector], ...]
    """Each leads from a trivial root to another, or returns it."""
    tick: Tick
    random: Callable[[], "np.random.Generator"]


class BlockSolver:
    """The point so far is `equations.x`."""

    def __init__(
        self, equations: Equations, blocks: Blocks, means: Means, solved: Mask | None = None
    ) -> None:
        """`solved` marks variables solved before these blocks, which are then part of another."""
        self.equations, self.blocks, self.means, self._before = equations, blocks, means, solved
        self._substitution = Substitution(equations)
        self._given = equations.x.copy()
        self.reached = 0
        """The first block that is not solved."""
        self.drawn: set[int] = set()
        """The blocks that were solved from a random start."""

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
        while (number := self._substitution.advance(self.blocks, number + 1)) < len(sizes):
            if sizes[number] > SMALL:
                block = self.block(number)
                end = newton(block.system, block.medians, self.means.tick)
                x[block.system.columns] = block.given if end.misfit else end.y
        reached = x.copy()
        x[:] = kept
        return reached

    def advance(self, until: int, draws: int, tries: int | None = None) -> Search:
        x, checked = self.equations.x, self.reached
        while True:
            self.reached = self._substitution.advance(self.blocks, self.reached)
            is_undone = self._leave_trivial_roots(checked)
            checked = self.reached
            if is_undone:
                continue
            if self.reached >= until:
                return True
            block = self.block(self.reached)
            for end in islice(self._ends(block, draws), tries):
                if end.misfit < block.best.misfit and not is_false_root(block.system, end):
                    block.best = end
                x[block.system.columns] = block.best.y
                if block.best.misfit == 0.0:
                    break
                yield
            else:
                return False
            self.reached += 1

    def block(self, number: int) -> Block:
        """With its variables back at the values that they were given."""
        system = self.equations.system(*self.blocks.members(number))
        self.equations.x[system.columns] = given = self._given[system.columns]
        return Block(
            system, given, self._solved(), self._substitution, self.means.tick,
            partial(self._root_of_a_copy, number, system),
            self._solve_parts if self._before is None else None, End(given, np.inf),
        )  # fmt: skip

    def _ends(self, block: Block, draws: int) -> Iterator[End]:
        self.drawn.discard(self.reached)
        for start, method in self.means.recipes:
            if (y := start(block)) is not None:
                yield from method(block, y)
        self.drawn.add(self.reached)
        for _ in range(draws + tuning.DRAWS_WHEN_SMALL * (block.system.n <= SMALL)):
            yield from from_a_random_start(block, self.means.random())

    def _leave_trivial_roots(self, first: int) -> bool:
        """Whether a solved block from `first` on had one. Those after it are undone."""
        if self._before is not None:
            return False
        x, starts = self.equations.x, self.blocks.starts[first : self.reached + 1]
        columns = self.blocks.columns[starts[0] : starts[-1]]
        gone = np.append(0, absent(x[columns], self.equations.problem.defaults[columns]).cumsum())
        counts = np.diff(gone[starts - starts[0]])
        for number in (first + np.flatnonzero((counts > 1) & (counts < np.diff(starts)))).tolist():
            system = self.equations.system(*self.blocks.members(number))
            root = x[system.columns]
            for escape in self.means.escapes:
                x[system.columns] = other = escape(system, root, self.means.tick)
                if other is not root:
                    later = self.blocks.columns[self.blocks.starts[number + 1] :]
                    x[later], self.reached = self._given[later], number + 1
                    return True
        return False

    def _root_of_a_copy(self, number: int, system: System) -> Vector | None:
        key, order = system.layout.shape
        for earlier in np.flatnonzero(self.blocks.sizes[:number] == system.n)[::-1][:_MOST_COPIES]:
            other = self.equations.system(*self.blocks.members(earlier)).layout
            if other.shape[0] == key:
                y = np.empty(system.n)
                y[order] = self.equations.x[other.columns[other.shape[1]]]
                return y
        return None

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
