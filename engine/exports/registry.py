"""Every layer that is exported. One entry gives a layer its input, sheets, quantities and pens."""

from __future__ import annotations

from . import crossing_measures, crossing_plan, ditches, open_channels, pipes
from .entries import Entry, Pen, Sheet, Values, positive, text
from .gutters import GUTTER_ENTRIES
from .sewer_entries import SEWER_ENTRIES
from .subdrains import SUBDRAINS
from .words import station, structure, word

PLACE = ("road", "station_m", "id")
_FLOW = ("return_yr", "q_m3s")
_OPENING = ("shape", "material", "barrels", "span_m", "rise_m", "barrel_m")
_SCHEDULE = Sheet(
    "Schedule",
    (*PLACE, "area_km2", *_FLOW, "structure", "relief", *_OPENING, "skew_deg", "z_head", "status"),
)
_CULVERTS = Sheet(
    "Culverts",
    (
        *(*PLACE, "q_m3s", *_OPENING, "inlet", "slope_bar", "z_inlet", "z_outlet", "z_road"),
        *("cover_m", "raise_m", "z_head", "control", "v_out_ms", "d50_m", "out_class", "apron_m"),
        *("apron_w_m", "apron_t_m", "verdict", "status"),
    ),
    lambda values: structure(values) == "culvert",
)
_FORDS = Sheet(
    "Fords",
    (
        *(*PLACE, *_FLOW, "shape", "span_m", "rise_m", "floor_m", "slope_ramp", "z_floor"),
        *("depth_m", "ford_fb_m", "v_out_ms", "barrels", "vent_m", "barrel_m", "d50_up_m"),
        *("apron_up_m", "d50_m", "apron_m", "apron_t_m", "cutoff_m", "status"),
    ),
    lambda values: structure(values) == "ford",
)
_BRIDGES = Sheet(
    "Bridges",
    (
        *(*PLACE, *_FLOW, "span_m", "spans", "deck_w_m", "abutment", "pier_w_m", "z_bed"),
        *("z_head", "backwat_m", "z_soffit", "raise_m", "v_out_ms", "q_rare_m3s", "ys_total_m"),
        *("z_found", "abut_class", "abut_m3", "pier_class", "pier_m3", "bank_class", "bank_m3"),
        "status",
    ),
    lambda values: structure(values) == "bridge",
)
_FLAGS = Sheet("Road flags", (*PLACE, "kind", "z_road", "sag_m", "stretch_m", "area_km2", "status"))


def _basin_caption(values: Values) -> str:
    area = positive(values, "area_km2")
    size = "" if area is None else f"{area:.{3 if area < 1 else 2}f} km²"
    return " · ".join(filter(None, (station(values) or text(values, "id"), size)))


def _flag_caption(values: Values) -> str:
    return " · ".join(filter(None, (station(values), word("kind", text(values, "kind")))))


ENTRIES = (
    Entry(
        "CROSSINGS",
        "table",
        "Crossings",
        "From a study, or from any tool of the chain, with your edits.",
        draw=crossing_plan.draw,
        sheets=(_SCHEDULE, _CULVERTS, _FORDS, _BRIDGES),
        measures=crossing_measures.measures,
    ),
    Entry(
        "BASINS",
        "polygons",
        "Basins",
        "Drawn with their station and area.",
        Pen("CAUCE-BASINS", 74, "Basins"),
        _basin_caption,
    ),
    Entry(
        "CHANNELS",
        "lines",
        "Main channels",
        "They also tell to which side a structure is skewed.",
        Pen("CAUCE-CHANNELS", 160, "Main channels", 30),
    ),
    Entry(
        "STREAMS",
        "lines",
        "Streams",
        "They also tell to which side a structure is skewed.",
        Pen("CAUCE-STREAMS", 141, "Streams", 13),
    ),
    Entry(
        "ROADS",
        "lines",
        "Roads",
        "Centrelines, from which a structure's skew is set out.",
        Pen("CAUCE-ROADS", 14, "Roads", 50),
        lambda values: text(values, "road"),
    ),
    Entry(
        "ROAD_FLAGS",
        "points",
        "Road flags",
        "Drawn, and listed on a sheet of their own.",
        Pen("CAUCE-ROAD-FLAGS", 22, "Road flags"),
        _flag_caption,
        sheets=(_FLAGS,),
    ),
    *GUTTER_ENTRIES,
    Entry("PONDS", "polygons", "Ponds", "Drawn as outlines.", Pen("CAUCE-PONDS", 132, "Ponds")),
    Entry(
        "SECTIONS",
        "lines",
        "River sections",
        "Drawn as their cut lines.",
        Pen("CAUCE-SECTIONS", 8, "River sections"),
    ),
    Entry(
        "FLOOD_EXTENT",
        "polygons",
        "Flood extent",
        "Drawn as outlines.",
        Pen("CAUCE-FLOOD-EXTENT", 152, "Flood extent"),
    ),
    open_channels.ENTRY,
    SUBDRAINS,
    *SEWER_ENTRIES,
    *pipes.ENTRIES,
    *ditches.ENTRIES,
)
