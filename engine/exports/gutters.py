"""The sheets, quantities and pens of kerbs and chutes."""

from __future__ import annotations

from collections.abc import Iterator

from ..language import tr
from .crossing_measures import product
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, number, positive, text
from .words import metres, word

_RUN = ("road", "station_m", "id", "length_m", "slope", "return_yr", "q_m3s")
_KERBS = (
    *("krb_h_m", "krb_count", "krb_gap_m", "krb_open_m", "krb_drop_m", "krb_y_m", "krb_t_m"),
    *("krb_in_m3s", "krb_by_m3s", "krb_sag_m"),
)
_CHUTES = ("chu_kind", "chu_len_m", "chu_b_m", "chu_hv", "chu_wall_m", "chu_y_m", "chu_v_ms")


def _size(values: Values, *names: str) -> str:
    sizes = [size for name in names if (size := positive(values, name))]
    return "×".join(map(metres, sizes)) if len(sizes) == len(names) else ""


def _kerb_measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    yield product(Item(tr("Kerb"), "m", "", _size(values, "krb_h_m")), values, "length_m")
    size = _size(values, "krb_open_m")
    yield product(Item(tr("Kerb openings"), tr("each"), "", size), values, "krb_count")
    if number(values, "krb_sag_m") is not None:
        yield Measure(Item(tr("Inlets at the lowest point of a sag"), tr("each"), "", size), 1, "1")


def _chute_measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    kind, size = word("chu_kind", text(values, "chu_kind")), _size(values, "chu_b_m", "chu_wall_m")
    yield product(Item(tr("Chute"), "m", kind, size), values, "chu_len_m")


def _kerb_caption(values: Values) -> str:
    count, size = positive(values, "krb_count"), _size(values, "krb_open_m")
    return f"{count:g}×{size}" if count and size else ""


GUTTER_ENTRIES = (
    Entry(
        "KERBS",
        "table",
        "Kerbs",
        "The output of kerbs.",
        Pen("CAUCE-KERBS", 9, "Kerbs", 35),
        _kerb_caption,
        sheets=(Sheet("Kerbs", (*_RUN, *_KERBS, "status")),),
        measures=_kerb_measures,
    ),
    Entry(
        "CHUTES",
        "table",
        "Chutes",
        "The output of chutes.",
        Pen("CAUCE-CHUTES", 12, "Chutes", 35),
        lambda values: _size(values, "chu_b_m", "chu_wall_m"),
        sheets=(Sheet("Chutes", (*_RUN, *_CHUTES, "status")),),
        measures=_chute_measures,
    ),
)
