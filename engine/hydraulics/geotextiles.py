"""What a geotextile filter must be: MTC, Manual de Hidrología, Hidráulica y Drenaje, 4.2.1.4 b."""

from __future__ import annotations

from ..places import coefficients

FINES_SIEVE_MM = 0.075
LARGEST_OPENING_MM = 0.3
LEAST_POROSITY_PCT = 50
LEAST_UV_PCT = 50
SUBDRAIN_CLASS = 2
_MONOFILAMENT_TEAR_N = 250.0


def is_fine(fines_pct: float) -> bool:
    return fines_pct > 50


def sand_coefficient(uniformity: float) -> float:
    """B of a soil that is not fine, from D60/D10.

    >>> [sand_coefficient(cu) for cu in (1.5, 3, 4, 5, 10)]
    [1.0, 1.5, 2.0, 1.6, 1.0]
    """
    return max(1.0, min(0.5 * uniformity, 8 / uniformity))


def drainage_limits(fines_pct: float) -> tuple[float, float]:
    """Table 36: the least permittivity in 1/s, and the greatest opening in mm.

    >>> [drainage_limits(fines) for fines in (14, 15, 50, 51)]
    [(0.5, 0.43), (0.2, 0.25), (0.2, 0.25), (0.1, 0.22)]
    """
    row = coefficients("geotextile_drainage")[(fines_pct >= 15) + is_fine(fines_pct)]
    return float(row["permittivity_s"]), float(row["opening_mm"])


def strengths(grade: int, stretches: bool, monofilament: bool = False) -> tuple[float, ...]:
    """Table 35: grab, tear, puncture, burst and seam. Its footnote lowers one tear strength.

    >>> strengths(2, False, monofilament=True)
    (1100.0, 250.0, 400.0, 2700.0, 990.0)
    """
    key = str(grade), str(int(stretches))
    row = next(
        r for r in coefficients("geotextile_survival") if (r["class"], r["stretches"]) == key
    )
    grab, tear, *others = (float(value) for value in list(row.values())[2:])
    return grab, _MONOFILAMENT_TEAR_N if monofilament and key == ("2", "0") else tear, *others
