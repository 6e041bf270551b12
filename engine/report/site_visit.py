"""What to check on site, the advice that cannot be computed, and a blank field sheet."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ..hydrology.sources import MTC
from ..places import coefficients
from .columns import Attributes, fixed
from .crossing_sheet import road_name
from .document import Band, Block, Cell, Heading, PageBreak, Paragraph, Row, Tabular, Verbatim
from .ford_lines import FORD_ADVICE
from .protection_lines import PROTECTION_ADVICE

MOST_PLACES = 15
_VISIT = (
    ("Set out the project's stations, and confirm each crossing on the ground.", "4.1.1.2 e"),
    ("Look for landslides, erosion, debris flows, flooded ground and settlement.", "3.3"),
    ("Note each basin's cover, soil and use, and any reservoir or other works.", "4.1.1.2 b"),
    ("Note each channel's shape and bed, its sediment and what floats in it.", "4.1.1.2 c"),
    ("Level the flood marks, ask the neighbours, and compare with the design flood.", "4.1.1.2 d"),
    ("Fill in a field sheet for each existing structure.", "4.1.1.2 e"),
    ("See how the structures upstream and downstream have behaved.", "4.1.1.2 e"),
    ("Plan inspections before and after each rainy season.", "4.1.1.3.7"),
)
_FIELD_SHEET = {
    "Place": ("Road", "Station", "Coordinates", "Stream", "Date", "Inspected by"),
    "Existing structure": (
        *("Kind and material", "Barrels or spans", "Span and rise (m)", "Length (m)"),
        *("Inlet invert (m)", "Outlet invert (m)", "Road level (m)", "Skew (°)"),
    ),
    "State": (
        *("Hydraulic state", "Structural state", "Blockage and deposits", "Scour and erosion"),
        *("Upkeep needed", "Photographs"),
    ),
    "Stream and basin": (
        *("Bed material", "Sediment and debris", "Level of the flood marks (m)"),
        *("Floods that neighbours recall", "Vegetation and land use", "Works upstream"),
    ),
    "Recommendation": ("Keep, repair or replace", "Remarks"),
}


def site_visit(flags: Sequence[Attributes], structures: Collection[str]) -> Iterator[Block]:
    yield Heading("Site visit")
    yield Paragraph(f"A visit by the specialist in charge is compulsory in Peru ({MTC}, 3.3).")
    yield _checklist([(text, f"{MTC}, {section}") for text, section in _VISIT])
    if flags:
        yield from _places(flags)
    rows = (row for row in coefficients("checklist") if row["structure"] in structures)
    advice = [
        *((row["text"], row["source"]) for row in rows),
        *(FORD_ADVICE if "ford" in structures else ()),
        *(PROTECTION_ADVICE if "bridge" in structures else ()),
    ]
    if advice:
        yield Heading("Checklist for the detailed design", 2)
        yield _checklist(advice)


def _checklist(advice: Sequence[tuple[str, str]]) -> Tabular:
    rows = [("☐", text, Cell(source, "minor")) for text, source in advice]
    return Tabular(("", "To check", "Source"), rows, (), (3, 65, 32))


def _places(flags: Sequence[Attributes]) -> Iterator[Block]:
    yield Heading("Places to check on site", 2)
    yield Paragraph(
        "Sags that collect water without a stream, and streams too close to the road for the DEM "
        "to tell their side."
    )
    largest = sorted(range(len(flags)), key=lambda n: -(flags[n]["area_km2"] or 0))[:MOST_PLACES]
    if len(flags) > MOST_PLACES:
        yield Paragraph(
            f"These are the {MOST_PLACES} with the largest areas, of the {len(flags)} in the layer "
            "of road flags."
        )
    rows = [
        (
            *(road_name(row), Verbatim(row["station"] or ""), row["kind"] or ""),
            *(fixed(row["sag_m"]), fixed(row["stretch_m"], 0), fixed(row["area_km2"], 3)),
        )
        for row in (flags[n] for n in sorted(largest))
    ]
    head = ("Road", "Station", "Kind", "Depth of the sag (m)", "Length of road (m)", "Area (km²)")
    yield Tabular(head, rows, (1, 3, 4, 5))


def field_sheet() -> Iterator[Block]:
    rows: list[Row] = []
    for topic, labels in _FIELD_SHEET.items():
        pairs = zip(labels[::2], labels[1::2], strict=True)
        rows += (Band(topic), *((left, "", right, "") for left, right in pairs))
    yield PageBreak()
    yield Heading("Field sheet")
    yield Paragraph(f"One copy for each site. The layout is Cauce's own, after {MTC}, 4.1.1.2.")
    yield Tabular((), rows, (), (2, 3, 2, 3), form=True)
