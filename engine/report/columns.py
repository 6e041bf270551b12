"""Attributes as the cells and tables of a document."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..fields import FIELDS
from ..fields.words import WORDS
from ..hydrology.peak_methods import METHODS
from ..locks import idle_in_a_ford, locked_names
from ..notes import Note
from .document import Cell, Paragraph, Tabular, Verbatim, joined
from .sheets import figure

Attributes = Mapping[str, Any]
LOCK_MARK = "*"
_THE_USERS = ("id", "crossing", "road", "station", "section", "bed_sample", "drains_to")
_LABELS = WORDS | {"q_method": {name: method.label for name, method in METHODS.items()}}


def locks(values: Attributes) -> list[str]:
    """The fields that hold a value of the engineer's."""
    named = locked_names(values.get("locked"))
    return [name for name in named if name in FIELDS and values.get(name) not in (None, "")]


def is_overruled_ford(values: Attributes) -> bool:
    """Whether a lock has replaced a result, so that no working or curve would agree with it."""
    return values.get("structure") == "ford" and bool(idle_in_a_ford(locks(values)))


def fixed(value: float | None, places: int = 2) -> str:
    return "" if value is None else f"{value:.{places}f}"


def value_text(name: str, value: Any, places: int | None = None) -> str:
    """A number as it is stored, unless ``places`` is given; a stored word by its label."""
    if name in _THE_USERS:
        return Verbatim(figure(value))
    if name == "xs_flags" and value:
        return joined(*(WORDS[name].get(flag, flag) for flag in value.split()), by=", ")
    if isinstance(value, str) and name in _LABELS:
        return _LABELS[name].get(value.strip().lower(), value)
    if places is not None and isinstance(value, float):
        return fixed(value, places)
    return figure(value)


def status_cell(status: str) -> Cell:
    return Cell(WORDS["status"][status], "" if status == "note" else status)


def note_text(note: Note) -> str:
    return note.text if note.tool else Verbatim(note.text)


def note_paragraph(note: Note) -> Paragraph:
    return Paragraph(note_text(note), "" if note.level == "note" else note.level)


def filled_columns(names: Sequence[str], rows: Sequence[Attributes]) -> list[str]:
    return [name for name in names if any(row.get(name) is not None for row in rows)]


def field_table(names: Sequence[str], rows: Sequence[Attributes]) -> Tabular:
    """Of the columns that have something in them; a row with a warning is coloured."""
    fields = [FIELDS[name] for name in filled_columns(names, rows)]
    body = []
    for row in rows:
        style = row["status"] if row.get("status") in ("warning", "error") else ""
        body.append([Cell(value_text(f.name, row.get(f.name), f.decimals), style) for f in fields])
    return Tabular([field.alias for field in fields], body, range(len(fields)))


def number_table(head: Sequence[str], rows: Sequence[Sequence[float]]) -> Tabular:
    return Tabular(head, [[figure(value) for value in row] for row in rows], range(len(head)))
