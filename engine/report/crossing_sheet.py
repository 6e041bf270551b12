"""One crossing's sheet: remarks, key data, figures, calculation and rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from .. import notes
from ..design.standard import Standard
from ..fields import FIELDS
from ..fields.bridges import CHECK_FLOOD
from .columns import LOCK_MARK, Attributes, locks, note_paragraph, value_text
from .document import (
    Band,
    Block,
    Bullets,
    Cell,
    Gallery,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    Row,
    Tabular,
    Verbatim,
    joined,
)
from .pictures import is_small
from .workings import Calculation

_KEY_DATA = {
    "Site": "skew_deg z_bed slope_bed z_road",
    "Basin": "area_km2 length_m slope_ch slope_land z_min z_max cn runoff_c tc_min lag_min",
    "Design flow": "return_yr q_method q_m3s bulking",
    "Flow comparison": "t_comp_yr q_rat_m3s q_scs_m3s q_tri_m3s q_tem_m3s q_cre_m3s q_wu_m3s "
    "q_chow_m3s q_get_m3s q_gray_m3s q_izz_m3s q_low_m3s q_high_m3s",
    "Structure": "material inlet span_m rise_m barrels barrel_m slope_bar z_inlet z_outlet cover_m "
    "spans pier_w_m abutment z_soffit floor_m z_floor vent_m raise_m governs alternates",
    "Hydraulics": "manning_n blockage z_tail z_head control depth_m v_out_ms backwat_m z_rare",
    "Existing culvert": "verdict fails q_cap_m3s t_cap_yr q_over_m3s verdict_b new_size priority",
    "Scour": "bed_d50_mm ys_total_m ysr_tot_m z_found",
    "Protection": "d50_m apron_m apron_w_m apron_t_m cutoff_m abut_d50_m pier_d50_m bank_d50_m",
}


def anchor(index: int) -> str:
    return f"crossing_{index + 1}"


def road_name(values: Attributes) -> str:
    if values.get("road"):
        return Verbatim(values["road"])
    return f"Alignment {values['alignment']}" if values.get("alignment") else ""


def crossing_sheet(
    index: int,
    worked: Calculation,
    figures: Sequence[Picture],
    compared: Sequence[str],
    standard: Standard,
) -> Iterator[Block]:
    values = worked.values
    place = joined(road_name(values), Verbatim(values["station"] or ""), by=" · ")
    yield PageBreak()
    title = joined(f"Crossing {values['id']}", place, worked.structure, by=" · ")
    yield Heading(title, 2, anchor(index))
    if found := notes.parse(values["notes"]):
        order = ("error", "warning", "note")
        found.sort(key=lambda note: order.index(note.level))
        yield Bullets([note_paragraph(note) for note in found])
    yield from _key_data(values)
    if small := [picture for picture in figures if is_small(picture)]:
        yield Gallery(small)
    yield from (picture for picture in figures if picture not in small)
    if worked.stages:
        rows: list[Row] = []
        for stage, lines in worked.stages.items():
            rows.append(Band(stage))
            rows += (
                (n.what, n.formula, n.working, n.result, Cell(n.source, "minor")) for n in lines
            )
        yield Tabular(
            ("Step", "Formula", "Working", "Result", "Source"), rows, (3,), (18, 21, 29, 12, 20)
        )
    if worked.checks:
        yield _rules(worked, standard)
    if compared:
        yield Paragraph(joined("For comparison only:", joined(*compared, by="; ")), "minor")


def _key_data(values: Attributes) -> Iterator[Block]:
    locked = locks(values)
    topics = {topic: names.split() for topic, names in _KEY_DATA.items()}
    if values["structure"] == "bridge":
        topics["Design flow"] += CHECK_FLOOD
    listed = {name for names in topics.values() for name in names}
    topics["Other values fixed by the engineer"] = [name for name in locked if name not in listed]

    def entry(name: str) -> tuple[Cell, Cell]:
        text = value_text(name, values[name])
        shown = Cell(joined(text, LOCK_MARK), "strong") if name in locked else Cell(text)
        return Cell(FIELDS[name].alias, "minor"), shown

    rows: list[Row] = []
    for topic, names in topics.items():
        if entries := [entry(name) for name in names if values[name] is not None]:
            half = (len(entries) + 1) // 2
            pairs = zip_longest(entries[:half], entries[half:], fillvalue=(Cell(""), Cell("")))
            rows += (Band(topic), *((*left, *right) for left, right in pairs))
    if rows:
        yield Tabular((), rows, (1, 3), (33, 15, 35, 17))
    if locked:
        yield Paragraph(joined(LOCK_MARK, "Fixed by the engineer, and used as given."), "minor")


def _rules(worked: Calculation, standard: Standard) -> Tabular:
    rows = [
        (
            check.label,
            f"{check.value:.2f}",
            f"{'≤' if check.at_most else '≥'} {check.limit:.2f}",
            Cell("Passes", "ok") if check.passes else Cell("Fails", "error"),
            Cell(standard.source(check.key), "minor"),
        )
        for check in worked.checks
    ]
    return Tabular(
        ("Rule", "Value", "Limit", "Result", "Source"), rows, (1, 2), (33, 9, 10, 11, 37)
    )
