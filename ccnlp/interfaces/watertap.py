"""WaterTAP's solver wrapper keeps its options and its rule for scaling rows, applied on our tape.

Its own code stops at a row that is undefined at the start, and takes longer than the solve.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from idaes.core.util.scaling import get_scaling_factor, set_scaling_factor
from watertap_solvers import _base

from ccnlp.frontends import pyomo_model
from ccnlp.launcher.options import Options
from ccnlp.model.protocol import LINEAR
from ccnlp.model.violation import clip


class _Linearised:
    """What the wrapper needs of a PyomoNLP."""

    def __init__(self, block: Any) -> None:
        self.translation = pyomo_model.translate(block, Options(relax_integers=True))

    def nnz_hessian_lag(self) -> int:
        """It is asked only whether this is 0."""
        return int((self.translation.model.degrees > LINEAR).sum())


def patches() -> Iterator[tuple[Any, str, Any]]:
    """None for a release that is built otherwise, which then runs as it is on TapeInterface."""
    theirs = getattr(_base, "_constraint_autoscale_large_jac", None)
    if theirs is None or not hasattr(_base.IpoptWaterTAP, "_get_pyomo_nlp"):
        return

    def scale(nlp: Any, **rule: Any) -> None:
        (_scale_rows if isinstance(nlp, _Linearised) else theirs)(nlp, **rule)

    yield _base.IpoptWaterTAP, "_get_pyomo_nlp", staticmethod(_Linearised)
    yield _base, "_constraint_autoscale_large_jac", scale


def _scale_rows(
    nlp: _Linearised,
    ignore_constraint_scaling: bool,
    ignore_variable_scaling: bool,
    max_grad: float,
    min_scale: float,
) -> None:
    """A row with no factor gets the one that brings its largest scaled slope down to max_grad."""
    model, variables, constraints = nlp.translation
    largest = np.zeros(model.m)
    if variables:
        slopes = np.abs(model.jacobian(clip(model, model.start)))
        if not ignore_variable_scaling:
            factors = np.array([get_scaling_factor(v, default=1) for v in variables], float)
            slopes /= np.abs(factors)[model.pattern.indices]
        np.maximum.at(largest, model.pattern.rows, np.where(np.isfinite(slopes), slopes, 0.0))
    scales = np.maximum(max_grad / np.maximum(largest, max_grad), min_scale)
    for constraint, scale in zip(constraints, scales.tolist(), strict=True):
        if ignore_constraint_scaling or get_scaling_factor(constraint) is None:
            set_scaling_factor(constraint, scale)
