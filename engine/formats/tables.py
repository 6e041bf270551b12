"""A table with one header row, from CSV or xlsx."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from ..errors import CauceError
from ..table import Feature, Table
from .sheets import read_sheets


def read_table(path: str | Path, sheet_name: str = "") -> Table:
    """Every column is text; a step reads the numbers that it needs. Titles are passed over."""
    sheets = [s for s in read_sheets(path) if s.rows and sheet_name in ("", s.name)]
    if not sheets:
        raise CauceError(f"The file {Path(path).name} has no rows: check that it is the right one.")
    sheet = sheets[0]
    filled = [sum(cell is not None for cell in row.cells) for row in sheet.rows]
    top = next(index for index, count in enumerate(filled) if count > max(filled[:20]) / 2)
    header, rows = sheet.rows[top], sheet.rows[top + 1 :]
    names = {i: str(cell) for i, cell in enumerate(header.cells) if cell is not None}
    for name, count in Counter(name.lower() for name in names.values()).items():
        if count > 1:
            raise CauceError(
                f"In {sheet.place(header)}, two columns are called {name}: rename one."
            )
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise CauceError(
                f"In {sheet.place(row)}, there are more values than headings: give every column a "
                "heading, and use semicolons between numbers that have decimal commas."
            )
    features = [Feature({name: row[i] for i, name in names.items()}) for row in rows]
    source = Path(path).resolve().as_posix() + (f"|layername={sheet_name}" if sheet_name else "")
    return Table(dict.fromkeys(names.values(), "text"), features, name=sheet.file, source=source)
