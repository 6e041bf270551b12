"""What was recorded during one storm: the flood, its rain and the gauges' mass curves."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..errors import CauceError
from ..limits import SHORTEST_STEP_MIN, bounded
from ..numbers import decimal_mark, parse_number
from .sheets import Row, Sheet, read_sheets
from .text import fold

_MINUTE = ("minute", "minutes", "minuto", "minutos", "min", "t min", "time min", "tiempo min")
_FLOW = ("q m3s", "q m3 s", "flow m3 s", "caudal m3 s", "gasto m3 s")
_RAIN = ("rain mm", "p mm", "lluvia mm", "precipitacion mm")


def read_flood(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """Minutes and flows in m³/s. The steps need not be equal."""
    minutes, columns = _read(path, "q_m3s", _FLOW)
    if len(minutes) < 3:
        raise CauceError(
            f"The file {Path(path).name} has fewer than three flows: give the whole flood."
        )
    return minutes, next(iter(columns.values()))


def read_rain(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """The minutes at which equal steps end, and the mm of each."""
    minutes, columns = _read(path, "rain_mm", _RAIN)
    _require_equal_steps(path, minutes)
    return minutes, next(iter(columns.values()))


def read_mass_curves(path: str | Path) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Minutes in equal steps, and each gauge's accumulated mm. Both start with a zero."""
    name = Path(path).name
    minutes, curves = _read(path, "one for each gauge", ())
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


def _read(
    path: str | Path, wanted: str, headings: tuple[str, ...]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The minutes, and the column with one of ``headings``; without any, every other column."""
    for sheet in read_sheets(path):
        for top, header in enumerate(sheet.rows):
            folded = [fold(cell) for cell in header.cells]
            time = next((i for i, name in enumerate(folded) if name in _MINUTE), None)
            others = [
                i
                for i, name in enumerate(folded)
                if name and i != time and (name in headings or not headings)
            ]
            if time is None or not others or top + 1 == len(sheet.rows):
                continue
            if len({folded[i] for i in others}) < len(others) or (headings and len(others) > 1):
                raise CauceError(f"In {sheet.place(header)}, a column appears twice: keep one.")
            minutes, *columns = _numbers(sheet, top, [time, *others])
            return minutes, {str(header[i]): c for i, c in zip(others, columns, strict=True)}
    raise CauceError(
        f"The file {Path(path).name} lacks its headings or its rows: give the columns minute and "
        f"{wanted}."
    )


def _numbers(sheet: Sheet, top: int, columns: list[int]) -> np.ndarray:
    header, rows = sheet.rows[top], sheet.rows[top + 1 :]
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
            if len(row.cells) > len(header.cells):
                raise CauceError(
                    "there are more values than headings: use semicolons between numbers that "
                    "have decimal commas."
                )
            found.append([number(row, column) for column in columns])
            if len(found) > 1 and found[-1][0] < found[-2][0] + SHORTEST_STEP_MIN:
                raise CauceError("time does not advance: put the minutes in rising order.")
        except CauceError as error:
            raise CauceError(f"In {sheet.place(row)}, {error}") from None
    return np.array(found).T
