"""Lay a culvert of the catalogue on a site, and check it against the standard."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..hydraulics.constants import GRAVITY
from ..hydraulics.culverts import Culvert, CulvertFlow, analyse
from ..hydraulics.inlets import find_inlet, has_own_constants
from ..hydraulics.protection import laushey
from ..hydraulics.shapes import Shape
from .site import Check, Fixed, Site
from .standard import CulvertRules, Option

MOST_SKEW = 60.0  # beyond this the stream is realigned, and the barrel is not laid along it
_MOST_RAISE = 30.0  # m
_PERCHED = 0.05  # m of outlet above the bed that make a drop


@dataclass(frozen=True)
class Apron:
    """Stone below the outlet."""

    velocity: float  # at which the water meets it
    length: float
    width: float  # at its far end
    thickness: float

    @property
    def d50(self) -> float:
        return laushey(self.velocity)


@dataclass(frozen=True)
class CulvertDesign:
    option: Option
    culvert: Culvert
    z_tail: float
    result: CulvertFlow
    checks: tuple[Check, ...]  # of the flow
    room: tuple[Check, ...]  # under the road, if its level is known
    drop: float  # from the outlet to the bed
    raised: float = 0.0  # the barrel is laid for a road this much higher

    @property
    def carries(self) -> bool:
        return all(check.passes for check in self.checks)

    @property
    def passes(self) -> bool:
        return self.carries and self.raise_by == 0

    @property
    def raise_by(self) -> float:
        """How much higher the road must be."""
        lacking = (c.limit - c.value for c in self.room if not c.passes)
        return self.raised or max(lacking, default=0.0)

    @property
    def broken(self) -> Check | None:
        return next((check for check in (*self.checks, *self.room) if not check.passes), None)


def barrel_length(site: Site, rise: float, cover: float) -> float:
    """From toe to toe of the fill, along the stream.

    >>> barrel_length(Site(z_bed=100, slope=0.01, z_road=104), rise=1.2, cover=0.6)
    20.0
    """
    fill = max(rise + cover, 0.0 if site.z_road is None else site.z_road - site.z_bed)
    skew = math.radians(min(abs(site.skew_deg), MOST_SKEW))
    return round((site.road_width + 2 * site.fill_slope * fill) / math.cos(skew) + site.twin, 2)


def size_checks(
    rules: CulvertRules, option: Option, result: CulvertFlow, z_inlet: float, length: float
) -> tuple[Check, ...]:
    headwater = (result.z_head - z_inlet) / option.rise
    fullness = result.barrel_depth / option.rise
    least = min(option.span, option.rise)
    return (
        Check("Least dimension (m)", least, rules.least_size(length), False, "culvert.min_size_m"),
        Check("Headwater over rise", headwater, rules.max_headwater, True, "culvert.max_headwater"),
        Check("Flow depth over rise", fullness, option.fullest(rules), True, "culvert.freeboard"),
        Check(
            "Outlet velocity (m/s)",
            result.outlet_velocity,
            option.max_velocity_ms,
            True,
            f"{option.entry}.max_velocity_ms",
        ),
    )


def room_checks(
    rules: CulvertRules, rise: float, inverts: tuple[float, float], z_head: float, z_road: float
) -> tuple[Check, ...]:
    """The cover is taken under the centreline."""
    drowned = z_head > inverts[0] + rise
    key = "pressure_freeboard_m" if drowned and rules.pressure_freeboard_m else "road_freeboard_m"
    cover = round(z_road - sum(inverts) / 2 - rise, 3)
    return (
        Check("Cover (m)", cover, rules.cover_m, False, "culvert.cover_m"),
        Check(
            "Road above headwater (m)",
            z_road - z_head,
            getattr(rules, key),
            False,
            f"culvert.{key}",
        ),
    )


def is_too_small(option: Option, flow: float, rules: CulvertRules) -> bool:
    """A quick test that spares most sizes their profile: no flow is shallower than critical."""
    return (
        option.barrel.critical_depth(flow / option.barrels)
        > option.fullest(rules) * option.rise + 1e-6
    )


def design_culvert(
    option: Option, flow: float, tail_depth: float, site: Site, rules: CulvertRules, fixed: Fixed
) -> CulvertDesign:
    """The inlet is on the bed, and the barrel follows it as far as the rules allow."""
    length = fixed.barrel_m or barrel_length(site, option.rise, rules.cover_m)
    bed_out = site.z_bed - site.slope * (length - site.twin) / 2
    z_tail = round(bed_out + tail_depth, 3) if fixed.z_tail is None else fixed.z_tail
    inlet = find_inlet(option.shape, option.material, option.inlet, option.rise > option.span)

    def laid(slope: float) -> tuple[Culvert, CulvertFlow]:
        z_inlet = bed_out + site.slope * length if fixed.z_inlet is None else fixed.z_inlet
        if fixed.z_inlet is None and fixed.z_outlet is not None and fixed.slope_bar is not None:
            z_inlet = fixed.z_outlet + slope * length
        z_outlet = z_inlet - slope * length if fixed.z_outlet is None else fixed.z_outlet
        barrels = (option.barrel, inlet, option.manning_n, option.barrels)
        culvert = Culvert(*barrels, length, round(z_inlet, 3), round(z_outlet, 3), site.blockage)
        return culvert, analyse(culvert, flow, z_tail)

    slope = max(site.slope, rules.min_slope) if fixed.slope_bar is None else fixed.slope_bar
    culvert, result = laid(slope)
    if result.outlet_velocity > option.max_velocity_ms and fixed.slope_bar is None:
        # On a torrent no size keeps the velocity down, but a flatter barrel does.
        flatter = _steepest(option.barrel, flow / option.barrels, option)
        culvert, result = laid(min(max(flatter, rules.min_slope), slope))
    checks = size_checks(rules, option, result, culvert.z_inlet, length)
    inverts = (culvert.z_inlet, culvert.z_outlet)
    room = (
        ()
        if site.z_road is None
        else room_checks(rules, option.rise, inverts, result.z_head, site.z_road)
    )
    return CulvertDesign(option, culvert, z_tail, result, checks, room, culvert.z_outlet - bed_out)


def under_raised_road(
    lay: Callable[[Site], CulvertDesign], site: Site, rules: CulvertRules
) -> CulvertDesign:
    """A higher fill needs a longer barrel, whose inlet is higher up the bed and needs more fill."""
    first = design = lay(site)
    raised = 0.0
    while site.z_road is not None and design.raise_by and raised < _MOST_RAISE:
        raised = round(raised + math.ceil(100 * design.raise_by) / 100, 2)
        design = lay(replace(site, z_road=site.z_road + raised))
    if site.z_road is None or not raised or design.raise_by:
        return first
    inverts = (design.culvert.z_inlet, design.culvert.z_outlet)
    room = room_checks(rules, design.option.rise, inverts, design.result.z_head, site.z_road)
    return replace(design, room=room, raised=raised)


def _steepest(shape: Shape, flow: float, option: Option) -> float:
    """The slope at which uniform flow is a hair under the velocity limit."""
    depth = shape.depth_for_area(flow / (0.995 * option.max_velocity_ms))
    return float((flow * option.manning_n / shape.conveyance_at(depth)) ** 2)


def outlet_apron(design: CulvertDesign, rules: CulvertRules) -> Apron:
    """Water that falls from the outlet into the tailwater gains the speed of its fall."""
    fall = max(design.culvert.z_outlet - design.z_tail, 0.0) if design.drop > _PERCHED else 0.0
    velocity = math.sqrt(design.result.outlet_velocity**2 + 2 * GRAVITY * fall)
    length = rules.apron_rises * design.option.rise
    width = design.option.overall_span(rules) + 2 * rules.apron_flare * length
    return Apron(velocity, length, width, rules.apron_stones * laushey(velocity))


def culvert_warnings(design: CulvertDesign, site: Site, rules: CulvertRules) -> list[str]:
    found, option, speed = [], design.option, design.result.outlet_velocity
    if design.drop > _PERCHED:
        found.append(
            f"The barrel's slope is {design.culvert.slope:.1%} on a bed of {site.slope:.1%}, so "
            f"the outlet is {design.drop:.2f} m above the bed: it needs a protected drop."
        )
    if design.raise_by and not design.raised:
        found.append(
            "On so steep a bed a higher road lifts the inlet as much, and raise_m will not do: "
            "shorten the barrel with walls, and lock barrel_m."
        )
    if (stone := outlet_apron(design, rules).d50) > rules.max_stone_m:
        found.append(
            f"The outlet needs stone of {stone:.2f} m: consider a stilling basin or steps."
        )
    if speed < rules.min_velocity_ms:
        found.append(
            f"The velocity, {speed:.2f} m/s, is below {rules.min_velocity_ms:g}: it may silt up."
        )
    if abs(site.skew_deg) > MOST_SKEW:
        found.append(
            f"The skew is {site.skew_deg:.0f}°; the barrel's length assumes that the stream is "
            f"realigned to {MOST_SKEW:.0f}°."
        )
    if option.barrels > 1 and site.debris:
        found.append("Debris catches between barrels: provide a rack, and keep it clear.")
    if option.shape in ("ellipse", "pipe_arch"):
        found.append("This outline is approximate: expect a few per cent from HY-8's result.")
    if not has_own_constants(option.shape, option.material):
        found.append("This shape and material have no inlet constants; another shape's stand in.")
    return found
