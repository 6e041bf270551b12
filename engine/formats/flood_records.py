"""What was recorded during one storm: the flood, its rain and the gauges' mass curves."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..errors import CauceError
from ..limits import SHORTEST_STEP_MIN, bounded
from ..numbers import decimal_mark, parse_number
from .flood_tables import column_of
from .sheets import Row, Sheet
from .tables import find_table


def read_flood(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """Minutes and flows in m³/s. The steps need not be equal."""
    minutes, columns = _read(path, "q_m3s")
    if len(minutes) < 3:
        raise CauceError(
            f"The file {Path(path).name} has fewer than three flows: give the whole flood."
        )
    return minutes, next(iter(columns.values()))


def read_rain(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """The minutes at which equal steps end, and the mm of each."""
    minutes, columns = _read(path, "rain_mm")
    _require_equal_steps(path, minutes)
    return minutes, next(iter(columns.values()))


def read_mass_curves(path: str | Path) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Minutes in equal steps, and each gauge's accumulated mm. Both start with a zero."""
    name = Path(path).name
    minutes, curves = _read(path, None)
    if any(curve[0] > 0 for curve in curves.values()):
        if minutes[0] <= 0 or not np.allclose(np.diff(minutes), minutes[0], rtol=1e-3):
            raise CauceError(
                f"In {name}, the start of the storm is not known: begin with a row of 0 mm."
            )
        minutes = np.append(0.0, minutes)
        curves = {gauge: np.append(0.0, curve) for gauge, curve in curves.items()}
    _require_equal_steps(path, minutes)
    for gauge, curve in curves.items():
        if (falls := np.diff(curve) < 0).any():
            raise CauceError(
                f"In {name}, the rain of {gauge} falls at minute {minutes[1:][falls][0]:g}: give "
                "accumulated depths."
            )
    return minutes - minutes[0], curves


def _require_equal_steps(path: str | Path, minutes: np.ndarray) -> None:
    steps = np.diff(minutes)
    if len(steps) == 0:
        raise CauceError(
            f"The file {Path(path).name} has one row: add a row of 0 mm at the start of the rain."
        )
    if (uneven := ~np.isclose(steps, steps[0], rtol=1e-3)).any():
        raise CauceError(
            f"In {Path(path).name}, the step changes at minute {minutes[1:][uneven][0]:g}: give "
            "equal steps, with a row for the dry ones too."
        )


def _read(path: str | Path, field: str | None) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The minutes, and the column of ``field``; without one, every other column."""
    sheet = find_table(path, known=lambda heading: column_of(heading) in ("minute", field or ""))
    header, wanted = sheet.rows[0], field or "one for each gauge"
    fields = {i: column_of(cell) for i, cell in enumerate(header.cells) if cell}
    times = [i for i in fields if fields[i] == "minute"]
    others = [i for i in fields if i not in times and field in (None, fields[i])]
    if len(times) > 1 or (field and len(others) > 1):
        raise CauceError(f"In {sheet.place(header)}, a column appears twice: keep one.")
    if times and others and len(sheet.rows) > 1:
        minutes, *columns = _numbers(sheet, times + others)
        names = (header[i].removesuffix(" (mm)") for i in others)
        return minutes, dict(zip(names, columns, strict=True))
    raise CauceError(
        f"The file {Path(path).name} lacks its headings or its rows: give the columns minute and "
        f"{wanted}."
    )


def _numbers(sheet: Sheet, columns: list[int]) -> np.ndarray:
    header, *rows = sheet.rows
    mark = decimal_mark(row[column] for row in rows for column in columns)

    def number(row: Row, column: int) -> float:
        value = bounded(parse_number(row[column], mark))
        if value is None:
            raise CauceError(f"{header[column]} is empty: fill it in.")
        if value < 0 and column != columns[0]:
            raise CauceError(f"{header[column]} is {value:g}: give zero or more.")
        return value

    found: list[list[float]] = []
    for row in rows:
        try:
            found.append([number(row, column) for column in columns])
            if len(found) > 1 and found[-1][0] < found[-2][0] + SHORTEST_STEP_MIN:
                raise CauceError("time does not advance: put the minutes in rising order.")
        except CauceError as error:
            raise CauceError(f"In {sheet.place(row)}, {error}") from None
    return np.array(found).T
