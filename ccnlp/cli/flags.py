"""Flags that several commands share, so that they spell an idea the same way."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ccnlp.model.errors import InputError

ModelPath = Annotated[Path, Argument(metavar="MODEL.nl", help="Text or binary, plain or gzipped.")]
Start = Annotated[
    str,
    Option(
        metavar="file|zero|random|PATH",
        help="The model's own guess, zeros, a random point, or a file of values (JSON, a table "
        "or a .sol).",
    ),
]
Seed = Annotated[int, Option(help="Fixes the random start, and any restarts.")]
Rows = Annotated[
    str, Option(metavar="nonlinear|all", help="The rows that vote in a named variant.")
]
Point = Annotated[str, Option(metavar="best|last", help="The point that a named variant launches.")]
Alpha = Annotated[float, Option(help="A row votes if its feasibility vector is longer than this.")]
Beta = Annotated[float, Option(help="Consensus stops at a step no longer than this.")]
Iterations = Annotated[int, Option(help="The most steps of one consensus run.")]
ConsensusTime = Annotated[
    float | None,
    Option(help="The most seconds of one consensus run. The default grows with the model."),
]
TimeLimit = Annotated[float, Option(help="Seconds for a run, over all its stages.")]
NoSolve = Annotated[bool, Option("--no-solve", help="Stop at the launch point.")]
Ipopt = Annotated[
    list[str] | None, Option(metavar="KEY=VALUE", help="Any Ipopt option; repeatable.")
]
Reader = Annotated[str, Option(metavar="native|pynumero", help="What evaluates the model.")]
RelaxIntegers = Annotated[
    bool, Option("--relax-integers", help="Treat integer variables as continuous.")
]
Json = Annotated[bool, Option("--json", help="Print JSON alone on stdout.")]


def ipopt_settings(pairs: list[str] | None) -> dict[str, str]:
    settings = {}
    for pair in pairs or ():
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise InputError(f"--ipopt takes KEY=VALUE, as in tol=1e-9, not {pair!r}")
        settings[name.strip()] = value.strip()
    return settings
