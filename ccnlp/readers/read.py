"""From a path to a Model."""

from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import load, parse
from ccnlp.model.errors import InputError
from ccnlp.readers.native import TapeModel
from ccnlp.readers.nl_model import NlModel


def read(path: StrPath, *, reader: str = "native", relax_integers: bool = False) -> NlModel:
    """Read a .nl file, text or binary, plain or gzipped. `reader` is native or pynumero."""
    return from_bytes(load(path), path, reader, relax_integers)


def from_bytes(data: bytes, path: StrPath, reader: str, relax_integers: bool) -> NlModel:
    if reader == "native":
        return TapeModel(path, parse(data, path), relax_integers)
    if reader == "pynumero":
        from ccnlp.readers.asl import AslModel

        return AslModel(path, data, parse(data, path), relax_integers)
    raise InputError(f"unknown reader {reader!r}; choose native or pynumero")
