"""A Model from a function that returns residuals, whose squares are to be least."""

from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.model.fits import MOST_PARAMETERS, selection
from ccnlp.model.protocol import Vector
from ccnlp.readers.callables import FunctionModel, model_of
from ccnlp.readers.rebinding import Rebinding
from ccnlp.readers.row_blocks import FunctionRows, Region, SumOfSquares
from ccnlp.readers.user_function import UserFunction

# With more observations the function itself is quicker than a tape, and needs no memory.
_MOST_TRACED = 20_000
_LEAST_DATA = 4


class Fitted(NamedTuple):
    """What the search is told of a model that is known to be a fit."""

    residuals: FunctionRows
    sample: FunctionModel | None
    """The same fit to a selection of the observations."""

    def data(self) -> list[Vector]:
        """The arrays of numbers that the function names."""
        found: list[Vector] = []

        def note(value: Any) -> Any:
            is_data = isinstance(value, np.ndarray) and value.dtype.kind in "if"
            if is_data and value.size >= _LEAST_DATA and np.isfinite(value).all():
                found.append(value.astype(float))
            return value

        Rebinding(note)((self.residuals.function.plain, self.residuals.function.args))
        return found


def from_residuals(
    region: Region,
    function: UserFunction,
    jacobian: UserFunction | None = None,
    structure: Any = None,
    untraced: str | None = None,
) -> FunctionModel:
    rows, sample = FunctionRows(region, function, jacobian, None, structure, is_fit=True), None
    if untraced is None and rows.size > _MOST_TRACED and len(region.start) <= MOST_PARAMETERS:
        untraced, sample = f"it has over {_MOST_TRACED:,} observations", _sample(region, rows)
    model = model_of(region, SumOfSquares(rows), (), untraced)
    model.fitted = Fitted(rows, sample)
    return model


def _sample(region: Region, rows: FunctionRows) -> FunctionModel | None:
    """The function with its arrays of observations cut down, if that leaves the rest the same."""
    chosen = selection(rows.size)

    def cut(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            for axis in range(value.ndim):
                if np.prod(value.shape[axis:]) == rows.size:
                    return value.reshape(*value.shape[:axis], -1)[..., chosen]
        return (
            value[chosen]
            if isinstance(value, np.ndarray) and value.shape[:1] == (rows.size,)
            else value
        )

    plain, args = Rebinding(cut)((rows.function.plain, rows.function.args))
    try:
        sample = from_residuals(region, UserFunction(plain, rows.function.label, args))
        values = sample.fitted.residuals.values
        for x, _ in zip(region.probes(), range(3), strict=False):
            if not np.allclose(values(x), rows.values(x)[chosen], 1e-9, 0.0, equal_nan=True):
                return None
    except (InputError, ValueError):
        return None
    return sample
