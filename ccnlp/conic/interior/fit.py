"""Weighted least squares: the step d along the equalities that minimises ‖WGd - target‖."""

from typing import Protocol

from ccnlp.conic.interior.dense_fit import DenseFit
from ccnlp.conic.interior.sparse_fit import SparseFit
from ccnlp.conic.interior.spectra import Fitted, Spectra
from ccnlp.model.protocol import Vector

_MOST_DENSE_ENTRIES = 400_000
_MOST_DENSE_WITH_EQUALITIES = 500
# Variables² × rows, about a few seconds an iteration.
_MOST_FALLBACK_WORK = 2e10
_MOST_FALLBACK_ENTRIES = 20_000_000


class Fit(Protocol):
    def factor(self) -> None:
        """Take up the present weights."""

    def solve(self, targets: Vector) -> Fitted: ...


def fit_for(spectra: Spectra) -> Fit:
    system = spectra.system
    entries = system.n * max(len(system.offset), system.equalities.count)
    few = not system.equalities.count or system.n <= _MOST_DENSE_WITH_EQUALITIES
    if entries <= _MOST_DENSE_ENTRIES and few:
        return DenseFit(spectra)
    entries = max(entries, system.n**2)
    if entries <= _MOST_FALLBACK_ENTRIES and entries * system.n <= _MOST_FALLBACK_WORK:
        return _SparseThenDense(spectra)
    return SparseFit(spectra)


class _SparseThenDense:
    """Normal equations square the condition number. Once they fail, the dense fit takes over."""

    def __init__(self, spectra: Spectra) -> None:
        self._spectra = spectra
        self._fit: Fit = SparseFit(spectra)

    def factor(self) -> None:
        self._fit.factor()

    def solve(self, targets: Vector) -> Fitted:
        if (fitted := self._fit.solve(targets)).settled:
            return fitted
        self._fit = DenseFit(self._spectra)
        self._fit.factor()
        return self._fit.solve(targets)
