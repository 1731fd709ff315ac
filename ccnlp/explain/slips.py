"""The usual slips of units, and which of them could explain a value that is far out."""

import math
import re

from ccnlp.explain.repair import Slip

_ZERO_CELSIUS = 273.15
_TIME, _PRESSURE = r"\b(s|min|h|hr|hour)\b", r"Pa\b|\bbar\b"
# Each factor, with the units that it can slip in. Unknown units admit those marked True.
_FACTORS = (
    (3.6, _TIME, False),
    (60.0, _TIME, False),
    (100.0, rf"^$|^c?m$|{_PRESSURE}", True),
    (1e3, "", True),
    (3600.0, rf"{_TIME}|^[kM]?W$", True),
    (1e5, _PRESSURE, True),
    (1e6, "", True),
)
# A factor is offered only if the value must move by at least this power of it.
_SHARE, _JUST = 0.45, 1.5


def likely_slips(
    value: float, needed: float, units: str | None, is_a_limit: bool = False
) -> list[Slip]:
    """Those that take `value` past `needed`, the shortest first. "" is for a pure number."""
    slips = []
    if units in ("K", None) and _ZERO_CELSIUS / 2 < abs(needed - value) <= _ZERO_CELSIUS:
        offset = math.copysign(_ZERO_CELSIUS, needed - value)
        if (value < _ZERO_CELSIUS or offset < 0.0) and value + offset > _ZERO_CELSIUS / 2:
            slips.append(Slip(1.0, offset, value + offset))
    if units == "K" or not value * needed > 0.0:
        return slips
    ratio = max(needed / value, value / needed)
    for factor, pattern, is_common in _FACTORS:
        suits = is_common if units is None else re.search(pattern, units)
        # Any factor that is large enough frees a limit, so only one that just does is evidence.
        least = max(factor**_SHARE, factor / _JUST * is_a_limit)
        if suits and least <= ratio <= factor * 1.001:
            signed = factor if abs(needed) > abs(value) else 1.0 / factor
            slips.append(Slip(signed, 0.0, float(f"{value * signed:.12g}")))
    return slips
