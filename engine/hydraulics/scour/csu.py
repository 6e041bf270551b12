"""Pier scour by the equation of Colorado State University, which HEC-18 recommends."""

from __future__ import annotations

import math

from .methods import Case, Estimate, Footing, Pier, need, written
from .opening import Tube
from .sediment import critical_velocity

_NOSE = {"square": 1.1, "round": 1.0, "cylinder": 1.0, "sharp": 0.9, "group": 1.0}
_BED_FORM = {"medium_dunes": 1.2, "large_dunes": 1.3}  # 1.1 for any other
_ALIGNED_DEG = 5


def at_pier(case: Case) -> tuple[Pier, Tube]:
    return need(case.pier, "pier_w_m"), need(case.flow.pier, "y_pier_m and v_pier_ms")


def width_limit(pier: Pier, tube: Tube) -> float | None:
    """The most scour seen at an aligned round nose, in widths; None for any other pier."""
    if pier.nose not in ("round", "cylinder") or pier.skew_deg > _ALIGNED_DEG:
        return None
    return 2.4 if tube.froude <= 0.8 else 3.0


def skew_factor(angle_deg: float, ratio: float) -> float:
    """K2, for a pier ``ratio`` times as long as it is wide. MTC eq 82 and table 21.

    >>> round(skew_factor(30, 4), 1), round(skew_factor(90, 20), 1)
    (2.0, 5.0)
    """
    angle = math.radians(angle_deg)
    return float((math.cos(angle) + min(ratio, 12) * math.sin(angle)) ** 0.65)


def armouring_factor(tube: Tube, width: float, d50: float, d95: float) -> float:
    """K4. MTC eq 83-86 and table 23."""
    if d50 < 0.002 or d95 < 0.02:
        return 1.0
    start50, start95 = (
        0.645 * (d / width) ** 0.053 * critical_velocity(tube.depth, d) for d in (d50, d95)
    )
    room = critical_velocity(tube.depth, d50) - start95
    if room <= 0:  # the velocity ratio has no meaning, so no armour is counted on
        return 1.0
    return float(min(1.0, 0.4 * max((tube.velocity - start50) / room, 1.0) ** 0.15))


def _armouring(case: Case, pier: Pier, tube: Tube, warnings: list[str]) -> float:
    bed = case.bed
    if not case.options.armouring or bed.cohesive or not bed.d50:
        return 1.0
    d95 = bed.d95 or (bed.d84 and bed.d50 * (bed.d84 / bed.d50) ** 1.65)  # MTC table 18
    if not d95:
        warnings.append("Armouring needs bed_d95_mm or bed_d84_mm, so K4 is 1.")
        return 1.0
    k4 = armouring_factor(tube, pier.width, bed.d50, d95)
    if k4 < 1:
        warnings.append(f"Armouring cuts the scour by {1 - k4:.0%}: make sure of the coarse layer.")
    return k4


def _equation(factors: tuple[float, ...], width: float, tube: Tube) -> tuple[float, str]:
    depth = 2 * math.prod(factors) * width**0.65 * tube.depth**0.35 * tube.froude**0.43
    text = "2 × {} × {} × {} × {} × {}^0.65 × {}^0.35 × {}^0.43"
    return depth, written(text, *factors, width, tube.depth, tube.froude)


def csu(case: Case) -> Estimate:
    pier, tube = at_pier(case)
    warnings: list[str] = []
    factors = (
        1.0 if pier.skew_deg > _ALIGNED_DEG else _NOSE[pier.nose],
        skew_factor(pier.skew_deg, pier.length / pier.width),
        _BED_FORM.get(case.options.bed_form, 1.1),
        _armouring(case, pier, tube, warnings),
    )
    depth, formula = _equation(factors, pier.width, tube)
    detail, limit = "2 K1 K2 K3 K4 a^0.65 y^0.35 Fr^0.43", width_limit(pier, tube)
    if limit and depth > limit * pier.width:
        if case.options.pier_limit:
            depth = limit * pier.width
            formula = f"min({formula}, {written('{} × {}', limit, pier.width)})"
        else:
            detail = f"{detail}, not limited to {limit:g} widths"
    if pier.footing:
        lowering = need(case.lowering, "the contraction scour, to place the footing")
        both, working = _with_footing(case, pier, pier.footing, lowering, tube, factors)
        if both > depth:
            depth, formula = both, working
            detail = "stem and exposed footing, after HEC-18 section 7.5"
            warnings.append("The footing is taken to reach below the hole, with no piles exposed.")
    return Estimate(depth, f"{formula}; {detail}", tuple(warnings))


def _with_footing(
    case: Case, pier: Pier, footing: Footing, lowering: float, tube: Tube, k: tuple[float, ...]
) -> tuple[float, str]:
    """The stem's share of the scour, and the footing's in the slower water near the bed."""
    top = footing.top + lowering
    # The fit to HEC-18's chart holds only over the chart.
    high, toe = min(max(top / pier.width, -0.8), 1.6), min(footing.toe / pier.width, 1.5)
    share = (
        (0.4075 - 0.0669 * toe)
        - (0.4271 - 0.0778 * toe) * high
        + (0.1615 - 0.0455 * toe) * high**2
        - (0.0269 - 0.012 * toe) * high**3
    )
    share = min(max(share, 0.0), 1.0)
    alone, formula = _equation(k, pier.width, tube)
    stem, formula = share * alone, f"{written('{}', share)} × {formula}"
    depth = tube.depth + stem / 2
    exposed = min(top + stem / 2, depth)
    if exposed <= 0:
        return stem, formula
    grain = need(case.bed.d84 or case.bed.d50, "bed_d84_mm, for the flow at the footing")
    slowing = math.log1p(10.93 * exposed / grain) / math.log1p(10.93 * depth / grain)
    low = Tube(exposed, tube.velocity * tube.depth / depth * slowing)
    base, working = _equation((_NOSE["square"], *k[1:]), footing.width, low)
    return stem + base, f"{formula} + {working}"
