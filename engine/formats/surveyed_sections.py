"""Surveyed river sections and bed profiles, and ``station:level`` text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..errors import CauceError
from ..numbers import decimal_mark, parse_groups, parse_number
from ..table import Table
from .lookup import class_key
from .road_profile import read_station
from .tables import read_table, refuse_near_misses
from .text import fold

_HEADINGS = {
    "crossing": "crossing|cruce|puente|bridge",
    "section": "section|seccion|name|nombre|xs",
    "river_m": "river|river station|rs|(progresiva|abscisa|cadenamiento|estacion) (del )?"
    "(rio|cauce)|rio",
    "station": "station|offset|x|distance|distancia|estacion|chainage|cadenamiento|progresiva|"
    "abscisa",
    "level": "z|level|elevation|ground|cota|(cota|elevacion) (del )?terreno|elevacion|terreno",
    "n": "n|manning|manning (s )?n|n manning|n de manning|roughness|rugosidad",
    "bank": "bank|margen|orilla|ribera",
    "z_mark": "z mark|mark|high water|high water mark|water level|huella|marca|nivel del agua|na",
}
_HINTS = {
    "crossing": "crossing|cruce",
    "section": "section|seccion",
    "river_m": "^(river|rio|rs)",
    "n": "mann?ing|roughness|rugosidad",
    "bank": "banks?|margen(es)?|orillas?",
    "z_mark": "high water|water level|huellas?|nivel (de|del) aguas?",
}
_CHAINAGES = "chainage|cadenamiento|progresiva|abscisa"
CUT_LENGTHS = (253, 254)  # of text that a shapefile has cut; a semicolon shows that it is whole
_NOT_BANK = ("", "0", "no", "false")


@dataclass
class SurveyedSection:
    crossing: str
    name: str
    points: list[tuple[float, float]] = field(default_factory=list)
    manning: list[tuple[float, float]] = field(default_factory=list)  # station, n to its right
    banks: list[float] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)  # river_m and z_mark
    fault: str = ""


def pairs_to_text(points: Iterable[Sequence[float]]) -> str:
    """
    >>> pairs_to_text([(0, 3812.456), (1250.5, 3810)])
    '0:3812.456 1250.5:3810'
    """
    text = " ".join(":".join(f"{round(v, 4) + 0.0:.10g}" for v in point) for point in points)
    return f"{text};" if len(text) in CUT_LENGTHS else text


def pairs_from_text(text: str, name: str) -> np.ndarray:
    """Rows of a station and a value, from the field ``name``."""
    if len(text) in CUT_LENGTHS and not text.endswith(";"):
        raise CauceError(
            f"{name} seems cut short by a shapefile: keep the sections in a GeoPackage, or end the "
            "text with a semicolon if it is whole."
        )
    pairs = parse_groups(text, 2, name)
    if pairs is None:
        raise CauceError(f"{name} cannot be read: write pairs such as 0:103 4:100 8:103.")
    points = np.array(pairs, float).reshape(-1, 2)
    if (np.diff(points[:, 0]) < 0).any():
        raise CauceError(f"The stations of {name} go backwards: list them from left to right.")
    return points


def _means(pattern: str, heading: str) -> bool:
    return bool(re.fullmatch(f"({pattern})( m| msnm| m s n m)?", fold(heading)))


def _columns(table: Table) -> dict[str, str]:
    def matching(pattern: str) -> list[str]:
        return [c for c in table.columns if _means(pattern, c)]

    found = {key: matching(pattern) for key, pattern in _HEADINGS.items()}
    # Beside an offset across the river, a chainage is the distance along it.
    chainages = matching(_CHAINAGES)
    if len(found["station"]) == 2 and len(chainages) == 1 and not found["river_m"]:
        found["river_m"] = chainages
        found["station"].remove(chainages[0])
    for columns in found.values():
        if len(columns) > 1:
            raise CauceError(
                f"In {table.name}, the columns {' and '.join(columns)} mean the same: rename one."
            )
    if not found["station"] or not found["level"]:
        raise CauceError(
            f"The table {table.name} has the columns {', '.join(table.columns)}: give it station "
            "and elevation, or distancia and cota."
        )
    chosen = {key: columns[0] for key, columns in found.items() if columns}
    refuse_near_misses(table, chosen.values(), {k: _HINTS[k] for k in _HINTS if k not in chosen})
    return chosen


def _rows(path: str) -> tuple[str, list[dict[str, object]], str | None]:
    table = read_table(path, known=lambda heading: _means("|".join(_HEADINGS.values()), heading))
    columns = _columns(table)
    rows = [{key: f.values[name] for key, name in columns.items()} for f in table.features]
    if not rows:
        raise CauceError(f"The table {table.name} has only headings: fill it in.")
    numeric = ("station", "level", "n", "river_m", "z_mark")
    numbers = (row.get(key) for row in rows for key in numeric)
    return table.name, rows, decimal_mark(numbers)


def read_surveyed(path: str) -> list[SurveyedSection]:
    """One row a point. A section's name, crossing and river station hold until the next."""
    name, rows, mark = _rows(path)
    sections: dict[tuple[str, str], SurveyedSection] = {}
    crossing, label = "", "1"
    naming = "section" if "section" in rows[0] else "river_m"
    for number, row in enumerate(rows, 1):
        crossing = class_key(row.get("crossing")) or crossing
        label = class_key(row.get(naming)) or label
        section = sections.setdefault((crossing, label), SurveyedSection(crossing, label))
        try:
            _add_point(section, row, mark)
        except CauceError as error:
            section.fault = section.fault or f"In row {number} of {name}, {error}"
    return list(sections.values())


def _add_point(section: SurveyedSection, row: dict[str, object], mark: str | None) -> None:
    station, level = read_station(row["station"], mark), parse_number(row["level"], mark)
    if station is None or level is None:
        raise CauceError("the station or the level is empty: fill it in, or remove the row.")
    if section.points and station < section.points[-1][0]:
        raise CauceError("the station goes backwards: list each section from left to right.")
    section.points.append((station, level))
    manning = parse_number(row.get("n"), mark)
    if manning is not None and not 0 < manning <= 1:
        raise CauceError(f"n is {manning:g}: give a value above 0 and up to 1.")
    if manning and not section.manning and station > section.points[0][0]:
        raise CauceError("n starts after the first point: give it on the first row too.")
    if manning and (not section.manning or manning != section.manning[-1][1]):
        section.manning.append((station, manning))
    if fold(row.get("bank")) not in _NOT_BANK:
        section.banks.append(station)
        if len(section.banks) > 2:
            raise CauceError("a third bank is marked: mark only the left and the right one.")
    for key in ("river_m", "z_mark"):
        value = read_station(row.get(key), mark)
        if value is not None and section.values.setdefault(key, value) != value:
            raise CauceError(f"the section has a second {key}: keep one, or name each section.")


def read_bed_profile(path: str) -> np.ndarray:
    """Rows of chainage and level, by growing chainage."""
    name, rows, mark = _rows(path)
    try:
        points = [(read_station(r["station"], mark), parse_number(r["level"], mark)) for r in rows]
    except CauceError as error:
        raise CauceError(f"In {name}, {error}") from None
    found = np.unique(np.array(points, float), axis=0)
    if len(found) < 2 or np.isnan(found).any() or not np.diff(found[:, 0]).all():
        raise CauceError(f"The profile {name} needs two chainages or more, each with one level.")
    return found
