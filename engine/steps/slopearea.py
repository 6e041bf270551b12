"""``slopearea``: uniform flow in each section, and the flood that left its marks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import CauceError
from ..fields import names
from ..formats.lookup import class_key
from ..formats.surveyed_sections import pairs_from_text, read_bed_profile
from ..hydraulics import roughness
from ..hydraulics.slope_area import STEEPEST, DividedSection, mean_slope, slope_length
from ..numbers import parse_list
from ..progress import SILENT, Progress
from ..report.slope_area import Shown, slope_area_page
from ..table import Feature, Table
from .observed_floods import Gauged, choose_flood, reliable
from .parameters import Inputs, Outputs
from .records import Edit, Record, numbered, require_features
from .section_roughness import check_roughness
from .section_rows import read_banks, read_ground
from .sections import make_sections

_RATING_STEPS = 20
_UNMODELLED = ("ineffect", "obstruct", "levee_l", "levee_r")
_PLACE = ("crossing", "section")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    edit = Edit(_sections(inputs), "slopearea", names("Section and slope"), (*_PLACE, "z_mark"))
    given = Edit(inputs["INPUT"], "slopearea", ()).records if inputs["INPUT"] else []
    crossings = {class_key(record.values["id"]): record for record in given}
    others = _other_flows(inputs["OTHER_FLOWS"] or "")
    slope = inputs["SLOPE"] or _levelled_slope(inputs["BED_PROFILE"])
    reaches: dict[str, list[Gauged]] = defaultdict(list)
    edit.apply(lambda r: reaches[class_key(r.values.get("crossing"))].append(_read(r)), SILENT)
    if len(reaches) > 1 and (inputs["HIGH_WATER"] is not None or inputs["PERIOD_FLOW"]):
        raise CauceError("HIGH_WATER and PERIOD_FLOW are of one crossing: give only its sections.")
    rows = [Feature({"crossing": key or None}) for key in reaches]
    floods = Edit(Table({"crossing": "int"}, rows), "slopearea", names("Observed flood"))
    parts: list[dict[str, Any]] = []
    rating: list[dict[str, Any]] = []
    shown = []
    for flood, key in zip(floods.records, progress.each(list(reaches)), strict=True):
        reach = sorted(reaches[key], key=lambda each: -each.river)
        crossing = crossings.get(key)
        if inputs["HIGH_WATER"] is not None and reach:
            if not inputs["RELIABLE_SECTION"] and any(r.failed for r in edit.records):
                raise CauceError(
                    "HIGH_WATER may belong to a section that has an error: name its section in "
                    "RELIABLE_SECTION."
                )
            _mark(reliable(reach, inputs["RELIABLE_SECTION"]).record, inputs["HIGH_WATER"])
        for each in reach:
            try:
                _at_mark(each, slope or _slope(each, reach, crossing))
            except CauceError as error:
                each.record.fail(str(error))
        reach = [each for each in reach if not each.record.failed]
        flows: list[tuple[str, float]] = []
        try:
            flows = choose_flood(flood, reach, crossing, inputs)
        except CauceError as error:
            flood.fail(str(error))
        for each in reach:
            levels = _pass_flows(each, [*flows, *(("other", flow) for flow in others)])
            own = [row for case, level in levels for row in _parts(each, case, level)]
            curve = _rating(each, max([each.section.brim, *(level for _, level in levels)]))
            parts, rating = parts + own, rating + curve
            if each is reliable(reach, "") or each.record.values["z_mark"] is not None:
                shown.append(Shown(each.record.values, each.section, levels, own, curve))
    tables = {
        "OUTPUT": edit.table(),
        "FLOODS": floods.table(),
        "SUBSECTIONS": numbered(parts, "slopearea", columns=_PLACE),
        "RATING": numbered(rating, "slopearea", columns=_PLACE),
    }
    if "REPORT" not in inputs["WANTED"]:
        return {**tables}
    return {**tables, "REPORT": slope_area_page(tables["OUTPUT"], tables["FLOODS"], shown)}


def _sections(inputs: Inputs) -> Table:
    if bool(inputs["SECTIONS"]) == bool(inputs["SURVEY"]):
        raise CauceError("The sections must come from one place: give SECTIONS or SURVEY.")
    if inputs["SECTIONS"]:
        require_features(table := inputs["SECTIONS"])
        return table
    check_roughness(inputs)
    slope = inputs["SLOPE"] or _levelled_slope(inputs["BED_PROFILE"])
    made = make_sections(inputs["INPUT"], None, {**inputs, "SLOPE": slope}, SILENT)[0]
    return Table(made.columns, made.features)


def _other_flows(text: str) -> list[float]:
    flows = parse_list(text, "OTHER_FLOWS")
    if not all(0 < flow <= 1e6 for flow in flows):
        raise CauceError("OTHER_FLOWS is out of range: give flows above zero, in m³/s.")
    return flows


def _levelled_slope(path: str | None) -> float | None:
    if not path:
        return None
    if not (slope := abs(mean_slope(*read_bed_profile(path).T))):
        raise CauceError("The levelled profile has no fall: level a longer one, or give SLOPE.")
    return slope


def _read(record: Record) -> Gauged:
    for name in (*_PLACE, "z_mark"):
        record.values.setdefault(name, None)
    if "[sections] error" in record.text("notes"):
        raise CauceError("The section has an error: mend it and run sections again.")
    ground = read_ground(record)
    left, right = read_banks(record, ground)
    manning = [(x, n) for x, n in pairs_from_text(record.text("subsect"), "subsect").tolist()]
    if not manning:
        channel = record.positive("n_channel", "sections")
        sides = (record.number("n_left") or channel, channel, record.number("n_right") or channel)
        manning = list(zip((float(ground[0, 0]), left, right), sides, strict=True))
    if not all(0 < n <= 10 for _, n in manning):
        raise CauceError("A Manning's n is out of range: give values such as 0.035.")
    if unused := [name for name in _UNMODELLED if record.text(name)]:
        record.warn(f"This method takes no account of {', '.join(unused)}: use profile.")
    record.values["section"] = record.text("section") or f"S{record.values['id']}"
    river = record.number("river_m") or 0.0
    return Gauged(record, DividedSection(ground, manning), river, right - left)


def _mark(record: Record, level: float) -> None:
    if record.values["z_mark"] is None:
        record.put("z_mark", level)
    elif record.values["z_mark"] != round(level, 3):
        record.warn("HIGH_WATER was not used: the section has its own z_mark.")


def _slope(section: Gauged, reach: list[Gauged], crossing: Record | None) -> float | None:
    """Over the stretch upstream that the manual asks for, or the nearest that there is."""
    record, length = section.record, slope_length(section.width)
    if record.is_locked("slope_sec"):
        return None
    beds = {each.river: each.section.bed for each in reach}
    river = np.array(sorted(beds, reverse=True))
    if len(river) < 2:
        record.note("The slope is the crossing's slope_bed.")
        return crossing.number("slope_bed") if crossing else None
    top = river[river >= section.river + length].min(initial=river[0])
    foot = min(section.river, river[river <= top - length].max(initial=river[-1]))
    if top - foot < length:
        record.warn(f"The slope is of {top - foot:.0f} m, and the manual asks for {length:.0f}.")
    elif foot < section.river:
        record.note(f"The slope is partly of the bed downstream: {length:.0f} m are needed.")
    used = river[(river <= top) & (river >= foot)]
    return mean_slope(-used, np.array([beds[station] for station in used]))


def _at_mark(each: Gauged, slope: float | None) -> None:
    record = each.record
    slope = record.put("slope_sec", slope)
    if slope is None or slope <= 0:
        raise CauceError("No fall of the bed is known here: give SLOPE, or set and lock slope_sec.")
    if slope > STEEPEST:
        record.warn(f"The slope, {slope:.1%}, is over the 2 % for Manning's formula: use profile.")
    mark = record.number("z_mark")
    if mark is None:
        return
    water = each.section.wetted(mark)
    if not water.area:
        raise CauceError("The high-water mark is not above the bed: give it as a level.")
    if mark > each.section.brim + 0.005:
        record.warn("The mark is above an end of the section, where a wall is assumed: widen it.")
    flow = record.put("q_mark_m3s", water.conveyance * slope**0.5)
    record.put_all(
        mark_m2=water.area,
        mark_r_m=water.radius,
        v_mark_ms=flow / water.area,
        q_crit_m3s=water.critical_flow,
    )
    if flow > water.critical_flow:
        record.warn("Manning's flow at the mark is supercritical, rare in a river: check n.")
    if not roughness.jarrett_doubts(slope):
        velocity = roughness.jarrett_velocity(water.radius, slope)
        record.put_all(
            n_jarrett=roughness.jarrett(water.radius, slope),
            v_jar_ms=velocity,
            q_jar_m3s=velocity * water.area,
        )


def _pass_flows(each: Gauged, flows: list[tuple[str, float]]) -> list[tuple[str, float]]:
    """The level of the mark and of each flow."""
    record, section = each.record, each.section
    levels = [] if record.values["z_mark"] is None else [("mark", record.values["z_mark"])]
    for case, flow in flows:
        level = section.normal_level(flow, record.values["slope_sec"])
        levels.append((case, level))
        if level > section.brim + 0.005:
            record.warn(f"{flow:.5g} m³/s spills past an end, where a wall is assumed: widen it.")
        if case == "design":
            water = section.wetted(level)
            record.put_all(z_uniform=level, v_unif_ms=flow / water.area)
            if flow > water.critical_flow:
                record.warn("The design flow is supercritical here, and may rise in a jump.")
    return levels


def _row(each: Gauged, level: float, *water: float) -> dict[str, Any]:
    area, perimeter, width, conveyance = water
    flow = conveyance * each.record.values["slope_sec"] ** 0.5
    return {
        **{name: each.record.values[name] for name in _PLACE},
        **{"z_stage": level, "wet_m2": area, "wet_per_m": perimeter, "wet_top_m": width},
        "wet_r_m": area and area / perimeter,
        "v_wet_ms": area and flow / area,
        "q_wet_m3s": flow,
    }


def _parts(each: Gauged, case: str, level: float) -> Iterator[dict[str, Any]]:
    section, water = each.section, each.section.wetted(level)
    measures = np.column_stack((water.areas, water.perimeters, water.widths, water.conveyances))
    for index in np.flatnonzero(water.areas):
        start, end = section.bounds[index : index + 2]
        part = {
            "flood_case": case,
            "from_m": start,
            "to_m": end,
            "manning_n": section.manning[index],
        }
        yield part | _row(each, level, *measures[index])


def _rating(each: Gauged, top: float) -> list[dict[str, Any]]:
    rows = []
    for level in np.unique(np.linspace(each.section.bed, top, _RATING_STEPS + 1).round(3)):
        water = each.section.wetted(level)
        sums = water.area, water.perimeters.sum(), water.widths.sum(), water.conveyance
        rows.append(_row(each, level, *sums))
    return rows
