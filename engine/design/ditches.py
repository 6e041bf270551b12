"""A ditch's section and lining, and where crown ditches and kerbs are needed."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache

from scipy.optimize import brentq

from ..errors import CauceError
from ..hydraulics.gutters import Gutter, root_above, varied_flow
from .ditch_surfaces import Surface, surface
from .site import Check
from .standard import DitchRules

DEPTH_STEP = 0.05
ASSUMED_RAIN_MM = 1000.0  # in the rainy region of the MTC's table 34
_EARTH_SIDE = 1.0  # of an unlined crown or toe ditch, which cannot stand upright
_SPECIAL_DEPTH = 0.3  # the least of those ditches


@dataclass(frozen=True)
class Setting:
    """All that a ditch depends on, apart from its flow, slope and length."""

    kind: str = "roadside"  # or crown, toe or bench
    ground: str | None = None  # a surface's key. Unknown ground is always lined.
    lining: str | None = None  # none, grass, masonry or concrete; by default as the velocity asks
    yearly_rain_mm: float | None = None
    speed_kmh: float = 60.0
    traffic: float = 400.0  # vehicles a day
    cut_slope: float = 0.5  # across per metre of rise


@dataclass(frozen=True)
class Fixed:
    """What the engineer has decided."""

    shape: str | None = None
    depth: float | None = None
    bottom: float | None = None
    inner: float | None = None
    outer: float | None = None
    manning_n: float | None = None
    max_velocity: float | None = None


FREE = Fixed()


@dataclass(frozen=True)
class Ditch:
    gutter: Gutter
    depth: float  # as built
    lining: str
    surface: Surface
    uniform_depth: float | None  # of the whole flow; None on a level bed
    varied_depth: float  # the greatest along the ditch
    velocity: float
    froude: float
    capacity: float | None  # in uniform flow
    checks: tuple[Check, ...] = ()

    @property
    def water_depth(self) -> float:
        return max(self.uniform_depth or 0.0, self.varied_depth)

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def longest_run(rules: DitchRules, setting: Setting) -> float:
    """Between outlets. Where the yearly rain is unknown, the shorter limit."""
    rain = setting.yearly_rain_mm
    is_dry = rain is not None and rain < rules.wet_from_mm
    return rules.max_run_m if is_dry else min(rules.max_run_m, rules.wet_run_m)


def least_section(rules: DitchRules, setting: Setting) -> tuple[float, float, float]:
    """The depth, the width from the road's edge to the far side of the bottom, and the bottom.

    >>> least_section(DitchRules(), Setting(yearly_rain_mm=2000))  # MTC, table 34
    (0.4, 1.2, 0.0)
    """
    if setting.kind in ("crown", "toe"):
        return _SPECIAL_DEPTH, 0.0, 0.0
    rain = ASSUMED_RAIN_MM if setting.yearly_rain_mm is None else setting.yearly_rain_mm
    depth, width, bottom = (
        next((size for start, size in sorted(pairs, reverse=True) if rain >= start), 0.0)
        for pairs in (rules.depth_by_rain, rules.width_by_rain, rules.bottom_by_rain)
    )
    return depth, width, bottom


def least_inner_slope(rules: DitchRules, setting: Setting) -> float:
    """For the safety of a vehicle that leaves the road (MTC, table 304.12)."""
    if setting.kind != "roadside":
        return 0.0
    demands = (setting.speed_kmh > rules.fast_kmh) + (setting.traffic > rules.busy_vehicles)
    return (rules.inner_slope, rules.inner_slope_either, rules.inner_slope_both)[demands]


def greatest_depth(rules: DitchRules, setting: Setting) -> float:
    return rules.max_outer_depth_m if setting.kind in ("crown", "toe") else rules.max_depth_m


def needs_crown_ditch(rules: DitchRules, cut_slope: float, resistant: bool = False) -> bool:
    """Above a cut that receives a hillside's runoff (MTC, 4.1.2.2).

    >>> [needs_crown_ditch(DitchRules(), 2, resistant) for resistant in (True, False)]
    [False, True]
    """
    return not (resistant and cut_slope >= rules.crown_free_slope)


def needs_kerb(rules: DitchRules, fill_height: float) -> bool:
    """On a side that the pavement drains to (MTC, 4.1.2.5)."""
    return fill_height > rules.kerb_fill_m


def size_ditch(
    flow: float,
    slope: float,
    length: float,
    rules: DitchRules,
    setting: Setting,
    fixed: Fixed = FREE,
    head_flow: float = 0.0,
) -> Ditch:
    """The shallowest ditch with its freeboard, unlined if the ground stands the flow.

    ``flow`` is that at the outlet, of which ``head_flow`` enters at the head. If no ditch that
    the rules allow will do, this is the largest, and its checks say what fails.
    """
    for lining in _linings(slope, rules, setting):
        wetted = _surface(lining, rules, setting, fixed)
        gutter = _gutter(lining, rules, setting, fixed)
        uniform = gutter.normal_depth(flow, wetted.manning_n, slope) if slope > 0 else None
        at = uniform or gutter.critical_depth(flow)
        velocity = flow / gutter.area(at)
        varied = _deepest(gutter, flow, length, slope, wetted, head_flow)
        needed = round(max(uniform or 0.0, varied), 3) + rules.freeboard_m
        most = greatest_depth(rules, setting)
        stepped = DEPTH_STEP * math.ceil(needed / DEPTH_STEP - 1e-9)
        depth = fixed.depth or round(min(max(stepped, least_section(rules, setting)[0]), most), 3)
        if velocity <= wetted.max_velocity and needed <= depth + 1e-9:
            break
    carried = capacity(gutter, depth - rules.freeboard_m, slope, wetted) if slope > 0 else None
    froude = gutter.froude(at, flow)
    ditch = Ditch(gutter, depth, lining, wetted, uniform, varied, velocity, froude, carried)
    return replace(ditch, checks=ditch_checks(ditch, slope, length, rules, setting))


def capacity(gutter: Gutter, depth: float, slope: float, wetted: Surface) -> float:
    """The lesser of the flows at ``depth`` and at the velocity limit (MTC, 4.1.2.1 a)."""
    radius = (wetted.manning_n * wetted.max_velocity / slope**0.5) ** 1.5
    if gutter.radius(depth) > radius:
        depth = root_above(lambda y: gutter.radius(min(y, depth)) - radius)
    return gutter.manning_flow(max(depth, 0.0), wetted.manning_n, slope)


def largest_flow(
    slope: float, length: float, rules: DitchRules, setting: Setting, fixed: Fixed = FREE
) -> float:
    """The most that ``size_ditch`` can carry within its freeboard and its velocity limit."""
    lining = _linings(slope, rules, setting)[-1]
    wetted = _surface(lining, rules, setting, fixed)
    gutter = _gutter(lining, rules, setting, fixed)
    depth = (fixed.depth or greatest_depth(rules, setting)) - rules.freeboard_m
    if depth <= 0:
        return 0.0
    flow = capacity(gutter, depth, slope, wetted) if slope > 0 else 1 / gutter.froude(depth, 1.0)

    @cache
    def excess(log_share: float) -> float:
        """In logarithms it is nearly straight, so few profiles are solved."""
        deepest = _deepest(gutter, flow * math.exp(log_share), length, slope, wetted, 0.0)
        return math.log(deepest / depth)

    low = 0.0
    while excess(low) > 0:
        low -= 1.0
    return 0.998 * flow * math.exp(low and brentq(excess, low, low + 1, xtol=1e-3))


def grade_percent(slope: float) -> float:
    """Rounded, so that a map's scale factor does not fail a line drawn at the least grade.

    >>> grade_percent(0.004998)
    0.5
    """
    return round(100 * slope, 3)


def ditch_checks(
    ditch: Ditch, slope: float, length: float, rules: DitchRules, setting: Setting
) -> tuple[Check, ...]:
    gutter, velocity = ditch.gutter, ditch.velocity
    depth, width, bottom = least_section(rules, setting)
    freeboard = ditch.depth - round(ditch.water_depth, 3)
    is_outer = setting.kind in ("crown", "toe")
    most, most_key = greatest_depth(rules, setting), "max_outer_depth_m" if is_outer else ""
    found = [
        ("Freeboard (m)", freeboard, rules.freeboard_m, False, "freeboard_m"),
        ("Velocity (m/s)", velocity, ditch.surface.max_velocity, True, "velocity_table"),
        (
            "Velocity against silting (m/s)",
            velocity,
            rules.min_velocity_ms,
            False,
            "min_velocity_ms",
        ),
        ("Grade (%)", grade_percent(slope), 100 * rules.min_slope, False, "min_slope"),
        ("Depth of the ditch (m)", ditch.depth, most, True, most_key or "max_depth_m"),
    ]
    if ditch.lining in ("none", "grass"):
        steepest = 100 * rules.max_unlined_slope
        found.append(("Grade without paving (%)", 100 * slope, steepest, True, "max_unlined_slope"))
    if not is_outer:
        across = gutter.inner * ditch.depth + gutter.bottom
        found.append(("Depth for the region (m)", ditch.depth, depth, False, "depth_by_rain"))
        if gutter.shape == "triangular" or bottom:
            found.append(("Width for the region (m)", across, width, False, "width_by_rain"))
        if bottom:
            found.append(("Bottom width (m)", gutter.bottom, bottom, False, "bottom_by_rain"))
    if setting.kind == "roadside":
        inner, run = least_inner_slope(rules, setting), longest_run(rules, setting)
        found.append(("Inner side (H:V)", gutter.inner, inner, False, "inner_slope"))
        found.append(("Run to the outlet (m)", length, run, True, "max_run_m"))
    return tuple(Check(*rule[:4], f"ditch.{rule[4]}") for rule in found)


def _deepest(
    gutter: Gutter, flow: float, length: float, slope: float, wetted: Surface, head_flow: float
) -> float:
    points = varied_flow(gutter, flow, length, slope, wetted.manning_n, head_flow)
    return max(point.depth for point in points)


def _linings(slope: float, rules: DitchRules, setting: Setting) -> tuple[str, ...]:
    if setting.lining:
        return (setting.lining,)
    may_be_bare = setting.ground and slope <= rules.max_unlined_slope
    return ("none", "concrete") if may_be_bare else ("concrete",)


def _surface(lining: str, rules: DitchRules, setting: Setting, fixed: Fixed) -> Surface:
    key = setting.ground if lining == "none" else lining
    if key is None:
        raise CauceError("An unlined ditch needs its ground: give GROUND, or fill in dit_ground.")
    found = surface(key, rules.velocity_table)
    return replace(
        found,
        manning_n=fixed.manning_n or found.manning_n,
        max_velocity=fixed.max_velocity or found.max_velocity,
    )


def _gutter(lining: str, rules: DitchRules, setting: Setting, fixed: Fixed) -> Gutter:
    depth, width, bottom = least_section(rules, setting)
    if setting.kind in ("crown", "toe"):
        is_upright = lining in ("concrete", "masonry") and fixed.shape in (None, "rectangular")
        bottom = rules.outer_bottom_m
        inner = outer = 0.0 if is_upright and fixed.bottom != 0 else _EARTH_SIDE
    else:
        if fixed.shape in ("trapezoidal", "rectangular"):
            bottom = bottom or rules.outer_bottom_m
        for_width = math.ceil(100 * (width - bottom) / depth - 1e-6) / 100 if depth else 0.0
        inner = max(least_inner_slope(rules, setting), for_width)
        outer = round(setting.cut_slope, 3)
    if fixed.shape == "triangular":
        bottom = 0.0
    elif fixed.shape == "rectangular":
        inner = outer = 0.0
    given = zip((fixed.bottom, fixed.inner, fixed.outer), (bottom, inner, outer), strict=True)
    gutter = Gutter(*(usual if own is None else own for own, usual in given))
    if gutter.area(1.0) <= 0:
        raise CauceError("The ditch has no width: give it a bottom or a sloping side.")
    return gutter
