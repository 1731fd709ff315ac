"""Start files with a structure of their own: JSON, NumPy's arrays and Excel's workbooks."""

import ast
import io
import json
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any

import numpy as np

from ccnlp.formats.start_cells import Cells
from ccnlp.model.errors import InputError, require

NPY, ZIP = b"\x93NUMPY", b"PK\x03\x04"
MAX_UNPACKED_BYTES, MAX_CELLS = 2**28, 10_000_000

_NOT_READ = {
    **{bytes([0x80, protocol]): "a pickle, which could run code" for protocol in range(2, 6)},
    b"\xd0\xcf\x11\xe0": "an .xls workbook",
    b"PAR1": "a Parquet file",
    b"ARROW1": "a Feather file",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5": "a .mat file",
    b"BZh9": "packed with bzip2",
    b"\xfd7zXZ": "packed with xz",
}
ADVICE = "save the start as CSV, JSON, .npy or .xlsx"


def refuse_other_formats(data: bytes) -> None:
    for mark, kind in _NOT_READ.items():
        if data.startswith(mark):
            raise InputError(f"it is {kind}; {ADVICE}")


def from_json(text: str) -> Any:
    """JSON, a JSON object a line, or a dict as Python prints it. None for any other text."""
    if not text.lstrip().startswith(("[", "{")):
        return None
    try:
        try:
            return json.loads(text)
        except ValueError as error:
            cause = error
        try:
            return _python_or_json_lines(text.strip())
        except (ValueError, SyntaxError, TypeError, MemoryError):
            if text.lstrip().startswith("{"):
                raise InputError(f"not valid JSON: {cause}") from None
            return None  # such as a printed NumPy array
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _python_or_json_lines(text: str) -> Any:
    if "}\n{" in text:
        return [json.loads(line) for line in text.split("\n") if line]
    with warnings.catch_warnings(action="ignore"):  # about escapes in a name
        return ast.literal_eval(text) if text[0] == "{" or "'" in text else None


def from_npy(data: bytes) -> Any:
    try:
        array = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy's parser of the header raises many kinds
        if "allow_pickle" in str(error):
            raise InputError(
                "it holds Python objects, and loading those could run code; save an array of floats"
            ) from None
        raise InputError(f"damaged .npy file ({str(error)[:100]})") from None
    if array.size > len(data):  # entries of no width take no room in the file
        raise InputError("damaged .npy file (its entries are empty)")
    if array.dtype.names:
        return [dict(zip(array.dtype.names, row, strict=True)) for row in array.ravel().tolist()]
    if array.dtype.kind not in "fiuUS":
        raise InputError(f"it holds {array.dtype.name} values, not real numbers")
    array = array.squeeze()
    if array.ndim > (2 if array.dtype.kind in "US" else 1):
        raise InputError(f"its array has the shape {array.shape}; save one point as a vector")
    return np.atleast_1d(array).tolist()


def from_zip(data: bytes) -> Any:
    """The rows of a workbook, the arrays of an .npz by name, or the bytes of a single file."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.namelist()
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"it unpacks to over the limit of {MAX_UNPACKED_BYTES >> 20} MiB")
            if "xl/workbook.xml" in members:
                return _workbook(data)
            if all(name.endswith(".npy") for name in members):
                arrays = {name[:-4]: from_npy(archive.read(name)) for name in members}
                return arrays.get("arr_0", arrays) if len(arrays) == 1 else arrays
            if len(members) == 1:
                return archive.read(members[0])
    except (InputError, ImportError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(f"damaged archive or workbook ({str(error)[:100]})") from None
    kind = "an OpenDocument file" if "content.xml" in members else "an archive of several files"
    raise InputError(f"it is {kind}; {ADVICE}")


def _workbook(data: bytes) -> list[list[Any]]:
    openpyxl = require("openpyxl", "reading .xlsx")
    sheets, cells = {}, 0
    with warnings.catch_warnings(action="ignore"):  # about styles that it does not know
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True):
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = []
            for row in sheet.values:
                if (cells := cells + len(row) + 1) > MAX_CELLS:
                    raise InputError(f"it has over the limit of {MAX_CELLS:,} cells")
                rows.append(list(row))
            if any(cell is not None for row in rows for cell in row):
                sheets[sheet.title] = rows
    if len(sheets) > 1:
        first, second, *_ = sheets
        raise InputError(f"the start could be on sheet {first!r} or {second!r}; keep only one")
    return next(iter(sheets.values()), [[]])


def is_flat(values: Iterable[Any]) -> bool:
    return not any(isinstance(value, list | tuple | dict) for value in values)


def as_table(content: Any) -> list[Cells]:
    """Nested lists and mappings, in each `orient` of pandas, as the rows that CSV would have."""
    if isinstance(content, dict) and isinstance(content.get("data"), list):
        if "schema" in content:
            header, *body = as_table(content["data"])
            schema = content["schema"]
            if isinstance(schema, dict) and schema.get("primaryKey") == ["index"]:  # it is unnamed
                header = header._replace(cells=["" if c == "index" else c for c in header.cells])
            return [header, *body]
        if content.keys() <= {"name", "index", "columns", "data"}:
            return _rows(_split(content))
    items = list(content.values() if isinstance(content, dict) else content)
    if all(isinstance(item, dict) for item in items):
        keys = list(dict.fromkeys(key for item in items for key in item))
        if len(keys) * len(items) > MAX_CELLS:
            raise InputError(f"it has over the limit of {MAX_CELLS:,} cells")
        rows = [keys, *([item.get(key) for key in keys] for item in items)]
        if isinstance(content, dict):
            rows = [[label, *row] for label, row in zip(["", *content], rows, strict=True)]
        return _rows(rows)
    if all(isinstance(item, list | tuple) for item in items):
        if not isinstance(content, dict):
            return _rows(items)
        if len(set(map(len, items))) == 1:
            return _rows([list(content), *zip(*items, strict=True)])
    raise InputError("it is no list of numbers, names with numbers, or table of them")


def _split(content: dict[str, Any]) -> list[Any]:
    rows = [row if isinstance(row, list) else [row] for row in content["data"]]
    header, index = content.get("columns", ["value"]), content.get("index")
    if not isinstance(header, list):
        raise InputError("its columns are not a list")
    if index is None:
        return [header, *rows]
    if not isinstance(index, list) or len(index) != len(rows):
        raise InputError("its index does not match its data")
    return [["", *header], *([label, *row] for label, row in zip(index, rows, strict=True))]


def _rows(rows: Iterable[Iterable[Any]]) -> list[Cells]:
    def text(cell: Any) -> str:
        if isinstance(cell, bytes):
            return cell.decode(errors="replace")
        return "" if cell is None else str(cell).strip()

    return [Cells(f"row {k}", [text(cell) for cell in row]) for k, row in enumerate(rows, 1)]
