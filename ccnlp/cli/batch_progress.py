"""A running batch on stderr: a bar on a terminal, and a line now and then in a log."""

import contextlib
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from ccnlp.batch.runner import Tally
from ccnlp.batch.store import OUTCOMES
from ccnlp.cli.terminal import note

_LOG_SECONDS = 30.0


def counts(tally: Tally) -> str:
    seen = ", ".join(f"{tally.outcomes[kind]} {kind}" for kind in OUTCOMES if tally.outcomes[kind])
    return f"{tally.done}/{tally.planned} runs" + f": {seen}" * bool(seen)


@contextlib.contextmanager
def shown() -> Iterator[Callable[[Tally], None]]:
    console = Console(stderr=True)
    bar = Progress(
        BarColumn(bar_width=None),
        TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        refresh_per_second=2,
        disable=not console.is_interactive,
    )
    task = bar.add_task("", total=None)
    logged = began = time.monotonic()

    def watch(tally: Tally) -> None:
        nonlocal began, logged
        now, fresh = time.monotonic(), tally.done - tally.resumed
        text = counts(tally)
        if fresh == 0 and tally.resumed:
            note(f"Resuming: {tally.resumed} of {tally.planned} runs are stored.")
        if fresh <= 1:  # the wait for the first run is mostly the workers' warm-up
            began = now
            text += "; warming up" * (fresh == 0)
        else:
            text += (
                f"; {_duration((now - began) / (fresh - 1) * (tally.planned - tally.done))} left"
            )
        bar.update(task, description=text, total=tally.planned, completed=tally.done)
        if bar.disable and now - logged > _LOG_SECONDS:
            logged = now
            note(text)

    with contextlib.nullcontext() if bar.disable else bar:
        yield watch


def _duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
