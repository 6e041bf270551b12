"""Chapters made from the layers of the river tools."""

from __future__ import annotations

from collections.abc import Iterator

from ..hydraulics.slope_area import SICT
from ..hydrology.sources import MTC
from ..table import Table
from .columns import Attributes, field_table, filled_columns
from .document import Block, Heading, Paragraph, Verbatim, joined
from .profiles import LEVEL_COLUMNS
from .slope_area import PART_COLUMNS
from .study import Study


def water_levels(table: Table, study: Study) -> Iterator[Block]:
    yield Paragraph(f"Steady flow by the standard step method ({MTC}, eq 56).")
    yield from _grouped(table, "profile", LEVEL_COLUMNS)


def subsections(table: Table, study: Study) -> Iterator[Block]:
    yield Paragraph(f"V = R^⅔ √S / n and Q = A V in each subsection ({SICT}, D.5, D.6 and E).")
    yield from _grouped(table, "section", PART_COLUMNS)


def _grouped(table: Table, key: str, columns: tuple[str, ...]) -> Iterator[Block]:
    groups: dict[str, list[Attributes]] = {}
    for row in (feature.values for feature in table.features):
        reach = (
            f"Crossing {row['crossing']}" if row["crossing"] else Verbatim(row["ras_reach"] or "")
        )
        groups.setdefault(joined(reach, Verbatim(row[key] or ""), by=" · "), []).append(row)
    for title, rows in groups.items():
        if filled_columns(columns, rows):
            yield Heading(title or "The reach", 2)
            yield field_table(columns, rows)
