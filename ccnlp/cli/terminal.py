"""Text for the terminal. Names from a user's file must stay text there."""

import sys


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot move the cursor or set colours."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(printable(text).encode(encoding, "backslashreplace").decode(encoding), flush=True)


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def complain(text: str) -> None:
    note(f"ccnlp: {text}")
