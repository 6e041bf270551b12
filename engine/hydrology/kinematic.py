"""The kinematic wave: continuity, with the flow uniform at every point."""

from __future__ import annotations

import numpy as np

from ..errors import CauceError
from ..limits import FLOOD_STEPS
from .ordinates import LEFT_BEHIND, instants
from .ratings import Rating
from .routing import require_capacity

_CELLS = 40


def through_reach(
    inflow: np.ndarray, step_min: float, length_m: float, rating: Rating
) -> np.ndarray:
    """Solved along the characteristics, so that no grid flattens the peak.

    The volume that has left by any time is the greatest that any characteristic brings, which
    also places the shock where fast water overtakes slow.
    """
    peak, seconds = float(inflow.max()), 60 * step_min
    if peak <= 0:
        return inflow
    require_capacity(rating, peak)
    flow, area = _steepening(rating, peak)
    slowness = np.diff(area) / np.diff(flow)
    delays, held = length_m * slowness, length_m * (area[:-1] - flow[:-1] * slowness)
    entered = np.append(0.0, np.cumsum(inflow)) * seconds
    times = np.arange(len(entered)) * seconds
    slowest = int(np.flatnonzero(held <= 2 * LEFT_BEHIND * entered[-1])[-1])
    edges = 60 * instants((times[-1] + delays[slowest]) / 60, step_min)
    left = np.zeros(len(edges))
    for delay, volume in zip(delays[slowest:], held[slowest:], strict=True):
        left = np.maximum(left, np.interp(edges - delay, times, entered) - volume)
    return np.asarray(np.diff(left) / seconds)


def _steepening(rating: Rating, peak: float) -> np.ndarray:
    """The rating up to the peak, bridged wherever a larger flow would travel more slowly."""
    flows = np.append(rating.flow[rating.flow < peak * (1 - 1e-6)], peak)
    hull: list[tuple[float, float]] = []
    for flow, area in zip(flows, np.interp(flows, rating.flow, rating.area), strict=True):
        while len(hull) > 1:
            (q0, a0), (q1, a1) = hull[-2:]
            if (a1 - a0) * (flow - q1) > (area - a1) * (q1 - q0):
                break
            hull.pop()
        hull.append((flow, area))
    return np.array(hull).T


def from_hillsides(
    excess_mm: np.ndarray,
    step_min: float,
    area_km2: float,
    hillside: tuple[float, Rating],
    channel: tuple[float, Rating],
) -> np.ndarray:
    """A basin as planes that feed one channel all along it. Each is a length and a rating."""
    seconds = 60 * step_min
    times, shed = _drain(excess_mm / 1000, seconds, *hillside)
    fed = np.diff(np.interp(60 * instants(times[-1] / 60, step_min), times, shed))
    times, left = _drain(fed * area_km2 * 1e6 / (hillside[0] * channel[0]), seconds, *channel)
    edges = 60 * instants(times[-1] / 60 + step_min, step_min) - seconds / 2
    return np.asarray(np.diff(np.interp(edges, times, left)) / seconds)


def _drain(
    added: np.ndarray, seconds: float, length_m: float, rating: Rating
) -> tuple[list[float], list[float]]:
    """Times and the volume that has left, when each step adds this much flow area all along."""
    cell = length_m / _CELLS
    fastest = np.maximum.accumulate(np.diff(rating.flow) / np.diff(rating.area))
    area, times, left = np.zeros(_CELLS), [0.0], [0.0]
    wanted = (1 - 2 * LEFT_BEHIND) * float(added.sum()) * length_m
    step, remaining = 0, seconds
    while left[-1] < wanted:
        if len(times) > 5 * FLOOD_STEPS:
            raise CauceError("The kinematic wave does not drain: check its lengths and slopes.")
        rate = float(added[step]) / seconds if step < len(added) else 0.0
        deepest = float(area.max())
        if deepest > rating.area[-1]:
            require_capacity(rating, np.inf)
        reached = min(int(rating.area.searchsorted(deepest + rate * remaining)), len(fastest) - 1)
        span = cell / float(fastest[reached])  # upwind differences are stable up to this
        # After the rain, steps no longer matter, and the slow tail is crossed in strides.
        span = min(span, remaining) if step < len(added) else span / 2
        moved = np.interp(area, rating.area, rating.flow) * (span / cell)
        area += rate * span - moved
        area[1:] += moved[:-1]
        times.append(times[-1] + span)
        left.append(left[-1] + float(moved[-1]) * cell)
        remaining -= span
        if remaining <= 0:
            step, remaining = step + 1, seconds
    return times, left
