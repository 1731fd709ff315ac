"""`batch.json`: the plan so far, and the machines that have worked on it."""

import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ccnlp.batch.catalogue import Entry
from ccnlp.batch.plan import Plan, Settings, flag
from ccnlp.formats import files
from ccnlp.model.errors import InputError

NAME = "batch.json"
FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    plan: Plan
    machines: tuple[dict[str, Any], ...] = ()


def read(folder: Path) -> Manifest:
    path = folder / NAME
    if not path.is_file():
        raise InputError(f"{folder} is not the --out folder of a batch: it has no {NAME}")
    text = files.read_text(path)
    try:
        stored = json.loads(text)
        if stored["format"] <= FORMAT:
            models = {name: Entry(**entry) for name, entry in stored["models"].items()}
            settings = Settings(**stored["settings"])
            plan = Plan(settings, models, tuple(stored["variants"]), int(stored["starts"]))
            return Manifest(plan, tuple(stored["machines"]))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path} is damaged ({type(error).__name__}: {error})") from error
    raise InputError(f"{path} has format {stored['format']}, which needs a newer ccnlp")


def write(folder: Path, manifest: Manifest) -> None:
    stored = {"format": FORMAT, "machines": manifest.machines, **asdict(manifest.plan)}
    files.write_atomically(folder / NAME, json.dumps(stored, indent=1) + "\n")
    if os.name != "posix":  # Windows cannot open a folder
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:  # the rename must reach the disk before any record that relies on it
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def extended(manifest: Manifest, plan: Plan, folder: Path) -> Manifest:
    """The stored plan with the new one's models, variants and starts added."""
    old = manifest.plan
    before, now = _flat(old.settings), _flat(plan.settings)
    differences = [
        f"{name} was {json.dumps(was)} and is now {json.dumps(now[name])}"
        for name, was in before.items()
        if name in now and was != now[name]
    ]
    if differences:
        raise InputError(
            f"{folder} holds a batch with other settings: {'; '.join(differences)}. "
            "Repeat its settings, or choose another --out"
        )
    changed = [
        name
        for name, entry in plan.models.items()
        if old.models.get(name, entry).sha256 != entry.sha256
    ]
    if changed:
        more = f" and {len(changed) - 10} more" * (len(changed) > 10)
        raise InputError(
            f"changed since the batch in {folder} began: {', '.join(changed[:10])}{more}. "
            "Restore or rename each such model, or choose another --out"
        )
    models = dict(sorted({**old.models, **plan.models}.items()))
    variants = tuple(dict.fromkeys(old.variants + plan.variants))
    merged = Plan(old.settings, models, variants, max(old.starts, plan.starts))
    return replace(manifest, plan=merged)


def _flat(settings: Settings) -> dict[str, Any]:
    """Each setting under the name that the command line gives it."""
    fields = asdict(settings)
    del fields["arms"]  # they follow from the experiment
    fields |= fields.pop("options")
    fields["solve"] = not fields["solve"]  # its flag is --no-solve
    return {flag(name): value for name, value in fields.items()}
