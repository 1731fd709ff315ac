"""Flows of fluids and of current, and structures. Each returns its test of sense."""

import math

from pyomo.environ import atan, cos, exp, log, log10, sin, sqrt, tan

from .sheet import AMOUNT, FRACTION, KELVIN, PASCAL, SIGNED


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


def water_mains(s):
    """A looped grid of pipes with Colebrook's friction, fed by a pump."""
    side, demand, bore = 4, 0.012, 0.2
    links = [(k, k + 1) for k in range(side**2) if (k + 1) % side]
    links += [(k, k + side) for k in range(side**2 - side)]
    flow, friction = s.var("flow", SIGNED, [0.03] * 24), s.var("friction", AMOUNT, [0.02] * 24)
    reynolds, p = s.var("Re", AMOUNT, [2e5] * 24), s.var("P", PASCAL, [4e5] * side**2)
    pumped, area = s.var("pumped", AMOUNT, 0.2), math.pi * bore**2 / 4
    for k, (a, b) in enumerate(links):
        speed = sqrt(flow[k] ** 2 + 1e-8) / area
        s.hold(
            reynolds[k] == 1e6 * speed * bore,
            1 / sqrt(friction[k]) == -2 * log10(2e-4 + 2.51 / (reynolds[k] * sqrt(friction[k]))),
            p[a] - p[b] == friction[k] * (200 + 15 * k) / bore * 500 * speed * flow[k] / area,
        )
    for node in range(side**2):
        net = sum(q * ((b == node) - (a == node)) for q, (a, b) in zip(flow, links, strict=True))
        s.hold(net + pumped * int(node == 0) == demand * sqrt(p[node] / 3e5))
    s.hold(p[0] == 7e5 - 4e6 * pumped**2)
    return lambda: min(v() for v in p) > 1e5


def feeder(s):
    """A radial medium-voltage feeder in volts and watts, with constant-power loads."""
    n = 12
    real, imaginary = s.var("Vre", AMOUNT, [6e3] * n), s.var("Vim", SIGNED, [-100.0] * n)
    active, reactive = s.var("Ire", SIGNED, [150.0] * n), s.var("Iim", SIGNED, [-60.0] * n)
    for k in range(n):
        a, b = (real[k - 1], imaginary[k - 1]) if k else (6350.0, 0.0)
        c, d = (i[k] - (i[k + 1] if k < n - 1 else 0) for i in (active, reactive))
        s.hold(
            a - real[k] == 0.3 * active[k] - 0.25 * reactive[k],
            b - imaginary[k] == 0.25 * active[k] + 0.3 * reactive[k],
            real[k] * c + imaginary[k] * d == 1.6e5,
            imaginary[k] * c - real[k] * d == 7e4,
        )
    return lambda: real[-1]() > 4500


def solar_cell(s):
    """The five parameters of a module from its data sheet, and its operating point when hot."""
    light, leak = s.var("light", AMOUNT, 8.2), s.var("leak", AMOUNT, 4e-10)
    series, shunt = s.var("series", AMOUNT, 0.33), s.var("shunt", AMOUNT, 160.0)
    volts, amps = s.var("volts", AMOUNT, 24.0), s.var("amps", AMOUNT, 6.0)

    def gap(v, i, a=1.39, more=1.0):
        return light - more * leak * (exp((v + i * series) / a) - 1) - (v + i * series) / shunt - i

    g = leak / 1.39 * exp((26.3 + 7.61 * series) / 1.39) + 1 / shunt
    s.hold(gap(0, 8.21) == 0, gap(32.9, 0) == 0, gap(26.3, 7.61) == 0)
    s.hold(7.61 * (1 + series * g) == 26.3 * g, gap(volts, amps, 1.5, 40.0) == 0, volts == 4 * amps)
    return lambda: shunt() > 50


def transmission(s):
    """A ring of six buses in polar form, in kilovolts and megawatts."""
    size, angle = s.var("V", AMOUNT, [215.0] * 5), s.var("angle", SIGNED, [-0.1] * 5)
    sizes, angles = [230.0, *size], [0.0, *angle]
    for k in range(1, 6):
        active = reactive = 0
        for j in (k - 1, (k + 1) % 6):
            turn, both = angles[k] - angles[j], sizes[k] * sizes[j]
            active += 0.006 * (sizes[k] ** 2 - both * cos(turn)) + 0.04 * both * sin(turn)
            reactive += 0.04 * (sizes[k] ** 2 - both * cos(turn)) - 0.006 * both * sin(turn)
        s.hold(active == -40 - 15 * k, reactive == -25)
    return lambda: min(v() for v in size) > 180


def microgrid(s):
    """A direct-current bus with droop sources and constant-power loads, by its nodes."""
    n = 8
    volts, amps = s.var("V", AMOUNT, [360.0] * n), s.var("I", AMOUNT, [10.0] * n)
    for k in range(n):
        beside = sum(volts[j] - volts[k] for j in (k - 1, k + 1) if 0 <= j < n) / 0.15
        s.hold(beside + (380 - volts[k]) / 0.4 * int(k in (0, 5)) == amps[k])
        s.hold(volts[k] * amps[k] == 3000 + 400 * k)
    return lambda: volts[-1]() > 300


def ring_main(s):
    """Hazen and Williams's law on two loops between a reservoir and a tank."""
    links = ((-1, 0), (0, 1), (1, 2), (0, 3), (3, 4), (1, 4), (4, 5), (2, 5), (5, -2))
    flow, head = s.var("Q", SIGNED, [0.05] * 9), s.var("H", AMOUNT, [80.0] * 6)
    heads = [*head, 70.0, 100.0]
    for k, (a, b) in enumerate(links):
        resistance = 10.67 * (600 + 90 * k) / (120**1.852 * (0.4 - 0.025 * k) ** 4.87)
        s.hold(heads[a] - heads[b] == resistance * flow[k] * (flow[k] ** 2 + 1e-10) ** 0.426)
    for node in range(6):
        net = sum(q * ((b == node) - (a == node)) for q, (a, b) in zip(flow, links, strict=True))
        s.hold(net == 0.02 + 0.004 * node)
    return lambda: True


def arch(s):
    """A shallow arch of elastic bars sags under a load that is short of snapping it through."""
    n = 3
    shape = [(k + 1.0, 0.5) if k == 1 else (k + 1.0, 0.35) for k in range(n)]
    x, y = s.var("u", SIGNED, [0.0] * n), s.var("w", SIGNED, [-0.005] * n)
    bars = ((-1, 0), (0, 1), (1, 2), (2, -2), (-1, 1), (1, -2), (0, 2))
    length, force = s.var("L", AMOUNT, [1.05, 1, 1, 1.05, 2, 2, 2]), s.var("N", SIGNED, [-1e4] * 7)
    rest = [*shape, (4.0, 0.0), (0.0, 0.0)]
    at = [*((a + u, b + w) for (a, b), u, w in zip(shape, x, y, strict=True)), *rest[n:]]
    pulls = [[0, -8e3] for _ in range(n + 2)]
    for k, (a, b) in enumerate(bars):
        span = [at[b][axis] - at[a][axis] for axis in (0, 1)]
        s.hold(length[k] ** 2 == span[0] ** 2 + span[1] ** 2)
        s.hold(force[k] == 2e7 * (length[k] / math.dist(rest[a], rest[b]) - 1))
        for axis in (0, 1):
            pulls[a][axis] += force[k] * span[axis] / length[k]
            pulls[b][axis] -= force[k] * span[axis] / length[k]
    s.hold(*(pull == 0 for node in pulls[:n] for pull in node))
    return lambda: abs(y[1]()) < 0.05


def fanno_duct(s):
    """Air flows from a vessel through a long duct with friction, and leaves below sonic speed."""
    mach, p = s.var("M", AMOUNT, [0.25, 0.6]), s.var("P", PASCAL, [2.5e5, 1e5])
    t, flux = s.var("T", KELVIN, [296.0, 280.0]), s.var("G", AMOUNT, 250.0)
    friction = s.var("f", AMOUNT, 0.016)

    def reach(m):
        return (1 - m**2) / (1.4 * m**2) + 6 / 7 * log(2.4 * m**2 / (2 + 0.4 * m**2))

    for k in range(2):
        s.hold(
            t[k] * (1 + 0.2 * mach[k] ** 2) == 300,
            flux == p[k] * mach[k] * sqrt(1.4 / (287 * t[k])),
        )
    s.hold(
        p[0] == 2.6e5 * (t[0] / 300) ** 3.5,
        p[1] == 101325,
        friction == 0.184 * (flux * 0.05 / 1.8e-5) ** -0.2,
        reach(mach[0]) - reach(mach[1]) == friction * 700,
    )
    return lambda: 0 < mach[0]() < mach[1]() < 1


def mosfet_amplifier(s):
    """A differential pair with a mirror load, by a smooth square law."""
    tail, left, out = (
        s.var("tail", AMOUNT, 0.8),
        s.var("left", AMOUNT, 2.4),
        s.var("out", AMOUNT, 2.4),
    )
    bias, amps = s.var("bias", AMOUNT, 0.9), s.var("I", AMOUNT, [5e-5, 5e-5, 1e-4])

    def drain(gate, across, gain):
        forward, back = (log(1 + exp((gate - 0.6 - 1.3 * v) / 0.07)) ** 2 for v in (0, across))
        return gain * 0.0049 * (forward - back) * (1 + 0.05 * across)

    s.hold(
        (3.3 - bias) / 2.4e4 == drain(bias, bias, 1e-3),
        amps[2] == drain(bias, tail, 1e-3),
        amps[0] == drain(1.651 - tail, left - tail, 1e-3),
        amps[1] == drain(1.649 - tail, out - tail, 1e-3),
        amps[0] == drain(3.3 - left, 3.3 - left, 5e-4),
        amps[1] == drain(3.3 - left, 3.3 - out, 5e-4),
        amps[0] + amps[1] == amps[2],
    )
    return lambda: 1 < out() < 3.3


PLANTS = (
    supersonic_inlet, backwater, motor_and_pump, wind_rotor, water_mains, feeder, solar_cell,
    transmission, microgrid, ring_main, arch, fanno_duct, mosfet_amplifier,
)  # fmt: skip
