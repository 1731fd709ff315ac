"""What the data of a fit say of its parameters."""

from collections.abc import Iterator, Sequence

import numpy as np

from ccnlp.linalg.covariance import covariance
from ccnlp.linalg.least_squares import dense
from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem
from ccnlp.structure.squares import squares_of

_NAMED = 12


def on_a_fit(problem: Problem, x: Vector) -> Iterator[str]:
    """For an optimum. The errors suppose independent noise of one size in every residual."""
    if (squares := squares_of(problem)) is None:
        return
    residuals, x = squares.residuals, x[squares.columns]
    values, names = residuals.values(x), [problem.variable_names[j] for j in squares.columns]
    found = covariance(dense(residuals.pattern, residuals.jacobian(x)))
    # Many a plain function is a sum of a few squares.
    if (spare := len(values) - found.rank) > (0 if squares.declared else len(x)):
        errors = np.sqrt(found.matrix.diagonal() * (values @ values) / spare)
        each = [
            f"{name} = {value:.6g} +/- {error:.3g}"
            for name, value, error in zip(names, x, errors, strict=True)
            if error < np.inf
        ]
        if each:
            more = f" and {len(each) - _NAMED} more" * (len(each) > _NAMED)
            yield f"as a fit, with standard errors: {', '.join(each[:_NAMED])}{more}"
    if found.confounded:
        yield confounding(found.confounded, names)


def confounding(groups: list[list[int]], names: Sequence[str]) -> str:
    listed = ([names[j] for j in group] for group in groups)
    return "; ".join(
        f"the data cannot tell {', '.join(own[:-1])} and {own[-1]} apart"
        if len(own) > 1
        else f"the data say nothing of {own[0]}"
        for own in listed
    )
