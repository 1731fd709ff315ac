"""What is said of a model whose integer variables were treated as continuous."""

from collections.abc import Iterable

_RELAXED = "integer variable(s) are treated as continuous"


def note(count: int) -> str:
    return (
        f"{count} {_RELAXED}, so their values may be fractional. To keep them whole, use "
        "Pyomo's MindtPy after ccnlp.use_ccnlp()"
    )


def note_in(notes: Iterable[str]) -> str | None:
    return next((each for each in notes if _RELAXED in each), None)


def qualified(verdict: str, notes: Iterable[str]) -> str:
    """A verdict on the relaxation must not read as one on the model."""
    return f"{verdict} (integers relaxed)" if note_in(notes) else verdict
