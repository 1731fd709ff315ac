"""Which kernels the package has. Reading the source spares importing the optional packages."""

import functools
import re
from pathlib import Path

_KERNEL = re.compile(r"^@(?:lean_)?kernel\ndef (\w+)", re.MULTILINE)


@functools.cache
def kernel_names() -> list[tuple[str, str]]:
    """Each by its module and its own name."""
    package = Path(__file__).parents[1]
    return [
        (".".join(path.relative_to(package.parent).with_suffix("").parts), name)
        for path in sorted(package.rglob("*.py"))
        for name in _KERNEL.findall(path.read_text(encoding="utf-8"))
    ]
