"""The models of a batch: finding them, naming them, and what their headers say."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ccnlp.formats import files
from ccnlp.formats.nl.header import parse_header
from ccnlp.formats.nl.names import stub
from ccnlp.formats.nl.read import load
from ccnlp.model.errors import InputError

# The paper's problem sets, by the most nonlinear rows that each admits. It leaves out `small`.
SETS = {"small": 10, "I": 100, "II": 1000, "III": float("inf")}
UNREADABLE = "unreadable"

_MODEL_ENDINGS = (".nl", ".nl.gz")
_LIST_ENDINGS = (".txt", ".list")


@dataclass(frozen=True)
class Entry:
    path: str
    sha256: str | None = None
    variables: int | None = None
    rows: int | None = None
    nonlinear_rows: int | None = None
    set: str = UNREADABLE
    error: str | None = None

    @property
    def mixed(self) -> bool:
        """Whether it has both linear and nonlinear rows."""
        return 0 < (self.nonlinear_rows or 0) < (self.rows or 0)


def find(sources: Iterable[Path]) -> dict[str, Entry]:
    """Each model by its name, which is its path below the folder given, without `.nl`."""
    paths: dict[str, Path] = {}
    for source in sources:
        for name, path in _models_in(source):
            if os.path.realpath(paths.setdefault(name, path)) != os.path.realpath(path):
                raise InputError(
                    f"{paths[name]} and {path} would both be named {name}; "
                    "rename one, or give a folder above both"
                )
    return {name: describe(paths[name]) for name in sorted(paths)}


def describe(path: Path) -> Entry:
    where = os.path.abspath(path)
    try:
        data = content(where)
    except InputError as error:
        return Entry(where, error=str(error))
    try:
        header = parse_header(data)
    except InputError as error:
        return Entry(where, digest(data), error=f"{where}, {error}")
    nonlinear = header.counts[1][0]
    problem_set = next(name for name, most in SETS.items() if nonlinear <= most)
    return Entry(where, digest(data), header.variables, header.rows, nonlinear, problem_set)


def content(path: str) -> bytes:
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot read {path}: it is not a regular file")
    return load(path)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def parse_sets(text: str) -> tuple[str, ...]:
    known = {name.lower(): (name,) for name in SETS} | {"all": tuple(SETS)}
    words = text.replace(",", " ").split() or [text]
    if unknown := [word for word in words if word.lower() not in known]:
        raise InputError(f"unknown problem set {unknown[0]!r}; choose from I, II, III, small, all")
    return tuple(name for word in words for name in known[word.lower()])


def _models_in(source: Path) -> Iterator[tuple[str, Path]]:
    if source.is_file() and source.name.lower().endswith(_LIST_ENDINGS):
        listed = _listed(source)
        if not listed:
            raise InputError(f"{source} lists no models")
    else:
        listed = [source]
    for path in listed:
        if path.is_dir():
            found = list(_below(path))
            if not found:
                raise InputError(f"there is no .nl file in {path} or below it")
            yield from ((stub(file.relative_to(path)).as_posix(), file) for file in found)
        elif path.exists():
            yield stub(path).name, path
        else:
            raise InputError(f"{path} does not exist" + f" (listed in {source})" * (path != source))


def _listed(source: Path) -> list[Path]:
    lines = (line.strip() for line in files.read_text(source).split("\n"))
    names = [line.strip('"') for line in lines if line and not line.startswith("#")]
    if any("\0" in name for name in names):
        raise InputError(f"{source} is not a list of paths, one a line")
    return [source.parent / os.path.expanduser(name) for name in names]


def _below(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot list {error.filename}: {error.strerror}")

    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(parent)) in visited:  # a link that leads back
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(_MODEL_ENDINGS) and not name.startswith("."):
                yield Path(parent, name)
