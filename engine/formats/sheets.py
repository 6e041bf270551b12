"""Every table that Cauce reads from a file, as rows of cells: CSV, plain text or xlsx."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import CauceError
from .formulas import unguarded
from .text import decode, read_bytes

_VALUE = re.compile(
    r"[+\-−]?([0-9]*[.,])?[0-9]+|[+\-−]?[0-9]{1,3}([.,\s][0-9]{3})+[.,][0-9]+|"
    r"[0-9]{1,4}(?P<sign>[-/.])[0-9]{1,2}(?P=sign)[0-9]{1,4}([ T][0-9:]+)?"
)
_SEPARATORS = ("\t", ";", ",", "|", " ")
# What zipfile and openpyxl raise on a damaged or encrypted workbook.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)


_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n)', re.IGNORECASE)
_END = "\uffff"  # not a character; put after the text, it shows whether the last quote was closed
# A formula with no result beside it, as programs other than spreadsheets write it.
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


class Percentage(float):
    """A fraction that a spreadsheet shows in per cent."""


@dataclass(frozen=True)
class Row:
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[Any, ...]  # trimmed text, numbers or dates; None where empty
    width: int = 0  # with the empty cells at its end

    def __getitem__(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else None


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str  # empty for a text file
    rows: tuple[Row, ...]  # without the blank ones
    separator: str = ""

    @property
    def spaced(self) -> bool:
        """Spaces part the cells, so an empty one cannot be seen."""
        return self.separator == " "

    def place(self, row: Row) -> str:
        return (
            f"{self.file}, sheet {self.name}, row {row.number}"
            if self.name
            else (f"{self.file}, line {row.number}")
        )


def read_sheets(path: str | Path) -> list[Sheet]:
    name, data = Path(path).name, read_bytes(path, limits.TABLE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(name, data)
    text = decode(data)
    if data.startswith(b"\xd0\xcf\x11\xe0") or "\0" in text:
        raise CauceError(
            f"The file {name} is not a table that Cauce reads: save it as CSV or xlsx."
        )
    try:
        stated = _STATED_SEPARATOR.match(text)
        text = text[stated.end() :] if stated else text
        separator = stated[1] if stated and stated[1] in _SEPARATORS else _separator(text)
        limits.check_table(name, lines := text.count("\n"), lines + text.count(separator))
        *rows, last = _split(f"{text}\n{_END}", separator)
        if last.cells != (_END,):
            line = rows[-1].number + 1 if rows else 1
            raise CauceError(
                f"In {name}, a quote opens at line {line} and never closes: remove it."
            )
        return [Sheet(name, "", tuple(rows), separator)]
    except csv.Error as error:
        raise CauceError(f"The file {name} cannot be read ({error}): check its quotes.") from None


def _row(number: int, raw: Any) -> Row:
    cells = [(c.replace("\u200b", "").strip() or None) if isinstance(c, str) else c for c in raw]
    width = len(cells)
    while cells and cells[-1] is None:
        cells.pop()
    return Row(number, tuple(cells), width)


def _split(text: str, separator: str) -> tuple[Row, ...]:
    if separator == " ":
        rows = [_row(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]
    else:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        rows = [_row(reader.line_num, map(unguarded, cells)) for cells in reader]
    return tuple(row for row in rows if row.cells)


def _separator(text: str) -> str:
    """The one that frees most numbers and dates. Spaces count only if no other does nearly so."""
    sample = "\n".join(text[:200_000].split("\n")[:400])

    def score(separator: str) -> tuple[float, int]:
        rows = [row.cells for row in _split(sample, separator) if len(row.cells) > 1]
        values = sum(1 for row in rows for cell in row if cell and _VALUE.fullmatch(cell))
        return (values * 0.8, 0) if separator == " " else (values, len(rows))

    return max(_SEPARATORS, key=score)


def _workbook(name: str, data: bytes) -> list[Sheet]:
    import openpyxl  # slow to load, and most files are text

    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        limit = limits.Workbook(name, size)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for page in book.worksheets:
                page.reset_dimensions()
                rows = (_row(n, map(_value, row)) for n, row in limit.numbered(page.iter_rows()))
                sheets.append(Sheet(name, page.title, tuple(row for row in rows if row.cells)))
        _require_results(name, data)
        return sheets
    except _DAMAGE:
        raise CauceError(
            f"The file {name} is not a sound xlsx workbook: save it again as xlsx or CSV."
        ) from None


def _value(cell: Any) -> Any:
    is_number = type(cell.value) in (int, float)
    # A sign between quotes or after a backslash is only printed, and scales nothing.
    if is_number and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Percentage(cell.value)
    return cell.value


def _require_results(name: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        for part in book.namelist():
            if part.startswith("xl/worksheets/") and (found := _UNCOMPUTED.search(book.read(part))):
                raise CauceError(
                    f"In {name}, the formula of cell {found[1].decode()} has no result yet: open "
                    "the file in a spreadsheet and save it."
                )
