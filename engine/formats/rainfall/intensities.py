"""Rain by duration: the annual maxima of a recording gauge, and a user's own IDF table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from ...errors import CauceError
from ...numbers import MIXED, decimal_mark, is_doubtful, parse_number
from ..sheets import Row, Sheet, read_sheets
from ..tables import require_one
from . import headings
from .cells import amount, is_number, words, year_of
from .series import fault, misaligned

_DURATION = r"\b(dur\w*|minut\w*|min)\b|^(d|t h|tiempo.*)$"
_PERIOD = r"\b(return|retorno|tr|periodo|anos|years|yrs?)\b|^t$"
_RATE = r"\bmm ?(h|hr|hora|hour|por hora|per hour)\b"
_INTENSITY = rf"{_RATE}|\bintensi|^i$"
_DEPTH = r"\b(mm|rain|depth|lluvia|lamina|precip\w*)\b"
_HOURS = r"\b(h|hrs?|horas?|hours?)\b"
_OUR_NAMES = ("return yr", "dur min", "i mm h", "rain mm")
_LABEL = re.compile(r"([^0-9]{0,16}?)([0-9]{1,5}(?:[.,][0-9]+)?)([^0-9]{0,20})")


def read_intensities(path: str | Path) -> dict[float, list[float]]:
    """The annual maximum intensities in mm/h, for each duration in minutes."""
    sheet = _sheet(path)
    found: dict[float, list[float]] = {}
    for _, minutes, intensity in _long_form(sheet, periods=False) or _by_duration(sheet):
        found.setdefault(minutes, []).append(intensity)
    if not found:
        raise CauceError(
            f"The file {sheet.file} has no intensities that Cauce recognises: give a row per year "
            "and a column per duration, or the columns dur_min and i_mm_h."
        )
    return dict(sorted(found.items()))


def read_idf_rows(path: str | Path) -> list[tuple[float, float, float]]:
    """Return period in years, duration in minutes and intensity in mm/h."""
    sheet = _sheet(path)
    rows = sorted(set(_long_form(sheet, periods=True) or _idf_grid(sheet)))
    if not rows:
        raise CauceError(
            f"The file {sheet.file} is not an IDF that Cauce recognises: give the columns "
            "return_yr, dur_min and i_mm_h, or durations down and return periods across."
        )
    for one, other in pairwise(rows):
        if one[:2] == other[:2]:
            raise CauceError(
                f"The file {sheet.file} has two values for {one[0]:g} years and {one[1]:g} "
                "minutes: keep one."
            )
    return rows


def _sheet(path: str | Path) -> Sheet:
    sheets = [s for s in read_sheets(path) if s.rows]
    tables = [s for s in sheets if sum(sum(map(is_number, r.cells)) > 1 for r in s.rows) > 1]
    require_one(tables)
    sheet = next(iter(tables or sheets), Sheet(Path(path).name, "", ()))
    margin = min(
        (next(c for c, x in enumerate(r.cells) if x is not None) for r in sheet.rows), default=0
    )
    sheet = replace(sheet, rows=tuple(Row(r.number, r.cells[margin:]) for r in sheet.rows))
    for row in sheet.rows[:20]:
        if re.search(
            r"\b(in h|in hr|inch\w*|pulg\w*|mm min|cm|l s ha)\b", words(headings.line(row))
        ):
            raise fault(sheet, row, "the rain is in neither mm nor mm/h: convert it.")
    return sheet


def _reader(sheet: Sheet) -> Callable[[Row, int], float | None]:
    mark = decimal_mark(cell for row in sheet.rows for cell in row.cells)

    def read(row: Row, column: int) -> float | None:
        try:
            value = amount(row[column], mark)
        except CauceError as error:
            raise fault(sheet, row, str(error)) from None
        return None if value is None or value < 0 or value in (999, 999.9, 9999) else value

    return read


def _says(pattern: str, cell: object) -> bool:
    return bool(re.search(pattern, words(cell)))


def _in_hours(cell: object) -> bool:
    return _says(_HOURS, re.sub(_RATE, "", words(cell)))


def _label(cell: object) -> float | None:
    """The number in a heading such as “5 min” or “T = 25”."""
    match = _LABEL.fullmatch(str(cell))
    return (float(match[2].replace(",", ".")) or None) if match else None


def _check_labels(sheet: Sheet, row: Row, cells: Iterable[object]) -> None:
    """A duration of 1.440 or a return period of 1,000 has no neighbours to settle it."""
    for match in filter(None, (_LABEL.fullmatch(c) for c in cells if isinstance(c, str))):
        if is_doubtful(match[2]):
            try:
                parse_number(match[2], MIXED)
            except CauceError as error:
                raise fault(sheet, row, str(error)) from None


def _long_form(sheet: Sheet, periods: bool) -> list[tuple[float, float, float]]:
    for top, header in enumerate(sheet.rows[:20]):
        free = {c: x for c, x in enumerate(header.cells) if x is not None and not _label(x)}
        free = dict(sorted(free.items(), key=lambda item: words(item[1]) not in _OUR_NAMES))
        rate, duration, period, depth = (
            next((c for c in list(free) if _says(pattern, free[c]) and free.pop(c)), None)
            for pattern in (_INTENSITY, _DURATION, _PERIOD, _DEPTH)
        )
        value = depth if rate is None else rate
        gridded = any(len(_across(row)) > 1 and row[0] is None for row in sheet.rows[top:][:2])
        if duration is None or value is None or (periods and period is None):
            continue
        # Under a grid's headings come its durations; under a list's, a duration and a value.
        below = sheet.rows[top + 1 :][:1]
        if gridded and not all(
            words(header[c]) in _OUR_NAMES and is_number(row[c])
            for row in below
            for c in (duration, value)
        ):
            continue
        if len(_across(header)) > 1:
            continue
        read, rows = _reader(sheet), []
        for row in sheet.rows[top + 1 :]:
            if not is_number(row[duration]) and not is_number(row[value]):
                continue
            if len(row.cells) > len(header.cells):
                raise misaligned(sheet, row)
            years = read(row, period) if periods and period is not None else 1.0
            minutes, rain = read(row, duration), read(row, value)
            if not years or not minutes:
                raise fault(sheet, row, "a duration or return period is not positive: correct it.")
            minutes *= 60 if _in_hours(header[duration]) else 1
            if rain is not None:
                rows.append((years, minutes, rain * 60 / minutes if rate is None else rain))
        return rows
    return []


def _across(row: Row) -> dict[int, float]:
    return {c: n for c, x in enumerate(row.cells) if (n := _label(x)) and not year_of(x)}


def _grid(sheet: Sheet) -> tuple[Row, dict[int, float], list[Row], str] | None:
    """The header, its numbers, the rows of values, and all the words around them."""
    for top, header in enumerate(sheet.rows[:20]):
        across = _across(header)
        below = sheet.rows[top + 1 :]
        rows = [r for r in below if any(is_number(r[c]) for c in across)]
        rows = [row for row in rows if not headings.is_summary(row)]
        filled = sum(cell is not None for cell in header.cells)
        if len(across) < max(2, filled - 3) or not rows or year_of(header[0]):
            continue
        if is_number(header[0]) and sheet.spaced:
            raise misaligned(sheet, header)
        for row in rows:
            short = sheet.spaced and len(row.cells) < len(header.cells)
            if short or len(row.cells) > len(header.cells):
                raise misaligned(sheet, row)
        if len({words(header[column]) for column in across}) < len(across):
            raise fault(sheet, header, "two columns have the same heading: keep one.")
        _check_labels(sheet, header, (header[column] for column in across))
        around = [row for row in sheet.rows if row.number < rows[0].number]
        return header, across, rows, " ".join(map(headings.line, around))
    return None


def _minutes(sheet: Sheet, cells: Iterable[object], text: str) -> list[float]:
    labels = [(_label(cell) or 0.0, re.sub("[0-9]", " ", str(cell))) for cell in cells]
    hours = bool(re.search(rf"\b(dur\w*|tiempo|time)( en| in)? {_HOURS}", words(text)))
    found, bare = [], []
    for number, unit in labels:
        if _in_hours(unit):
            found.append(number * 60)
        elif _says(r"\b(d|dias?|days?)$", unit) and not unit[:1].isalpha():
            found.append(number * 1440)
        elif _says(r"\bm(in\w*)?\b", unit) or "'" in unit:
            found.append(number)
        else:
            found.append(number * (60 if hours else 1))
            bare.append(number)
    small = bare and max(bare) <= (72 if min(bare) < 5 else 24)
    unsure = small and not hours and (len(bare) < len(found) or not _says(r"\bmin", text))
    if unsure or len(set(found)) < len(found):
        raise CauceError(
            f"The durations of {sheet.file} repeat, or may be in hours or in minutes: write each "
            "once with its unit, as in “30 min” or “2 h”."
        )
    return found


def _rises(lines: Iterable[Iterable[tuple[float, float | None]]]) -> bool:
    """Whether the values of most lines grow with their keys."""
    known = (sorted((key, value) for key, value in line if value) for line in lines)
    return sum(1 if line[-1][1] > line[0][1] else -1 for line in known if len(line) > 1) > 0


def _are_depths(sheet: Sheet, text: str, rises: bool) -> bool:
    """Depth grows with duration and intensity falls, so the values must bear out the unit."""
    depths = not _says(_RATE, text) and _says(r"\bmm\b", text)
    if depths != rises:
        raise CauceError(
            f"The values of {sheet.file} {'grow' if rises else 'fall'} with duration, as "
            f"{'depths' if rises else 'intensities'} do, but it does not say so: correct them, or "
            f"give the unit as {'mm' if rises else 'mm/h'} in the title."
        )
    return depths


def _by_duration(sheet: Sheet) -> list[tuple[float, float, float]]:
    if (grid := _grid(sheet)) is None:
        return []
    header, across, rows, text = grid
    read, minutes = _reader(sheet), _minutes(sheet, (header[c] for c in across), text)
    lines = [[(m, read(row, c)) for m, c in zip(minutes, across, strict=True)] for row in rows]
    depths = _are_depths(sheet, text, _rises(lines))
    return [
        (1.0, m, value * 60 / m if depths else value)
        for line in lines
        for m, value in line
        if value is not None
    ]


def _idf_grid(sheet: Sheet) -> list[tuple[float, float, float]]:
    if (grid := _grid(sheet)) is None or min(grid[1]) == 0:
        return []
    header, across, rows, text = grid
    side = min(across) - 1
    for row in rows:
        _check_labels(sheet, row, [row[side]])
        if not _label(row[side]):
            raise fault(sheet, row, "the duration or return period cannot be read: correct it.")
    read = _reader(sheet)
    tops, sides = [header[c] for c in across], [row[side] for row in rows]
    table = [[read(row, column) for column in across] for row in rows]
    if not _durations_across(sheet, header[side], tops, sides, table):
        tops, sides, table = sides, tops, [list(line) for line in zip(*table, strict=True)]
        text = f"{text} {header[side]}"
    minutes = _minutes(sheet, tops, text)
    lines = [list(zip(minutes, line, strict=True)) for line in table]
    depths = _are_depths(sheet, text, _rises(lines))
    return [
        (_label(period) or 0.0, m, value * 60 / m if depths else value)
        for period, line in zip(sides, lines, strict=True)
        for m, value in line
        if value is not None
    ]


def _durations_across(
    sheet: Sheet,
    corner: object,
    tops: list[object],
    sides: list[object],
    table: list[list[float | None]],
) -> bool:
    """By the units of the labels; else by the way the values fall; else by the corner."""

    def vote(cell: object) -> int:
        text = re.sub("[0-9]", " ", str(cell))
        return (_says(_DURATION, text) or _in_hours(text)) - _says(_PERIOD, text)

    def rises(labels: list[object], lines: Iterable[Iterable[float | None]]) -> bool:
        keys = [_label(label) or 0.0 for label in labels]
        return _rises(zip(keys, line, strict=True) for line in lines)

    evidence = (
        sum(map(vote, tops)) - sum(map(vote, sides))
        or rises(sides, zip(*table, strict=True)) - rises(tops, table)
        or -vote(corner)
    )
    if not evidence:
        raise CauceError(
            f"The file {sheet.file} does not show which way its durations run: write them with "
            "their unit, as in “30 min”."
        )
    return evidence > 0
