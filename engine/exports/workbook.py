"""Pages as an xlsx workbook or a CSV file, in which no text is ever a formula."""

from __future__ import annotations

import csv
import io
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from ..formats.formulas import guarded
from ..progress import Progress
from .schedule import Page

_LONGEST_NAME = 31  # Excel's limits
_TALLEST_ROW = 409
_WIDEST, _WIDEST_LAST = 30, 95  # characters; the last column holds the notes
_FITS_A4 = 170
_LINE = 12.0  # points
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_FONT = Font(name="Arial", size=9)
_HEADING = Font(name="Arial", size=9, bold=True, color="FFFFFF")
_BORDER = Border(*[Side("thin", color="BFBFBF")] * 4)
_FILLS = {
    name: PatternFill("solid", fgColor=colour)
    for name, colour in (("heading", "1F4E79"), ("warning", "FFE9A8"), ("error", "F6B8B8"))
}
_TEXT = Alignment("left", "top", wrap_text=True, indent=0)
_NUMBER = Alignment("right", "top")


def as_csv(page: Page) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    file = io.StringIO()
    for row in ([column.heading for column in page.columns], *page.rows):
        cells = (_UNWRITABLE.sub(" ", c) if isinstance(c, str) else c for c in row)
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerow(map(guarded, cells))
    return file.getvalue().encode("utf-8-sig")


def as_xlsx(pages: Sequence[Page], progress: Progress) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "Cauce"
    for page in progress.each(pages):
        _fill(book.create_sheet(sheet_name(page.title, book.sheetnames)), page)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def sheet_name(title: str, taken: Sequence[str]) -> str:
    """
    >>> sheet_name("Vados / badenes", ["vados - badenes"])
    'Vados - badenes 2'
    """
    whole = re.sub(r"[\\/?*:\[\]']", "-", title)
    name, count = whole[:_LONGEST_NAME].strip(), 1
    while name.lower() in map(str.lower, taken):
        count += 1
        name = f"{whole[: _LONGEST_NAME - 3].strip()} {count}"
    return name


def _put(sheet: Any, row: int, column: int, value: Any, font: Font = _FONT) -> Any:
    cell = sheet.cell(row, column)
    cell.font = font
    if isinstance(value, str) and value:
        # Excel reads _x0041_ as a letter, unless its first character is itself so written.
        cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _UNWRITABLE.sub(" ", value))
        cell.data_type = "s"
        if guarded(value) != value:
            cell.quotePrefix = True  # and it stays text when the cell is edited
    elif value != "":
        cell.value = value
    cell.alignment = _TEXT if isinstance(value, str) else _NUMBER
    return cell


def _height(cells: Sequence[Any], widths: Sequence[float]) -> float:
    """Excel does not fit a row to its text on opening."""
    lines = (
        sum(len(textwrap.wrap(line, int(width))) or 1 for line in cell.split("\n"))
        for cell, width in zip(cells, widths, strict=True)
        if isinstance(cell, str)
    )
    return min(max(lines, default=1) * _LINE + 3, _TALLEST_ROW)


def _width(page: Page, index: int) -> float:
    column = page.columns[index]
    lengths = [len(word) + 1 for word in column.heading.split()]
    lengths.append(math.ceil(len(column.heading) / 3))
    for cell in (row[index] for row in page.rows):
        if isinstance(cell, str):
            lengths += map(len, cell.split("\n"))
        elif isinstance(cell, int | float):
            lengths.append(len(f"{cell:,.0f}") + len(column.format.partition(".")[2]) + 1)
    return min(max(lengths) + 1, _WIDEST_LAST if index == len(page.columns) - 1 else _WIDEST)


def _fill(sheet: Any, page: Page) -> None:
    widths = [_width(page, index) for index in range(len(page.columns))]
    for index, (column, width) in enumerate(zip(page.columns, widths, strict=True), 1):
        cell = _put(sheet, 1, index, column.heading, _HEADING)
        cell.fill, cell.border = _FILLS["heading"], _BORDER
        cell.alignment = Alignment("center", "top", wrap_text=True)
        sheet.column_dimensions[get_column_letter(index)].width = width
    # A line more, for the buttons of the filter.
    sheet.row_dimensions[1].height = _height([c.heading for c in page.columns], widths) + _LINE
    for row, (cells, status) in enumerate(zip(page.rows, page.statuses, strict=True), 2):
        for index, (column, value) in enumerate(zip(page.columns, cells, strict=True)):
            cell = _put(sheet, row, index + 1, value)
            cell.number_format, cell.border = column.format, _BORDER
            if index == page.marked and status in _FILLS:
                cell.fill = _FILLS[status]
        sheet.row_dimensions[row].height = _height(cells, widths)
    last = get_column_letter(len(widths))
    sheet.auto_filter.ref = f"A1:{last}{len(page.rows) + 1}"
    for row, remark in enumerate(page.remarks, len(page.rows) + 3):
        _put(sheet, row, 1, remark)
        sheet.merge_cells(f"A{row}:{last}{row}")
        sheet.row_dimensions[row].height = _height([remark], [sum(widths)])
    sheet.freeze_panes = f"{get_column_letter(page.frozen + 1)}2"
    _set_up_printing(sheet, sum(widths))


def _set_up_printing(sheet: Any, width: float) -> None:
    setup, margins = sheet.page_setup, sheet.page_margins
    setup.orientation = "landscape"
    setup.paperSize = sheet.PAPERSIZE_A4 if width <= _FITS_A4 else sheet.PAPERSIZE_A3
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    setup.fitToWidth, setup.fitToHeight = 1, 0
    margins.left = margins.right = 0.4
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.left.text = "&A"
    sheet.oddFooter.right.text = "&P / &N"
