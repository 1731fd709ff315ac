"""sIPOPT's options and suffixes, by which a modelling language asks for sensitivities.

A parameter is a variable that one equality holds. `sens_init_constr` marks those rows,
`sens_state_K` their variables, and `sens_state_value_K` has the new values of step K. The estimate
of the solution there goes to `sens_sol_state_K`.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ccnlp.launcher.result import Result
from ccnlp.model.errors import CcnlpError, InputError
from ccnlp.model.protocol import Vector
from ccnlp.problem.problem import Problem
from ccnlp.readers.nl_model import NlModel
from ccnlp.verify.sensitivity import Derivatives

_REAL_SUFFIX = {"variable": 4, "row": 5}


class Answer(NamedTuple):
    suffixes: str
    """To end the .sol file."""
    log: str


def answer(model: NlModel, result: Result, options: Mapping[str, Any]) -> Answer:
    """A failure is told in the log, and leaves the solution and its code as they are."""
    suffixes, lines = list[str](), list[str]()
    try:
        if not result.optimal:
            raise CcnlpError("the point is not optimal")
        is_its_own = result.solve is not None and result.solve.x is result.x
        multipliers = result.solve.multipliers if result.solve and is_its_own else None
        derivatives = Derivatives(Problem.of(model), result.x, multipliers)
        if options.get("compute_red_hessian"):
            lines += _reduced_hessian(model, derivatives, bool(options.get("rh_eigendecomp")))
        for step in range(1, 1 + options.get("n_sens_steps", 1) * options.get("run_sens", False)):
            shifts = _shifts(model, result.x, step)
            point = derivatives.estimate(shifts, bool(options.get("sens_boundcheck")))
            # In Ipopt's own signs. An estimate may take a multiplier past zero.
            name, sides, duals = f"sens_sol_state_{step}", point.sides[: model.n], point.duals
            suffixes += _suffix("variable", name, point.w[: model.n])
            suffixes += _suffix("row", name, duals[model.n :])
            suffixes += _suffix("variable", f"{name}_z_L", -duals[: model.n] * (sides < 0))
            suffixes += _suffix("variable", f"{name}_z_U", duals[: model.n] * (sides > 0))
        if derivatives.one_sided:
            names = ", ".join(derivatives.one_sided[:5])
            lines.append(
                "note: the sensitivities are one-sided, and need sens_boundcheck=yes, since "
                f"these touch a bound with a zero multiplier: {names}"
            )
    except CcnlpError as error:
        lines.append(f"ccnlp: there are no sensitivities: {error}")
    return Answer("".join(f"{line}\n" for line in suffixes), "\n".join(lines))


def _marked(model: NlModel, owner: str, name: str) -> list[int]:
    """The places that have this suffix, in the order of its values."""
    marks = np.nan_to_num(model.suffixes.get((owner, name), np.zeros(0)))
    if not (places := np.flatnonzero(marks)).size:
        raise InputError(f"no {owner} has the suffix {name}")
    return places[np.argsort(marks[places], kind="stable")].tolist()


def _shifts(model: NlModel, x: Vector, step: int) -> Vector:
    """Of each row's bound, when the parameters take their new values."""
    rows = _marked(model, "row", "sens_init_constr")
    columns = _marked(model, "variable", f"sens_state_{step}")
    if ("variable", name := f"sens_state_value_{step}") not in model.suffixes:
        raise InputError(f"no variable has the suffix {name}")
    change, shifts = np.zeros(model.n), np.zeros(model.m)
    change[columns] = np.nan_to_num(model.suffixes["variable", name][columns]) - x[columns]
    moves = change[model.pattern.indices]
    with np.errstate(all="ignore"):
        along = model.pattern.row_sums(np.where(moves != 0.0, model.jacobian(x) * moves, 0.0))
    shifts[rows] = along[rows]
    return shifts


def _reduced_hessian(model: NlModel, derivatives: Derivatives, spectrum: bool) -> Iterator[str]:
    """As in sIPOPT, what is printed under this name is the inverse."""
    inverse = derivatives.inverse_reduced_hessian(_marked(model, "variable", "red_hessian"))
    yield from _entries("RedHessian unscaled", inverse, is_symmetric=True)
    if spectrum:
        values, vectors = np.linalg.eigh(inverse)
        for number, value in enumerate(values, 1):
            yield f"Eigenvalues of reduced hessian matrix[{number:5}]={value:23.16e}"
        yield from _entries("Eigenvectors of reduced hessian matrix", vectors)


def _entries(name: str, matrix: Any, is_symmetric: bool = False) -> Iterator[str]:
    for (j, i), value in np.ndenumerate(matrix.T):
        if i >= j or not is_symmetric:
            yield f"{name}[{i:5},{j:5}]={value:23.16e}"


def _suffix(owner: str, name: str, values: Vector) -> Iterator[str]:
    yield from (f"suffix {_REAL_SUFFIX[owner]} {len(values)} {len(name) + 1} 0 0", name)
    yield from (f"{place} {value + 0.0!r}" for place, value in enumerate(values.tolist()))
