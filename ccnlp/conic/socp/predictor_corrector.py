"""The paper's predictor-corrector methods. Each maps a Newton system to the next point."""

from typing import NamedTuple

import numpy as np

from ccnlp.conic.socp.embedding import Point
from ccnlp.conic.socp.newton import Newton
from ccnlp.conic.socp.program import Vector
from ccnlp.conic.socp.search import longest_accepted

# Of the way to the cone's boundary, for the shortest steps and for full ones. A short step is a
# sign of a poorly centred point, which going nearly all the way would make worse.
LEAST_FRACTION, MOST_FRACTION = 0.8, 0.995


class Prediction(NamedTuple):
    length: float  # to the boundary, at most 1
    sigma: float
    target: Vector  # of the predictor and the corrector together


def predict(newton: Newton) -> Prediction:
    cone = newton.cone
    dx, ds = newton.scaled(newton.predictor)
    length = min(1.0, newton.scaling.longest_step(dx, ds))
    sigma = (1 - length) ** 3  # in this model the predictor leaves μ at (1 - length) μ
    target = newton.affine_target + sigma * newton.mu * cone.identity - cone.product(dx, ds)
    return Prediction(length, sigma, target)


def advance(newton: Newton, direction: Point) -> Point:
    boundary = newton.scaling.longest_step(*newton.scaled(direction))
    return newton.point.moved(_short_of(boundary), direction)


def _short_of(boundary: float) -> float:
    fraction = LEAST_FRACTION + (MOST_FRACTION - LEAST_FRACTION) * min(boundary, 1.0)
    return min(1.0, fraction * boundary)


def predictor_corrector(newton: Newton) -> Point:
    """Algorithm 4.4: along the sum of the predictor and the corrector."""
    prediction = predict(newton)
    return advance(newton, newton.direction(1 - prediction.sigma, prediction.target))


def along_arc(newton: Newton) -> Point:
    """Algorithm 4.5: to α predictor + α² corrector."""
    prediction = predict(newton)
    both = newton.direction(1 - prediction.sigma, prediction.target)
    corrector = both.moved(-1.0, newton.predictor)

    def at(length: float) -> Point:
        return newton.point.moved(length, newton.predictor).moved(length**2, corrector)

    def is_inside(length: float) -> bool:
        point = at(length)
        return newton.cone.centrality(point.x, point.s) > 0

    return at(_short_of(longest_accepted(is_inside, 1.0)))


class RepeatedPredictor:
    """`ppc`: a predictor that would cut μ tenfold is taken alone, but never twice in a row."""

    def __init__(self) -> None:
        self._corrected = True

    def __call__(self, newton: Newton) -> Point:
        prediction = predict(newton)
        self._corrected = not (self._corrected and prediction.length >= 0.9)
        if self._corrected:
            return advance(newton, newton.direction(1 - prediction.sigma, prediction.target))
        return advance(newton, newton.predictor)


class Inexact:
    """`inexact_pc`: Algorithm 4.4 with a random error of up to μ/100 in each entry's target."""

    def __init__(self) -> None:
        self._random = np.random.default_rng(0)

    def __call__(self, newton: Newton) -> Point:
        prediction = predict(newton)
        error = newton.mu * self._random.uniform(-0.01, 0.01, prediction.target.size)
        target = prediction.target + error * newton.cone.identity
        return advance(newton, newton.direction(1 - prediction.sigma, target))
