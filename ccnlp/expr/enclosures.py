"""Interval rules for single operators: an enclosure of the value, and of the operands given it.

An operator with no rule here says nothing, which is always true. The caller rounds outward.
"""

import math

import numpy as np

from ccnlp.expr import operators as o
from ccnlp.runtime.kernels import helper

Interval = tuple[float, float]
INF = np.inf
_ROUNDING = 1e-14  # generous, for library functions and their inverses


@helper
def outward(low: float, high: float) -> Interval:
    low = min(low, 1e300) if low == low else -INF  # an overflow encloses its finite value too
    high = max(high, -1e300) if high == high else INF
    return low - _ROUNDING * abs(low), high + _ROUNDING * abs(high)


@helper
def product(al: float, ah: float, bl: float, bh: float) -> Interval:
    low, high = INF, -INF
    for corner in (al * bl, al * bh, ah * bl, ah * bh):
        value = corner if corner == corner else 0.0  # 0 times an unbounded end
        low, high = min(low, value), max(high, value)
    return low, high


@helper
def _quotient(al: float, ah: float, bl: float, bh: float) -> Interval:
    """Every q with q·b = a for some a and b."""
    if bl < 0.0 < bh or (bl <= 0.0 <= bh and al <= 0.0 <= ah) or bl == bh == 0.0:
        return -INF, INF
    return product(al, ah, 1.0 / bh if bh != 0.0 else -INF, 1.0 / bl if bl != 0.0 else INF)


@helper
def _magnitude(low: float, high: float) -> Interval:
    return max(low, -high, 0.0), max(-low, high)


@helper
def _signed_power(low: float, high: float, exponent: float) -> Interval:
    a, b = (
        math.copysign(abs(low) ** exponent, low + 0.0),
        math.copysign(abs(high) ** exponent, high + 0.0),
    )
    # 1/exponent is rounded, and a power magnifies that by the logarithm of its result.
    low, high = min(a, b), max(a, b)
    return low - 1e-12 * abs(low) if low < INF else low, high + 1e-12 * abs(high)


@helper
def value_of(op: int, al: float, ah: float, bl: float, bh: float) -> Interval:
    """An enclosure of op(a, b) over the points where it is defined."""
    if op == o.TIMES:
        return product(al, ah, bl, bh)
    if op == o.DIVIDE:
        low, high = _quotient(1.0, 1.0, bl, bh)
        return product(al, ah, low, high)
    if op == o.ABS:
        return _magnitude(al, ah)
    if op in (o.SQUARE, o.SQRT, o.POWER_BY_CONSTANT):
        exponent = 2.0 if op == o.SQUARE else 0.5 if op == o.SQRT else 0.5 * (bl + bh)
        if exponent % 2.0 == 0.0:
            al, ah = _magnitude(al, ah)
        elif exponent % 1.0 != 0.0:
            al, ah = max(al, 0.0), max(ah, 0.0)
        elif exponent < 0.0 and al < 0.0 <= ah:
            return -INF, INF
        return _signed_power(al, ah, exponent)
    if op == o.EXP:
        return math.exp(al), math.exp(ah) + 1e-300
    if op in (o.LOG, o.LOG10):
        unit = 1.0 if op == o.LOG else math.log(10.0)
        return math.log(max(al, 0.0)) / unit, math.log(max(ah, 0.0)) / unit
    if op in (o.SIN, o.COS, o.TANH):
        return -1.0, 1.0
    if op in (o.ATAN, o.ASIN, o.ACOS, o.ATAN2):
        return -math.pi, math.pi
    if op in (o.COSH, o.ACOSH, o.LESS, o.LOGISTIC) or (op == o.POWER_OF_CONSTANT and al > 0.0):
        return 1.0 if op == o.COSH else 0.0, 1.0 if op == o.LOGISTIC else INF
    if op == o.MIN:
        return min(al, bl), min(ah, bh)
    if op == o.MAX:
        return max(al, bl), max(ah, bh)
    return -INF, INF


@helper
def first_operand(
    op: int, low: float, high: float, al: float, ah: float, bl: float, bh: float
) -> Interval:
    """An enclosure of a, given that op(a, b) is defined and lies in [low, high]."""
    if op == o.TIMES:
        return _quotient(low, high, bl, bh)
    if op == o.DIVIDE:
        return product(low, high, bl, bh)
    if op in (o.ABS, o.SQUARE, o.SQRT, o.POWER_BY_CONSTANT):
        exponent = 2.0 if op == o.SQUARE else 0.5 if op == o.SQRT else 0.5 * (bl + bh)
        even, odd = op == o.ABS or exponent % 2.0 == 0.0, op != o.ABS and exponent % 2.0 == 1.0
        if op != o.ABS:
            if exponent == 0.0 or (odd and exponent < 0.0):
                return -INF, INF
            if not odd:
                low, high = max(low, 0.0), max(high, 0.0)
            low, high = _signed_power(low, high, 1.0 / exponent)
        if even:
            return low if al > -low else -high, -low if ah < low else high
        return low, high
    if op == o.EXP:
        return math.log(max(low, 0.0)) - _ROUNDING, math.log(max(high, 0.0)) + _ROUNDING
    if op in (o.LOG, o.LOG10):
        unit = 1.0 if op == o.LOG else math.log(10.0)
        return math.exp(low * unit) * (1.0 - 1e-12), math.exp(high * unit) * (1.0 + 1e-12) + 1e-300
    if op in (o.ASIN, o.ACOS, o.ATANH):
        return -1.0, 1.0
    if op == o.ACOSH:
        return 1.0, INF
    return low if op == o.MIN else -INF, high if op == o.MAX else INF


@helper
def second_operand(op: int, low: float, high: float, al: float, ah: float) -> Interval:
    if op == o.TIMES:
        return _quotient(low, high, al, ah)
    if op == o.DIVIDE:
        return _quotient(al, ah, low, high)
    return low if op == o.MIN else -INF, high if op == o.MAX else INF
