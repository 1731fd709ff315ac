"""How each launch is made. What has just failed is not tried again at once."""

from typing import NamedTuple

from ccnlp.solver.settings import Settings

_PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac")

# From a feasible point, the adaptive barrier usually takes the fewest iterations.
_BOLD: Settings = {"mu_strategy": "adaptive"}
# Leaves the launch point where it is, as the default push and barrier would not.
_GENTLE: Settings = {**dict.fromkeys(_PUSHES, 1e-8), "mu_init": 1e-5}
# Far from a solution, exact second derivatives can mislead or be infinite.
_QUASI_NEWTON: Settings = {
    **dict.fromkeys(_PUSHES, 1e-4),
    "hessian_approximation": "limited-memory",
}


class Plan(NamedTuple):
    settings: Settings
    goes_on: bool = False
    """Whether the walk begins where Ipopt ended, in place of a fresh start."""


_CYCLE = (Plan(_BOLD), Plan(_GENTLE, goes_on=True), Plan({}), Plan(_QUASI_NEWTON), Plan(_GENTLE))


def plan(attempt: int) -> Plan:
    return _CYCLE[attempt % len(_CYCLE)]
