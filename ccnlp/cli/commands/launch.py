"""`ccnlp launch`."""

import contextlib
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

from typer import Exit, Option

from ccnlp.cli import flags, live
from ccnlp.cli.terminal import say
from ccnlp.formats import files, pictures, strict_json
from ccnlp.interfaces import console
from ccnlp.model.errors import InputError

if TYPE_CHECKING:
    from ccnlp.initialise.records import Progress

_STDERR = 2


def launch(
    path: flags.ModelPath,
    variant: Annotated[
        str, Option(help="auto, none (Ipopt alone), or a name such as L_Basic_A_3.")
    ] = "auto",
    start: flags.Start = "file",
    seed: flags.Seed = 0,
    starts: Annotated[int, Option(help="Multistart: how many spread-out starts to try.")] = 1,
    rows: flags.Rows = "nonlinear",
    point: flags.Point = "best",
    alpha: flags.Alpha = 1e-3,
    beta: flags.Beta = 1e-6,
    iterations: flags.Iterations = 100,
    consensus_time: flags.ConsensusTime = None,
    time_limit: flags.TimeLimit = 60.0,
    jobs: Annotated[
        int, Option(help="With 2, Ipopt runs on while other strategies take a turn.")
    ] = 2,
    no_solve: flags.NoSolve = False,
    ipopt: flags.Ipopt = None,
    reader: flags.Reader = "native",
    relax_integers: flags.RelaxIntegers = False,
    no_repairs: Annotated[
        bool, Option("--no-repairs", help="After a failure, do not seek what to change.")
    ] = False,
    show: Annotated[
        list[str] | None,
        Option(
            metavar="PATTERN",
            help="Print the variables and rows that match, as in 'T[*]'; repeatable.",
        ),
    ] = None,
    json: flags.Json = False,
    write_nl: Annotated[
        Path | None, Option(help="Write the model with the launch point as its start.")
    ] = None,
    write_sol: Annotated[Path | None, Option(help="Write the result as an AMPL .sol.")] = None,
    plot: Annotated[
        Path | None, Option(help="Draw violation and step length: .png, .svg or .pdf.")
    ] = None,
) -> None:
    """Solve one model with Ipopt from a better start, or say what to change in it."""
    from ccnlp.formats.nl import names, rewrite
    from ccnlp.formats.nl.read import load
    from ccnlp.interfaces import summary, values
    from ccnlp.launcher import sol_report
    from ccnlp.launcher.explained import explained
    from ccnlp.launcher.options import Options
    from ccnlp.readers.read import from_bytes

    options = Options(
        variant=variant,
        start=start,
        seed=seed,
        starts=starts,
        rows=cast(Any, rows.lower()),
        point=cast(Any, point.lower()),
        alpha=alpha,
        beta=beta,
        iterations=iterations,
        consensus_time=consensus_time,
        time_limit=time_limit,
        jobs=jobs,
        solve=not no_solve,
        ipopt=flags.ipopt_settings(ipopt),
        reader=cast(Any, reader.lower()),
        relax_integers=relax_integers,
        repairs=not no_repairs,
    )
    name_files = [found for suffix in (".row", ".col") if (found := names.beside(path, suffix))]
    _check_outputs([write_nl, write_sol, plot], [path, Path(start), *name_files])
    if plot is not None:
        from ccnlp.cli import trace_plot

        pictures.picture_format(plot)
        trace = trace_plot.Trace()
    data = load(path)
    model = from_bytes(data, path, options.reader, relax_integers)
    logs = any(name.lower() == "print_level" for name in options.ipopt)
    with (
        console.stdout_to(_STDERR) if json else contextlib.nullcontext(),
        live.supervised(show_progress=not logs) as callback,
    ):

        def watch(progress: "Progress") -> bool:
            if plot is not None:
                trace.see(progress)
            return callback(progress)

        result = explained(model, options, watch, announce=None if json else say)

    if json:
        print(strict_json.dumps(result.to_dict()), flush=True)
    else:
        say(summary.summarise(model, options, result, values.table(model, result, show or ())))
        if next_step := summary.advice(options, result):
            say(next_step)
    if write_nl is not None:
        rewrite.write_with_start(write_nl, data, path, result.launch.x)
    if write_sol is not None:
        files.write_atomically(write_sol, sol_report.sol_text(model, result))
    if plot is not None:
        pictures.save(trace_plot.draw(result, trace), plot)
    raise Exit(0 if result.status.is_feasible or no_solve else 1)


def _check_outputs(outputs: list[Path | None], inputs: list[Path]) -> None:
    taken = set()
    for output in filter(None, outputs):
        files.check_output(output, inputs)
        if os.path.realpath(output) in taken:
            raise InputError(f"{output} is named for two outputs")
        taken.add(os.path.realpath(output))
