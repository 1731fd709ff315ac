"""Nonlinear model predictive control of an exothermic stirred tank, held at its unstable state.

    python models/reactor_mpc.py

Only the measured state changes from one step to the next, so each solve after the first is a few
Newton steps from the last solution.
"""

import math

import pyomo.environ as pyo

MINUTES = 0.05  # between two measurements
TARGET, COOLANT = (0.5, 350.0), (280.0, 320.0)


def rates(concentration, temperature, coolant, exp=math.exp):
    """Of the concentration in mol/L and the temperature in K, per minute."""
    reaction = 7.2e10 * exp(-8750 / temperature) * concentration
    heat = 350 - temperature + 209.2 * reaction + 2.092 * (coolant - temperature)
    return 1 - concentration - reaction, heat


def cost(concentration, temperature, coolant):
    off_target = 100 * (concentration - TARGET[0]) ** 2 + 0.05 * (temperature - TARGET[1]) ** 2
    return off_target + 0.002 * (coolant - 300) ** 2


def controller(horizon=50, measured=None):
    m = pyo.ConcreteModel("reactor")
    if measured is None:
        measured = pyo.Param([0, 1], initialize={0: 0.85, 1: 326.0}, mutable=True)
    m.measured = measured
    m.steps = pyo.RangeSet(horizon)
    m.concentration = pyo.Var(m.steps, bounds=(0, 1), initialize=TARGET[0])
    m.temperature = pyo.Var(m.steps, bounds=(300, 370), initialize=TARGET[1])
    m.coolant = pyo.Var(m.steps, bounds=COOLANT, initialize=300)

    @m.Constraint(m.steps, [0, 1])
    def implicit_euler(m, k, i):
        state = (m.concentration, m.temperature)[i]
        rate = rates(m.concentration[k], m.temperature[k], m.coolant[k], pyo.exp)[i]
        return state[k] == (state[k - 1] if k > 1 else m.measured[i]) + MINUTES * rate

    m.cost = pyo.Objective(
        expr=sum(cost(m.concentration[k], m.temperature[k], m.coolant[k]) for k in m.steps)
    )
    return m


def plant(state, coolant, step):
    """The state at the next measurement. The controller does not know that the feed varies."""
    concentration, temperature = state
    for _ in range(20):
        mass, heat = rates(concentration, temperature, coolant)
        concentration += MINUTES / 20 * mass
        temperature += MINUTES / 20 * (heat + 10 * math.sin(step / 3))
    return concentration, temperature


def main(steps=60):
    model, solver, state = controller(), pyo.SolverFactory("ccnlp"), (0.85, 326.0)
    for step in range(steps):
        model.measured[0], model.measured[1] = state
        pyo.assert_optimal_termination(solver.solve(model))
        state = plant(state, model.coolant[1].value, step)
        if step % 10 == 9:
            print(f"{(step + 1) * MINUTES:3.1f} min  {state[0]:.3f} mol/L  {state[1]:.1f} K")
    return state


if __name__ == "__main__":
    main()
