"""`auto`: a joint step in which every eigenvalue votes, toward targets that adapt.

Each constraint has a target S and a price Y, both strictly inside its cone. They are kept as the
weights W and the aim λ for which WS = W⁻ᵀY = λ (Nesterov and Todd's scaling). A step fits
W(τ·s(x)) to λ by least squares, over x and a scale τ > 0 that has a target of its own, so all the
targets shrink or grow together as the region demands.

The fit splits λ into the part p that x and τ reach, and the miss λ - p. If p is inside the cones,
so is x. If the miss is, it is a nonnegative combination of the constraints that vanishes
everywhere, and there is no interior. Otherwise S moves toward p and Y toward the miss, by
Mehrotra's predictor and corrector: a constraint that fell short asks for less and counts for more.
"""

import numpy as np

from ccnlp.conic.interior.diagonals import DiagonalWeights
from ccnlp.conic.interior.fit import fit_for
from ccnlp.conic.interior.spectra import Spectra
from ccnlp.conic.interior.steering import Steering, Verdict
from ccnlp.conic.interior.system import System
from ccnlp.model.protocol import Vector

# Of the way to the boundary of the cones, for targets and prices.
_FRACTION = 0.95
# Any interior is at most about this thin, relative to the first targets.
_THINNEST = 1e-22
# Fits that were inside the cones while x failed the check, which allows for rounding.
_MOST_NEAR_MISSES = 4


class JointStep(Steering):
    """Weighted vectors hold the slacks, then τ."""

    def __init__(self, system: System, start: Vector) -> None:
        self._spectra = Spectra(system)
        self._system, self._fit = self._spectra.system, fit_for(self._spectra)
        self._anchor, self._scale = start, DiagonalWeights(np.ones(1))
        self._parts = [*self._spectra.parts, (self._scale, slice(-1, None))]
        self._aim = np.append(self._spectra.centre, 1.0)
        self._degree = self._aim @ self._aim
        self._proposals = self._near_misses = 0
        self._thinness = 1.0

    def propose(self, x: Vector) -> Vector:
        self._proposals += 1
        if self._proposals == 1:
            return self._first_step()
        if self._proposals > 2:
            self._adapt()
            if self.verdict:
                return x
            self._refit()
        tau, self._reached = self._reach(self._aim, self._aim_miss)
        if tau > 0.0:
            return self._anchor + self._inward / tau
        # The fit lies beyond infinity. Go toward it, as far as the target for τ suggests.
        target = self._aim[-1] / self._scale.diagonal[0]
        return x + (self._inward + tau * (self._anchor - x)) / target

    def _first_step(self) -> Vector:
        """With τ = 1 the step stays near the start, which may be all that a good start needs."""
        spectra = self._spectra
        spectrum = spectra.decompose(self._system.slack(self._anchor))
        spectra.stretch(1.0 / self._first_targets(spectrum.values), spectrum)
        self._refit()
        # What x cannot remove of the slacks shows how large the region is beside the targets.
        size = np.linalg.norm(self._constant) / np.sqrt(self._degree)
        self._scale.stretch(None, np.array([size if size > 1e-12 else 1.0]))
        return self._anchor + self._inward

    def _first_targets(self, eigenvalues: Vector) -> Vector:
        """Satisfied eigenvalues aim to stay; the others aim as far inside as the worst is out."""
        system, owner = self._system, self._spectra.owner
        G = system.coefficients
        squares = np.bincount(np.repeat(system.owner, np.diff(G.indptr)), G.data**2, system.m)
        slopes = np.sqrt(squares / np.bincount(system.owner, self._spectra.centre))[owner]
        moving = slopes > 0.0
        distances = eigenvalues[moving] / slopes[moving]
        depth = max(-distances.min(), 0.01 * np.median(np.abs(distances))) if moving.any() else 0.0
        if depth <= 1e-12 * np.abs(self._anchor).max():
            depth = max(1e-3 * np.abs(self._anchor).max(), 1.0)
        targets = np.maximum(np.abs(eigenvalues), depth * slopes)
        return np.where(targets > 0.0, targets, 1.0)

    def _refit(self) -> None:
        """Split the fit in two: the anchor makes the slacks least, and `inward` nears the aim."""
        self._fit.factor()
        slack = self._spectra.weigh(self._system.slack(self._anchor))
        steps, misses, self._settled = self._fit.solve(np.array([slack, self._aim[:-1]]))
        self._anchor = self._system.equalities.project(self._anchor - steps[0])
        self._inward, (self._constant, self._aim_miss) = steps[1], misses

    def _reach(self, wanted: Vector, miss: Vector) -> tuple[float, Vector]:
        """τ and the part of `wanted` that is reached, given what x alone misses."""
        constant, z = self._constant, self._scale.diagonal[0]
        tau = (constant @ miss + z * wanted[-1]) / (constant @ constant + z * z)
        return tau, np.append(wanted[:-1] - miss + tau * constant, z * tau)

    def _adapt(self) -> None:
        aim, reached = self._aim, self._reached
        low, high = self._range(reached)
        self._near_misses += low > 0.0
        refuted = high <= 1.0 and low < 0.5
        if refuted or self._thinness < _THINNEST or self._near_misses > _MOST_NEAR_MISSES:
            self.verdict = Verdict.NO_INTERIOR if self._settled else Verdict.STALLED
            return
        centring = (1.0 - 1.0 / max(1.0 - low, high, 1.0)) ** 3
        gap, pull = centring * (aim @ aim) / self._degree, 1.0 - centring
        shortfall = reached - aim
        bend = [w.correction(gap, shortfall[span], reached[span]) for w, span in self._parts]
        wanted = np.concatenate(bend) + (2.0 * pull - 1.0) * aim
        reached = self._reach(wanted, self._fit.solve(wanted[None, :-1]).misses[0])[1]
        targets, prices = reached - pull * aim, wanted - reached - pull * aim
        length = _FRACTION / max(-self._range(targets)[0], -self._range(prices)[0], _FRACTION)
        targets, prices = aim + length * targets, aim + length * prices
        self._aim = np.concatenate([w.move(targets[s], prices[s]) for w, s in self._parts])
        self._thinness *= 1.0 - length * pull

    def _range(self, weighted: Vector) -> tuple[float, float]:
        """The least and greatest eigenvalue relative to the aim."""
        if not np.isfinite(weighted).all():
            raise np.linalg.LinAlgError("overflow")
        ratios = np.concatenate([weights.ratios(weighted[span]) for weights, span in self._parts])
        return ratios.min(), ratios.max()
