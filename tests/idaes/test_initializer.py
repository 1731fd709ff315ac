import pyomo.environ as pyo
import pytest
from idaes.core.initialization import InitializationStatus as Status
from idaes.core.initialization import InitializerBase
from idaes.core.util.exceptions import InitializationError
from idaes.models.unit_models import Heater, Separator
from pyomo.network import Arc

import ccnlp
from ccnlp.idaes import CcnlpInitializer, initializer, use_ccnlp


def state(block):
    model = block.model()
    return (
        {v.name: (v.value, v.fixed, v.bounds) for v in model.component_data_objects(pyo.Var)},
        specification(block),
    )


def specification(block):
    model, kinds = block.model(), (pyo.Constraint, pyo.Objective)
    return (
        {v.name: v.value for v in model.component_data_objects(pyo.Var) if v.fixed},
        [row.name for row in model.component_data_objects(kinds, active=True)],
    )


def inlet(unit):
    return [v.value for v in unit.inlet.iter_vars()]


def fails(block, status, words, **config):
    before, mine = state(block), CcnlpInitializer(**config)
    with pytest.raises(InitializationError, match=words):
        mine.initialize(block)
    assert mine.summary[block]["status"] is status
    assert state(block) == before
    return mine.summary[block]


@pytest.mark.parametrize("package", ["BTX", "BT_ideal"])
def test_a_unit_keeps_an_inlet_that_is_set_but_not_fixed(flash, vapour, package):
    unit, mine = flash(package), CcnlpInitializer()
    unit.inlet.unfix()
    unit.cost = pyo.Objective(expr=unit.inlet.temperature[0])
    feed, before = inlet(unit), specification(unit)
    assert isinstance(mine, InitializerBase)
    assert mine.initialize(unit) is mine.summary[unit]["status"] is Status.Ok
    assert unit.vap_outlet.flow_mol[0]() == vapour
    assert (inlet(unit), specification(unit)) == (feed, before)
    assert (mine.summary[unit]["DoF"], len(mine.summary[unit]["held"])) == (0, 5)


@pytest.mark.parametrize("package", ["BTX", "BT_ideal"])
@pytest.mark.parametrize("element", [False, True])
def test_a_state_block(flash, vapour, package, element):
    unit = flash(package)
    unit.inlet.unfix()
    states, feed, before = unit.control_volume.properties_in, inlet(unit), specification(unit)
    CcnlpInitializer().initialize(states[0] if element else states)
    assert states[0].flow_mol_phase["Vap"].value == vapour
    assert (inlet(unit), specification(unit)) == (feed, before)


def test_an_indexed_unit(flash):
    fs = flash().parent_block()
    fs.heaters = Heater([300, 340], property_package=fs.properties)
    for temperature, heater in fs.heaters.items():
        heater.inlet.temperature[0].value = temperature
        heater.heat_duty.fix(0)
    before = specification(fs)
    CcnlpInitializer().initialize(fs.heaters)
    assert [h.outlet.temperature[0].value for h in fs.heaters.values()] == pytest.approx([300, 340])
    assert specification(fs) == before


def test_a_flowsheet_holds_its_feed_and_not_the_streams_between_units(flash, vapour):
    unit = flash()
    fs = unit.parent_block()
    fs.heater = Heater(property_package=fs.properties)
    for old, new in zip(unit.inlet.iter_vars(), fs.heater.inlet.iter_vars(), strict=True):
        new.value = old.value
    fs.heater.inlet.temperature[0].value = 330
    fs.heater.outlet.temperature.fix(368)
    unit.inlet.unfix()
    unit.inlet.flow_mol[0].value = 7
    fs.stream = Arc(source=fs.heater.outlet, destination=unit.inlet)
    pyo.TransformationFactory("network.expand_arcs").apply_to(fs)
    feed, before = inlet(fs.heater), specification(fs)
    CcnlpInitializer().initialize(fs)
    assert unit.vap_outlet.flow_mol[0]() == vapour
    assert (inlet(fs.heater), specification(fs)) == (feed, before)


def test_another_specification_may_stand_in_for_an_inlet(flash):
    unit = flash()
    unit.inlet.flow_mol.unfix()
    unit.control_volume.properties_out[0].flow_mol_phase["Vap"].fix(2 * 0.396118)
    CcnlpInitializer().initialize(unit)
    assert unit.inlet.flow_mol[0].value == pytest.approx(2, abs=1e-4)


def test_a_missing_specification_is_not_made_up_inside_the_unit(flash):
    unit = flash()
    unit.inlet.unfix()
    unit.heat_duty.unfix()
    assert fails(unit, Status.DoF, r"(?s)DoF = 1\b.*to fix: \S*heat\[")["DoF"] == 1


def test_an_outlet_named_after_an_inlet_is_not_held(flash):
    fs = flash().parent_block()
    fs.inlet_tee = tee = Separator(property_package=fs.properties, outlet_list=["inlet_a", "b"])
    fails(tee, Status.DoF, r"5 inlet variables held \(DoF = 1\)")
    tee.split_fraction[0, "b"].fix(0.25)
    CcnlpInitializer().initialize(tee)
    assert tee.inlet_a.flow_mol[0].value == pytest.approx(0.75 * tee.inlet.flow_mol[0].value)


def test_a_specification_too_many(flash):
    unit = flash()
    unit.control_volume.properties_out[0].temperature.fix(369)
    fails(unit, Status.DoF, r"(?s)DoF = -1.*properties_out\[0.0\].temperature = 369 K: it then")


def test_an_inlet_with_no_value(flash):
    unit = flash()
    unit.inlet.unfix()
    unit.inlet.pressure[0].value = None
    fails(unit, Status.PrecheckFailed, r"properties_in\[0.0\].pressure has no value")


def test_a_failure_names_its_cause_and_leaves_the_values(flash):
    unit = flash()
    unit.inlet.unfix()
    unit.heat_duty.fix(-1e9)
    summary = fails(unit, Status.Failed, r"heat\[0.0\] = -1000000000 W cannot hold")
    assert summary["unconverged_constraints"] and not summary["result"].feasible


def test_an_interruption_leaves_the_values(flash, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    unit = flash()
    unit.inlet.unfix()
    before, guesses = state(unit), {"control_volume.properties_out[0].temperature": 369}
    monkeypatch.setattr(initializer, "run_explained", interrupt)
    with pytest.raises(KeyboardInterrupt):
        CcnlpInitializer().initialize(unit, initial_guesses=guesses)
    assert state(unit) == before


def test_options_are_passed_on_or_refused_by_name(flash):
    unit, mine = flash(), CcnlpInitializer(solver_options={"linear_solver": "ma57", "seed": 3})
    mine.initialize(unit)
    assert mine.summary[unit]["result"].seed == 3
    with pytest.raises(ccnlp.InputError, match="max_itr"):
        CcnlpInitializer(solver_options={"max_itr": 3}).initialize(unit)


def test_scaling_factors_kept_above_the_block_reach_the_solver(monkeypatch):
    m, seen, run = pyo.ConcreteModel(), [], initializer.run_explained
    m.part = pyo.Block()
    m.part.x = pyo.Var(initialize=1e6)
    m.part.row = pyo.Constraint(expr=m.part.x**2 == 4e12)
    m.scaling_factor = pyo.Suffix()
    m.scaling_factor[m.part.x] = 1e-6
    m.scaling_factor[m.part.row] = 1e-12
    monkeypatch.setattr(
        initializer, "run_explained", lambda *given: seen.append(given[0]) or run(*given)
    )
    CcnlpInitializer().initialize(m.part)
    assert m.part.x.value == pytest.approx(2e6)
    factors = [seen[0].suffixes[kind, "scaling_factor"][0] for kind in ("variable", "row")]
    assert factors == [1e-6, 1e-12]


@pytest.mark.parametrize(
    "name",
    [
        *("ro_energy_recovery", "ion_exchange", "methanol_recycle"),
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in ("methanol", "seawater_ro", "electrodialysis", "lsrro")
        ),
    ],
)
def test_a_shipped_flowsheet_reaches_its_authors_answer(shipped, name):
    flowsheet = shipped.FLOWSHEETS[name]
    with use_ccnlp():
        ours, theirs = flowsheet.cold(), flowsheet.cold()
        flowsheet.initialize(theirs)
        flowsheet.solve(theirs)
    wanted, before = shipped.solution(theirs), specification(ours)
    assert any(ours.find_component(n).value != pytest.approx(v) for n, v in wanted.items())
    CcnlpInitializer().initialize(ours)
    assert shipped.share_equal(shipped.solution(ours), wanted) == 1
    assert specification(ours) == before


@pytest.mark.parametrize("package", ["BTX", "BT_ideal"])
def test_cold_flashes_equal_the_units_own_routine(grid, package):
    for feed in grid.GRID[::80]:
        with use_ccnlp():
            theirs = grid.by_its_own_routine(grid.flash(package, feed))
        assert theirs and not grid.differences(grid.by_ccnlp(grid.flash(package, feed)), theirs)


def test_the_ion_exchange_design_reaches_its_authors_optimum():
    from watertap.flowsheets.ion_exchange import ion_exchange_demo as demo

    import ccnlp
    from ccnlp.idaes import use_ccnlp

    with use_ccnlp():
        demo.set_operating_conditions(m := demo.ix_build(["Ca_2+"]))
    unit, m.fs.cost = m.fs.ion_exchange, pyo.Objective(expr=m.fs.costing.LCOW)
    unit.process_flow.properties_out[0].conc_mass_phase_comp["Liq", "Ca_2+"].fix(0.025)
    for decision in (unit.dimensionless_time, unit.number_columns, unit.bed_depth):
        decision.unfix()
    assert ccnlp.launch(m).objective == pytest.approx(0.137936, rel=1e-4)
