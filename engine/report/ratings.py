"""A structure's performance curve: the level upstream against the flow."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..design.standard import Standard
from ..hydraulics.culverts import analyse
from ..hydraulics.fords import DippedRoadway, cross
from . import rebuilt
from .columns import is_overruled_ford
from .figures import GROUND, LIMIT, STRUCTURE, WATER, small_image, small_plot
from .sheets import Values, has
from .study import BridgeViews

_SHARES = np.array([0.02, 0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0, 1.1, 1.25, 1.4])
_BRIDGE_SHARES = (0.1, 0.3, 0.6, 1.0, 1.3)  # each is a profile, and dear
_PARTS = (("--", "#1b9e9e"), (":", "#7b3294"))


@dataclass(frozen=True)
class Rating:
    flows: np.ndarray
    levels: np.ndarray  # those that govern, and are stored as z_head
    parts: dict[str, list[float]]  # other curves, by label; NaN where one does not hold
    allowed: float
    top: tuple[str, float | None]  # the road or the soffit
    caption: str


def _culvert(values: Values, standard: Standard, stream_n: float | None) -> Rating:
    culvert, rules = rebuilt.culvert_of(values), standard.culvert
    flows, rise = rebuilt.sized_flow(values) * _SHARES, rebuilt.stream_rise(values, stream_n)
    found = [analyse(culvert, q, values["z_tail"] + (rise(q) if rise else 0.0)) for q in flows]
    parts = {
        "Inlet control": [culvert.z_inlet + at.inlet_depth for at in found],
        "Outlet control": [culvert.z_inlet + (at.outlet_depth or np.nan) for at in found],
    }
    allowed, z_road = culvert.z_inlet + rules.max_headwater * values["rise_m"], values.get("z_road")
    if z_road is not None:
        crown = culvert.z_inlet + values["rise_m"]
        free = z_road - rules.road_freeboard_m
        drowned = z_road - (rules.pressure_freeboard_m or rules.road_freeboard_m)
        allowed = min(allowed, max(min(free, crown), drowned))
    caption = "Performance curve, with all the flow through the barrels."
    if np.isnan(parts["Outlet control"]).all():
        caption = (
            "Performance curve, with all the flow through the barrels. The flow in them is "
            "supercritical, so the outlet never controls."
        )
    levels = np.array([at.z_head for at in found])
    return Rating(flows, levels, parts, allowed, ("Road", z_road), caption)


def _ford(values: Values, standard: Standard, stream_n: float | None) -> Rating:
    dip, z_floor = rebuilt.dip_of(values).skewed(rebuilt.ford_skew(values)), values["z_floor"]
    flows, rise = rebuilt.sized_flow(values) * _SHARES, rebuilt.stream_rise(values, stream_n)
    levels, surface = [], []
    for flow in flows:
        higher, stream = rise(flow) if rise else 0.0, values["y_stream_m"]
        tail = max(stream + higher, 0.0) if stream else 0.0
        found = cross(dip, flow, values["manning_n"], values["slope_ford"], tail)
        head = found.energy
        if values.get("hw_weir_m") and has(values, "barrel_m", "z_tail"):
            weir = DippedRoadway(z_floor, dip.floor, values["barrel_m"], side=dip.side)
            head = max(head, weir.head(flow, values["z_tail"] + higher))
        levels.append(z_floor + head)
        surface.append(z_floor + found.depth)
    rules = standard.ford
    allowed = z_floor + min(rules.max_depth_m, dip.rise - rules.freeboard_m)
    caption = "The ford's rating. The allowable level is that of the water on the road."
    if values.get("hw_weir_m"):
        caption = (
            "The ford's rating, with its vents blocked. The allowable level is that of the water "
            "on the road."
        )
    top = ("Ends of the ford", z_floor + dip.rise)
    return Rating(flows, np.array(levels), {"Water on the road": surface}, allowed, top, caption)


def _bridge(values: Values, standard: Standard, site: rebuilt.BridgeSite) -> Rating:
    flows = rebuilt.sized_flow(values) * np.array(_BRIDGE_SHARES)
    found = [site.passing(flow) for flow in flows]
    levels = np.array([river.z_natural + passage.backwater for river, passage in found])
    parts = {"Without the bridge": [river.z_natural for river, _ in found]}
    rules, z_soffit = standard.bridge, values["z_soffit"]
    clearance = (
        rules.clearance_m if values.get("river_use") == "clean" else rules.debris_clearance_m
    )
    caption = "The bridge's rating: the level upstream, with its backwater and without."
    return Rating(flows, levels, parts, z_soffit - clearance, ("Soffit", z_soffit), caption)


def rating(
    values: Values, standard: Standard, settings: Mapping[str, Any], views: BridgeViews | None
) -> Rating | None:
    structure, stream_n = values.get("structure"), settings.get("STREAM_N")
    if rebuilt.sized_flow(values) <= 0 or is_overruled_ford(values):
        return None
    if structure == "culvert" and has(values, *rebuilt.CULVERT):
        return _culvert(values, standard, stream_n)
    if structure == "ford" and has(values, *rebuilt.FORD, "manning_n", "slope_ford", "y_stream_m"):
        return _ford(values, standard, stream_n)
    site = structure == "bridge" and rebuilt.bridge_site(values, views.valley if views else None)
    return _bridge(values, standard, site) if site else None


def rating_figure(
    values: Values, standard: Standard, settings: Mapping[str, Any], views: BridgeViews | None
) -> tuple[str, str] | None:
    if (found := rating(values, standard, settings, views)) is None:
        return None
    axes = small_plot("Flow (m³/s)", "Level (m)")
    axes.plot(found.flows, found.levels, color=WATER, lw=2.6, alpha=0.45, label="Headwater")
    for (label, levels), (dashes, colour) in zip(found.parts.items(), _PARTS, strict=False):
        if not np.isnan(levels).all():
            axes.plot(found.flows, levels, dashes, color=colour, lw=1.1, label=label)
    flow, z_head, ends = rebuilt.sized_flow(values), values["z_head"], [0, found.flows[-1]]
    allowed, z_limited = f"Allowable, {found.allowed:.2f} m", z_head
    if values["structure"] == "ford":  # whose rule is on the water's surface, not on its energy
        z_limited = values["z_floor"] + values["depth_m"]
        axes.plot(flow, z_head, "o", c="white", mec="k", ms=3, zorder=4)
    design = f"Design, {z_limited:.2f} m"
    axes.plot(flow, z_limited, "o", c=STRUCTURE, mec="k", ms=4, zorder=4, label=design)
    axes.plot(ends, [found.allowed] * 2, "-.", color=LIMIT, lw=0.9, label=allowed)
    if (z_top := found.top[1]) is not None:
        axes.plot(ends, [z_top] * 2, color=GROUND, lw=1.1, label=found.top[0])
    axes.set_xlim(*ends)
    return small_image(axes), found.caption
