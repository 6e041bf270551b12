"""``frequency``: annual maxima of rain or flow to quantiles."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import CauceError
from ..hydrology import daily_peaks
from ..hydrology.frequency import Candidate
from ..hydrology.record import StationRecord
from ..progress import Progress
from ..report.rainfall import frequency_page
from .parameters import Inputs, Outputs
from .rainfall import analyse, pick, return_periods, stations_in
from .records import numbered, warned
from .standards import chosen_standard

_FIELDS = {"mm": ("p24_mm", "p_low_mm", "p_high_mm"), "m³/s": ("q_m3s", "qt_lo_m3s", "qt_hi_m3s")}


def run(inputs: Inputs, progress: Progress) -> Outputs:
    periods, file = return_periods(chosen_standard(inputs)), Path(inputs["RAINFALL"]).name
    is_rain = inputs["VARIABLE"] == "rain"
    station = pick(stations_in(inputs["RAINFALL"], inputs, not is_rain), inputs["STATION"], file)
    progress.at(0.3, "Fitting the distributions.")
    factor, doubts = _factor(inputs)
    station = replace(station, warnings=(*station.warnings, *doubts))
    record = analyse(station, file, inputs, factor, "mm" if is_rain else "m³/s")
    progress.info(record.analysis.reason)
    if record.left_out:
        progress.info(f"Years left out: {', '.join(map(str, record.left_out))}.")
    for warning in record.warnings:
        progress.warn(warning)

    value, low, high = _FIELDS[record.unit]
    days, outliers = {year.year: year.valid_days for year in station.years}, record.outliers
    maxima = [
        {"year": year, value: maximum, "valid_days": days[year], "outlier": outliers.get(year)}
        | warned([f"A {outliers[year]} outlier, kept."] if year in outliers else [], "frequency")
        for year, maximum in record.maxima.items()
    ]
    left_out = [
        {"year": year, value: maximum, "valid_days": days[year]}
        | warned([f"Left out: {reason}."], "frequency")
        for year, (maximum, reason) in record.left_out.items()
    ]
    adopted = record.analysis.adopted.distribution
    found = zip(periods, record.quantiles(periods), record.intervals(periods), strict=True)
    quantiles = [
        {"return_yr": years, value: central, low: ends[0], high: ends[1], "distrib": adopted}
        for years, central, ends in found
    ]
    progress.at(0.7)
    return {
        "OUTPUT": numbered(quantiles, "frequency", record.warnings),
        "MAXIMA": numbered(maxima, "frequency"),
        "LEFT_OUT": numbered(left_out, "frequency", columns=("year", value, "valid_days")),
        "FITS": numbered(
            [_fit_row(c, record, value) for c in record.analysis.ranking], "frequency"
        ),
        **({"REPORT": frequency_page(record, periods)} if "REPORT" in inputs["WANTED"] else {}),
    }


def _factor(inputs: Inputs) -> tuple[float, tuple[str, ...]]:
    variable, area = inputs["VARIABLE"], inputs["GAUGE_AREA"]
    if variable in ("rain", "peaks"):
        return inputs["FIXED_INTERVAL"] if variable == "rain" else 1.0, ()
    if area is None:
        raise CauceError("Daily flows are raised to peaks by the basin's area: give GAUGE_AREA.")
    factors = {"daily_tucci": daily_peaks.tucci(area), "daily_by_area": daily_peaks.by_area(area)}
    doubt = (
        f"Daily flows were multiplied by {factors[variable]:.2f}; for this area Tucci gives "
        f"{factors['daily_tucci']:.2f} and the manual's list {factors['daily_by_area']:.1f}."
    )
    misprint = "Tucci's formula for over 3,500 km² does not join the other, and may be misprinted."
    suspect = variable == "daily_tucci" and area >= daily_peaks.TUCCI_JUMP_KM2
    return factors[variable], (doubt, misprint) if suspect else (doubt,)


def _fit_row(candidate: Candidate, record: StationRecord, value: str) -> dict[str, Any]:
    """With the fit's 100-year value."""
    fit, ks, chi = candidate.fit, candidate.kolmogorov, candidate.chi_square
    objection = [f"Set aside, because {candidate.objection}."] if candidate.objection else []
    return {
        **warned(objection, "frequency"),
        "distrib": candidate.distribution,
        "adopted": candidate is record.analysis.adopted,
        "params": fit and ", ".join(f"{k} {v:.6g}" for k, v in fit.law.parameters.items()),
        "ks_stat": ks and ks.statistic,
        "ks_limit": ks and ks.limit,
        "chi2_stat": chi and chi.statistic,
        "chi2_limit": chi and chi.limit,
        "return_yr": 100.0,
        value: fit and min(record.factor * fit.quantiles([100])[0], 1e12),
    }
