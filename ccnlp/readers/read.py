"""From a path to a Model."""

import dataclasses
import os

from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import NlFile, load, parse
from ccnlp.model.errors import InputError
from ccnlp.readers.native import TapeModel
from ccnlp.readers.nl_model import NlModel


def read(path: StrPath, *, reader: str = "native", relax_integers: bool = False) -> NlModel:
    """Read a .nl file, text or binary, plain or gzipped. `reader` is native or pynumero."""
    return from_bytes(load(path), path, reader, relax_integers)


def from_client(
    data: bytes, path: StrPath, reader: str, relax_integers: bool, libraries: str
) -> NlModel:
    """A model as a modelling language hands it over. `libraries` stands for AMPLFUNC."""
    model = from_bytes(data, path, reader, relax_integers, libraries)
    if ("variable", "sosno") in model.suffixes:
        if not relax_integers:
            raise InputError(f"{path} has SOS constraints; relax_integers ignores them")
        model.notes.append("the SOS constraints are ignored")
    return model


def from_bytes(
    data: bytes, path: StrPath, reader: str, relax: bool, libraries: str = ""
) -> NlModel:
    if reader == "native":
        nl = parse(data, path)
        return TapeModel(path, _linked(nl, data, path, libraries), relax)
    if reader == "pynumero":
        from ccnlp.readers.asl import AslModel

        if (nl := parse(data, path)).pairs:
            raise InputError(
                f"{path} has complementarity conditions, which the pynumero reader cannot take; "
                "use the native reader"
            )
        return AslModel(path, data, nl, relax, libraries)
    raise InputError(f"unknown reader {reader!r}; choose native or pynumero")


def _linked(nl: NlFile, data: bytes, path: StrPath, libraries: str) -> NlFile:
    if not nl.imported_functions:
        return nl
    from ccnlp.readers.linking import linked

    try:
        formulas = linked(nl, data, libraries or os.environ.get("AMPLFUNC", ""))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return dataclasses.replace(nl, formulas=formulas)
