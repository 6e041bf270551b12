"""Built channel sections, and uniform and critical flow in them.

Equations are those of the hydraulics textbook, chapter 4 and Table 3.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import asinh, hypot, inf

import numpy as np
from scipy.optimize import brentq

from ..errors import CauceError
from .constants import GRAVITY
from .sections import Section
from .shapes import barrel

WATER_WEIGHT = 1000 * GRAVITY  # N/m³
_DEEPEST = 1000.0


@dataclass(frozen=True)
class UniformFlow:
    depth: float
    area: float
    perimeter: float
    top: float
    radius: float
    velocity: float
    froude: float
    shear: float  # Pa, the mean on the wetted perimeter


class Prism(ABC):
    """A section that is the same all along a channel. Depths are from its lowest point."""

    @abstractmethod
    def wetted(self, depth: float) -> tuple[float, float, float]:
        """Area, perimeter and top width."""

    def manning_flow(self, depth: float, manning_n: float, slope: float) -> float:
        """Eq 4.6."""
        area, perimeter, _ = self.wetted(depth)
        return float(area * (area / perimeter) ** (2 / 3) * slope**0.5 / manning_n) if area else 0.0

    def normal_depth(self, flow: float, manning_n: float, slope: float) -> float:
        """Eq 4.11, for a slope above zero.

        >>> round(Trapezoid(0, 2, 2).normal_depth(1, 0.02, 0.005), 3)
        0.587
        """
        return _depth_for(lambda depth: self.manning_flow(depth, manning_n, slope), flow)

    def critical_depth(self, flow: float) -> float:
        """Where Q² T = g A³.

        >>> round(Trapezoid(1).critical_depth(GRAVITY**0.5), 6)
        1.0
        """

        def critical_flow(depth: float) -> float:
            area, _, top = self.wetted(depth)
            return float(area * (GRAVITY * area / top) ** 0.5) if area else 0.0

        return _depth_for(critical_flow, flow)

    def normal_slope(self, flow: float, manning_n: float, depth: float) -> float:
        """The slope on which ``flow`` is uniform at ``depth``. Eq 4.15."""
        return (flow / self.manning_flow(depth, manning_n, 1.0)) ** 2

    def critical_slope(self, flow: float, manning_n: float) -> float:
        """Eq 4.15a."""
        return self.normal_slope(flow, manning_n, self.critical_depth(flow))

    def uniform(self, flow: float, manning_n: float, slope: float) -> UniformFlow:
        """For a flow and a slope above zero. The shear is γ R S cos α, eq 4.2a."""
        depth = self.normal_depth(flow, manning_n, slope)
        area, perimeter, top = self.wetted(depth)
        radius, velocity = area / perimeter, flow / area
        froude = velocity * (top / (GRAVITY * area)) ** 0.5
        shear = WATER_WEIGHT * radius * slope / hypot(1, slope)
        return UniformFlow(depth, area, perimeter, top, radius, velocity, froude, shear)


def _depth_for(carried: Callable[[float], float], flow: float) -> float:
    if flow <= 0:
        return 0.0
    high = 1.0
    while carried(high) < flow:
        high *= 2
        if high > _DEEPEST:
            raise CauceError("No depth carries this flow: check the flow, slope and section.")
    return float(brentq(lambda depth: carried(depth) - flow, 0.0, high))


@dataclass(frozen=True)
class Trapezoid(Prism):
    """``left`` and ``right`` are the banks' run per unit rise: none in a rectangle. A triangle
    has no ``width``.

    >>> Trapezoid(2, 0.75, 0.75).wetted(1)
    (2.75, 4.5, 3.5)
    """

    width: float
    left: float = 0.0
    right: float = 0.0

    @cached_property
    def _section(self) -> Section:
        high = 2 * _DEEPEST
        offsets = [-self.left * high, 0.0, self.width, self.width + self.right * high]
        return Section(np.array(offsets), np.array([high, 0.0, 0.0, high]))

    def wetted(self, depth: float) -> tuple[float, float, float]:
        return self._section.wetted(depth)


@dataclass(frozen=True)
class Parabola(Prism):
    """``top`` wide at ``height`` above its lowest point. The perimeter is the exact one.

    >>> [round(value, 3) for value in Parabola(4, 1).wetted(1)]
    [2.667, 4.591, 4.0]
    """

    top: float
    height: float

    def wetted(self, depth: float) -> tuple[float, float, float]:
        if depth <= 0:
            return 0.0, 0.0, 0.0
        top = self.top * (depth / self.height) ** 0.5
        x = 4 * depth / top
        return 2 * top * depth / 3, top / 2 * (hypot(1, x) + asinh(x) / x), top


@dataclass(frozen=True)
class Circle(Prism):
    """A pipe or a half pipe with a free surface."""

    diameter: float

    def wetted(self, depth: float) -> tuple[float, float, float]:
        return barrel("circular", self.diameter, self.diameter).wetted(depth)

    def normal_depth(self, flow: float, manning_n: float, slope: float) -> float:
        """The lower of two depths; the diameter, if no free surface carries ``flow``."""
        return barrel("circular", self.diameter, self.diameter).normal_depth(flow, manning_n, slope)

    def critical_depth(self, flow: float) -> float:
        return barrel("circular", self.diameter, self.diameter).critical_depth(flow)


def depth_at_ratio(flow: float, manning_n: float, slope: float, ratio: float, side: float) -> float:
    """The normal depth of a trapezoid whose bed is ``ratio`` depths wide. Eq 4.14b, which is
    eq 4.13a for a triangle (no ratio) and eq 4.14c for a rectangle (no side).

    >>> round(depth_at_ratio(5, 0.02, 0.005, 2, 1.5), 3)
    0.801
    """
    form = (ratio + 2 * hypot(1, side)) ** (1 / 4) / (ratio + side) ** (5 / 8)
    return float(form * (flow * manning_n / slope**0.5) ** (3 / 8))


def best_ratio(side: float) -> float:
    """The b/y of the trapezoid of least perimeter for its area, in which R = y/2.

    >>> best_ratio(0), best_ratio(0.75)
    (2.0, 1.0)
    """
    return 2 * (hypot(1, side) - side)


def size_class(flow: float, depth: float) -> str:
    """The larger of the classes by flow and by depth, section 4.2.

    >>> size_class(0.4, 0.3), size_class(0.4, 0.6), size_class(10, 1)
    ('small', 'medium', 'very_large')
    """
    limits = {"small": (0.5, 0.6), "medium": (3, 1.2), "large": (10, 1.6), "very_large": (inf, inf)}
    return next(name for name, (q, y) in limits.items() if flow < q and depth < y)
