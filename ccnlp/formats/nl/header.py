"""The ten text lines that open every .nl file."""

import re
import sys
from dataclasses import dataclass

from ccnlp.model.errors import InputError

MAX_ITEMS = 100_000_000

# The fewest numbers that each of lines 2 to 10 may hold, and what they are.
_LINES = (
    (3, "the numbers of variables, constraints and objectives"),
    (2, "the numbers of nonlinear constraints and objectives"),
    (2, "the numbers of network constraints"),
    (2, "the numbers of nonlinear variables"),
    (2, "the numbers of network variables and imported functions"),
    (2, "the numbers of discrete variables"),
    (2, "the numbers of Jacobian and gradient nonzeros"),
    (2, "the lengths of the longest names"),
    (3, "the numbers of defined variables"),
)
_FIRST_LINE = re.compile(rb"[gbzhGBZH][ \t]*(\d|#|\r?$)", re.MULTILINE)


@dataclass(frozen=True)
class Header:
    form: str
    """g is text and b binary; z is binary with 2-byte opcodes, and h with 8-byte integers too."""
    options: tuple[int, ...]
    tolerance: float | None
    """AMPL's vbtol, which a .sol file must echo."""
    counts: tuple[tuple[int, ...], ...]
    """The numbers on lines 2 to 10, each line padded with zeros."""
    size: int
    """In bytes."""
    variables: int
    rows: int
    objectives: int
    functions: int
    integers: int
    jacobian_nonzeros: int
    gradient_nonzeros: int
    defined: int

    @property
    def binary(self) -> bool:
        return self.form != "g"

    @property
    def big_endian(self) -> bool:
        return {1: False, 2: True}.get(self.counts[4][2], sys.byteorder == "big")


def looks_like_nl(data: bytes) -> bool:
    return _FIRST_LINE.match(data[:200]) is not None


def parse_header(data: bytes) -> Header:
    """Raises InputError with a message that begins with the line."""
    lines, size = [], 0
    for number in range(1, 11):
        end = data.find(b"\n", size)
        if end < 0:
            raise InputError(f"line {number}: the file ends inside its 10-line header")
        lines.append(data[size : min(end, size + 1000)].partition(b"#")[0])
        size = end + 1
    counts = tuple(_counts(lines[number], number + 1) for number in range(1, 10))
    sizes = *counts[0][:3], counts[4][1], sum(counts[5][:5]), *counts[6][:2], sum(counts[8][:5])
    header = Header(chr(data[0]).lower(), *_options(lines[0]), counts, size, *sizes)
    _check(header, len(data) - size)
    return header


def _options(line: bytes) -> tuple[tuple[int, ...], float | None]:
    words = line[1:].split() or [b"0"]
    try:
        count = int(words[0])
        options = tuple(int(word) for word in words[1 : count + 1])
        has_tolerance = options[1:2] == (3,) and len(words) > count + 1
        if not 0 <= count <= 9:
            raise ValueError
        return options, float(words[count + 1]) if has_tolerance else None
    except ValueError:
        raise InputError("line 1: expected an option count up to 9, and the options") from None


def _counts(line: bytes, number: int) -> tuple[int, ...]:
    least, meaning = _LINES[number - 2]
    numbers: list[int] = []
    for word in line.split():
        if not word.isdigit():
            if len(numbers) < least or word[:1] in b"-.0123456789":
                numbers.clear()
            break
        numbers.append(int(word))
    if len(numbers) < least:
        raise InputError(f"line {number}: expected {meaning}")
    return (*numbers, *[0] * (6 - len(numbers)))


def _check(header: Header, body_bytes: int) -> None:
    if header.counts[0][5]:
        raise InputError("line 2: logical constraints are not supported")
    if header.variables == 0:
        raise InputError("line 2: the model has no variables")
    for line, count, what in (
        (2, header.variables, "variables"),
        (2, header.rows, "constraints"),
        (2, header.objectives, "objectives"),
        (6, header.functions, "imported functions"),
        (8, header.jacobian_nonzeros, "Jacobian nonzeros"),
        (8, header.gradient_nonzeros, "gradient nonzeros"),
        (10, header.defined, "defined variables"),
    ):
        if count > MAX_ITEMS:
            raise InputError(f"line {line}: {count:,} {what} are over the limit of {MAX_ITEMS:,}")
        if count > body_bytes:
            raise InputError(
                f"line {line}: the header claims {count:,} {what}, but only {body_bytes:,} "
                "bytes follow it; is the file cut short?"
            )
