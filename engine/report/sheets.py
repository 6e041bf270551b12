"""One crossing's calculation: each formula with its numbers and its source."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..design.standard import Standard
from ..hydrology.concentration import LAG_RATIO, METHODS
from ..hydrology.sources import MTC
from ..locks import locked_names
from .study import BasinRain
from .symbols import BASIN

Values = dict[str, Any]
HDS5 = "FHWA, Hydraulic Design of Highway Culverts (HDS-5)"


@dataclass(frozen=True)
class Line:
    what: str
    working: str
    result: str
    source: str
    formula: str = ""  # the working, in symbols


def figure(value: Any) -> str:
    """A value as it is stored, without trailing zeros or an exponent."""
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return "" if value is None else str(value)


def filled(text: str, values: Values) -> str:
    return text.format_map({name: figure(value) for name, value in values.items()})


def has(values: Values, *names: str) -> bool:
    return all(values.get(name) is not None for name in names)


def is_locked(values: Values, name: str) -> bool:
    return name in locked_names(values.get("locked"))


def time_lines(values: Values, given: Values, standard: Standard) -> Iterator[Line]:
    if values.get("tc_min") is None:
        return
    if has(given, "area_km2", "length_m", "slope_ch"):
        working = filled("A = {area_km2} km², L = {length_m} m, S = {slope_ch}", given)
        yield Line("Basin", working, "", "Its area, and its main channel's length and slope")
    if has(values, "runoff_c", "cn"):
        working = filled("C = {runoff_c}, CN = {cn}", values)
        yield Line("Land cover", working, "", "Runoff coefficient and curve number")
    rule, times = values.get("tc_method") or "given", []
    for name in rule.replace(":", " ").split():
        if (method := METHODS.get(name)) and has(values, method.field):
            time, formula = figure(values[method.field]), f"tc = {method.formula.format_map(BASIN)}"
            working = filled(method.formula, given)
            yield Line(method.label, working, f"{time} min", method.source, formula)
            # The rule of the least time takes Chow's lag as its source prints it.
            times.append(f"{LAG_RATIO} × {time}" if rule == "least: chow" else time)
    least = f"{standard.concentration.least_min:g}"
    working, source = least, standard.source("concentration.least_min")
    if rule == "given":
        working, source = "Given by the engineer", ""
    elif times:
        mean = f"({' + '.join(times)})/{len(times)}" if len(times) > 1 else times[0]
        working = f"max({mean}, {least})"
    yield Line("Concentration time", working, f"{figure(values['tc_min'])} min", source)


def rain_lines(values: Values, rain: BasinRain) -> Iterator[Line]:
    point = rain.climate * sum(share * depth for share, depth in rain.daily)
    terms = " + ".join(f"{share:.4g} × {depth:.2f}" for share, depth in rain.daily)
    yield Line(
        f"24-hour rain, {values['return_yr']:g} years",
        f"{rain.climate:g} × ({terms})",
        f"{point:.2f} mm",
        "Climate factor, and each gauge's weight and rain",
        "P₂₄ = k Σ wᵢ Pᵢ",
    )
    if rain.areal < 1:
        working = f"{rain.areal:.4f} × {point:.2f}"
        source = f"Areal reduction, after {MTC}, eq 32"
        yield Line("Over the basin", working, f"{rain.areal * point:.2f} mm", source, "P = kA P₂₄")
