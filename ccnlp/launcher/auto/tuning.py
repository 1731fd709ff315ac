"""Ipopt's options for each launch. What failed once is not tried again at once."""

from ccnlp.launcher.result import LaunchPoint
from ccnlp.model.protocol import Program
from ccnlp.solver.settings import PAPER, Settings

_PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac")

_BOLD: Settings = {"mu_strategy": "adaptive", "constr_mult_init_max": 0.0}
# Keeps a feasible launch point where it is, as the default push and barrier would not.
_GENTLE: Settings = {**dict.fromkeys(_PUSHES, 1e-8), "mu_init": 1e-5}
# Far from a solution, exact second derivatives can mislead or be infinite.
_QUASI_NEWTON: Settings = {
    "hessian_approximation": "limited-memory",
    **dict.fromkeys(_PUSHES, 1e-4),
}

_CYCLE: tuple[tuple[bool, Settings], ...] = (  # whether to go on from Ipopt's point, and how
    (False, _BOLD),
    (True, _GENTLE),
    (False, {}),
    (False, _QUASI_NEWTON),
    (False, _GENTLE),
)


def settings(program: Program, launch: LaunchPoint, attempt: int) -> Settings:
    return {**PAPER, **_CYCLE[attempt % len(_CYCLE)][1]}


def goes_on(attempt: int) -> bool:
    return _CYCLE[attempt % len(_CYCLE)][0]
