"""`ccnlp.launch`: from whatever a Python user has to a Result."""

import dataclasses
import os
from typing import Any

from ccnlp.launcher.ledger import Callback
from ccnlp.launcher.options import Options
from ccnlp.launcher.result import Result
from ccnlp.launcher.run import run
from ccnlp.model.errors import InputError
from ccnlp.model.protocol import Model
from ccnlp.readers.read import read


def launch(
    source: Any, options: Options | None = None, *, callback: Callback | None = None, **fields: Any
) -> Result:
    """Launch a path or a Model. Keywords are fields of `Options`, and override `options`."""
    options = dataclasses.replace(options or Options(), **fields)
    if isinstance(source, str | os.PathLike):
        source = read(source, reader=options.reader, relax_integers=options.relax_integers)
    if not isinstance(source, Model):
        raise InputError(f"cannot launch a {type(source).__name__}")
    return run(source, options, callback)
