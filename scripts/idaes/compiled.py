"""Models that call IDAES's compiled property libraries, against their authors' own routines.

    python scripts/idaes/compiled.py [PATTERN ...]

It needs those libraries (`idaes get-extensions`), and the `ipopt` executable on the PATH.
"""

import fnmatch
import sys
from functools import partial

import pyomo.environ as pyo
from flowsheets import cpu_seconds, quietly, share_equal, solution
from idaes.core import FlowsheetBlock
from idaes.core.solvers import get_solver
from idaes.core.util.exceptions import InitializationError
from idaes.models.properties import iapws95
from idaes.models.properties.modular_properties import GenericParameterBlock
from idaes.models.properties.modular_properties.examples import ASU_PR
from idaes.models.unit_models import Flash, Heater
from idaes.models_extra.power_generation.flowsheets.supercritical_steam_cycle import (
    supercritical_steam_cycle as cycle,
)

from ccnlp.idaes import CcnlpInitializer


def _flowsheet():
    model = pyo.ConcreteModel()
    model.fs = FlowsheetBlock(dynamic=False)
    return model


def air_flash(temperature, pressure):
    model = _flowsheet()
    model.fs.properties = GenericParameterBlock(**ASU_PR.configuration)
    model.fs.unit = unit = Flash(property_package=model.fs.properties)
    unit.inlet.flow_mol.fix(1)
    unit.inlet.temperature.fix(temperature)
    unit.inlet.pressure.fix(pressure)
    for name, share in {"nitrogen": 0.78, "argon": 0.01, "oxygen": 0.21}.items():
        unit.inlet.mole_frac_comp[0, name].fix(share)
    unit.heat_duty.fix(0)
    unit.deltaP.fix(0)
    return model, unit.initialize


def tpx_heater():
    model = _flowsheet()
    model.fs.properties = iapws95.Iapws95ParameterBlock(state_vars=iapws95.StateVars.TPX)
    model.fs.unit = unit = Heater(property_package=model.fs.properties)
    unit.inlet.flow_mol.fix(100)
    unit.inlet.temperature.fix(400)
    unit.inlet.pressure.fix(1e6)
    unit.inlet.vapor_frac.fix(0)
    unit.heat_duty.fix(5.2e6)
    return model, unit.initialize


def steam_cycle():
    """With the specifications that its authors' routine leaves, and its default values."""
    model, specified = cycle.create_model(), cycle.create_model()
    for each in (model, specified):
        cycle.set_model_input(each)
    cycle.initialize(specified)
    for var, known in zip(
        *(each.component_data_objects(pyo.Var) for each in (model, specified)), strict=False
    ):
        if known.fixed:
            var.fix(known.value)
        else:
            var.unfix()
    return model, partial(cycle.initialize, model)


CASES = {
    **{
        f"air_{kelvin}K_{bar}bar": partial(air_flash, kelvin, 1e5 * bar)
        for bar, feeds in ((1, (75, 80, 81, 100)), (5, (75, 90, 97, 100)))
        for kelvin in feeds
    },
    "tpx_heater": tpx_heater,
    "steam_cycle": steam_cycle,
}


def compared(build):
    with quietly():
        (ours, _), (theirs, routine) = build(), build()
        began = cpu_seconds()
        routine()
        pyo.assert_optimal_termination(get_solver().solve(theirs))
        between = cpu_seconds()
        try:
            CcnlpInitializer(time_limit=60).initialize(ours)
            share = f"{share_equal(solution(ours), solution(theirs)):.0%} equal"
        except InitializationError:
            share = "fails"
    return f"{share:>10}  {cpu_seconds() - between:5.2f} s, authors {between - began:5.2f} s"


if __name__ == "__main__":
    for name, build in CASES.items():
        if any(fnmatch.fnmatch(name, pattern) for pattern in sys.argv[1:] or ["*"]):
            print(f"{name:16}{compared(build)}", flush=True)
