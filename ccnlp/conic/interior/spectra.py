"""The eigenvalues and weights of all of a system's constraints together."""

from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from ccnlp.conic.interior.shape import SymmetricCone
from ccnlp.conic.interior.system import System
from ccnlp.model.protocol import Vector


@dataclass(frozen=True, eq=False)
class Spectrum:
    values: Vector
    frames: list[Any]


class Fitted(NamedTuple):
    """A weighted least-squares fit, with one row for each target."""

    steps: Vector
    misses: Vector
    """target - WGd."""
    settled: bool
    """Whether refinement converged."""


class Spectra:
    def __init__(self, system: System) -> None:
        self.system = system.conic
        self._cones = cast(list[SymmetricCone], self.system.shapes)
        self._weights = [cone.weights() for cone in self._cones]
        self._spans = self.system.spans
        self.parts = list(zip(self._weights, self._spans, strict=True))
        self.centre = np.concatenate([cone.centre for cone in self._cones])
        counts = [len(cone.eigen_owner) for cone in self._cones]
        self._eigen_spans = [
            slice(end - count, end) for count, end in zip(counts, np.cumsum(counts), strict=True)
        ]
        firsts = self.system.owner[[span.start for span in self._spans]]
        self.owner = np.concatenate([cone.eigen_owner for cone in self._cones])
        """The constraint of each eigenvalue."""
        self.owner += np.repeat(firsts, counts)

    def decompose(self, slack: Vector) -> Spectrum:
        if not np.isfinite(slack).all():
            raise np.linalg.LinAlgError("overflow")
        parts = [c.decompose(slack[span]) for c, span in zip(self._cones, self._spans, strict=True)]
        return Spectrum(np.concatenate([part[0] for part in parts]), [part[1] for part in parts])

    def compose(self, values: Vector, like: Spectrum) -> Vector:
        """The slack with these eigenvalues and the eigenvectors of `like`."""
        parts = zip(self._cones, self._eigen_spans, like.frames, strict=True)
        return np.concatenate([cone.compose(values[span], frame) for cone, span, frame in parts])

    def stretch(self, factors: Vector, like: Spectrum) -> None:
        for weights, span, frame in zip(self._weights, self._eigen_spans, like.frames, strict=True):
            weights.stretch(frame, factors[span])

    def weigh(self, slacks: Vector) -> Vector:
        return np.concatenate([w.apply(slacks[..., span]) for w, span in self.parts], -1)

    def weigh_adjoint(self, slacks: Vector) -> Vector:
        return np.concatenate([w.adjoint(slacks[..., span]) for w, span in self.parts], -1)
