"""Signs that a block's root is not the one that was meant. None of them reads a name."""

from enum import StrEnum
from functools import cached_property

import numpy as np

from ccnlp import tuning
from ccnlp.linalg.pattern import Indices, Mask, Vector
from ccnlp.linalg.waves import waves
from ccnlp.local.root_finders import minimum_norm, solver
from ccnlp.local.system import System
from ccnlp.model.scale import Scale
from ccnlp.problem.problem import Problem
from ccnlp.structure.definitions import amounts, angles, fractions, in_formulas
from ccnlp.structure.roles import roles_in

# Shares of a variable's nominal size that count as none, and of its value that count as equal.
ABSENT, _EQUAL, _NEARLY_EQUAL = 1e-9, 1e-6, 0.05
# How much a solve with the scaled Jacobian amplifies at a singular root, and on the way to one.
_SINGULAR, _NEARLY_SINGULAR = 1e8, 1e2
# Added to its entries, so that a matrix which is exactly singular amplifies too.
_ROUNDING = 1e-15
_FAMILY = 3
# Smoothed complementarity leaves a fraction slightly over 1.
OVERFULL = 1.001


class Sign(StrEnum):
    """The gravest first."""

    TRIVIAL = "trivial"
    """The Jacobian is singular, and variables that no row equates have become equal."""
    IDLE = "idle"
    """Variables can move and leave it a root, because the others make their terms cancel."""
    ON_BOUND = "on_bound"
    """Rows that leave no freedom would meet a bound exactly only by chance."""
    NEGATIVE = "negative"
    """An amount is negative, though it is far from its default or its family is positive."""
    OVERFULL = "overfull"
    """A fraction is over 1, so that the rest is negative."""
    SIGNED = "signed"
    """An amount is negative, but so near its default that it may be meant."""
    ABSENT = "absent"
    """Several amounts have vanished together, as in washout."""
    VACUOUS = "vacuous"
    """A row holds whatever one of its variables is, because that one's factor is zero."""
    EXCHANGED = "exchanged"
    """Two variables are roots of one equation, and not in the order of the guess or the model."""
    FAR = "far"
    """A default of 0 or 1 is often no guess, and the root is nowhere near it."""
    LEAPT = "leapt"
    """A variable is far from a real guess, so a long step may have passed a nearer root."""
    TURNED = "turned"
    """An angle is over a radian from its default, so the path there says nothing of the others."""


# These are told to the user. Right roots often have the others, which earn only a second opinion.
GRAVE = (Sign.TRIVIAL, Sign.IDLE, Sign.ON_BOUND, Sign.NEGATIVE, Sign.OVERFULL)

Signs = dict[Sign, Indices]
"""With the variables that show each, by their places in the block."""


class Expectations:
    """What a problem's form and defaults lead one to expect of each variable."""

    def __init__(self, problem: Problem) -> None:
        assert problem.expressions is not None
        self._problem, (sweeper, rows, _), pattern = problem, problem.expressions, problem.pattern
        self.in_formulas = inner = in_formulas(sweeper.tape, rows)
        """Of the problem's entries."""
        outside = (rows.linear != 0.0) & ~inner
        defines = (
            outside
            & ((pattern.row_sums(outside) == 1) & (pattern.row_sums(inner) > 0))[pattern.rows]
        )
        self.is_vague = (problem.defaults == 0.0) | (problem.defaults == 1.0)
        self.is_angle = angles(sweeper.tape)
        self.is_fraction = fractions(sweeper.tape) & (np.abs(problem.defaults - 0.5) <= 0.5)
        self.is_fraction &= ~np.isfinite(problem.x_upper)
        is_amount = amounts(sweeper.tape) & (pattern.column_sums(defines) == 0)
        # A modeller who bounds amounts has left the others signed on purpose.
        has_bounds = np.count_nonzero(is_amount & (problem.x_lower >= 0.0)) > is_amount.sum() / 4
        self.is_amount = is_amount & (problem.defaults >= 0.0) & ~(self.is_vague & has_bounds)
        # Among values that were chosen, a default of zero may be meant.
        is_unsized = problem.has_no_guess & (is_amount | (problem.x_lower == 0.0))
        self.absent = ABSENT * np.where(is_unsized, problem.nominal, problem.defaults)
        """Below this size a variable has vanished."""

    @classmethod
    def of(cls, problem: Problem) -> "Expectations":
        key = "expectations", hash(problem.defaults.tobytes())
        return problem.analysis.once(key, lambda: cls(problem))

    @cached_property
    def is_unitless(self) -> bool:
        """Whether its constants are all of one size, as those in physical units hardly are."""
        assert self._problem.expressions is not None
        problem, (sweeper, rows, _) = self._problem, self._problem.expressions
        parts = sweeper.tape.scale, rows.linear, rows.root_scale, problem.row_lower
        sizes = np.abs(np.concatenate(parts))
        sizes = np.append(sizes[(sizes > 0.0) & (sizes < np.inf)], 1.0)
        return bool(sizes.max() <= tuning.ONE_SIZE * sizes.min())

    @cached_property
    def roles(self) -> Indices:
        assert self._problem.expressions is not None
        return roles_in(self._problem.expressions.sweeper.tape)


def signs_at(system: System, y: Vector) -> Signs:
    expected, columns = Expectations.of(system.equations.problem), system.columns
    system.values(y)
    is_curved = _curved(system, y)
    if not is_curved.any():  # a linear block has no other root
        return {}
    is_far = is_curved & expected.is_vague[columns] & (np.abs(y) > tuning.FAR) & (system.n > 1)
    is_negative, is_trace = (
        expected.is_amount[columns] & (y < 0.0),
        np.abs(y) < _EQUAL * system.nominal,
    )
    if (is_negative & is_trace).any():  # it may be a zero's rounding, or matter as a leakage does
        entries, sizes = system.slopes(y)
        terms = np.abs(entries * y[system.pattern.indices])
        matters = terms > 0.01 * np.maximum(sizes, 0.01)[system.pattern.rows]
        is_negative &= ~is_trace | (system.pattern.column_sums(matters) > 0)
    is_remote = (np.abs(y) > tuning.FAR * system.nominal) | (is_negative & is_trace)
    # If negative defaults have vanished too, these are signed quantities that happen to be zero.
    are_amounts = not (np.abs(y) < -ABSENT * system.defaults).any()
    is_absent = (np.abs(y) < expected.absent[columns]) & are_amounts
    found = {
        **_singular(system, y),
        Sign.ON_BOUND: is_curved & _on_a_bound(system, y) & (system.n > 1),
        **_negative(system, expected, is_negative, bool(is_remote.any())),
        Sign.OVERFULL: expected.is_fraction[columns] & (y > OVERFULL),
        Sign.ABSENT: is_absent & (is_absent.sum() > 1),
        Sign.VACUOUS: system.pattern.column_sums(dropped_out(system, y) & are_amounts) > 0,
        Sign.FAR: is_far,
        Sign.TURNED: expected.is_angle[columns]
        & (np.abs(y - system.defaults) > 1.0)
        & (system.n > 1),
    }
    return {
        sign: np.flatnonzero(mask).astype(np.int32) for sign, mask in found.items() if mask.any()
    }


def dropped_out(system: System, y: Vector) -> Mask:
    """The Jacobian's entries that are zero here alone, in rows that hold because of that."""
    pattern, expected = system.pattern, Expectations.of(system.equations.problem)
    is_gone, residuals = np.abs(y) < expected.absent[system.columns], system.values(y)
    here, sizes = system.slopes(y)
    scaled = y * (1.0 + 1e-3 * waves(system.n))
    gained, beside = system.values(scaled), system.slopes(scaled)[0]
    is_zero = np.abs(here) < _EQUAL * np.abs(beside)
    # In biomass·(rate - dilution), that is the very root that was meant.
    is_zero &= ~np.isclose(gained[pattern.rows], beside * scaled[pattern.indices], 1e-3, 0.0)
    if is_zero.any():  # and by symmetry a factor may be zero alone, with a row that still acts
        shift = 0.1 * system.units(y) * (pattern.column_sums(is_zero) > 0)
        change = (system.slopes(y + shift)[0] - here) * system.units(y)[pattern.indices]
        slopes = here * system.units(y)[pattern.indices]
        along, a, b = map(pattern.row_sums, (change * slopes, change**2, slopes**2))
        is_zero &= (along**2 > (1.0 - _EQUAL) * a * b)[pattern.rows]
    if is_gone.any():  # the terms of a trace's row balance, however small they are
        seeded, larger = system.slopes(np.where(is_gone, 1e-3 * system.nominal, y))
        is_empty = (np.abs(residuals) >= 1e-4 * sizes) & (sizes < _EQUAL * larger)
        is_zero |= is_empty[pattern.rows] & (np.abs(here) < _EQUAL * np.abs(seeded))
    return is_zero & (system.n > 1)


def gravity(signs: Signs) -> tuple[int, ...]:
    """Lower is better. Of negative and absent amounts, fewer are better than more."""
    counted = Sign.NEGATIVE, Sign.SIGNED, Sign.ABSENT, Sign.VACUOUS
    return tuple(
        len(signs.get(sign, ())) if sign in counted else sign in signs
        for sign in Sign
        if sign is not Sign.TURNED
    )


def _singular(system: System, y: Vector) -> dict[Sign, Mask]:
    if system.n == 1 or not np.abs(response := _response(system, y)).max() > _NEARLY_SINGULAR:
        return {}
    return {
        Sign.TRIVIAL: np.isin(np.arange(system.n), collapsed_pairs(system, y)),
        Sign.IDLE: _idle(system, y, response),
    }


def collapsed_pairs(system: System, y: Vector) -> Indices:
    """A row for each two variables whose being equal makes the Jacobian singular."""
    none, pattern, probe = np.zeros((0, 2), np.int32), system.pattern, waves(system.n)
    if system.n == 1:
        return none
    residuals, scale = system.values(y), _relative(system, y)
    solve = solver(system, scale.entries + _ROUNDING * waves(len(scale.entries)))
    gain, step = (np.abs(solve(v)).max() for v in (probe, residuals / scale.lengths))
    # Newton's method nears a singular root slowly, and stops while the pairs still differ.
    equal, values = _NEARLY_EQUAL if step > 1e-6 else 1e3 * _EQUAL, np.sort(y)
    # It also stops where rounding hides the rows, with a gain as large as that gap is small.
    gaps = np.diff(values) / np.abs(values[1:])
    is_short = step > 1e-6 or ((0.01 / gain < gaps) & (gaps < min(equal, 1e4 / gain))).any()
    if not gain > (_NEARLY_SINGULAR if is_short else _SINGULAR):
        return none
    # What least squares leaves of a right side lies in the rows that depend on each other.
    nearest = system.layout.least_squares.solve(scale.entries, probe, 100.0 / min(gain, 1e6) ** 2)
    left = np.abs(probe - pattern.row_sums(scale.entries * nearest[pattern.indices]))
    expected = Expectations.of(system.equations.problem)
    takes_part = (
        expected.in_formulas[system.layout.entries] & (left > 1e-2 * left.max())[pattern.rows]
    )
    order = np.flatnonzero(
        (pattern.column_sums(takes_part) > 0) & (np.abs(y) > _EQUAL * system.nominal)
    )
    labels, order = _aliases(system, expected), order[np.argsort(y[order], kind="stable")]
    order = order[np.sort(np.unique(labels[order], return_index=True)[1])]
    gaps = np.diff(y[order]) / np.abs(y[order][1:])
    # Along a smooth profile all neighbours are close, and none is a pair.
    beside = np.minimum(np.append(gaps[1:], np.inf), np.append(np.inf, gaps[:-1]))[: len(gaps)]
    is_pair = gaps < np.clip(0.2 * beside, 1e3 * _EQUAL, equal)
    pairs = np.sort(np.column_stack([order[:-1], order[1:]])[is_pair], axis=1).astype(np.int32)
    if not 2 * len(pairs) > tuning.COLLAPSED * len(order):
        return none
    apart = y.copy()
    apart[pairs] *= 1.0 + np.outer(waves(len(pairs)), [0.1, -0.05])  # each may be on a fold
    is_regular = np.abs(_response(system, apart)).max() < gain / 30
    return pairs if is_regular or np.isnan(system.values(apart)).any() else none


def _idle(system: System, y: Vector, response: Vector) -> Mask:
    """As a bubble point is any temperature, once the vapour is the same as the liquid.

    The root lies on a curve of roots, and only the special values of the other variables make it
    so. Zeros stay zeros in the test, so what a stream of no flow leaves open does not count.
    """
    gain, none = np.abs(response).max(), np.zeros(system.n, bool)
    if not _SINGULAR < gain < np.inf:
        return none
    along = response / gain * (np.abs(y) > _EQUAL * system.nominal)
    is_idle = np.abs(along) > 0.5
    beside = y * (1.0 + 0.1 * waves(system.n, 1))
    if not (is_idle.any() and np.abs(_response(system, beside)).max() < gain / 1e3):
        return none
    # At a double root the residuals would grow with the square of the move.
    for z in (system.moved(y, share * along * np.abs(y)) for share in (-0.03, 0.03)):
        end = minimum_norm(system, z, lambda _: None)
        if end.misfit == 0.0 and (np.abs(end.y - y) > 0.01 * np.abs(y))[is_idle].any():
            return is_idle
    return none


def _response(system: System, y: Vector) -> Vector:
    """To a right side of about 1, in shares of y. If it is huge, it is a null vector."""
    entries = _relative(system, y).entries
    return solver(system, entries + _ROUNDING * waves(len(entries)))(waves(system.n))


def _relative(system: System, y: Vector) -> Scale:
    """In which a trace is no nearer to singular than any other amount."""
    return Scale.of(
        system.pattern, system.jacobian(y), np.where(y == 0.0, system.nominal, np.abs(y))
    )


def _aliases(system: System, expected: Expectations) -> Indices:
    """A label for each variable, the same for those that linear rows of two entries connect."""
    from scipy.sparse.csgraph import connected_components

    pattern = system.pattern
    is_linear = pattern.row_sums(expected.in_formulas[system.layout.entries]) == 0
    links = pattern.matrix(1.0 * (is_linear & (np.diff(pattern.indptr) == 2))[pattern.rows])
    return connected_components(links.T @ links, directed=False)[1]


def _curved(system: System, y: Vector) -> Mask:
    """The variables whose slopes change within the block."""
    here, beside = (system.slopes(z)[0] for z in (y, y + 1e-3 * system.units(y) * waves(system.n)))
    return system.pattern.column_sums(~np.isclose(here, beside, rtol=1e-9, atol=0.0)) > 0


def _on_a_bound(system: System, y: Vector) -> Mask:
    """Zero and one are the natural ends of an amount and a fraction."""
    bounds = np.array([system.x_lower, system.x_upper])
    is_met = np.abs(y - bounds) < _EQUAL * np.abs(y)
    return (is_met & (np.abs(bounds) > 1e-3) & (np.abs(np.abs(bounds) - 1.0) > 1e-2)).any(axis=0)


def _negative(
    system: System, expected: Expectations, is_negative: Mask, is_far: bool
) -> dict[Sign, Mask]:
    if not is_negative.any():
        return {}
    roles, x = expected.roles, system.equations.x.copy()
    own, counts = roles[system.columns], np.bincount(roles)
    has_family = counts[own] >= _FAMILY
    is_odd_one = has_family & (2 * np.bincount(roles, x > 0.0)[own] >= counts[own])
    is_grave = is_far | (is_odd_one & (system.defaults > 0.0))
    return {
        Sign.NEGATIVE: is_negative & is_grave,
        Sign.SIGNED: is_negative & has_family & ~is_grave,
    }
