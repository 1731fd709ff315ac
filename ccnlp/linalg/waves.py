"""A fixed direction with no pattern to it, for probes that must not use up random numbers."""

import functools

import numpy as np

from ccnlp.linalg.pattern import Vector


def waves(size: int, number: int = 0) -> Vector:
    """Between -1 and 1, and never 0. Each number gives another vector."""
    return _kept(size, number).copy() if size <= 10_000 else _made(size, number)


def _made(size: int, number: int) -> Vector:
    return np.sin((1.0 + np.arange(size)) ** 1.5 * (1.0 + 1.3 * number) + 2.0 * number)


_kept = functools.lru_cache(maxsize=64)(_made)
