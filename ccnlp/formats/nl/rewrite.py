"""Changed copies of a .nl file. Every segment that is not the point of the change is kept."""

import gzip
import struct
from collections.abc import Iterator

import numpy as np

from ccnlp.formats.files import StrPath, write_atomically
from ccnlp.formats.nl import segments as s
from ccnlp.formats.nl.header import Header
from ccnlp.formats.nl.read import NlFile, parse
from ccnlp.model.protocol import Vector


def write_with_start(target: StrPath, data: bytes, path: StrPath, x: Vector) -> None:
    """Write the model in `data`, which came from `path`, with x as its start."""
    content = _with_start(data, parse(data, path), x)
    packed = str(target).lower().endswith(".gz")
    write_atomically(target, gzip.compress(content, mtime=0) if packed else content)


def _with_start(data: bytes, nl: NlFile, x: Vector) -> bytes:
    header = nl.header
    lines = (_line(header, "", column, value) for column, value in enumerate(x.tolist()))
    start = _line(header, "x", len(x)) + b"".join(lines)
    pieces = [data[: header.size]]
    for key, _, piece in _pieces(data, nl):
        if key in "xrb":  # the place where writers put it
            pieces.append(start)
            start = b""
        if key != "x":
            pieces.append(piece)
    return b"".join(pieces)


def for_asl(data: bytes, nl: NlFile) -> bytes:
    """The model as PyNumero's ASL takes it: continuous, with one objective and a k segment."""
    header, pattern = nl.header, nl.rows.pattern
    counts = [list(line) for line in header.counts]
    counts[0][2] = 1
    counts[1][1] = min(counts[1][1], 1)
    counts[2][:2], counts[4][0], counts[5] = (0, 0), 0, [0] * 6
    counts[6][1] = int(nl.objectives.pattern.indptr[min(header.objectives, 1)])
    widths = (6, 6, 2, 3, 4, 5, 2, 2, 5)
    pieces = [data[: data.index(b"\n") + 1]]
    for line, width in zip(counts, widths, strict=True):
        pieces.append(f" {' '.join(map(str, line[:width]))}\n".encode())
    columns = np.bincount(pattern.indices, minlength=header.variables).cumsum()[:-1]
    if header.rows:
        pieces.append(_line(header, "k", len(columns)))
        pieces.extend(_line(header, "", count) for count in columns.tolist())
    for key, number, piece in _pieces(data, nl):
        if key not in "kKSxd" and not (key in "OG" and number > 0):
            pieces.append(piece)
    if header.objectives == 0:
        pieces += [_line(header, "O", 0, 0), _line(header, "n", 0.0)]
    return b"".join(pieces)


def _pieces(data: bytes, nl: NlFile) -> Iterator[tuple[str, int, bytes]]:
    ends = [*nl.segments[1:, s.OFFSET].tolist(), len(data)]
    for record, end in zip(nl.segments.tolist(), ends, strict=True):
        piece = data[record[s.OFFSET] : end]
        if not nl.header.binary:
            piece = piece.rstrip(bytes(range(33))) + b"\n"
        yield chr(record[s.KEY]), record[s.NUMBER], piece


def _line(header: Header, key: str, *fields: int | float) -> bytes:
    if not header.binary:
        return f"{key}{' '.join(map(repr, fields))}\n".encode()
    integer = "q" if header.form == "h" else "i"
    layout = "".join("d" if isinstance(field, float) else integer for field in fields)
    return key.encode() + struct.pack("<>"[header.big_endian] + layout, *fields)
