"""The folder of a batch. `runs.jsonl` only ever grows, by one flushed line a run."""

import contextlib
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ccnlp.batch import manifest
from ccnlp.batch.plan import Plan, Record, RunKey
from ccnlp.formats import strict_json
from ccnlp.model.errors import InputError

RUNS = "runs.jsonl"
OUTCOMES = ("feasible", "infeasible", "timeout", "fail")


class Store:
    """The one writer of a folder. Make it with `opened`."""

    def __init__(self, folder: Path, descriptor: int, plan: Plan) -> None:
        self._folder, self._descriptor = folder, descriptor
        self.outcomes: dict[RunKey, str] = {}
        self.versions: Counter[str] = Counter()
        """How many runs each version of ccnlp made."""
        self._size = 0
        stored = manifest.Manifest(plan)
        if (folder / manifest.NAME).exists() or os.fstat(descriptor).st_size:
            stored = manifest.read(folder)
        for record, end in scan(folder):
            self._note(record)
            self._size = end
        # Until a run is stored, there is nothing for new settings to disagree with.
        self.manifest = (
            manifest.extended(stored, plan, folder) if self.outcomes else manifest.Manifest(plan)
        )
        with self._writing():
            os.ftruncate(descriptor, self._size)  # drops a torn line
            manifest.write(folder, self.manifest)
            os.lseek(descriptor, max(self._size - 1, 0), os.SEEK_SET)
            if self._size and os.read(descriptor, 1) != b"\n":
                self._append(b"\n")

    def add(self, record: Record) -> None:
        with self._writing():
            self._append(strict_json.dumps(record).encode() + b"\n")
        self._note(record)

    def add_machine(self, machine: dict[str, Any]) -> None:
        if machine not in self.manifest.machines:
            self.manifest = replace(self.manifest, machines=(*self.manifest.machines, machine))
            with self._writing():
                manifest.write(self._folder, self.manifest)

    def _note(self, record: Record) -> None:
        if (run := RunKey.of(record)) not in self.outcomes:
            self.outcomes[run] = record["outcome"]
            self.versions[version_of(record)] += 1

    def _append(self, line: bytes) -> None:
        written = 0
        while written < len(line):
            written += os.write(self._descriptor, line[written:])
        os.fsync(self._descriptor)
        self._size += len(line)

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with contextlib.suppress(OSError):
                os.ftruncate(self._descriptor, self._size)
            raise InputError(
                f"cannot write {self._folder / RUNS}: {error.strerror}. Its "
                f"{len(self.outcomes)} runs are safe, and the same command resumes"
            ) from error


@contextlib.contextmanager
def opened(folder: Path, plan: Plan) -> Iterator[Store]:
    """Create or resume the batch in `folder`. The system drops the lock if this process dies."""
    flags = os.O_RDWR | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / RUNS, flags, 0o666)
    except OSError as error:
        cause = "it is not a folder" if folder.is_file() else error.strerror
        raise InputError(f"cannot write to {folder}: {cause}") from error
    try:
        try:
            _lock(descriptor)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"another batch is writing to {folder}; wait for it, or choose another --out"
            ) from None
        except OSError as error:
            raise InputError(
                f"cannot lock {folder / RUNS}: {error.strerror}. Choose an --out on a local disk"
            ) from error
        yield Store(folder, descriptor, plan)
    finally:
        os.close(descriptor)


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        os.lseek(descriptor, 2**40, os.SEEK_SET)  # past the records, or a report could read none
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def version_of(record: Record) -> str:
    versions = record.get("versions")
    return str((isinstance(versions, dict) and versions.get("ccnlp")) or "unknown")


def by_version(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} by ccnlp {version}" for version, count in sorted(counts.items()))


def scan(folder: Path) -> Iterator[tuple[Record, int]]:
    """Each record, with the offset of its end. Only the last line may be torn."""
    path, end = folder / RUNS, 0
    torn = None
    try:
        with open(path, "rb") as file:
            for number, line in enumerate(file, 1):
                end += len(line)
                if not line.strip():
                    continue
                if torn is not None:
                    raise InputError(
                        f"{path}, line {torn}: not the record of a run. Delete that line, and "
                        "the batch's own command repeats what is missing"
                    )
                if (record := _parse(line, f"{path}, line {number}")) is None:
                    torn = number
                else:
                    yield record, end
                if not line.endswith(b"\n"):  # a running batch may be in the middle of it
                    return
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _parse(line: bytes, place: str) -> Record | None:
    try:
        record = json.loads(line)
        if record["format"] <= manifest.FORMAT:
            typed = list(map(type, RunKey.of(record))) == [str, str, str, int]
            return record if typed and record["outcome"] in OUTCOMES else None
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    raise InputError(f"{place}: format {record['format']} needs a newer ccnlp")
