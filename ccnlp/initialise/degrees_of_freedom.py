"""Block after block, in a problem with decisions: variables that no row determines.

They are held at their values. But no one chose those for the purpose, so when a block resists,
it is solved again together with all before it, by corrections of minimum norm.
"""

import numpy as np

from ccnlp.expr.selected import spans
from ccnlp.initialise.block_solver import BlockSolver, Search
from ccnlp.local.root_finders import End, minimum_norm

_MOST_CORRECTIONS = 40


def with_decisions_held(solver: BlockSolver, draws: int) -> Search:
    return solver.search(draws)


def with_decisions_free(solver: BlockSolver, draws: int) -> Search:
    """With no draws, a block gets only two tries before the decisions move."""
    count, is_exact = len(solver.blocks.sizes), True
    for _ in range(_MOST_CORRECTIONS):
        if (yield from solver.advance(count, 0, None if draws else 2)):
            return is_exact
        if (misfit := _correct(solver)) == np.inf:
            break
        solver.reached, is_exact = solver.reached + 1, misfit == 0.0
        yield
    return False


def _correct(solver: BlockSolver) -> float:
    equations, problem, x = solver.equations, solver.equations.problem, solver.equations.x
    rows = solver.blocks.rows[: solver.blocks.starts[solver.reached + 1]]
    columns = np.unique(problem.pattern.indices[spans(problem.pattern.indptr, rows)[1]])
    system = equations.system(rows, columns[problem.free[columns]])
    kept, block = x.copy(), solver.block(solver.reached)
    own, best = block.system.columns, End(kept[system.columns], np.inf)
    for y in (block.medians, kept[own]):
        x[:] = kept
        x[own] = block.defined(y)
        end = minimum_norm(system, x[system.columns], solver.means.tick)
        if (best := min(best, end, key=lambda end: end.misfit)).misfit == 0.0:
            break
    x[system.columns] = best.y
    return best.misfit
