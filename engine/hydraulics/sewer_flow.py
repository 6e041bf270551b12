"""Uniform flow in a circular sewer: Elementos básicos de la hidráulica, section 6.1.1.4."""

from __future__ import annotations

from dataclasses import dataclass

from .shapes import Shape, barrel


@dataclass(frozen=True)
class SewerFlow:
    depth: float  # the diameter, if the pipe cannot carry the flow with a free surface
    velocity: float
    full_flow: float
    full_velocity: float


def circle(diameter: float) -> Shape:
    return barrel("circular", diameter, diameter)


def flow_at(diameter: float, depth: float, manning_n: float, slope: float) -> float:
    """Case III.

    >>> round(flow_at(0.6, 0.6, 0.013, 0.005), 3)
    0.434
    """
    return circle(diameter).manning_flow(depth, manning_n, slope)


def slope_for(diameter: float, depth: float, manning_n: float, flow: float) -> float:
    """Case II, whose printed formula lacks the square.

    >>> round(slope_for(0.6, 0.6, 0.013, 0.434), 4)
    0.005
    """
    return (flow / flow_at(diameter, depth, manning_n, 1.0)) ** 2


def uniform(diameter: float, flow: float, manning_n: float, slope: float) -> SewerFlow:
    """Case IV. Of the two depths that carry a little more than the full flow, the lower.

    >>> half = uniform(0.6, 0.2171, 0.013, 0.005)
    >>> round(half.depth, 3), round(half.velocity / half.full_velocity, 3)
    (0.3, 1.0)
    """
    pipe = circle(diameter)
    depth, full = (
        pipe.normal_depth(flow, manning_n, slope),
        flow_at(diameter, diameter, manning_n, slope),
    )
    velocity = flow / float(pipe.area_at(depth)) if flow > 0 else 0.0
    return SewerFlow(depth, velocity, full, full / pipe.area)


def diameter_for(flow: float, fill: float, manning_n: float, slope: float) -> float:
    """Case I, before rounding up to a size that is made. ``fill`` is depth over diameter.

    >>> round(diameter_for(0.434, 1.0, 0.013, 0.005), 2)
    0.6
    """
    return float((flow / flow_at(1.0, fill, manning_n, slope)) ** (3 / 8))


def slope_for_velocity(
    diameter: float, flow: float, velocity: float, manning_n: float, fills: tuple[float, float]
) -> float:
    """The slope at which ``flow`` runs at ``velocity``, with depth over diameter kept in ``fills``.

    >>> round(slope_for_velocity(0.6, 0.2171, 1.5356, 0.013, (0.0, 1.0)), 4)
    0.005
    """
    pipe = circle(diameter)
    depth = pipe.depth_for_area(flow / velocity)
    area, perimeter, _ = pipe.wetted(min(max(depth, fills[0] * diameter), fills[1] * diameter))
    return float((manning_n * velocity / (area / perimeter) ** (2 / 3)) ** 2)
