"""Solve a block with its sources switched off, and then let them grow to their full size.

Without transfer and reaction every stream passes through unchanged, and the block falls apart
into small ones. From there continuation follows the state that the plant would reach.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.block_starts import Block
from ccnlp.initialise.sources import sources_in
from ccnlp.linalg.ldl import Breakdown
from ccnlp.linalg.pattern import Mask, Vector
from ccnlp.local.continuation import Homotopy, follow
from ccnlp.local.root_finders import End
from ccnlp.local.substitution import SMALL
from ccnlp.local.system import System
from ccnlp.model.scale import Scale
from ccnlp.structure.blocks import Blocks, blocks_of
from ccnlp.structure.matching import cheapest_matching


def source_homotopy(block: Block, y: Vector) -> Iterator[End]:
    system = block.system
    if block.solve_parts and system.n > SMALL and (sources := sources_in(system)).any():
        for shift in (_trickle(system, sources), np.zeros(system.n)):
            yield _grown(block, sources, shift)


def linear_homotopy(block: Block, y: Vector) -> Iterator[End]:
    """Where the rows' linear parts alone have one root, all their formulas are the sources.

    That root is the state with no reaction, or at the beginning of a step in time.
    """
    system, rows = block.system, block.system.equations.rows
    linear = rows.linear[system.layout.entries]
    if system.n == 1 or not (system.pattern.column_sums(linear != 0.0) > 0).all():
        return
    plain = rows._replace(root=np.full_like(rows.root, system.equations.tape.n))
    plain = plain._replace(root_scale=rows.root_scale * (rows.root == plain.root))
    easy, zeros = replace(system, equations=replace(system.equations, rows=plain)), 0.0 * y
    scale = Scale.of(system.pattern, linear, np.ones(system.n))
    try:
        y = system.layout.lu.factorise(scale.entries)(-easy.values(zeros) / scale.lengths)
    except Breakdown:
        return
    if np.abs(y).max() > 0.0 and np.isfinite(system.values(y := block.inside(y))).all():
        sizes = np.where(np.abs(y) > system.nominal, np.abs(y), system.nominal)
        yield follow(Homotopy(replace(system, nominal=sizes), easy), y, block.tick)


def _grown(block: Block, sources: Mask, shift: Vector) -> End:
    system, y = block.system, block.given
    equations, pattern = system.equations, system.pattern
    entries = np.where(sources, equations.rows.linear[system.layout.entries], 0.0)
    linear, target = equations.rows.linear.copy(), equations.target.copy()
    linear[system.layout.entries] -= entries
    target[system.rows] += shift
    uncoupled = replace(equations, rows=equations.rows._replace(linear=linear), target=target)
    rest = pattern.only(~sources)
    parts = blocks_of(rest, cheapest_matching(rest, np.zeros(len(rest.indices))))
    equations.x[system.columns] = y
    rows, columns = system.rows[parts.rows], system.columns[parts.columns]
    if not (
        block.solve_parts and block.solve_parts(uncoupled, Blocks(rows, columns, parts.starts))
    ):
        return End(y, np.inf)
    easy = uncoupled.system(system.rows, system.columns)
    return follow(Homotopy(system, easy), equations.x[system.columns], block.tick)


def _trickle(system: System, sources: Mask) -> Vector:
    """A small positive source in each law whose streams cannot be negative."""
    pattern, equations = system.pattern, system.equations
    y = np.where(system.defaults == 0.0, 0.0, system.nominal)
    system.values(y)
    terms = np.abs(system.slopes(y)[0] * y[pattern.indices])
    positive = ~sources & (system.x_lower >= 0.0)[pattern.indices]
    sizes = pattern.row_sums(terms * positive) / np.maximum(pattern.row_sums(positive), 1)
    signs = np.sign(pattern.row_sums(sources * equations.rows.linear[system.layout.entries]))
    return -tuning.TRICKLE * signs * sizes
