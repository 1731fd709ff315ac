"""A Result as the .sol file that Ipopt's own AMPL driver would write for it."""

import numpy as np

import ccnlp
from ccnlp.formats import sol
from ccnlp.launcher.result import Result
from ccnlp.model import integers
from ccnlp.model.protocol import Vector, sense
from ccnlp.readers.nl_model import NlModel
from ccnlp.solver.outcome import OUT_OF_TIME, Solve
from ccnlp.verify.status import Status

CODES = {
    "Solve_Succeeded": 0,
    "Solved_To_Acceptable_Level": 1,
    "Feasible_Point_Found": 2,
    "Infeasible_Problem_Detected": 200,
    "Invalid_Problem_Definition": 200,
    "Diverging_Iterates": 300,
    "Maximum_Iterations_Exceeded": 400,
    "Maximum_CpuTime_Exceeded": 401,
    "Maximum_WallTime_Exceeded": 402,
    "User_Requested_Stop": 470,
    "Stalled": 470,
    "Overtaken": 470,
    "Search_Direction_Becomes_Too_Small": 500,
    "Restoration_Failed": 501,
    "Error_In_Step_Computation": 502,
    "Invalid_Number_Detected": 550,
    "Not_Enough_Degrees_Of_Freedom": 551,
}
# Pyomo's APPSI ignores the code, and looks for Ipopt's words.
CLIENTS_WORDS = {
    200: "Problem may be infeasible.",
    300: "The problem might be unbounded.",
    400: "Maximum Number of Iterations Exceeded.",
    401: "Maximum CPU Time Exceeded.",
    402: "Maximum Wallclock Time Exceeded.",
}
_HEADLINES = {
    Status.OPTIMAL: "Optimal Solution Found",
    Status.NOT_UNIQUE: "Optimal Solution Found, but it is not unique",
    Status.TOLERATED: "Optimal Solution Found",
    Status.FEASIBLE: "Feasible point found, but not shown to be optimal",
    Status.UNBOUNDED: "The objective is unbounded",
    Status.NOT_ATTAINED: "No optimum is attained; some variables are unbounded",
    Status.INFEASIBLE: "The model is proved infeasible",
    Status.LOCALLY_INFEASIBLE: "No feasible point found; some rows conflict near the point reached",
    Status.UNDEFINED: "The objective is undefined where the rows hold",
    Status.UNDECIDED: "No feasible point found",
}
_INFEASIBLE, _DIVERGING, _INTERRUPTED, _FAILURE = 200, 300, 403, 500
# Clients call any code under 200 optimal, and throw the point away from 500 up.
_FEASIBLE_NOT_OPTIMAL, _NOT_SOLVED = 410, 470
_SAME_POINT = 1e-7


def result_code(result: Result) -> int:
    """The status gives the range. Where it claims nothing, Ipopt's limit or failure shows."""
    status, code = result.status, CODES.get(result.solve.status, _FAILURE) if result.solve else None
    if status.is_solved or status is Status.TOLERATED:
        return code if code is not None and code < _INFEASIBLE else 0
    if status.is_unbounded:
        return _DIVERGING
    if result.interrupted and not (result.proved_infeasible or result.has_conflict):
        return _INTERRUPTED
    if status.is_infeasible:
        return _INFEASIBLE
    # `auto` has looked at diverging iterates, and found no sign that the objective is unbounded.
    least = _DIVERGING + result.variant.startswith("auto")
    if status is Status.FEASIBLE:
        return code if code and least <= code < _FEASIBLE_NOT_OPTIMAL else _FEASIBLE_NOT_OPTIMAL
    return code if code and least <= code else _NOT_SOLVED


def message(result: Result) -> str:
    lines = [
        f"ccnlp {ccnlp.__version__}: {integers.qualified(_HEADLINES[result.status], result.notes)}",
        f"objective {result.objective:.10g}; violation {result.violation:.1e}"
        + (f"; Ipopt: {result.solve.status}" if result.solve else ""),
    ]
    if result.warning:
        lines.insert(1, f"warning: {result.warning}")
    if result.status is Status.UNDEFINED:
        lines.append(result.reason)
    if result.diagnosis is not None:
        lines += filter(
            None, (result.diagnosis.explanation or result.diagnosis.brief()).splitlines()
        )
    if words := CLIENTS_WORDS.get(result_code(result)):
        lines.append(words)
    if result.solve and result.solve.status == OUT_OF_TIME:
        lines.append("The option time_limit sets the seconds for the whole run.")
    return "\n".join([*lines, *(f"note: {note}" for note in result.notes)])


def duals(model: NlModel, result: Result) -> Vector | None:
    """The rate at which the objective changes with each row's bound."""
    solve = _solve_at_point(result)
    return None if solve is None else -sense(model) * solve.multipliers.rows


def sol_text(model: NlModel, result: Result) -> str:
    bounds = None
    if (solve := _solve_at_point(result)) is not None:
        bounds = sense(model) * solve.multipliers.lower, -sense(model) * solve.multipliers.upper
    text, code = message(result), result_code(result)
    return sol.render(model.header, text, code, result.x, duals(model, result), bounds)


def _solve_at_point(result: Result) -> Solve | None:
    """Multipliers and a status say nothing of a point other than their run's last."""
    solve = result.solve
    same = solve is not None and np.allclose(solve.x, result.x, _SAME_POINT, _SAME_POINT)
    return solve if same else None
