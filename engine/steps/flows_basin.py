"""What ``flows`` reads from a row: its measures, times, coefficients and return periods."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..design.standard import CLASSES, Standard
from ..errors import CauceError
from ..fields import names
from ..fields.ditches import is_relief
from ..fields.flows import CLASS_FIELDS
from ..hydrology import concentration
from ..hydrology.concentration import LAG_RATIO
from ..hydrology.idf import DepthCurve
from ..hydrology.peak_methods import METHODS, Method
from ..hydrology.regional_peaks import transposition_factor
from .cover import Cover, read_cover
from .parameters import Inputs
from .records import Record

_OPTIONAL = (
    *("length_m", "slope_ch", "slope_ts", "tc_tem_min", "c_low", "c_high"),
    *names("Flow coefficients"),
)
_CURES = {
    "creager_c": "give CREAGER_C or CREAGER_STATION, or fill in creager_c",
    "retardance": "choose IZZARD_SURFACE, or fill in retardance",
    "chow_z": "give CHOW_Z",
    "getty_ratios": "give GETTY_RATIOS",
    "gray_region": "choose GRAY_REGION",
    "qu_m3skm2": "fill in qu_m3skm2",
    "gray_min": "fill in gray_min",
}


class Result(NamedTuple):
    """One method's flow for one basin and rain; the rest of its working is at ``row``."""

    flow: float
    minutes: float
    found: Mapping[str, Any]
    row: int

    def value(self, name: str) -> float:
        return float(self.found[name][self.row])


@dataclass
class Basin:
    record: Record
    values: dict[str, Any]  # by the names that the methods need
    cover: Cover
    method: str
    by_size: bool  # the standard chose the method
    importance: str
    periods: dict[str, float]  # of each class
    curves: dict[float, DepthCurve] = field(default_factory=dict)  # for the adopted method
    rain_interval: tuple[float, ...] = ()  # as multiples of the rain
    flows: dict[float, float] = field(default_factory=dict)  # by return period
    adopted: Result = field(init=False)  # for the period of the importance
    #: By method, and whether the IDF reaches the duration that it read.
    compared: dict[str, tuple[Result, bool]] = field(default_factory=dict)
    interval: list[float] = field(default_factory=list)  # the flow at each end

    @property
    def years(self) -> float:
        return self.periods[self.importance]

    def suits(self, method: Method) -> bool:
        return all(map(self.values.__contains__, method.needs))


def class_periods(record: Record, usual: dict[str, float]) -> dict[str, float]:
    """``usual`` has the standard's period of each class, which a lock overrides."""
    if not record.values.get("locked"):
        return usual
    periods = {}
    for name, (period_field, _) in CLASS_FIELDS.items():
        locked = next((f for f in (period_field, "return_yr") if record.is_locked(f)), None)
        periods[name] = round(record.positive(locked), 1) if locked else usual[name]
    return periods


def check_period(record: Record, standard: Standard) -> float:
    """That of the flood for which a bridge's scour is checked."""
    if not record.is_locked("t_rare_yr"):
        return round(standard.bridge.check_yr, 1)
    if (years := round(record.positive("t_rare_yr"), 1)) <= 1:
        raise CauceError(f"t_rare_yr is {years:g}: give more than one year.")
    return years


def read_basin(
    record: Record,
    inputs: Inputs,
    standard: Standard,
    usual: dict[str, float],
    coefficients: Mapping[str, Any],
) -> Basin | None:
    """None where the engineer gave the flow."""
    given_flow = record.is_locked("q_m3s")
    area = record.number("area_km2") if given_flow else record.positive("area_km2", "basins")
    record.put("importance", standard.importance(area or 0.0))
    importance = record.choice("importance", CLASSES) or CLASSES[0]
    cover = read_cover(record, inputs)
    if given_flow or area is None:
        record.number("q_m3s")
        record.put("q_method", "given")
        return None
    by_size = inputs["FLOW_METHOD"] == "standard"
    sized = "rational" if area <= standard.flows.rational_max_km2 else "scs"
    asked = sized if by_size else inputs["FLOW_METHOD"]
    record.put("q_method", "rational" if is_relief(record.values) else asked)  # as its ditches
    name = record.choice("q_method", METHODS) or sized

    values = {**coefficients, **cover.values, "area_km2": area}
    faults = _add_measures(record, values)
    for needed in METHODS[name].needs:
        if needed not in values:
            cure = _CURES.get(needed, f"run basins first, or fill in {needed} above zero")
            raise CauceError(
                faults.get(needed) or f"The {METHODS[name].label} lacks an input: {cure}."
            )
    if name == "scs":
        _check_lag(record, values["lag_min"])
    least = standard.concentration.least_min
    if name == "rational" and values["tc_min"] < least:
        record.warn(f"tc_min is under the standard's least, {least:g} min, and is used as given.")
    by_size = by_size and not record.is_locked("q_method")
    return Basin(record, values, cover, name, by_size, importance, class_periods(record, usual))


def _add_measures(record: Record, values: dict[str, Any]) -> dict[str, str]:
    """Returns what is wrong with those left out, which is an error only if they govern."""
    faults = {}
    for name in _OPTIONAL:
        try:
            # A length or slope of zero is as good as absent.
            if record.values.get(name) and record.number(name):
                values[name] = record.positive(name)
        except CauceError as error:
            values.pop(name, None)
            faults[name] = str(error)
            record.warn(str(error))
    times: dict[str, Callable[[Record], float]] = {"tc_min": _duration, "lag_min": _lag}
    for name, read in times.items():
        try:
            values[name] = read(record)
        except CauceError as error:
            faults[name] = faults["tc_tem_min"] = str(error)
    if "tc_tem_min" not in values and "length_m" in values and "slope_ch" in values:
        values["tc_tem_min"] = concentration.temez(values["length_m"], values["slope_ch"])
    imposed = record.is_locked("tc_min") and not record.is_locked("tc_tem_min")
    if "tc_min" in values and (imposed or "tc_tem_min" not in values):
        values["tc_tem_min"] = values["tc_min"]
    if "site50_mm" in faults:
        faults["transposition"] = faults["site50_mm"]
    elif "site50_mm" not in values:
        values["transposition"] = 1.0
    elif "base50_mm" in values:
        values["transposition"] = transposition_factor(values["site50_mm"], values["base50_mm"])
    else:
        faults["transposition"] = "site50_mm transposes the storm only with BASE_P50: give it."
        record.warn(faults["transposition"])
    return faults


def _duration(record: Record) -> float:
    if record.number("tc_min") is None and record.number("lag_min") is not None:
        return record.positive("lag_min") / LAG_RATIO
    return record.positive("tc_min", "basins")


def _lag(record: Record) -> float:
    if record.number("lag_min") is None or (
        record.is_locked("tc_min") and not record.is_locked("lag_min")
    ):
        return LAG_RATIO * record.positive("tc_min", "basins")
    return record.positive("lag_min")


def _check_lag(record: Record, lag: float) -> None:
    time = record.number("tc_min")
    if time and abs(lag - LAG_RATIO * time) > 0.02 and not record.is_locked("lag_min"):
        record.warn("lag_min is not 0.6 × tc_min, and lag_min was used: lock the one you mean.")
