"""Compiled reading of the body's segments. Every index is checked here, and trusted after."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.formats.nl.formulas import TOKENS, Tokens, expression, linear_terms
from ccnlp.formats.nl.scanner import (
    AT,
    MARK,
    Malformed,
    Source,
    expect_line,
    finite,
    has_field,
    index,
    integer,
    length,
    letter,
    next_line,
    real,
    word,
)
from ccnlp.model.protocol import Indices, Mask, Vector
from ccnlp.runtime.kernels import helper, int64, lean_kernel

_C, _O, _V, _J, _G, _F, _S, _L, _X, _D, _R, _B, _K, _BIG_K = b"COVJGFSLxdrbkK"

# The columns of `Body.segments`. FIRST and COUNT say which of `Body.pairs` it holds.
KEY, OFFSET, NUMBER, FIRST, COUNT, NAME_START, NAME_END = range(7)
# Places in `Body.used`.
FORMULAS, SEGMENTS, PAIRS, JACOBIAN, GRADIENT = range(5)


class Entries(NamedTuple):
    owners: Indices
    columns: Indices
    values: Vector
    given: Mask
    """Which rows or objectives have had their segment."""


class Body(NamedTuple):
    starts: Indices
    row_formulas: Indices
    objective_formulas: Indices
    maximise: Mask
    x_bounds: Vector
    row_bounds: Vector
    partners: Indices
    """The variable that each row is complementary to, or -1."""
    jacobian: Entries
    gradient: Entries
    column_counts: NDArray[np.int64]
    segments: Indices
    """Every segment but those that continue a run of C, V or J segments."""
    pair_indices: Indices
    pair_values: Vector
    used: NDArray[np.int64]
    seen_at: Indices


@lean_kernel
def read_segments(source: Source, tokens: Tokens, body: Body) -> None:
    n, m, objectives = tokens.variables, len(body.row_formulas), len(body.objective_formulas)
    previous = 0
    while next_line(source):
        offset, key = source.state[AT], letter(source)
        number, first, name = 0, body.used[PAIRS], (0, 0)
        if key in (_C, _O, _V):
            number = _formula(source, tokens, body, key)
        elif key == _J:
            _coefficients(source, body, body.jacobian, int64(JACOBIAN))
        elif key == _G:
            number = _coefficients(source, body, body.gradient, int64(GRADIENT))
        elif key in (_R, _B):
            _bounds(source, body, key == _R)
        elif key in (_X, _D):
            _pairs(source, body, length(source), n if key == _X else m, key != _S)
        elif key == _S:
            number, count = integer(source), length(source)
            name = word(source)
            size = (n, m, objectives, int64(1))[number & 3]
            _pairs(source, body, count, size, number & 4 != 0 or source.integer_bytes == 0)
        elif key in (_K, _BIG_K):
            if integer(source) != n - 1:
                raise Malformed("the k segment must have one count fewer than there are variables")
            for column in range(n - 1):
                expect_line(source)
                body.column_counts[column] = integer(source)
        elif key == _F:
            number = index(source, tokens.functions)
            integer(source)
            integer(source)
            name = word(source)
        elif key == _L:
            raise Malformed("logical constraints are not supported")
        else:
            raise Malformed("expected the start of a segment")
        if key != previous or key not in (_C, _V, _J):
            if body.used[SEGMENTS] == len(body.segments):
                raise Malformed("too many segments")
            record = (key, offset, number, first, body.used[PAIRS] - first, name[0], name[1])
            for column in range(len(record)):
                body.segments[body.used[SEGMENTS], column] = record[column]
            body.used[SEGMENTS] += 1
        previous = key


@helper
def _formula(source: Source, tokens: Tokens, body: Body, key: int) -> int:
    if key == _V:
        owners, number = tokens.defined, integer(source) - tokens.variables
    else:
        owners = body.row_formulas if key == _C else body.objective_formulas
        number = integer(source)
    if not 0 <= number < len(owners):
        raise Malformed("an index is outside the range that the header gives")
    if owners[number] >= 0:
        raise Malformed("this segment is given twice")
    if key == _O:
        body.maximise[number] = integer(source) != 0
    elif key == _V:
        count = length(source)
        integer(source)
        linear_terms(source, tokens, count)
    expression(source, tokens)
    owners[number] = body.used[FORMULAS]
    body.used[FORMULAS] += 1
    body.starts[body.used[FORMULAS]] = tokens.used[TOKENS]
    return number


@helper
def _coefficients(source: Source, body: Body, entries: Entries, counter: int) -> int:
    segment, owner = source.state[MARK], index(source, len(entries.given))
    if entries.given[owner]:
        raise Malformed("this segment is given twice")
    entries.given[owner] = True
    for _ in range(length(source)):
        expect_line(source)
        column, value = index(source, len(body.seen_at)), finite(source)
        if counter == JACOBIAN and body.column_counts[0] < 0 and has_field(source):
            value = finite(source)  # with no k segment, a place in the matrix may come between
        if body.seen_at[column] == segment:
            raise Malformed("a variable is listed twice in one segment")
        body.seen_at[column] = segment
        place = body.used[counter]
        if place == len(entries.values):
            raise Malformed("more nonzeros than the header gives")
        entries.owners[place], entries.columns[place], entries.values[place] = owner, column, value
        body.used[counter] += 1
    return owner


@helper
def _bounds(source: Source, body: Body, of_rows: bool) -> None:
    bounds = body.row_bounds if of_rows else body.x_bounds
    for item in range(bounds.shape[1]):
        expect_line(source)
        kind = letter(source) - ord("0")
        if not 0 <= kind <= 4 + of_rows or (source.integer_bytes == 0 and _touches_next(source)):
            raise Malformed("expected a bound, whose type is 0 to 4, or 5 for a complementary row")
        if of_rows:
            body.partners[item] = -1
        if kind == 5:
            _complement(source, body, item)
            continue
        lower = real(source) if kind in (0, 2, 4) else -np.inf
        upper = real(source) if kind in (0, 1) else lower if kind == 4 else np.inf
        if lower == np.inf or upper == -np.inf:
            raise Malformed("a lower bound of infinity, or an upper bound of minus infinity")
        bounds[0, item], bounds[1, item] = lower, upper


@helper
def _complement(source: Source, body: Body, row: int) -> None:
    """The flags say which of the variable's bounds take part: 1 the lower, and 2 the upper."""
    flags, variable = integer(source), integer(source)
    if not 0 <= flags <= 3:
        raise Malformed("the flags of a complementarity condition must be 0 to 3")
    if not 1 <= variable <= body.x_bounds.shape[1]:
        raise Malformed("a complementarity condition must name a variable, counted from 1")
    body.partners[row] = variable - 1
    body.row_bounds[0, row] = -np.inf if flags & 2 else 0.0
    body.row_bounds[1, row] = np.inf if flags & 1 else 0.0


@helper
def _touches_next(source: Source) -> bool:
    at = source.state[AT]
    return at < len(source.data) and source.data[at] > ord("#")


@helper
def _pairs(source: Source, body: Body, count: int, size: int, reals: bool) -> None:
    for _ in range(count):
        expect_line(source)
        place = body.used[PAIRS]
        body.pair_indices[place] = index(source, size)
        body.pair_values[place] = real(source) if reals else float(integer(source))
        body.used[PAIRS] += 1
