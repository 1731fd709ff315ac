"""Robust losses. The cost is C²·Σρ(z)/2, where z = (r/C)² and C is `f_scale`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Vector

_TINY = 1e-12
# ρ and its first two derivatives.
_LOSSES: dict[str, Callable[[Any], Any]] = {
    "soft_l1": lambda z: (2 * z / (1 + (1 + z) ** 0.5), (1 + z) ** -0.5, -0.5 * (1 + z) ** -1.5),
    "huber": lambda z: (
        np.where(z <= 1, z, 2 * z**0.5 - 1),
        np.where(z <= 1, 1.0, z**-0.5),
        np.where(z <= 1, 0.0, -0.5 * z**-1.5),
    ),
    "cauchy": lambda z: (np.log1p(z), 1 / (1 + z), -1 / (1 + z) ** 2),
    "arctan": lambda z: (np.arctan(z), 1 / (1 + z**2), -2 * z / (1 + z**2) ** 2),
}


def loss_of(loss: Any) -> Callable[[Any], Any] | None:
    """None for plain least squares."""
    if not (callable(loss) or loss == "linear" or loss in _LOSSES):
        raise InputError(f"`loss` must be one of linear, {', '.join(_LOSSES)} or a callable")
    return loss if callable(loss) else _LOSSES.get(loss)


def softened(residuals: Any, loss: Callable[[Any], Any], scale: float) -> Any:
    """Residuals whose plain sum of squares is the robust one."""
    z = (residuals / scale) ** 2 + _TINY
    return residuals * np.sqrt(loss(z)[0] / z)


def at_the_answer(
    residuals: Vector, loss: Callable[[Any], Any] | None, scale: float
) -> tuple[float, Vector, Vector]:
    """The cost, each residual's pull on it, and the factors on J that make JᵀJ its Hessian."""
    if loss is None:
        return float(residuals @ residuals) / 2, residuals, np.ones(len(residuals))
    z = (residuals / scale) ** 2
    value, slope, bend = loss(z)
    factors = np.sqrt(np.maximum(slope + 2 * bend * z, np.finfo(float).eps))
    return scale**2 * float(np.sum(value)) / 2, slope * residuals, factors
