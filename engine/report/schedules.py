"""The tables that list every crossing: structures, basins, existing culverts and bridges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..fields import FIELDS
from ..formats.text import road_order
from ..hydrology.sources import MTC
from .columns import LOCK_MARK, Attributes, filled_columns, fixed, locks, status_cell, value_text
from .crossing_sheet import anchor, road_name
from .document import Band, Block, Cell, Heading, Paragraph, Row, Tabular, Verbatim, joined
from .workings import Calculation

_BASINS = {
    "Size and shape": "area_km2:3 perim_km:2 gravelius:2 form_fact:2 dens_kmkm2:2 strahler "
    "size_class",
    "Relief, channel and cover": "z_min:1 z_max:1 slope_land:3 length_m:0 slope_ch:4 cn:1 "
    "runoff_c:2 tc_min:1",
}
_EXISTING = {
    "Capacity": "q_chk_m3s:2 q_cap_m3s:2 t_cap_yr:0 z_head:2 hw_ratio:2 v_out_ms:2 q_over_m3s:2",
    "Verdicts": "verdict fails verdict_b new_size priority",
}
_BRIDGES = {
    "Flows and levels": "return_yr:0 q_m3s:1 z_natural:2 backwat_m:2 z_head:2 v_out_ms:2 "
    "t_rare_yr:0 q_rare_m3s:1 z_rare:2",
    "Opening and clearance": "span_m:1 spans z_bed:2 z_head:2 z_soffit:2 clearance:2 z_fill:2 "
    "raise_m:2",
    "Scour, design flood": "ys_cont_m:2 ys_pier_m:2 ys_abl_m:2 ys_abr_m:2 ys_total_m:2 z_scour:2",
    "Scour, check flood": "ysr_cont_m:2 ysr_pier_m:2 ysr_abl_m:2 ysr_abr_m:2 ysr_tot_m:2 "
    "z_scour_r:2",
    "Foundation": "z_fnd_pier:2 z_fnd_abl:2 z_fnd_abr:2 z_found:2",
    "Riprap at abutments": "abut_d50_m:2 abut_class abut_t_m:2 abut_toe_m:1 z_riprap:2 abut_m3:0",
    "Riprap at piers": "pier_d50_m:2 pier_class pier_t_m:2 pier_ext_m:1 pier_m3:0",
    "Riprap on banks": "bank_d50_m:2 bank_class bank_t_m:2 bank_h_m:1 bank_m3_m:1 bank_m3:0",
}
_DERIVED = {"clearance": "Clearance (m)"}


def _marked(values: Attributes, text: str, *names: str) -> str:
    return joined(text, LOCK_MARK) if set(names) & set(locks(values)) else text


def schedule(crossings: Sequence[Calculation]) -> Iterator[Block]:
    numbers = {"area_km2": 3, "return_yr": 1, "q_m3s": 2}, {"barrel_m": 1, "z_head": 2}
    roads: dict[str, list[Row]] = {}
    by_station = sorted(enumerate(crossings), key=lambda pair: pair[1].values["station_m"] or 0.0)
    for index, crossing in by_station:
        row = crossing.values
        before, after = (
            [_marked(row, fixed(row[name], places), name) for name, places in group.items()]
            for group in numbers
        )
        name = Cell(value_text("id", row["id"]), link=anchor(index))
        structure = _marked(row, crossing.structure, "structure", "shape", "span_m", "rise_m")
        station = Verbatim(row["station"] or fixed(row["station_m"], 1))
        roads.setdefault(road_name(row), []).append(
            (name, station, *before, structure, *after, status_cell(row["status"]))
        )
    head = (
        *("Id", "Station", "Area (km²)", "T (years)", "Q (m³/s)", "Structure", "Length (m)"),
        *("Water level (m)", "Status"),
    )
    rows = [
        row
        for road in sorted(roads, key=road_order)
        for row in ([Band(road)] if road else []) + roads[road]
    ]
    yield Heading("Schedule of structures")
    yield Tabular(head, rows, (1, 2, 3, 4, 6, 7), (6, 11, 9, 8, 9, 26, 9, 10, 12))
    if any(locks(crossing.values) for crossing in crossings):
        yield Paragraph(joined(LOCK_MARK, "Fixed by the engineer, and used as given."), "minor")


def _tables(topics: dict[str, str], rows: Sequence[Attributes]) -> Iterator[Block]:
    """``topics`` has each table's fields, with the decimals shown after a colon."""
    for title, listed in topics.items():
        places = {n: int(p or 0) for n, _, p in (each.partition(":") for each in listed.split())}
        if not (names := filled_columns(list(places), rows)):
            continue
        head = ["Id", *(_DERIVED.get(name) or FIELDS[name].alias for name in names)]
        body = [
            [_marked(row, value_text(n, row[n], places.get(n)), n) for n in ("id", *names)]
            for row in rows
            if any(row[name] is not None for name in names)
        ]
        words = {name for name in names if name in FIELDS and FIELDS[name].kind == "text"}
        yield Heading(title, 2)
        yield Tabular(head, body, [n for n, name in enumerate(names, 1) if name not in words])


def basins(rows: Sequence[Attributes]) -> Iterator[Block]:
    if measured := [row for row in rows if row["area_km2"] is not None]:
        yield Heading("Basins and channels")
        yield Paragraph(
            "Each basin is all the ground that drains to its crossing. Vegetation, soil, land use, "
            "reservoirs, and what the stream carries are to be described from the site visit "
            f"({MTC}, 4.1.1.2 b and c)."
        )
        yield from _tables(_BASINS, measured)


def existing_structures(rows: Sequence[Attributes]) -> Iterator[Block]:
    if checked := [row for row in rows if row["verdict"]]:
        yield Heading("Existing culverts")
        yield Paragraph(
            "This check is hydraulic. The structural state is for a specialist to record on the "
            f"field sheets ({MTC}, 4.1.1.2 e)."
        )
        yield from _tables(_EXISTING, checked)


def bridges(rows: Sequence[Attributes]) -> Iterator[Block]:
    found = [{**row, "clearance": clearance(row)} for row in rows if row["structure"] == "bridge"]
    if not found:
        return
    yield Heading("Bridges")
    yield Paragraph("The clearance is from the design water level, with backwater, to the soffit.")
    if all(row["ys_total_m"] is None for row in found):
        yield Paragraph("Scour was not computed, so no foundation level is given.", "warning")
    yield from _tables(_BRIDGES, found)


def clearance(row: Attributes) -> float | None:
    return None if None in (row["z_soffit"], row["z_head"]) else row["z_soffit"] - row["z_head"]
