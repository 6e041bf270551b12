"""The culverts that may be tried at a crossing."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from ..errors import CauceError
from ..hydraulics.inlets import is_made_of
from .site import Fixed
from .standard import CLASSES, CulvertRules, Option, Standard


@dataclass(frozen=True)
class Wishes:
    """What the engineer prefers for the whole road, as far as the catalogue has it."""

    shape: str | None = None
    material: str | None = None
    fords: bool = True


ANY = Wishes()


def candidates(standard: Standard, fixed: Fixed, wishes: Wishes) -> list[Option]:
    """The catalogue with the engineer's decisions imposed, from the smallest opening up."""
    widest = standard.bridge.min_span_m
    return list(_candidates(standard.catalogue, standard.culvert, widest, fixed, wishes))


@lru_cache(maxsize=64)
def _candidates(
    catalogue: tuple[Option, ...], rules: CulvertRules, widest: float, fixed: Fixed, wishes: Wishes
) -> tuple[Option, ...]:
    """Most rows of a road lock nothing, and so share one list."""
    options = [o for o in catalogue if fixed.shape in (None, o.shape)]
    if fixed.span_m and fixed.rise_m and fixed.span_m != fixed.rise_m:
        options = [option for option in options if option.shape != "circular"]
    options = [o for o in options if o.material == fixed.material] or options
    if fixed.material:  # where no shape is made of it, the design's own error lists the materials
        options = [o for o in options if is_made_of(o.shape, fixed.material)] or options
    if not options:
        raise CauceError(
            "No culvert in the standard's catalogue has the locked shape and size: correct them "
            "(a pipe's span equals its rise), or add the shape to the standard."
        )
    if fixed.material and options[0].material != fixed.material and not fixed.manning_n:
        raise CauceError(
            f"The standard's catalogue has no {fixed.material} culvert of this shape: lock its "
            "manning_n too, or add it to the standard."
        )
    options = _preferred(options, wishes, fixed)
    imposed = list(dict.fromkeys(_imposed(option, fixed) for option in options))
    narrow = [option for option in imposed if option.overall_span(rules) < widest]
    return tuple(sorted(narrow or imposed, key=lambda option: option.opening))


def _preferred(options: list[Option], wishes: Wishes, fixed: Fixed) -> list[Option]:
    """In each class, those wished for if it has any, and otherwise its usual ones."""
    kept = []
    for name in CLASSES:
        group = [option for option in options if option.structure_class == name]
        group = [o for o in group if o.shape == wishes.shape] or group
        asked = [o for o in group if o.material == wishes.material] or group
        kept += [o for o in asked if not o.on_request] or asked
    if wishes.shape and any(o.shape == wishes.shape and o.structure_class == "major" for o in kept):
        kept = [option for option in kept if option.shape == wishes.shape]
    if fixed.span_m and (fixed.rise_m or fixed.shape == "circular") and not fixed.barrels:
        kept = [replace(option, barrels=1) for option in kept]  # a size, not a search
    return kept


def _imposed(option: Option, fixed: Fixed) -> Option:
    span, rise = fixed.span_m or option.span, fixed.rise_m or option.rise
    if option.shape == "circular":
        span = rise = fixed.span_m or rise
    return replace(
        option,
        span=span,
        rise=rise,
        barrels=int(fixed.barrels or option.barrels),
        material=fixed.material or option.material,
        inlet=fixed.inlet or option.inlet,
        manning_n=fixed.manning_n or option.manning_n,
    )
