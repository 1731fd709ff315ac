"""From whatever a user has to a Model."""

import os
import sys
from typing import Any

from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.header import parse_header
from ccnlp.formats.nl.read import load
from ccnlp.launcher.options import Options
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model
from ccnlp.readers.nl_model import NlModel
from ccnlp.readers.read import from_bytes


def as_model(source: Any, options: Options) -> Model:
    """`source` is a path, a Pyomo model, a PyNumero NLP or a Model. It is left as it is."""
    if isinstance(source, str | os.PathLike):
        return from_bytes(load(source), source, options.reader, options.relax_integers)
    if is_pyomo(source):
        from ccnlp.interfaces import pyomo_model

        return pyomo_model.translate(source, options).model
    if _is_instance(source, "pyomo.contrib.pynumero.interfaces.nlp", "NLP"):
        from ccnlp.interfaces import pynumero

        return pynumero.translate(source, options)
    if isinstance(source, Model):
        return source
    raise InputError(
        f"cannot use a {type(source).__name__} as a model. Give a path, a Pyomo model, "
        "a PyNumero NLP, or a Model such as ccnlp.from_functions makes"
    )


def is_pyomo(source: Any) -> bool:
    return _is_instance(source, "pyomo.core.base.block", "BlockData") or _is_instance(
        source, "pyomo.core.kernel.block", "IBlock"
    )


def from_nl(data: bytes, path: StrPath, options: Options) -> NlModel:
    """A model that calls imported functions gets the one reader that can run them."""
    try:
        reader = "pynumero" if parse_header(data).functions else options.reader
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    model = from_bytes(data, path, reader, options.relax_integers)
    if ("variable", "sosno") in model.suffixes:
        if not options.relax_integers:
            raise InputError(f"{path} has SOS constraints; relax_integers ignores them")
        model.notes.append("the SOS constraints are ignored")
    return model


def _is_instance(source: Any, module: str, name: str) -> bool:
    """Without an import: an instance can exist only if its module is loaded."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))
