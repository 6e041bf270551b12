"""A road's ditches, kerbs and chutes in the schedule, the quantities and the drawing."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..fields.ditches import WORKS
from ..fields.gutters import LININGS
from ..language import tr
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, number, positive, text
from .gutters import GUTTER_ENTRIES

_PLACE = ("road", "sta_head_m", "sta_out_m", "id", "road_side", "dit_work", "length_m", "slope")
_END = ("outlet", "outlet_id", "status")
_SECTION = ("dit_shape", "dit_lining", "dit_h_m", "dit_b_m", "dit_in_hv", "dit_out_hv", "dit_v_ms")
_OF_BANKS = ("kerb", "chute")
_SHEETS = (
    Sheet(
        "Ditches",
        (*_PLACE, "own_km2", "area_km2", "q_m3s", *_SECTION, *_END),
        lambda values: text(values, "dit_work") not in _OF_BANKS,
    ),
    Sheet(
        "Kerbs and chutes",
        (
            *_PLACE,
            "bank_m",
            "q_m3s",
            "krb_h_m",
            "krb_count",
            "krb_open_m",
            "chu_len_m",
            "chu_b_m",
            "chu_wall_m",
            "chu_v_ms",
            *_END,
        ),
        lambda values: text(values, "dit_work") in _OF_BANKS,
    ),
)


def _measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    if text(values, "dit_work") in _OF_BANKS:  # as the layers of their own are measured
        entry = GUTTER_ENTRIES[_OF_BANKS.index(text(values, "dit_work"))]
        yield from entry.measures(values, overall_span) if entry.measures else ()
        return
    length, depth = positive(values, "length_m"), positive(values, "dit_h_m")
    name, lining = (
        tr(WORKS.get(text(values, "dit_work"), WORKS["ditch"])),
        text(values, "dit_lining"),
    )
    grade = tr(LININGS[lining]) if lining in LININGS else lining
    item = Item(name, "m", grade, f"{depth:.2f} m" if depth else "")
    if length is None:
        yield Measure(item, None, tr("length_m is empty."))
        return
    yield Measure(item, length, f"{length:.2f}")
    bottom, inner, outer = (number(values, n) for n in ("dit_b_m", "dit_in_hv", "dit_out_hv"))
    if depth is None or bottom is None or inner is None or outer is None:
        return
    area = depth * (bottom + depth * (inner + outer) / 2)
    dug = Item(tr("Excavation of ditches, within the lining"), "m³")
    yield Measure(dug, area * length, f"{area:.4f} × {length:.2f}")
    if lining in ("concrete", "masonry", "grass"):
        girth = bottom + depth * (math.hypot(1, inner) + math.hypot(1, outer))
        thickness = positive(values, "dit_t_m")
        lined = Item(tr("Lining of ditches"), "m²", grade, f"{thickness:g} m" if thickness else "")
        yield Measure(lined, girth * length, f"{girth:.3f} × {length:.2f}")


def _caption(values: Values) -> str:
    work = text(values, "dit_work")
    if work not in WORKS or work in _OF_BANKS:
        return ""
    return f"{tr(WORKS[work])} {text(values, 'id')}"


ENTRIES = (
    Entry(
        "DITCHES",
        "lines",
        "Ditches",
        "With their kerbs and chutes: listed, measured and drawn.",
        Pen("CAUCE-DITCHES", 122, "Ditches", 35),
        _caption,
        sheets=_SHEETS,
        measures=_measures,
    ),
    Entry(
        "DITCH_AREAS",
        "polygons",
        "Areas of the ditches",
        "Drawn as outlines.",
        Pen("CAUCE-DITCH-AREAS", 53, "Areas of the ditches", 13),
    ),
)
