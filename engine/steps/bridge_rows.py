"""A bridge as the attributes of its row, and the row's bridge placed in a reach."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..design.bridge_doubts import flood_warnings, site_warnings
from ..design.bridge_flow import RiverFlow
from ..design.bridge_layout import ABUTMENTS, NOSES, Layout, around, with_bridge
from ..design.bridge_rules import bed_checks
from ..design.bridges import BridgeDesign, BridgeForm, design_bridge, skew_factor
from ..design.site import Site
from ..design.standard import BridgeRules, Standard
from ..design.valley import Valley, surveyed, thalweg
from ..errors import CauceError
from ..fields import names
from ..fields.bridges import CHECK_FLOOD
from ..hydraulics.reach import Reach
from .bridge_ground import put_ground, sized_for
from .bridge_reaches import CrossingSections, own_valley
from .parameters import Inputs
from .records import Record, stored
from .sites import read_fixed

#: Those that ``size`` owns, besides those that a bridge shares with other structures.
BRIDGE_FIELDS = tuple(name for name in names("Bridge") if name not in CHECK_FLOOD)
_USES = ("clean", "debris", "navigable")
_BEDS_APART_M = 0.5  # ours


def bridged_reach(
    values: Mapping[str, Any],
    reach: Reach | None = None,
    river_m: Sequence[float] = (),
    centres: Sequence[float] = (),
) -> Reach:
    """``reach``, or else the row's own ``xsection``, with the bridge of a sized row in it.

    ``river_m`` and ``centres`` have each section's distance above the crossing and the station of
    its stream (by default its lowest point). Sections are added and removed: see ``with_faces``.
    """
    valley = None
    if reach is not None:
        if len(river_m) != len(reach.sections):
            raise ValueError("A bridge is placed by the river_m of every section.")
        stations = tuple(centres) or tuple(thalweg(section)[0] for section in reach.sections)
        slope = _record(values).positive("slope_brg", "size")
        valley = surveyed(reach, tuple(river_m), stations, slope)
    return bridged_valley(values, valley).reach


def bridged_valley(values: Mapping[str, Any], valley: Valley | None = None) -> Valley:
    """As ``bridged_reach``, with the ``river_m`` and the centre of every section, new or old."""
    row = _record(values)
    layout, manning_n = _layout(row), row.positive("manning_n", "size")
    if valley is None:
        slope = row.positive("slope_brg", "size")
        z_bed = next((z for z in map(row.number, ("z_bed", "z_min")) if z is not None), 0.0)
        valley = own_valley(row.text("xsection"), z_bed, slope, manning_n)
    elif row.is_locked("manning_n"):
        valley = valley.with_roughness(manning_n)
    if valley is None:
        raise CauceError("The bridge has no sections and no xsection: give one of them.")
    z_natural = _sized(row, "z_natural")
    return with_bridge(around(valley, layout, z_natural), layout, z_natural)


def _record(values: Mapping[str, Any]) -> Record:
    return Record.scratch("size", values)


def _sized(row: Record, name: str) -> float:
    if (value := row.number(name)) is None:
        raise CauceError(f"The bridge's {name} is empty: run size first.")
    return value


def _layout(row: Record) -> Layout:
    z_soffit, z_road = _sized(row, "z_soffit"), row.number("z_road")
    z_deck = round(z_soffit + row.positive("deck_m", "size"), 3)
    layout = Layout(
        *(_sized(row, "abut_l_m"), _sized(row, "abut_r_m")),
        spans=math.ceil(row.positive("spans", "size")),
        deck_width=row.positive("deck_w_m", "size"),
        z_soffit=z_soffit,
        z_deck=z_deck if z_road is None else max(z_deck, z_road),
        pier_width=row.number("pier_w_m") or 0.0,
        pier_length=row.number("pier_l_m") or 0.0,
        attack_deg=row.number("attack_deg") or 0.0,
        pier_drag=_optional(row, "pier_drag"),
        yarnell_k=_optional(row, "yarnell_k"),
    )
    if layout.clear_width <= 0:
        raise CauceError("The bridge's abutments and piers leave no opening: run size again.")
    return layout


def _optional(record: Record, name: str) -> float | None:
    return record.positive(name) if record.number(name) else None


def put_bridge(
    record: Record,
    flow: float,
    bulking: float,
    site: Site,
    sections: CrossingSections,
    inputs: Inputs,
    standard: Standard,
) -> None:
    """``flow`` includes the ``bulking``, which the check flood gets too."""
    record.put("structure", "bridge")
    fixed, rules = read_fixed(record), standard.bridge
    valley = _valley(record, site, sections)
    if valley is None:
        record.warn("The bridge has no span without a cross-section: run basins, or fill xsection.")
        return
    if fixed.manning_n:
        valley = valley.with_roughness(fixed.manning_n)
    record.put("river_use", "debris" if site.debris else "clean")
    use = record.choice("river_use", _USES)
    site = replace(site, debris=use != "clean")
    design = design_bridge(flow, valley, site, rules, fixed, _form(record, site, inputs))
    _put_design(record, design, inputs)
    if record.text("brg_reach") == "sections":
        put_ground(record, design.river.section, design.river.centre, design.river.site.bed(0.0))
    _put_earthworks(record, design, site, rules)
    works = (_optional(record, "cut_m2"), _optional(record, "paved_m"), use == "navigable")
    checks = (*design.checks, *bed_checks(rules, design.area, design.scour, *works))
    record.warn(*(f"{check}." for check in checks if not check.passes))
    if use == "navigable" and not record.is_locked("z_soffit"):
        record.warn("The clearance does not allow for boats: lock the z_soffit that they need.")
    record.warn(*site_warnings(design, site, rules))
    record.warn(*flood_warnings("design flood", design.passage, design.layout, design.z_head))
    if record.text("brg_reach") == "sections" and not valley.surrounds(design.layout.face):
        record.warn("The sections are not on both sides of the bridge, so the nearest is repeated.")
    _put_check_flood(record, design, flow, bulking, fixed.z_tail)
    record.put("sized_for", sized_for(record))
    if not flow:
        record.warn("There is no flow, so the opening is only a nominal one.")
    record.warn_until(
        "scour", "Scour was not computed: give the bed's material, as BED_D50, to study or scour."
    )


def _valley(record: Record, site: Site, sections: CrossingSections) -> Valley | None:
    if valley := sections.valley(record, site.slope):
        record.put("brg_reach", "sections")
        if abs(valley.bed(0.0) - site.z_bed) > _BEDS_APART_M:
            record.warn(
                f"The sections put the bed at {valley.bed(0.0):.2f} m, and z_bed is "
                f"{site.z_bed:.2f}: check that they and the road share a datum."
            )
    elif valley := own_valley(record.text("xsection"), site.z_bed, site.slope, site.stream_n):
        record.put("brg_reach", "xsection")
        record.warn(
            f"{'No section has this crossing. ' * sections.given}The bridge's reach is xsection "
            "repeated on the bed's slope: give it surveyed sections for the final design."
        )
    return valley


def _form(record: Record, site: Site, inputs: Inputs) -> BridgeForm:
    def given(name: str, usual: float) -> float:
        return record.positive(name) if record.is_locked(name) else round(usual, 2)

    attack = record.number("attack_deg") or 0.0
    if not 0 <= attack <= 90:
        raise CauceError(f"attack_deg is {attack:g}: give an angle from 0 to 90.")
    return BridgeForm(
        longest_span=inputs["MAX_SPAN"],
        deck_depth=given("deck_m", inputs["DECK_DEPTH"]),
        pier_width=given("pier_w_m", inputs["PIER_WIDTH"]),
        pier_length=given("pier_l_m", site.road_width / skew_factor(site.skew_deg)),
        attack_deg=attack,
        pier_drag=_optional(record, "pier_drag"),
        yarnell_k=_optional(record, "yarnell_k"),
    )


def _put_design(record: Record, design: BridgeDesign, inputs: Inputs) -> None:
    layout, river = design.layout, design.river
    z_bed, deepest = river.site.bed(0.0), thalweg(river.section)[0]
    record.put_all(
        span_m=design.span,
        spans=layout.spans,
        abut_l_m=layout.left,
        abut_r_m=layout.right,
        abutment=inputs["ABUTMENT"],
        deck_m=inputs["DECK_DEPTH"],
        deck_w_m=layout.deck_width,
        rise_m=layout.z_soffit - z_bed,
        manning_n=[n for start, n in river.section.manning if start <= deepest][-1],
        slope_brg=river.valley.slope,
        z_natural=design.z_natural,
        backwat_m=design.backwater,
        z_head=design.z_head,
        depth_m=record.put("z_under", design.passage.z_under) - z_bed,
        v_out_ms=design.velocity,
        v_nat_ms=river.channel_velocity,
        clear_m2=design.area,
        q_unit_m2s=design.unit_flow,
        scour_coef=design.scour,
        z_soffit=layout.z_soffit,
        governs=design.governs,
    )
    if record.number("slope_brg") != stored("slope_brg", river.valley.slope):
        record.warn(
            "The bridge is not computed from the locked slope_brg: unlock it, and set slope_bed or "
            "lock z_tail."
        )
    if layout.spans > 1:
        record.put_all(
            pier_w_m=layout.pier_width,
            pier_l_m=layout.pier_length,
            pier_nose=inputs["PIER_NOSE"],
            attack_deg=layout.attack_deg,
        )
    record.choice("abutment", ABUTMENTS)
    record.choice("pier_nose", NOSES)


def _put_earthworks(record: Record, design: BridgeDesign, site: Site, rules: BridgeRules) -> None:
    z_fill = record.put("z_fill", design.z_head + rules.fill_freeboard_m)
    record.put("z_guide", design.z_head + rules.guide_freeboard_m)
    if site.z_road is None:
        record.note("The road's level is not known, so it is assumed to be that of the deck.")
        return
    needed = max(design.layout.z_soffit + record.positive("deck_m"), z_fill)
    lacking = max(math.ceil(100 * (needed - site.z_road) - 1e-6) / 100, 0.0)
    record.put("raise_m", lacking)
    if lacking:
        record.warn(f"The deck and its approaches are above the road: raise it by {lacking:.2f} m.")


def _put_check_flood(
    record: Record, design: BridgeDesign, flow: float, bulking: float, z_tail: float | None
) -> None:
    rare = _optional(record, "q_rare_m3s")
    if rare is None:
        record.note("There is no check flood for scour: run flows, or fill in q_rare_m3s.")
    elif bulking * rare < flow:
        record.warn("q_rare_m3s is less than the design flow, so it checks nothing: correct it.")
    else:
        river = RiverFlow(design.river.valley, bulking * rare, design.layout.face, z_tail)
        passage = river.through(design.layout)
        z_rare = record.put("z_rare", river.z_natural + passage.backwater)
        record.put("z_under_r", passage.z_under)
        if z_rare < design.z_head - 0.005:
            record.warn("The check flood's level is below the design flood's: check both.")
        record.warn(*flood_warnings("check flood", passage, design.layout, z_rare))
