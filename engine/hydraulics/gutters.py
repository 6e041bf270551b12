"""A ditch or gutter with unequal sides, and steady flow that grows along it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, hypot, pi

from scipy.optimize import brentq

from .constants import GRAVITY
from .prismatic import Prism

_FILM = 1e-9  # a depth that stands for a dry bed


@dataclass(frozen=True)
class Gutter(Prism):
    """A bottom width, and sides in metres across per metre of rise. They rise without end."""

    bottom: float
    inner: float
    outer: float

    @property
    def shape(self) -> str:
        if not self.bottom:
            return "triangular"
        return "trapezoidal" if self.inner or self.outer else "rectangular"

    def area(self, depth: float) -> float:
        """
        >>> Gutter(0, 2, 0.5).area(1)  # MTC, eq 4.3
        1.25
        """
        return (self.bottom + (self.inner + self.outer) * depth / 2) * depth

    def perimeter(self, depth: float) -> float:
        return self.bottom + depth * (hypot(1, self.inner) + hypot(1, self.outer))

    def top(self, depth: float) -> float:
        return self.bottom + (self.inner + self.outer) * depth

    def radius(self, depth: float) -> float:
        return self.area(depth) / self.perimeter(depth) if depth > 0 else 0.0

    def wetted(self, depth: float) -> tuple[float, float, float]:
        return self.area(depth), self.perimeter(depth), self.top(depth)

    def froude(self, depth: float, flow: float) -> float:
        return float(flow * (self.top(depth) / (GRAVITY * self.area(depth) ** 3)) ** 0.5)

    def force(self, depth: float, flow: float) -> float:
        moment = depth**2 * (self.bottom / 2 + (self.inner + self.outer) * depth / 6)
        return moment + flow**2 / (GRAVITY * self.area(depth))


def root_above(excess: Callable[[float], float], low: float = _FILM) -> float:
    """Where a function that ends up positive crosses zero; ``low`` if it is not negative there."""
    if excess(low) >= 0:
        return low
    high = max(2 * low, 0.1)
    while excess(high) < 0:
        low, high = high, 2 * high
    return float(brentq(excess, low, high, xtol=1e-10))


@dataclass(frozen=True)
class GutterPoint:
    distance: float  # from the head
    flow: float
    depth: float


def varied_flow(
    gutter: Gutter,
    flow: float,
    length: float,
    slope: float,
    manning_n: float,
    head_flow: float = 0.0,
    steps: int = 60,
) -> tuple[GutterPoint, ...]:
    """The profile of a flow that grows evenly from ``head_flow`` to ``flow``, and falls freely.

    Δy' = (V1 + V2)(Q2 V2 − Q1 V1) / (g (Q1 + Q2)) + Sf Δx is the fall of the surface in a step
    (Mexican road-drainage thesis, eq 3.20 to 3.27). Subcritical flow is followed upstream and
    supercritical flow downstream; where both exist, that of the greater specific force holds.

    >>> points = varied_flow(Gutter(1, 0, 0), 0.5, 10, 0, 0)  # level and without friction
    >>> round(points[0].depth / points[-1].depth, 2)  # √3
    1.73
    """
    shares = [(1 - cos(pi * step / steps)) / 2 for step in range(steps + 1)]
    flows = [head_flow + (flow - head_flow) * share for share in shares]
    critical = [max(gutter.critical_depth(q) if q else 0.0, _FILM) for q in flows]

    def imbalance(step: int, upper: float, lower: float, downstream: bool) -> float:
        q1, q2, run = flows[step], flows[step + 1], length * (shares[step + 1] - shares[step])
        v1, v2 = q1 / gutter.area(upper), q2 / gutter.area(lower)
        # Friction at the unknown end: the mean of both ends oscillates in shallow, fast flow.
        depth, speed = (lower, v2) if downstream else (upper, v1)
        friction = (manning_n * speed) ** 2 / gutter.radius(depth) ** (4 / 3)
        inertia = (v1 + v2) * (q2 * v2 - q1 * v1) / (GRAVITY * (q1 + q2))
        return float(upper - lower + (slope - friction) * run - inertia)

    depths = list(critical)

    def step_up(step: int) -> float:
        return root_above(lambda y: imbalance(step, y, depths[step + 1], False), critical[step])

    def step_down(step: int) -> float | None:
        def excess(depth: float) -> float:
            return imbalance(step, depths[step], depth, True)

        high = critical[step + 1]
        if not excess(high / 1000) < 0 < excess(high):
            return None
        return float(brentq(excess, high / 1000, high, xtol=1e-10))

    for step in reversed(range(steps)):
        depths[step] = step_up(step)
    for step in range(steps):
        if depths[step] <= critical[step] and (fast := step_down(step)):
            q = flows[step + 1]
            if gutter.force(fast, q) >= gutter.force(depths[step + 1], q):
                depths[step + 1] = fast
    rows = zip(shares, flows, depths, strict=True)
    return tuple(GutterPoint(length * share, q, depth) for share, q, depth in rows)
