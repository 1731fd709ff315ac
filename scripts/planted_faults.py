"""Cut one bound of a sound model past its solution, and see whether ccnlp names it.

    python -m scripts.planted_faults DIR... [--seed 0] [--sample 40] [--time-limit 60]

Each model needs NAME.witness.json, its solution in column order. A case counts only if the sound
model solves and the cut one does not. It is right if a repair names the cut bound, and a new
launch from the model's own start solves with that repair. Seconds are CPU time.
"""

import argparse
import json
import time
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import ccnlp
from ccnlp.problem.problem import Problem


class Cut(NamedTuple):
    column: int
    relation: str
    value: float


class Case(NamedTuple):
    place: int | None
    """Among the repairs, from 1, of the one that names the cut."""
    works: bool
    seconds: float
    sound_seconds: float

    @property
    def is_in_time(self) -> bool:
        return self.seconds <= max(5.0, 10.0 * self.sound_seconds)


def cut_of(model: Problem, solution: np.ndarray, random: np.random.Generator) -> Cut:
    """By 2% to 50% of a variable that is not zero, and within its other bound."""
    while True:
        column, side = int(random.integers(model.n)), random.choice([-1, 1])
        value = solution[column] - side * abs(solution[column]) * random.uniform(0.02, 0.5)
        if abs(solution[column]) > 1e-4 and model.x_lower[column] < value < model.x_upper[column]:
            return Cut(column, "<=" if side > 0 else ">=", float(f"{value:.3g}"))


def with_bound(model: Problem, cut: Cut) -> Problem:
    """As if it had been declared so."""
    name = "x_upper" if cut.relation == "<=" else "x_lower"
    bounds = getattr(model, name).copy()
    bounds[cut.column] = cut.value
    return replace(model, **{name: bounds}).declared_at(model.defaults)


def tried(model: Problem, cut: Cut, sound_seconds: float, limit: float) -> Case | None:
    began, result = time.process_time(), ccnlp.launch(with_bound(model, cut), time_limit=limit)
    seconds = time.process_time() - began
    if result.feasible:
        return None
    wanted = model.variable_names[cut.column], "bound", cut.relation
    for place, repair in enumerate(result.diagnosis.repairs, 1):
        if [(each.name, each.kind, each.relation) for each in repair.changes] == [wanted]:
            mended = with_bound(model, cut._replace(value=repair.changes[0].needed))
            works = ccnlp.launch(mended, time_limit=limit).feasible
            return Case(place, works, seconds, sound_seconds)
    return Case(None, False, seconds, sound_seconds)


def main(arguments: list[str] | None = None) -> list[Case]:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sample", type=int, help="so many models of each folder")
    parser.add_argument("--match", default="*", help="a pattern for the models' names")
    parser.add_argument("--time-limit", type=float, default=60.0)
    asked, cases, sound, warned, families = parser.parse_args(arguments), [], 0, 0, 0
    for folder in asked.folders:
        paths = sorted(folder.glob(f"{asked.match}.nl"))
        order = np.random.default_rng(asked.seed).permutation(len(paths))[: asked.sample]
        for path in (paths[k] for k in sorted(order)):
            model = Problem.of(ccnlp.read(path))
            if not (result := ccnlp.launch(model, time_limit=asked.time_limit)).feasible:
                continue
            warning = result.diagnosis.explanation if result.diagnosis else result.warning
            is_family = result.status is ccnlp.Status.NOT_UNIQUE
            sound, families = sound + 1, families + is_family
            warned += bool(warning) and not is_family
            if warning or is_family:
                print(f"{path.stem:40}sound, but: {(warning or result.reason).splitlines()[0]}")
            solution = np.array(json.loads(path.with_suffix(".witness.json").read_text()))
            random = np.random.default_rng([asked.seed, zlib.crc32(path.stem.encode())])
            cut = cut_of(model, solution, random)
            if (case := tried(model, cut, result.seconds, asked.time_limit)) is None:
                continue
            cases.append(case)
            verdict = "right" if case.works else "does not work" if case.place else "not named"
            print(
                f"{path.stem:40}{verdict:14}{case.place or '':2}{case.seconds:6.1f} s"
                f"{' late' * (not case.is_in_time):5} {model.variable_names[cut.column]} "
                f"{cut.relation} {cut.value:g}",
                flush=True,
            )
    print(
        f"{len(cases)} faults: {sum(case.works for case in cases)} right, "
        f"{sum(case.place == 1 for case in cases)} named first, "
        f"{sum(case.is_in_time for case in cases)} in time. "
        f"{warned} of {sound} sound models drew a warning, and {families} more were not unique."
    )
    return cases


if __name__ == "__main__":
    main()
