"""Refuse a reach that cannot be solved, naming the section or bridge at fault."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import isfinite

from ..errors import CauceError
from ..limits import LEVEL_M
from .reach import Boundary, Bridge, Face, Flood, Reach, RiverSection

REGIMES = ("subcritical", "supercritical", "mixed")
FRICTION_MEANS = ("conveyance", "arithmetic", "geometric", "harmonic")
LOW_FLOW_METHODS = ("energy", "momentum", "yarnell")
HIGH_FLOW_METHODS = ("energy", "pressure_weir")


def _refuse(sentence: str, name: str, faults: Iterator[str]) -> None:
    for fault in faults:
        raise CauceError(sentence.format(name, fault))


def _section_faults(section: RiverSection) -> Iterator[str]:
    blocks = (*section.ineffective, *section.obstructions)
    levees = [levee for levee in (section.left_levee, section.right_levee) if levee]
    numbers = [
        *(value for pair in (*section.ground, *section.manning) for value in pair),
        *(value for block in blocks for value in (block.left, block.right, block.z)),
        *(value for levee in levees for value in (levee.station, levee.z)),
        *(*section.banks, *section.lengths, section.contraction, section.expansion),
    ]
    if not all(map(isfinite, numbers)):
        yield "has a value that is not a number; fill it in"
    if any(abs(z) > LEVEL_M for _, z in section.ground):
        yield "has a level beyond any land; check its levels, and the reach's slope and lengths"
    for (a, _), (b, _) in pairwise(section.ground):
        if b < a:
            yield f"has station {b:g} after {a:g}; list its points from left to right"
    if len(section.ground) < 2 or section.ground[-1][0] - section.ground[0][0] < 1e-6:
        yield "has no width; give it ground points at two or more stations"
    first, last = section.ground[0][0], section.ground[-1][0]
    left, right = section.banks
    if not first <= left < right <= last:
        yield (
            f"has its banks at {left:g} and {right:g}; "
            f"put them between stations {first:g} and {last:g}, the left one first"
        )
    if not section.manning or min(n for _, n in section.manning) <= 0:
        yield "lacks a Manning's n above zero; give one for every stretch"
    if any(b < a for (a, _), (b, _) in pairwise(section.manning)):
        yield "has its Manning's n out of order; list them from left to right"
    if min(section.lengths) < 0:
        yield "has a negative reach length; give the distances to the next section downstream"
    if not (0 <= section.contraction <= 1 and 0 <= section.expansion <= 1):
        yield "has a contraction or expansion coefficient out of range; give one from 0 to 1"
    if any(block.right < block.left for block in blocks):
        yield "has an ineffective area or obstruction that ends before it starts; swap its stations"
    if any(not first <= levee.station <= last for levee in levees):
        yield f"has a levee outside it; put it between stations {first:g} and {last:g}"
    if len(levees) == 2 and levees[0].station >= levees[1].station:
        yield "has its left levee to the right of its right levee; swap them"


def check_section(section: RiverSection) -> None:
    _refuse("Section {} {}.", section.name, _section_faults(section))


def _face_faults(face: Face, section: RiverSection) -> Iterator[str]:
    numbers = [value for point in face.deck for value in point if value is not None]
    numbers += [value for pier in face.piers for pair in pier.widths for value in pair]
    if not all(map(isfinite, numbers)):
        yield "has a deck or pier value that is not a number; fill it in"
    if len(face.deck) < 2 or any(b[0] < a[0] for a, b in pairwise(face.deck)):
        yield "has its deck incomplete or out of order; list two or more points from left to right"
    first, last = section.ground[0][0], section.ground[-1][0]
    if face.deck[0][0] >= last or face.deck[-1][0] <= first:
        yield f"has its deck outside section {section.name}; use that section's stations"
    for station, top, soffit in face.deck:
        if soffit is not None and soffit > top:
            yield f"has its soffit above its top at station {station:g}; lower the soffit"
    for pier in face.piers:
        if not first <= pier.station <= last:
            yield f"has a pier outside section {section.name}; use that section's stations"
        if len(pier.widths) < 2 or any(b[0] < a[0] for a, b in pairwise(pier.widths)):
            yield f"needs the width of its pier at {pier.station:g} at two or more levels, upwards"
        if min(width for _, width in pier.widths) < 0:
            yield f"has a pier of negative width at {pier.station:g}; correct it"


def _bridge_faults(bridge: Bridge, reach: Reach) -> Iterator[str]:
    names = [section.name for section in reach.sections]
    if names.count(bridge.below) != 1 or bridge.below == names[-1]:
        yield f"is below section {bridge.below}; name a single section that has another downstream"
    if sum(other.below == bridge.below for other in reach.bridges) > 1:
        yield "lies between the same sections as another bridge; add a section between the two"
    index = names.index(bridge.below)
    above, below = reach.sections[index : index + 2]
    room = above.lengths[1] - bridge.distance - bridge.width
    if not (bridge.distance >= 0 and bridge.width > 0 and room > -1e-3):
        yield (
            f"does not fit in the {above.lengths[1]:g} m between sections {above.name} and "
            f"{below.name}; correct its distance and width, or move the sections"
        )
    if not bridge.low_flow or set(bridge.low_flow) - set(LOW_FLOW_METHODS):
        yield f"has no known low-flow method; choose from {', '.join(LOW_FLOW_METHODS)}"
    if bridge.high_flow not in HIGH_FLOW_METHODS:
        yield f"has no known high-flow method; choose from {', '.join(HIGH_FLOW_METHODS)}"
    if bridge.upstream.piers or bridge.downstream.piers:
        if "momentum" in bridge.low_flow and bridge.pier_drag is None:
            yield "has no pier drag coefficient; give one or leave out the momentum method"
        if "yarnell" in bridge.low_flow and bridge.yarnell_k is None:
            yield "has no Yarnell pier coefficient; give one or leave out Yarnell's method"
    if not all(0 <= (c or 0) < float("inf") for c in (bridge.pier_drag, bridge.yarnell_k)):
        yield "has a pier coefficient out of range; give zero or more"
    discharge = (bridge.weir_coefficient, bridge.orifice_cd, bridge.sluice_cd)
    if not all(c is None or 0 < c < float("inf") for c in discharge):
        yield "has a weir or pressure-flow coefficient out of range; give one above zero"
    if not 0 < bridge.max_submergence <= 1:
        yield "has a greatest submergence out of range; give a fraction above 0 and up to 1"
    yield from _face_faults(bridge.upstream, above)
    yield from _face_faults(bridge.downstream, below)


def _boundary_faults(boundary: Boundary | None, end: str, section: RiverSection) -> Iterator[str]:
    where = f"{end} boundary at section {section.name}"
    if boundary is None or boundary.kind not in ("normal", "critical", "level"):
        yield f"has no known {where}; give a normal-depth slope, a level or critical depth"
    elif boundary.kind != "critical" and (boundary.value is None or not isfinite(boundary.value)):
        yield f"has no value for its {where}; give the slope or the level"
    elif boundary.kind == "normal" and (boundary.value or 0) <= 0:
        yield f"has a slope of {boundary.value:g} for its {where}; give a slope above zero"
    elif boundary.kind == "level" and (boundary.value or 0) < min(z for _, z in section.ground):
        yield f"has its {where} below the bed; give a level, not a depth"


def _flood_faults(flood: Flood, reach: Reach) -> Iterator[str]:
    if len(flood.flows) != len(reach.sections):
        yield f"has {len(flood.flows)} flows for {len(reach.sections)} sections; give one for each"
    for section, flow in zip(reach.sections, flood.flows, strict=True):
        if not (isfinite(flow) and flow >= 0):
            yield f"has a flow of {flow:g} at section {section.name}; give zero or more"
    if reach.regime != "supercritical":
        yield from _boundary_faults(flood.downstream, "downstream", reach.sections[-1])
    if reach.regime != "subcritical":
        yield from _boundary_faults(flood.upstream, "upstream", reach.sections[0])


def _reach_faults(reach: Reach) -> Iterator[str]:
    if not reach.sections:
        yield "has no sections; give at least one"
    if reach.regime not in REGIMES:
        yield f"has the regime {reach.regime!r}; choose from {', '.join(REGIMES)}"
    if reach.friction not in FRICTION_MEANS:
        yield f"has the friction mean {reach.friction!r}; choose from {', '.join(FRICTION_MEANS)}"


def check_run(reach: Reach, flood: Flood) -> None:
    """Everything but the sections themselves, which are checked as they are cut into strips."""
    _refuse("Reach {} {}.", reach.name, _reach_faults(reach))
    for bridge in reach.bridges:
        _refuse("Bridge {} {}.", bridge.name, _bridge_faults(bridge, reach))
    _refuse("Flood {} {}.", flood.name, _flood_faults(flood, reach))
