"""Sewers, manholes and roof drains in the schedule, the quantities and the drawing."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..language import tr
from .crossing_measures import lacking, product
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, number, positive, text
from .words import metres

_SEWERS = Sheet(
    "Sewers",
    (
        *("id", "up_node", "dn_node", "length_m", "sum_a_ha", "sum_ca_ha", "tc_min", "i_mm_h"),
        *("q_m3s", "diam_m", "slope_sew", "n_sewer", "q_full_m3s", "fill_yd", "v_sew_ms"),
        *("z_inv_up", "z_inv_dn", "cov_up_m", "cov_dn_m", "status"),
    ),
)
_MANHOLES = Sheet(
    "Manholes and inlets",
    (
        *("id", "mh_name", "z_rim", "z_mh_inv", "mh_depth_m", "mh_drop_m", "area_ha", "q_inl_m3s"),
        *("q_take_m3s", "inlet_qty", "inlet_need", "inl_gap_m", "status"),
    ),
)
_ROOFS = Sheet(
    "Roof drains",
    ("id", "roof_m2", "q_roof_ls", "downpipes", "down_mm", "slope_sew", "coll_mm", "status"),
)


def _pipe(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    bore = positive(values, "diam_m")
    item = Item(tr("Sewer pipe"), "m", size=f"Ø{metres(bore)}" if bore else "")
    yield lacking(item, values, "diam_m") or product(item, values, "length_m")


def _point(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    if text(values, "node_kind") == "manhole":
        depth = positive(values, "mh_depth_m")
        size = f"{math.ceil(depth) - 1}–{math.ceil(depth)} m" if depth else ""
        yield Measure(Item(tr("Manholes"), tr("each"), size=size), 1, "1")
    if text(values, "node_kind") == "outfall":
        yield Measure(Item(tr("Outfalls"), tr("each")), 1, "1")
    if positive(values, "q_inl_m3s"):
        count = max(positive(values, name) or 1 for name in ("inlet_qty", "inlet_need"))
        yield Measure(Item(tr("Street inlets"), tr("each")), count, f"{count:g}")


def _downpipes(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    size, count = positive(values, "down_mm"), positive(values, "downpipes") or 1
    item = Item(tr("Downpipes"), tr("each"), size=f"Ø{size:g} mm" if size else "")
    yield lacking(item, values, "down_mm") or Measure(item, count, f"{count:g}")


def _pipe_caption(values: Values) -> str:
    bore, slope = positive(values, "diam_m"), positive(values, "slope_sew")
    return f"Ø{metres(bore)} · {100 * slope:.2f} %" if bore and slope else text(values, "id")


def _node_caption(values: Values) -> str:
    if text(values, "node_kind") == "inlet":
        return ""
    levels = (number(values, name) for name in ("z_rim", "z_mh_inv"))
    return " · ".join((text(values, "mh_name"), *(f"{z:.2f}" for z in levels if z is not None)))


SEWER_ENTRIES = (
    Entry(
        "SEWERS",
        "table",
        "Sewers",
        "Listed, measured by diameter and drawn.",
        Pen("CAUCE-SEWERS", 192, "Sewers", 40),
        _pipe_caption,
        sheets=(_SEWERS,),
        measures=_pipe,
    ),
    Entry(
        "MANHOLES",
        "table",
        "Manholes and inlets",
        "Listed, counted and drawn.",
        Pen("CAUCE-MANHOLES", 202, "Manholes and inlets"),
        _node_caption,
        sheets=(_MANHOLES,),
        measures=_point,
    ),
    Entry(
        "ROOFS",
        "table",
        "Roof drains",
        "Listed, counted and drawn.",
        Pen("CAUCE-ROOFS", 32, "Roof drains"),
        sheets=(_ROOFS,),
        measures=_downpipes,
    ),
    Entry(
        "BLOCK_AREAS",
        "polygons",
        "Drainage areas of blocks",
        "Drawn as outlines.",
        Pen("CAUCE-BLOCK-AREAS", 191, "Drainage areas of blocks"),
        sheets=(Sheet("Drainage areas of blocks", ("id", "block", "kerb_run_m", "area_ha")),),
    ),
)
