"""A PyNumero NLP as a Model, with columns and rows in the NLP's order.

The NLP's source, read onto our own tape, tells which rows are linear and why one is undefined.
But the source may have changed since the NLP was made, so it serves only if the two agree.
"""

import dataclasses
from typing import Any

import numpy as np
from pyomo.contrib.pynumero.interfaces.ampl_nlp import AslNLP

from ccnlp.frontends import pyomo_model
from ccnlp.launcher.options import Options
from ccnlp.model.errors import CcnlpError
from ccnlp.model.protocol import Model, Program
from ccnlp.readers import probes
from ccnlp.readers.pynumero_nlp import NlpModel
from ccnlp.readers.read import read

_AGREEMENTS = 3


def translate(nlp: Any, options: Options) -> Model:
    model, twin = NlpModel(nlp), _reread(nlp, options)
    if isinstance(twin, Program) and _agree(model, twin):
        twin.start = model.start
        return twin
    return model


def _reread(nlp: Any, options: Options) -> Model | None:
    if not isinstance(nlp, AslNLP):
        return None
    options = dataclasses.replace(options, relax_integers=True)  # the NLP knows no integers
    try:
        if hasattr(nlp, "pyomo_model"):
            return pyomo_model.translate(nlp.pyomo_model(), options, keep_constant_rows=True).model
        return read(nlp._nl_file, reader=options.reader, relax_integers=True)
    except (CcnlpError, AttributeError):
        return None


def _agree(model: NlpModel, twin: Program) -> bool:
    # PyNumero moves an equality's right-hand side into its body, and negates a maximised objective.
    shift = np.where(twin.row_lower == twin.row_upper, twin.row_upper, 0.0)
    sign = 1.0 if twin.maximise == model.maximise else -1.0
    bounds = (
        (model.x_lower, twin.x_lower),
        (model.x_upper, twin.x_upper),
        (model.row_lower, twin.row_lower - shift),
        (model.row_upper, twin.row_upper - shift),
    )
    if not all(np.array_equal(*pair) for pair in bounds):
        return False
    agreed = 0
    for x in probes.around(model.start, model.x_lower, model.x_upper):
        ours = np.append(twin.values(x), sign * twin.objective(x))
        if not np.isfinite(ours).all():
            continue
        theirs = np.append(model.values(x) + shift, model.objective(x))
        if not np.allclose(ours, theirs, rtol=1e-9, atol=1e-9):
            if np.isfinite(theirs).all():
                return False
        elif (agreed := agreed + 1) == _AGREEMENTS:
            break
    # Where no probe is defined, the NLP itself can tell nothing and only the tape has a chance.
    same_names = not isinstance(model.variable_names, list) or (
        model.variable_names == list(twin.variable_names)
    )
    return agreed > 0 or (same_names and not model.is_defined_somewhere)
