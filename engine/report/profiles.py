"""The report on water-surface profiles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import notes
from ..hydraulics.reach import Boundary, Face, Flood, Level, Reach
from ..hydrology.sources import MTC
from ..language import tr
from ..progress import Progress
from ..table import Table
from .columns import field_table, note_text
from .document import Block, Cell, Document, Heading, Paragraph, Picture, Tabular, Verbatim, joined
from .river_figures import bridge_outline, profile_plot, section_plot
from .web_page import web_page

LEVEL_COLUMNS = (
    *("section", "river_m", "q_xs_m3s", "z_thalweg", "z_water", "z_energy", "z_crit_xs"),
    *("a_xs_m2", "w_xs_m", "v_main_ms", "fr_main", "slope_eg", "brg_method", "xs_flags"),
)
_MEANS = {
    "conveyance": "Sf comes from the mean conveyance.",
    "arithmetic": "Sf comes from the arithmetic mean of the slopes.",
    "geometric": "Sf comes from the geometric mean of the slopes.",
    "harmonic": "Sf comes from the harmonic mean of the slopes.",
}
_REGIMES = {
    "subcritical": "The regime is subcritical.",
    "supercritical": "The regime is supercritical.",
    "mixed": "The regime is mixed.",
}
_MOST_FLOODS, _MOST_PLOTS = 8, 150  # on one plot, and of sections in one page


@dataclass(frozen=True)
class Run:
    """One flood on one reach, with a row of the output for each of its sections."""

    reach: Reach
    flood: Flood
    levels: Sequence[Level]
    rows: Sequence[Mapping[str, Any]]


def profile_page(title: str, table: Table, runs: Sequence[Run], progress: Progress) -> str:
    reaches: dict[Reach, list[Run]] = {}
    for run in runs:
        reaches.setdefault(run.reach, []).append(run)
    room = max(_MOST_PLOTS // max(len(reaches), 1), 1)
    method = (
        f"Steady flow by the standard step method ({MTC}, eq 56). Between two sections, the energy "
        "level z + αV²/2g falls by the friction loss L·Sf and by C times the change in velocity "
        "head. Left and right face downstream."
    )
    blocks: list[Block] = [Paragraph(joined(f"From {title}." if title else "", method))]
    if remarks := _remarks(table):
        rows = [
            (Cell(note_text(note), note.level), Cell(Verbatim(places), "minor"))
            for note, places in remarks
        ]
        blocks += (Heading("Errors, warnings and notes"), Tabular(("Remark", "Sections"), rows))
    for reach, own in progress.each(list(reaches.items())):
        blocks += _reach(reach, own, room)
    return web_page(Document("Water-surface profiles", blocks))


def _remarks(table: Table) -> list[tuple[notes.Note, str]]:
    """Each note once, with the sections that have it; the gravest first."""
    places: dict[notes.Note, dict[str, list[str]]] = {}
    for values in (feature.values for feature in table.features):
        crossing = values.get("crossing")
        reach = values.get("ras_reach") if crossing is None else tr(f"Crossing {crossing}")
        flood = ", ".join(filter(None, (reach, values["profile"])))
        section = next(values[n] for n in ("section", "river_m", "id") if values.get(n) is not None)
        for note in notes.parse(values["notes"]):
            places.setdefault(note, {}).setdefault(flood, []).append(str(section))
    order = ("error", "warning", "note")
    return [
        (note, "; ".join(f"{flood}: {', '.join(names)}" for flood, names in places[note].items()))
        for note in sorted(places, key=lambda note: order.index(note.level))
    ]


def _spread(count: int, most: int) -> list[int]:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int)).tolist()


def _reach(reach: Reach, runs: list[Run], room: int) -> Iterator[Block]:
    falling = sorted(runs, key=lambda run: -run.flood.flows[0])
    drawn = {falling[i].flood.name: falling[i].levels for i in _spread(len(runs), _MOST_FLOODS)}
    faces: dict[int, Face] = {}
    for index, section in enumerate(reach.sections):
        for bridge in reach.bridges:
            if bridge.below == section.name:
                faces |= {index: bridge.upstream, index + 1: bridge.downstream}
    plotted, count = sorted({*_spread(len(reach.sections), room), *faces}), len(reach.sections)
    is_named_by_user = runs[0].rows[0].get("ras_reach") == reach.name
    yield Heading(Verbatim(reach.name) if is_named_by_user else reach.name)
    sentences = [_REGIMES[reach.regime], _MEANS[reach.friction]]
    if len(drawn) < len(runs):
        sentences.append(f"The plots show {len(drawn)} of the {len(runs)} floods.")
    if len(plotted) < count:
        sentences.append(f"{len(plotted)} of the {count} sections are plotted.")
    yield Paragraph(joined(*sentences))
    for bridge in reach.bridges:
        high_flow = (
            "High flow by energy."
            if bridge.high_flow == "energy"
            else "High flow by pressure and weir."
        )
        place = (
            f"Bridge below section {bridge.below}: {bridge.width:.2f} m along the flow, with "
            f"{len(bridge.upstream.piers)} piers."
        )
        low_flow = f"Low flow by {joined(*bridge.low_flow, by=', ')}."
        yield Paragraph(joined(place, low_flow, high_flow))
    river_m = [row.get("river_m") or 0 for row in runs[0].rows]
    yield Picture(profile_plot(reach, drawn, river_m), "Long profile")
    for run in runs:
        yield Heading(Verbatim(run.flood.name), 2)
        yield Paragraph(_limits(reach, run.flood))
        yield field_table(LEVEL_COLUMNS, run.rows)
    yield Heading("Sections", 2)
    for index in plotted:
        section = reach.sections[index]
        outline = bridge_outline(faces[index], section) if index in faces else None
        levels = {name: levels[index] for name, levels in drawn.items()}
        roughness = joined(*(f"{n:g} from {at:.2f} m" for at, n in section.manning), by=", ")
        lengths = ", ".join(f"{length:.2f}" for length in section.lengths)
        caption = (
            f"Section {section.name}. Manning's n: {roughness}. Lengths: {lengths} m. "
            f"C: {section.contraction:g} contracting, {section.expansion:g} expanding."
        )
        yield Picture(section_plot(section, levels, outline), caption)


def _limits(reach: Reach, flood: Flood) -> str:
    ends = (
        ("Downstream", flood.downstream, "supercritical"),
        ("Upstream", flood.upstream, "subcritical"),
    )
    used = ((end, limit) for end, limit, unused in ends if limit and reach.regime != unused)
    return joined(*(joined(end, _limit(limit), by=": ") for end, limit in used))


def _limit(boundary: Boundary) -> str:
    if boundary.kind == "critical":
        return "Critical depth."
    if boundary.kind == "level":
        return f"A known level of {boundary.value:.3f} m."
    return f"Normal depth on a slope of {boundary.value:.6f}."
