"""Flow across a dip in the road: as a short channel, and as a weir."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import brentq

from ..errors import CauceError
from ..limits import LEVEL_M
from .constants import GRAVITY
from .overtopping import Roadway


@dataclass(frozen=True)
class Dip:
    """The road's profile: two ramps and a level floor (none in a triangle), or a parabola.

    Water deeper than ``rise`` is computed as if the sides went on.
    """

    length: float
    rise: float
    floor: float = 0.0
    parabolic: bool = False

    @property
    def side(self) -> float:
        """Horizontal per vertical, of a straight ramp."""
        return (self.length - self.floor) / (2 * self.rise)

    @property
    def grade(self) -> float:
        """The steepest, which in a parabola is at its ends."""
        return (2 if self.parabolic else 1) / self.side

    def skewed(self, skew_deg: float) -> Dip:
        """The section square to a stream that crosses at this angle from the road's normal."""
        share = math.cos(math.radians(skew_deg))
        return Dip(self.length * share, self.rise, self.floor * share, self.parabolic)

    def wetted(self, depth: float) -> tuple[float, float, float]:
        """Area, perimeter and top width. Elementos básicos de la hidráulica, table 3.

        The parabola's perimeter is the usual series, for a depth under a quarter of the width.

        >>> Dip(8, 3).wetted(1.5)
        (3.0, 5.0, 4.0)
        """
        if self.parabolic:
            top = self.length * math.sqrt(depth / self.rise)
            return 2 / 3 * top * depth, top + 8 / 3 * depth**2 / top if top else 0.0, top
        spread = self.side * depth
        perimeter = self.floor + 2 * math.hypot(spread, depth)
        return (self.floor + spread) * depth, perimeter, self.floor + 2 * spread

    def velocity(self, flow: float, depth: float) -> float:
        return flow / self.wetted(depth)[0] if depth > 0 else 0.0

    def normal_depth(self, flow: float, manning_n: float, slope: float) -> float:
        """MTC, Manual de Hidrología, Hidráulica y Drenaje, eq 50 and 51.

        >>> round(Dip(4, 1).normal_depth(1, 0.02, 0.005), 3)
        0.587
        """

        def carried(depth: float) -> float:
            area, perimeter, _ = self.wetted(depth)
            return float(area * (area / perimeter) ** (2 / 3) * slope**0.5 / manning_n)

        return _depth_for(carried, flow)

    def critical_depth(self, flow: float) -> float:
        def carried(depth: float) -> float:
            area, _, top = self.wetted(depth)
            return area * math.sqrt(GRAVITY * area / top)

        return _depth_for(carried, flow)


def _depth_for(carried: Callable[[float], float], flow: float) -> float:
    low, high = 1e-9, 1.0
    if carried(low) >= flow:
        return 0.0
    while carried(high) < flow:
        if high > LEVEL_M:
            raise CauceError(
                "The ford cannot carry the flow at any depth: check its sizes and q_m3s."
            )
        low, high = high, 2 * high
    return float(brentq(lambda depth: carried(depth) - flow, low, high, xtol=1e-10))


@dataclass(frozen=True)
class DipFlow:
    """Depths above the floor."""

    normal_depth: float
    critical_depth: float
    tail_depth: float
    depth: float  # the greatest of those three
    velocity: float  # at that depth
    exit_depth: float
    exit_velocity: float

    @property
    def energy(self) -> float:
        return self.depth + self.velocity**2 / (2 * GRAVITY)


def cross(dip: Dip, flow: float, manning_n: float, slope: float, tail_depth: float) -> DipFlow:
    """The deepest and the fastest water on the road.

    On a paved cross slope uniform flow is nearly always supercritical, but water from a slower
    stream enters at critical depth and only then gathers speed. So Manning's formula gives the
    velocity at the far edge, and would understate the depth.
    """
    normal, critical = dip.normal_depth(flow, manning_n, slope), dip.critical_depth(flow)
    depth, leaving = max(normal, critical, tail_depth), min(normal, max(critical, tail_depth))
    slow, fast = dip.velocity(flow, depth), dip.velocity(flow, leaving)
    return DipFlow(normal, critical, tail_depth, depth, slow, leaving, fast)


def level_length(floor: float, side: float, head: float) -> float:
    """The level crest that passes the same flow: up a ramp, h^1.5 averages 2/5 of its greatest."""
    return floor + 0.8 * side * max(head, 0.0)


@dataclass(frozen=True)
class DippedRoadway(Roadway):
    """A weir whose level ``crest`` has a ramp at each end."""

    side: float = 0.0  # horizontal per vertical

    def overflow(self, z_head: float, z_tail: float) -> float:
        """
        >>> round(DippedRoadway(10, 12, 8, weir_c=1.5, side=10).overflow(11, 5), 1)
        30.0
        """
        length = level_length(self.crest, self.side, z_head - self.z)
        level = Roadway(self.z, length, self.width, self.surface, self.weir_c)
        return level.overflow(z_head, z_tail)

    def head(self, flow: float, z_tail: float) -> float:
        """The height of the pond above the crest when all of ``flow`` goes over."""
        return _depth_for(lambda head: self.overflow(self.z + head, z_tail), flow)
