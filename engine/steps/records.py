"""The rules by which every tool edits a table: own fields, locks, notes and status."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from .. import limits, notes
from ..errors import CauceError
from ..fields import FIELDS, names
from ..headings import resembles
from ..locks import locked_names
from ..notes import STATUSES, Note
from ..numbers import parse_number
from ..progress import Progress
from ..table import Feature, Table
from .typed_columns import normalised

_SHARED = names("Every row")


def stored(name: str, value: Any) -> Any:
    """``value`` as the field holds it: a plain Python value, rounded."""
    if value is None:
        return None
    field = FIELDS[name]
    if field.kind == "text" or isinstance(value, str):
        return str(value)
    if not math.isfinite(value):
        raise CauceError(f"{name} has no finite value: check the figures that it comes from.")
    return int(value) if field.kind == "int" else round(float(value), field.decimals) + 0.0


def new_table(
    columns: Iterable[str],
    rows: Iterable[dict[str, Any]],
    shapes: Iterable[bytes | None] | None = None,
    geometry: str | None = None,
    crs: str | None = None,
) -> Table:
    features = [
        Feature({name: stored(name, value) for name, value in row.items()}, wkb)
        for row, wkb in zip(rows, itertools.repeat(None) if shapes is None else shapes)  # noqa: B905
    ]
    return Table({name: FIELDS[name].kind for name in columns}, features, geometry, crs)


def require_features(table: Table) -> None:
    if not table.features:
        raise CauceError(
            f"The layer {table.name or 'given'} has no features: choose another layer, or clear "
            "its filter or selection."
        )


def warned(warnings: Sequence[str], tool: str) -> dict[str, Any]:
    """The status and notes of a new row."""
    found = [Note(tool, "warning", text) for text in warnings]
    return {"status": notes.worst(found), "notes": "\n".join(map(str, found)) or None}


def numbered(
    rows: Sequence[dict[str, Any]],
    tool: str,
    warnings: Sequence[str] = (),
    columns: Sequence[str] = (),
) -> Table:
    """A new table without geometry. ``warnings`` go on the rows that have none of their own, and
    ``columns`` are there even if the rows are not.
    """
    shared = warned(warnings, tool)
    full = [{"id": number, **shared, **row} for number, row in enumerate(rows, 1)]
    used = (name for row in full for name in row)
    return new_table(dict.fromkeys((*_SHARED, *columns, *used)), full)


class Record:
    """One feature, as one tool sees it."""

    def __init__(
        self, tool: str, feature: Feature, owned: Sequence[str], foreign: Sequence[str] = ()
    ) -> None:
        """``foreign`` are the columns that are not Cauce's fields."""
        self.tool, self._foreign = tool, foreign
        self.feature = feature
        self.values = feature.values
        self.before = dict(feature.values)
        self.failed = self.is_left = False
        self._locks = set(locked_names(self.values.get("locked")))
        self._notes: list[Note] = []
        self._dropped = {"locked"}
        for name in owned:
            if not self.is_locked(name):
                self.values[name] = None
        if unknown := sorted(self._locks - set(FIELDS) - {n.lower() for n in self.values}):
            self._notes.append(
                Note("locked", "warning", f"No field is called {', '.join(unknown)}: correct it.")
            )

    @classmethod
    def scratch(cls, tool: str, values: Mapping[str, Any]) -> Record:
        """A record over a copy of a row, to read it as ``tool`` did without changing it."""
        return cls(tool, Feature(dict(values)), ())

    def is_locked(self, name: str) -> bool:
        return name in self._locks and self.before.get(name) not in (None, "")

    def _warn_of_near_miss(self, name: str) -> None:
        """An empty field takes a default, which must not hide a value under another heading."""
        if self.values.get(name) in (None, "") and name in FIELDS:
            for column in self._foreign:
                if self.values.get(column) not in (None, "") and resembles(column, name):
                    self.warn(
                        f"The column “{column}” is not read: if it is meant as {name}, call it so "
                        "and check its unit."
                    )

    def number(self, name: str) -> float | None:
        self._warn_of_near_miss(name)
        unit = FIELDS[name].unit if name in FIELDS else ""
        unit = "level" if unit == "m" and name.startswith("z_") else unit
        try:
            return limits.bounded(parse_number(self.values.get(name)), unit)
        except CauceError as error:
            raise CauceError(f"In the field {name}, {error}") from None

    def positive(self, name: str, source: str = "") -> float:
        """A value that the tool cannot do without. ``source`` is the tool that writes it."""
        value = self.number(name)
        if value is None:
            cure = f"run {source} first, or fill it in" if source else "fill it in"
            raise CauceError(f"{name} is empty: {cure}.")
        if value <= 0:
            raise CauceError(f"{name} is {value:g}: give a value above zero.")
        return value

    def text(self, name: str) -> str:
        self._warn_of_near_miss(name)
        return str(self.values.get(name) or "").strip()

    def choice(self, name: str, options: Iterable[str]) -> str | None:
        """The field's word, if it has one, which must be among ``options``."""
        word, options = self.text(name).lower(), list(options)
        if word and word not in options:
            raise CauceError(f"{name} is “{self.text(name)}”: write one of {', '.join(options)}.")
        return word or None

    def put(self, name: str, value: Any) -> Any:
        """Write a field unless it is locked, and return the value that now holds."""
        if not self.is_locked(name):
            self.values[name] = stored(name, value)
            return self.values[name]
        return self.text(name) if FIELDS[name].kind == "text" else self.number(name)

    def put_all(self, **values: Any) -> None:
        for name, value in values.items():
            self.put(name, value)

    def note(self, text: str, level: str = "note") -> None:
        note = Note(self.tool, level, " ".join(text.split()))
        if note not in self._notes:
            self._notes.append(note)

    def warn(self, *texts: str) -> None:
        for text in texts:
            self.note(text, "warning")

    @property
    def warnings(self) -> list[str]:
        """Those given so far in this run."""
        return [note.text for note in self._notes if note.level == "warning"]

    def warn_until(self, tool: str, text: str) -> None:
        """A warning that goes when ``tool`` runs."""
        self._dropped.add(tool)
        self._notes.append(Note(tool, "warning", text))

    @contextmanager
    def acting_as(self, tool: str) -> Iterator[None]:
        """For work that ``tool`` can do again, whose notes must then be replaced."""
        own, self.tool = self.tool, tool
        try:
            yield
        finally:
            self.tool = own

    def repeat_notes(self, start: str) -> None:
        """Keep those of this tool's earlier notes that begin with ``start``: they still hold."""
        earlier = notes.parse(self.before.get("notes"))
        self._notes += [n for n in earlier if n.tool == self.tool and n.text.startswith(start)]

    def drop_notes_of(self, tool: str) -> None:
        """For a tool that overwrites all of another's fields."""
        self._dropped.add(tool)

    def leave(self) -> None:
        """The row is not this tool's business: it keeps its values, and is passed over."""
        self.values.update(self.before)
        self.is_left = True

    def fail(self, text: str) -> None:
        self.failed = True
        self.note(text, "error")

    def close(self) -> None:
        earlier = notes.parse(self.values.get("notes"))
        status = self.text("status")
        if status and status.lower() not in STATUSES:
            earlier.append(Note("", "note", f"Status in the input: {status}"))
        elif status and STATUSES.index(status.lower()) > STATUSES.index(notes.worst(earlier)):
            # Typed by the engineer, or its note was cut off by a shapefile.
            earlier.append(Note("input", status.lower(), "The input row had this status."))
        locks = [note for note in self._notes if note.tool == "locked"]
        own = [note for note in self._notes if note.tool == self.tool]
        earlier = [note for note in earlier if note.tool not in self._dropped]
        place = next((i for i, n in enumerate(earlier) if n.tool == self.tool), len(earlier))
        later = [note for note in earlier[place:] if note.tool != self.tool]
        pending = [note for note in self._notes if note.tool not in (self.tool, "locked")]
        merged = locks + earlier[:place] + own + later + pending
        self.values["notes"] = "\n".join(map(str, merged)) or None
        self.values["status"] = notes.worst(merged)


class Edit:
    """A tool's pass over a copy of a table. The ``owned`` fields start empty unless locked."""

    def __init__(
        self, table: Table, tool: str, owned: Sequence[str], fills: Sequence[str] = ()
    ) -> None:
        self._table = normalised(table)
        for name in (*_SHARED, *owned, *fills):
            self._table.columns.setdefault(name, FIELDS[name].kind)
        foreign = [name for name in self._table.columns if name not in FIELDS]
        self.records = [Record(tool, feature, owned, foreign) for feature in self._table.features]
        self._give_ids()

    def _give_ids(self) -> None:
        taken = {str(record.values.get("id")) for record in self.records}
        free = (number for number in itertools.count(1) if str(number) not in taken)
        seen = set()
        for record in self.records:
            old = record.values.get("id")
            if old in (None, "") or old in seen:
                record.values["id"] = next(free)
                if old in seen:
                    note = Note("input", "note", f"Its id was {old}, already in use.")
                    record.values["notes"] = f"{record.text('notes')}\n{note}"
            seen.add(record.values["id"])

    def apply(self, compute: Callable[[Record], None], progress: Progress) -> None:
        """Run ``compute`` on each sound record. A bad one gets ``error``; the others finish."""
        for record in progress.each(self.records):
            if not record.failed and not record.is_left:
                try:
                    compute(record)
                except CauceError as error:
                    record.fail(str(error))

    def table(self) -> Table:
        for record in self.records:
            record.close()
        table = self._table
        for name in table.columns.keys() & FIELDS.keys():
            kinds = {type(feature.values.get(name)) for feature in table.features}
            kind = FIELDS[name].kind
            table.columns[name] = (
                "text" if str in kinds else "real" if kind == "int" and float in kinds else kind
            )
            for feature in table.features:
                feature.values.setdefault(name, None)
        return table
