"""A road's design profile: levels by station."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from ..errors import CauceError
from ..numbers import decimal_mark, parse_number
from ..table import Table
from .tables import read_table, refuse_near_misses
from .text import fold

_HEADINGS = {
    "station": re.compile(r"(station|chainage|progresiva|abscisa|cadenamiento|estacion|pk)( m)?"),
    "level": re.compile(
        r"(z|z road|z grade|level|elevation|cota|rasante|cota rasante|elevacion)( m| msnm)?"
    ),
    "road": re.compile(r"road|name|nombre|via|carretera|camino"),
}
_LABEL = re.compile(r"(?:km\s*)?(-?)([0-9]{1,9})\s*\+\s*([0-9]{3}(?:[.,][0-9]*)?)", re.IGNORECASE)


def read_profiles(path: str | Path) -> dict[str | None, np.ndarray]:
    """Rows of station and level in metres, by the road's name; under None if the file has none."""
    table = read_table(path, known=lambda h: any(p.fullmatch(fold(h)) for p in _HEADINGS.values()))
    station, level, road = (_column(table, role) for role in _HEADINGS)
    if not station or not level or len(table.features) < 2:
        raise CauceError(
            f"The profile {table.name} lacks its columns or rows: give station_m and z_road, and "
            "road if there are several."
        )
    if not road:
        hint = r"(name|nombre)\b.*\b(road|via|carretera|camino)|road name"
        refuse_near_misses(table, (station, level), {"road": hint})
    mark = decimal_mark(f.values[name] for f in table.features for name in (station, level))
    found: dict[str | None, dict[float, float]] = defaultdict(dict)
    for number, values in enumerate((feature.values for feature in table.features), 1):
        try:
            at, z = read_station(values[station], mark), parse_number(values[level], mark)
            if at is None or z is None:
                raise CauceError("a value is empty: fill it in, or remove the row.")
            if found[fold(values[road]) if road else None].setdefault(at, z) != z:
                raise CauceError(f"station {at:g} has a second level: keep one, or name each road.")
        except CauceError as error:
            raise CauceError(f"In row {number} of the profile {table.name}, {error}") from None
    return {name: np.array(sorted(levels.items())) for name, levels in found.items()}


def _column(table: Table, role: str) -> str:
    """Of a ground level and a grade, say, neither is taken for being the first."""
    found = [name for name in table.columns if _HEADINGS[role].fullmatch(fold(name))]
    found = [name for name in found if fold(name) in ("station m", "z road", "road")] or found
    if len(found) > 1:
        raise CauceError(
            f"In {table.name}, the columns {' and '.join(found)} mean the same: rename one."
        )
    return found[0] if found else ""


def read_station(value: object, mark: str | None) -> float | None:
    """
    >>> read_station("12+345,6", None), read_station("-0+008", None), read_station("250", None)
    (12345.6, -8.0, 250.0)
    """
    if label := _LABEL.fullmatch(str(value)):
        metres = 1000 * int(label[2]) + float(label[3].replace(",", "."))
        return -metres if label[1] else metres
    return parse_number(value, mark)
