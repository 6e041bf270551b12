"""A kerb along a fill: its outlets, and the openings that take the water through it."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import CauceError
from ..hydraulics.gutters import Gutter
from .ditches import grade_percent
from .site import Check
from .standard import DitchRules

IZZARD = 0.386
OPENING_STEP = 0.1
MOST_OPENINGS = 1000


@dataclass(frozen=True)
class KerbSetting:
    cross_slope: float = 0.02  # of the pavement, towards the kerb
    manning_n: float = 0.0149
    max_spread: float | None = None  # of the water over the pavement
    # The rest are the engineer's, where they are given.
    height: float | None = None
    drop: float | None = None
    count: int | None = None
    opening: float | None = None
    depth: float | None = None
    share: float | None = None  # caught by an opening, from the chart of partial interception


@dataclass(frozen=True)
class Kerb:
    """Equal openings at equal spacing. The flows are those of the last, which has the most."""

    count: int
    spacing: float
    opening: float
    height: float
    drop: float
    flow: float  # with what the openings above let by
    depth: float
    spread: float
    full_opening: float  # that would take all the flow
    share: float
    checks: tuple[Check, ...]

    @property
    def bypass(self) -> float:
        return self.flow * (1 - self.share)


def opening_length(flow: float, depth: float, drop: float) -> float:
    """La = Q / (0.386 (a + y)^1.5). Izzard; Mexican road-drainage thesis, eq 3.28.

    >>> round(opening_length(0.246, 0.09, 0.06), 2)
    10.97
    """
    return float(flow / (IZZARD * (drop + depth) ** 1.5))


def sag_offset(rise: float, grade: float, curve_k: float = 0.0) -> float:
    """From a sag's lowest point to where the road is ``rise`` higher (the thesis, 3.5.5).

    ``curve_k`` is the vertical curve's length per 1 % of change in grade.

    >>> sag_offset(0.06, 0.03), sag_offset(0.06, 0.03, 12)
    (2.0, 12.0)
    """
    radius = 100 * curve_k
    if rise <= radius * grade**2 / 2:
        return math.sqrt(2 * radius * rise)
    return rise / grade + radius * grade / 2


def size_kerb(
    flow: float, slope: float, length: float, rules: DitchRules, setting: KerbSetting
) -> Kerb:
    """The fewest outlets that keep the water below the kerb, and the shortest opening.

    ``flow`` is all that reaches the kerb, evenly along its length.
    """
    fewest = setting.count or max(math.ceil(length / rules.kerb_max_run_m - 1e-9), 1)
    most = setting.count or max(fewest, math.floor(length / rules.kerb_min_run_m + 1e-9))
    if most > MOST_OPENINGS:
        raise CauceError(f"The kerb has over {MOST_OPENINGS} openings: split it into shorter runs.")
    for count in range(fewest, most + 1):
        kerb = _with_outlets(count, flow, slope, length, rules, setting)
        if kerb.depth <= kerb.height and kerb.spread <= (setting.max_spread or math.inf):
            break
    return kerb


def _with_outlets(
    count: int, flow: float, slope: float, length: float, rules: DitchRules, setting: KerbSetting
) -> Kerb:
    gutter = Gutter(0.0, 1 / setting.cross_slope, 0.0)
    drop = rules.kerb_drop_m if setting.drop is None else setting.drop
    height = setting.height or rules.kerb_height_m
    unit_flow = gutter.manning_flow(1.0, setting.manning_n, slope)

    def last_opening(opening: float) -> tuple[float, float, float, float]:
        arriving = share = 0.0
        for _ in range(count):
            arriving = arriving * (1 - share) + flow / count
            depth = setting.depth or (arriving / unit_flow) ** (3 / 8)  # Manning, in a triangle
            full = opening_length(arriving, depth, drop)
            share = setting.share or min(opening / full, 1.0)
        return arriving, depth, full, share

    opening = setting.opening
    if opening is None:
        # What the openings above let by only adds to this, so no shorter one will do.
        first = setting.depth or (flow / count / unit_flow) ** (3 / 8)
        steps = math.ceil(
            rules.kerb_catch * opening_length(flow / count, first, drop) / OPENING_STEP
        )
        while not setting.share and last_opening(steps * OPENING_STEP)[3] < rules.kerb_catch:
            steps += 1
            if steps * OPENING_STEP > length:
                break
        opening = round(steps * OPENING_STEP, 2)
    arriving, depth, full, share = last_opening(opening)
    spacing, spread = length / count, gutter.top(depth)
    checks = [
        Check("Water at the kerb (m)", depth, height, True, "ditch.kerb_height_m"),
        Check(
            "Spacing of the outlets (m)",
            spacing,
            rules.kerb_max_run_m,
            True,
            "ditch.kerb_max_run_m",
        ),
        Check("Length of an opening (m)", opening, spacing, True),
        Check("Share caught (%)", 100 * share, 100 * rules.kerb_catch, False, "ditch.kerb_catch"),
        Check("Grade (%)", grade_percent(slope), 100 * rules.min_slope, False, "ditch.min_slope"),
    ]
    if setting.max_spread:
        checks.append(
            Check("Spread on the pavement (m)", spread, setting.max_spread, True, "given")
        )
    return Kerb(
        count, spacing, opening, height, drop, arriving, depth, spread, full, share, tuple(checks)
    )
