"""What surrounds a start that was typed or pasted: fences, comments, wide characters, long notes.

Each function keeps the lines where they were, so that a refusal names the right one.
"""

import re

from ccnlp.formats.start_names import VariableNames
from ccnlp.model.errors import InputError

# What an East Asian keyboard types for each ASCII character, and for a blank.
_FULL_WIDTH = {0xFF01 + k: 0x21 + k for k in range(94)} | {0x3000: 0x20}
_FENCE = re.compile(r"\s*(`{3,}|~{3,})[\w -]*")
_STRING_OR_COMMENT = re.compile(
    r"""("(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')|(?:#|//).*|/\*(?s:.*?)(?:\*/|\Z)"""
)
_JSON_BEGINS = re.compile(r"""^[ \t]*(?:\{|\[\s*[{\["'])""", re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?<![^\n,;\t|])"(?:[^"]|"")*+"(?![^\n,;\t|])')
_PAIR = re.compile(
    r'\s*(?:let\s+)?"?(\w[^\s",;|=:\[]*(?:\[[^\]]*\][^\s",;|=:\[]*)*)"?[\s,;|=:"]+[-+.]*\d'
)


def narrowed(text: str) -> str:
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def unfenced(text: str, names: VariableNames) -> str:
    """Only the code block of Markdown, if there is one."""
    lines = text.split("\n")
    fences = [k for k, line in enumerate(lines) if _FENCE.fullmatch(line)]
    if len(fences) > 2:
        raise InputError(f"line {fences[2] + 1}: a second code block begins; keep only one")
    if len(fences) < 2:
        return "\n".join("" if k in fences else line for k, line in enumerate(lines))
    inside = range(fences[0] + 1, fences[1])
    for k, line in enumerate(lines):
        if k not in inside and _gives_a_value(line, names):
            raise InputError(f"line {k + 1}: {line.strip()[:60]!r} lies outside the code block")
    return "\n" * inside.start + "\n".join(lines[inside.start : inside.stop])


def as_json(text: str, names: VariableNames) -> str | None:
    """Without its comments, and the titles above it. None if it does not look like JSON."""
    if "{" not in text and not re.search(r"^\s*\[", text, re.MULTILINE):
        return None
    bare = _STRING_OR_COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    if bare.lstrip().startswith(("[", "{")):
        return bare
    if (begins := _JSON_BEGINS.search(bare)) is None:
        return None
    *titles, _ = bare[: begins.start()].split("\n")
    if any(_gives_a_value(title, names) for title in titles):
        return None
    return "\n" * len(titles) + bare[begins.start() :]


def unwrapped(text: str, names: VariableNames) -> str:
    """With each row on one line, though a quoted cell holds line breaks."""

    def joined(cell: re.Match[str]) -> str:
        first, *others = cell[0].split("\n")
        for k, line in enumerate(others, 2):
            if _gives_a_value(line, names):
                number = text.count("\n", 0, cell.start()) + k
                raise InputError(
                    f"line {number}: {line[:60]!r} could be a row, or part of the quoted text "
                    f"that begins on line {number - k + 1}; remove that quote or line break"
                )
        return "\0".join([first, *others])

    rows = _QUOTED_CELL.sub(joined, text).split("\n")
    return "\n".join(row.replace("\0", " ") + "\n" * row.count("\0") for row in rows)


def _gives_a_value(line: str, names: VariableNames) -> bool:
    return (pair := _PAIR.match(line)) is not None and pair[1] in names
