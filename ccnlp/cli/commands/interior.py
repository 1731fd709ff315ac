"""`ccnlp interior FILE`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ccnlp.cli.terminal import say
from ccnlp.formats import files, pictures, strict_json

if TYPE_CHECKING:
    from ccnlp.conic.interior import InteriorResult

_SHOWN_ENTRIES = 8
_METHODS = (
    "auto, Original, Original_BT, DBmax, DBmax_BT, OO, OD, DO, DD, MAP, MAPCON, "
    "or a variant such as L_SUM_A_3."
)
_ADVICE = {
    "no_interior": "There is no interior, or it is too thin or remote to tell from rounding.",
    "inconsistent_equalities": "The equalities contradict each other.",
    "iteration_limit": "Raise --iterations to go on.",
    "time_limit": "Raise --time-limit to go on.",
    "stalled": "Progress stopped, with neither a point nor a proof that there is none.",
}


def interior(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="SDPA sparse or CBF, plain or gzipped.")
    ],
    method: Annotated[str, typer.Option(help=_METHODS)] = "auto",
    start: Annotated[str, typer.Option(help="zero, random, or the path of a point.")] = "zero",
    seed: Annotated[int, typer.Option(help="For --start random.")] = 0,
    alpha: Annotated[
        float | None,
        typer.Option(help="Shorter feasibility vectors do not vote. Default: by method."),
    ] = None,
    beta: Annotated[
        float | None, typer.Option(help="A shorter step ends the run. Default: by method.")
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(help="The most iterations, not counting phase 2.  [default: by method]"),
    ] = None,
    time_limit: Annotated[float, typer.Option(help="Seconds for the search.")] = 60.0,
    relax_integers: Annotated[
        bool, typer.Option("--relax-integers", help="Treat integer variables as continuous.")
    ] = False,
    plot: Annotated[
        Path | None,
        typer.Option(help="Draw the path (two variables) or the margins: .png, .svg or .pdf."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print JSON alone, with all of x.")] = False,
) -> None:
    """Find a point strictly inside cones and matrix inequalities. Exits with 1 if none is found."""
    from ccnlp.conic.interior import find_interior
    from ccnlp.conic.interior.sources import read_system

    if plot is not None:
        pictures.picture_format(plot)
        files.check_output(plot, [file, start])
    system = read_system(file, relax_integers)
    result = find_interior(
        system,
        method,
        start=start,
        seed=seed,
        alpha=alpha,
        beta=beta,
        iterations=iterations,
        time_limit=time_limit,
    )
    if plot is not None:
        from ccnlp.conic.interior.picture import draw

        pictures.save(draw(system, result), plot)
    if json:
        fields = {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
        say(strict_json.dumps({"format": 1, **fields}))
    else:
        say(_as_text(result, system.equalities.count))
    raise typer.Exit(0 if result.strictly_feasible else 1)


def _as_text(result: "InteriorResult", equalities: int) -> str:
    found = result.strictly_feasible
    rows = {
        "outcome": "strictly feasible" if found else f"no strictly feasible point ({result.stop})",
        "margin": f"{result.margin:.6g}" + (f", at {result.tightest}" if result.tightest else ""),
    }
    if equalities:
        rows["equalities"] = f"{equalities}, largest violation {result.equality_violation:.1e}"
    rows["x"] = " ".join(f"{value:.6g}" for value in result.x[:_SHOWN_ENTRIES])
    if result.x.size > _SHOWN_ENTRIES:
        rows["x"] += f" ... (--json gives all {result.x.size})"
    rows["method"] = result.method
    rows["iterations"] = f"{result.iterations} ({result.seconds:.3f} CPU s)"
    lines = [f"{name:11} {value}" for name, value in rows.items()]
    if not found:
        decided = result.method == "auto" or result.stop == "inconsistent_equalities"
        other = "This method can miss an interior that exists; try --method auto."
        lines.append(_ADVICE[result.stop] if decided else other)
    return "\n".join(lines)
