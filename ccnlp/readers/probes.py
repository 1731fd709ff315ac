"""Points at which to try a function whose domain is unknown."""

from collections.abc import Iterator

import numpy as np

from ccnlp.model.protocol import Vector

_SCALES = (1e-2, 1.0, 0.1, 10.0, 1e3)
_ROUNDS = 4
COUNT = 1 + 4 * len(_SCALES) * _ROUNDS


def around(start: Vector, lower: Vector, upper: Vector) -> Iterator[Vector]:
    """The start, then points near it and near 0, all within the bounds. Always the same ones."""
    generator = np.random.default_rng(0)
    start, origin = (np.minimum(np.maximum(x, lower), upper) for x in (start, 0.0))
    yield start
    for scale in _SCALES * _ROUNDS:
        # Logarithms and roots want every variable positive, which chance alone would not give.
        for centre, least in ((start, 0.1), (start, -1.0), (origin, 0.1), (origin, -1.0)):
            step = generator.uniform(least, 1.0, len(start)) * np.minimum(scale, upper - lower)
            inside = (lower <= centre + step) & (centre + step <= upper)
            yield np.minimum(np.maximum(centre + np.where(inside, step, -step), lower), upper)
