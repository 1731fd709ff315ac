"""The best fit of a sum of squares, whatever the guess.

The guess is followed first. Then rounds of draws are ranked by variable projection, and the best
few of each descend. Some are fresh, some redraw a few parameters of a good fit, which moves a
wasted term to where it is needed, and some split a term in two. A fit that leaves only noise ends
the search.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ccnlp.initialise.fit_draws import Draws, pairs_of_runs
from ccnlp.initialise.records import LaunchPoint
from ccnlp.initialise.workspace import Workspace
from ccnlp.linalg.covariance import covariance
from ccnlp.linalg.least_squares import dense
from ccnlp.local.projection import Fit, Projection, descend
from ccnlp.model.protocol import Mask, Vector
from ccnlp.model.scale import units_of
from ccnlp.model.violation import clip, violation
from ccnlp.problem.problem import Problem
from ccnlp.runtime import clock
from ccnlp.structure.separable import linear_by_formula, linear_by_trial
from ccnlp.structure.squares import Residuals, Squares, squares_of

STAGE = "fit"
# How it ends: with residuals like noise, with none better in many draws, or for want of time.
FITTED, BEST_FOUND, CUT_SHORT = "fitted", "best_found", "time"
# Draws in a round for each nonlinear parameter, and those of each half that descend.
_DRAWS, _DESCENTS = 32, 3
# Draws that try a fit which the guess led to, and which looks right.
_GLANCE = 12
# The most rounds with no gain before the search ends, and the most in all.
_PATIENCE, _MOST_ROUNDS = 16, 40
# The best fits that are varied, and the parameters up to which a straight path shows a basin.
_PARENTS, _FEW, _MOST_PAIRED = 3, 2, 8
_STEPS, _LAST_STEPS = 40, 200
# A descent is given up when so many steps like its last would not reach the best fit.
_HOPE = 15
_LOOSE, _CANCELLING = 0.25, 2.0
_SAME_COST, _ROUNDING = 1e-6, 1e-13
_ENOUGH_SECONDS, _NUMBERS_AT_ONCE = 15.0, 200_000


class _Stop(Exception):
    """The time is up, or the user has asked to stop."""


def fitted(problem: Problem, at: LaunchPoint, work: Workspace) -> Iterator[LaunchPoint]:
    if (squares := squares_of(problem)) is None:
        return
    began, guess = clock.cpu(), clip(problem, problem.from_user(at.x))[squares.columns]
    search = _Search(problem, squares, guess, work)
    try:
        search.run()
        stop = FITTED if search.is_convincing else BEST_FOUND
    except _Stop:
        stop = FITTED if search.is_convincing else CUT_SHORT
    if search.best.cost < np.inf:
        x = search.users_point(search.finished())
        away, moved = violation(work.user, x), float(np.linalg.norm(x - at.x))
        launch = LaunchPoint(
            STAGE, away, search.steps, stop, clock.cpu() - began, x, (at.violation, away), (moved,),
            at.restarted or search.has_restarted,
        )  # fmt: skip
        work.offer(launch)
        yield launch


class _Search:
    def __init__(self, problem: Problem, squares: Squares, guess: Vector, work: Workspace) -> None:
        self._problem, self._squares, self._guess, self._work = problem, squares, guess, work
        self._residuals, self._nominal = squares.sample(), problem.nominal[squares.columns]
        left = work.budget.left
        self._deadline = clock.wall() + max(left / 4, min(0.6 * left, _ENOUGH_SECONDS))
        self.best, self.steps, self._floor = Fit(np.inf, guess), 0, 0.0
        self.has_restarted = self.is_convincing = self._is_regular = False
        self._parents: list[Fit] = []
        self._errors, self._slopes = np.full(len(guess), np.inf), np.zeros((0, len(guess)))
        self._has_guess = work.has_guess and len(set(guess.tolist()) - {0.0, 1.0}) > 0

    def run(self) -> None:
        self._offer(self._descent(self._residuals, self._guess, _STEPS))
        if not self.best.has_converged:
            self._offer(self._projected_descent(self.best.x), margin=0.0)
        is_exact = self.best.cost <= self._floor
        if not (
            is_exact or self._projection.linear.all() or (self.is_convincing and self._stands())
        ):
            self._draw()
        if self.has_restarted or not self._has_guess:
            self._relabel()

    def _draw(self) -> None:
        idle, count = 0, len(self._projection.x_lower)
        for number in range(_MOST_ROUNDS):
            before = self.best
            self._round(number == 0)
            idle = idle + 1 if self.best.cost >= before.cost * (1.0 - 1e-3) else 0
            is_settled = self.is_convincing and self._is_determined()
            patience = 1 + count // 4 if is_settled else min(1 + count**3 // 8, _PATIENCE)
            if self.best.cost <= self._floor or idle >= patience * (1 if self._is_regular else 2):
                break

    def finished(self) -> Vector:
        """On all the observations, and in all the parameters at once."""
        whole, best = self._squares.residuals, self.best
        self._deadline = self._work.budget.deadline
        if whole is self._residuals and best.has_converged and not self.has_restarted:
            return best.x
        end = self._descent(whole, best.x, _LAST_STEPS)
        return end.x

    def users_point(self, parameters: Vector) -> Vector:
        return self._problem.to_user(self._squares.point(parameters))

    @cached_property
    def _draws(self) -> Draws:
        declared, count = self._squares.declared, self._squares.residuals.pattern.shape[0]
        data = declared.data() if self._residuals.formulas is None else ()
        return Draws(self._residuals, self._guess, data, count, self._work.random)

    @cached_property
    def _projection(self) -> Projection:
        residuals = self._residuals
        if residuals.formulas is not None:
            return Projection(residuals, linear_by_formula(residuals))
        # The draws that fit best are those with no effect, which would show nothing.
        count = 0 if self.is_convincing else _DRAWS
        points = [self.best.x, *self._fresh(count, np.ones(len(self._guess), bool))]
        return Projection(residuals, linear_by_trial(residuals, points))

    def _stands(self) -> bool:
        """Whether a few draws are all far worse than the fit in hand."""
        nonlinear = ~self._projection.linear
        ranked = self._ranked(self._projection, self._fresh(_GLANCE, nonlinear))
        costs = [fit.cost for fit in ranked] or [np.inf]
        is_far_better = costs[0] > self.best.cost and costs[len(costs) // 2] > 2.0 * self.best.cost
        return is_far_better and (self._is_determined() or len(self._projection.x_lower) <= _FEW)

    def _round(self, is_first: bool) -> None:
        nonlinear, random = ~self._projection.linear, self._work.random
        columns = np.flatnonzero(nonlinear)
        count = _DRAWS * min(len(columns), 8)
        self._try(self._fresh(count, nonlinear))
        if len(columns) > 1:
            # A term's parameters are mostly neighbours.
            places = np.arange(len(columns)) - random.integers(len(columns), size=(count, 1))
            run = places % len(columns) < random.integers(1, 4, size=(count, 1))
            redrawn = np.zeros((count, len(nonlinear)), bool)
            redrawn[:, columns] = run | (random.random(run.shape) < 0.3 / len(columns))
            parent = (
                self._parents[random.integers(len(self._parents))] if self._parents else self.best
            )
            parent = parent if random.random() < 0.6 else self.best
            self._try(np.where(redrawn, self._fresh(count, nonlinear), parent.x), parent.cost)
        if len(columns) > _FEW and len(split := self._draws.splits(self.best.x, columns, count)):
            self._try(split)
        for j in self._draws.frequencies:
            if nonlinear[j] and (is_first or not self.is_convincing):
                values = self._draws.scan(j)
                others = self._fresh(len(values), nonlinear)
                is_fresh = random.random(others.shape) < random.choice([0.0, 0.5])
                points = np.where(is_fresh, others, self.best.x)
                points[:, j] = values
                self._try(points)

    def _fresh(self, count: int, drawn: Mask) -> Vector:
        points = np.tile(self._guess, (count, 1))
        for j in np.flatnonzero(drawn):
            points[:, j] = self._draws.values(int(j), count)
        return points

    def _try(self, points: Vector, unchanged: float = -np.inf) -> None:
        chosen: list[Fit] = []
        for fit in self._ranked(self._projection, points):
            # Draws of a term that does not matter all cost the same.
            known = unchanged, self.best.cost, *(other.cost for other in chosen)
            if min(abs(fit.cost - cost) for cost in known) > 1e-4 * fit.cost:
                chosen.append(fit)
            if len(chosen) == _DESCENTS:
                break
        for fit in chosen:
            if not self._is_in_the_basin(fit):
                end = self._projected_descent(fit.x)
                self.has_restarted |= end.cost < self.best.cost * (1.0 - _SAME_COST)
                self._offer(end)
        self._check()

    def _is_in_the_basin(self, fit: Fit) -> bool:
        """Whether the cost falls all the way from there to the best fit."""
        best = self.best
        if len(self._projection.x_lower) > _FEW or not best.has_converged:
            return False
        path = fit.x + np.outer([0.25, 0.5, 0.75], best.x - fit.x)
        costs = np.square(self._projection.projected(path)[1]).sum(axis=1)
        return self._is_regular and bool((np.diff([fit.cost, *costs, best.cost]) < 0.0).all())

    def _ranked(self, projection: Projection, points: Vector) -> list[Fit]:
        """Those that are defined, the best first."""
        fits: list[Fit] = []
        at_once = _NUMBERS_AT_ONCE // (len(projection.row_lower) * points.shape[1]) + 1
        at_once = 4 if self._residuals.formulas is None else at_once
        # A slow function must leave time for the descents.
        until = clock.wall() + (self._deadline - clock.wall()) / 6
        for first in range(0, len(points), at_once):
            whole, values, _ = projection.projected(points[first : first + at_once])
            costs = np.einsum("ij,ij->i", values, values).tolist()
            fits += [Fit(cost, x) for cost, x in zip(costs, whole, strict=True) if cost < np.inf]
            if clock.wall() > until:
                break
        return sorted(fits, key=lambda fit: fit.cost)

    def _descent(self, residuals: Residuals, x: Vector, most: int) -> Fit:
        def units(x: Vector) -> Vector:
            return self._draws.units(x) if self.has_restarted else units_of(x, self._nominal, 0.1)

        def is_enough(steps: int, cost: float, gain: float) -> bool:
            return self._has_to_stop(steps) or steps >= most

        return descend(residuals, x, units, is_enough)

    def _projected_descent(self, x: Vector) -> Fit:
        projection, point = self._projection, x.copy()
        nonlinear = ~projection.linear

        def units(y: Vector) -> Vector:
            point[nonlinear] = y
            return self._draws.units(point)[nonlinear]

        def is_enough(steps: int, cost: float, gain: float) -> bool:
            is_hopeless = steps > 2 and cost - _HOPE * gain > self.best.cost
            return self._has_to_stop(steps) or is_hopeless or steps >= _STEPS

        end = descend(projection, x[nonlinear], units, is_enough)
        x = projection.whole(end.x)
        # Huge coefficients that cancel make the projection's own cost unreliable.
        values = self._residuals.values(x)
        return Fit(float(values @ values), x, end.has_converged)

    def _offer(self, fit: Fit, margin: float = _SAME_COST) -> None:
        """Of two fits that are as good, the earlier stays, with its labelling of the terms."""
        if all(abs(fit.cost - other.cost) > 1e-2 * fit.cost for other in self._parents):
            self._parents = sorted([*self._parents, fit], key=lambda each: each.cost)[:_PARENTS]
        is_guessed = self._has_guess and not self.has_restarted
        if is_alias := not is_guessed and self._draws.is_aliased(fit.x):
            fit = Fit(fit.cost * (1.0 + 1e-4), fit.x)
        if fit.cost < self.best.cost * (1.0 - margin):
            residuals = self._residuals
            values = residuals.values(fit.x)
            slopes = np.nan_to_num(dense(residuals.pattern, residuals.jacobian(fit.x)))
            spread, self._slopes = covariance(slopes), slopes
            self._is_regular = not spread.confounded
            floor = float(np.sum((_ROUNDING * np.abs(slopes) @ np.abs(fit.x)) ** 2))
            self._floor = floor * (self._is_regular and not is_alias)
            self.best = fit._replace(cost=fit.cost + 1e4 * floor * is_alias)
            self._errors = np.sqrt(spread.matrix.diagonal() * fit.cost / len(values))
            is_noise = fit.has_converged and self._is_regular and _is_noise(values, slopes)
            self.is_convincing = bool(is_noise or fit.cost <= self._floor)
        self._check()

    def _is_determined(self) -> bool:
        """A term that only bends another is hardly held by the data, or cancels much of it."""
        x, linear = self.best.x, self._projection.linear
        is_loose = ~(self._errors < _LOOSE * self._draws.units(x))
        terms = self._slopes[:, linear] * x[linear]
        cancels = np.abs(terms).sum() > _CANCELLING * np.abs(terms.sum(axis=1)).sum()
        return not (is_loose[~linear].any() or cancels)

    def _relabel(self) -> None:
        """Of the fits that are as good by symmetry, take the one most like the guess.

        A width fits with either sign, a phase with any whole turns, and like terms in any order.
        If the guess does not tell them apart, they go in ascending order.
        """
        guess, columns = self._guess, np.flatnonzero(~self._projection.linear)

        def unlikeness(x: Vector) -> tuple[float, ...]:
            own, wanted = x[columns], guess[columns]
            apart = np.sort(np.abs(own - wanted) / (np.abs(own) + np.abs(wanted) + 1e-300)).sum()
            return float(np.sum((own < 0.0) != (wanted < 0.0))), round(apart, 9), *own

        for _ in range(3 * len(columns)):
            least, residuals = unlikeness(self.best.x), self._residuals
            images = [clip(residuals, x) for x in _images(self.best.x, columns)]
            images = [x for x in images if unlikeness(x) < least]
            allowed = self.best.cost * (1.0 + _SAME_COST) + 1e4 * self._floor
            fits = self._ranked(self._projection, np.array(images)) if images else []
            if not (fits := [fit for fit in fits if fit.cost <= allowed]):
                return
            self.best = min(fits, key=lambda fit: unlikeness(fit.x))

    def _has_to_stop(self, step: int) -> bool:
        self.steps, budget = self.steps + 1, self._work.budget
        if budget.is_watched:
            x = self.users_point(self.best.x)
            budget.tell(STAGE, step, x, violation(self._work.user, x))
        return not budget.left or clock.wall() > self._deadline

    def _check(self) -> None:
        if not self._work.budget.left or clock.wall() > self._deadline:
            raise _Stop


def _images(x: Vector, columns: NDArray[np.intp]) -> Iterator[Vector]:
    """x with one or two signs changed, less whole turns, or with two runs of columns exchanged."""
    for chosen in (*combinations(columns, 1), *combinations(columns[:_MOST_PAIRED], 2)):
        yield (image := np.where(np.isin(np.arange(len(x)), chosen), -x, x))
        yield _turned(image, chosen[-1])
        yield _turned(image, chosen[0])
    yield from (_turned(x, j) for j in columns)
    for one, other in pairs_of_runs(columns):
        image = x.copy()
        image[one], image[other] = x[other], x[one]
        yield image


def _turned(x: Vector, j: int) -> Vector:
    return np.where(np.arange(len(x)) == j, x % math.tau, x)


def _is_noise(values: Vector, slopes: Vector) -> bool:
    """Whether neighbouring residuals are unrelated, as given and in the order of each slope."""
    count = len(values)
    orders = np.column_stack([np.arange(count), np.argsort(slopes, axis=0, kind="stable")])
    ordered = values[orders]
    alike = np.sign(ordered[1:] * ordered[:-1]).mean(axis=0)
    related = (ordered[1:] * ordered[:-1]).sum(axis=0) / (values @ values)
    limit = 2.5 / count**0.5
    return (
        count > slopes.shape[1] + 1
        and alike.max() < limit
        and np.abs(related).max() < max(limit, 0.35)
    )
