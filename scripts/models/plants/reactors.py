"""Reactors, populations and electrochemical cells. Each returns its test of sense."""

from pyomo.environ import exp, log, sqrt

from .sheet import AMOUNT, FRACTION, KELVIN, SIGNED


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


def digester(s):
    """Two populations with Monod and Haldane kinetics, carbonate chemistry and a gas phase."""
    acidogens, methanogens = s.var("X1", AMOUNT, 0.4), s.var("X2", AMOUNT, 0.7)
    substrate, acids = s.var("S1", AMOUNT, 1.2), s.var("S2", AMOUNT, 3.0)
    first, second = s.var("mu1", AMOUNT, 0.17), s.var("mu2", AMOUNT, 0.17)
    carbon, dissolved = s.var("C", AMOUNT, 70.0), s.var("CO2", AMOUNT, 10.0)
    methane, dioxide = s.var("qM", AMOUNT, 55.0), s.var("qC", AMOUNT, 40.0)
    y, protons, rate = s.var("y", FRACTION, 0.4), s.var("H", AMOUNT, 1e-7), 0.34
    s.hold(
        first == 1.2 * substrate / (7.1 + substrate),
        second == 0.74 * acids / (9.28 + acids + acids**2 / 256),
        first * acidogens == 0.5 * rate * acidogens,
        second * methanogens == 0.5 * rate * methanogens,
        rate * (9.5 - substrate) == 42.14 * first * acidogens,
        rate * (93.6 - acids) + 116.5 * first * acidogens == 268 * second * methanogens,
        rate * (65 - carbon) + 50.6 * first * acidogens + 343.6 * second * methanogens == dioxide,
        methane == 453 * second * methanogens,
        dissolved == carbon + acids - 62.5,
        dioxide == 19.8 * (dissolved - 16 * y),
        y * (methane + dioxide) == dioxide,
        protons * (carbon - dissolved) == 6.5e-7 * dissolved,
    )
    return lambda: acidogens() > 0.1 and methanogens() > 0.1 and acids() < 40


def reformer(s):
    """An adiabatic equilibrium of methane, steam and oxygen, by element potentials."""
    species = (
        (1, 4, 0, -74.8, 186, 60), (0, 2, 1, -241.8, 189, 38), (1, 0, 1, -110.5, 198, 31),
        (1, 0, 2, -393.5, 214, 48), (0, 2, 0, 0.0, 131, 30), (0, 0, 2, 0.0, 205, 33),
    )  # fmt: skip
    n = s.var("n", AMOUNT, [1.0, 140.0, 65.0, 35.0, 210.0, 1e-12])
    total, t = s.var("total", AMOUNT, 450.0), s.var("T", KELVIN, 1250.0)
    potentials = s.var("potential", SIGNED, [-5.0, -8.0, -35.0])
    heats = [1e3 * h + cp * (t - 298) for *_, h, _, cp in species]
    for amount, heat, (*atoms, _, entropy, cp) in zip(n, heats, species, strict=True):
        gibbs = (heat / t - entropy - cp * log(t / 298)) / 8.314
        s.hold(
            gibbs + log(25 * amount / total)
            == sum(a * p for a, p in zip(atoms, potentials, strict=True))
        )
    for element, fed in enumerate((100, 700, 270)):
        s.hold(sum(each[element] * amount for each, amount in zip(species, n, strict=True)) == fed)
    s.hold(total == sum(n), sum(a * h for a, h in zip(n, heats, strict=True)) == -3.7e7)
    return lambda: 900 < t() < 1800


def double_layer(s):
    """Poisson and Boltzmann's equation at a surface whose charge depends on the local acidity."""
    n, step = 40, 5e-10
    potential = s.var("psi", SIGNED, [-0.07 * 0.85**k for k in range(n)])
    cations, anions = s.var("cations", AMOUNT, [20.0] * n), s.var("anions", AMOUNT, [6.0] * n)
    share, protons = s.var("share", FRACTION, 0.05), s.var("protons", AMOUNT, 2e-6)
    for k in range(n):
        after = potential[k + 1] if k < n - 1 else 0.0
        inward = 6.95e-10 * (potential[k - 1] - potential[k]) / step if k else -0.8 * share
        s.hold(
            cations[k] == 10 * exp(-potential[k] / 0.0257),
            anions[k] == 10 * exp(potential[k] / 0.0257),
            6.95e-10 * (potential[k] - after) / step - inward
            == 96485 * step * (cations[k] - anions[k]),
        )
    s.hold(protons == 1e-7 * exp(-potential[0] / 0.0257), share * protons == 8e-8 * (1 - share))
    return lambda: potential[0]() < 0


def battery_pack(s):
    """Six cells in parallel deliver a set power, and warm each other."""
    n, volts = 6, s.var("volts", AMOUNT, 3.5)
    current, t = s.var("current", AMOUNT, [10.0] * n), s.var("T", KELVIN, [310.0] * n)
    loss, ohms = s.var("loss", AMOUNT, [0.05] * n), s.var("ohms", AMOUNT, [0.02] * n)
    for k in range(n):
        beside = sum(t[j] - t[k] for j in (k - 1, k + 1) if 0 <= j < n)
        s.hold(
            ohms[k] == (0.022 + 0.002 * k) * exp(1800 * (1 / t[k] - 1 / 298)),
            current[k] == 3 * (exp(5802 * loss[k] / t[k]) - exp(-5802 * loss[k] / t[k])),
            volts == 3.9 - loss[k] - ohms[k] * current[k],
            current[k] * (3.9 - volts) + 0.3 * beside == 0.2 * (t[k] - 298),
        )
    s.hold(volts * sum(current) == 220)
    return lambda: volts() > 3


def fermenters(s):
    """Three stages inhibited by their ethanol, with a recycle of cells."""
    cells, sugar = s.var("X", AMOUNT, [8.0, 11.0, 12.0]), s.var("S", AMOUNT, [80.0, 30.0, 10.0])
    ethanol, growth = s.var("E", AMOUNT, [35.0, 55.0, 65.0]), s.var("mu", AMOUNT, [0.2, 0.1, 0.05])
    for k in range(3):
        before = (
            (0.3 * cells[-1], 150, 0) if k == 0 else (cells[k - 1], sugar[k - 1], ethanol[k - 1])
        )
        s.hold(
            growth[k] == 0.4 * sugar[k] / (1.5 + sugar[k]) * (1 - ethanol[k] / 90),
            0.3 * (cells[k] - before[0]) == growth[k] * cells[k],
            0.3 * (before[1] - sugar[k]) == growth[k] * cells[k] / 0.07,
            0.3 * (ethanol[k] - before[2]) == 6.4 * growth[k] * cells[k],
        )
    return lambda: cells[0]() > 1


def activated_sludge(s):
    """Heterotrophs and nitrifiers in an aerated tank, at a set sludge age."""
    eaters, nitrifiers = s.var("XH", AMOUNT, 2000.0), s.var("XA", AMOUNT, 90.0)
    food, ammonia, oxygen = (
        s.var("S", AMOUNT, 2.0),
        s.var("NH", AMOUNT, 1.0),
        s.var("O", AMOUNT, 3.0),
    )
    first, second = s.var("rH", AMOUNT, 800.0), s.var("rA", AMOUNT, 20.0)
    s.hold(
        first == 4 * food / (10 + food) * oxygen / (0.2 + oxygen) * eaters,
        second == 0.5 * ammonia / (1 + ammonia) * oxygen / (0.4 + oxygen) * nitrifiers,
        first == (0.3 + 1 / 12) * eaters,
        second == (0.05 + 1 / 12) * nitrifiers,
        3 * (300 - food) == first / 0.67,
        3 * (35 - ammonia) == second / 0.24 + 0.08 * first,
        110 * (8 - oxygen) == 3 * oxygen + 0.49 * first + 18 * second,
    )
    return lambda: nitrifiers() > 1


def food_web(s):
    """Nutrient, algae, grazers and fish in a lake."""
    nutrient, algae = s.var("N", AMOUNT, 2.0), s.var("A", AMOUNT, 2.0)
    grazers, fish = s.var("Z", AMOUNT, 0.5), s.var("F", AMOUNT, 0.2)
    uptake, grazing = 1.2 * nutrient / (0.8 + nutrient) * algae, 0.9 * algae / (3 + algae) * grazers
    s.hold(
        0.1 * (12 - nutrient) == uptake,
        uptake == 0.2 * algae + grazing,
        0.5 * grazing == 0.06 * grazers + 0.4 * grazers * fish,
        0.12 * grazers * fish == 0.05 * fish + 0.02 * fish**2,
    )
    return lambda: fish() > 0.01


PLANTS = (
    flame, chemostats, fuel_cell, digester, reformer, double_layer, battery_pack, fermenters,
    activated_sludge, food_web,
)  # fmt: skip
