"""A model as the algorithms see it. `dataclasses.replace` gives one with other bounds or start."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ccnlp.expr.program import Expressions, expressions_of
from ccnlp.linalg.least_squares import LeastSquares
from ccnlp.model.hints import Hints, Multipliers, Scaling, hints_of
from ccnlp.model.pairs import Pairs, pairs_of
from ccnlp.model.protocol import Functions, Indices, Mask, Model, Pattern, Program, Vector
from ccnlp.model.scale import declared_sizes
from ccnlp.model.views import as_program
from ccnlp.problem.analysis import Analysis

if TYPE_CHECKING:
    from ccnlp.problem.parameters import Parameters


@dataclass(frozen=True, eq=False, repr=False)
class Problem(Program):
    functions: Functions
    name: str
    maximise: bool
    x_lower: Vector
    x_upper: Vector
    row_lower: Vector
    row_upper: Vector
    start: Vector
    defaults: Vector
    """The values that the modeller declared, and 0 where there is none."""
    nominal: Vector
    classes: Indices
    """Variables with one default and the same bounds are mostly one quantity at different places,
    such as the temperature on each tray. No name is needed to see it."""
    variable_names: Sequence[str]
    row_names: Sequence[str]
    suffixes: Hints = field(default_factory=Hints)
    """Of the user's own problem. `hints` has them in this one's terms."""
    notes: Sequence[str] = ()
    pairs: Pairs | None = None
    guards: Mask | None = None
    parameters: "Parameters | None" = None
    transform: "Transform | None" = None
    """How it came from another problem, unless it is the user's own."""
    analysis: Analysis = field(default_factory=Analysis)
    pattern: Pattern = field(init=False, default=None)  # type: ignore[assignment]
    degrees: NDArray[np.int8] = field(init=False, default=None)  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        object.__setattr__(self, "pattern", self.functions.pattern)
        object.__setattr__(self, "degrees", self.functions.degrees)

    @classmethod
    def of(cls, model: Model) -> "Problem":
        if isinstance(model, Problem):
            return model
        program, start = as_program(model), np.asarray(model.start, float)
        return cls(
            program, model.name, program.maximise, model.x_lower, model.x_upper,
            model.row_lower, model.row_upper, start, start, declared_sizes(model, start),
            _classes(start, model.x_lower, model.x_upper), model.variable_names, model.row_names,
            hints_of(model), tuple(getattr(model, "notes", ())), pairs_of(model),
        )  # fmt: skip

    def declared_at(self, defaults: Vector) -> "Problem":
        """As if the modeller had declared these values."""
        nominal = declared_sizes(self, defaults)
        classes = _classes(defaults, self.x_lower, self.x_upper)
        return replace(self, start=defaults, defaults=defaults, nominal=nominal, classes=classes)

    @property
    def hints(self) -> Hints:
        if self.transform is None:
            return self.suffixes
        multipliers, scaling = self.transform.base.hints
        return Hints(
            multipliers and self.transform.multipliers_inward(multipliers, self.start),
            scaling and self.transform.scaling_inward(scaling),
        )

    @property
    def expressions(self) -> Expressions | None:
        return expressions_of(self.functions)

    @cached_property
    def equalities(self) -> Mask:
        return self.row_lower == self.row_upper

    @cached_property
    def free(self) -> Mask:
        return self.x_lower < self.x_upper

    @cached_property
    def freedom(self) -> int:
        """The free variables less the equalities. A problem with none is square."""
        return int(np.count_nonzero(self.free) - np.count_nonzero(self.equalities))

    @cached_property
    def has_no_guess(self) -> bool:
        """Whether all free variables have one default, 0 or 1, or else the bound nearest to it."""
        given = self.defaults[self.free]
        ends = (np.clip(value, self.x_lower, self.x_upper)[self.free] for value in (0.0, 1.0))
        return any(((given == value) | (given == end)).all() for value, end in enumerate(ends))

    @cached_property
    def is_flat(self) -> bool:
        """Whether the objective is known to be constant."""
        expressions = self.expressions
        if expressions is None:
            return getattr(self.functions, "is_flat", False)
        return not (
            expressions.goal.linear.any()
            or expressions.goal.root[0] < self.n
            or (expressions.goal.root[0] > self.n and len(expressions.goal.indices))
        )

    def least_squares(self) -> LeastSquares:
        return self.analysis.once(LeastSquares, lambda: LeastSquares(self.pattern))

    def values(self, x: Vector) -> Vector:
        return self.functions.values(x)

    def jacobian(self, x: Vector, rows: Mask | None = None) -> Vector:
        return self.functions.jacobian(x, rows)

    def curvature(self, x: Vector, directions: Vector, rows: Mask) -> Vector:
        return self.functions.curvature(x, directions, rows)

    def objective(self, x: Vector) -> float:
        return self.functions.objective(x)

    def gradient(self, x: Vector) -> Vector:
        return self.functions.gradient(x)

    def hessian_pattern(self) -> Pattern | None:
        return self.functions.hessian_pattern()

    def hessian(self, x: Vector, objective_weight: float, multipliers: Vector) -> Vector:
        return self.functions.hessian(x, objective_weight, multipliers)

    def from_user(self, x: Vector) -> Vector:
        """A point of the user's problem, through the whole stack of transforms."""
        transform = self.transform
        return transform.inward(transform.base.from_user(x)) if transform else x

    def to_user(self, y: Vector) -> Vector:
        transform = self.transform
        return transform.base.to_user(transform.back(y)) if transform else y

    def multipliers_to_user(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        if (transform := self.transform) is None:
            return multipliers
        outer = transform.multipliers_back(multipliers, y)
        return transform.base.multipliers_to_user(outer, transform.back(y))

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.n} variables, {self.m} rows>"


class Transform:
    """Each map is the identity until a subclass says otherwise. y is a point of the new problem."""

    def __init__(self, base: Problem) -> None:
        self.base = base

    def problem(self, functions: Functions, **changes: Any) -> Problem:
        """The base with these functions and other fields."""
        base = self.base
        mapped = {"start": self.inward(base.start), "defaults": self.inward(base.defaults)}
        fields = {**mapped, "analysis": Analysis(), "parameters": None, **changes}
        return replace(base, functions=functions, transform=self, **fields)

    def inward(self, x: Vector) -> Vector:
        return x

    def back(self, y: Vector) -> Vector:
        return y

    def multipliers_inward(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers

    def multipliers_back(self, multipliers: Multipliers, y: Vector) -> Multipliers:
        return multipliers

    def scaling_inward(self, scaling: Scaling) -> Scaling:
        return scaling


def _classes(*declared: Vector) -> Indices:
    """A number for each variable, equal where all these vectors are."""
    order = np.lexsort(declared)
    differs = np.zeros(len(order), bool)
    for values in declared:
        differs[1:] |= values[order[1:]] != values[order[:-1]]
    classes = np.empty(len(order), np.int32)
    classes[order] = differs.cumsum()
    return classes
