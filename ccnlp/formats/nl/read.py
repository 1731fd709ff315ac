"""A .nl file as plain data."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr.tape import Formulas
from ccnlp.formats import files
from ccnlp.formats.nl import segments as s
from ccnlp.formats.nl.formulas import TOKENS, Tokens
from ccnlp.formats.nl.header import Header, looks_like_nl, parse_header
from ccnlp.formats.nl.scanner import MARK, Malformed, Source
from ccnlp.model.errors import InputError
from ccnlp.model.pairs import Pairs
from ccnlp.model.protocol import Indices, Pattern, Vector

INFINITE_BOUND = 1e19  # as Ipopt reads it
SUFFIX_OWNERS = ("variable", "row", "objective", "problem")
_MAX_SUFFIXES = 10_000

_HOW_TO_CONVERT = {
    ".mod": "an AMPL model. Make a .nl with: ampl -ogmodel model.mod model.dat",
    ".gms": "a GAMS model. Make a .nl with the CONVERT solver and its option AmplNL",
    ".py": "Python source. From Pyomo, make a .nl with: model.write('model.nl')",
    ".jl": 'Julia source. From JuMP, make a .nl with: write_to_file(model, "model.nl")',
    ".cbf": "a conic problem. Use ccnlp socp or ccnlp interior",
    ".dat-s": "an SDPA file. Use ccnlp interior",
}


class Functions(NamedTuple):
    """Rows or objectives: each is a formula plus a linear part."""

    formulas: Indices
    pattern: Pattern
    linear: Vector


@dataclass(frozen=True, eq=False)
class NlFile:
    header: Header
    formulas: Formulas
    rows: Functions
    objectives: Functions
    maximise: tuple[bool, ...]
    x_bounds: Vector
    row_bounds: Vector
    pairs: Pairs | None
    start: Vector
    """0 where the file gives none."""
    duals: Vector | None
    suffixes: dict[tuple[str, str], Vector]
    """By owner and name; NaN where the file gives no value."""
    imported_functions: tuple[str, ...]
    """By number. One that the file does not name is empty."""
    segments: Indices


def load(path: files.StrPath) -> bytes:
    """The file's bytes in the one form that the parser reads."""
    data = files.narrow(files.read_bytes(path))
    if data[:1].isspace():
        data = data.lstrip()
    if data[:1] in (b"g", b"G") and b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not looks_like_nl(data):
        suffix = Path(str(path).lower().removesuffix(".gz")).suffix
        if suffix in _HOW_TO_CONVERT:
            raise InputError(f"{path} is not a .nl file but {_HOW_TO_CONVERT[suffix]}")
        cause = "line 1 should read like 'g3 1 1 0'" if data else "it is empty"
        raise InputError(f"{path} is not a .nl file: {cause}")
    return data


def parse(data: bytes, path: files.StrPath) -> NlFile:
    """`path` only names the file in errors."""
    try:
        header = parse_header(data)
        return _parse_body(data, header)
    except InputError as error:
        raise InputError(f"{path}, {error}") from None


def _parse_body(data: bytes, header: Header) -> NlFile:
    n, m = header.variables, header.rows
    integer_bytes, opcode_bytes = {"g": (0, 0), "b": (4, 4), "z": (4, 2), "h": (8, 2)}[header.form]
    state = np.array([header.size - (not header.binary), header.size, 0], dtype=np.int64)
    view = np.frombuffer(data, np.uint8)
    source = Source(view, state, integer_bytes, opcode_bytes, header.big_endian)
    tokens, body = _allocate(header, len(data))
    try:
        s.read_segments(source, tokens, body)
    except Malformed as error:
        raise InputError(f"{_locate(data, header, int(state[MARK]))}: {error}") from None
    segments = body.segments[: body.used[s.SEGMENTS]].copy()
    _check_complete(data, header, body, segments)

    def pairs(record: Indices, size: int) -> Vector:
        chosen = slice(record[s.FIRST], record[s.FIRST] + record[s.COUNT])
        out = np.full(size, np.nan)
        out[body.pair_indices[chosen]] = body.pair_values[chosen]
        return out

    def name(record: Indices) -> str:
        return data[record[s.NAME_START] : record[s.NAME_END]].decode(errors="replace")

    def start(key: str, size: int) -> Vector | None:
        out = None
        for record in _having(segments, key):
            values = pairs(record, size)
            if np.isinf(values).any():
                where = _locate(data, header, int(record[s.OFFSET]))
                raise InputError(f"{where}: a starting value is infinite")
            out = np.where(np.isnan(values), 0.0 if out is None else out, values)
        return out

    suffixes = {}
    for record in _having(segments, "S")[:_MAX_SUFFIXES]:
        owner = record[s.NUMBER] & 3
        size = (n, m, header.objectives, 1)[owner]
        suffixes[SUFFIX_OWNERS[owner], name(record)] = pairs(record, size)
    for bounds in (body.x_bounds, body.row_bounds):
        apart = bounds[0] != bounds[1]
        bounds[0, apart & _means_infinity(-bounds[0])] = -np.inf
        bounds[1, apart & _means_infinity(bounds[1])] = np.inf
    used, x = tokens.used[TOKENS], start("x", n)
    starts = body.starts[: body.used[s.FORMULAS] + 1]
    functions = {record[s.NUMBER]: name(record) for record in _having(segments, "F")}
    return NlFile(
        header=header,
        formulas=Formulas(tokens.codes[:used], tokens.arguments[:used], tokens.constants, starts),
        rows=_functions(body.row_formulas, body.jacobian, n),
        objectives=_functions(body.objective_formulas, body.gradient, n),
        maximise=tuple(body.maximise.tolist()),
        x_bounds=body.x_bounds,
        row_bounds=body.row_bounds,
        pairs=_complementary(header, body),
        start=np.zeros(n) if x is None else x,
        duals=start("d", m),
        suffixes=suffixes,
        imported_functions=tuple(functions.get(number, "") for number in range(header.functions)),
        segments=segments,
    )


def _allocate(header: Header, size: int) -> tuple[Tokens, s.Body]:
    """Room for the most that `size` bytes can hold. Pages never written take no memory."""
    n, m, objectives = header.variables, header.rows, header.objectives

    def unread(count: int) -> Indices:
        return np.full(count, -1, np.int32)

    def entries(count: int, owners: int) -> s.Entries:
        indices = np.empty(count, np.int32), np.empty(count, np.int32)
        return s.Entries(*indices, np.empty(count), np.zeros(owners, np.bool_))

    tokens = Tokens(
        np.empty(size, np.uint8),
        np.empty(size, np.int32),
        np.empty(3 * size // 4 + 3),
        np.zeros(2, np.int64),
        n,
        header.functions,
        unread(header.defined),
    )
    formulas = m + objectives + header.defined
    return tokens, s.Body(
        starts=np.zeros(formulas + 1, np.int32),
        row_formulas=unread(m),
        objective_formulas=unread(objectives),
        maximise=np.zeros(objectives, np.bool_),
        x_bounds=np.empty((2, n)),
        row_bounds=np.empty((2, m)),
        partners=unread(m),
        jacobian=entries(header.jacobian_nonzeros, m),
        gradient=entries(header.gradient_nonzeros, objectives),
        column_counts=np.full(n, -1, np.int64),
        segments=np.empty((2 * formulas + header.functions + _MAX_SUFFIXES, 7), np.int32),
        pair_indices=np.empty(size // 3, np.int32),
        pair_values=np.empty(size // 3),
        used=np.zeros(5, np.int64),
        seen_at=unread(n),
    )


def _complementary(header: Header, body: s.Body) -> Pairs | None:
    rows, claimed = np.flatnonzero(body.partners >= 0).astype(np.int32), sum(header.counts[1][2:4])
    if len(rows) < claimed:
        raise InputError(
            f"line 3: the header claims {claimed} complementarity condition(s), "
            f"but the r segment has {len(rows)}"
        )
    return Pairs(rows, body.partners[rows]) if len(rows) else None


def _having(segments: Indices, keys: str) -> Indices:
    return segments[np.isin(segments[:, s.KEY], list(keys.encode()))]


def _functions(formulas: Indices, entries: s.Entries, n: int) -> Functions:
    pattern, order = Pattern.sorted_from(entries.owners, entries.columns, (len(formulas), n))
    return Functions(formulas, pattern, entries.values[order])


def _check_complete(data: bytes, header: Header, body: s.Body, segments: Indices) -> None:
    """The format has no end marker, so only the header's counts reveal a cut between segments."""

    def cut_short(lack: str) -> InputError:
        where = _locate(data, header, len(data))
        return InputError(f"{where}: the file ends {lack}; is it cut short?")

    for key, formulas in (("C", body.row_formulas), ("O", body.objective_formulas)):
        if (formulas < 0).any():
            raise cut_short(f"without the segment {key}{formulas.argmin()}")
    for key, count in (("r", header.rows), ("b", header.variables)):
        if count and not len(_having(segments, key)):
            raise cut_short(f"without its bounds, the {key} segment")
    for what, found, claimed in (
        ("Jacobian", body.used[s.JACOBIAN], header.jacobian_nonzeros),
        ("gradient", body.used[s.GRADIENT], header.gradient_nonzeros),
    ):
        if found != claimed:
            raise cut_short(f"with {found} of the {claimed} {what} nonzeros that its header gives")
    for record in _having(segments, "kK")[-1:]:
        counts = np.bincount(body.jacobian.columns, minlength=header.variables)
        counts = counts.cumsum() if record[s.KEY] == ord("k") else counts
        if (counts[:-1] != body.column_counts[:-1]).any():
            where = _locate(data, header, int(record[s.OFFSET]))
            raise InputError(f"{where}: the column counts disagree with the J segments' nonzeros")


def _locate(data: bytes, header: Header, offset: int) -> str:
    if header.binary:
        return f"byte {offset}"
    line = data.count(b"\n", 0, min(offset, len(data) - 1)) + 1
    text = data[offset : offset + 40].partition(b"\n")[0].partition(b"#")[0].strip()
    return f"line {line} ({text.decode(errors='replace')!r})" if text else f"line {line}"


def _means_infinity(bounds: NDArray[np.float64]) -> NDArray[np.bool_]:
    """1e20 stands for no bound, but 6.02e23 is a number that someone needs."""
    huge = bounds >= INFINITE_BOUND
    digits = np.log10(bounds[huge].clip(max=1e100))
    huge[huge] = np.abs(digits - digits.round()) < 1e-9
    return huge
