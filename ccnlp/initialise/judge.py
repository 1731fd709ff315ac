"""What there is to say against a problem's root, and for which others it was chosen, by name."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from ccnlp import tuning
from ccnlp.initialise.records import Difference, OtherRoot, Suspicion
from ccnlp.local.suspect_roots import GRAVE, OVERFULL, Expectations, Sign, Signs, signs_at
from ccnlp.local.system import Equations, System
from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem
from ccnlp.structure.decisions import ordered

if TYPE_CHECKING:
    from ccnlp.initialise.block_solver import BlockSolver
    from ccnlp.initialise.root_search import Root

_NAMED, _LISTED, _SAME = 4, 5, 1e-4
_WORDS = {
    Sign.TRIVIAL: "the Jacobian is singular and these have collapsed onto each other",
    Sign.IDLE: "the other values make the terms of these cancel, so any value would do for them",
    Sign.ON_BOUND: "the model is square, yet these are on a bound",
    Sign.NEGATIVE: "these are negative, though they look like amounts",
    Sign.OVERFULL: "these are over 1, though they look like fractions",
}


class Judge:
    """Only a square problem has roots. An optimum may rightly be singular, or on a bound."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._known: list[tuple[Vector, dict[int, Signs], tuple[OtherRoot, ...]]] = []

    def learn(self, x: Vector, solver: "BlockSolver") -> None:
        """The block solver has judged each block of this root already."""
        others = (
            self._other(
                solver.equations.system(*solver.blocks.members(number)), x, root.y, root.signs
            )
            for number, roots in solver.rejected.items()
            for root in _one_of_each_kind(roots)
        )
        self._known.append((x, solver.signs, tuple(others)[:_LISTED]))

    def signs(self, x: Vector) -> dict[int, Signs]:
        """By the number of the block."""
        return self._entry(x)[1]

    def is_known(self, x: Vector) -> bool:
        """Whether a block search has ended there."""
        return self._entry(x)[0] is not x

    def gravity(self, x: Vector) -> tuple[int, ...]:
        """Lower is better."""
        return tuple(sum(sign in signs for signs in self.signs(x).values()) for sign in GRAVE)

    def suspicions(self, x: Vector) -> tuple[Suspicion, ...]:
        found = []
        for sign in GRAVE:
            blocks = {
                number: signs[sign] for number, signs in self.signs(x).items() if sign in signs
            }
            members = (
                np.sort(ordered(self._problem).members(k)[1])[at] for k, at in blocks.items()
            )
            if blocks:
                columns = np.concatenate(list(members)).tolist()
                names = tuple(self._problem.variable_names[j] for j in columns[:_NAMED])
                more = f" and {len(columns) - _NAMED} more" * (len(columns) > _NAMED)
                found.append(
                    Suspicion(str(sign), names, f"{_WORDS[sign]}: {', '.join(names)}{more}")
                )
        return tuple(found)

    def other_roots(self, x: Vector) -> tuple[OtherRoot, ...]:
        return self._entry(x)[2]

    def _entry(self, x: Vector) -> tuple[Vector, dict[int, Signs], tuple[OtherRoot, ...]]:
        problem = self._problem
        if problem.freedom != 0 or problem.expressions is None or not problem.equalities.any():
            return x, {}, ()
        for entry in self._known:
            if not (np.abs(entry[0] - x) > _SAME * np.abs(x)).any():
                return entry
        self._known.append((x, dict(self._judged(x)), ()))
        return self._known[-1]

    def _judged(self, x: Vector) -> Iterator[tuple[int, Signs]]:
        problem, blocks = self._problem, ordered(self._problem)
        expected = Expectations.of(problem)
        is_negative = (expected.is_amount & (x < 0.0)) | (expected.is_fraction & (x > OVERFULL))
        negatives = np.diff(np.append(0, is_negative[blocks.columns].cumsum())[blocks.starts])
        equations, numbers = (
            Equations.at(problem, x),
            np.flatnonzero((blocks.sizes > 1) | (negatives > 0)),
        )
        for number in numbers[np.argsort(-negatives[numbers], kind="stable")][
            : tuning.JUDGED
        ].tolist():
            system = equations.system(*blocks.members(number))
            yield number, signs_at(system, x[system.columns])
            equations.x[system.columns] = x[system.columns]

    def _other(self, system: System, x: Vector, y: Vector, signs: Signs) -> OtherRoot:
        here, names = x[system.columns], self._problem.variable_names
        gaps = np.abs(y - here) / (np.abs(y) + np.abs(here) + 1e-3 * system.nominal)
        differences = (
            Difference(names[int(system.columns[k])], float(here[k]), float(y[k]))
            for k in np.argsort(-gaps, kind="stable")[:_NAMED]
            if gaps[k] > _SAME
        )
        values = dict(zip((names[j] for j in system.columns.tolist()), y.tolist(), strict=True))
        return OtherRoot(tuple(map(str, signs)), tuple(differences), values)


def _one_of_each_kind(roots: list["Root"]) -> Iterable["Root"]:
    """Trivial roots come in families, of which one member says all."""
    kinds = {Sign.TRIVIAL if Sign.TRIVIAL in r.signs else k: r for k, r in enumerate(roots)}
    return kinds.values()
