"""What steps take and return: features as plain values, with geometry as WKB."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .headings import field_of, plain


@dataclass
class Feature:
    values: dict[str, Any]
    wkb: bytes | None = None


@dataclass
class Table:
    """A layer, or a table without geometry.

    ``columns`` maps each name to its kind: int, real, text or bool; date, datetime or time
    (ISO text); or binary (hexadecimal text). An empty value is None or absent.
    """

    columns: dict[str, str]
    features: list[Feature] = field(default_factory=list)
    geometry: str | None = None  # Point, LineString, MultiPolygon...
    crs: str | None = None  # WKT, or anything else that PROJ reads
    name: str = ""
    source: str = ""  # by which QGIS can open it again, if it is the whole of a saved layer

    def find_column(self, names: Iterable[str]) -> str | None:
        """The first of ``names`` that is a column, whatever its case and punctuation."""
        spelled = {field_of(column) or plain(column): column for column in self.columns}
        spelled |= {column.lower(): column for column in self.columns}
        keys = (key for name in names for key in (name.lower(), plain(name)))
        return next((spelled[key] for key in keys if key and key in spelled), None)

    def typed_rows(self) -> Iterable[list[Any]]:
        """Each feature's values in column order; those of a text column as text."""
        for feature in self.features:
            values = ((feature.values.get(name), kind) for name, kind in self.columns.items())
            yield [str(v) if kind == "text" and v is not None else v for v, kind in values]


@dataclass(frozen=True)
class Raster:
    """A raster file, with what the user has set on its layer but not in the file."""

    path: str
    crs: str | None = None
    nodata: tuple[tuple[float, float], ...] = ()  # closed ranges of values to ignore
