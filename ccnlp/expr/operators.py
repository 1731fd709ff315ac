"""Every operator: its number, its shape, its value and its derivatives.

To add one, add a line to the list and a branch to `operate`. Numbers below 100 are the opcodes
of the AMPL solver library, so a reader needs no table of its own.
"""

import math

import numpy as np

from ccnlp.runtime.kernels import helper, inlined

# Which second derivatives can be other than zero.
FLAT, AA, AB, BB = 0, 1, 2, 4
CURVED = AA | AB | BB
MANY = -1

NAMES: dict[int, str] = {}
ARITY = np.zeros(256, dtype=np.int8)  # 0 marks a number that is no operator
CURVATURE = np.zeros(256, dtype=np.int8)


def _operator(number: int, name: str, arity: int, curvature: int = FLAT) -> int:
    NAMES[number], ARITY[number], CURVATURE[number] = name, arity, curvature
    return number


# The tape's builder turns these into SUM nodes and edge scales.
PLUS = _operator(0, "+", 2)
MINUS = _operator(1, "-", 2)
NEGATE = _operator(16, "-", 1)
SUM = _operator(54, "sum", MANY)
COUNT = _operator(59, "count", MANY)
IF = _operator(35, "if", 3)
IMPLIES = _operator(72, "==>", 3)

TIMES = _operator(2, "*", 2, AB)
DIVIDE = _operator(3, "/", 2, AB | BB)
REMAINDER = _operator(4, "mod", 2)
POWER = _operator(5, "^", 2, CURVED)
LESS = _operator(6, "less", 2)
MIN = _operator(11, "min", MANY)
MAX = _operator(12, "max", MANY)
FLOOR = _operator(13, "floor", 1)
CEIL = _operator(14, "ceil", 1)
ABS = _operator(15, "abs", 1)
OR = _operator(20, "or", 2)
AND = _operator(21, "and", 2)
BELOW = _operator(22, "<", 2)
AT_MOST = _operator(23, "<=", 2)
EQUAL = _operator(24, "==", 2)
AT_LEAST = _operator(28, ">=", 2)
ABOVE = _operator(29, ">", 2)
UNEQUAL = _operator(30, "!=", 2)
NOT = _operator(34, "not", 1)
TANH = _operator(37, "tanh", 1, AA)
TAN = _operator(38, "tan", 1, AA)
SQRT = _operator(39, "sqrt", 1, AA)
SINH = _operator(40, "sinh", 1, AA)
SIN = _operator(41, "sin", 1, AA)
LOG10 = _operator(42, "log10", 1, AA)
LOG = _operator(43, "log", 1, AA)
EXP = _operator(44, "exp", 1, AA)
COSH = _operator(45, "cosh", 1, AA)
COS = _operator(46, "cos", 1, AA)
ATANH = _operator(47, "atanh", 1, AA)
ATAN2 = _operator(48, "atan2", 2, CURVED)
ATAN = _operator(49, "atan", 1, AA)
ASINH = _operator(50, "asinh", 1, AA)
ASIN = _operator(51, "asin", 1, AA)
ACOSH = _operator(52, "acosh", 1, AA)
ACOS = _operator(53, "acos", 1, AA)
QUOTIENT = _operator(55, "div", 2)
PRECISION = _operator(56, "precision", 2)
ROUND = _operator(57, "round", 2)
TRUNCATE = _operator(58, "trunc", 2)
FORALL = _operator(70, "forall", MANY)
EXISTS = _operator(71, "exists", MANY)
IFF = _operator(73, "<==>", 2)
POWER_BY_CONSTANT = _operator(76, "^", 2, AA)
SQUARE = _operator(77, "^2", 1, AA)
POWER_OF_CONSTANT = _operator(78, "^", 2, BB)
LOGISTIC = _operator(79, "logistic", 1, AA)
SIGNED_POWER = _operator(80, "signpow", 2, CURVED)

FIRST_INTERNAL = 100
WHEN = _operator(100, "if", 2)  # b if a holds, else 0
UNLESS = _operator(101, "if", 2)  # 0 if a holds, else b
HINGE = _operator(102, "hinge", 2)  # max(a, b) - max(0, b): one break of a piecewise line
IMPORTED = _operator(103, "an imported function", MANY, CURVED)  # see imported.py
# NumPy and SciPy have these, and .nl files do not.
ERF = _operator(104, "erf", 1, AA)
ERFC = _operator(105, "erfc", 1, AA)
EXPM1 = _operator(106, "expm1", 1, AA)
LOG1P = _operator(107, "log1p", 1, AA)
LOG_GAMMA = _operator(108, "gammaln", 1, AA)  # of a positive number

# Operators whose second operand need not be defined.
SHORT_CIRCUITS = np.isin(np.arange(256), (WHEN, UNLESS, AND, FORALL, OR, EXISTS))

# The leaves of a formula.
CONSTANT, VARIABLE = 254, 255


@inlined
def operate(op: int, a: float, b: float) -> tuple[float, float, float, float, float, float]:
    """The value at (a, b), then its derivatives by a, b, aa, ab and bb. NaN if undefined.

    An operator with many operands arrives here as a chain of pairs.
    """
    v, da, db, daa, dab, dbb = np.nan, 0.0, 0.0, 0.0, 0.0, 0.0
    if op == TIMES:
        v, da, db, dab = a * b, b, a, 1.0
    elif op == SQUARE:
        v, da, daa = a * a, 2.0 * a, 2.0
    elif op == DIVIDE:
        v, da = a / b, 1.0 / b
        db, dab, dbb = -v * da, -da * da, 2.0 * v * da * da
    elif op in (POWER, POWER_BY_CONSTANT, POWER_OF_CONSTANT, SIGNED_POWER):
        sign = -1.0 if op == SIGNED_POWER and a < 0.0 else 1.0
        base = sign * a
        v = sign * base**b
        if abs(v) > 1e-290 and a != 0.0:
            da = b * v / a
            daa = (b - 1.0) * da / a
        else:  # at 0, or too near underflow to divide
            da = 0.0 if b == 0.0 else b * base ** (b - 1.0)
            daa = 0.0 if b in (0.0, 1.0) else sign * b * (b - 1.0) * base ** (b - 2.0)
        if op != POWER_BY_CONSTANT and base != 0.0:
            log = math.log(base)
            db, dab, dbb = v * log, v / a + da * log, v * log * log
    elif op == EXP:
        v = da = daa = math.exp(a)
    elif op in (LOG, LOG10):
        v, da = (math.log(a), 1.0 / a) if op == LOG else (math.log10(a), 1.0 / (a * math.log(10.0)))
        daa = -da / a
    elif op == SQRT:
        v = math.sqrt(a)
        da, daa = 0.5 / v, -0.25 / (v * a)
    elif op == SIN:
        v, da = math.sin(a), math.cos(a)
        daa = -v
    elif op == COS:
        v, da = math.cos(a), -math.sin(a)
        daa = -v
    elif op == TAN:
        v = math.tan(a)
        da, daa = 1.0 + v * v, 2.0 * v * (1.0 + v * v)
    elif op == SINH:
        v, da = math.sinh(a), math.cosh(a)
        daa = v
    elif op == COSH:
        v, da = math.cosh(a), math.sinh(a)
        daa = v
    elif op == TANH:
        v, da = math.tanh(a), 1.0 / math.cosh(a) ** 2
        daa = -2.0 * v * da
    elif op in (ASIN, ACOS):
        v = math.asin(a) if op == ASIN else math.acos(a)
        da = (1.0 if op == ASIN else -1.0) / math.sqrt(1.0 - a * a)
        daa = a * da * da * da
    elif op == ATAN:
        v, da = math.atan(a), 1.0 / (1.0 + a * a)
        daa = -2.0 * a * da * da
    elif op in (ASINH, ACOSH):
        v = math.asinh(a) if op == ASINH else math.acosh(a)
        da = 1.0 / math.sqrt(a * a + (1.0 if op == ASINH else -1.0))
        daa = -a * da * da * da
    elif op == ATANH:
        v, da = math.atanh(a), 1.0 / (1.0 - a * a)
        daa = 2.0 * a * da * da
    elif op == ATAN2:
        v, da, db = math.atan2(a, b), b / (a * a + b * b), -a / (a * a + b * b)
        daa, dab, dbb = 2.0 * da * db, db * db - da * da, -2.0 * da * db
    elif op == LOGISTIC:
        v = 1.0 / (1.0 + math.exp(-a))
        da = v / (1.0 + math.exp(a))
        daa = da * (1.0 - 2.0 * v)
    elif op == ABS:
        v, da = (a, 1.0) if a >= 0.0 else (-a, -1.0)
    elif op in (MIN, MAX):
        v, da, db = (b, 0.0, 1.0) if (b < a if op == MIN else b > a) else (a, 1.0, 0.0)
    elif op == LESS:
        v, da, db = (a - b, 1.0, -1.0) if a >= b else (0.0, 0.0, 0.0)
    elif op == HINGE:
        v, da = max(a, b) - max(0.0, b), 1.0 if a >= b else 0.0
    elif op in (WHEN, UNLESS):
        taken = (a != 0.0) == (op == WHEN)
        v, db, b = (b, 1.0, b) if taken else (0.0, 0.0, 0.0)  # a branch not taken may be undefined
    elif op in (AND, FORALL, OR, EXISTS):
        if (a != 0.0) == (op in (OR, EXISTS)):
            b = a  # a decides, and b may be undefined
        v = 1.0 * (b != 0.0)
    elif op == REMAINDER:
        v, da, db = np.fmod(a, b), 1.0, -np.trunc(a / b)
    elif op in (FLOOR, CEIL, QUOTIENT):
        v = np.floor(a) if op == FLOOR else np.ceil(a) if op == CEIL else np.trunc(a / b)
    elif op in (ROUND, TRUNCATE, PRECISION):
        digits = b - 1.0 - np.floor(math.log10(abs(a))) if op == PRECISION and a != 0.0 else b
        shift = 10.0 ** np.trunc(digits)
        v = (np.trunc(a * shift) if op == TRUNCATE else np.rint(a * shift)) / shift
    elif op in (BELOW, AT_MOST, EQUAL):
        v = 1.0 * (a < b if op == BELOW else a <= b if op == AT_MOST else a == b)
    elif op in (ABOVE, AT_LEAST, UNEQUAL):
        v = 1.0 * (a > b if op == ABOVE else a >= b if op == AT_LEAST else a != b)
    elif op in (NOT, IFF):
        v = 1.0 * (a == 0.0 if op == NOT else (a != 0.0) == (b != 0.0))
    elif op >= ERF:
        v, da, daa = _special(op, a)
    # An infinite or undefined operand spoils the value even where IEEE rules would hide it.
    return v + (0.0 * v + (0.0 * a + 0.0 * b)), da, db, daa, dab, dbb


@helper
def _special(op: int, a: float) -> tuple[float, float, float]:
    if op in (ERF, ERFC):
        da = (2.0 if op == ERF else -2.0) / math.sqrt(math.pi) * math.exp(-a * a)
        return math.erf(a) if op == ERF else math.erfc(a), da, -2.0 * a * da
    if op == EXPM1:
        return math.expm1(a), math.exp(a), math.exp(a)
    if op == LOG1P:
        return math.log1p(a), 1.0 / (1.0 + a), -1.0 / (1.0 + a) ** 2
    if not a > 0.0:
        return np.nan, np.nan, np.nan
    # The recurrences of the digamma and trigamma functions, up to where Stirling's series holds.
    z, da, daa = a, 0.0, 0.0
    while z < 20.0:
        z, da, daa = z + 1.0, da - 1.0 / z, daa + 1.0 / (z * z)
    w = 1.0 / (z * z)
    da += math.log(z) - 0.5 / z - w * (1 / 12 - w * (1 / 120 - w * (1 / 252 - w / 240)))
    daa += 0.5 * w + (1.0 + w * (1 / 6 - w * (1 / 30 - w * (1 / 42 - w / 30)))) / z
    return math.lgamma(a), da, daa
