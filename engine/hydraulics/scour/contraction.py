"""General and contraction scour: how far the whole bed under a bridge falls."""

from __future__ import annotations

import math

import numpy as np

from ...places import coefficients
from ..constants import GRAVITY
from .methods import MTC, Case, Estimate, Method, need, tabulated, written
from .opening import Channel
from .sediment import SUBMERGED, Bed, fall_velocity

_APPROACH = "y_app_m, w_app_m and q_app_m3s"
_OPENING = "y_open_m, w_open_m and q_open_m3s"
_FINEST = 0.0002  # Cauce's own: below it, cohesion starts to hold the grains


def _deepened(after: float, before: float, formula: str, detail: str, *warned: str) -> Estimate:
    working = f"max(0, {formula} − {written('{}', before)})" + (f"; {detail}" if detail else "")
    return Estimate(max(after - before, 0.0), working, warned)


def transport_exponent(shear_over_fall: float) -> float:
    """Laursen's k1. MTC table 14.

    >>> [transport_exponent(ratio) for ratio in (0.4, 0.5, 2.0, 2.1)]
    [0.59, 0.64, 0.64, 0.69]
    """
    return 0.59 if shear_over_fall < 0.5 else 0.64 if shear_over_fall <= 2 else 0.69


def laursen_live(case: Case) -> Estimate:
    d50 = case.d50
    above, under = need(case.flow.approach, _APPROACH), need(case.flow.main, _OPENING)
    shear = math.sqrt(GRAVITY * above.depth * need(case.flow.slope, "slope_app"))
    fall = case.readings.fall_velocity or fall_velocity(d50)
    k1 = transport_exponent(shear / fall)
    after = above.depth * (under.flow / above.flow) ** (6 / 7) * (above.width / under.width) ** k1
    numbers = (above.depth, under.flow, above.flow, above.width, under.width, k1)
    formula = written("{} × ({}/{})^(6/7) × ({}/{})^{}", *numbers)
    if case.readings.fall_velocity:
        words = "shear velocity {} m/s, fall velocity {} m/s"
    else:
        words = "shear velocity {} m/s, fall velocity {} m/s by Ferguson and Church (2004)"
    detail = written(words, shear, fall)
    return _deepened(after, under.depth, formula, detail, *case.unless_live())


def laursen_clear(case: Case) -> Estimate:
    d50, under = case.d50, need(case.flow.main, _OPENING)
    after = (0.025 * under.flow**2 / ((1.25 * d50) ** (2 / 3) * under.width**2)) ** (3 / 7)
    formula = written(
        "(0.025 × {}^2 / ((1.25 × {})^(2/3) × {}^2))^(3/7)", under.flow, d50, under.width
    )
    warnings = case.unless_clear()
    if d50 < _FINEST:
        warnings.append("Below a D50 of 0.2 mm, Cauce's own limit, it overstates the scour.")
    return _deepened(after, under.depth, formula, "", *warnings)


def critical_velocity_scour(case: Case) -> Estimate:
    """The bed falls until the velocity is that of MTC eq 57, with the depth for the radius."""
    d50, under = case.d50, need(case.flow.main, _OPENING)
    armour = case.bed.d84 or d50
    resistance = 21 * math.sqrt(0.056 * SUBMERGED * armour)
    after = (under.flow / under.width * d50 ** (1 / 6) / resistance) ** (6 / 7)
    formula = written(
        "({}/{} × {}^(1/6) / (21 × (0.056 × 1.65 × {})^0.5))^(6/7)",
        *(under.flow, under.width, d50, armour),
    )
    detail = "" if case.bed.d84 else "without D84 there is no armouring"
    return _deepened(after, under.depth, formula, detail, *case.unless_clear())


def straub(case: Case) -> Estimate:
    flow, under = case.flow, need(case.flow.opening, _OPENING)
    if flow.flood_depth and flow.flood_width:
        depth, width = flow.flood_depth, flow.flood_width
    else:
        above = need(flow.approach, _APPROACH)
        depth, width = above.depth, above.width
    formula = written("({}/{})^0.642 × {}", width, under.width, depth)
    return _deepened((width / under.width) ** 0.642 * depth, depth, formula, "")


def contraction_factor(velocity: float, clear_span: float) -> float:
    """μ, interpolated both ways in MTC table 13.

    >>> contraction_factor(2.5, 16), contraction_factor(0.9, 10), contraction_factor(5, 10)
    (0.94, 1.0, 0.85)
    """
    if velocity < 1:
        return 1.0
    rows = coefficients("scour_contraction")
    spans = [float(name) for name in list(rows[0])[1:]]
    table = np.array([list(row.values()) for row in rows], float)
    by_velocity = [np.interp(clear_span, spans, row[1:]) for row in table]
    return float(np.interp(velocity, table[:, 0], by_velocity))


def sediment_factor(water_weight: float) -> float:
    """φ, for water of this unit weight in t/m³. The fit dips under its least value, 1.

    >>> sediment_factor(1.0), round(sediment_factor(1.2), 2)
    (1.0, 1.28)
    """
    return max(1.0, -0.54 + 1.5143 * water_weight)


def lischtvan_exponent(bed: Bed, warnings: list[str]) -> float:
    if bed.cohesive:
        return tabulated("cohesive", need(bed.dry_weight, "bed_t_m3"), "unit weight", warnings)
    return tabulated("granular", _mean_mm(bed), "mean diameter in mm", warnings)


def _mean_mm(bed: Bed) -> float:
    return 1000 * need(bed.mean or bed.d50, "bed_d50_mm")


def _mu(case: Case, under: Channel, warnings: list[str]) -> float:
    sides = (case.flow.left, case.flow.right)
    if not case.pier and all(side and not side.length for side in sides):
        return 1.0
    span = under.width / case.spans
    if span < 10 and under.velocity >= 1:
        warnings.append(f"The clear span, {span:.1f} m, is under 10 m: μ is that of 10 m.")
    return contraction_factor(under.velocity, span)


def lischtvan_lebediev(case: Case) -> Estimate:
    """In the deepest strip, which scours most. μ divides once: it is left out of α."""
    bed, given, under = case.bed, case.readings, need(case.flow.opening, _OPENING)
    warnings: list[str] = []
    if bed.cohesive:
        constant, size, power = 0.60, need(bed.dry_weight, "bed_t_m3"), 1.18
    else:
        constant, size, power = 0.68, _mean_mm(bed), 0.28
    exponent = given.exponent or lischtvan_exponent(bed, warnings)
    beta = given.beta or tabulated(
        "beta", need(case.flow.years, "the return period, or β"), "return period", warnings
    )
    if not (given.exponent and given.beta):
        warnings.append("Its β and exponent come from second-hand tables: check them.")
    if case.flow.deepest is None:
        warnings.append("Without y_deep_m the mean depth is used, which understates the scour.")
    depth = case.flow.deepest or under.depth
    alpha = under.flow / (under.width * under.depth ** (5 / 3))
    mu, phi = _mu(case, under, warnings), sediment_factor(given.water_weight or 1.0)
    resistance = constant * beta * mu * phi * size**power
    after = (alpha * depth ** (5 / 3) / resistance) ** (1 / (1 + exponent))
    formula = written(
        "({} × {}^(5/3) / ({} × {} × {} × {} × {}^{}))^(1/(1 + {}))",
        *(alpha, depth, constant, beta, mu, phi, size, power, exponent),
    )
    detail = written(
        "α = {} / ({} × {}^(5/3)), β = {}, μ = {}, φ = {}",
        *(under.flow, under.width, under.depth, beta, mu, phi),
    )
    if not (bed.cohesive or bed.mean):
        detail = f"{detail}, D50 for the mean diameter"
    return _deepened(after, depth, formula, detail, *warnings)


METHODS = {
    "laursen_live": Method(
        "Laursen, live bed",
        laursen_live,
        f"{MTC}, eq 62-63, table 14",
        "Granular bed that moves upstream",
    ),
    "laursen_clear": Method(
        "Laursen, clear water", laursen_clear, f"{MTC}, eq 64", "Granular bed, clear water"
    ),
    "lischtvan": Method(
        "Lischtvan-Lebediev",
        lischtvan_lebediev,
        f"{MTC}, eq 58-60, table 13",
        "2 to 1000 years; 0.05 to 750 mm, or cohesive of 0.8 to 1.89 t/m³; spans from 10 m",
    ),
    "critical": Method(
        "Critical velocity", critical_velocity_scour, f"{MTC}, eq 57", "Granular bed, clear water"
    ),
    "straub": Method("Straub", straub, f"{MTC}, eq 61", "A first estimate for a narrowed channel"),
}
