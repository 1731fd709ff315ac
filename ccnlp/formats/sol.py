"""AMPL's .sol file: written as text, and read as text or binary."""

import struct
from itertools import takewhile

import numpy as np

from ccnlp.formats.nl.header import Header
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector

_REAL_VARIABLE_SUFFIX = 4
_WANTS_CODE_AND_SUFFIXES = 1  # among the flags on line 6 of the header
_BINARY_MARK = b"binary"


def render(
    header: Header,
    message: str,
    code: int,
    x: Vector,
    duals: Vector | None = None,
    bound_duals: tuple[Vector, Vector] | None = None,
) -> str:
    """Laid out line for line as by the AMPL solver library, for this header.

    Pyomo's APPSI counts lines from the start of the file, and CasADi from its end.
    """
    lines, options = [" ", "; ".join(message.splitlines()), ""], header.options
    row_duals = [0.0] * header.rows if duals is None else duals.tolist()
    if options:
        tolerance = [] if options[1:2] != (3,) else [header.tolerance or 0.0]
        sizes = header.rows, len(row_duals), header.variables, len(x)
        numbers = [len(options) + 2 * len(tolerance), *options, *sizes, *tolerance]
        lines += ["Options", *map(repr, numbers)]
    lines += map(repr, row_duals + x.tolist())
    if not header.counts[4][3] & _WANTS_CODE_AND_SUFFIXES:
        return "\n".join(lines) + "\n"
    lines.append(f"objno 0 {code}")
    lower, upper = bound_duals or (np.zeros(0), np.zeros(0))
    for name, values in (("ipopt_zU_out", upper), ("ipopt_zL_out", lower)):
        given = np.flatnonzero(values)
        lines += [f"suffix {_REAL_VARIABLE_SUFFIX} {len(given)} {len(name) + 1} 0 0", name]
        lines += [f"{column} {float(values[column])!r}" for column in given]
    return "\n".join(lines) + "\n"


def is_binary(data: bytes) -> bool:
    return data[4:10] == _BINARY_MARK and data[:4] in (b"\6\0\0\0", b"\0\0\0\6")


def binary_primals(data: bytes) -> list[float]:
    """The file is a run of records, each between two copies of its length."""
    order = "<" if data[0] else ">"
    records, at = [], 0
    while at + 4 <= len(data):
        (size,) = struct.unpack_from(f"{order}I", data, at)
        records.append(data[at + 4 : at + 4 + size])
        at += size + 8
    after_message = records[records.index(b"") + 1 :] if b"" in records else []
    if after_message and after_message[0].startswith(b"Options"):
        del after_message[0]
    if len(after_message) < 2 or len(after_message[1]) % 8:
        raise InputError("the binary .sol file is cut short or holds no primal values")
    return np.frombuffer(after_message[1], f"{order}f8").tolist()


def is_text(lines: list[str]) -> bool:
    """`lines` are stripped. A model with no options gets no such line, nor any sizes."""
    is_ours = len(lines) > 2 and lines[0] == lines[2] == "" and lines[1].startswith("ccnlp ")
    return is_ours or "Options" in lines


def text_primals(lines: list[str], variables: int) -> list[float]:
    if "Options" not in lines:
        numbers = list(takewhile(lambda line: line and not line.startswith("objno"), lines[3:]))
        try:
            return [float(number) for number in numbers[-variables:]]
        except ValueError:
            raise InputError("the .sol file is damaged after its message") from None
    words = [line for line in lines[lines.index("Options") + 1 :] if line]
    try:
        count = int(words[0])
        has_tolerance = count > 3 and int(words[2]) == 3
        sizes = 1 + count - 2 * has_tolerance
        _, duals, _, primals = (int(word) for word in words[sizes : sizes + 4])
        first = sizes + 4 + has_tolerance + duals
        values = [float(word) for word in words[first : first + primals]]
    except (ValueError, IndexError):
        raise InputError("the .sol file is damaged after its line 'Options'") from None
    if not values or len(values) < primals:
        raise InputError("the .sol file is cut short or holds no primal values")
    return values
