"""Concentration times. Every function returns minutes; lengths are metres and slopes m/m."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from scipy.optimize import brentq

from .sources import ECUADOR, MEXICO, MTC, TEXTBOOK

LAG_RATIO = 0.6  # lag over concentration time
Intensity = Callable[[float], float]  # mm/h for a duration in minutes


def kirpich(length_m: float, slope_ch: float, surface_factor: float = 1.0) -> float:
    """Steep rural basins with a defined channel; the factor is 0.4 on paving, 0.2 in concrete.

    >>> round(kirpich(20_920, 0.006) / 60, 2)
    4.94
    """
    return float(surface_factor * 0.01947 * length_m**0.77 * slope_ch**-0.385)


def california(length_m: float, slope_ch: float) -> float:
    """0.0195 (L³/H)^0.385, where the fall H is L times the end-to-end slope.

    >>> round(california(10_000, 0.01))
    138
    """
    return float(0.0195 * (length_m**2 / slope_ch) ** 0.385)


def scs_lag_equation(length_m: float, slope_land: float, cn: float) -> float:
    """Takes the mean slope of the land, not of the channel, and gives the time, not the lag.

    >>> round(scs_lag_equation(1000, 0.04, 100), 1)
    17.1
    """
    return float(0.0136 * length_m**0.8 * (1000 / cn - 9) ** 0.7 / slope_land**0.5)


def temez(length_m: float, slope_ch: float) -> float:
    """
    >>> round(temez(1000, 1.0))
    18
    """
    return float(60 * 0.3 * (length_m / 1000 / slope_ch**0.25) ** 0.76)


def chow_lag(length_m: float, slope: float) -> float:
    """Chow's lag, which some books print as a concentration time.

    >>> round(chow_lag(10_000, 0.013) / 60, 2)
    1.67
    """
    return float(60 * 0.005 * (length_m / (100 * slope) ** 0.5) ** 0.64)


def chow(length_m: float, slope_sm: float) -> float:
    return chow_lag(length_m, slope_sm) / LAG_RATIO


def linsley(length_m: float, centroid_m: float, slope_land: float, linsley_ct: float) -> float:
    """From the lag 0.75174 Ct (L Lc/√S)^0.38 hours, with lengths in km.

    >>> round(linsley(1000, 1000, 1.0, 1.5) * LAG_RATIO / 60, 3)
    1.128
    """
    shape = length_m * centroid_m / 1e6 / slope_land**0.5
    return float(60 * 0.75174 * linsley_ct * shape**0.38 / LAG_RATIO)


def snyder_lag(length_m: float, centroid_m: float, snyder_ct: float) -> float:
    """
    >>> snyder_lag(1000, 1000, 2.0)
    90.0
    """
    return float(60 * 0.75 * snyder_ct * (length_m * centroid_m / 1e6) ** 0.3)


def snyder(length_m: float, centroid_m: float, snyder_ct: float) -> float:
    return snyder_lag(length_m, centroid_m, snyder_ct) / LAG_RATIO


def faa(length_m: float, slope_ch: float, runoff_c: float) -> float:
    """
    >>> round(faa(100, 1.0, 0.1), 3)
    7.035
    """
    return float(0.7035 * (1.1 - runoff_c) * length_m**0.5 / slope_ch**0.333)


def izzard(length_m: float, slope_ch: float, retardance: float, intensity: Intensity) -> float:
    """Overland flow, under the rain that lasts as long as the flow takes."""
    return _matching(
        lambda i: 525 * (2.76e-5 * i + retardance) * length_m**0.33 / (slope_ch**0.333 * i**0.667),
        intensity,
    )


def kinematic_wave(
    length_m: float, slope_ch: float, overland_n: float, intensity: Intensity
) -> float:
    """Overland flow, under the rain that lasts as long as the flow takes.

    >>> round(kinematic_wave(100, 1.0, 0.01, lambda minutes: 1.0), 3)
    7.0
    """
    return _matching(
        lambda i: 7 * (length_m * overland_n) ** 0.6 / (i**0.4 * slope_ch**0.3), intensity
    )


def _matching(time_under: Callable[[float], float], intensity: Intensity) -> float:
    return float(brentq(lambda t: time_under(intensity(t)) - t, 1e-6, 1e12, xtol=1e-9, maxiter=500))


def velocity_method(length_m: float, velocity_ms: float) -> float:
    """
    >>> round(velocity_method(32_420, 0.91), 2)
    593.77
    """
    return length_m / velocity_ms / 60


def inlet_plus_travel(length_m: float, velocity_ms: float, inlet_min: float) -> float:
    """
    >>> inlet_plus_travel(1200, 2.0, 5.0)
    15.0
    """
    return inlet_min + velocity_method(length_m, velocity_ms)


@dataclass(frozen=True)
class Limit:
    """A stated range. ``quantity`` is a key of the basin, ``minutes`` or ``rain_length``."""

    quantity: str
    label: str
    low: float
    high: float

    def __str__(self) -> str:
        if self.low:
            return f"{self.label} from {self.low:g} to {self.high:g}"
        return f"{self.label} up to {self.high:g}"


@dataclass(frozen=True)
class Method:
    label: str
    field: str
    function: Callable[..., float]
    formula: str  # with each argument in braces
    source: str
    limits: tuple[Limit, ...] = ()
    overland: bool = False  # for sheet flow, so never part of a mean for a stream's basin

    @cached_property
    def arguments(self) -> dict[str, bool]:
        """Each argument's name, and whether it is required."""
        parameters = inspect.signature(self.function).parameters.values()
        return {p.name: p.default is inspect.Parameter.empty for p in parameters}

    def missing(self, basin: Mapping[str, Any]) -> list[str]:
        """What ``basin`` lacks for this method. A length or slope of zero is as good as absent."""
        return [name for name, needed in self.arguments.items() if needed and not basin.get(name)]

    def minutes(self, basin: Mapping[str, Any]) -> float:
        return self.function(**{name: basin[name] for name in self.arguments if basin.get(name)})

    def broken_limits(self, basin: Mapping[str, Any], minutes: float) -> list[tuple[Limit, float]]:
        values = {**basin, "minutes": minutes}
        if basin.get("intensity"):
            values["rain_length"] = basin["intensity"](minutes) * basin["length_m"]
        found = ((limit, values[limit.quantity]) for limit in self.limits)
        return [(limit, value) for limit, value in found if not limit.low <= value <= limit.high]


def _area(low: float, high: float) -> Limit:
    return Limit("area_km2", "areas (km²)", low, high)


METHODS = {
    "kirpich": Method(
        "Kirpich",
        "tc_kir_min",
        kirpich,
        "{surface_factor} × 0.01947 × {length_m}^0.77 × {slope_ch}^-0.385",
        f"{MTC}, table 5",
        (Limit("slope_ch", "channel slopes", 0.03, 0.10), _area(0, 50)),
    ),
    "scs": Method(
        "SCS lag equation",
        "tc_scs_min",
        scs_lag_equation,
        "0.0136 × {length_m}^0.8 × (1000/{cn} − 9)^0.7 / {slope_land}^0.5",
        f"{MTC}, table 5",
        (_area(0, 8),),
    ),
    "california": Method(
        "California Culverts",
        "tc_cal_min",
        california,
        "0.0195 × ({length_m}^2 / {slope_ch})^0.385",
        f"{MTC}, table 5",
        (_area(0, 40.5),),
    ),
    "temez": Method(
        "Témez",
        "tc_tem_min",
        temez,
        "60 × 0.3 × ({length_m}/1000 / {slope_ch}^0.25)^0.76",
        f"{MTC}, eq 30",
        (_area(0, 770), Limit("minutes", "times (min)", 15, 1440)),
    ),
    "chow": Method(
        "Chow",
        "tc_cho_min",
        chow,
        "60 × 0.005 × ({length_m} / (100 × {slope_sm})^0.5)^0.64 / 0.6",
        f"Chow's lag; {MEXICO}, eq 2.65 and 2.68",
        (_area(0, 24.28),),
    ),
    "faa": Method(
        "FAA",
        "tc_faa_min",
        faa,
        "0.7035 × (1.1 − {runoff_c}) × {length_m}^0.5 / {slope_ch}^0.333",
        f"{MTC}, table 5",
        overland=True,
    ),
    "izzard": Method(
        "Izzard",
        "tc_izz_min",
        izzard,
        "525 × (0.0000276 i + {retardance}) × {length_m}^0.33 / ({slope_ch}^0.333 × i^0.667)",
        f"{MTC}, table 5",
        (Limit("rain_length", "intensity × length (mm/h × m)", 0, 3800),),
        overland=True,
    ),
    "kinematic": Method(
        "Kinematic wave",
        "tc_kin_min",
        kinematic_wave,
        "7 × ({length_m} × {overland_n})^0.6 / (i^0.4 × {slope_ch}^0.3)",
        f"{MTC}, table 5",
        overland=True,
    ),
    "linsley": Method(
        "Linsley",
        "tc_lin_min",
        linsley,
        "60 × 0.75174 × {linsley_ct} × ({length_m} × {centroid_m}/1000000 / {slope_land}^0.5)^0.38"
        " / 0.6",
        f"Linsley's lag; {MEXICO}, eq 2.66 and 2.68",
    ),
    "snyder": Method(
        "Snyder",
        "tc_sny_min",
        snyder,
        "60 × 0.75 × {snyder_ct} × ({length_m} × {centroid_m}/1000000)^0.3 / 0.6",
        f"Snyder's lag; {MTC}, eq 40",
        (_area(30, 30_000),),
    ),
    "velocity": Method(
        "Velocity method",
        "tc_vel_min",
        velocity_method,
        "{length_m} / {velocity_ms} / 60",
        f"{ECUADOR}, appendix A",
    ),
    "inlet": Method(
        "Inlet plus travel time",
        "tc_inl_min",
        inlet_plus_travel,
        "{inlet_min} + {length_m} / {velocity_ms} / 60",
        f"{MTC}, eq 18; {TEXTBOOK}, eq 6.28 and 6.29",
    ),
}
