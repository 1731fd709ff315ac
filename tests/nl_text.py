"""Small .nl files from prefix expressions, such as "o2 v0 n3" for 3·x[0]."""

import math

from ccnlp.readers.read import from_bytes

FREE = (-math.inf, math.inf)


def text(n, rows, objective="n0", bounds=None, start=(), maximise=False):
    """`rows` are (expression, lower, upper). Every row lists every variable."""
    m, zeros = len(rows), [f"{j} 0" for j in range(n)]
    lines = ["g3 1 1 0", f"{n} {m} 1 0 0", f"{m} 1", "0 0", f"{n} {n} {n}", "0 0 0 1"]
    lines += ["0 0 0 0 0", f"{n * m} {n}", "0 0", "0 0 0 0 0"]
    for i, (expression, *_) in enumerate(rows):
        lines += [f"C{i}", *expression.split()]
    lines += [f"O0 {int(maximise)}", *objective.split()]
    lines += [f"x{len(start)}", *(f"{j} {value}" for j, value in enumerate(start))]
    lines += ["r", *(_bounds(*row[1:]) for row in rows)]
    lines += ["b", *(_bounds(*pair) for pair in bounds or [FREE] * n)]
    lines += [f"k{n - 1}", *(str(m * j) for j in range(1, n))]
    for i in range(m):
        lines += [f"J{i} {n}", *zeros]
    return "\n".join([*lines, f"G0 {n}", *zeros]) + "\n"


def model(*arguments, reader="native", **keywords):
    return from_bytes(text(*arguments, **keywords).encode(), "made.nl", reader, False)


def _bounds(lower, upper):
    if lower == upper:
        return f"4 {lower}"
    kinds = {
        (True, True): f"0 {lower} {upper}",
        (False, True): f"1 {upper}",
        (True, False): f"2 {lower}",
    }
    return kinds.get((math.isfinite(lower), math.isfinite(upper)), "3")
