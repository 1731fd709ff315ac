"""A call of the solver protocol that stays in this process, for Pyomo's interfaces."""

import io
import logging
from collections.abc import Sequence
from typing import Any, NamedTuple

from pyomo.common.log import Preformatted

from ccnlp.interfaces import ampl
from ccnlp.interfaces.console import printable
from ccnlp.launcher.explained import Origin
from ccnlp.launcher.result import Result
from ccnlp.model import integers
from ccnlp.model.errors import CcnlpError


class Answer(NamedTuple):
    result: Result | None
    """None if the model or an option was refused. The log then ends with the cause."""
    log: str


def solve(
    arguments: Sequence[str], libraries: str, streams: Sequence[Any], origin: Origin | None = None
) -> Answer:
    """`libraries` stands for AMPLFUNC. The log also goes to the streams as it is written."""
    transcript = io.StringIO()

    def log(text: str) -> None:
        for stream in (transcript, *streams):
            stream.write(printable(text) + "\n")
            stream.flush()

    try:
        result = ampl.solve(
            *ampl.prepare(arguments), log, lambda _: False, libraries, origin=origin
        )
    except CcnlpError as error:
        log(f"ccnlp: {error}")
        result = None
    if result is not None and (note := integers.note_in(result.notes)):
        logging.getLogger("pyomo.solvers").warning("ccnlp: %s", note)  # a log is seldom read
    if result and result.warning and not streams:
        logging.getLogger("pyomo.solvers").warning("ccnlp: %s", result.warning)
    if result and result.diagnosis and not streams and (cause := result.diagnosis.explanation):
        logging.getLogger("pyomo.solvers").warning(Preformatted(f"ccnlp: {cause}"))
    return Answer(result, transcript.getvalue())
