"""The main channel's profile, and the design flood."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..hydrology import losses, regional_peaks, storms, unit_hydrographs
from ..hydrology.concentration import METHODS as TIMES
from ..hydrology.depth_curves import DepthCurves
from ..hydrology.idf import DAY
from ..hydrology.peak_methods import METHODS
from ..hydrology.periods import STANDARD_RETURN_PERIODS
from ..hydrology.storm_peak import BLOCKS_PER_LAG, LEAST_LAG_MIN, excess
from .figures import GROUND, LIMIT, WATER, small_image, small_plot
from .flow_lines import Case, flow_case
from .sheets import Values, has
from .study import BasinRain

Curve = tuple[np.ndarray, np.ndarray]  # minutes and m³/s
_SHOWN_SHARE = 0.04  # of the peak: the long, low ends of a day's flood are cut off


def channel_profile(values: Values) -> tuple[str, str] | None:
    try:
        z = np.array(str(values.get("long_prof") or "").split(), float)
    except ValueError:
        return None  # typed over; nothing is computed from it
    if len(z) < 2 or not values.get("length_m"):
        return None
    x = np.linspace(0, values["length_m"], len(z))
    axes = small_plot("Distance above the crossing (m)", "Level (m)")
    axes.plot(x, z, color=GROUND, lw=1.4, label="Main channel")
    used = (TIMES.get(name) for name in str(values.get("tc_method")).replace(":", " ").split())
    taken = {argument for method in used if method for argument in method.arguments}
    timed = [name for name in ("slope_ch", "slope_sm") if name in taken]
    for name in timed or ["slope_ch"]:
        if (slope := values.get(name)) is not None:
            label, dashes = f"End to end, {slope:.2%}", "--"
            if name == "slope_sm":
                label, dashes = f"Smoothed, {slope:.2%}", ":"
            axes.plot(x, z[0] + slope * x, dashes, color=LIMIT, lw=1, label=label)
    if timed:
        return small_image(axes), "The main channel, and the slope of its concentration time."
    return small_image(axes), "The main channel, and its slope."


def _scs(case: Case) -> Curve:
    """The whole flood of the storm whose peak ``storm_peak`` finds."""
    lag = max(case["lag_min"], LEAST_LAG_MIN)
    step, day = lag / BLOCKS_PER_LAG, case.rain(DAY)
    reach = (np.arange(math.ceil(DAY / 2 / step) + 1) + 0.5) * step
    nested = DepthCurves.of([case.curve]).depth(np.minimum(2 * reach, DAY)[None, :])[0]
    nested = np.maximum.accumulate(np.minimum(nested, day))
    mass = (day + np.concatenate((-nested[::-1], nested))) / 2
    blocks = np.diff(excess(mass, case["cn"], case["imperv_pct"]))
    flows = np.convolve(blocks, unit_hydrographs.nrcs(case["area_km2"], lag, step))
    return DAY / 2 - reach[-1] + step * np.arange(len(flows)), flows


def _triangular(case: Case) -> Curve:
    rise = case.minutes / 2 + 0.6 * case["tc_min"]
    return rise * np.array([0, 1, 2.67]), np.array([0, case.flow, 0])


def _gray(case: Case) -> Curve:
    step = case["gray_min"] / 4
    storm = storms.alternating_blocks(
        lambda minutes: case.curve.depth(np.minimum(minutes, DAY)), step, math.ceil(DAY / step)
    )
    given = (case["area_km2"], case["gray_min"], case["storage"], np.arange(1, 81) / 4)
    blocks = losses.curve_number_excess(storm, case["cn"], case["imperv_pct"])
    flows = np.convolve(blocks, regional_peaks.gray_unit_flow(*given))
    return step * np.arange(1, len(flows) + 1), flows


_HYDROGRAPHS = {
    "scs": (_scs, "The design flood: a 24-hour storm on the SCS unit hydrograph."),
    "triangular": (_triangular, "The design flood, as the SCS triangular hydrograph."),
    "gray": (_gray, "The design flood: a 24-hour storm on Gray's unit hydrograph."),
}


def hydrograph(values: Values, rain: BasinRain, settings: Mapping[str, Any]) -> Curve:
    """For a row whose method has one."""
    case = flow_case(values, rain.curve, rain.point_curve, settings)
    return _HYDROGRAPHS[str(values["q_method"]).strip().lower()][0](case)


def flood_figure(
    values: Values, rain: BasinRain | None, settings: Mapping[str, Any]
) -> tuple[str, str] | None:
    name, flow = str(values.get("q_method")).strip().lower(), values.get("q_m3s")
    if name not in METHODS or not flow or not values.get("return_yr"):
        return None
    if name not in _HYDROGRAPHS:
        return _peaks_by_period(values, name)
    if rain is None or not has(values, "area_km2", "cn", "imperv_pct", "q_time_min"):
        return None
    minutes, flows = hydrograph(values, rain, settings)
    if not flows.max() > 0:
        return None
    hours, high = minutes / 60, np.flatnonzero(flows > _SHOWN_SHARE * flows.max())
    axes = small_plot("Time from the start of the storm (h)", "Flow (m³/s)")
    axes.fill_between(hours, flows, color=WATER, alpha=0.15, lw=0)
    axes.plot(hours, flows, color=WATER, lw=1.4, label=f"{values['return_yr']:g} years")
    axes.plot(
        hours[flows.argmax()], flow, "o", c=LIMIT, ms=4, label=f"Design flow, {flow:.2f} m³/s"
    )
    start, end = hours[max(high[0] - 1, 0)], hours[min(high[-1] + 1, len(hours) - 1)]
    axes.set_xlim(max(start - 0.1 * (end - start), 0), end + 0.1 * (end - start))
    axes.set_ylim(0, 1.08 * max(flow, flows.max()))
    return small_image(axes), _HYDROGRAPHS[name][1]


def _peaks_by_period(values: Values, name: str) -> tuple[str, str] | None:
    """No source gives these methods a hydrograph, and one made up would suggest a volume."""
    peaks = {years: values.get(f"q{years:g}_m3s") for years in STANDARD_RETURN_PERIODS}
    known = np.array([pair for pair in peaks.items() if pair[1] is not None], float)
    if len(known) < 2 or name == "creager":
        return None
    flow, years = values["q_m3s"], values["return_yr"]
    axes = small_plot("Return period (years)", "Peak flow (m³/s)")
    axes.plot(np.log10(known[:, 0]), known[:, 1], ".-", color=WATER, lw=1.4, ms=4)
    label = f"Design flow, {flow:.2f} m³/s at {years:g} years"
    axes.plot(math.log10(years), flow, "o", c=LIMIT, ms=4, label=label)
    ticks = [2, 5, 10, 25, 50, 100, 200, 500]
    axes.set_xticks(np.log10(ticks), [str(tick) for tick in ticks])
    axes.set_ylim(0, 1.08 * max(flow, known[:, 1].max()))
    caption = "Peak flow by return period: the method adopted gives a peak, and no hydrograph."
    if name == "rational":
        caption = "Peak flow by return period: the rational method gives a peak, and no hydrograph."
    return small_image(axes), caption
