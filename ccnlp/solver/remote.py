"""Ipopt in a process that is no fork, and so lacks the model. Its evaluations are made here."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ccnlp.model.protocol import Pattern, Program
from ccnlp.runtime.subprocess import Parent

_FACTS = ("n", "m", "maximise", "x_lower", "x_upper", "row_lower", "row_upper")
_FUNCTIONS = ("objective", "gradient", "values", "jacobian", "hessian")


class Request(NamedTuple):
    function: str
    arguments: tuple[Any, ...]

    def answer(self, program: Program) -> Any:
        return getattr(program, self.function)(*self.arguments)


class StandIn:
    """As much of a `Program` as Ipopt needs. It can be pickled until it is connected."""

    def __init__(self, program: Program) -> None:
        vars(self).update({name: getattr(program, name) for name in _FACTS})
        pattern = program.pattern
        self.pattern = Pattern(pattern.indptr, pattern.indices, pattern.columns)

    def connected(self, parent: Parent) -> Any:
        vars(self).update({name: partial(_ask, parent, name) for name in _FUNCTIONS})
        return self


def _ask(parent: Parent, function: str, *arguments: Any) -> Any:
    return parent.ask(Request(function, arguments))


def run(job: Callable[..., Any], stand_in: StandIn, parent: Parent) -> Any:
    return job(stand_in.connected(parent), parent.ask)


def may_take_long(program: Program, hessian: Pattern | None) -> bool:
    """Whether one factorisation may. Otherwise Ipopt offers to stop often enough."""
    from scipy import sparse

    from ccnlp.linalg import apart

    patterns = [program.pattern] + ([] if hessian is None else [hessian])
    matrices = [each.matrix(np.ones(len(each.indices))) for each in patterns]
    return apart.may_take_long(sparse.vstack([*matrices, sparse.eye_array(program.n)]))
