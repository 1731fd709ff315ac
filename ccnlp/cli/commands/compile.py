"""`ccnlp compile`."""

import compileall
import sys

from ccnlp.cli.terminal import say


def compile() -> None:
    """Compile the kernels that this install lacks, so that no later run has to wait."""
    import ccnlp.interfaces.ampl  # noqa: F401
    from ccnlp.launcher.warm_up import warm_up

    warm_up()
    # Some installers write no bytecode, and under PYTHONDONTWRITEBYTECODE no run does either.
    for module in list(sys.modules.values()):
        if (path := getattr(module, "__dict__", {}).get("__file__")) and path.endswith(".py"):
            compileall.compile_file(path, quiet=2)
    say("Everything is compiled.")
