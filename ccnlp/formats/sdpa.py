"""The SDPA sparse format, as plain data: minimise c·x subject to Σ xᵢFᵢ - F₀ ⪰ 0.

A file gives the number of variables, the number of blocks, the blocks' orders (negative for a
diagonal block), c, and then one entry a line: matrix, block, row, column, value.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ccnlp.formats.cbf import MAX_SIZE
from ccnlp.model.errors import InputError

_PUNCTUATION = str.maketrans(",(){}", "     ")
_COMMENT = re.compile(r'["*#=].*')
_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")
_FIELDS = ("matrix", "block", "row", "column")
# SCIP-SDP extends the format in comments: a keyword, then one *index a line.
_EXTENSION = re.compile(r"^\*(INTEGER|RANK1)\*?[ \t]*((?:\n\*[ \t]*[0-9]{1,9}[ \t]*$)+)", re.M)


@dataclass(frozen=True, eq=False)
class SdpaProblem:
    c: NDArray[np.float64]
    orders: tuple[int, ...]
    """Negative for a diagonal block."""
    indices: NDArray[np.int64]
    """Matrix (0 is F₀), block, row and column. The last three count from 0, and row <= column."""
    values: NDArray[np.float64]
    integers: tuple[int, ...]


def parse_sdpa(text: str, source: str) -> SdpaProblem:
    """Read SDPA text. `source` names it in messages."""
    lines = _Lines(text, source)
    n, blocks = lines.count("the number of variables"), lines.count("the number of blocks")
    orders = tuple(lines.order(word) for word in lines.words(blocks, "the block sizes"))
    c = np.array([lines.number(word) for word in lines.words(n, "the objective's coefficients")])
    first = lines.position
    indices, values = lines.entries()
    indices[:, 1:] -= 1
    _check_ranges(lines, first, indices, n, np.array(orders))
    mirrored = indices[:, 2] > indices[:, 3]
    indices[:, 2:].sort()
    kept = _drop_mirror_images(lines, first, indices, values, mirrored)
    return SdpaProblem(c, orders, indices[kept], values[kept], _integers(text, source))


class _Lines:
    """A cursor over the lines that are neither blank nor comments."""

    def __init__(self, text: str, source: str) -> None:
        plain = [
            line.strip() for line in _COMMENT.sub("", text).translate(_PUNCTUATION).split("\n")
        ]
        self._numbers = [number for number, line in enumerate(plain, 1) if line]
        self._lines = [line for line in plain if line]
        self._source, self.position = source, 0
        if not self._lines:
            raise InputError(f"{source}: the file is empty")

    def error(self, cause: str, position: int | None = None) -> InputError:
        """An error at the given line, or at the one read last."""
        number = self._numbers[self.position - 1 if position is None else position]
        return InputError(f"{self._source}, line {number}: {cause}")

    def words(self, count: int, what: str) -> Iterator[str]:
        """A list may run over several lines, and a label such as mDIM may follow it."""
        left = count
        while left:
            if self.position == len(self._lines):
                raise self.error(f"the file ends where {what} should follow")
            words = self._lines[self.position].split()
            self.position += 1
            yield from words[:left]
            if len(words) > left and _NUMBER.fullmatch(words[left]):
                found = count - left + len(words)
                raise self.error(f"expected {count} for {what}, found {found}")
            left -= min(left, len(words))

    def whole(self, word: str, what: str) -> int:
        if not _WHOLE.fullmatch(word):
            raise self.error(f"{what} must be a whole number, not {word[:30]!r}")
        return int(word)

    def count(self, what: str) -> int:
        (word,) = self.words(1, what)
        if not 1 <= (count := self.whole(word, what)) <= MAX_SIZE:
            raise self.error(f"{what} is {count}; it must be from 1 to {MAX_SIZE}")
        return count

    def order(self, word: str) -> int:
        if not 1 <= abs(order := self.whole(word, "a block's size")) <= MAX_SIZE:
            raise self.error(f"a block's size is {order}; it must be from ±1 to ±{MAX_SIZE}")
        return order

    def number(self, word: str) -> float:
        value = float(word.lower().replace("d", "e")) if _NUMBER.fullmatch(word) else math.nan
        if not math.isfinite(value):
            raise self.error(f"expected a finite number such as -1.5e3, found {word[:30]!r}")
        return value

    def entries(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        if not (rest := self._lines[self.position :]):
            raise self.error("the file ends before any matrix entry")
        layout = np.dtype([("index", np.int64, (4,)), ("value", np.float64)])
        try:
            table = np.loadtxt(rest, layout, ndmin=1)
        except ValueError:
            table = None
        if table is None or not np.isfinite(table["value"]).all():
            table = np.array([self._entry(line) for line in rest], layout)
        return table["index"].copy(), table["value"].copy()

    def _entry(self, line: str) -> tuple[list[int], float]:
        self.position += 1
        if len(words := line.split()) != 5:
            raise self.error(
                "an entry of the sparse format is 5 numbers (matrix, block, row, column, value), "
                f"but this line has {len(words)}"
            )
        indices = [self.whole(words[k], f"the {name}") for k, name in enumerate(_FIELDS)]
        return indices, self.number(words[4])


def _check_ranges(lines: _Lines, first: int, indices: NDArray, n: int, orders: NDArray) -> None:
    matrix, block, row, column = indices.T
    order = orders[block.clip(0, len(orders) - 1)]
    low, high = np.minimum(row, column), np.maximum(row, column)
    faults = {
        f"matrix {{0}} does not exist: they run from 0 to {n}": (matrix < 0) | (matrix > n),
        f"block {{1}} does not exist: they run from 1 to {len(orders)}": (
            (block < 0) | (block >= len(orders))
        ),
        "({2}, {3}) is outside block {1}, whose rows run from 1 to {4}": (
            (low < 0) | (high >= np.abs(order))
        ),
        "({2}, {3}) is off the diagonal of the diagonal block {1}": (order < 0) & (low != high),
    }
    for cause, wrong in faults.items():
        if wrong.any():
            k = int(wrong.argmax())
            raise lines.error(
                cause.format(matrix[k], *indices[k, 1:] + 1, abs(order[k])), first + k
            )


def _drop_mirror_images(
    lines: _Lines, first: int, indices: NDArray, values: NDArray, mirrored: NDArray
) -> NDArray[np.bool_]:
    """Both triangles may be given if they agree. Any other repeat could mean a sum or a change."""
    order = np.lexsort((mirrored, *indices.T))
    repeated = (np.diff(indices[order], axis=0) == 0).all(axis=1)
    one, other = order[:-1][repeated], order[1:][repeated]
    wrong = (mirrored[one] == mirrored[other]) | (values[one] != values[other])
    if wrong.any():
        line = first + np.maximum(one, other)[wrong].min()
        raise lines.error("this position, or its mirror image, already has a value", line)
    kept = np.ones(len(values), dtype=bool)
    kept[other] = False
    return kept


def _integers(text: str, source: str) -> tuple[int, ...]:
    integers: list[int] = []
    for section in _EXTENSION.finditer(text):
        if section[1] == "RANK1":
            line = text.count("\n", 0, section.start()) + 1
            raise InputError(f"{source}, line {line}: RANK1 constraints are not supported")
        integers += [int(word) - 1 for word in section[2].replace("*", " ").split()]
    return tuple(integers)
