"""Floods through reaches and reservoirs. Every method keeps the volume and raises no peak."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import signal

from ..errors import CauceError
from ..limits import FLOOD_STEPS
from .ordinates import LEFT_BEHIND, instants, padded, trimmed
from .ratings import Rating


def lag(inflow: np.ndarray, step_min: float, lag_min: float) -> np.ndarray:
    """Translation, interpolated where the lag is not a whole number of steps.

    >>> lag(np.array([0.0, 4.0, 0.0]), 10, 15).tolist()
    [0.0, 0.0, 2.0, 2.0, 0.0]
    """
    weights = np.maximum(1 - np.abs(instants(lag_min, step_min) - lag_min) / step_min, 0.0)
    return np.convolve(inflow, weights)


def muskingum(
    inflow: np.ndarray, step_min: float, k_min: float, x: float, subreaches: int = 1
) -> np.ndarray:
    """Storage K (X I + (1 - X) O). With X = 0 it is a linear reservoir.

    Outside 2 K X ≤ step ≤ 2 K (1 - X) a coefficient is negative, and the flow would dip or
    ring. Cauce's own cure: under a shorter step, part of K becomes a pure lag, such that the
    delay K and the variance K² (1 - 2 X) are kept; under a longer step, all of it does.

    >>> muskingum(np.array([0.0, 9.0, 0.0]), 60, 60, 0)[:3].round(6).tolist()
    [0.0, 3.0, 4.0]
    """
    k = k_min / subreaches
    if step_min > 2 * k * (1 - x):
        return lag(inflow, step_min, k_min)
    if step_min < 2 * k * x:
        k = (step_min + math.sqrt(step_min**2 + 4 * k**2 * (1 - 2 * x))) / 2
        x = step_min / (2 * k)
        inflow = lag(inflow, step_min, max(k_min - subreaches * k, 0.0))
    flow = padded(inflow, len(inflow) + len(instants(2 * k_min + 12 * k, step_min)))
    of_inflow = [step_min - 2 * k * x, step_min + 2 * k * x]
    of_outflow = [2 * k * (1 - x) + step_min, step_min - 2 * k * (1 - x)]
    for _ in range(subreaches):
        flow = signal.lfilter(of_inflow, of_outflow, flow)
    return trimmed(np.maximum(flow, 0.0))


def muskingum_cunge(
    inflow: np.ndarray, step_min: float, length_m: float, slope: float, rating: Rating
) -> np.ndarray:
    """K = Δx/c and X = (1 - Q/(T S c Δx))/2, held at those of the peak, which keeps the volume."""
    peak = float(inflow.max())
    if peak <= 0:
        return inflow
    require_capacity(rating, peak)
    celerity = rating.celerity(peak)
    k_min = length_m / celerity / 60
    shortest = peak / (float(np.interp(peak, rating.flow, rating.top)) * slope * celerity)
    count = max(min(int(k_min / step_min), int(length_m / shortest), 500), 1)
    return muskingum(inflow, step_min, k_min, max(1 - shortest * count / length_m, 0) / 2, count)


def require_capacity(rating: Rating, flow: float) -> None:
    if flow > rating.flow[-1]:
        raise CauceError(
            f"The channel carries {rating.flow[-1]:.3g} m³/s and the flood is larger: check its "
            "size, slope and roughness."
        )


@dataclass(frozen=True)
class Pool:
    """A reservoir's levels, volumes in m³ and outflows. The first outflow is zero."""

    z: np.ndarray
    volume: np.ndarray
    outflow: np.ndarray


def level_pool(
    inflow: np.ndarray, step_min: float, pool: Pool, base_m3s: float = 0.0
) -> tuple[np.ndarray, float]:
    """By storage indication: the outflow above a steady ``base_m3s``, and the highest level.

    The reservoir starts full, at the level at which it spills the baseflow.
    """
    crest = int(np.flatnonzero(pool.outflow == 0)[-1])
    z, outflow = pool.z[crest:], pool.outflow[crest:]
    # A layer that would drain in under half a step would make the outflow overshoot.
    layers = np.maximum(2 * np.diff(pool.volume[crest:]) / (60 * step_min), np.diff(outflow))
    indication = np.append(0.0, np.cumsum(layers)) + outflow
    start = state = highest = float(np.interp(base_m3s, outflow, indication))
    entering, flow, before = inflow.tolist(), [0.0], 0.0
    enough = 2 * LEFT_BEHIND * sum(entering)
    for index in range(FLOOD_STEPS + len(entering)):
        now = entering[index] if index < len(entering) else 0.0
        state += before + now - 2 * flow[-1]
        before, highest = now, max(highest, state)
        flow.append(max(float(np.interp(state, indication, outflow)) - base_m3s, 0.0))
        if index >= len(entering) and state - start <= enough:
            break
    if highest > indication[-1] or base_m3s > outflow[-1]:
        raise CauceError(
            f"The reservoir rises above {z[-1]:g} m, the top of its table: add higher levels."
        )
    return np.array(flow[1:]), float(np.interp(highest, indication, z))
