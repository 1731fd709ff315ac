"""Numbers, or names with numbers, in text that a person typed or a spreadsheet wrote."""

import csv
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ccnlp.model.errors import InputError

Pair = tuple[str, Any]

_NUMBER = re.compile(r"[+-]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?|inf(?:inity)?|nan)", re.I)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SUBSCRIPT = re.compile(r"(?<=\w)\[[^\[\]]*\]")
_TYPOGRAPHY = str.maketrans("\u2212\u2013\u00a0\u202f\u201c\u201d", '--  ""')
# Inside a subscript these separate nothing, so they hide as private-use characters.
_SEPARATORS, _HIDDEN = ',; =:|"', "".join(map(chr, range(0xE000, 0xE007)))
_HIDE, _SHOW = str.maketrans(_SEPARATORS, _HIDDEN), str.maketrans(_HIDDEN, _SEPARATORS)


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(lines: list[str], names: Sequence[str]) -> tuple[list[float], list[Pair]]:
    """Either the numbers in order, or the pairs. A comma is a separator or a decimal mark."""
    texts = {
        number: text for number, line in enumerate(lines, 1) if (text := _content(line, number))
    }
    if not texts:
        raise InputError("it holds no starting values")
    if len(texts) > 1 and texts[min(texts)] == ",0":  # how pandas heads an unnamed column
        texts = {line: text.partition(",")[2] for line, text in texts.items() if text != ",0"}
    # A comma is a decimal mark only where reading it as a separator makes no sense.
    readings, errors = [], []
    for commas_separate in (True, False):
        rows = [_Row(line, _cells(text, commas_separate)) for line, text in texts.items()]
        try:
            readings.append(_interpret([row for row in rows if row.cells], names))
        except InputError as error:
            errors.append(error)
    fitting = [found for found in readings if found[1] or len(found[0]) == len(names)]
    if len(fitting) == 2 and repr(fitting[0][0]) != repr(fitting[1][0]):
        raise InputError("its commas could be separators or decimal marks; use decimal points")
    if fitting:
        return fitting[0]
    ambiguous = [error for error in errors if "thousands" in str(error)]
    if ambiguous or not readings:
        raise (ambiguous or errors)[0]
    return readings[0]


def _content(line: str, number: int) -> str:
    text = re.sub(r"(^|\s)(#|//).*", "", line.translate(_TYPOGRAPHY)).strip()
    if number == 1 and re.fullmatch(r'"?sep=.?"?', text):  # Excel's hint
        return ""
    text = _SUBSCRIPT.sub(lambda found: found[0].translate(_HIDE), text)
    text = re.sub(r"^let\s+|^[\[(]+", "", text)
    unopened = text.count("]") + text.count(")") > text.count("[") + text.count("(")
    return text.rstrip("]),;") if unopened else text


def _cells(text: str, commas_separate: bool) -> list[str]:
    separator = r"[\s;|=:,]" if commas_separate else r"(?:[\s;|=:]|,(?!\d))"
    quoted_or_not = re.split(r'("[^"]*")', text)
    spaced = "".join(
        part if part.startswith('"') else re.sub(separator, " ", part) for part in quoted_or_not
    )
    try:
        cells = next(csv.reader([spaced], delimiter=" ", skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"cannot be read as a table: {error}") from None
    return [cell.strip().translate(_SHOW) for cell in cells if cell.strip()]


def _interpret(rows: list[_Row], names: Sequence[str]) -> tuple[list[float], list[Pair]]:
    known = set(names)
    while rows and not any(map(_is_number, rows[0].cells)):  # titles and headers
        (line, header), *rows = rows
        if known.isdisjoint(header):
            continue
        if len(rows) == 1 and [*map(_is_number, rows[0].cells)] == [True] * len(header):
            _refuse_thousands(rows)
            return [], list(zip(header, _numbers(rows[0]), strict=True))
        if len(header) > 1 or len(names) > 1:
            raise InputError(f"line {line}: {' '.join(header)[:60]!r} has no number")
    _refuse_thousands(rows)
    if _is_numbered(rows, len(names)):
        rows = [_Row(line, cells[1:]) for line, cells in rows]
    if not rows or (_is_number(rows[0].cells[0]) and known.isdisjoint(rows[0].cells)):
        return [number for row in rows for number in _numbers(row)], []
    return [], [pair for row in rows for pair in _pairs(row, known)]


def _pairs(row: _Row, known: set[str]) -> list[Pair]:
    line, cells = row
    named, numbers = [c for c in cells if c in known], [c for c in cells if _is_number(c)]
    if len(named) == len(numbers) == 1:  # in either order, perhaps beside remarks
        return [(named[0], _numbers(_Row(line, numbers))[0])]
    if len(cells) % 2 or any(map(_is_number, cells[::2])):
        raise InputError(f"line {line}: expected a name and a number, not {' '.join(cells)[:60]!r}")
    return list(zip(cells[::2], _numbers(_Row(line, cells[1::2])), strict=True))


def _is_numbered(rows: list[_Row], count: int) -> bool:
    """Whether a first column only counts the rows, as pandas and R write it."""
    widths = {len(row.cells) for row in rows}
    named = widths == {3} and not _is_number(rows[0].cells[1])
    if not named and not (widths == {2} and len(rows) == count):
        return False
    firsts = [row.cells[0] for row in rows]
    return any(firsts == [str(k + base) for k in range(len(rows))] for base in (0, 1))


def _refuse_thousands(rows: list[_Row]) -> None:
    marked = [(line, cell) for line, cells in rows for cell in cells if _is_number(cell)]
    commas = [(line, cell) for line, cell in marked if "," in cell]
    doubtful = [(line, cell) for line, cell in commas if _MAYBE_THOUSANDS.fullmatch(cell)]
    if doubtful and (len(doubtful) == len(commas) or any("." in cell for _, cell in marked)):
        line, cell = doubtful[0]
        raise InputError(
            f"line {line}: the comma in {cell} could mark decimals or thousands; use a point"
        )


def _is_number(cell: str) -> bool:
    return len(cell) < 400 and _NUMBER.fullmatch(cell) is not None


def _numbers(row: _Row) -> list[float]:
    for cell in row.cells:
        if not _is_number(cell):
            raise InputError(f"line {row.line}: {cell[:40]!r} is not a number")
    return [float(cell.lower().replace(",", ".").replace("d", "e")) for cell in row.cells]
