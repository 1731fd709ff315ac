"""What is wrong with a model's make-up, whatever its start: too much, too little, or no value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ccnlp.explain.specifications import PHYSICAL, Specifications
from ccnlp.expr import culprits
from ccnlp.model.protocol import LINEAR, Mask, Vector
from ccnlp.model.violation import FEASIBLE_WITHIN, clip
from ccnlp.problem.problem import Problem
from ccnlp.structure import bounds
from ccnlp.structure.blocks import blocks_of
from ccnlp.structure.decisions import has_few_decisions
from ccnlp.structure.dulmage_mendelsohn import Part, coarse_parts
from ccnlp.structure.matching import cheapest_matching
from ccnlp.structure.null_spaces import null_vectors

Kind = Literal["outside_bounds", "undefined", "over_specified", "dependent", "under_specified"]

_NAMED, _KEPT = 4, 20
# Smaller shares of a null vector are rounding.
_TRACE = 1e-5
_ADDED = 0.05


@dataclass(frozen=True)
class Fault:
    kind: Kind
    detail: str
    count: int = 1
    """How many specifications are too many or too few."""
    rows: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    """The likeliest first, as are the rows. At most 20 of each."""

    def lines(self, with_names: bool = True) -> list[str]:
        names = (
            (self.variables or self.rows) if with_names and self.kind != "outside_bounds" else ()
        )
        more = " and others" * (len(names) > _NAMED)
        ask = _ASKS.get((self.kind, bool(self.variables)))
        return [self.detail, *[f"  {ask}: {', '.join(names[:_NAMED])}{more}"] * bool(names and ask)]


_ASKS = {
    ("over_specified", True): "These compete",
    ("over_specified", False): "Among the rows",
    ("under_specified", True): "Candidates to fix",
    ("dependent", False): "These depend on each other",
    ("undefined", True): "It is fed by",
}


def is_simulation(problem: Problem) -> bool:
    """Whether its equations seem meant to determine every variable."""
    if problem.freedom <= 0:
        return bool(problem.equalities.any())
    is_bounded = np.isfinite(problem.row_lower) | np.isfinite(problem.row_upper)
    is_nearly_square = has_few_decisions(problem) or (problem.freedom == 1 and problem.m > 1)
    return problem.is_flat and is_nearly_square and bool(problem.equalities[is_bounded].all())


def parts_of(problem: Problem) -> tuple[Part, Part]:
    pattern = problem.pattern
    is_used = pattern.column_sums(problem.equalities[pattern.rows]) > 0
    return coarse_parts(pattern, problem.equalities, problem.free & is_used)


def structural(
    problem: Problem, specs: Specifications | None = None, is_square: bool = False
) -> list[Fault]:
    """From the pattern, with no solve. `specs` tells of fixed values that the problem has lost.

    `is_square` says that it is meant to be, however it looks.
    """
    over, under = parts_of(problem)
    faults = []
    if over.excess:
        counts = f"{_count(over.rows, 'equation')} in {_count(over.columns, 'free variable')}"
        rows = _names(problem.row_names, _likeliest_rows(problem, over.rows))
        values = () if specs is None else [k for k in competitors(specs)[0] if specs.is_fixed[k]]
        names = tuple(specs.name(specs.places[k]) for k in values[:_KEPT]) if specs else ()
        detail = f"Over-specified by {over.excess}: a part has {counts}."
        faults.append(Fault("over_specified", detail, over.excess, rows, names))
    if under.excess and (is_square or is_simulation(problem)):
        for part in _connected(problem, under):
            counts = f"{_count(part.columns, 'free variable')} in {_count(part.rows, 'equation')}"
            detail = f"Under-specified by {part.excess}: a part has {counts}."
            names = _candidates(problem, part.columns)
            faults.append(Fault("under_specified", detail, part.excess, (), names))
    return faults


def singular(problem: Problem, x: Vector) -> list[Fault]:
    """At a solution: the rows that depend on each other, and what that leaves undetermined."""
    weights, motion = map(np.abs, null_vectors(problem, x))
    faults = []
    if weights.any():
        rows = _names(problem.row_names, _likeliest_rows(problem, weights > _TRACE))
        faults.append(Fault("dependent", "An equation follows from others, and can go.", rows=rows))
    if motion.any():
        detail = "That leaves the solution undetermined: a specification is missing."
        names = _candidates(problem, motion > _TRACE, motion)
        faults.append(Fault("under_specified", detail, variables=names))
    return faults if weights.any() else []


def lacks_a_specification(problem: Problem, x: Vector) -> bool:
    """Of a solution that is not unique: unless that is the composition of a stream with no flow."""
    pattern, (rows, moves) = problem.pattern, (np.abs(v) > _TRACE for v in null_vectors(problem, x))
    if not (np.abs(x[moves]) > FEASIBLE_WITHIN).any():
        return False
    here, usual = (
        pattern.row_sums(np.abs(problem.jacobian(y) * y[pattern.indices]))
        for y in (x, np.where(np.abs(x) < 1e-6 * problem.nominal, problem.nominal, x))
    )
    return bool(rows.any() and not (here < 1e-5 * usual)[rows].any())


def of_values(specs: Specifications) -> Iterator[Fault]:
    """Fixed values outside their bounds, and operations that the given values leave undefined."""
    for k in specs.outside[:_NAMED].tolist():
        place, change = specs.places[k], specs.change(k, specs.values[k])
        lower, upper = (ends[place] for ends in specs.ranges)
        detail = f"{change.given} is outside its bounds, [{lower:.6g}, {upper:.6g}]."
        yield Fault("outside_bounds", detail, variables=(change.name,))
    plain = specs.plain
    assert plain.expressions is not None
    (sweeper, rows, _), x = plain.expressions, clip(plain, plain.start)
    # Rows that only pass a value on may stand between a specification and the operation.
    box = bounds.tightened(plain, plain.degrees <= LINEAR)
    x = x if box is None else x.clip(*box)
    is_known = ~plain.free if box is None else box.upper - box.lower <= 1e-4 * (1.0 + np.abs(x))
    for row in np.flatnonzero(np.isnan(plain.values(x)))[:_KEPT].tolist():
        culprit = culprits.of_value(sweeper, rows, row, x, most=None)
        if culprit and culprit.variables and is_known[culprit.variables].all():
            same = _aliases(plain)
            feeds = specs.is_fixed & np.isin(
                np.append(same, np.full(plain.m, -1))[specs.places], same[culprit.variables]
            )
            chosen = np.flatnonzero(feeds)[np.argsort(specs.costs[feeds], kind="stable")]
            names = _names(
                plain.variable_names, specs.places[chosen] if len(chosen) else culprit.variables
            )
            detail = (
                f"{plain.row_names[row]} is undefined at the given values: {culprit.operation}."
            )
            yield Fault("undefined", detail, rows=(plain.row_names[row],), variables=names)
            return


def competitors(specs: Specifications) -> tuple[NDArray[np.intp], Vector]:
    """The values in the over-determined part, the likeliest to be one too many first, and scores.

    A result that someone has fixed is in few rows, and an input is in many.
    """
    plain, pattern = specs.plain, specs.plain.pattern
    over = parts_of(plain)[0]
    competes = np.append(pattern.column_sums(over.rows[pattern.rows]) > 0, over.rows)[specs.places]
    uses = pattern.column_sums(plain.equalities[pattern.rows])
    uses = np.append(uses, pattern.row_sums(uses[pattern.indices] - 1))[specs.places]
    scores = specs.costs * uses.clip(min=1) ** 0.5
    chosen = np.flatnonzero(competes & (specs.sides == 0) & (specs.costs < PHYSICAL))
    for k in chosen[np.argsort(scores[chosen], kind="stable")][: 5 * _KEPT].tolist():
        scores[k] *= (3.0 if specs.kind(k) == "parameter" else 1.0) / specs.surprise(k) ** 0.5
    return chosen[np.argsort(scores[chosen], kind="stable")], scores


def added_rows(problem: Problem) -> NDArray[np.intp]:
    """The few equations that lie above the blocks that hold the rest, the last written first."""
    rows = np.flatnonzero(problem.equalities)
    depths = _depths(problem.row_names, rows)
    rows = rows[depths == depths.min(initial=np.inf)]
    return rows[::-1] if len(rows) <= _ADDED * len(depths) else rows[:0]


def _candidates(problem: Problem, among: Mask, motion: Vector | None = None) -> tuple[str, ...]:
    """One name for each set of aliases. A good one is in few rows and is one of a kind.

    Where the motion is known it moves much. Otherwise fixing it leaves small blocks, as fixing an
    input does, while a result that is fixed ties together all that it depends on.
    """
    pattern, same, places = problem.pattern, _aliases(problem), np.flatnonzero(among)
    uses = pattern.column_sums((problem.equalities & ~_is_alias(problem))[pattern.rows])
    alike = np.bincount(problem.classes)[problem.classes]
    scores = np.bincount(same, uses)[same].clip(min=1) * alike**0.1
    scores[places] *= 1.0 + _depths(problem.variable_names, places)
    if motion is not None:
        scores /= (motion + 1e-4) ** 0.5
    order = places[np.argsort(scores[places], kind="stable")]
    order = order[np.sort(np.unique(same[order], return_index=True)[1])][:_KEPT]
    if motion is None:
        efforts = np.array([_effort_without(problem, j) for j in order.tolist()])
        order = order[np.argsort(scores[order] * efforts**0.2, kind="stable")]
    return _names(problem.variable_names, order)


def _effort_without(problem: Problem, fixed: int) -> float:
    pattern = problem.pattern
    usable = problem.equalities[pattern.rows] & (problem.free[pattern.indices])
    costs = np.where(usable & (pattern.indices != fixed), 0.0, np.inf)
    return float(np.power(blocks_of(pattern, cheapest_matching(pattern, costs)).sizes, 3.0).sum())


def _likeliest_rows(problem: Problem, among: Mask) -> NDArray[np.intp]:
    """The modeller's own before a library's, the last written first, and aliases last."""
    rows = np.flatnonzero(among)
    return rows[np.lexsort((-rows, _depths(problem.row_names, rows), _is_alias(problem)[rows]))]


def _is_alias(problem: Problem) -> Mask:
    """The rows x - y = 0."""
    pattern, is_linear = problem.pattern, problem.degrees <= LINEAR
    is_pair = (
        is_linear & problem.equalities & (problem.row_lower == 0.0) & (np.diff(pattern.indptr) == 2)
    )
    return is_pair & (pattern.row_sums(problem.jacobian(clip(problem, problem.start))) == 0.0)


def _aliases(problem: Problem) -> NDArray[np.intp]:
    return _components(problem, _is_alias(problem)[problem.pattern.rows])[: problem.n]


def _connected(problem: Problem, part: Part) -> Iterator[Part]:
    pattern, n = problem.pattern, problem.n
    labels = _components(problem, part.rows[pattern.rows] & part.columns[pattern.indices])
    for label in np.unique(labels[:n][part.columns])[:_KEPT]:
        yield Part(part.rows & (labels[n:] == label), part.columns & (labels[:n] == label))


def _components(problem: Problem, entries: Mask) -> NDArray[np.intp]:
    """A label for each variable and then each row, the same where these entries join them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    pattern, size = problem.pattern, problem.n + problem.m
    ends = pattern.indices[entries], problem.n + pattern.rows[entries]
    graph = csr_array((np.ones(len(ends[0])), ends), shape=(size, size))
    return connected_components(graph, directed=False)[1]


def _depths(names: Sequence[str], places: NDArray[np.intp]) -> Vector:
    """How deep each lies in the model's blocks, where its source has any."""
    depth = getattr(names, "depth", lambda _: 0)
    return np.array([depth(place) for place in places.tolist()], float)


def _names(names: Sequence[str], places: Sequence[int] | NDArray[np.intp]) -> tuple[str, ...]:
    return tuple(names[int(place)] for place in places[:_KEPT])


def _count(members: Mask, noun: str) -> str:
    return f"{(count := int(members.sum())):,} {noun}{'s' * (count != 1)}"
