"""A table with one header row, from CSV or xlsx: its sheet, its headings and its rows."""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import CauceError
from ..headings import field_of, plain, resembles, split_unit, unit_of
from ..numbers import MIXED, column_mark, decimal_mark, is_doubtful, parse_number
from ..table import Feature, Table
from .sheets import Percentage, Row, Sheet, read_sheets

#: Whether a heading is one that the reader looks for.
Known = Callable[[str], object]
SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx")
_TITLE_ROWS = 30
_TOTAL = re.compile(r"(sub ?)?total(es|s)?|suma?|sumatoria")
_FOOTNOTE = re.compile(r"#.*\s|(notas?|notes?|fuente|source|elaborado( por)?)\s*:", re.IGNORECASE)


def read_table(path: str | Path, sheet_name: str = "", known: Known = field_of) -> Table:
    """Every column is text; a step reads the numbers that it needs."""
    sheet = find_table(path, sheet_name, known)
    header, *rows = sheet.rows
    names = {i: cell for i, cell in enumerate(header.cells) if cell is not None}
    features = [Feature({name: row[i] for i, name in names.items()}) for row in rows]
    layer = sheet_name or sheet.name
    source = Path(path).resolve().as_posix() + (f"|layername={layer}" if layer else "")
    return Table(dict.fromkeys(names.values(), "text"), features, name=sheet.file, source=source)


def find_table(path: str | Path, sheet_name: str = "", known: Known = field_of) -> Sheet:
    """The row of headings and then those of values, without titles, units, totals or notes."""
    sheets = [s for s in read_sheets(path) if s.rows and sheet_name in ("", s.name)]
    if not sheets:
        raise CauceError(f"The file {Path(path).name} has no rows: check that it is the right one.")
    found = [(sheet, *_header(sheet, known)) for sheet in sheets]
    # One known word may be a cover page's; two, or the most that any sheet has, make a table.
    enough = min(2, max(hits for _, _, hits in found))
    found = [each for each in found if each[2] >= enough]
    found = [each for each in found if each[0].rows[each[1] + 1 :]] or found[:1]
    if enough:
        require_one([sheet for sheet, _, _ in found])
    sheet, top, _ = found[0]
    header, rows = sheet.rows[top], list(sheet.rows[top + 1 :])
    rows = [row for row in rows if row.cells != header.cells and not _is_footnote(row)]
    units = rows.pop(0) if rows and _are_units(rows[0]) else Row(0, ())
    header = _headings(sheet, header, units)
    mark = decimal_mark(cell for row in rows for cell in row.cells)
    rows = _without_totals(rows, mark)
    for row in rows:
        _check_width(sheet, header, row)
    if sheet.separator == ";" and not mark:
        _check_thousands(sheet, header, rows)
    return replace(sheet, rows=(header, *_percentages(header, rows)))


def require_one(sheets: Sequence[Sheet]) -> None:
    if len(sheets) > 1:
        raise CauceError(
            f"The file {sheets[0].file} has a table on each of the sheets "
            f"{', '.join(sheet.name for sheet in sheets)}: save the right one in a file of its own."
        )


def refuse_near_misses(table: Table, used: Collection[Any], optional: Mapping[str, str]) -> None:
    """``optional`` has the columns that were not found, each with a pattern of words that betray
    it. Were a column meant as one of them passed over, a default would take its place unseen.
    """
    for column, (name, hint) in itertools.product(table.columns, optional.items()):
        hinted = hint and re.search(rf"\b({hint})\b", plain(column))
        filled = (feature.values.get(column) is not None for feature in table.features)
        if column not in used and (hinted or resembles(column, name)) and any(filled):
            raise CauceError(
                f"In {table.name}, the column “{column}” may be meant as {name}: call it so and "
                "check its unit, or remove it."
            )


def _header(sheet: Sheet, known: Known) -> tuple[int, int]:
    """The row with most known headings, else the first that is half full; and how many it has."""
    rows = sheet.rows[:_TITLE_ROWS]
    filled = [sum(cell is not None for cell in row.cells) for row in rows]
    hits = [sum(isinstance(c, str) and bool(known(c)) for c in row.cells) for row in rows]
    full = [index for index, count in enumerate(filled) if count > max(filled) / 2]
    top = max(range(len(rows)), key=lambda i: (hits[i] * (i in full or hits[i] > 1), i in full))
    return top, hits[top]


def _is_footnote(row: Row) -> bool:
    return len(row.cells) == 1 and bool(_FOOTNOTE.match(str(row[0])))


def _are_units(row: Row) -> bool:
    """Dashes, for pure numbers, count too: a row of nothing else holds no value."""
    return all(unit_of(str(cell)) is not None for cell in row.cells if cell is not None)


def _headings(sheet: Sheet, header: Row, units: Row) -> Row:
    names = [None if cell is None else " ".join(str(cell).split()) for cell in header.cells]
    for index, name in enumerate(names):
        unit = unit_of(str(units[index] or ""))
        if not name or not unit or unit in (split_unit(name)[1], unit_of(name)):
            continue
        names[index] = both = f"{name} ({units[index].strip('()[]')})"
        if split_unit(name)[1] and not field_of(both):
            raise CauceError(
                f"In {sheet.place(units)}, the unit {units[index]} contradicts the heading {name}: "
                "correct one of them."
            )
    for name, count in Counter(name.lower() for name in names if name).items():
        if count > 1:
            raise CauceError(
                f"In {sheet.place(header)}, two columns are called {name}: rename one."
            )
    return replace(header, cells=tuple(names))


def _without_totals(rows: list[Row], mark: str | None) -> list[Row]:
    """A row called Total goes only if it adds up others, for a whole basin may be called so."""

    def number(cell: object) -> float | None:
        with contextlib.suppress(CauceError):
            return parse_number(cell, mark)
        return None

    def adds_up(total: Row, above: list[Row]) -> bool:
        return all(
            math.isclose(value, sum(number(row[i]) or 0.0 for row in above), rel_tol=0.01)
            for i, cell in enumerate(total.cells)
            if (value := number(cell)) is not None
        )

    kept: list[Row] = []
    start = 0
    for row in rows:
        label = next(cell for cell in row.cells if cell is not None)
        called = isinstance(label, str) and label[0].isalpha() and _TOTAL.fullmatch(plain(label))
        if called and (adds_up(row, kept[start:]) or adds_up(row, kept)):
            start = len(kept)
        else:
            kept.append(row)
    return kept


def _check_width(sheet: Sheet, header: Row, row: Row) -> None:
    # An empty last cell can hide the extra one that a decimal comma makes.
    split = (
        sheet.separator == ","
        and row.width > header.width
        and re.search(r"(^|,)-?[0-9]+,[0-9]+(,|$)", ",".join(cell or "" for cell in row.cells))
    )
    if split or len(row.cells) > len(header.cells):
        raise CauceError(
            f"In {sheet.place(row)}, there are more values than headings: give every column a "
            "heading, and use semicolons between numbers that have decimal commas."
        )
    if sheet.spaced and len(row.cells) < len(header.cells):
        raise CauceError(
            f"In {sheet.place(row)}, there are fewer values than headings, and spaces do not show "
            "which is missing: save the table as CSV."
        )


def _check_thousands(sheet: Sheet, header: Row, rows: list[Row]) -> None:
    """Semicolons go with points between thousands, which no decimal comma is here to betray."""
    for column in range(len(header.cells)):
        if column_mark([row[column] for row in rows]) == MIXED:
            for row in (row for row in rows if is_doubtful(row[column])):
                try:
                    parse_number(row[column], MIXED)
                except CauceError as error:
                    raise CauceError(f"In {sheet.place(row)}, {error}") from None


def _percentages(header: Row, rows: list[Row]) -> list[Row]:
    """Under a heading in per cent, 35 % is 35, though a spreadsheet keeps it as 0.35."""
    columns = {i for i, name in enumerate(header.cells) if "pct" in plain(name or "").split()}

    def shown(column: int, cell: Any) -> Any:
        if isinstance(cell, Percentage):
            return round(100 * cell, 10) if column in columns else float(cell)
        if column in columns and isinstance(cell, str):
            return cell.removesuffix("%").rstrip() or None
        return cell

    return [replace(r, cells=tuple(itertools.starmap(shown, enumerate(r.cells)))) for r in rows]
