"""The reach from a crossing to the next, and the reservoir just above a crossing."""

from __future__ import annotations

import numpy as np

from ..errors import CauceError
from ..formats import section_text
from ..hydrology import kinematic, ratings, routing
from ..hydrology.ratings import Rating
from .hydrograph_settings import Settings
from .records import Record

_ASSUMED_N = 0.04  # as size takes for a stream


def route(s: Settings, below: Record, inflow: np.ndarray, step: float) -> np.ndarray:
    """``s`` belongs to the crossing at the head of the reach."""
    method = s.get("ROUTING")
    if method == "lag":
        return routing.lag(inflow, step, _travel_time(s, below))
    if method == "muskingum":
        x = s.need("MUSKINGUM_X")
        if x > 0.3:
            s.warnings.append(f"The MTC manual gives 0 to 0.3 for Muskingum's X; this is {x:g}.")
        return routing.muskingum(inflow, step, _travel_time(s, below), x, int(s.need("SUBREACHES")))
    length = reach_length(s, below)
    slope = _slope(s, below, length)
    rating = channel_rating(s, slope)
    if method == "kinematic":
        return kinematic.through_reach(inflow, step, length, rating)
    return routing.muskingum_cunge(inflow, step, length, slope, rating)


def _travel_time(s: Settings, below: Record) -> float:
    own_speed = s.record.number("wave_ms") is not None and s.record.number("travel_min") is None
    if not own_speed and (minutes := s.get("TRAVEL_TIME")) is not None:
        return float(minutes)
    if (speed := s.get("WAVE_SPEED")) is None:
        raise CauceError(
            "Its travel time is missing: give TRAVEL_TIME or WAVE_SPEED, or fill in travel_min."
        )
    s.used["travel_min"] = minutes = reach_length(s, below) / speed / 60
    return float(minutes)


def _difference(name: str, first: Record, second: Record) -> float | None:
    one, other = first.number(name), second.number(name)
    return None if one is None or other is None else one - other


def on_main_channel(above: Record, below: Record) -> bool | None:
    """Whether the two longest flow paths start at the same level; None if that is unknown."""
    gap = _difference("z_top", above, below)
    return None if gap is None else abs(gap) < 0.002


def reach_length(s: Settings, below: Record) -> float:
    if s.record.number("reach_m") is not None:
        length = s.record.positive("reach_m")
    else:
        length = _difference("length_m", below, s.record) or 0.0
        if length <= 0:
            raise CauceError("Its length does not follow from length_m: fill in reach_m.")
        on_main = on_main_channel(s.record, below)
        fall, slope = _difference("z_min", s.record, below), below.number("slope_ch")
        if on_main is False and fall and slope and fall / slope > 0:
            # From a tributary, the difference of the longest paths is only an upper bound.
            length = min(length, fall / slope)
        if not on_main:
            s.warnings.append(f"Its length, {length:.0f} m, is an estimate: give reach_m.")
    s.used["reach_m"] = length
    return length


def _slope(s: Settings, below: Record, length: float) -> float:
    if s.record.number("slope_rch") is not None:
        slope = s.record.positive("slope_rch")
    elif (slope := (_difference("z_min", s.record, below) or 0.0) / length) <= 0:
        if (slope := below.number("slope_ch") or 0.0) <= 0:
            raise CauceError("Its slope does not follow from z_min: fill in slope_rch.")
        s.warnings.append("No fall is known, so its slope is slope_ch: give slope_rch.")
    s.used["slope_rch"] = slope
    return slope


def channel_rating(s: Settings, slope: float) -> Rating:
    shape, n = s.get("CHANNEL_SHAPE"), s.get("STREAM_N")
    if n is None:
        n = _ASSUMED_N
        s.warnings.append(f"Manning's n of {n:g} is assumed for the channel: give STREAM_N.")
    if shape == "circle":
        return ratings.circle(s.need("CHANNEL_WIDTH"), n, slope)
    if shape != "xsection":
        width = s.need("CHANNEL_WIDTH") if shape == "trapezoid" else 0.0
        if not (side := s.need("CHANNEL_SIDE")) and not width:
            raise CauceError("A triangle cannot have upright banks: give a side slope above zero.")
        return ratings.trapezoid(width, side, n, slope)
    section = section_text.section(s.record.text("xsection"))
    if section is None:
        raise CauceError("xsection is empty: run basins, or choose another CHANNEL_SHAPE.")
    depths = ratings.DEEPEST_M * ratings.DEPTHS[::-3][::-1]
    area, perimeter, top = np.array([section.wetted(depth) for depth in depths]).T
    return Rating.manning(area, perimeter, top, n, slope)


def through_reservoir(
    s: Settings, inflow: np.ndarray, step: float, base_m3s: float
) -> tuple[np.ndarray, float | None] | None:
    """The outflow and the highest level; None if the crossing has no reservoir."""
    pool, constant = s.files.pools.get(s.key), s.within("pool_k_min", 0, 1e6)
    if pool and constant:
        raise CauceError("It has pool_k_min and rows in RESERVOIRS: keep one of them.")
    if pool:
        s.used["reservoir"] = "level_pool"
        return routing.level_pool(inflow, step, pool, base_m3s)
    if constant:
        s.used["pool_k_min"] = constant
        return routing.muskingum(inflow, step, constant, 0.0), None
    return None
