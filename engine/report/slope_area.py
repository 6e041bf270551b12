"""The report of the section-and-slope method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from .. import notes
from ..fields import names
from ..fields.words import WORDS
from ..hydraulics.slope_area import SICT, DividedSection
from ..hydrology.sources import MEXICO, MTC
from ..language import tr
from ..table import Table
from .columns import field_table
from .document import Block, Document, Heading, Paragraph, Picture, joined
from .figures import WATER, embedded
from .web_page import web_page

Values = dict[str, Any]
_MOST_PLOTS = 30
PART_COLUMNS = (
    *("flood_case", "z_stage", "from_m", "to_m", "wet_m2", "wet_per_m", "wet_r_m", "manning_n"),
    *("v_wet_ms", "q_wet_m3s"),
)
_CASES = WORDS["flood_case"]
_STYLES = {"mark": ("#8a5200", "--"), "design": (WATER, "-"), "theoretical": (WATER, ":")}


@dataclass(frozen=True)
class Shown:
    values: Values
    section: DividedSection
    levels: Sequence[tuple[str, float]]
    parts: Sequence[Values]
    rating: Sequence[Values]


def slope_area_page(sections: Table, floods: Table, shown: Sequence[Shown]) -> str:
    rows, chosen = ([feature.values for feature in t.features] for t in (sections, floods))
    blocks: list[Block] = [
        Paragraph(joined(_title(values), note.text, by=": "), note.level)
        for values in (*chosen, *rows)
        for note in notes.parse(values["notes"])
        if note.level != "note"
    ]
    blocks += [
        Heading("Observed and design floods"),
        Paragraph(
            f"The observed flood is that of the most reliable section ({SICT}, D.7), unless "
            f"slope-area is chosen ({MEXICO}, eq 2.6-2.7). The design flood is the larger of the "
            "adjusted one and the theoretical one (G.1). The manual prints Fa = QT / QTDI; its "
            "inverse is what carries a flood to the design period. Weigh too what the floods of "
            "500 and 1000 years would do to the bridge: if little, design for one of them (G.2)."
        ),
        field_table(("crossing", *names("Observed flood")), chosen),
        Heading("Sections"),
        Paragraph(
            f"Slope Σ Sᵢ dᵢ / Σ dᵢ ({SICT}, D.2), unless given. Critical flow A √(g A / T), which "
            "holds only at a section where the flood was critical. Jarrett: V = 3.17 R^0.83 S^0.12 "
            f"({MTC}, 3.12.5 and eq 43-44)."
        ),
        field_table(("crossing", "section", "z_mark", *names("Section and slope")), rows),
    ]
    for number, each in enumerate(shown):
        method = (
            f"V = R^⅔ √S / n and Q = A V in each subsection, with S = {each.values['slope_sec']:g} "
            f"({SICT}, D.1, D.5, D.6 and E)."
        )
        blocks += (Heading(_title(each.values)), Paragraph(method))
        if number < _MOST_PLOTS:
            blocks.append(Picture(new_plot(each), "The section and its rating curve"))
        blocks.append(field_table(PART_COLUMNS, each.parts))
    return web_page(Document("Section and slope", blocks))


def _title(values: Values) -> str:
    crossing, section = values.get("crossing"), values.get("section")
    if crossing and section:
        return f"Crossing {crossing}, section {section}"
    if crossing:
        return f"Crossing {crossing}"
    return f"Section {section}" if section else "The reach"


def new_plot(shown: Shown) -> str:
    figure = Figure(figsize=(8.5, 3.4))
    across, curve = figure.subplots(1, 2, sharey=True, width_ratios=(2, 1))
    section = shown.section
    across.plot(section.x, section.z, color="#222222")
    for station in section.bounds[1:-1]:
        across.axvline(station, color="#bbbbbb", linewidth=0.8)
    flows, stages = ([row[name] for row in shown.rating] for name in ("q_wet_m3s", "z_stage"))
    curve.plot(flows, stages, color="#222222")
    for case, level in shown.levels:
        colour, dashes = _STYLES.get(case, ("#777777", ":"))
        label = f"{tr(_CASES.get(case, case.title()))}, {level:.2f} m"
        across.axhline(level, c=colour, ls=dashes, lw=1, label=label)
        curve.axhline(level, c=colour, ls=dashes, lw=1)
    across.set(xlabel=tr("Offset (m)"), ylabel=tr("Level (m)"))
    curve.set(xlabel=tr("Flow (m³/s)"))
    if shown.levels:
        across.legend(fontsize=8)
    return embedded(figure)
