"""The entry point. It imports only what the chosen command needs."""

import atexit
import gc
import importlib
import os
import sys
import time
import warnings
from collections.abc import Sequence

import ccnlp
from ccnlp.cli import commands, live
from ccnlp.cli.compile_progress import CompileProgress
from ccnlp.cli.terminal import complain, say
from ccnlp.model.errors import CcnlpError
from ccnlp.runtime import clock

BAD_INPUT = 2
INTERRUPTED = 130


def program(argv: Sequence[str] | None = None) -> None:
    """The executable. Called by the main script it is the whole process, and may end that."""
    is_whole = argv is None and sys._getframe(1).f_globals is vars(sys.modules["__main__"])
    main(argv, time.perf_counter() if is_whole else None)


def main(argv: Sequence[str] | None = None, began: float | None = None) -> None:
    arguments = list(sys.argv[1:] if argv is None else argv)
    name = os.path.splitext(os.path.basename(sys.argv[0]))[0]
    as_ipopt = argv is None and name.lower() == "ipopt"
    if argv is None:  # our own process: imports make many objects, and hardly any garbage
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
    # More BLAS threads only slow sparse work down, and make sums irreproducible.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    clock.on_compile(CompileProgress())
    try:
        _dispatch(arguments, as_ipopt, began)
    except CcnlpError as error:
        complain(str(error))
        sys.exit(BAD_INPUT)
    except MemoryError:
        complain("out of memory: the problem is too large for this machine")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _dispatch(arguments: list[str], as_ipopt: bool, began: float | None) -> None:
    if arguments[:1] in (["--version"], ["-v"]):
        print(_ipopts_version() if as_ipopt else f"ccnlp {ccnlp.__version__}")
        return
    files = sorted(os.listdir(commands.__path__[0]))
    names = [file[:-3] for file in files if file.endswith(".py") and not file.startswith("_")]
    if as_ipopt or _is_solver_call(arguments, names):
        from ccnlp.interfaces import ampl

        if as_ipopt and arguments[:1] in (["-h"], ["--help"]):
            arguments = ["-?"]
        with live.supervised(show_progress=False) as interrupted:
            status = ampl.answer(arguments, say, interrupted, as_ipopt, began)
        if began is not None and os.name == "posix":
            _exit_quickly(status)
        sys.exit(status)
    import typer

    from ccnlp.cli.help_text import Command

    app = typer.Typer(
        help="Solve nonlinear models with Ipopt from better starts, and say what is wrong with "
        "those that fail.",
        epilog="As an AMPL solver: ccnlp STUB -AMPL [key=value ...]. See ccnlp -? for more.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(lambda: None)  # keeps a lone command a subcommand
    for name in arguments[:1] if arguments and arguments[0] in names else names:
        command = getattr(importlib.import_module(f"{commands.__name__}.{name}"), name)
        summary = " ".join((command.__doc__ or "").partition("\n\n")[0].split())
        app.command(name, cls=Command, short_help=summary)(command)
    app(arguments, prog_name="ccnlp")


def _exit_quickly(status: int) -> None:
    """Run what Python and C have registered for the exit, but take no module apart."""
    import ctypes

    atexit._run_exitfuncs()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    ctypes.PyDLL(None).exit(status)


def _ipopts_version() -> str:
    """Clients insist on this name, and choose features by this number."""
    from ccnlp.solver import binding

    binding.cyipopt()
    return f"Ipopt {binding.ipopt_version()} (ccnlp {ccnlp.__version__})"


def _is_solver_call(arguments: list[str], command_names: list[str]) -> bool:
    """Whether the arguments are an AMPL solver's: one of its flags, or a model to begin with."""
    if not arguments:
        return False
    first = arguments[0]
    if "-AMPL" in arguments or first in ("-=", "-?", "-s", "-e", "--"):
        return True
    if first.startswith(("-o", "-b", "--print-options")):
        return True
    is_model = first.lower().endswith((".nl", ".nl.gz")) or os.path.isfile(f"{first}.nl")
    return is_model and first not in command_names
