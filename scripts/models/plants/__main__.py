"""Write engineering models, each declared in four styles, with the root that was meant.

    python -m scripts.models.plants FOLDER
    python -m scripts.benchmark FOLDER

The models are model-written from textbook equations, and the witnesses are model-labelled: Ipopt
alone reaches each from an engineer's estimates, and it must pass the model's test of sense.

    bare    no values and no bounds
    ones    all values 1
    nonneg  no values; amounts are not negative, and fractions lie in [0, 1]
    rough   as nonneg, with 300 for a temperature, 1e5 for a pressure, 0.5 for a fraction, else 1
"""

import json
import sys
from pathlib import Path

import pyomo.environ as pyo

import ccnlp

from . import networks, reactors, separations
from .sheet import STYLES, Sheet

PLANTS = (*separations.PLANTS, *reactors.PLANTS, *networks.PLANTS)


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
