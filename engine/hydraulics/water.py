"""Water, and the air above it."""

from __future__ import annotations

import math

from .constants import GRAVITY

IAPWS = "Wagner and Pruss, IAPWS equations of saturated water"
ATMOSPHERE = "Standard atmosphere, ASHRAE Handbook of Fundamentals, chapter 1, eq 3"
_CRITICAL_K, _CRITICAL_PA, _CRITICAL_KG_M3 = 647.096, 22.064e6, 322.0
# Each term's coefficient and power.
_PRESSURE = (
    *((-7.85951783, 1), (1.84408259, 1.5), (-11.7866497, 3)),
    *((22.6807411, 3.5), (-15.9618719, 4), (1.80122502, 7.5)),
)
_DENSITY = (
    *((1.99274064, 1 / 3), (1.09965342, 2 / 3), (-0.510839303, 5 / 3)),
    *((-1.75493479, 16 / 3), (-45.5170352, 43 / 3), (-6.74694450e5, 110 / 3)),
)


def _series(terms: tuple[tuple[float, float], ...], celsius: float) -> float:
    below = 1 - (celsius + 273.15) / _CRITICAL_K
    return sum(factor * math.pow(below, power) for factor, power in terms)


def vapour_pressure(celsius: float) -> float:
    """In Pa, by Wagner and Pruss. Water boils at 100 °C under about one atmosphere:

    >>> round(vapour_pressure(100) / 101_325, 2)
    1.0
    """
    return _CRITICAL_PA * math.exp(_CRITICAL_K / (celsius + 273.15) * _series(_PRESSURE, celsius))


def unit_weight(celsius: float) -> float:
    """In N/m³, by Wagner and Pruss. Elementos básicos de la hidráulica, 1.4, rounds it to 9800.

    >>> round(unit_weight(20), -2)
    9800.0
    """
    return GRAVITY * _CRITICAL_KG_M3 * (1 + _series(_DENSITY, celsius))


def air_pressure(altitude: float) -> float:
    """Of the standard atmosphere, in Pa, at an altitude in metres.

    >>> round(air_pressure(0))
    101325
    """
    return 101_325 * math.pow(1 - 2.25577e-5 * altitude, 5.2559)
