"""`ccnlp check`."""

from dataclasses import replace
from typing import Annotated

from typer import Exit, Option

from ccnlp.cli import flags, live
from ccnlp.cli.terminal import say
from ccnlp.formats import strict_json

_NO_PROOF = "No solution was found without a change, but none was ruled out."


def check(
    path: flags.ModelPath,
    start: flags.Start = "file",
    seed: flags.Seed = 0,
    reader: flags.Reader = "native",
    relax_integers: flags.RelaxIntegers = False,
    time_limit: Annotated[
        float,
        Option(help="Seconds to seek what to change if the model has no solution; 0 only looks."),
    ] = 10.0,
    json: flags.Json = False,
) -> None:
    """Say what is wrong with a model or its start, by name. Exit 0 if the start is feasible."""
    from ccnlp.interfaces import python, summary
    from ccnlp.launcher.explained import can_explain
    from ccnlp.problem.problem import Problem
    from ccnlp.readers.read import read

    model = read(path, reader=reader.lower(), relax_integers=relax_integers)
    diagnosis = python.check(model, start=start, seed=seed, time_limit=time_limit)
    if time_limit and not diagnosis.feasible and can_explain(Problem.of(model)):
        with live.supervised() as callback:
            sought = python.diagnose(
                model, start=start, seed=seed, time_limit=time_limit, jobs=1, callback=callback
            )
        diagnosis = replace(diagnosis, faults=sought.faults, repairs=sought.repairs)
    if json:
        print(strict_json.dumps(diagnosis.to_dict()))
    else:
        parts = [summary.describe(model), str(diagnosis)]
        if diagnosis.repairs:
            parts.append(diagnosis.text(1) if diagnosis.proved_infeasible else _NO_PROOF)
        say("\n\n".join(parts) + "\n")
        say(f"The point is {'feasible' if diagnosis.feasible else 'not feasible'}.")
    raise Exit(0 if diagnosis.feasible else 1)
