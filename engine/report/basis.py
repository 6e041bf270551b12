"""What a study rests on: its data and assumptions, and all that is needed to repeat it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .. import notes
from ..hydrology.sources import MTC
from ..places import version
from .columns import Attributes
from .document import Block, Bullets, Cell, Heading, PageBreak, Paragraph, Tabular, Verbatim, joined
from .study import Study
from .warning_list import id_list

_ASSUMED = re.compile(r"(cn|runoff_c) = [0-9.]+ is assumed")
_ASSUMPTIONS = (
    *("FIXED_INTERVAL", "DURATION_RULE", "CLIMATE_FACTOR", "AREAL_REDUCTION", "MIN_AREA"),
    *("TC_METHOD", "FLOW_METHOD", "CN", "RUNOFF_C", "ROAD_WIDTH", "FILL_SLOPE", "STREAM_N"),
    *("DEBRIS", "BULKING", "BLOCKAGE", "BED_D50"),
)
_CLASSES = {"minor": "Minor culvert", "major": "Major culvert", "bridge": "Bridge"}


@dataclass(frozen=True)
class Source:
    """An input file or layer."""

    label: str
    name: str
    details: str
    checksum: str


@dataclass(frozen=True)
class Provenance:
    sources: Sequence[Source]
    call: str  # for QGIS's Python console
    is_rebuilt: bool  # from saved layers, and not by the run that computed them
    warnings: Sequence[str]  # about the study as a whole


def assumptions(study: Study, run: Provenance, rows: Sequence[Attributes]) -> Iterator[Block]:
    yield Heading("Data and assumptions")
    sources = [(source.label, Verbatim(source.name), source.details) for source in run.sources]
    yield Tabular(("Input", "Name", "Description"), sources, (), (25, 27, 48))
    periods = [(_CLASSES[name], f"{kind.years:g}") for name, kind in study.standard.classes.items()]
    periods.append(("Check flood, for scour", f"{study.standard.bridge.check_yr:g}"))
    yield Tabular(("Class of structure", "Return period (years)"), periods, (), (1, 1))
    settings = {name: (label, value) for name, label, value in study.settings if value}
    chosen = [settings[name] for name in _ASSUMPTIONS if name in settings]
    yield Tabular(("Setting", "Value"), chosen, (), (1, 1))
    limits = [
        "The flows are those of rain. Snowmelt, the failure of dams and the stream's load of "
        f"sediment are not computed ({MTC}, 3.1).",
        "Basins, beds and sections come from the DEM unless the engineer gave them, and are no "
        "finer than its cells.",
        "The design is hydraulic: structures and foundations need their own design.",
    ]
    if assumed := [row for row in rows if _rests_on_assumed_cover(row)]:
        limits.append(
            "For lack of data, the curve number or the runoff coefficient is assumed at these "
            f"crossings: {id_list(assumed)}."
        )
    yield Bullets([Paragraph(text) for text in limits])


def _rests_on_assumed_cover(row: Attributes) -> bool:
    """``filled`` also marks what only the methods of the comparison used, which has no warning."""
    return any(_ASSUMED.match(note.text) for note in notes.parse(row["notes"]))


def repetition(study: Study, run: Provenance) -> Iterator[Block]:
    yield PageBreak()
    yield Heading("Repeating the calculation")
    yield Paragraph(
        f"With Cauce {version()}, load the layers named below in a QGIS project and run this in "
        "its Python console. Settings that it does not name have their default values."
    )
    if run.is_rebuilt:
        yield Paragraph("It writes this report again from the same layers; it does not design.")
    yield Paragraph(Verbatim(run.call), "code")
    yield Heading("Checksums", 2)
    yield Paragraph("SHA-256 of each file; for a layer, of its shapes and attributes as read.")
    sums = [
        (joined(s.label, Verbatim(s.name), by=": "), Cell(Verbatim(s.checksum), "code"))
        for s in run.sources
    ]
    yield Tabular(("Input", "SHA-256"), sums, (), (35, 65))
    yield Heading("Settings", 2)
    settings = [
        (label, Cell(Verbatim(name), "minor"), value)
        for name, label, value in study.settings
        if value
    ]
    yield Tabular(("Setting", "Name", "Value"), settings, (), (42, 23, 35))
    yield Heading("Rules of the standard", 2)
    rules = [
        (Verbatim(key), Verbatim(value), Cell(source, "minor"))
        for key, (value, source) in study.standard.rules.items()
    ]
    yield Tabular(("Rule", "Value", "Source"), rules, (), (34, 20, 46))
