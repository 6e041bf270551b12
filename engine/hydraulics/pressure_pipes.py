"""Losses in pipes that run full. Elementos básicos de la hidráulica, 1.3 and 1.4."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .constants import GRAVITY

#: The constant of Hazen-Williams in SI. EPANET's is 4.727 in feet and cubic feet a second.
CONSTANTS = {"epanet": round(4.727 * 0.3048 ** (4.871 - 3 * 1.852), 5), "textbook": 10.671}


def friction_loss(flow: float, length: float, diameter: float, c: float, constant: float) -> float:
    """Hazen-Williams, in metres; for water only. Eq 1.2.

    >>> round(friction_loss(0.070, 1000, 0.25, 100, CONSTANTS["textbook"]), 2)
    13.12
    """
    return constant * length * math.pow(flow / c, 1.852) / math.pow(diameter, 4.871)


def enlargement(diameter: float, wider: float) -> float:
    """K of a sudden enlargement, on the velocity before it. Eq 1.7a.

    >>> enlargement(0.1, 0.2)
    0.5625
    """
    return (1 - min(diameter / wider, 1.0) ** 2) ** 2


@dataclass(frozen=True)
class Pipe:
    length: float
    diameter: float  # inside
    c: float
    k: float = 0.0  # of its fittings
    widens_to: tuple[float, ...] = ()  # the diameter after each sudden enlargement
    constant: float = CONSTANTS["epanet"]

    @property
    def total_k(self) -> float:
        return self.k + sum(enlargement(self.diameter, wider) for wider in self.widens_to)

    def velocity(self, flow: float) -> float:
        return flow / (math.pi * self.diameter**2 / 4)

    def friction(self, flow: float) -> float:
        return friction_loss(flow, self.length, self.diameter, self.c, self.constant)

    def local(self, flow: float) -> float:
        """Eq 1.5a."""
        return self.total_k * self.velocity(flow) ** 2 / (2 * GRAVITY)

    def loss(self, flow: float) -> float:
        """Eq 1.6."""
        return self.friction(flow) + self.local(flow)
