"""A built channel, the rules that it must keep, and how it does under them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..hydraulics.linings import LEAST_VELOCITY
from ..hydraulics.prismatic import Circle, Parabola, Prism, Trapezoid, UniformFlow
from .site import Check

BEST_RATIOS, ALLOWED_RATIOS = (2.2, 5.0), (1.0, 6.0)  # b/y when erodible: eq 4.17 and 4.18
FULLEST = 0.938  # the share of its diameter at which a circle carries most
_CRITICAL = 0.005  # a Froude number that prints as 1.00


@dataclass(frozen=True)
class Duty:
    """What a channel must carry, and within which limits."""

    flow: float
    slope: float
    manning_n: float
    permissible: Callable[[float], float]  # velocity, by depth
    least_velocity: float = LEAST_VELOCITY
    low_flow: float | None = None
    freeboard_share: float = 0.3
    least_freeboard: float = 0.0

    def freeboard(self, depth: float) -> float:
        return max(self.freeboard_share * depth, self.least_freeboard)

    def uniform(self, prism: Prism) -> UniformFlow:
        return prism.uniform(self.flow, self.manning_n, self.slope)

    def low_velocity(self, prism: Prism) -> float:
        return prism.uniform(self.low_flow or self.flow, self.manning_n, self.slope).velocity

    def erodes(self, prism: Prism) -> bool:
        water = self.uniform(prism)
        return water.velocity > self.permissible(water.depth) + 1e-9

    def height(self, prism: Prism) -> float:
        """H = y + freeboard, eq 4.22."""
        depth = prism.normal_depth(self.flow, self.manning_n, self.slope)
        return depth + self.freeboard(depth)


@dataclass(frozen=True)
class Channel:
    """``width`` is the bed's, a parabola's at ``height``, or a circle's diameter."""

    shape: str
    width: float
    height: float
    left: float = 0.0
    right: float = 0.0

    @property
    def prism(self) -> Prism:
        if self.shape == "circular":
            return Circle(self.width)
        if self.shape == "parabolic":
            return Parabola(self.width, self.height)
        return Trapezoid(self.width, self.left, self.right)


@dataclass(frozen=True)
class Assessment:
    water: UniformFlow | None  # none in a circle that runs under pressure
    critical_depth: float
    critical_slope: float
    capacity: float  # with the freeboard
    least_slope: float | None  # the normal slope at the depth of that capacity
    low_velocity: float | None
    checks: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def assess(channel: Channel, duty: Duty) -> Assessment:
    """A depth over the height is that between banks that go on rising."""
    prism, flow, n, slope = channel.prism, duty.flow, duty.manning_n, duty.slope
    room = min(channel.height / (1 + duty.freeboard_share), channel.height - duty.least_freeboard)
    room, is_closed = max(room, 0.0), channel.shape == "circular"
    if is_closed:
        room = min(room, FULLEST * channel.width)
    capacity = prism.manning_flow(room, n, slope)
    common = (
        prism.critical_depth(flow),
        prism.critical_slope(flow, n),
        capacity,
        prism.normal_slope(flow, n, room) if room else None,
    )
    if is_closed and prism.normal_depth(flow, n, slope) >= channel.width - 1e-9:
        return Assessment(None, *common, None, (Check("Capacity (m³/s)", capacity, flow, False),))
    water, low = duty.uniform(prism), duty.low_velocity(prism)
    checks = (
        Check("Freeboard (m)", channel.height - water.depth, duty.freeboard(water.depth), False),
        Check("Velocity (m/s)", water.velocity, duty.permissible(water.depth), True),
        Check("Velocity against silting (m/s)", low, duty.least_velocity, False),
    )
    return Assessment(water, *common, low, checks)


def regime(froude: float) -> str:
    """
    >>> regime(0.8), regime(1.001), regime(2)
    ('subcritical', 'critical', 'supercritical')
    """
    if abs(froude - 1) < _CRITICAL:
        return "critical"
    return "subcritical" if froude < 1 else "supercritical"
