"""Flow into and along a subdrain, in SI: MTC, Manual de Hidrología, Hidráulica y Drenaje, 4.2."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise


def drawdown_flow(permeability: float, drawdown: float, width: float, length: float) -> float:
    """Eq 119. The manual prints the drawdown with its sign reversed; a dry drain takes nothing.

    >>> round(drawdown_flow(1e-5, 1.0, 5.0, 100.0), 6), drawdown_flow(1e-5, -1.0, 5.0, 100.0)
    (0.0002, 0.0)
    """
    return permeability * max(drawdown, 0.0) ** 2 / width * length


def aggregate_height(flow: float, velocity: float, width: float) -> float:
    """Eq 120, with its gradient of 1, for a trench of this width."""
    return flow / (velocity * width)


def pipe_capacity(diameter: float, slope: float, manning: float) -> float:
    """Eq 121, flowing full.

    >>> round(pipe_capacity(0.6, 0.005, 0.013), 3)
    0.434
    """
    return float(math.pi * diameter**2 / 4 * (diameter / 4) ** (2 / 3) * slope**0.5 / manning)


def pipe_diameter(flow: float, slope: float, manning: float) -> float:
    return float((flow / pipe_capacity(1.0, slope, manning)) ** 0.375)


def permittivity(flow: float, head: float, area: float) -> float:
    """Eq 122: what a geotextile of this area needs to pass the flow."""
    return flow / (head * area)


def box_places(
    length: float, turns: Sequence[tuple[float, float]], spacing: float, bend: float
) -> list[float]:
    """Boxes at the ends and bends, and evenly between them at no more than ``spacing`` (4.2.2).

    ``turns`` are distances and signed deflections. They add up since the last bend, so that a
    curve drawn with many vertices gets its boxes too.

    >>> box_places(250, [(50, 90)], 100, 20)
    [0.0, 50.0, 150.0, 250.0]
    """
    fixed, turned = [0.0], 0.0
    for place, deflection in turns:
        turned += deflection
        if abs(turned) >= bend and fixed[-1] < place < length:
            fixed.append(place)
            turned = 0.0
    places = [0.0]
    for start, end in pairwise((*fixed, length)):
        runs = max(1, math.ceil(round((end - start) / spacing, 4)))
        places += (start + (end - start) * run / runs for run in range(1, runs + 1))
    return places
