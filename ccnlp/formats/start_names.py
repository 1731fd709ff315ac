"""Finding a model's variables by the names that people write for them."""

import difflib
import unicodedata
from collections.abc import Sequence
from functools import cached_property

from ccnlp.model.errors import InputError

# AMPL quotes the strings in a subscript and Pyomo does not; people add blanks.
_IGNORED = dict.fromkeys(b"'\" ")


class VariableNames:
    """An exact match comes first, then one without quotes and blanks, then one in any case."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._exact = {name: column for column, name in enumerate(names)}

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: str) -> bool:
        return name in self._exact or _folded(name) in self._similar

    def has_exactly(self, name: str) -> bool:
        return name in self._exact

    def column(self, name: str) -> int:
        if name in self._exact:
            return self._exact[name]
        similar, bare = self._similar.get(_folded(name), []), name.translate(_IGNORED)
        found = [other for other in similar if other.translate(_IGNORED) == bare] or similar
        if len(found) == 1:
            return self._exact[found[0]]
        if found:
            raise InputError(f"{name!r} could be {found[0]!r} or {found[1]!r}; write it exactly")
        nearest = difflib.get_close_matches(name[:80], list(self._names[:5000]), n=1, cutoff=0.0)
        hint = f"; the nearest is {nearest[0]!r}" if nearest else ""
        raise InputError(f"the model has no variable {name[:80]!r}{hint}")

    @cached_property
    def _similar(self) -> dict[str, list[str]]:
        similar: dict[str, list[str]] = {}
        for name in self._exact:
            similar.setdefault(_folded(name), []).append(name)
        return similar


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).translate(_IGNORED).casefold()
