"""`ccnlp STUB -AMPL`: the protocol by which AMPL, Pyomo and JuMP call a solver."""

import os
from collections.abc import Sequence
from dataclasses import replace

from ccnlp.formats import files
from ccnlp.formats.nl import names
from ccnlp.formats.nl.read import load
from ccnlp.initialise.budget import Callback
from ccnlp.initialise.records import Progress
from ccnlp.interfaces import ampl_log, ampl_options, summary
from ccnlp.interfaces.ampl_limit import TimeLimit
from ccnlp.interfaces.ampl_log import Log
from ccnlp.interfaces.ampl_options import AmplOptions
from ccnlp.launcher import sol_report
from ccnlp.launcher.explained import Origin, explained
from ccnlp.launcher.result import Result
from ccnlp.model.errors import InputError
from ccnlp.readers.nl_model import NlModel
from ccnlp.readers.read import from_client
from ccnlp.solver import settings

USAGE = f"""\
usage: ccnlp [flags] STUB [-AMPL] [key=value ...]

Solves STUB.nl. Options also come from the file {ampl_options.DEFAULT_FILE}, and from the
environment variables {" and ".join(ampl_options.VARIABLES)}.

  -AMPL, -s        write STUB.sol
  -o FILE          write the solution to FILE
  -=               list the options
  --print-options  describe Ipopt's options in full
  -v               print the version
  --help           list the other commands"""

_WRITE_SOL, _PRINT_PRIMALS, _PRINT_DUALS, _NO_MESSAGE = 1, 2, 4, 8
_IPOPTS_PRINT_LEVEL = 5


def answer(
    arguments: Sequence[str],
    log: Log,
    interrupted: Callback,
    as_ipopt: bool = False,
    process_began: float | None = None,
) -> int:
    """The exit status. It is 0 whenever a .sol file was written: the file's code tells the rest.

    `as_ipopt` says that the command was called by that name. `process_began`, on
    `time.perf_counter`, says that a time limit may end this process.
    """
    flag, _, mode = "".join(arguments[:1]).partition("=")
    if flag == "--print-options":
        log(settings.documentation(mode or "text"))
    elif arguments[:1] in (["-="], ["-?"]):
        log(ampl_options.listing() if arguments[0] == "-=" else USAGE)
    else:
        path, asked = prepare(arguments)
        if as_ipopt:
            ipopt = {"print_level": _IPOPTS_PRINT_LEVEL, **asked.options.ipopt}
            options = replace(asked.options, ipopt=ipopt)
            asked = asked._replace(options=options, wantsol=asked.wantsol & ~_NO_MESSAGE)
        result = solve(path, asked, log, interrupted, process_began=process_began)
        return 0 if asked.wantsol & _WRITE_SOL or result.feasible or not asked.options.solve else 1
    return 0


def prepare(arguments: Sequence[str]) -> tuple[str, AmplOptions]:
    words: list[str] = []
    target = None
    for word in (remaining := iter(arguments)):
        if word.startswith("-o") and "=" not in word and (word == "-o" or not words):
            if not (target := word[2:] or next(remaining, "")):
                raise InputError("-o needs the name of a file")
        elif word.startswith("-b") and not words:
            raise InputError("-b, a file of bounds, is not supported; put them in the model")
        elif word not in ("-AMPL", "-s", "-e", "--"):  # -e silences an echo that we never print
            words.append(word)
    if not words:
        raise InputError("no model is named; the usage is: ccnlp STUB -AMPL [key=value ...]")
    stub, *phrases = words
    path = f"{stub}.nl"
    if not os.path.isfile(path) and (os.path.isfile(stub) or stub.endswith(".nl")):
        path = stub
    environment = [os.environ.get(name, "") for name in ampl_options.VARIABLES]
    asked = ampl_options.parse(environment, phrases)._replace(target=target)
    if "-AMPL" in arguments:  # the client shows the message that it finds in the file
        return path, asked._replace(wantsol=_WRITE_SOL | _NO_MESSAGE)
    writes = "-s" in arguments or target is not None
    return path, asked._replace(wantsol=asked.wantsol | _WRITE_SOL * writes)


def solve(
    path: str,
    asked: AmplOptions,
    log: Log,
    interrupted: Callback,
    libraries: str = "",
    process_began: float | None = None,
    origin: Origin | None = None,
) -> Result:
    options = asked.options
    target = (asked.target or f"{names.stub(path)}.sol") if asked.wantsol & _WRITE_SOL else None
    inputs = [path, *(f"{names.stub(path)}{end}" for end in (".row", ".col"))]
    for output in filter(None, (target, options.ipopt.get("output_file"))):
        files.check_output(output, inputs)
    data = load(path)
    with (
        TimeLimit(asked, data, target, process_began) as limit,
        ampl_log.transcript(asked, log) as transcript,
    ):
        model = from_client(data, path, options.reader, options.relax_integers, libraries)
        model.notes += asked.notes
        limit.start = model.start

        def callback(progress: Progress) -> object:
            limit.see(progress)
            transcript.see(progress)
            return interrupted(progress)

        within = replace(options, time_limit=limit.share(), ipopt=transcript.settings)
        specify = origin(model, options) if origin else None
        is_quiet = options.ipopt.get("print_level") == 0
        result = explained(
            model, within, callback, specify, finish=asked.finish, persist=True,
            announce=None if is_quiet else lambda text: log(ampl_log.prose(text)),
        )  # fmt: skip
        result = limit.named(result)
        text = sol_report.sol_text(model, result) if target else ""
        remarks = ""
        if asked.sensitivity:
            from ccnlp.interfaces import sipopt

            suffixes, remarks = sipopt.answer(model, result, asked.sensitivity)
            text += suffixes * bool(target)
        limit.answer(text)
        transcript.close(result, model)
    if remarks:
        log(remarks)
    if not is_quiet:
        log(ampl_log.prose(summary.summarise(model, options, result)))
    elif not asked.wantsol & _NO_MESSAGE:
        log(sol_report.message(result))
    _print_vectors(asked.wantsol, model, result, log)
    return result


def _print_vectors(wantsol: int, model: NlModel, result: Result, log: Log) -> None:
    for bit, title, labels, values in (
        (_PRINT_PRIMALS, "variable  value", model.variable_names, result.x),
        (_PRINT_DUALS, "constraint  dual value", model.row_names, sol_report.duals(model, result)),
    ):
        if wantsol & bit and values is not None:
            lines = (f"{name}  {value:.15g}" for name, value in zip(labels, values, strict=True))
            log("\n".join(["", title, *lines]))
