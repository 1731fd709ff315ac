"""A check of a version 5 .mat file's framing. SciPy's reader crashes on some damaged files.

After a 128-byte header, the file is a tree of elements, each tagged with its type and length.
"""

import struct
import zlib
from collections.abc import Iterator

from ccnlp.formats.files import MAX_FILE_BYTES

MAX_DEPTH = 32

_MATRIX, _COMPRESSED = 14, 15
_PLAIN = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
# By class (text, sparse, then the numeric ones), how many elements a real matrix has.
_PARTS = {4: 4, 5: 6} | dict.fromkeys(range(6, 16), 4)
_COMPLEX_FLAG = 0x800


def check_layout(content: bytes) -> None:
    """Raise ValueError, struct.error or zlib.error if the file is damaged."""
    order = "<" if content[126:128] == b"IM" else ">"
    room = MAX_FILE_BYTES
    for kind, body in _elements(memoryview(content)[128:], order):
        variables = [(kind, body)]
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(body, room)
            if (room := room - len(unpacked)) <= 0:
                raise ValueError(f"it unpacks to more than {MAX_FILE_BYTES / 2**30:.0f} GiB")
            variables = list(_elements(memoryview(unpacked), order))
        for variable in variables:
            _check(*variable, order, depth=0)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at < len(data):
        kind, length = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # a short element packs its type, length and content into 8 bytes
            yield kind & 0xFFFF, data[at + 4 : at + 8]
            at += 8
            continue
        if at + 8 + length > len(data):
            raise ValueError("an element is cut short")
        yield kind, data[at + 8 : at + 8 + length]
        at += 8 + length + (0 if kind == _COMPRESSED else -length % 8)


def _check(kind: int, body: memoryview, order: str, depth: int) -> None:
    if kind not in _PLAIN and kind != _MATRIX:
        raise ValueError(f"an element has the unknown type {kind}")
    if kind != _MATRIX or not body:
        return
    if depth > MAX_DEPTH:
        raise ValueError(f"it nests deeper than the limit of {MAX_DEPTH}")
    parts = list(_elements(body, order))
    (flags,) = struct.unpack_from(order + "I", body, 8)
    if count := _PARTS.get(flags & 0xFF):
        count += bool(flags & _COMPLEX_FLAG)
        if len(parts) < count or any(part[0] not in _PLAIN for part in parts):
            raise ValueError("a matrix lacks some of its parts")
    for part in parts:
        _check(*part, order, depth + 1)
