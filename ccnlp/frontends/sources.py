"""From whatever a user has to a Model."""

import os
import sys
from typing import Any

from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model
from ccnlp.readers.read import read


def as_model(source: Any, options: Options) -> Model:
    """`source` is a path, a Pyomo model, a PyNumero NLP or a Model. It is left as it is."""
    if isinstance(source, str | os.PathLike):
        return read(source, reader=options.reader, relax_integers=options.relax_integers)
    if is_pyomo(source):
        from ccnlp.frontends import pyomo_model

        return pyomo_model.translate(source, options).model
    if _is_instance(source, "pyomo.contrib.pynumero.interfaces.nlp", "NLP"):
        from ccnlp.frontends import pynumero

        return pynumero.translate(source, options)
    if isinstance(source, Model):
        return source
    raise InputError(
        f"cannot use a {type(source).__name__} as a model. Give a path, a Pyomo model, "
        "a PyNumero NLP, or a Model such as ccnlp.from_functions makes"
    )


def is_pyomo(source: Any) -> bool:
    return (
        _is_instance(source, "pyomo.core.base.block", "BlockData")
        or _is_instance(source, "pyomo.core.base.block", "Block")
        or _is_instance(source, "pyomo.core.kernel.block", "IBlock")
    )


def _is_instance(source: Any, module: str, name: str) -> bool:
    """Without an import: an instance can exist only if its module is loaded."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))
