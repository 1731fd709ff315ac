"""From a path to a Model."""

from ccnlp.formats.files import StrPath
from ccnlp.formats.nl.read import load, parse
from ccnlp.model.errors import InputError
from ccnlp.readers.native import TapeModel
from ccnlp.readers.nl_model import NlModel


def read(path: StrPath, *, reader: str = "native", relax_integers: bool = False) -> NlModel:
    """Read a .nl file, text or binary, plain or gzipped. `reader` is native or pynumero."""
    if reader == "native":
        return TapeModel(path, parse(load(path), path), relax_integers)
    if reader == "pynumero":
        from ccnlp.readers.asl import AslModel

        data = load(path)
        return AslModel(path, data, parse(data, path), relax_integers)
    raise InputError(f"unknown reader {reader!r}; choose native or pynumero")
