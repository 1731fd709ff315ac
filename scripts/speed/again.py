"""Solving again: each measurement gives the CPU seconds of every step, for each solver."""

import resource
import runpy
import tempfile
import time
from pathlib import Path

import numpy as np

import ccnlp

REACTOR = runpy.run_path(str(Path(__file__).parents[2] / "models/reactor_mpc.py"))
_FIRST_STATE, _STEPS, _HORIZON = (0.85, 326.0), 60, 50


def cpu():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def closed_loop(control):
    """The seconds of each step after the first, and the controls."""
    state, seconds, controls = _FIRST_STATE, [], []
    for step in range(_STEPS):
        began = cpu()
        controls.append(control(state))
        seconds.append(cpu() - began)
        state = REACTOR["plant"](state, controls[-1], step)
    return seconds[1:], controls


def by_casadi(warm):
    """Each solve starts at the last solution, and if `warm` with its multipliers too."""
    import casadi

    x, measured = casadi.SX.sym("x", 3, _HORIZON), casadi.SX.sym("measured", 2)
    rows, cost = [], 0
    for k in range(_HORIZON):
        now, before = casadi.vertsplit(x[:, k]), x[:2, k - 1] if k else measured
        rates = casadi.vertcat(*REACTOR["rates"](*now, casadi.exp))
        rows.append(x[:2, k] - before - REACTOR["MINUTES"] * rates)
        cost += REACTOR["cost"](*now)
    options = {"print_level": 0, "sb": "yes"}
    if warm:
        pushes = ("warm_start_bound_push", "warm_start_mult_bound_push")
        options |= {"warm_start_init_point": "yes", "mu_init": 1e-6, **dict.fromkeys(pushes, 1e-8)}
    problem = {"x": casadi.vec(x), "p": measured, "f": cost, "g": casadi.vertcat(*rows)}
    solver = casadi.nlpsol("mpc", "ipopt", problem, {"ipopt": options, "print_time": False})
    (coldest, hottest), last = REACTOR["COOLANT"], {"x0": [*REACTOR["TARGET"], 300] * _HORIZON}
    box = {"lbx": [0, 300, coldest] * _HORIZON, "ubx": [1, 370, hottest] * _HORIZON}
    box = {name: casadi.DM(ends) for name, ends in box.items()}

    def control(state):
        end = solver(p=state, lbg=0, ubg=0, **box, **last)
        last.update(x0=end["x"], lam_x0=end["lam_x"], lam_g0=end["lam_g"])
        return float(end["x"][2])

    return control


def by_pyomo(make):
    """`make` takes the model and gives a function that solves it."""
    model = REACTOR["controller"](_HORIZON)
    solve = make(model)

    def control(state):
        model.measured[0], model.measured[1] = state
        solve()
        return model.coolant[1].value

    return control


def by_arrays():
    """The same model from its .nl file, so that no time goes to Pyomo."""
    import pyomo.environ as pyo

    model = REACTOR["controller"](
        _HORIZON, measured=pyo.Var([0, 1], initialize=dict(enumerate(_FIRST_STATE)))
    )
    with tempfile.TemporaryDirectory() as folder:
        model.write(path := f"{folder}/mpc.nl", io_options={"symbolic_solver_labels": True})
        solver = ccnlp.Solver(path, parameters=["measured[0]", "measured[1]"])
        first = solver.solve().variable_names.index("coolant[1]")

    def control(state):
        solver.update(parameters=state)
        result = solver.solve()
        return result.x[first] if result.optimal else float("nan")

    return control


def factory(name, **keywords):
    import pyomo.environ as pyo

    solver = pyo.SolverFactory(name, **keywords)
    return lambda model: lambda: pyo.assert_optimal_termination(solver.solve(model))


def mpc():
    return {
        "ccnlp.Solver": closed_loop(by_arrays()),
        "ccnlp.Solver on the Pyomo model": closed_loop(
            by_pyomo(lambda model: ccnlp.Solver(model).solve)
        ),
        "CasADi's Ipopt": closed_loop(by_casadi(warm=False)),
        "CasADi's Ipopt, warm multipliers": closed_loop(by_casadi(warm=True)),
    }


def mpc_from_pyomo(ipopt):
    return {
        'SolverFactory("ccnlp")': closed_loop(by_pyomo(factory("ccnlp"))),
        'SolverFactory("ipopt")': closed_loop(by_pyomo(factory("ipopt", executable=ipopt))),
    }


def sweep():
    """WaterTAP's reverse osmosis at pressures and recoveries in a random order."""
    import pyomo.environ as pyo
    from watertap.flowsheets.RO_with_energy_recovery import RO_with_energy_recovery as flowsheet

    from ccnlp.idaes import CcnlpInitializer, use_ccnlp

    with use_ccnlp():
        model = flowsheet.build()
        flowsheet.set_operating_conditions(model)
    CcnlpInitializer().initialize(model)
    swept, seconds, costs = ccnlp.Sweep(model), [], []
    for pressure, recovery in np.random.default_rng(0).uniform((65e5, 0.2), (85e5, 0.5), (60, 2)):
        model.fs.P1.outlet.pressure.fix(float(pressure))
        model.fs.RO.recovery_mass_phase_comp[0, "Liq", "H2O"].fix(float(recovery))
        began = cpu()
        is_optimal = swept.solve().optimal
        seconds.append(cpu() - began)
        costs.append(pyo.value(model.fs.costing.LCOW) if is_optimal else float("nan"))
    return seconds[1:], costs


if __name__ == "__main__":  # in the Python of a release
    import json

    print(json.dumps(sweep()))
