"""The chapter on a road's ditches, kerbs and chutes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..design.standard import Standard
from ..fields.ditches import OUTLETS, WORKS
from ..fields.gutters import LININGS
from ..hydrology.sources import MTC
from ..numbers import station_label
from ..table import Table
from .columns import fixed, locks, status_cell, value_text
from .crossing_sheet import road_name
from .ditch_lines import OUTDATED, ditch_workings
from .document import (
    Band,
    Block,
    Document,
    Heading,
    Paragraph,
    Row,
    Tabular,
    Verbatim,
    joined,
)
from .kerb_lines import chute_workings, kerb_workings
from .row_sheets import opening, rows_of, working_table
from .sheets import Line, Values, figure, has
from .study import MOST_DRAWN, Study

_SIDES = {"left": "Left side", "right": "Right side"}


def chapter(table: Table, study: Study) -> Iterator[Block]:
    yield from _blocks(table, study.standard, MOST_DRAWN)


def roadside_document(table: Table, standard: Standard) -> Document:
    return Document("Ditches", list(_blocks(table, standard, len(table.features))))


def _blocks(table: Table, standard: Standard, most: int) -> Iterator[Block]:
    """``most`` of each kind of work have their sheet, and any that the engineer has changed."""
    rows = rows_of(table)
    if not rows or any(row["outlet"] for row in rows):  # or else the engineer laid them out
        yield from _method(standard)
    if not rows:
        yield Paragraph("The DEM shows no place for a ditch or a kerb.", "warning")
    lesser = set()
    for work, label in WORKS.items():
        if own := [row for row in rows if _work(row) == work]:
            yield from (Heading(label, 2), _schedule(own))
            lesser |= set(map(id, sorted(own, key=lambda row: -(row["q_m3s"] or 0.0))[most:]))
    if lesser:
        yield Paragraph(
            f"Of each kind of work, the {most} of the greatest flow are worked here, and any that "
            "were edited. The reports of ditches and ditchsize work them all."
        )
    for row in rows:
        sheet = list(_sheet(row, standard))
        if id(row) not in lesser or locks(row) or OUTDATED in sheet:
            yield from sheet


def _work(row: Values) -> str:
    work = (row["dit_work"] or row["dit_kind"] or "").strip().lower()
    return work if work in WORKS else "ditch"


def _method(standard: Standard) -> Iterator[Block]:
    rules = standard.ditch
    yield Paragraph(
        "Each cell of the DEM belongs to the first ditch or crossing that its water meets. A ditch "
        "carries its own area, and whatever the outlets above it discharge onto its hillside."
    )
    yield Paragraph(
        "A relief culvert is placed at each low point, and where a ditch is full or has reached "
        "its longest run. No crossing's basin is reduced for it. A crossing's area is increased by "
        "any that ditches bring from outside its basin."
    )
    yield Paragraph(
        f"Fills over {rules.kerb_fill_m:g} m have kerbs, with an outlet at least every "
        f"{rules.kerb_max_run_m:g} m. High cuts under a hillside have crown ditches ({MTC}, 4.1.2)."
    )


def _stations(row: Values) -> Verbatim:
    ends = (row[name] for name in ("sta_head_m", "sta_out_m") if row[name] is not None)
    return Verbatim(" → ".join(dict.fromkeys(map(station_label, ends))))


def _outlet(row: Values) -> Verbatim:
    kind = OUTLETS.get(row["outlet"]) or Verbatim(row["outlet"] or "")
    return joined(kind, Verbatim(figure(row["outlet_id"])))


def _schedule(rows: Sequence[Values]) -> Tabular:
    head = ["Id", "Stations", "Length (m)", "Grade (%)", "Area (km²)", "Q (m³/s)"]
    has_section = any(row["dit_h_m"] for row in rows)
    head += ["Depth of the ditch (m)", "Lining of the ditch"] * has_section + [
        "Discharges to",
        "Status",
    ]
    groups: dict[str, list[Row]] = {}
    for row in rows:
        grade = None if row["slope"] is None else 100 * row["slope"]
        section = [fixed(row["dit_h_m"]), LININGS.get(row["dit_lining"], "")] * has_section
        title = joined(road_name(row), _SIDES.get(row["road_side"], ""), by=" · ")
        groups.setdefault(title, []).append(
            (
                *(value_text("id", row["id"]), _stations(row), fixed(row["length_m"], 1)),
                *(fixed(grade), fixed(row["area_km2"], 4), fixed(row["q_m3s"], 3), *section),
                *(_outlet(row), status_cell(row["status"])),
            )
        )
    body = [row for title, own in groups.items() for row in (Band(title), *own)]
    return Tabular(head, body, range(2, 6 + has_section))


def _sheet(row: Values, standard: Standard) -> Iterator[Block]:
    name = joined(WORKS[_work(row)], value_text("id", row["id"]))
    yield from opening(joined(name, road_name(row), _stations(row), by=" · "), row)
    if lines := list(_area_lines(row)):
        yield working_table(lines)
    for workings in (ditch_workings, kerb_workings, chute_workings):
        yield from workings(row, standard)


def _area_lines(row: Values) -> Iterator[Line]:
    if not has(row, "hill_m2", "paved_m2", "hill_c", "paved_c", "area_km2", "runoff_c"):
        return
    hill, paved, c1, c2 = (row[n] for n in ("hill_m2", "paved_m2", "hill_c", "paved_c"))
    if hill + paved <= 0 or abs(hill + paved - 1e6 * row["area_km2"]) > 1:
        return
    source = "The hillside on the DEM, and half the road's width"
    working = f"({figure(hill)} + {figure(paved)}) / 1000000"
    yield Line("Area", working, f"{figure(row['area_km2'])} km²", source, "A = A₁ + A₂")
    if abs((c1 * hill + c2 * paved) / (hill + paved) - row["runoff_c"]) <= 0.0011:
        working = (
            f"({figure(c1)} × {figure(hill)} + {figure(c2)} × {figure(paved)}) / {hill + paved:.1f}"
        )
        formula = "C = (C₁ A₁ + C₂ A₂) / A"
        yield Line(
            "Runoff coefficient",
            working,
            figure(row["runoff_c"]),
            "Weighted by area, and rounded up",
            formula,
        )
    if has(row, "return_yr", "tc_min", "i_mm_h"):
        working = f"T = {figure(row['return_yr'])}, t = {figure(row['tc_min'])} min"
        source = "The IDF curve, at the standard's least concentration time"
        yield Line("Intensity", working, f"{row['i_mm_h']:.2f} mm/h", source)
