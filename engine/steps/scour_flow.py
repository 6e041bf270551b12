"""The hydraulics of one bridge: typed in its row, or shared out over its section."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ..errors import CauceError
from ..formats import section_text
from ..hydraulics.scour.methods import Footing, Pier
from ..hydraulics.scour.opening import (
    EVERYWHERE,
    Channel,
    Flow,
    Obstruction,
    RoughSection,
    Stretch,
    Tube,
    best_opening,
    clipped,
    overlap,
    pier_stretches,
    water,
)
from ..hydraulics.sections import Section
from ..limits import BRIDGE_SPANS
from .bridge_ground import bed_field, ground_text, roughness_zones
from .records import Record
from .scour_row import Row, flood_field

# Flow, return period, and the levels upstream and under the bridge.
FLOOD_FIELDS = {
    "design": ("q_m3s", "return_yr", "z_head", "z_under"),
    "check": ("q_rare_m3s", "t_rare_yr", "z_rare", "z_under_r"),
}
_NOSES = ("round", "square", "cylinder", "sharp", "group")
_FILM = 0.001  # m; less water than this is rounded away


def scratch_row(values: Mapping[str, Any]) -> Row:
    """A copy to read from, in which whatever an earlier run filled in stands."""
    return Row(Record.scratch("scour", {**values, "scour_fill": None}))


def row_flow(values: Mapping[str, Any], flood: str = "design") -> Flow:
    """A row's hydraulics, whether or not ``scour`` has run on it. The row is left as it is."""
    row = scratch_row(values)
    return read_flow(row, flood, *read_piers(row))


def read_piers(row: Row) -> tuple[int, Pier | None]:
    record, spans, width = row.record, row.number("spans", 1, BRIDGE_SPANS), row.number("pier_w_m")
    if spans and spans % 1:
        raise CauceError(f"spans is {spans:g}: give a whole number.")
    if spans == 1 or not (spans or width):
        return 1, None
    if not width:
        raise CauceError(f"There are {spans:g} spans and no pier width: fill pier_w_m.")
    if not spans:
        record.warn("spans is empty, so there is taken to be one pier.")
    nose, attack = record.choice("pier_nose", _NOSES), row.number("attack_deg", -90, 90)
    if nose is None:
        record.warn("pier_nose is empty, so the piers are taken as square.")
    if attack is None and row.signed("skew_deg"):
        record.warn("attack_deg is empty, so the piers are taken to be in line with the flow.")
    length = row.number("pier_l_m")
    if attack and not length and nose != "cylinder":
        raise CauceError("The flow meets the piers at an angle: fill pier_l_m.")
    footing = None
    if foot := row.number("foot_w_m"):
        top, toe = row.signed("foot_top_m"), row.number("foot_toe_m")
        if top is None or foot < width:
            raise CauceError("A footing needs foot_top_m, and foot_w_m of at least pier_w_m.")
        footing = Footing(foot, top, (foot - width) / 2 if toe is None else toe)
    pier = Pier(width, length or width, nose or "square", abs(attack or 0.0), footing)
    return int(spans or 2), pier


def read_section(row: Row) -> Section | None:
    """With true levels if the row has z_bed."""
    points = section_text.from_text(ground_text(row.record))
    if not len(points):
        return None
    if not abs(points).max() < 1e6:
        raise CauceError("xsection is too large for a river: give offsets and heights in metres.")
    ground = points[:, 0], points[:, 1] - points[:, 1].min() + (bed_level(row) or 0.0)
    manning = roughness_zones(row.record)
    return RoughSection(*ground, manning) if manning else Section(*ground)


def bed_level(row: Row) -> float | None:
    return next(
        (z for z in map(row.signed, (bed_field(row.record), "z_min")) if z is not None), None
    )


def _stretch(row: Row, left: str, right: str) -> Stretch | None:
    start, end = row.signed(left), row.signed(right)
    if start is None and end is None:
        return None
    if start is None or end is None or start >= end:
        raise CauceError(f"{left} and {right} go together, the first the lesser: correct them.")
    return start, end


def read_opening(row: Row, section: Section) -> Stretch:
    if given := _stretch(row, "abut_l_m", "abut_r_m"):
        return given
    span, level = row.positive("span_m"), row.signed("z_head")
    if span is None or level is None:
        raise CauceError("span_m or z_head is empty: run size first, or fill them in.")
    row.record.warn("Without abut_l_m and abut_r_m, the opening is put where it carries most.")
    return best_opening(section, level, span * math.cos(math.radians(read_skew(row))))


def read_skew(row: Row) -> float:
    """From 0 to 90°, whichever way it was measured."""
    skew = row.signed("skew_deg") or 0.0
    return min(skew % 180, -skew % 180)


def _bed_slope(row: Row) -> float | None:
    """The first that falls: of the reach that ``size`` used, of the site, or of the channel."""
    slopes = map(row.signed, ("slope_brg", "slope_bed", "slope_ch"))
    return next((slope for slope in slopes if slope and slope > 0), None)


def _share_out(row: Row, flood: str, section: Section, spans: int, pier: Pier | None) -> None:
    """Fill in the hydraulics from the conveyance of the section's parts."""
    record, (flow_name, _, head_name, under_name) = row.record, FLOOD_FIELDS[flood]
    flow, head, under = _total(row, flood), row.signed(head_name), row.signed(under_name)
    if flow is None or head is None:
        raise CauceError(f"{flow_name} or {head_name} is empty: run size first, or fill them in.")
    opening, banks = read_opening(row, section), _stretch(row, "main_l_m", "main_r_m")
    banks = banks or _stretch(row, "brg_bank_l", "brg_bank_r")
    if pier and pier.projected >= (opening[1] - opening[0]) / spans:
        raise CauceError("The piers fill the opening: check spans, pier_w_m and attack_deg.")
    piers = pier_stretches(opening, spans, pier.projected) if pier else []
    level = head if under is None else under
    whole, front = water(section, head, EVERYWHERE), water(section, head, opening)
    gross, net = water(section, level, opening), water(section, level, opening, piers)
    if min(front.depth, net.depth, net.width) < _FILM:
        raise CauceError(
            f"No water passes between the abutments: check their offsets, z_bed, {head_name} and "
            f"{under_name}."
        )
    channel = water(section, head, banks or opening)
    main = water(section, level, overlap(banks or opening, opening), piers)
    if min(channel.depth, main.depth, main.width) < _FILM:
        raise CauceError("The channel is not under the bridge: check main_l_m and main_r_m.")
    found = {
        "y_flood_m": whole.depth,
        "w_flood_m": whole.width,
        "y_app_m": channel.depth,
        "w_app_m": channel.width,
        "q_app_m3s": flow * channel.conveyance / whole.conveyance,
        "y_open_m": net.depth,
        "w_open_m": net.width,
        "q_open_m3s": flow,
        "y_deep_m": gross.deepest,
    }
    flow = row.positive(flood_field("q_open_m3s", flood)) or flow
    if banks:
        share = main.conveyance / net.conveyance
        found |= {"y_main_m": main.depth, "w_main_m": main.width, "q_ch_m3s": flow * share}
    if pier:
        found |= {"y_pier_m": gross.deepest, "v_pier_ms": gross.velocity_at(gross.deepest, flow)}
    ground = clipped(section, opening)
    for s, outside, z_toe in (
        ("l", (-math.inf, opening[0]), ground[0, 2]),
        ("r", (opening[1], math.inf), ground[-1, 3]),
    ):
        blocked, toe = water(section, head, outside), max(head - float(z_toe), 0.0)
        found |= {
            f"l_ab{s}_m": blocked.width * (blocked.depth >= _FILM),
            f"y_ab{s}_m": blocked.depth,
            f"q_ab{s}_m3s": (_total(row, flood) or 0.0) * blocked.conveyance / whole.conveyance,
            f"y_toe{s}_m": toe,
            f"v_toe{s}_ms": front.velocity_at(toe, flow),
        }
    row.take_over(flood)
    for name, value in found.items():
        row.fill(flood_field(name, flood), value)
    if under is None and net.area < 0.99 * whole.area:
        record.warn(f"{under_name} is empty, so the water is taken not to fall under the bridge.")
    if head > section.brim + _FILM:
        record.warn(f"The {flood} flood spills past the ends of the section: survey a wider one.")
    if not opening[0] <= section.offsets[section.z.argmin()] <= opening[1] and (
        front.deepest < whole.deepest - _FILM
    ):
        record.warn("The deepest part of the section is not under the bridge.")
    _warn_if_faster(row, flood, section, flow, flow / net.area)


def _warn_if_faster(row: Row, flood: str, section: Section, flow: float, used: float) -> None:
    """A design level at critical depth is safe for the soffit, but not for the velocity."""
    slope, roughness = _bed_slope(row), row.positive("manning_n")
    if slope and roughness:
        normal = section.normal_level(flow, roughness, slope)
        area = section.wetted(normal)[0]
        if area and normal < section.critical_level(flow) and flow / area > 1.05 * used:
            row.record.warn(
                f"The stream is supercritical: in the {flood} flood it may run at "
                f"{flow / area:.2f} m/s, not the {used:.2f} of the levels given."
            )


def _total(row: Row, flood: str) -> float | None:
    """With its sediment, as the levels of ``size`` are."""
    flow = row.positive(FLOOD_FIELDS[flood][0])
    return flow and flow * (row.number("bulking", 1, 10) or 1.0)


def read_flow(row: Row, flood: str, spans: int, pier: Pier | None) -> Flow:
    def value(name: str) -> float | None:
        return row.number(flood_field(name, flood))

    def fill(name: str, figure: float | None) -> float | None:
        row.fill(flood_field(name, flood), figure)
        return value(name)

    def channel(part: str, flow_name: str, speed_name: str = "") -> Channel | None:
        depth, width = (row.positive(flood_field(f"{s}_{part}_m", flood)) for s in "yw")
        if not depth or not width:
            return None
        typed = value(speed_name) if speed_name else None
        flow = fill(flow_name, typed * depth * width if typed else total)
        if flow is None:
            return None
        speed = flow / (depth * width)
        velocity = fill(speed_name, speed) if speed_name else speed
        if not flow or not velocity:
            raise CauceError(f"The water stands still: check {flood_field(flow_name, flood)}.")
        return Channel(depth, velocity, width, flow)

    def tube(part: str) -> Tube | None:
        depth, velocity = value(f"y_{part}_m"), value(f"v_{part}_ms")
        return Tube(depth, velocity) if depth and velocity else None

    def obstruction(s: str) -> Obstruction | None:
        length, depth, flow = value(f"l_ab{s}_m"), value(f"y_ab{s}_m"), value(f"q_ab{s}_m3s")
        if length is None:
            return None
        mean = (
            Tube(depth, flow / (depth * length)) if length and depth and flow is not None else None
        )
        return Obstruction(length, mean, flow, tube(f"toe{s}"))

    total = _total(row, flood)
    if section := read_section(row):
        _share_out(row, flood, section, spans, pier)
    approach = channel("app", "q_app_m3s", "v_app_ms")
    opening = channel("open", "q_open_m3s", "v_open_ms")
    if opening:
        fill("y_main_m", opening.depth)
        fill("w_main_m", opening.width)
        fill("q_ch_m3s", opening.flow)
        if pier and tube("pier") is None:
            fill("y_pier_m", value("y_deep_m") or opening.depth)
            fill("v_pier_ms", opening.velocity)
            row.record.warn(
                "The piers take the opening's mean flow; that at the thalweg is faster."
            )
    return Flow(
        total or (opening.flow if opening else None),
        row.positive(FLOOD_FIELDS[flood][1]),
        value("y_flood_m"),
        value("w_flood_m"),
        approach,
        fill("slope_app", _bed_slope(row) if approach else None) or None,
        opening,
        channel("main", "q_ch_m3s"),
        value("y_deep_m") or None,
        tube("pier"),
        obstruction("l"),
        obstruction("r"),
    )
