"""``unithydrograph``: a recorded flood to the basin's unit hydrograph."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..formats.flood_records import read_flood, read_rain
from ..hydrology.flood_analysis import FloodAnalysis, RecordedRain, analyse_flood
from ..hydrology.s_curve import equilibrium_flow
from ..hydrology.separation import scaled_to_peak, separate
from ..progress import Progress
from ..report.recorded import unit_hydrograph_page
from .parameters import Inputs, Outputs
from .records import new_table, numbered, warned

_TOOL = "unithydrograph"


def run(inputs: Inputs, progress: Progress) -> Outputs:
    minutes, flows = read_flood(inputs["FLOOD"])
    flood = separate(minutes, flows, inputs["BASEFLOW"], inputs["START"], inputs["END"])
    rain = None
    if inputs["RAIN"]:
        rain = RecordedRain(*read_rain(inputs["RAIN"]), is_excess=inputs["RAIN_IS_EXCESS"])
    found = analyse_flood(
        flood, inputs["AREA"], rain, inputs["BURST"], inputs["METHOD"], inputs["DURATION"]
    )
    for warning in found.warnings:
        progress.warn(warning)

    unit = found.unit
    # No id: in a table of ordinates, that is the crossing which they are for.
    shared = {"dur_min": unit.duration, **warned(found.warnings, _TOOL)}
    ordinates = [
        {"minute": minute, "uh_m3s_mm": flow, **shared}
        for minute, flow in zip(unit.minutes, unit.flows, strict=True)
    ]
    peak = inputs["DESIGN_PEAK"]
    separation = _rows(
        minute=flood.minutes,
        q_m3s=flood.flows,
        under_m3s=flood.flows - flood.direct,
        direct_m3s=flood.direct,
        scaled_m3s=scaled_to_peak(flood.flows, peak) if peak else None,
    )
    tables = {
        "OUTPUT": new_table(ordinates[0], ordinates),
        "SUMMARY": numbered([_summary(found)], _TOOL, found.warnings),
        "SEPARATION": numbered(separation, _TOOL, flood.warnings),
        "CURVES": numbered(_curves(found), _TOOL, found.warnings),
    }
    if "REPORT" not in inputs["WANTED"]:
        return {**tables}
    return {**tables, "REPORT": unit_hydrograph_page(found, tables)}


def _rows(minute: np.ndarray, **columns: np.ndarray | None) -> list[dict[str, Any]]:
    """Columns as rows. A column not computed, or a value that is infinite, is left empty."""
    return [
        {"minute": time}
        | {n: None if c is None or np.isinf(c[i]) else c[i] for n, c in columns.items()}
        for i, time in enumerate(minute)
    ]


def _summary(found: FloodAnalysis) -> dict[str, Any]:
    excess, curve, cascade = found.excess, found.curve, found.cascade
    return {
        "area_km2": found.area_km2,
        "uh_method": found.method,
        "direct_m3": found.flood.volume_m3,
        "direct_mm": found.runoff_mm,
        "rain_mm": found.rain and found.rain.depths.sum(),
        "phi_mm_h": found.phi_mm_h,
        "burst_min": excess and excess.duration,
        "eq_m3s_mm": curve and equilibrium_flow(found.area_km2, curve.duration),
        "cascade_n": cascade and cascade.n,
        "store_min": cascade and cascade.k_min,
    }


def _curves(found: FloodAnalysis) -> list[dict[str, Any]]:
    solved, curve, cascade = found.derived.solved, found.curve, found.cascade
    minutes = curve.minutes if curve else solved.minutes
    return _rows(
        minutes,
        raw_m3s_mm=solved.at(minutes),
        s_m3s_mm=curve.flows if curve else None,
        ius_m3s_mm=curve.slope() if curve else None,
        iun_m3s_mm=cascade.instantaneous(minutes, found.area_km2) if cascade else None,
    )
