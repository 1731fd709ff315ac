"""Small models with a planted truth, in random units, and a count of the false claims on them.

    python -m scripts.planted_truths [--count 3000] [--first 0] [--ipopt]

Each seed gives one model. Every row and variable is scaled by up to 1e±6, and a quarter of the
models have no starting values. A run that claims nothing is undecided, and not false.
"""

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial

import numpy as np

import ccnlp
from ccnlp import Status

INF = math.inf


@dataclass
class Planted:
    """In its natural units."""

    truth: str
    """`optimum`, `unbounded` or `infeasible`."""
    start: list
    objective: Callable | None = None
    rows: list = field(default_factory=list)
    """Each is a function, and its lower and upper bound."""
    bounds: list | None = None
    is_optimum: Callable | None = None


def _near(solution, size=1.0):
    return lambda y: np.allclose(y, solution, rtol=0.01, atol=0.01 * size)


def kkt_point(random):
    """Strictly convex, so the point at which the multipliers were planted is the only optimum."""
    n = random.integers(2, 7)
    at, slope, rows = random.uniform(0.5, 3, n), np.zeros(n), []
    for _ in range(random.integers(0, n - 1)):
        a = random.normal(size=n)
        rows.append((lambda y, a=a: a @ y, a @ at, a @ at))
        slope += random.normal() * a
    for is_active in (random.random() < 0.7, False):
        centre = at + random.normal(size=n)
        reach = ((at - centre) ** 2).sum() * (1 if is_active else 3)
        rows.append((lambda y, c=centre: ((y - c) ** 2).sum(), -INF, reach))
        slope += is_active * random.uniform(0.2, 2) * 2 * (at - centre)
    bounds = [(0.0, INF) if random.random() < 0.5 else (-INF, INF) for _ in range(n)]
    if len(rows) <= n and random.random() < 0.4:
        bounds[0], slope[0] = (at[0], INF), slope[0] - random.uniform(0.2, 2)
    weights, bend, offset = random.uniform(0.3, 3, n), random.random(), random.choice([0, 5, 1e3])

    def objective(y):
        d = y - at
        return offset + (weights * d**2 + bend * (np.cosh(d) - 1) - slope * d).sum()

    return Planted("optimum", np.ones(n), objective, rows, bounds, _near(at))


def redundant(random):
    """With a copy of a row, a sum of two, or one that follows only where the others hold."""
    equal = []
    while not equal:
        model = kkt_point(random)
        equal = [row for row in model.rows if row[1] == row[2]]
    for _ in range(random.integers(1, 3)):
        (f, p, _), (g, q, _) = (equal[k] for k in random.integers(len(equal), size=2))
        s, t = random.uniform(0.5, 2, 2)
        rows = (
            (f, p, p),
            (lambda y, f=f, g=g, s=s, t=t: s * f(y) + t * g(y), s * p + t * q, s * p + t * q),
            (lambda y, f=f, p=p: (f(y) - p) * (1 + y[0] ** 2), 0, 0),
        )
        model.rows.append(rows[random.integers(3)])
    return model


def huge_optimum(random):
    far = 10 ** random.uniform(3, 12)
    link, positive = (lambda y: y[1] - 2 * y[0], 0, 0), [(1e-3, INF)] * 2
    objective, rows = (
        (lambda y: y[0] / far + far / y[0], [link]),
        (lambda y: y[0] / far - np.log(y[0]), [link]),
        (lambda y: (y[0] / far - 1) ** 2 + (y[1] / far - 2) ** 2, []),
        (lambda y: -y[0] - 2 * y[1], [(lambda y: y @ y / far, -INF, 5 * far)]),
        (lambda y: y[1] / (4 * far**0.5) - np.sqrt(y[0]), [link]),
    )[random.integers(5)]
    return Planted("optimum", [1, 1], objective, rows, positive, _near([far, 2 * far], far))


def ray(random):
    n = random.integers(2, 6)
    along, at, rows = random.uniform(0.2, 2, n), random.uniform(0.5, 2, n), []
    for number in range(random.integers(1, n)):
        a = random.normal(size=n)
        a -= (a @ along / (along @ along) + number % 2 * 0.3) * along
        rows.append((lambda y, a=a: a @ y, -INF if number % 2 else a @ at, a @ at))
    c = random.uniform(0.2, 2, n)
    return Planted("unbounded", np.ones(n), lambda y: -c @ y, rows, [(0, INF)] * n)


def curve(random):
    c, power = random.uniform(0.5, 2), random.choice([0.5, 1.5, 2])
    objective, rows = (
        (lambda y: -y[0], [(lambda y: y[1] - c * y[0] ** power, 0, 0)]),
        (lambda y: -y[1], [(lambda y: y[1] - c * np.log(y[0]), -INF, 1)]),
        (lambda y: y[1] - y[0], [(lambda y: y[0] * y[1], c, INF)]),
        (lambda y: (y[1] - c * y[0] ** 2) ** 2 - y[0], []),
        (lambda y: (y[1] - c) ** 2 - np.log(y[0]), []),
    )[random.integers(5)]
    return Planted("unbounded", [1, 1], objective, rows, [(0, INF)] * 2)


def pole(random):
    c = random.uniform(1.5, 3)
    total = [(lambda y: y[0] + y[1], c, c)]
    objective, rows, bounds = (
        (lambda y: -np.sqrt(y[0]) / y[1], total, [(0, INF)] * 2),
        (lambda y: np.log(y[0]) + (y[1] - c) ** 2 / y[0] ** 2, [], [(0, INF), (-INF, INF)]),
        (lambda y: (y[1] - 2) ** 2 - 1 / (c - y[0]), [], [(0, c), (-INF, INF)]),
        (lambda y: np.log(y[0]) + 0.1 * y[1], total, [(0, INF)] * 2),
    )[random.integers(4)]
    return Planted("unbounded", [1, 1], objective, rows, bounds)


def near_miss(random):
    """Two rows miss each other by 0.3% to 30%, and other variables may run away."""
    gap, c = 1 + 10 ** random.uniform(-2.5, -0.5), random.uniform(1, 5)
    a = random.uniform(0.5, 2, 3) * [1, -1, 1]

    def product(y):
        return y[0] * y[1] - y[2]

    rows = (
        [(lambda y: a @ y, c, c), (lambda y: a @ y, gap * c, gap * c)],
        [(lambda y: a @ y, -INF, c), (lambda y: a @ y, gap * c, INF)],
        [(product, c, c), (product, gap * c, gap * c)],
        [(lambda y: y @ y, -INF, c**2), (lambda y: a @ y, gap * c * np.linalg.norm(a), INF)],
        [(lambda y: np.cosh(y[0] - y[1]) + (y[2] - c) ** 2, 1 / gap, 1 / gap)],
    )[random.integers(5)]
    objective = (None, lambda y: y @ y, lambda y: -y[0])[random.integers(3)]
    return Planted("infeasible", [1, 1, 1], objective, rows)


def far_well(random):
    """All is flat at the start. The well is in the objective, or it is all that is feasible."""
    at = 10 ** random.uniform(1, 3)
    width, offset = at * 10 ** random.uniform(-3, -1), random.choice([0, 1])
    shape = (lambda u: np.exp(-(u**2)), lambda u: 1 / (1 + u**2))[random.integers(2)]

    def depth(y):
        return shape((y[0] - at) / width)

    def is_optimum(y):
        return depth(y) > 0.49 and abs(y[1] - 2) < 0.02

    if random.random() < 0.5:
        objective, rows = lambda y: offset + (y[1] - 2) ** 2 - depth(y), []
    else:
        objective, rows = lambda y: (y[1] - 2) ** 2, [(depth, 0.5, INF)]
    return Planted("optimum", [1, 1], objective, rows, None, is_optimum)


FAMILIES = (kkt_point, redundant, huge_optimum, ray, curve, pole, near_miss, far_well)


def model_of(seed):
    """The planted model, the same in random units, and the units of its variables."""
    random = np.random.default_rng([seed, 7])
    planted = FAMILIES[seed % len(FAMILIES)](random)
    n, spread = len(planted.start), random.choice([0, 2, 4, 6])
    units, factors = (10 ** random.uniform(-spread, spread, k) for k in (n, len(planted.rows) + 1))

    def scaled(function, factor):
        return function and (lambda x: factor * function(x / units))

    model = ccnlp.from_functions(
        scaled(planted.objective, factors[-1]),
        units * planted.start * (random.random() < 0.75),
        bounds=np.array(planted.bounds or [(-INF, INF)] * n) * units[:, None],
        constraints=[
            (scaled(row, factor), factor * lower, factor * upper)
            for (row, lower, upper), factor in zip(planted.rows, factors, strict=False)
        ],
    )
    return planted, model, units


def judged(seed, variant="auto", time_limit=3.0):
    """`right`, `undecided` or `false`, and the status."""
    with np.errstate(all="ignore"):
        planted, model, units = model_of(seed)
        result = ccnlp.launch(model, variant=variant, time_limit=time_limit, repairs=False)
        status = result.status
        if status.is_infeasible:
            is_right = planted.truth == "infeasible"
        elif status.is_solved:
            is_right = planted.truth == "optimum" and planted.is_optimum(result.x / units)
        elif status.is_unbounded:
            is_right = planted.truth == "unbounded" and status is Status.UNBOUNDED
        elif status.is_feasible and planted.truth == "infeasible":
            is_right = False
        else:
            return "undecided", status
    return "right" if is_right else "false", status


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--ipopt", action="store_true", help="judge Ipopt alone")
    asked = parser.parse_args(arguments)
    seeds, counts = range(asked.first, asked.first + asked.count), defaultdict(Counter)
    judge = partial(judged, variant="none" if asked.ipopt else "auto")
    with ProcessPoolExecutor(asked.jobs) as pool:
        for seed, (verdict, status) in zip(seeds, pool.map(judge, seeds, chunksize=4), strict=True):
            family = FAMILIES[seed % len(FAMILIES)].__name__
            counts[family][verdict] += 1
            if verdict != "right":
                print(f"{seed} {family}: {verdict}, as {status}", flush=True)
    print("| Family | Right | Undecided | False |\n|---|---:|---:|---:|")
    for name, own in {**counts, "All": sum(counts.values(), Counter())}.items():
        print(f"| {name} | {own['right']} | {own['undecided']} | {own['false']} |")


if __name__ == "__main__":
    main()
