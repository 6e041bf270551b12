"""The tables that users type for hydrographs: storms, ordinates, cells and reservoirs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import CauceError
from ..headings import field_of, plain
from ..hydrology.routing import Pool
from ..limits import bounded
from ..numbers import decimal_mark, parse_number
from ..table import Feature, Table
from .tables import read_table, refuse_near_misses

_SPELLINGS = {
    "minute": ("minuto", "minutes", "minutos", "min", "t min", "time min", "tiempo min"),
    "rain_mm": ("lluvia mm", "p mm", "precipitacion mm"),
    "q_m3s": ("flow m3 s", "caudal m3 s", "gasto m3 s"),
    "distance_m": ("distance m", "distancia m"),
    "volume_m3": ("volume m3", "volumen m3"),
    "area_m2": ("area m2",),
}
_LARGEST = 1e15  # no reservoir holds so many m³
_ID_HINT = "id|basin|cuenca|subcuenca|crossing|cruce|reservoir|embalse"


class Ordinates(NamedTuple):
    interval_min: float
    flows: np.ndarray  # per mm of excess, at 1, 2, 3... intervals
    duration_min: float | None  # of that excess, if stated


def id_key(value: object) -> str:
    """An id as text, the same for 7, 7.0 and “7”."""
    return "" if value is None else str(value).strip().removesuffix(".0")


def column_of(heading: str) -> str | None:
    """The field of a heading in any of the tables of rain and floods."""
    words = plain(heading)
    spelled = (name for name, others in _SPELLINGS.items() if words in others)
    return next(spelled, None) or field_of(heading)


def _read(path: str, optional: Mapping[str, str]) -> Table:
    """With the columns under their fields' names. ``optional`` is as in refuse_near_misses."""
    table = read_table(path, known=column_of)
    names: dict[str, str] = {}
    for column in table.columns:
        if (name := column_of(column)) and names.setdefault(name, column) != column:
            both = " and ".join((names[name], column))
            raise CauceError(f"In {table.name}, the columns {both} mean the same: rename one.")
    refuse_near_misses(table, names.values(), {n: optional[n] for n in optional if n not in names})
    rows = [Feature({n: f.values[c] for n, c in names.items()}) for f in table.features]
    return Table(dict.fromkeys(names, "text"), rows, name=table.name)


def _by_id(table: Table, names: Sequence[str]) -> dict[str, np.ndarray]:
    """These columns, one array row each, for every id; under an empty id if there is none."""
    file = table.name
    if not table.columns.keys() >= set(names) or not table.features:
        raise CauceError(f"The file {file} lacks a column or has no rows: give {', '.join(names)}.")
    mark = decimal_mark(f.values[column] for f in table.features for column in names)
    groups: dict[str, list[list[float | None]]] = {}
    for number, feature in enumerate(table.features, 1):
        try:
            row = [bounded(parse_number(feature.values[column], mark)) for column in names]
        except CauceError as error:
            raise CauceError(f"In row {number} of {file}, {error}") from None
        for name, value in zip(names, row, strict=True):
            if value is None or (value < 0 and name != "z_pool"):
                raise CauceError(
                    f"In row {number} of {file}, {name} is empty or negative: give zero or more."
                )
            if abs(value) > _LARGEST:
                raise CauceError(f"In row {number} of {file}, {name} is too large: correct it.")
        groups.setdefault(id_key(feature.values.get("id")), []).append(row)
    return {key: np.array(rows, float).T for key, rows in groups.items()}


def _even(file: str, minutes: np.ndarray, values: np.ndarray) -> tuple[float, np.ndarray]:
    """The step, and the values at 1, 2, 3... steps."""
    if minutes[0] == 0:
        if values[0] or len(minutes) == 1:
            raise CauceError(
                f"The file {file} has its first value at minute 0: give each value the minute "
                "at which its step ends."
            )
        minutes, values = minutes[1:], values[1:]
    gaps = np.diff(minutes, prepend=0.0)
    if len(uneven := np.flatnonzero((np.abs(gaps - gaps[0]) > 0.02 * gaps[0]) | (gaps <= 0))):
        raise CauceError(
            f"The steps of {file} are uneven, {gaps[0]:g} min from the start and then "
            f"{gaps[uneven[0]]:g} up to minute {minutes[uneven[0]]:g}: give one row for each "
            "equal step from minute 0, with 0 where there is nothing."
        )
    if not values.any():
        raise CauceError(f"The file {file} has only zeros: check that it is the right one.")
    return float(minutes[-1] / len(minutes)), values


def read_storm(path: str, depths: str = "check") -> tuple[float, np.ndarray]:
    """The step and each step's rain. ``depths`` is steps, cumulative, or check if not stated."""
    file = Path(path).name
    # An id column here only numbers the rows.
    minutes, rain = np.hstack(list(_by_id(_read(path, {}), ("minute", "rain_mm")).values()))
    step, rain = _even(file, minutes, rain)
    never_falls = bool((np.diff(rain) >= 0).all())
    if depths == "cumulative":
        if not never_falls:
            raise CauceError(f"The rain of {file} falls, so it is not cumulative: check it.")
        return step, np.diff(rain, prepend=0.0)
    if depths == "check" and never_falls and len(rain) > 2 and np.ptp(rain[rain > 0]):
        raise CauceError(
            f"The rain of {file} never falls, so it looks cumulative: give the depth of each "
            "step, or say which it is in STORM_DEPTHS."
        )
    return step, rain


def read_ordinates(path: str) -> dict[str, Ordinates]:
    """Each id's unit hydrograph; under an empty id if there is one for all."""
    table = _read(path, {"id": _ID_HINT, "uh_m3s_mm": "uh|hu", "dur_min": "duration|duracion"})
    names = ["minute", "uh_m3s_mm" if table.find_column(["uh_m3s_mm"]) else "q_m3s"]
    groups = _by_id(table, names + ["dur_min"] * bool(table.find_column(["dur_min"])))
    if len(groups) == len(table.features) > 1:  # the ids only number the rows
        groups = {"": np.hstack(list(groups.values()))}
    return {
        key: Ordinates(*_even(Path(path).name, minutes, flows), float(rest[0][0]) if rest else None)
        for key, (minutes, flows, *rest) in groups.items()
    }


def read_cells(path: str) -> dict[str, np.ndarray]:
    """Each id's distances to the outlet and areas."""
    groups = _by_id(_read(path, {"id": _ID_HINT}), ("distance_m", "area_km2"))
    if not all(columns.any(axis=1).all() for columns in groups.values()):
        raise CauceError(f"A basin of {Path(path).name} has no distances or no area: fill them in.")
    return groups


def read_pools(path: str) -> dict[str, Pool]:
    """Each id's reservoir, from its volumes or else from its areas, by average ends."""
    table = _read(path, {"id": _ID_HINT, "volume_m3": "vol|volumen?"})
    file, by_volume = table.name, "volume_m3" in table.columns
    pools = {}
    names = ("z_pool", "volume_m3" if by_volume else "area_m2", "q_m3s")
    for key, columns in _by_id(table, names).items():
        z, size, outflow = columns[:, np.argsort(columns[0])]
        layers = np.diff(size) if by_volume else np.diff(z) * (size[1:] + size[:-1]) / 2
        if not key:
            raise CauceError(f"A row of {file} has no id: give the id of its crossing.")
        if outflow[0] or not outflow[-1] or (np.diff(outflow) < 0).any():
            raise CauceError(
                f"In {file}, the outflow of reservoir {key} must start at 0 and rise with the "
                "level: correct q_m3s."
            )
        if (layers <= 0).any() or (np.diff(z) <= 0).any():
            raise CauceError(
                f"In {file}, reservoir {key} does not hold more at each level: correct it."
            )
        pools[key] = Pool(z, np.append(0.0, np.cumsum(layers)), outflow)
    return pools
