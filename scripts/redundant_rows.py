"""Whether a row that follows from the others changes a verdict or an objective.

    python -m scripts.redundant_rows FILE... [--seed 0] [--time-limit 10]

Each model that solves is solved twice more: with a copy of one row, and with a combination of its
equalities. A run that ends elsewhere is `another` if Ipopt alone stays there on the model as it
was, and `false` if it does not.
"""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

import ccnlp
from ccnlp.expr.builder import Builder, joined
from ccnlp.expr.substitute import row_terms
from ccnlp.expr.tape import Terms
from ccnlp.model.hints import Hints
from ccnlp.problem.analysis import Analysis
from ccnlp.problem.problem import Problem


def with_a_row(problem, rows, weights):
    """The problem with a weighted sum of these rows as one more."""
    sweeper, own, goal = problem.expressions
    builder = Builder(problem.n, sweeper.tape)
    old, objective = (
        row_terms(builder, part, np.arange(m, dtype=np.int32), np.zeros(m))
        for part, m in ((own, problem.m), (goal, 1))
    )
    parts = Terms(old.slot[rows], old.scale[rows] * weights)
    new = builder.sums(parts, np.zeros(len(rows), int), 1)
    return replace(
        problem,
        functions=builder.functions(joined(old, new), objective),
        row_lower=np.append(problem.row_lower, weights @ problem.row_lower[rows]),
        row_upper=np.append(problem.row_upper, weights @ problem.row_upper[rows]),
        row_names=[*problem.row_names, "redundant"],
        suffixes=Hints(),
        analysis=Analysis(),
    )


def redundant_forms(problem, random):
    if problem.m:
        yield with_a_row(problem, random.integers(problem.m, size=1), np.ones(1))
    if len(equalities := np.flatnonzero(problem.equalities)) > 1:
        rows = random.permutation(equalities)[:3]
        yield with_a_row(problem, rows, random.choice([-2.0, -1.0, 0.5, 1.0], len(rows)))


def compared(path, seed=0, time_limit=10.0):
    """`same`, `another`, `false` or `lost`, for each form."""
    problem, options = Problem.of(ccnlp.read(path)), {"time_limit": time_limit, "repairs": False}
    if not (plain := ccnlp.launch(problem, **options)).optimal:
        return
    for form in redundant_forms(problem, np.random.default_rng(seed)):
        result = ccnlp.launch(form, **options)
        if not result.optimal:
            yield "lost"
        elif _is_level(result, plain):
            yield "same"
        else:
            near = {"mu_init": 1e-9, "bound_push": 1e-9, "bound_frac": 1e-9}
            again = ccnlp.launch(problem, variant="none", start=result.x, ipopt=near, **options)
            yield "another" if _is_level(result, again) else "false"


def _is_level(one, other):
    return np.isclose(one.objective, other.objective, 1e-4, 1e-5)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=10.0)
    asked, counts = parser.parse_args(), Counter()
    for path in asked.files:
        counts.update(ends := list(compared(path, asked.seed, asked.time_limit)))
        if set(ends) - {"same"}:
            print(path.stem, *ends, flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main()
