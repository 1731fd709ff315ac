"""Partial LDLᵀ of one dense front, with pivots of one or two rows that pass a threshold test.

A front is the lower triangle of a square array, stored by columns. Only its first columns are
complete, and may be pivots. Those that no test admits are left for the parent front (Duff and
Reid, 1983).

A row that depends on those before it seldom cancels to exactly zero. What is left of it is
rounding, and as a pivot it would give a random inertia and multipliers of 1e16. So each row's
rounding is estimated from what was subtracted from it, and a row no larger than that is null.
"""

from ccnlp.linalg.pattern import Indices, Vector
from ccnlp.runtime.kernels import helper, inlined, int64, unsigned

_ZERO = 1e-30  # in an equilibrated matrix
_ROUNDING = 1e-14


@helper
def eliminate(
    front: Vector,
    rows: Indices,
    complete: int,
    threshold: float,
    inverse: Vector,
    unscaled: Vector,
    noise: Vector,
) -> tuple[int, int]:
    """How many columns became those of L, and how many of their eigenvalues are negative.

    The first is -1 if the matrix is singular.
    `inverse` gets two numbers for each: the diagonal of D⁻¹, and the entry below that.
    `unscaled` gets the columns of LD, and `noise` each row's rounding. A threshold of zero says
    that the matrix is quasi-definite, and so has no null row.
    """
    size = len(rows)
    done = negative = failures = candidate = int64(0)
    while failures < complete - done:
        candidate = candidate if done <= candidate < complete else done
        largest, partner = _largest(front, size, done, complete, candidate, candidate)
        a, width = front[candidate * (size + 1)], int64(1)
        if max(abs(a), largest) <= noise[unsigned(rows[candidate])]:
            return -1, negative
        if not abs(a) > max(threshold * largest, _ZERO):
            if largest <= _ZERO:
                return -1, negative
            width = 2
            if not _is_stable_pair(front, size, done, complete, candidate, partner, threshold):
                candidate, failures = candidate + 1, failures + 1
                continue
        _swap(front, rows, done, candidate)
        a = front[done * (size + 1)]
        if width == 1:
            inverse[2 * done], inverse[2 * done + 1] = 1.0 / a, 0.0
            negative += a < 0.0
        else:
            _swap(front, rows, done + 1, candidate if partner == done else partner)
            b, c = front[done * (size + 1) + 1], front[(done + 1) * (size + 1)]
            determinant = a * c - b * b
            inverse[2 * done], inverse[2 * done + 1] = c / determinant, -b / determinant
            inverse[2 * done + 2], inverse[2 * done + 3] = a / determinant, 0.0
            negative += 1 if determinant < 0.0 else 2 * (a < 0.0)
        _divide(front, size, done, width, inverse[2 * done :], unscaled)
        if threshold > 0.0:
            _add_noise(front, rows, done, done + width, unscaled, noise)
        _update(front, size, done, done + width, done + width, complete, unscaled)
        done, failures = done + width, 0
    _update(front, size, int64(0), done, complete, size, unscaled)
    return done, negative


@inlined
def _at(front: Vector, size: int, i: int, j: int) -> float:
    return front[unsigned(min(i, j) * size + max(i, j))]


@helper
def _largest(
    front: Vector, size: int, done: int, complete: int, column: int, but: int
) -> tuple[float, int]:
    """The largest magnitude off the diagonal, and the complete row that has the largest."""
    largest, partner = 0.0, column
    for i in range(done, complete):
        entry = abs(_at(front, size, i, column))
        if entry > largest and i != column and i != but:
            largest, partner = entry, i
    for entry in front[column * size + complete : (column + 1) * size]:
        largest = max(largest, abs(entry))
    return largest, partner


@helper
def _is_stable_pair(
    front: Vector, size: int, done: int, complete: int, i: int, j: int, threshold: float
) -> bool:
    a, b, c = _at(front, size, i, i), _at(front, size, i, j), _at(front, size, j, j)
    determinant = abs(a * c - b * b)
    if i == j or not (abs(b) > _ZERO and determinant > 1e-3 * b * b):
        return False
    of_i = _largest(front, size, done, complete, i, j)[0]
    of_j = _largest(front, size, done, complete, j, i)[0]
    growth = max(abs(c) * of_i + abs(b) * of_j, abs(b) * of_i + abs(a) * of_j)
    return threshold * growth <= determinant


@helper
def _swap(front: Vector, rows: Indices, i: int, j: int) -> None:
    """Exchange two rows and their columns, where i ≤ j."""
    if i == j:
        return
    size = len(rows)
    rows[i], rows[j] = rows[j], rows[i]
    for k in range(size):
        if k != j:
            one = min(k, i) * size + max(k, i)
            other = j * (size + 1) if k == i else min(k, j) * size + max(k, j)
            front[one], front[other] = front[other], front[one]


@helper
def _divide(
    front: Vector, size: int, first: int, width: int, inverse: Vector, unscaled: Vector
) -> None:
    begin = first * size
    if width == 1:
        for i in range(unsigned(begin + first + 1), unsigned(begin + size)):
            unscaled[i] = front[i]
            front[i] *= inverse[0]
        return
    front[begin + first + 1] = 0.0
    for i in range(begin + first + 2, begin + size):
        unscaled[i], unscaled[i + size] = one, other = front[i], front[i + size]
        front[i] = inverse[0] * one + inverse[1] * other
        front[i + size] = inverse[1] * one + inverse[2] * other


@helper
def _add_noise(
    front: Vector, rows: Indices, first: int, last: int, unscaled: Vector, noise: Vector
) -> None:
    size, later = len(rows), rows[last:]
    for k in range(first, last):
        largest, column = 0.0, front[k * size + last :]
        for entry in unscaled[k * size + last : (k + 1) * size]:
            largest = max(largest, abs(entry))
        for i in range(len(later)):
            noise[unsigned(later[i])] += _ROUNDING * largest * abs(column[i])


@helper
def _update(
    front: Vector, size: int, first: int, last: int, begin: int, end: int, unscaled: Vector
) -> None:
    """Subtract what the pivots from `first` to `last` add to the columns from `begin` to `end`."""
    for j in range(begin, end):
        target, k = front[j * (size + 1) : (j + 1) * size], first
        while k + 4 <= last:  # four at a time, to load and store the target less often
            at = k * size + j
            a, b, c, d = (
                front[at:],
                front[at + size :],
                front[at + 2 * size :],
                front[at + 3 * size :],
            )
            p, q = unscaled[at], unscaled[at + size]
            r, s = unscaled[at + 2 * size], unscaled[at + 3 * size]
            if p != 0.0 or q != 0.0 or r != 0.0 or s != 0.0:
                for i in range(len(target)):
                    target[i] -= (p * a[i] + q * b[i]) + (r * c[i] + s * d[i])
            k += 4
        for at in range(k * size + j, last * size, size):
            a, p = front[at:], unscaled[at]
            if p != 0.0:
                for i in range(len(target)):
                    target[i] -= p * a[i]
