"""Which of a row's values are the engineer's, in the tools for ditches, drains and pipes.

What a tool fills in is listed in ``filled_in``, after the tool's name. A value that is still as
listed counts as empty, so that a later run follows its own parameters. One that was edited or
locked, or that another tool filled in, is the engineer's.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from ..errors import CauceError
from ..fields import FIELDS
from ..locks import locked_names
from ..numbers import parse_list
from ..table import Feature, Table
from .parameters import Parameter
from .records import Record, stored

#: Where a filled value came from.
PARAMETER, TABLE, DESIGN = "=", "~", ":"
_ENTRY = re.compile(r"(\w+)([=~:])(\S+)")


def _written(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, int | float) else str(value)


def _list(record: Record, marks: dict[str, str]) -> None:
    entries = sorted(f"{name}{mark}{_written(record.values[name])}" for name, mark in marks.items())
    record.values["filled_in"] = " ".join((record.tool, *entries)) if entries else None


def filled(record: Record) -> dict[str, str]:
    """The mark of each field that this run has filled in or kept."""
    return {name: mark for name, mark, _ in _ENTRY.findall(record.text("filled_in"))}


def forget(record: Record, kept: Collection[str] = ()) -> None:
    """Empty what the tool's last run filled in, but for the values with a mark in ``kept``."""
    tool, _, entries = str(record.before.get("filled_in") or "").partition(" ")
    marks = {}
    for name, mark, old in _ENTRY.findall(entries) if tool == record.tool else ():
        is_ours = name in FIELDS and _written(record.values.get(name)) == old
        if is_ours and not record.is_locked(name):
            if mark in kept:
                marks[name] = mark
            else:
                record.values[name] = None
    _list(record, marks)


def fill(record: Record, name: str, value: Any, mark: str = PARAMETER) -> Any:
    """Write a field if it is empty, and return what it now holds."""
    if value is not None and record.values.get(name) in (None, ""):
        record.values[name] = stored(name, value)
        _list(record, {**filled(record), name: mark})
    return record.values.get(name)


def within(record: Record, name: str, limits: Parameter) -> float | None:
    """A row's number is held to the range of the parameter that it stands in for."""
    value = record.number(name)
    if value is not None and not limits.minimum <= value <= limits.maximum:
        raise CauceError(
            f"{name} is {value:g}: give a value from {limits.minimum:g} to {limits.maximum:g}."
        )
    return value


def lock_typed(table: Table, sizes: Sequence[str], results: Sequence[str]) -> Table:
    """A row with none of the ``results`` was never computed, so any ``sizes`` in it are typed.

    Locking them has the structure checked, where it would be replaced by another that passes.
    """
    columns = {name: column for name in (*sizes, *results) if (column := table.find_column([name]))}
    locks = table.find_column(["locked"]) or "locked"
    features = []
    for feature in table.features:
        values = dict(feature.values)
        present = [name for name, column in columns.items() if values.get(column) not in (None, "")]
        if not set(present) & set(results):
            held = str(values.get(locks) or "")
            new = [name for name in present if name not in locked_names(held)]
            values[locks] = ", ".join(filter(None, (held, *new))) or None
        features.append(Feature(values, feature.wkb))
    return replace(table, columns={**table.columns, locks: "text"}, features=features)


def diameters_mm(text: str, least: float, most: float) -> list[float]:
    """The parameter DIAMETERS, from the smallest up.

    >>> diameters_mm("81,4; 57, 43.4", 5, 100)
    [43.4, 57.0, 81.4]
    """
    sizes = sorted({round(size, 2) for size in parse_list(text, "DIAMETERS")})
    if not sizes or sizes[0] < least or sizes[-1] > most:
        raise CauceError(
            f"DIAMETERS cannot be used: give millimetres from {least:g} to {most:g}, with spaces "
            "between them."
        )
    return sizes
