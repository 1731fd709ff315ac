"""Write ten engineering models, each declared in four styles, with the root that was meant.

    python scripts/models/plants.py FOLDER
    python -m scripts.benchmark FOLDER

The models are model-written from textbook equations, and the witnesses are model-labelled: Ipopt
alone reaches each from an engineer's estimates, and it must pass the model's test of sense.

    bare    no values and no bounds
    ones    all values 1
    nonneg  no values; amounts are not negative, and fractions lie in [0, 1]
    rough   as nonneg, with 300 for a temperature, 1e5 for a pressure, 0.5 for a fraction, else 1
"""

import json
import math
import sys
from pathlib import Path

import pyomo.environ as pyo
from pyomo.environ import atan, cos, exp, log, log10, sin, sqrt, tan

import ccnlp

STYLES = ("bare", "ones", "nonneg", "rough")
# Bounds, and the rough value.
AMOUNT, FRACTION, SIGNED = ((0, None), 1.0), ((0, 1), 0.5), ((None, None), 1.0)
KELVIN, PASCAL = ((0, None), 300.0), ((0, None), 1e5)


class Sheet:
    """A model being typed in one style, or with the style `estimates`."""

    def __init__(self, style):
        self.style, self.model = style, pyo.ConcreteModel()
        self.model.rows = pyo.ConstraintList()

    def var(self, name, kind, estimate):
        """A list of estimates makes a list of variables."""
        (bounds, rough), many = kind, isinstance(estimate, list)
        estimates = estimate if many else [estimate]
        var = pyo.Var(range(len(estimates)))
        self.model.add_component(name, var)
        for member, value in zip(var.values(), estimates, strict=True):
            member.bounds = (None, None) if self.style in ("bare", "ones") else bounds
            member.value = {"ones": 1.0, "rough": rough, "estimates": value}.get(self.style)
        return list(var.values()) if many else var[0]

    def hold(self, *rows):
        for row in rows:
            self.model.rows.add(row)


def water_pressure(t):
    return 1e5 * 10 ** (5.11564 - 1687.537 / (t - 42.98))


def evaporator(s):
    """Four effects of equal area concentrate a sugar solution, with a rise in boiling point."""
    liquor = s.var("liquor", AMOUNT, [5.0, 3.8, 2.5, 1.3])
    vapour, x = s.var("vapour", AMOUNT, [1.2] * 4), s.var("x", FRACTION, [0.12, 0.17, 0.25, 0.5])
    t, dew = (
        s.var(n, KELVIN, [384.0 - k, 370.0 - k, 352.0 - k, 327.0 - k]) for k, n in enumerate("TD")
    )
    p, duty = s.var("P", PASCAL, [1.4e5, 9e4, 4e4, 1.4e4]), s.var("duty", AMOUNT, [3e6] * 4)
    area, steam = s.var("area", AMOUNT, 100.0), s.var("steam", AMOUNT, 1.8)

    def latent(t):
        return 2.257e6 * ((647.1 - t) / 273.95) ** 0.38

    def heat(x, t):
        return (4190 - 2350 * x) * (t - 273.15)

    before = 6.3, 0.1, 300.0, steam, 398.0
    for k, u in enumerate((3100, 2000, 1500, 1100)):
        flow, share, inlet, heating, hot = before
        s.hold(
            flow == liquor[k] + vapour[k],
            flow * share == liquor[k] * x[k],
            t[k] == dew[k] + 1.78 * x[k] + 6.22 * x[k] ** 2,
            p[k] == water_pressure(dew[k]),
            duty[k] == heating * latent(hot),
            duty[k] == u * area * (hot - t[k]),
            flow * heat(share, inlet) + duty[k]
            == liquor[k] * heat(x[k], t[k]) + vapour[k] * (heat(0, dew[k]) + latent(dew[k])),
        )
        before = liquor[k], x[k], t[k], vapour[k], dew[k]
    s.hold(x[3] == 0.5, p[3] == 13400)
    return lambda: t[0]() > t[1]() > t[2]() > t[3]()


def supersonic_inlet(s):
    """Three weak oblique shocks, a normal shock and a subsonic diffuser."""
    wave, normal = s.var("wave", AMOUNT, [0.44, 0.5, 0.58]), s.var("normal", AMOUNT, [1.3] * 3)
    mach = s.var("mach", AMOUNT, [2.6, 2.3, 2.0, 0.58, 0.3])
    p = s.var("P", PASCAL, [3.5e4, 6e4, 9e4, 4e5, 5e5])
    t = s.var("T", KELVIN, [255.0, 295.0, 340.0, 570.0, 600.0])

    def behind(m):
        return (1 + 0.2 * m**2) / (1.4 * m**2 - 0.2)

    def throat(m):
        return ((1 + 0.2 * m**2) / 1.2) ** 3 / m

    m, pressure, turn = 3.0, 19400.0, math.radians(8)
    for k in range(3):
        s.hold(
            normal[k] == m * sin(wave[k]),
            tan(turn) * tan(wave[k]) * (m**2 * (1.4 + cos(2 * wave[k])) + 2)
            == 2 * (normal[k] ** 2 - 1),
            mach[k] * sin(wave[k] - turn) == sqrt(behind(normal[k])),
            p[k] == pressure * (1 + 7 / 6 * (normal[k] ** 2 - 1)),
        )
        m, pressure = mach[k], p[k]
    s.hold(
        mach[3] ** 2 == behind(m),
        p[3] == pressure * (1 + 7 / 6 * (m**2 - 1)),
        throat(mach[4]) == 1.7 * throat(mach[3]),
        p[4] == p[3] * (t[4] / t[3]) ** 3.5,
        *(t[k] * (1 + 0.2 * mach[k] ** 2) == 216.65 * 2.8 for k in range(5)),
    )
    return lambda: mach[2]() > 1 > mach[3]() > mach[4]()


def backwater(s):
    """The subcritical flow that a reservoir drives down a trapezoidal canal to a weir."""
    n, flow = 25, s.var("flow", AMOUNT, 45.0)
    depth, area = s.var("depth", AMOUNT, [3.0] * n), s.var("area", AMOUNT, [32.0] * n)
    radius, speed = s.var("radius", AMOUNT, [1.9] * n), s.var("speed", AMOUNT, [1.4] * n)
    slope, energy = s.var("slope", AMOUNT, [5e-4] * n), s.var("energy", AMOUNT, [3.1] * n)
    for k in range(n):
        s.hold(
            area[k] == depth[k] * (6 + 1.5 * depth[k]),
            radius[k] * (6 + 3.606 * depth[k]) == area[k],
            speed[k] * area[k] == flow,
            speed[k] == radius[k] ** (2 / 3) * sqrt(slope[k]) / 0.022,
            energy[k] == depth[k] + speed[k] ** 2 / 19.62,
        )
        if k:
            s.hold(energy[k] - energy[k - 1] == 150 * (6e-4 - (slope[k] + slope[k - 1]) / 2))
    s.hold(energy[0] == 2.8, flow == 1.7 * 12 * (energy[-1] - 1.8) ** 1.5)
    return lambda: all(0 < v() ** 2 < 5 * y() for v, y in zip(speed, depth, strict=True))


def flame(s):
    """The adiabatic flame of propane in air at 10 bar, with dissociation."""
    names = ("CO2", "H2O", "N2", "O2", "CO", "H2", "OH", "NO", "H", "O")
    shares = [0.1, 0.14, 0.73, 0.015, 3e-3, 6e-4, 2e-3, 3e-3, 6e-5, 1e-4]
    y, total = s.var("y", FRACTION, shares), s.var("total", AMOUNT, 28.0)
    t, k = s.var("T", KELVIN, 2250.0), s.var("K", AMOUNT, [0.01, 2e-3, 3e-3, 0.03, 8e-3, 3e-3])
    co2, h2o, n2, o2, co, h2, oh, no, h, o = y
    formed = {
        "CO2": -393.5,
        "H2O": -241.8,
        "CO": -110.5,
        "OH": 39.0,
        "NO": 90.3,
        "H": 218.0,
        "O": 249.2,
    }
    capacity = {"CO2": 0.055, "H2O": 0.0445, "H": 0.0208, "O": 0.021}
    laws = ((10.1, 33400), (7.0, 30300), (8.9, 33900), (1.52, 10900), (7.2, 27300), (8.05, 30700))
    s.hold(
        *(k[i] == exp(a - b / t) for i, (a, b) in enumerate(laws)),
        co * sqrt(10 * o2) == k[0] * co2,
        h2 * sqrt(10 * o2) == k[1] * h2o,
        oh * sqrt(10 * h2) == k[2] * h2o,
        no == k[3] * sqrt(n2 * o2),
        10 * h**2 == k[4] ** 2 * h2,
        10 * o**2 == k[5] ** 2 * o2,
        total * (co2 + co) == 3,
        total * (2 * h2o + 2 * h2 + oh + h) == 8,
        total * (2 * co2 + h2o + 2 * o2 + co + oh + no + o) == 11,
        total * (2 * n2 + no) == 41.36,
        sum(y) == 1,
        total
        * sum(
            share * (formed.get(name, 0) + capacity.get(name, 0.0335) * (t - 298))
            for name, share in zip(names, y, strict=True)
        )
        == -104.7,
    )
    return lambda: 2000 < t() < 2400


def chemostats(s):
    """Three fermenters with a sterile feed, product inhibition and a recycle of cells."""
    cells, sugar = (
        s.var("cells", AMOUNT, [6.0, 9.0, 10.0]),
        s.var("sugar", AMOUNT, [50.0, 20.0, 3.0]),
    )
    product, mu = (
        s.var("product", AMOUNT, [22.0, 36.0, 44.0]),
        s.var("mu", AMOUNT, [0.2, 0.1, 0.05]),
    )
    recycled = s.var("recycled", AMOUNT, 20.0)
    s.hold(recycled == 2.0 * cells[2])
    x, c, p = 0.2 * recycled / 1.2, (100 + 0.2 * sugar[2]) / 1.2, 0.2 * product[2] / 1.2
    for k, dilution in enumerate((0.36, 0.4, 0.4)):
        s.hold(
            mu[k] == 0.42 * sugar[k] / (1.7 + sugar[k]) * (1 - product[k] / 87),
            dilution * (x - cells[k]) + (mu[k] - 0.01) * cells[k] == 0,
            dilution * (c - sugar[k]) == mu[k] * cells[k] / 0.08,
            dilution * (product[k] - p) == 5.6 * mu[k] * cells[k],
        )
        x, c, p = cells[k], sugar[k], product[k]
    return lambda: cells[0]() > 1


def membrane(s):
    """Countercurrent permeation of a natural gas, with the area set by the product's purity."""
    n, feed, permeances = 12, (0.2, 0.7, 0.1), (3e-8, 1.2e-9, 4e-10)
    high = s.var("high", AMOUNT, [100.0 - 2.5 * (k + 1) for k in range(n)])
    low = s.var("low", AMOUNT, [2.5 * (n - k) for k in range(n)])
    x = [s.var(f"x{j}", FRACTION, [e] * n) for j, e in enumerate((0.08, 0.8, 0.12))]
    y = [s.var(f"y{j}", FRACTION, [e] * n) for j, e in enumerate((0.5, 0.48, 0.02))]
    flux = [s.var(f"flux{j}", AMOUNT, [e] * n) for j, e in enumerate((1.5, 0.9, 0.05))]
    area = s.var("area", AMOUNT, 2500.0)
    for k in range(n):
        for j in range(3):
            entering = high[k - 1] * x[j][k - 1] if k else 100 * feed[j]
            swept = low[k + 1] * y[j][k + 1] if k + 1 < n else 0
            s.hold(
                flux[j][k] == permeances[j] * area / n * (4e6 * x[j][k] - 1.5e5 * y[j][k]),
                entering == high[k] * x[j][k] + flux[j][k],
                swept + flux[j][k] == low[k] * y[j][k],
            )
        s.hold(sum(part[k] for part in x) == 1, sum(part[k] for part in y) == 1)
    s.hold(x[0][-1] == 0.02)
    return lambda: high[-1]() > 50


def fuel_cell(s):
    """A stack that delivers a set power, in segments along the air channel."""
    n, volts = 8, s.var("volts", AMOUNT, 0.7)
    current, oxygen = s.var("current", AMOUNT, [6e3] * n), s.var("oxygen", FRACTION, [0.15] * n)
    loss, t = s.var("loss", AMOUNT, [0.35] * n), s.var("T", KELVIN, [345.0] * n)
    amps = s.var("amps", AMOUNT, 190.0)
    for k in range(n):
        ideal = 1.229 - 8.5e-4 * (t[k] - 298) + 2.154e-5 * t[k] * log(2 * oxygen[k])
        s.hold(
            current[k] == 3.0 * oxygen[k] * exp(8700 * loss[k] / t[k]),
            volts == ideal - loss[k] - 1.5e-5 * current[k] * exp(1268 * (1 / t[k] - 1 / 353)),
            5e-3 * ((oxygen[k - 1] if k else 0.21) - oxygen[k]) == 0.004 * current[k] / 385940,
            2500 * (t[k] - 338) == current[k] * (1.25 - volts),
        )
    s.hold(amps == 0.004 * sum(current), 300 * volts * amps == 38e3)
    return lambda: volts() > 0.6


def motor_and_pump(s):
    """An induction motor drives a pump that lifts water through a rough pipe."""
    slip, speed = s.var("slip", FRACTION, 0.03), s.var("speed", AMOUNT, 152.0)
    amps, torque = s.var("amps", AMOUNT, 25.0), s.var("torque", AMOUNT, 100.0)
    flow, head = s.var("flow", AMOUNT, 0.04), s.var("head", AMOUNT, 28.0)
    velocity, reynolds = s.var("velocity", AMOUNT, 2.2), s.var("reynolds", AMOUNT, 3e5)
    friction, efficiency = s.var("friction", AMOUNT, 0.02), s.var("efficiency", FRACTION, 0.75)
    t, rotor = s.var("T", KELVIN, 340.0), s.var("rotor", AMOUNT, 0.25)
    reduced = flow / (3e-4 * speed)
    s.hold(
        speed == 157.08 * (1 - slip),
        amps**2 * ((0.3 + rotor / slip) ** 2 + 1.3**2) == 230**2,
        torque * 157.08 == 3 * amps**2 * rotor / slip,
        rotor == 0.22 * (1 + 0.004 * (t - 293)),
        22 * (t - 303) == 3 * amps**2 * (0.3 + rotor),
        head == 1.6e-3 * speed**2 - 5000 * flow**2,
        efficiency == 0.78 * reduced * (2 - reduced),
        torque * speed * efficiency == 9810 * flow * head,
        flow == 0.01767 * velocity,
        reynolds == 1.5e5 * velocity,
        1 / sqrt(friction) == -2 * log10(2.7e-4 + 2.51 / (reynolds * sqrt(friction))),
        head == 18 + friction * 2000 * velocity**2 / 19.62,
    )
    return lambda: slip() < 0.1 < velocity()


def cooling_tower(s):
    """Water falls through rising air in cells, and heat and vapour pass between them."""
    n = 15
    water, air = s.var("water", KELVIN, [305.0] * n), s.var("air", KELVIN, [301.0] * n)
    flow, humidity = s.var("flow", AMOUNT, [99.0] * n), s.var("humidity", AMOUNT, [0.02] * n)
    p, saturated = s.var("P", PASCAL, [4.7e3] * n), s.var("saturated", AMOUNT, [0.03] * n)
    rate, heat = s.var("rate", AMOUNT, [0.15] * n), s.var("heat", SIGNED, [3e4] * n)
    for k in range(n):
        above = (flow[k + 1], water[k + 1]) if k + 1 < n else (100, 316)
        below = (humidity[k - 1], air[k - 1]) if k else (0.009, 301)
        s.hold(
            p[k] == water_pressure(water[k]),
            saturated[k] == 0.622 * p[k] / (101325 - p[k]),
            rate[k] == 11 * (saturated[k] - humidity[k]),
            heat[k] == 11 * 930 * (water[k] - air[k]),
            above[0] == flow[k] + rate[k],
            90 * (humidity[k] - below[0]) == rate[k],
            90 * (1006 + 1860 * humidity[k]) * (air[k] - below[1]) == heat[k],
            4186 * above[0] * (above[1] - water[k]) == heat[k] + 2.43e6 * rate[k],
        )
    return lambda: 290 < water[0]() < water[-1]() < 316


def wind_rotor(s):
    """Blade elements and momentum, at the speed that a generator's torque allows."""
    radii, omega = [6.0 + 4 * k for k in range(8)], s.var("omega", AMOUNT, 1.7)
    axial, swirl = s.var("axial", FRACTION, [0.25] * 8), s.var("swirl", FRACTION, [0.02] * 8)
    inflow = s.var("inflow", AMOUNT, [math.atan(3.9 / r) for r in radii])
    lift, torque = s.var("lift", SIGNED, [0.8] * 8), s.var("torque", SIGNED, [6e4] * 8)
    for k, r in enumerate(radii):
        chord, phi = 34 / (r + 6), inflow[k]
        solidity, drag = 3 * chord / (2 * math.pi * r), 0.008 + 0.006 * lift[k] ** 2
        along, across = lift[k] * cos(phi) + drag * sin(phi), lift[k] * sin(phi) - drag * cos(phi)
        s.hold(
            phi == atan(9 * (1 - axial[k]) / (omega * r * (1 + swirl[k]))),
            lift[k] == 0.3 + 5.8 * (phi - math.atan(3.6 / r) + 0.08),
            4 * axial[k] * sin(phi) ** 2 == solidity * along * (1 - axial[k]),
            4 * swirl[k] * sin(phi) * cos(phi) == solidity * across * (1 + swirl[k]),
            torque[k] == 554 * r**3 * omega * swirl[k] * (1 - axial[k]),
        )
    s.hold(sum(torque) == 1.6e5 * omega**2)
    return lambda: omega() > 1 and all(0.05 < a() < 0.45 for a in axial)


PLANTS = (
    evaporator, supersonic_inlet, backwater, flame, chemostats, membrane, fuel_cell,
    motor_and_pump, cooling_tower, wind_rotor,
)  # fmt: skip


def typed(plant, style):
    plant(sheet := Sheet(style))
    return sheet.model


def witness(plant):
    """By the variables' names."""
    is_sensible = plant(sheet := Sheet("estimates"))
    reached = ccnlp.launch(sheet.model, variant="none")
    result = ccnlp.launch(sheet.model)  # Ipopt's absolute test passes over rows of tiny terms
    values = dict(zip(result.variable_names, result.x.tolist(), strict=True))
    for name, value in values.items():
        sheet.model.find_component(name).set_value(value, skip_validation=True)
    if not (is_sensible() and reached.optimal and result.optimal):
        raise RuntimeError(f"the estimates of {plant.__name__} lead to no sensible root")
    return values


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for plant in PLANTS:
        values = witness(plant)
        for style in STYLES:
            path, model = folder / f"{style}_{plant.__name__}.nl", typed(plant, style)
            model.nothing = pyo.Objective(expr=0)
            model.write(str(path), io_options={"symbolic_solver_labels": True})
            names = path.with_suffix(".col").read_text().split()
            path.with_suffix(".witness.json").write_text(json.dumps([values[n] for n in names]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
