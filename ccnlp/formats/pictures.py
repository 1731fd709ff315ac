"""A Matplotlib figure as a file, in the format that its name asks for."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from ccnlp.formats.files import StrPath, write_atomically
from ccnlp.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "eps")


def picture_format(path: StrPath) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise InputError(f"cannot draw {path}: end its name in .{', .'.join(_FORMATS)}")
    return suffix


def save(figure: "Figure", path: StrPath) -> None:
    content = io.BytesIO()
    figure.savefig(content, format=picture_format(path), dpi=130)
    write_atomically(path, content.getvalue())
