"""Columns, exchangers and other separations. Each returns its test of sense."""

import math

from pyomo.environ import exp, log, sqrt

from .sheet import AMOUNT, FRACTION, KELVIN, PASCAL, SIGNED, water_pressure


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


def exchanger_train(s):
    """Crude is heated by five products, with film coefficients that depend on temperature."""
    cold = s.var("cold", KELVIN, [330.0, 365.0, 400.0, 440.0, 490.0])
    hot = s.var("hot", KELVIN, [340.0, 380.0, 420.0, 460.0, 510.0])
    duty, mean = s.var("duty", AMOUNT, [4e6] * 5), s.var("lmtd", AMOUNT, [50.0] * 5)
    u, before = s.var("U", AMOUNT, [300.0] * 5), 300.0
    for k, inlet in enumerate((420, 460, 500, 550, 620)):
        near, far = inlet - cold[k], hot[k] - before
        s.hold(
            duty[k] == 50 * (1200 * (cold[k] - before) + 1.6 * (cold[k] ** 2 - before**2)),
            duty[k] == (20 + 2 * k) * 2400 * (inlet - hot[k]),
            mean[k] * log(near / far) == near - far,
            1 / u[k] == 1 / 900 + 4e-4 + exp(900 / cold[k]) / 7000,
            duty[k] == u[k] * 280 * mean[k],
        )
        before = cold[k]
    return lambda: min(m() for m in mean) > 5


def decanter(s):
    """Two liquid phases of a ternary mixture, by NRTL."""
    light, heavy = (
        s.var("xa", FRACTION, [0.9, 0.02, 0.08]),
        s.var("xb", FRACTION, [0.02, 0.9, 0.08]),
    )
    first, second = s.var("ga", AMOUNT, [1.0, 40.0, 1.5]), s.var("gb", AMOUNT, [40.0, 1.0, 1.5])
    split, parts = s.var("split", FRACTION, 0.5), range(3)
    tau = [[0, 2.2, 0.3], [2.8, 0, 0.6], [0.2, 0.4, 0]]
    g = [[math.exp(-0.2 * t) for t in row] for row in tau]
    for x, gamma in ((light, first), (heavy, second)):
        below = [sum(x[k] * g[k][j] for k in parts) for j in parts]
        mean = [sum(x[k] * tau[k][j] * g[k][j] for k in parts) / below[j] for j in parts]
        for i in parts:
            rest = sum(x[j] * g[i][j] / below[j] * (tau[i][j] - mean[j]) for j in parts)
            s.hold(gamma[i] == exp(mean[i] + rest))
    for i, z in enumerate((0.45, 0.45, 0.1)):
        s.hold(light[i] * first[i] == heavy[i] * second[i])
        s.hold(split * light[i] + (1 - split) * heavy[i] == z)
    s.hold(sum(light) == sum(heavy))
    return lambda: abs(light[0]() - heavy[0]()) > 0.5


def crystalliser(s):
    """Three cooled mixed-suspension stages, by the moments of the size distribution."""
    c, growth = s.var("c", AMOUNT, [290.0, 230.0, 180.0]), s.var("G", AMOUNT, [8e-8] * 3)
    births, over = s.var("B", AMOUNT, [1e6] * 3), s.var("over", AMOUNT, [0.03] * 3)
    sizes = (2e9, 6e5, 3e2, 0.2)
    moments = [s.var(f"mu{j}", AMOUNT, [size / 2, size, size]) for j, size in enumerate(sizes)]
    for k, t in enumerate((323, 308, 293)):
        old = [m[k - 1] if k else 0.0 for m in moments]
        s.hold(
            c[k] == (1 + over[k]) * 280 * math.exp(0.016 * (t - 323)),
            growth[k] == 6e-6 * over[k] ** 1.3,
            births[k] == 4e9 * over[k] ** 2 * (0.01 + moments[3][k]),
            moments[0][k] - old[0] == 2400 * births[k],
            *(
                moments[j][k] - old[j] == 2400 * j * growth[k] * moments[j - 1][k]
                for j in (1, 2, 3)
            ),
            380 - c[k] == 1100 * moments[3][k],
        )
    return lambda: all(0 < v() < 0.3 for v in over)


def wilson_column(s):
    """Methanol and water on 25 stages, with heat balances and a purity in place of the duty."""
    n, fed = 25, 16
    profile = [
        0.99 - 0.65 * (k / fed) ** 3 if k <= fed else 0.3 * 0.45 ** (k - fed) for k in range(n)
    ]
    x, y = s.var("x", FRACTION, profile), s.var("y", FRACTION, [v**0.4 for v in profile])
    t = s.var("T", KELVIN, [372 - 34 * v**0.4 for v in profile])
    liquid = s.var("L", AMOUNT, [60.0 + 100 * (k >= fed) for k in range(n - 1)] + [60.0])
    vapour, duty = s.var("V", AMOUNT, [100.0] * n), s.var("duty", AMOUNT, 4e6)
    reflux = s.var("reflux", AMOUNT, 60.0)

    def heat(z, t, latent=0):
        return (81 * z + 75 * (1 - z)) * (t - 298) + latent * (35300 * z + 40700 * (1 - z))

    for k in range(n):
        a, b = x[k] + 0.42 * (1 - x[k]), 1 - x[k] + 0.98 * x[k]
        rest, methanol = 0.42 / a - 0.98 / b, 1e5 * 10 ** (5.20409 - 1581.341 / (t[k] - 33.5))
        down, z, above = (liquid[k - 1], x[k - 1], t[k - 1]) if k else (reflux, y[0], 337.0)
        up, w, below = (vapour[k + 1], y[k + 1], t[k + 1]) if k < n - 1 else (0, 0, 0)
        feed = 100 * (k == fed)
        s.hold(
            101325 * y[k] == x[k] * exp((1 - x[k]) * rest) / a * methanol,
            101325 * (1 - y[k]) == (1 - x[k]) * exp(-x[k] * rest) / b * water_pressure(t[k]),
            down + up + feed == liquid[k] + vapour[k],
            down * z + up * w + 0.4 * feed == liquid[k] * x[k] + vapour[k] * y[k],
            down * heat(z, above)
            + up * heat(w, below, 1)
            + feed * heat(0.4, 345)
            + duty * int(k == n - 1)
            == liquid[k] * heat(x[k], t[k]) + vapour[k] * heat(y[k], t[k], 1),
        )
    s.hold(reflux == 1.2 * (vapour[0] - reflux), x[-1] == 0.002)
    return lambda: y[0]() > 0.9


def dryer(s):
    """A counter-current spray of droplets in air, with a recycle of the exhaust."""
    n = 8
    air, solid = (
        s.var("air", KELVIN, [420.0 - 9 * k for k in range(n)]),
        s.var("solid", KELVIN, [325.0] * n),
    )
    humidity, moisture = (
        s.var("Y", AMOUNT, [0.05] * n),
        s.var("X", AMOUNT, [0.1 + 0.08 * k for k in range(n)]),
    )
    surface, flux = s.var("surface", PASCAL, [1e4] * n), s.var("flux", AMOUNT, [0.04] * n)
    for k in range(n):
        y, t = (humidity[k - 1], air[k - 1]) if k else (0.007 + 0.3 * humidity[-1], 440.0)
        x, wet = (moisture[k + 1], solid[k + 1]) if k < n - 1 else (0.8, 300.0)
        s.hold(
            surface[k] == water_pressure(solid[k]) * (1 - exp(-8 * moisture[k])),
            flux[k] == 1.2 * (0.622 * surface[k] / (101325 - surface[k]) - humidity[k]),
            10 * (humidity[k] - y) == flux[k],
            0.5 * (x - moisture[k]) == flux[k],
            10 * (1005 + 1880 * y) * (t - air[k]) == 1300 * (air[k] - solid[k]),
            1300 * (air[k] - solid[k])
            == 2.4e6 * flux[k] + 0.5 * (1500 + 4180 * x) * (solid[k] - wet),
        )
    return lambda: all(290 < v() < 400 for v in solid)


def srk_dew_point(s):
    """The dew point of a natural gas, by Soave, Redlich and Kwong."""
    parts = ((190.6, 4.6e6, 0.011, 0.85), (305.3, 4.87e6, 0.099, 0.1), (425.1, 3.8e6, 0.2, 0.05))
    x, t, p = s.var("x", FRACTION, [0.15, 0.13, 0.72]), s.var("T", KELVIN, 275.0), 3e6
    z, ratio = s.var("Z", AMOUNT, [0.12, 0.87]), s.var("K", AMOUNT, [5.5, 0.8, 0.07])
    roots = [
        sqrt(0.42748 * p / pc) * tc / t * (1 + (0.48 + 1.574 * w) * (1 - sqrt(t / tc)))
        for tc, pc, w, _ in parts
    ]
    sizes, logs = [0.08664 * p / pc * tc / t for tc, pc, *_ in parts], []
    for shares, own in ((x, z[0]), ([part[3] for part in parts], z[1])):
        root, b = (sum(f * v for f, v in zip(shares, each, strict=True)) for each in (roots, sizes))
        s.hold(own**3 - own**2 + (root**2 - b - b**2) * own == root**2 * b)
        tail = root**2 / b * log(1 + b / own)
        logs.append(
            [
                size / b * (own - 1) - log(own - b) - (2 * r / root - size / b) * tail
                for r, size in zip(roots, sizes, strict=True)
            ]
        )
    for i, part in enumerate(parts):
        s.hold(ratio[i] == exp(logs[0][i] - logs[1][i]), ratio[i] * x[i] == part[3])
    s.hold(sum(x) == 1)
    return lambda: z[0]() < 0.3 < z[1]()


def permeator(s):
    """Carbon dioxide leaves methane through a counter-current module, sized for a purity."""
    n = 15
    feed, x = (
        s.var("F", AMOUNT, [85.0] * n),
        s.var("x", FRACTION, [0.15 - 0.008 * k for k in range(n)]),
    )
    sweep, y = s.var("G", AMOUNT, [25 - 1.6 * k for k in range(n)]), s.var("y", FRACTION, [0.5] * n)
    area = s.var("area", AMOUNT, 200.0)
    for k in range(n):
        f, z = (feed[k - 1], x[k - 1]) if k else (100.0, 0.2)
        g, w = (sweep[k + 1], y[k + 1]) if k < n - 1 else (0, 0)
        fast = 2e-8 * area * (3.5e6 * x[k] - 1.5e5 * y[k])
        slow = 1e-9 * area * (3.5e6 * (1 - x[k]) - 1.5e5 * (1 - y[k]))
        s.hold(
            f - feed[k] == fast + slow,
            f * z - feed[k] * x[k] == fast,
            sweep[k] - g == fast + slow,
            sweep[k] * y[k] - g * w == fast,
        )
    s.hold(x[-1] == 0.03)
    return lambda: area() > 1


def azeotrope(s):
    """Ethanol and water boil unchanged, by van Laar's equation."""
    x, y, t = s.var("x", FRACTION, 0.9), s.var("y", FRACTION, 0.9), s.var("T", KELVIN, 351.0)
    gamma, p = s.var("gamma", AMOUNT, [1.0, 2.3]), s.var("Psat", PASCAL, [1e5, 4.4e4])
    mixed = 1.68 * x + 0.92 * (1 - x)
    s.hold(
        log(gamma[0]) == 1.68 * (0.92 * (1 - x) / mixed) ** 2,
        log(gamma[1]) == 0.92 * (1.68 * x / mixed) ** 2,
        p[0] == 1e5 * 10 ** (5.24677 - 1598.673 / (t - 46.424)),
        p[1] == water_pressure(t),
        101325 * y == x * gamma[0] * p[0],
        101325 * (1 - y) == (1 - x) * gamma[1] * p[1],
        x == y,
    )
    return lambda: 0.5 < x() < 0.99


def heat_recovery(s):
    """Two exchangers with a split and a recycle loop of oil, by number of transfer units."""
    split, oil = s.var("split", FRACTION, 0.5), s.var("oil", KELVIN, [480.0, 380.0, 390.0, 385.0])
    units, effect = s.var("NTU", AMOUNT, [1.5] * 3), s.var("effect", FRACTION, [0.7] * 3)
    duty, gas = s.var("Q", AMOUNT, [2e6, 1e6, 1e6]), s.var("gas", KELVIN, 480.0)
    flows = (2e4, 2e4 * split, 2e4 * (1 - split))
    for k, (area, other) in enumerate(((3e4, 2.6e4), (1.2e4, 4e4), (1.8e4, 5e4))):
        fade = exp(-units[k] * (1 - flows[k] / other))
        s.hold(units[k] * flows[k] == area, effect[k] * (1 - flows[k] / other * fade) == 1 - fade)
    s.hold(
        duty[0] == effect[0] * flows[0] * (560 - oil[3]),
        duty[0] == flows[0] * (oil[0] - oil[3]),
        duty[0] == 2.6e4 * (560 - gas),
        *(duty[k] == effect[k] * flows[k] * (oil[0] - cold) for k, cold in ((1, 320), (2, 350))),
        *(duty[k] == flows[k] * (oil[0] - oil[k]) for k in (1, 2)),
        oil[3] == split * oil[1] + (1 - split) * oil[2],
        duty[1] == 1.1e6,
    )
    return lambda: 0 < split() < 1


def condensers(s):
    """A train of three counter-current coolers, whose log-mean is typed as a quotient."""
    hot, cold = (
        s.var("hot", KELVIN, [400.0, 360.0, 335.0]),
        s.var("cold", KELVIN, [360.0, 330.0, 310.0]),
    )
    duty, water = s.var("Q", AMOUNT, [3e5] * 3), s.var("water", AMOUNT, 3.0)
    for k in range(3):
        before, after = hot[k - 1] if k else 450.0, cold[k + 1] if k < 2 else 295.0
        near, far = before - cold[k], hot[k] - after
        s.hold(
            duty[k] == 6e3 * (before - hot[k]),
            duty[k] == 4180 * water * (cold[k] - after),
            duty[k] == (3500 + 500 * k) * (near - far) / log(near / far),
        )
    s.hold(hot[2] == 330)
    return lambda: water() > 0


PLANTS = (
    evaporator, membrane, cooling_tower, exchanger_train, decanter, crystalliser, wilson_column,
    dryer, srk_dew_point, permeator, azeotrope, heat_recovery, condensers,
)  # fmt: skip
