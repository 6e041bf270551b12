"""Manning's n of natural channels and flood plains."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..places import coefficients

_JARRETT_SLOPES = 0.002, 0.04  # the source gives only the lower limit; the upper is Cauce's own
COWAN_FACTORS = ("material", "irregularity", "variation", "obstructions", "vegetation", "meanders")


def _in_range(row: Mapping[str, str], end: str) -> float:
    """``end`` is min, usual or max. A range without a usual value gives its middle."""
    return float(row.get(end) or (float(row["min"]) + float(row["max"])) / 2)


def stream_types() -> dict[str, dict[str, str]]:
    return {row["key"]: row for row in coefficients("stream_roughness")}


def tabulated(key: str, end: str = "usual") -> float:
    """SICT, Análisis Hidráulicos, Table 6.

    >>> tabulated("boulders"), tabulated("willows", "max")
    (0.05, 0.2)
    """
    return _in_range(stream_types()[key], end)


def cowan(cases: Mapping[str, str], end: str = "usual", base: float | None = None) -> float:
    """n = m₅ (n₀ + n₁ + n₂ + n₃ + n₄). MTC, eq 53 and Table 12. ``base`` stands in for n₀.

    >>> cases = "earth", "minor", "occasional", "negligible", "low", "severe"
    >>> round(cowan(dict(zip(COWAN_FACTORS, cases)), "min"), 4)
    0.0455
    """
    rows = {(row["factor"], row["key"]): row for row in coefficients("cowan")}
    material, *added, meanders = (_in_range(rows[f, cases[f]], end) for f in COWAN_FACTORS)
    return meanders * ((base or material) + sum(added))


def strickler(diameter_m: float) -> float:
    """The n of a stony bed, from its D65, or its D90 or D95 if it is armoured. MTC, eq 54.

    >>> round(strickler(1 / 64), 4)
    0.019
    """
    return float(0.038 * diameter_m ** (1 / 6))


def jarrett(radius_m: float, slope: float) -> float:
    """For slopes over 0.002. MTC, 3.12.5, which prints the two exponents swapped.

    >>> round(jarrett(1, 0.02), 3)
    0.072
    """
    return float(0.32 * slope**0.38 * radius_m**-0.16)


def jarrett_velocity(radius_m: float, slope: float) -> float:
    """MTC, eq 43. Its constant makes it 1.4 % faster than Manning with Jarrett's n.

    >>> round(jarrett_velocity(1, 0.02), 2)
    1.98
    """
    return float(3.17 * radius_m**0.83 * slope**0.12)


def jarrett_doubts(slope: float) -> list[str]:
    least, most = _JARRETT_SLOPES
    text = f"Jarrett's method is for slopes from {least} to {most}, and this one is {slope:.4f}"
    return [] if least < slope <= most else [f"{text}."]


def composite(values: Sequence[float], lengths: Sequence[float]) -> float:
    """One n for stretches of these lengths, after Einstein and Banks. MTC, eq 55.

    >>> round(composite([0.04, 0.09], [1, 1]), 4)
    0.0674
    """
    return float(np.average(np.power(values, 1.5), weights=lengths) ** (2 / 3))
