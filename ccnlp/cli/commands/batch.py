"""`ccnlp batch`."""

import shlex
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option

from ccnlp.cli import flags
from ccnlp.cli.terminal import note, say
from ccnlp.model.errors import InputError


def batch(
    context: Context,
    sources: Annotated[
        list[Path],
        Argument(metavar="DIR...", help="Folders of .nl files, single files, or a .txt of paths."),
    ],
    out: Annotated[Path, Option(help="The folder for the results. The same command resumes.")],
    variants: Annotated[
        str | None,
        Option(
            metavar="NAMES",
            help="With commas between: auto, none (Ipopt alone), a consensus method such as "
            "L_Basic_A_3, or all for the 18 published ones.",
            show_default="none,auto",
        ),
    ] = None,
    starts: Annotated[
        int | None,
        Option(help="Runs of each variant on each model.", show_default="10 if random, else 1"),
    ] = None,
    start: Annotated[str, Option(metavar="random|zero|file", help="Where runs begin.")] = "random",
    seed: Annotated[int, Option(help="With the model, it decides each run's own seed.")] = 0,
    sets: Annotated[
        str | None,
        Option(
            metavar="NAMES",
            help="Only models of these sizes, with commas between: small, I, II and III have up "
            "to 10, 100, 1000, and more nonlinear rows.",
        ),
    ] = None,
    experiment: Annotated[
        str | None,
        Option(
            metavar="A|B|C|D",
            help="The settings of an experiment of Smith, Chinneck and Aitken (2012).",
        ),
    ] = None,
    jobs: Annotated[int, Option(help="Runs at a time on this machine.")] = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None,
    time_limit: flags.TimeLimit = 60.0,
    memory_limit: Annotated[
        str, Option(metavar="SIZE", help="For each worker process, such as 800M.")
    ] = "4G",
    keep_points: Annotated[
        bool, Option("--keep-points", help="Store each run's points too.")
    ] = False,
    rows: flags.Rows = "nonlinear",
    point: flags.Point = "best",
    alpha: flags.Alpha = 1e-3,
    beta: flags.Beta = 1e-6,
    iterations: flags.Iterations = 100,
    consensus_time: flags.ConsensusTime = None,
    no_solve: flags.NoSolve = False,
    ipopt: flags.Ipopt = None,
    reader: flags.Reader = "native",
    relax_integers: flags.RelaxIntegers = False,
) -> None:
    """Run many models, variants and starts, and store a record of each run."""
    from ccnlp.batch.request import Request, make_plan
    from ccnlp.batch.runner import execute
    from ccnlp.cli import batch_progress

    def typed(name: str) -> bool:
        source = context.get_parameter_source("no_solve" if name == "solve" else name)
        return source is not None and source.name == "COMMANDLINE"

    if scheduler is not None and typed("jobs"):
        raise InputError("--jobs is for this machine; with --scheduler, the cluster's size decides")
    options: dict[str, Any] = {
        "start": start.lower(),
        "rows": rows.lower(),
        "point": point.lower(),
        "alpha": alpha,
        "beta": beta,
        "iterations": iterations,
        "consensus_time": consensus_time,
        "time_limit": time_limit,
        "solve": not no_solve,
        "ipopt": flags.ipopt_settings(ipopt),
        "reader": reader.lower(),
        "relax_integers": relax_integers,
    }
    chosen = {name: value for name, value in options.items() if typed(name)}
    plan, left_out = make_plan(
        Request(
            sources, variants, starts, sets, experiment, seed, memory_limit, keep_points, chosen
        )
    )
    note(
        f"{len(plan.models)} models × {len(plan.contenders())} variants × {plan.starts} starts"
        + f"; {left_out} other models do not fit the sets or the experiment" * (left_out > 0)
    )
    try:
        with batch_progress.shown() as watch:
            tally = execute(plan, out, workers=jobs, scheduler=scheduler, watch=watch, notify=note)
    except KeyboardInterrupt:
        note("Stopped. Finished runs are stored, and the same command resumes.")
        raise
    say(batch_progress.counts(tally))
    if tally.errors:
        causes = ", ".join(f"{count} {cause}" for cause, count in tally.errors.most_common())
        say(f"Runs that gave no result: {causes}")
    say(f"Next: ccnlp report {shlex.quote(str(out))}")
    raise Exit(0 if tally.done == tally.planned else 1)
