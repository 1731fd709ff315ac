"""A Result as the .sol file that Ipopt's own AMPL driver would write for it."""

import ccnlp
from ccnlp.formats import sol
from ccnlp.launcher.result import Result
from ccnlp.readers.nl_model import NlModel

_CODES = {
    "Solve_Succeeded": 0,
    "Solved_To_Acceptable_Level": 1,
    "Feasible_Point_Found": 2,
    "Infeasible_Problem_Detected": 200,
    "Invalid_Problem_Definition": 200,
    "Diverging_Iterates": 300,
    "Maximum_Iterations_Exceeded": 400,
    "Maximum_CpuTime_Exceeded": 401,
    "Maximum_WallTime_Exceeded": 402,
    "User_Requested_Stop": 403,
    "Search_Direction_Becomes_Too_Small": 500,
    "Restoration_Failed": 501,
    "Error_In_Step_Computation": 502,
    "Invalid_Number_Detected": 550,
    "Not_Enough_Degrees_Of_Freedom": 551,
}
_INFEASIBLE, _DIVERGING, _FAILURE = 200, 300, 500
# Clients call any code under 200 optimal, and throw the point away from 500 up.
_FEASIBLE_NOT_OPTIMAL, _NOT_SOLVED = 410, 470


def result_code(result: Result) -> int:
    code = _CODES.get(result.solve.status, _FAILURE) if result.solve else _NOT_SOLVED
    if result.optimal:
        return code
    if result.feasible:
        return code if _DIVERGING <= code < _FEASIBLE_NOT_OPTIMAL else _FEASIBLE_NOT_OPTIMAL
    return _INFEASIBLE if result.proved_infeasible or code < _INFEASIBLE else code


def message(result: Result) -> str:
    if result.optimal:
        verdict = "Optimal Solution Found"
    elif result.feasible:
        verdict = "Feasible point found, but Ipopt did not converge there"
    elif result.proved_infeasible:
        verdict = "The model is infeasible, as its bounds prove"
    else:
        verdict = "No feasible point found"
    status = f"; Ipopt: {result.solve.status}" if result.solve else ""
    return (
        f"ccnlp {ccnlp.__version__}: {verdict}\n"
        f"objective {result.objective:.10g}; violation {result.violation:.1e}{status}"
    )


def sol_text(model: NlModel, result: Result) -> str:
    """Multipliers are written only where they belong to the point reported."""
    duals, suffixes = None, {}
    if result.solve is not None and result.solve.x is result.x:
        sign = -1.0 if model.maximise else 1.0
        rows, lower, upper = result.solve.multipliers
        duals = -sign * rows
        suffixes = {"ipopt_zL_out": sign * lower, "ipopt_zU_out": -sign * upper}
    return sol.render(model.header, message(result), result_code(result), result.x, duals, suffixes)
