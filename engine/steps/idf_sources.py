"""The rows of an IDF table, from each kind of source."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import CauceError
from ..formats.rainfall import read_idf_rows, read_intensities
from ..hydrology import intensities
from ..hydrology.frequency import ADVISED_YEARS, FEWEST_YEARS, Analysis
from ..hydrology.idf import DURATIONS
from ..hydrology.intensities import Equation, InamhiZone
from ..hydrology.record import StationRecord
from ..numbers import parse_groups, parse_list
from ..table import Table
from .parameters import Inputs
from .rainfall import fit_options, rain_records
from .records import numbered, warned

_RULES = {
    "dick_peschke": ("Dick Peschke", intensities.dick_peschke),
    "coefficients": ("Duration coefficients", intensities.duration_coefficients),
}
Row = dict[str, Any]


@dataclass(frozen=True)
class IdfSource:
    table: Table
    records: dict[str, StationRecord]  # those that it was made from, if any


def _row(years: float, minutes: float, rate: float, method: str) -> Row:
    depth = rate * minutes / 60
    return {
        "return_yr": years,
        "dur_min": minutes,
        "i_mm_h": rate,
        "rain_mm": depth,
        "idf_method": method,
    }


def _grid(
    rate: Callable[[float, float], float],
    periods: Iterable[float],
    method: str,
    durations: Sequence[float] = DURATIONS,
) -> list[Row]:
    return [_row(years, t, rate(years, t), method) for years in periods for t in durations]


def from_maxima(
    inputs: Inputs, periods: Sequence[float], zone: InamhiZone | None = None
) -> IdfSource:
    method, rule = _RULES[inputs["DURATION_RULE"]]
    durations: Sequence[float] = DURATIONS
    if zone:
        method, durations = _inamhi_title(zone), _around_join(zone)
        rule = lambda p24_mm, minutes: zone.intensity(p24_mm / 24, minutes)  # noqa: E731
    records, rows = rain_records(inputs), []
    for code, record in records.items():
        shared = warned(record.warnings, "idf") | ({"gauge": code} if code else {})
        daily = zip(periods, record.quantiles(periods), record.intervals(periods), strict=True)
        for years, p24, (low, high) in daily:
            rows += [
                shared
                | _row(years, minutes, rule(p24, minutes), method)
                | {
                    "i_lo_mm_h": None if low is None else rule(low, minutes),
                    "i_hi_mm_h": None if high is None else rule(high, minutes),
                    "i_dp_mm_h": intensities.dick_peschke(p24, minutes),
                    "i_dc_mm_h": intensities.duration_coefficients(p24, minutes),
                }
                for minutes in durations
            ]
    return IdfSource(numbered(rows, "idf"), records)


def from_recorded(inputs: Inputs, periods: Sequence[float]) -> IdfSource:
    recorded, name = read_intensities(inputs["INTENSITIES"]), Path(inputs["INTENSITIES"]).name
    durations, years = sorted(recorded), min(map(len, recorded.values()))
    if years < FEWEST_YEARS:
        raise CauceError(f"The record {name} has only {years} years: give at least {FEWEST_YEARS}.")
    short = [f"{name} has {years} years; {ADVISED_YEARS} are advised."] * (years < ADVISED_YEARS)
    if inputs["INTENSITY_FIT"] == "regression":
        equation = intensities.regression(recorded)
        rows = _grid(equation.intensity, periods, f"Regression: {equation}", durations)
        beyond = (
            f"A power of the return period overstates rare storms, and {name} has {years} years: "
            "compare INTENSITY_FIT by duration."
        )
        rows = [
            r | warned([*short, beyond], "idf") if r["return_yr"] > 2 * years else r for r in rows
        ]
        return IdfSource(numbered(rows, "idf", short), {})
    # One family for all durations, or their curves would cross.
    options = fit_options(inputs)
    options = replace(options, distribution=options.distribution.replace("best", "gumbel"))
    fits = {t: Analysis(recorded[t], options, f"The record of {t:g} min") for t in durations}
    rows = []
    for period in periods:
        rates = [float(fits[t].fit.quantiles([period])[0]) for t in durations]
        method = f"{fits[durations[0]].title}, for each duration"
        if inputs["INTENSITY_FIT"] == "each_period":
            equation = intensities.one_period(durations, rates)
            rates, method = [equation.intensity(period, t) for t in durations], str(equation)
        # Separate fits can give a longer storm less rain than a shorter one within it.
        wettest = 0.0
        for minutes, rate in zip(durations, rates, strict=True):
            wettest = max(wettest, rate * minutes)
            rows.append(_row(period, minutes, wettest / minutes, method))
    return IdfSource(numbered(rows, "idf", short), {})


def from_own_table(inputs: Inputs, periods: Sequence[float]) -> IdfSource:
    rows = [
        _row(*row, Path(inputs["IDF_TABLE"]).name) for row in read_idf_rows(inputs["IDF_TABLE"])
    ]
    return IdfSource(numbered(rows, "idf"), {})


def _all_of(inputs: Inputs, *names: str) -> list[float]:
    if missing := [name for name in names if inputs[name] is None]:
        raise CauceError(f"The equation lacks a constant: give {' and '.join(missing)}.")
    return [inputs[name] for name in names]


def from_own_equation(inputs: Inputs, periods: Sequence[float]) -> IdfSource:
    k, m, n = _all_of(inputs, "IDF_K", "IDF_M", "IDF_N")
    equation = Equation(k, m, n, inputs["IDF_B"] or 0.0)
    # With n above 1 the depth has a maximum, past which the equation means nothing.
    durations = [t for t in DURATIONS if t * (n - 1) <= equation.b]
    return IdfSource(
        numbered(_grid(equation.intensity, periods, str(equation), durations), "idf"), {}
    )


def from_iila(inputs: Inputs, periods: Sequence[float]) -> IdfSource:
    k, n, b = _all_of(inputs, "IILA_K", "IILA_N", "IILA_B")
    if bool(inputs["IILA_A"]) == bool(inputs["IILA_E"]):
        raise CauceError("IILA takes its size from IILA_A or from IILA_E: give exactly one.")
    a = inputs["IILA_A"] or inputs["IILA_E"] / 24**n
    method = f"IILA-SENAMHI-UNI: a = {a:.4g}, K = {k:g}, n = {n:g}, b = {b:g}"
    durations = sorted({*DURATIONS, 179.99})  # the equation changes at three hours
    rows = _grid(
        lambda years, t: intensities.iila(a, k, n, b, years, t), periods, method, durations
    )
    return IdfSource(numbered(rows, "idf"), {})


def _inamhi_title(zone: InamhiZone) -> str:
    return (
        f"INAMHI: i = {zone.short_factor:g} Id / t^{zone.short_exponent:g}, and from "
        f"{zone.join_min:g} min {zone.long_factor:g} Id / t^{zone.long_exponent:g}"
    )


def _around_join(zone: InamhiZone) -> list[float]:
    return sorted({*DURATIONS, round(zone.join_min - 0.01, 2), round(zone.join_min, 2)})


def from_inamhi(inputs: Inputs, periods: Sequence[float]) -> IdfSource:
    text = (inputs["INAMHI_ZONE"] or "").strip()
    zone = InamhiZone.published().get(text)
    if zone is None:
        numbers = parse_list(text, "INAMHI_ZONE")
        if (
            len(numbers) != 5
            or min(numbers) <= 0
            or max(numbers[1], numbers[4]) > 1
            or not 5 < numbers[2] < 1440
        ):
            raise CauceError(
                f"INAMHI_ZONE is “{text}”, and only zones 8 and 9 are known: for another, give its "
                "five numbers, as 80.068 0.3683 30 351.73 0.7977."
            )
        zone = InamhiZone(*numbers)
    if bool(inputs["INAMHI_ID"]) == bool(inputs["RAINFALL"]):
        raise CauceError("INAMHI takes Id from INAMHI_ID or from RAINFALL: give exactly one.")
    if inputs["RAINFALL"]:
        return from_maxima(inputs, periods, zone)
    pairs = parse_groups(inputs["INAMHI_ID"], 2, "INAMHI_ID")
    if not pairs or min(map(min, pairs)) <= 0:
        raise CauceError("INAMHI_ID cannot be read: write years and mm/h, as 10:4.5 100:7.5.")
    daily = {pair[0]: pair[1] for pair in sorted(pairs)}
    rows = _grid(
        lambda y, t: zone.intensity(daily[y], t), daily, _inamhi_title(zone), _around_join(zone)
    )
    return IdfSource(numbered(rows, "idf"), {})
