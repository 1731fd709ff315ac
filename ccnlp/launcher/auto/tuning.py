"""How each launch is made. What has just failed is not tried again at once."""

from typing import NamedTuple

import numpy as np

from ccnlp.model.protocol import Program, Vector
from ccnlp.solver.settings import Settings

_PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac")

# From a feasible point, the adaptive barrier usually takes the fewest iterations.
_BOLD: Settings = {"mu_strategy": "adaptive"}
# Leaves the launch point where it is, as the default push and barrier would not.
GENTLE: Settings = {**dict.fromkeys(_PUSHES, 1e-8), "mu_init": 1e-5}
# Far from a solution, exact second derivatives can mislead or be infinite.
_QUASI_NEWTON: Settings = {
    **dict.fromkeys(_PUSHES, 1e-4),
    "hessian_approximation": "limited-memory",
}

_IPOPT_LARGEST_SLOPE = 100.0  # nlp_scaling_max_gradient
_TOO_LOOSE = 1e4


class Plan(NamedTuple):
    settings: Settings
    goes_on: bool = False
    """Whether the walk begins where Ipopt ended, in place of a fresh start."""


_CYCLE = (Plan(_BOLD), Plan(GENTLE, goes_on=True), Plan({}), Plan(_QUASI_NEWTON), Plan(GENTLE))


def plan(attempt: int) -> Plan:
    return _CYCLE[attempt % len(_CYCLE)]


def was_scaled_away(program: Program, launch: Vector, end: Vector) -> bool:
    """Ipopt scales the objective by its slope at the launch, so a steep one loosens its test."""
    before, after = (np.abs(program.gradient(x)).max() for x in (launch, end))
    return bool(before > _TOO_LOOSE * max(after, _IPOPT_LARGEST_SLOPE))
