"""Random values for the parameters of a fit, at the scales of its data."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ccnlp.model.protocol import Vector
from ccnlp.structure.magnitudes import Magnitude, magnitudes
from ccnlp.structure.squares import Residuals

# The decades to either side of a parameter's size that are drawn from.
_DECADES, _UNDER_ONE = 1.6, 0.4
_NEGATIVE, _NEAR_THE_GUESS, _WILD = 0.2, 0.08, 0.04
# A frequency is scanned in steps of so many radians over the data's span.
_RESOLUTION, _MOST_FREQUENCIES = 2.0, 3000


class Draws:
    def __init__(
        self,
        residuals: Residuals,
        guess: Vector,
        data: Sequence[Vector],
        observations: int,
        random: "np.random.Generator",
    ) -> None:
        """`data` are the arrays that a function without a formula was seen to use."""
        self._lower, self._upper = residuals.x_lower, residuals.x_upper
        self._guess, self._observations, self._random = guess, observations, random
        self._is_known = residuals.formulas is not None
        if residuals.formulas is not None:
            self._magnitudes = magnitudes(*residuals.formulas)
        else:
            self._magnitudes = [_from_data(data)] * len(guess)
        self.frequencies = [j for j, own in enumerate(self._magnitudes) if _span(own) > 0.0]
        self._spreads = np.array(
            [np.inf if own.locations is None else np.ptp(own.locations) for own in self._magnitudes]
        )
        self._least = np.array([min(map(abs, own.sizes)) for own in self._magnitudes])
        if not self._is_known:
            self._spreads[:], self._least = (
                np.inf,
                np.minimum(self._least, np.abs(guess) + (guess == 0)),
            )

    def units(self, x: Vector) -> Vector:
        """A location moves by a share of the data's range, however far that is from zero."""
        return np.where(self._spreads < np.inf, self._spreads, np.abs(x) + 0.1 * self._least)

    def values(self, j: int, count: int) -> Vector:
        random, own = self._random, self._magnitudes[j]
        sizes, (kind, share, side, other) = np.abs(own.sizes), random.random((4, count))
        values = sizes[random.integers(len(sizes), size=count)]
        decades = _DECADES * (2.0 * share - 1.0)
        if own.power:  # an operand far below 1 throughout would leave its function straight
            decades = np.sign(own.power) * (share * (_DECADES + _UNDER_ONE) - _UNDER_ONE)
        values = values * 10.0**decades
        if self._is_known:  # a resonance, say, lies within the data's range
            values = np.where(kind < 0.25, sizes.min() + share * np.ptp(sizes), values)
        if (span := _span(own)) > 0.0:
            values = ((np.pi * self._observations) ** share / span) ** own.power
        values = np.where(side < _NEGATIVE * (span == 0.0), -values, values)
        if (places := own.locations) is not None:
            low, high = places.min(), places.max()
            inside = places[random.integers(len(places), size=count)]
            inside = inside + (share - 0.5) * (high - low) / len(places)
            beyond = (high - low) * 10.0 ** (3 * share - 2)
            outside = np.where(side < 0.5, low - beyond, high + beyond)
            chance = 0.85 if self._is_known else 0.3
            values = np.where(kind < chance, np.where(kind < 0.8 * chance, inside, outside), values)
        if span == 0.0:
            values = np.where(other > 1 - _WILD, values * 10.0 ** (8 * share - 4), values)
            near = (self._guess[j] or 1.0) * 10.0 ** (2 * share - 1)
            values = np.where(other < _NEAR_THE_GUESS, near, values)
        return self._within_bounds(j, values)

    def splits(self, x: Vector, columns: NDArray[np.intp], count: int) -> Vector:
        """One term gives its values to another, and the two then part."""
        kinds, random = self._spreads < np.inf, self._random
        pairs = [(a, b) for a, b in pairs_of_runs(columns) if (kinds[a] == kinds[b]).all()]
        points, units = np.tile(x, (count * bool(pairs), 1)), self.units(x)
        for point in points:
            pair, reach = pairs[random.integers(len(pairs))], 10.0 ** random.uniform(-1.7, -0.3)
            source = pair[random.integers(2)]
            step = reach * units[source] * random.normal(size=len(source))
            # Two peaks that take the place of one are narrower.
            middle = x[source] * np.where(
                kinds[source], 1.0, random.uniform(0.5, 1.0) if self._is_known else 1.0
            )
            point[pair[0]], point[pair[1]] = middle + step, middle - step
        return points.clip(self._lower, self._upper)

    def is_aliased(self, x: Vector) -> bool:
        """Whether a frequency is above Nyquist's, so that a lower one may fit exactly as well."""
        cycles = (
            np.abs(x[j]) ** (1.0 / self._magnitudes[j].power) * _span(self._magnitudes[j]) / np.pi
            for j in self.frequencies
        )
        return any(count > self._observations for count in cycles)

    def scan(self, j: int) -> Vector:
        """Every frequency up to Nyquist's. The minima are too narrow to be hit by chance."""
        own = self._magnitudes[j]
        count = min(int(np.pi * self._observations / _RESOLUTION), _MOST_FREQUENCIES)
        values = (
            (np.arange(count) + self._random.uniform(0.2, 1.2)) * _RESOLUTION / _span(own)
        ) ** own.power
        values = values if self._upper[j] > 0.0 else -values
        return values[(self._lower[j] <= values) & (values <= self._upper[j])]

    def _within_bounds(self, j: int, values: Vector) -> Vector:
        low, high, shares = self._lower[j], self._upper[j], self._random.random(len(values))
        if low == -np.inf and high == np.inf:
            return values
        values = np.where((low <= values) & (values <= high), values, -values)
        others = low + np.abs(values) if low > -np.inf else high - np.abs(values)
        is_kept = (low <= values) & (values <= high)
        if high - low < np.inf:
            others = low + shares * (high - low)
            if low > 0.0:
                others = np.where(
                    others > low + (high - low) / 2,
                    low * (high / low) ** (2 * shares - 1),
                    2 * others - low,
                )
            is_kept &= self._random.random(len(values)) < 0.7
        return np.where(is_kept, values, others).clip(low, high)


def pairs_of_runs(columns: NDArray[np.intp]) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
    """What may be the parameters of two like terms, since those of one term are neighbours."""
    for length in (1, 2, 3):
        for first, second in combinations(range(len(columns) - length + 1), 2):
            if second - first >= length:
                yield columns[first:][:length], columns[second:][:length]


def _span(own: Magnitude) -> float:
    """Of what a frequency multiplies, or 0 for any other parameter."""
    if not own.is_angle or own.locations is not None:
        return 0.0
    times = np.sign(own.sizes) * np.abs(own.sizes) ** (-1.0 / own.power)
    # An observation at zero gives no size.
    return float(np.ptp(times)) if np.ptp(times) > 1e-9 * np.abs(times).max() else 0.0


def _from_data(data: Sequence[Vector]) -> Magnitude:
    """With no formula, any parameter may be like any of the data, or like its reciprocal."""
    sizes = [1.0]
    axes = [own for own in data if own.ndim == 1 and len(set(np.sign(np.diff(own)))) == 1]
    for own in data:
        spread, largest = float(np.ptp(own)), float(np.abs(own).max())
        sizes += [largest] * (largest > 0.0)
        if spread > 0.0 and (not axes or any(own is axis for axis in axes)):
            sizes += [spread / 3, spread / 20, 3 / spread, 20 / spread, 1 / largest]
    return Magnitude(sizes, next((own for own in (*axes, *data) if own.ndim == 1), None))
