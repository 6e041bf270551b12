"""Subdrains in the schedule, the quantities and the drawing."""

from __future__ import annotations

from collections.abc import Iterator

from ..fields.subdrains import WORDS
from ..language import tr
from .crossing_measures import product
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, positive, text

_DRAINS = Sheet(
    "Subdrains",
    (
        *("road", "id", "sd_kind", "length_m", "slope", "sd_wide_m", "sd_deep_m", "q_sd_ls"),
        *("diam_mm", "sd_cap_ls", "sd_boxes", "sd_box_at", "hd_bore_mm", "hd_hole_mm"),
        *("hd_holes_m", "bl_wide_m", "bl_t_m", "verdict", "status"),
    ),
)
_FILTERS = Sheet(
    "Subdrain filters",
    (
        *("road", "id", "sd_filter", "fil_lo_mm", "fil_hi_mm", "fil_50_mm", "gt_max_mm"),
        *("gt_min_cms", "gt_min_s", "gt_class", "req_grab_n", "req_tear_n", "req_punc_n"),
        *("req_bu_kpa", "req_seam_n", "gt_wide_m", "status"),
    ),
    lambda values: bool(positive(values, "req_grab_n") or positive(values, "fil_lo_mm")),
)
_TRENCH = ("length_m", "sd_wide_m", "sd_deep_m")


def _size(values: Values) -> str:
    return f"Ø{pipe:g} mm" if (pipe := positive(values, "diam_mm")) else ""


def _measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    kind, fabric = text(values, "sd_kind").lower(), text(values, "sd_filter").lower()
    if kind in ("trench", "cutoff"):
        yield product(Item(tr("Excavation for subdrains"), "m³"), values, *_TRENCH)
        yield product(Item(tr("Drainage fill, with the pipe's space"), "m³"), values, *_TRENCH)
    if kind == "trench" and fabric != "granular":
        number = positive(values, "gt_class")
        grade = tr(f"Survival class {number:g}") if number else ""
        item = Item(
            tr("Geotextile for subdrains"), "m²", grade, tr(WORDS["sd_filter"].get(fabric, ""))
        )
        yield product(item, values, "length_m", "gt_wide_m")
    if kind in ("synthetic", "membrane"):
        name = "Drainage geocomposite" if kind == "synthetic" else "Capillary cut-off membrane"
        yield product(Item(tr(name), "m²"), values, "length_m", "sd_deep_m")
    if kind in ("trench", "synthetic"):
        yield product(Item(tr("Perforated pipe"), "m", "", _size(values)), values, "length_m")
        if values.get("sd_boxes") != 0:  # its neighbours have them all
            yield product(Item(tr("Inspection boxes"), tr("each")), values, "sd_boxes")
    elif kind == "horizontal":
        yield product(Item(tr("Horizontal drain"), "m", "", _size(values)), values, "length_m")
    elif kind == "blanket":
        yield product(Item(tr("Drainage blanket"), "m³"), values, "length_m", "bl_wide_m", "bl_t_m")
    elif kind not in ("cutoff", "membrane"):
        yield Measure(Item(tr("Subdrains")), None, tr("The kind is not known: run subdrains."))


SUBDRAINS = Entry(
    "SUBDRAINS",
    "table",
    "Subdrains",
    "The output of subdrains.",
    Pen("CAUCE-SUBDRAINS", 124, "Subdrains", 35),
    lambda values: " · ".join(filter(None, (text(values, "id"), _size(values)))),
    sheets=(_DRAINS, _FILTERS),
    measures=_measures,
)
