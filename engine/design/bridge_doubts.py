"""What the engineer must know about a bridge's site and its profiles."""

from __future__ import annotations

from collections.abc import Iterator

from .bridge_flow import Passage
from .bridge_layout import Layout, transitions
from .bridges import MOST_SKEW_DEG, BridgeDesign
from .site import Site
from .standard import BridgeRules

#: Ours: a flow that meets the road more obliquely is no longer one-dimensional.
SKEWED_DEG = 30.0
_FLAGS = {
    "overtopped": "The {} spills past the ends of {}: survey wider, as walls were assumed there.",
    "critical": "The {} falls to critical depth at {}: its level there is uncertain.",
    "unconverged": "The {} has no balance of energy at {}: add sections there.",
}
_MOST_NAMES = 4


def _sections(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMES])
    if len(names) > _MOST_NAMES:
        return f"sections {listed} and {len(names) - _MOST_NAMES} more"
    return f"sections {listed}" if len(names) > 1 else f"section {listed}"


def flood_warnings(flood: str, passage: Passage, layout: Layout, z_water: float) -> Iterator[str]:
    for flag, text in _FLAGS.items():
        if names := [level.section for level in passage.levels if flag in level.flags]:
            yield text.format(flood, _sections(names))
    if passage.weir_flow > 0:
        yield f"Of the {flood}, {passage.weir_flow:.1f} m³/s go over the road."
    elif z_water >= layout.z_soffit:
        yield f"The {flood} reaches the soffit: the bridge may flow under pressure."


def site_warnings(design: BridgeDesign, site: Site, rules: BridgeRules) -> Iterator[str]:
    river, layout = design.river, design.layout
    valley, computed = river.valley, river.z_natural + design.passage.backwater
    if river.is_steep:
        yield (
            "The flow is critical or supercritical, so the levels are not below critical depth "
            "and the velocity is the fastest: waves and jumps may rise higher."
        )
    if design.z_head < computed - 0.01:
        yield f"The locks put z_head below the computed level, {computed:.2f} m."
    if design.span < rules.min_span_m:
        yield f"The span is under the standard's least for a bridge, {rules.min_span_m:g} m."
    if design.governs == "Width of the flood":
        yield "No opening up to the flood's width keeps the limits: review the site and piers."
    if (skew := min(site.skew_deg % 180, -site.skew_deg % 180)) > SKEWED_DEG:
        capped = f", and the span allows for only {MOST_SKEW_DEG:g}°" * (skew > MOST_SKEW_DEG)
        yield f"The skew is {skew:.0f}°{capped}: look for a squarer crossing."
    if not valley.surrounds(layout.face):
        return
    above, below = transitions(valley, layout, river.z_natural)
    if valley.river_m[0] < layout.face + above or -valley.river_m[-1] < layout.face + below:
        yield (
            f"The flood contracts for {above:.0f} m above the bridge and expands for {below:.0f} m "
            "below it, past the last sections: extend them."
        )
    left, right = (bank - river.centre for bank in river.section.banks)
    edges = river.strips.edges
    if layout.left > max(left, edges[0]) + 0.5 or layout.right < min(right, edges[1]) - 0.5:
        yield "An abutment stands in the main channel: protect it, or lock a longer span."
