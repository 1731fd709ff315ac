"""A table of results, and its forms as text, Markdown, CSV and LaTeX."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

Kind = Literal["text", "count", "mean", "share", "points", "seconds", "violation"]
Row = dict[str, Any]

MISSING = "–"
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # or `\\` would take them as options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    MISSING: "--",
}


class Column(NamedTuple):
    """A row may hold a 95% interval beside `key`, in `key_low` and `key_high`."""

    key: str
    title: str
    kind: Kind = "text"


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    note: str
    columns: Sequence[Column]
    rows: Sequence[Row]

    def cells(self) -> list[list[str]]:
        return [[_cell(row, column) for column in self.columns] for row in self.rows]

    def text(self) -> str:
        lines = [[column.title for column in self.columns], *self.cells()]
        widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
        sides = ["<" if column.kind == "text" else ">" for column in self.columns]
        layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
        return "\n".join(layout.format(*line).rstrip() for line in lines)

    def markdown(self) -> str:
        rule = ["---" if column.kind == "text" else "---:" for column in self.columns]
        lines = [[column.title for column in self.columns], rule, *self.cells()]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def csv(self) -> str:
        """Numbers in full, shares as fractions, and the ends of an interval in columns."""
        keys = [
            column.key + end
            for column in self.columns
            for end in ("", "_low", "_high")
            if not end or any(column.key + end in row for row in self.rows)
        ]
        return to_csv(keys, ([row.get(key) for key in keys] for row in self.rows))

    def latex(self) -> str:
        def line(cells: Iterable[str]) -> str:
            return " & ".join(cells) + r" \\"

        def typeset(cell: str, column: Column) -> str:
            if column.kind == "text":
                return _escaped(cell)
            cell = re.sub(r"([0-9.]+)e\+?(-?)0?([0-9]+)", r"$\1\\times10^{\2\3}$", _escaped(cell))
            return re.sub(r"(?<![-{])-(?=[0-9])", "$-$", cell).replace("inf", r"$\infty$")

        sides = "".join("l" if column.kind == "text" else "r" for column in self.columns)
        lines = [
            f"% {self.title}. Needs \\usepackage{{booktabs}}.",
            f"% {self.note}",
            f"\\begin{{tabular}}{{{sides}}}",
            r"\toprule",
            line(_escaped(column.title) for column in self.columns),
            r"\midrule",
            *(line(map(typeset, cells, self.columns)) for cells in self.cells()),
            r"\bottomrule",
            r"\end{tabular}",
        ]
        return "\n".join(lines) + "\n"


def to_csv(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_csv_value(value) for value in row] for row in rows)
    return out.getvalue()


def formatted(value: Any, kind: Kind) -> str:
    if kind == "text":
        return str(value)
    if value is None or math.isnan(value):
        return MISSING
    if kind == "seconds":
        return f"{value:.0f}" if value >= 100 else f"{value:.2f}" if value >= 1 else f"{value:.4f}"
    if kind == "violation":
        return f"{value:.2e}" if value else "0"
    if kind in ("share", "points"):
        return f"{100 * value:.1f}%" if kind == "share" else f"{100 * value:+.1f}"
    return f"{value:.0f}" if kind == "count" else f"{value:.1f}"


def _cell(row: Row, column: Column) -> str:
    text = formatted(row.get(column.key), column.kind)
    low, high = (row.get(column.key + end, math.nan) for end in ("_low", "_high"))
    return text if math.isnan(low) else f"{text} [{round(100 * low)}, {round(100 * high)}]"


def _csv_value(value: Any) -> Any:
    if isinstance(value, str):  # a spreadsheet would run a cell that begins like a formula
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return "" if value is None or value != value else value


def _escaped(text: str) -> str:
    return "".join(_LATEX.get(c, c) if c.isprintable() else " " for c in text)
