"""A unit hydrograph as ordinates, and its S-curve. Mexican road-drainage thesis, fig 2.7-2.9."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import CauceError
from ..limits import UNIT_ORDINATES


@dataclass(frozen=True)
class Ordinates:
    """m³/s per mm at equal steps from the start of an excess that lasts ``duration`` minutes."""

    step: float
    flows: np.ndarray
    duration: float | None

    @property
    def minutes(self) -> np.ndarray:
        return np.arange(len(self.flows)) * self.step

    def at(self, minutes: np.ndarray) -> np.ndarray:
        return np.interp(minutes, self.minutes, self.flows, left=0, right=0)

    def depth_mm(self, area_km2: float) -> float:
        return float(self.flows.sum() * self.step * 60 / (area_km2 * 1000))


@dataclass(frozen=True)
class SCurve:
    """The flow under 1 mm of excess in every ``duration`` minutes, for ever."""

    minutes: np.ndarray
    flows: np.ndarray
    duration: float
    correction: float  # the largest that steadied it, as a share of the equilibrium flow

    def slope(self) -> np.ndarray:
        """The instantaneous unit hydrograph in m³/s per mm, by Chow's approximation."""
        return np.gradient(self.flows, self.minutes) * self.duration


def equilibrium_flow(area_km2: float, duration_min: float) -> float:
    """A / (3.6 d) in m³/s per mm, with d in hours. Mexican road-drainage thesis, eq 2.41.

    >>> round(equilibrium_flow(1688, 240), 2)
    117.22
    """
    return area_km2 / (3.6 * duration_min / 60)


def common_step(*minutes: float) -> float:
    """The longest step, in whole seconds, of which all these spans are multiples.

    >>> common_step(60, 240, 90)
    30.0
    """
    return max(math.gcd(*(round(span * 60) for span in minutes)), 1) / 60


def time_axis(span: float, step: float) -> np.ndarray:
    """Equal steps from zero that cover ``span``."""
    if span / step > UNIT_ORDINATES:
        raise CauceError(
            f"The times given need more than {UNIT_ORDINATES} steps of {step:.3g} min: round "
            "them, or shorten the record."
        )
    return np.arange(math.ceil(span / step - 1e-9) + 1) * step


def s_curve(unit: Ordinates, duration: float, area_km2: float, step: float) -> SCurve:
    """The sum of the unit hydrograph shifted again and again by its duration.

    A sum that swings is held at equilibrium once it gets there, as in the thesis's table 4.20;
    that it may not fall before then is our rule. ``step`` divides the duration.
    """
    minutes = time_axis(unit.minutes[-1] + duration, step)
    summed, shift = unit.at(minutes), max(round(duration / step), 1)
    for index in range(shift, len(summed)):
        summed[index] += summed[index - shift]
    limit = equilibrium_flow(area_km2, duration)
    steady = np.minimum(np.maximum.accumulate(summed), limit)
    return SCurve(minutes, steady, duration, float(np.abs(steady - summed).max() / limit))


def change_duration(curve: SCurve, duration: float) -> Ordinates:
    """The S-curve less itself ``duration`` later, times the old duration over the new."""
    step = float(curve.minutes[1])
    minutes = time_axis(curve.minutes[-1] + duration, step)
    now, before = (np.interp(t, curve.minutes, curve.flows) for t in (minutes, minutes - duration))
    flows = (now - before) * curve.duration / duration
    last = np.flatnonzero(flows > 1e-9 * flows.max())[-1]
    return Ordinates(step, np.append(flows[: last + 1], 0.0), duration)
