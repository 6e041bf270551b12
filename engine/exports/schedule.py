"""The schedule and the quantities as pages of cells, whatever file they go to."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .. import notes
from ..fields import FIELDS
from ..formats.text import road_order
from ..language import tr
from ..table import Table
from .entries import Entry, Item, Measure, OverallSpan, Sheet, Values, number, text
from .registry import ENTRIES, PLACE
from .words import note_text, said, word

_STATION = '0"+"000.00'
_MOST_DECIMALS = {"m": 2, "m³/s": 2, "m/s": 2, "km²": 3, "m/m": 4, "years": 0}
_TO_THE_MILLIMETRE = ("span_m", "rise_m", "vent_m")  # pipes come in inches


@dataclass(frozen=True)
class Column:
    heading: str
    format: str = "General"


@dataclass(frozen=True)
class Page:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    statuses: Sequence[str]  # of each row
    marked: int  # the column that is coloured by the status
    frozen: int  # columns that stay in view
    remarks: Sequence[str] = ()


@dataclass(frozen=True)
class Line:
    """A line of the take-off."""

    layer: str
    values: Values
    measure: Measure


def in_order(table: Table) -> list[Values]:
    """By road and station, with route 2 before route 10, and rows that have no station last."""

    def key(values: Values) -> tuple[Any, ...]:
        road, along = text(values, "road"), number(values, "station_m")
        return road_order(road), along is None, number(values, "alignment") or 0, along or 0

    return sorted((feature.values for feature in table.features), key=key)


def sheet_pages(layers: Mapping[str, Table]) -> list[Page]:
    """The first is the schedule of all the crossings, which is there even if they are not."""
    pages: list[Page] = []
    for entry in ENTRIES:
        if entry.name in layers and entry.sheets:
            ordered = in_order(layers[entry.name])
            for sheet in entry.sheets:
                rows = [values for values in ordered if sheet.takes(values)]
                if rows or not pages:
                    pages.append(_page(sheet, rows))
    return pages


def flat_page(crossings: Table) -> Page:
    """The schedule with its notes, for a file that holds one table."""
    sheet = ENTRIES[0].sheets[0]
    return _page(replace(sheet, columns=(*sheet.columns, "notes")), in_order(crossings))


def notes_page(layers: Mapping[str, Table]) -> Page:
    """A line for each note, the worst first: in the schedule they would fill a page a row."""
    found = [
        (entry, values, note)
        for entry in ENTRIES
        if entry.name in layers and entry.sheets
        for values in in_order(layers[entry.name])
        for level in ("error", "warning", "note")
        for note in notes.parse(values.get("notes"))
        if note.level == level
    ]
    names = _filled(PLACE, [values for _, values, _ in found])
    columns = [*map(_column, names), *(Column(tr(h)) for h in ("Layer", "Status", "Note"))]
    rows = [
        [*map(values.get, names), tr(entry.label), word("status", note.level), note_text(note)]
        for entry, values, note in found
    ]
    levels = [note.level for *_, note in found]
    return Page(tr("Notes"), columns, rows, levels, len(names) + 1, len(names))


def _filled(names: Sequence[str], rows: Sequence[Values]) -> list[str]:
    # A table that was typed may have only the station's label.
    if not any(text(values, "station_m") for values in rows):
        names = ["station" if name == "station_m" else name for name in names]
    return [name for name in names if not rows or any(text(values, name) for values in rows)]


def _page(sheet: Sheet, rows: Sequence[Values]) -> Page:
    names = _filled(sheet.columns, rows)
    return Page(
        tr(sheet.title),
        [_column(name) for name in names],
        [[said(values, name) for name in names] for values in rows],
        [text(values, "status") for values in rows],
        names.index("status") if "status" in names else 0,
        sum(name in (*PLACE, "station") for name in names),
    )


def _column(name: str) -> Column:
    field = FIELDS[name]
    heading = f"{tr(field.label)} ({tr(field.unit)})" if field.unit else tr(field.label)
    if name == "station_m":
        return Column(heading, _STATION)
    if name in _TO_THE_MILLIMETRE:
        return Column(heading, "0.00#")
    decimals = min(field.decimals, _MOST_DECIMALS.get(field.unit, field.decimals))
    return Column(heading, "General" if field.kind == "text" else f"{0:.{decimals}f}")


def take_off(layers: Mapping[str, Table], overall_span: OverallSpan) -> list[Line]:
    given = (entry for entry in ENTRIES if entry.name in layers)
    return [line for entry in given for line in _lines(entry, layers[entry.name], overall_span)]


def _lines(entry: Entry, table: Table, overall_span: OverallSpan) -> Iterator[Line]:
    if entry.measures is None:
        return
    for values in in_order(table):
        for measure in entry.measures(values, overall_span):
            if text(values, "status") == "error":
                measure = Measure(measure.item, None, tr("The row has an error: see its notes."))
            elif measure.amount is not None:  # so that the printed lines add up to the total
                measure = Measure(measure.item, round(measure.amount, 2), measure.working)
            yield Line(entry.label, values, measure)


def _rows(lines: Sequence[Line]) -> int:
    return len({(line.layer, text(line.values, "id")) for line in lines})


def shortfall(lines: Sequence[Line]) -> str:
    """What the totals leave out, if anything, in English."""
    left = [line for line in lines if line.measure.amount is None]
    if not left:
        return ""
    errors = _rows([line for line in left if text(line.values, "status") == "error"])
    return (
        f"The quantities are incomplete. Rows left out for an error: {errors}. Rows that lack data "
        f"for some item: {_rows(left) - errors}. The take-off gives each reason."
    )


def _item_order(item: Item) -> tuple[Any, ...]:
    sizes = [float(part) for part in re.findall(r"[0-9]+\.?[0-9]*", item.size)]
    # Roman numerals up to X sort as text does, but for IX.
    grade = re.sub(r"\bIX\b", "VIIII", item.grade)
    return not item.unit, item.unit, item.name, grade, len(sizes), sizes


def quantity_pages(lines: Sequence[Line]) -> list[Page]:
    """The totals, and the take-off, whose lines carry the number of the item that they add to."""
    groups: dict[Item, list[Line]] = {}
    for line in lines:
        groups.setdefault(line.measure.item, []).append(line)
    names = _filled(PLACE, [line.values for line in lines])
    totals, statuses, details, detail_statuses = [], [], [], []
    for index, item in enumerate(sorted(groups, key=_item_order), 1):
        counted = [line for line in groups[item] if line.measure.amount is not None]
        left = [line for line in groups[item] if line.measure.amount is None]
        warned = [line for line in counted if text(line.values, "status") == "warning"]
        total = round(math.fsum(line.measure.amount or 0.0 for line in counted), 2)
        what = [index, item.name, item.grade, item.size, item.unit]
        counts = map(_rows, (counted, warned, left))
        totals.append([*what, total if counted else None, *counts])
        statuses.append("error" if left else "ok")
        for line in groups[item]:
            place, measure = [line.values.get(name) for name in names], line.measure
            status = said(line.values, "status")
            details.append([*what, measure.amount, *place, status, measure.working])
            detail_statuses.append("error" if measure.amount is None else "ok")
    shared = [
        Column(tr("No."), "0"),
        *(Column(tr(name)) for name in ("Item", "Material or class", "Size (m)", "Unit")),
        Column(tr("Quantity"), "#,##0.00"),
    ]
    tallies = ("Rows counted", "Of them, with warnings", "Rows not counted")
    remarks = [
        shortfall(lines),
        "Pipe is measured barrel by barrel; a box, once for all its cells; a bridge or a ford, "
        "along the road.",
        "Quantities are net. Headwalls, excavation, bedding, filters and waste are not measured.",
    ]
    columns = [*shared, *(Column(tr(name), "0") for name in tallies)]
    reasons = Column(tr("Working, or why it is not counted"))
    detailed = [*shared, *map(_column, (*names, "status")), reasons]
    return [
        Page(tr("Quantities"), columns, totals, statuses, 8, 2, [tr(r) for r in remarks if r]),
        Page(tr("Take-off"), detailed, details, detail_statuses, 5, 2),
    ]
