"""A start point from a file: a table as people type or export it, JSON, an array, or a .sol."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ccnlp.formats import files, sol, start_data, start_table, start_text
from ccnlp.formats.start_names import VariableNames
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector

# How NumPy prints its numbers and arrays.
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_ARRAY = re.compile(r"\A(?:np\.)?array\((\[.*\])[^\[\]]*\)\Z", re.DOTALL)


def read_start(path: files.StrPath, names: Sequence[str], default: Vector) -> Vector:
    """One value for each name. Name and value pairs may leave some at their default."""
    data, known = files.read_bytes(path), VariableNames(names)
    try:
        content = start_data.from_zip(data) if data.startswith(start_data.ZIP) else data
        if isinstance(content, bytes):
            content = _parsed(content, known)
        if isinstance(content, str):
            reading = start_table.read_text(content.split("\n"), known)
            return _from_reading(reading, names, default)
        return _from_structure(content, names, default)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def from_list(values: Sequence[Any], count: int) -> Vector:
    if len(values) != count:
        raise InputError(f"{len(values)} starting value(s) for {count} variables")
    return np.array([_finite(value, f"value {place}") for place, value in enumerate(values, 1)])


def from_pairs(pairs: Iterable[tuple[Any, Any]], names: Sequence[str], default: Vector) -> Vector:
    known = VariableNames(names)
    return _placed(((known.column(str(key)), value) for key, value in pairs), names, default)


def _parsed(data: bytes, names: VariableNames) -> Any:
    """Lists and mappings, or else the text."""
    start_data.refuse_other_formats(data)
    if data.startswith(start_data.NPY):
        return start_data.from_npy(data)
    if sol.is_binary(data):
        return list(sol.binary_primals(data))
    text = files.decode(data).rstrip("\0")
    if "\0" in text:
        raise InputError(f"it is binary data of no known format; {start_data.ADVICE}")
    lines = [line.strip() for line in text.split("\n")]
    if sol.is_text(lines):
        return list(sol.text_primals(lines, len(names)))
    text = start_text.unfenced(start_text.narrowed(text), names)
    if re.search(r"(^|\s)\.\.\.?,?(\s|$)", text) and re.search(r"^\[|^array|Length: ", text, re.M):
        raise InputError(f"it is a printout with ... in place of some values; {start_data.ADVICE}")
    content = start_data.from_json(
        _SCALAR.sub(r"\1", start_text.as_json(text, names) or _bare(text))
    )
    if isinstance(content, list | dict):
        return content
    return start_text.unwrapped(text if (bare := _bare(text)) == text.strip() else bare, names)


def _bare(text: str) -> str:
    return _ARRAY.sub(r"\1", _SCALAR.sub(r"\1", text.strip()))


def _from_structure(content: Any, names: Sequence[str], default: Vector) -> Vector:
    if isinstance(content, dict) and isinstance(x := content.get("x"), list):
        is_point = start_data.is_flat(x) and len(x) == len(names) > 1
        labelled = any(key in content for key in ("name", "names", "variable", "variables"))
        if "outcome" in content or "format" in content or (is_point and not labelled):
            content = x
    if isinstance(content, list) and start_data.is_flat(content):
        return from_list(content, len(names))
    if isinstance(content, dict) and start_data.is_flat(content.values()):
        by_place = {str(key): value for key, value in content.items()}
        places = [str(place) for place in range(len(content))]
        if content and by_place.keys() == set(places) and "0" not in names:  # an unnamed Series
            return from_list([by_place[place] for place in places], len(names))
        if content.keys() != {"name", "value"} or "name" in names:
            return from_pairs(content.items(), names, default)
        content = [content]
    reading = start_table.interpret(start_data.as_table(content), VariableNames(names))
    return _from_reading(reading, names, default)


def _from_reading(reading: start_table.Reading, names: Sequence[str], default: Vector) -> Vector:
    if reading.columns is None:
        return from_list(reading.values, len(names))
    return _placed(zip(reading.columns, reading.values, strict=True), names, default)


def _placed(values: Iterable[tuple[int, Any]], names: Sequence[str], default: Vector) -> Vector:
    given: dict[int, float] = {}
    for column, value in values:
        number = _finite(value, names[column])
        if given.setdefault(column, number) != number:
            raise InputError(f"{names[column]} is given two different values")
    x = default.copy()
    x[list(given)] = list(given.values())
    return x


def _finite(value: Any, label: str) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{label} is {str(value)[:40]!r}, which is not a finite number")
    return number
