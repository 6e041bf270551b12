"""A sized row's structure, as the objects that sized it, so that it can be run at any flow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..design.bridge_flow import Passage, RiverFlow
from ..design.bridge_layout import Layout
from ..design.culverts import MOST_SKEW
from ..design.valley import Valley, prismatic
from ..formats import section_text
from ..hydraulics.culverts import Culvert
from ..hydraulics.fords import Dip
from ..hydraulics.inlets import find_inlet
from ..hydraulics.sections import Section
from ..hydraulics.shapes import barrel
from .sheets import Values, has, is_locked

CULVERT = (
    *("shape", "material", "inlet", "span_m", "rise_m", "manning_n"),
    *("barrels", "barrel_m", "z_inlet", "z_outlet", "z_tail", "z_head"),
)
FORD = ("shape", "span_m", "rise_m", "floor_m", "z_floor", "z_head", "depth_m")
BRIDGE = ("abut_l_m", "abut_r_m", "spans", "span_m", "deck_w_m", "deck_m", "z_soffit", "z_head")


def sized_flow(values: Values) -> float:
    """The design flow with its sediment."""
    return float((values.get("q_m3s") or 0.0) * (values.get("bulking") or 1.0))


def culvert_of(values: Values) -> Culvert:
    shape, span, rise = values["shape"], values["span_m"], values["rise_m"]
    return Culvert(
        barrel(shape, span, rise),
        find_inlet(shape, values["material"], values["inlet"], rise > span),
        values["manning_n"],
        int(values["barrels"]),
        values["barrel_m"],
        values["z_inlet"],
        values["z_outlet"],
        values.get("blockage") or 0.0,
    )


def dip_of(values: Values) -> Dip:
    parabolic = values["shape"] == "parabolic"
    return Dip(values["span_m"], values["rise_m"], values["floor_m"], parabolic)


def ford_skew(values: Values) -> float:
    return float(min(abs(values.get("skew_deg") or 0.0), MOST_SKEW))


def stream_rise(values: Values, stream_n: float | None) -> Callable[[float], float] | None:
    """How far above its level at the design flow the stream runs, unless that level is fixed."""
    points = section_text.from_text(values.get("xsection") or "")
    slopes = (values.get(name) or 0.0 for name in ("slope_bed", "slope_ch"))
    slope = next((slope for slope in slopes if slope > 0), None)
    if not (len(points) and slope and stream_n) or is_locked(values, "z_tail"):
        return None
    section = Section(points[:, 0], points[:, 1] - points[:, 1].min())
    design = section.normal_level(sized_flow(values), stream_n, slope)
    return lambda flow: section.normal_level(flow, stream_n, slope) - design


def layout_of(values: Values) -> Layout:
    z_deck, z_road = round(values["z_soffit"] + values["deck_m"], 3), values.get("z_road")
    return Layout(
        left=values["abut_l_m"],
        right=values["abut_r_m"],
        spans=int(values["spans"]),
        deck_width=values["deck_w_m"],
        z_soffit=values["z_soffit"],
        z_deck=z_deck if z_road is None else max(z_deck, z_road),
        pier_width=values.get("pier_w_m") or 0.0,
        pier_length=values.get("pier_l_m") or 0.0,
        attack_deg=values.get("attack_deg") or 0.0,
        pier_drag=values.get("pier_drag") or None,
        yarnell_k=values.get("yarnell_k") or None,
    )


def bridge_ground(values: Values) -> np.ndarray:
    """Offsets and levels under the centreline; no rows if they are not known."""
    text, z_bed = values.get("brg_xs"), values.get("z_brg_bed")
    if not text or z_bed is None:
        levels = (values.get(name) for name in ("z_bed", "z_min"))
        text, z_bed = values.get("xsection"), next((z for z in levels if z is not None), 0.0)
    points = section_text.from_text(text or "")
    return points + np.array([0, z_bed - points[:, 1].min()]) if len(points) else points


@dataclass(frozen=True)
class BridgeSite:
    valley: Valley
    layout: Layout
    z_tail: float | None

    def passing(self, flow: float) -> tuple[RiverFlow, Passage]:
        river = RiverFlow(self.valley, flow, self.layout.face, self.z_tail)
        return river, river.through(self.layout)


def bridge_site(values: Values, surveyed: Valley | None) -> BridgeSite | None:
    """None for a bridge that was sized on sections, if they are not at hand."""
    if not has(values, *BRIDGE, "manning_n", "slope_brg"):
        return None
    manning_n, valley = values["manning_n"], surveyed
    if values.get("brg_reach") != "sections" and len(ground := bridge_ground(values)):
        valley = prismatic(ground, float(ground[:, 1].min()), values["slope_brg"], manning_n)
    elif valley and is_locked(values, "manning_n"):
        valley = valley.with_roughness(manning_n)
    z_tail = values.get("z_tail") if is_locked(values, "z_tail") else None
    return BridgeSite(valley, layout_of(values), z_tail) if valley else None
