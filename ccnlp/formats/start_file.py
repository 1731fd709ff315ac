"""A start point from a file: JSON, a .sol, or a table as people type or export it."""

import difflib
import json
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ccnlp.formats import files, sol
from ccnlp.formats.start_table import Pair, read_table
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector


def read_start(path: files.StrPath, names: Sequence[str], default: Vector) -> Vector:
    """One value for each name. Name and value pairs may leave some at their default."""
    data = files.read_bytes(path)
    try:
        if sol.is_binary(data):
            return from_list(sol.binary_primals(data), len(names))
        text = files.decode(data)
        lines = [line.strip() for line in text.split("\n")]
        if "Options" in lines:
            return from_list(sol.text_primals(lines), len(names))
        content = _json(text.strip())
        if isinstance(content, dict):
            return from_pairs(content.items(), names, default)
        numbers, pairs = (content, []) if content is not None else read_table(lines, names)
        return from_pairs(pairs, names, default) if pairs else from_list(numbers, len(names))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def from_list(values: Sequence[Any], count: int) -> Vector:
    if len(values) != count:
        raise InputError(f"{len(values)} starting value(s) for {count} variables")
    return np.array([_finite(value, f"value {place}") for place, value in enumerate(values, 1)])


def from_pairs(pairs: Iterable[Pair], names: Sequence[str], default: Vector) -> Vector:
    columns = {name: column for column, name in enumerate(names)}
    loosely = {_loose(name): column for name, column in columns.items()}
    if len(loosely) < len(columns):
        loosely = {}
    given: dict[int, float] = {}
    for key, value in pairs:
        name = str(key)
        column = columns.get(name, loosely.get(_loose(name)))
        if column is None:
            nearest = difflib.get_close_matches(name[:80], list(names[:5000]), n=1, cutoff=0.0)
            raise InputError(
                f"the model has no variable {name[:80]!r}; the nearest is {nearest[0]!r}"
            )
        number = _finite(value, name)
        if given.setdefault(column, number) != number:
            raise InputError(f"{name} is given two different values")
    x = default.copy()
    x[list(given)] = list(given.values())
    return x


def _loose(name: str) -> str:
    """AMPL quotes the strings in a subscript and Pyomo does not; people add blanks."""
    return name.translate(dict.fromkeys(b"'\" "))


def _finite(value: Any, label: str) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{label} is {str(value)[:40]!r}, which is not a finite number")
    return number


def _json(text: str) -> list[Any] | dict[str, Any] | None:
    if not text.startswith(("[", "{")):
        return None
    try:
        content = json.loads(text)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        if text.startswith("{"):
            raise InputError(f"not valid JSON: {error}") from None
        return None  # such as a printed NumPy array
    is_result = isinstance(content, dict) and isinstance(content.get("x"), list)
    return content["x"] if is_result else content
