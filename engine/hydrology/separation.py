"""A recorded flood's baseflow and direct runoff, and the part of its rain that ran off."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.integrate import trapezoid

from ..errors import CauceError

_UNFINISHED = 0.1  # ours: of the rise, what may be left at the end without a warning


@dataclass(frozen=True)
class Separation:
    minutes: np.ndarray
    flows: np.ndarray
    direct: np.ndarray
    start: float
    end: float
    warnings: tuple[str, ...]

    @property
    def volume_m3(self) -> float:
        return float(trapezoid(self.direct, self.minutes) * 60)

    def direct_at(self, minutes: np.ndarray) -> np.ndarray:
        return np.interp(minutes, self.minutes, self.direct, left=0, right=0)


@dataclass(frozen=True)
class Excess:
    """Equal blocks of excess rain, from the first wet one to the last."""

    start: float
    step: float
    depths: np.ndarray

    @property
    def duration(self) -> float:
        return self.step * len(self.depths)


def separate(
    minutes: np.ndarray,
    flows: np.ndarray,
    baseflow: str = "line",
    start: float | None = None,
    end: float | None = None,
) -> Separation:
    """Direct runoff above a ``line`` from start to end, a ``constant`` flow, or ``none``.

    The sources ask for the separation and give no rule. Ours is that direct runoff lasts from the
    lowest flow before the peak to the lowest after it.

    >>> flows = np.array([100.0, 600, 1100, 1600, 1300, 1000, 700, 400, 100])
    >>> separate(np.arange(9) * 60.0, flows).volume_m3
    21600000.0
    """
    for name, minute in (("START", start), ("END", end)):
        if minute is not None and not minutes[0] <= minute <= minutes[-1]:
            raise CauceError(
                f"{name} is outside the record: give a minute from {minutes[0]:g} to "
                f"{minutes[-1]:g}."
            )
    times = np.union1d(minutes, [minute for minute in (start, end) if minute is not None])
    flows = np.interp(times, minutes, flows)
    first = 0 if start is None else int(np.searchsorted(times, start))
    last = len(times) - 1 if end is None else int(np.searchsorted(times, end))
    peak = first + int(flows[first : last + 1].argmax()) if first < last else first
    if not first < peak < last or flows[peak] <= flows[last]:
        raise CauceError(
            "The flow does not rise and fall between the start and the end: give a record, or a "
            "START and END, with the peak inside."
        )
    if start is None and baseflow != "none":
        first = peak - int(flows[peak::-1].argmin())
    if end is None and baseflow != "none":
        last = peak + int(flows[peak:].argmin())
    ends = {"line": flows[[first, last]], "constant": flows[[first, first]], "none": np.zeros(2)}
    direct = flows - np.interp(times, times[[first, last]], ends[baseflow])
    direct[:first] = direct[last + 1 :] = 0
    direct[direct < 1e-12 * flows[peak]] = 0
    warnings = []
    floor = 0 if baseflow == "none" else flows[[first, last]].min()
    for index, side in ((first, "starts"), (last, "ends")):
        if flows[index] - floor > _UNFINISHED * (flows[peak] - floor):
            warnings.append(
                f"The flood {side} at {flows[index]:g} m³/s, well above {floor:g}: the record "
                "may be cut short, or the baseflow wrongly separated."
            )
    wet = np.flatnonzero(direct)
    first, last = max(first, wet[0] - 1), min(last, wet[-1] + 1)
    return Separation(times, flows, direct, times[first], times[last], tuple(warnings))


def phi_index(rain_mm: np.ndarray, step_min: float, runoff_mm: float) -> float:
    """The constant loss, in mm/h, above which the rain adds up to the runoff.

    Mexican road-drainage thesis, section 4.9, where it is found by trial.

    >>> phi_index(np.array([2.0, 10, 6, 1]), 30, 10)
    6.0
    """
    if runoff_mm > rain_mm.sum() * 1.001:
        raise CauceError(
            f"The direct runoff, {runoff_mm:.4g} mm, is more than the {rain_mm.sum():.4g} mm of "
            "rain: check the area, the units, the baseflow and that both files share one clock."
        )
    # The k wettest steps would give this loss if they alone ran off; the true one is the largest.
    losses = (np.cumsum(np.sort(rain_mm)[::-1]) - runoff_mm) / np.arange(1, len(rain_mm) + 1)
    return max(float(losses.max()), 0.0) * 60 / step_min


def excess_rain(ends: np.ndarray, rain_mm: np.ndarray, step_min: float, phi_mm_h: float) -> Excess:
    """What is left of each step's rain after a constant loss. ``ends`` are the steps' minutes."""
    depths = np.maximum(rain_mm - phi_mm_h * step_min / 60, 0)
    wet = np.flatnonzero(depths > 1e-9 * depths.sum())
    if not len(wet):
        raise CauceError("The runoff is too small beside the rain: check the area and the units.")
    return Excess(float(ends[wet[0]] - step_min), step_min, depths[wet[0] : wet[-1] + 1])


def scaled_to_peak(flows: np.ndarray, peak_m3s: float) -> np.ndarray:
    """Every ordinate times design peak over recorded peak. Mexican road-drainage thesis, fig 2.4.

    >>> scaled_to_peak(np.array([10.0, 40, 20]), 100).tolist()
    [25.0, 100.0, 50.0]
    """
    return flows * peak_m3s / flows.max()
