"""Aerated flow down a chute of set stones (Mexican road-drainage thesis, eq 3.29 to 3.39)."""

from __future__ import annotations

from dataclasses import dataclass
from math import log10, sqrt

from ..errors import CauceError
from .constants import GRAVITY
from .gutters import root_above

#: A parabola's mean velocity over that on its axis. Eq 3.37 and 3.39 are lost; this is the ratio
#: that gives the top width of the thesis's example 4.23.
PARABOLA_MEAN = 0.75


@dataclass(frozen=True)
class Stones:
    count: float  # in a square metre
    mean_roughness: float
    max_roughness: float


@dataclass(frozen=True)
class AeratedFlow:
    depth: float  # of water and air, over the mean level of the bed
    velocity: float  # on the axis
    water_share: float  # σ
    packing: float  # c
    resistance: float  # λ
    width: float  # at the surface
    critical_depth: float


def parabolic_water_share(depth: float, sine: float, stones: Stones) -> float:
    """Eq 3.34.

    >>> round(parabolic_water_share(0.25, 0.35, Stones(40, 0.1, 0.18)), 3)
    0.745
    """
    return min(_steepness(sine) + 0.08 * depth / stones.mean_roughness, 1.0)


def packing(water_share: float, sine: float, stones: Stones) -> float:
    """Eq 3.31."""
    return water_share * (1.7 + 8.1 * stones.max_roughness * sqrt(stones.count) * sine)


def smoothness(depth: float, water_share: float, sine: float, stones: Stones) -> float:
    """1/√λ, by eq 3.30."""
    return -3.2 * log10(packing(water_share, sine, stones) * stones.mean_roughness / (4 * depth))


def _velocity(depth: float, water_share: float, sine: float, stones: Stones) -> float:
    """Eq 3.29."""
    return smoothness(depth, water_share, sine, stones) * sqrt(8 * GRAVITY * depth * sine)


def parabolic_flow(flow: float, sine: float, velocity: float, stones: Stones) -> AeratedFlow:
    """The depth and width at which ``flow`` runs at the chosen velocity.

    >>> round(parabolic_flow(0.5, 0.35, 3, Stones(40, 0.1, 0.18)).depth, 3)
    0.215
    """
    depth = root_above(
        lambda y: _velocity(y, parabolic_water_share(y, sine, stones), sine, stones) - velocity
    )
    share = parabolic_water_share(depth, sine, stones)
    width = parabolic_width(flow, depth, velocity, share)
    critical = parabolic_critical_depth(flow, 4 * depth / width**2)
    return _flow(depth, share, sine, stones, width, critical)


def parabolic_width(flow: float, depth: float, velocity: float, water_share: float) -> float:
    """From Q = σ V A, eq 3.35."""
    return flow / (water_share * PARABOLA_MEAN * velocity * 2 / 3 * depth)


def parabolic_critical_depth(flow: float, curvature: float) -> float:
    """In the parabola y = curvature x²."""
    return float((27 / 32 * curvature * flow**2 / GRAVITY) ** 0.25)


def rectangular_flow(flow: float, sine: float, width: float, stones: Stones) -> AeratedFlow:
    """Eq 3.32, 3.33, 3.35 and 3.36."""
    critical = ((flow / width) ** 2 / GRAVITY) ** (1 / 3)
    share = min(_steepness(sine) + 0.19 * stones.count * stones.mean_roughness * critical, 1.0)
    depth = root_above(lambda y: share * width * y * _velocity(y, share, sine, stones) - flow)
    return _flow(depth, share, sine, stones, width, critical)


def _steepness(sine: float) -> float:
    if 1.3 * sine >= 1:
        raise CauceError("The chute is too steep for the formulas of set stone: step it instead.")
    return 1 - 1.3 * sine


def _flow(
    depth: float, share: float, sine: float, stones: Stones, width: float, critical: float
) -> AeratedFlow:
    resistance = smoothness(depth, share, sine, stones) ** -2
    velocity, c = _velocity(depth, share, sine, stones), packing(share, sine, stones)
    return AeratedFlow(depth, velocity, share, c, resistance, width, critical)
