"""``size``: a structure for each crossing."""

from __future__ import annotations

from dataclasses import replace

from ..design.catalogue import Wishes
from ..design.culverts import CulvertDesign, culvert_warnings, outlet_apron
from ..design.fords import FordDesign
from ..design.selection import Choice, choose
from ..design.site import Site
from ..design.standard import CLASSES, Standard
from ..errors import CauceError
from ..fields import names
from ..fields.bridges import CHECK_FLOOD
from ..fields.ditches import is_relief
from ..progress import Progress
from ..table import Table
from .bridge_reaches import CrossingSections
from .bridge_rows import BRIDGE_FIELDS, put_bridge
from .ford_rows import FORD_FIELDS, put_ford
from .outdated import drop_outdated_notes, outdated_fields
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .sites import ALLOWANCES, allowance, class_flows, read_fixed, read_site
from .standards import chosen_standard


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    return {"OUTPUT": add_structures(inputs["INPUT"], inputs, progress)}


def add_structures(table: Table, inputs: Inputs, progress: Progress) -> Table:
    standard = chosen_standard(inputs)
    if inputs["MIN_SIZE"]:
        least = max(inputs["MIN_SIZE"], standard.culvert.min_size_m)
        standard = replace(standard, culvert=replace(standard.culvert, min_size_m=least))
    shape, material = (
        None if inputs[n] == "standard" else inputs[n] for n in ("SHAPE", "MATERIAL")
    )
    wishes = Wishes(shape, material, inputs["FORDS"])
    for wish, kind in ((shape, "shape"), (material, "material")):
        if wish and not any(getattr(option, kind) == wish for option in standard.catalogue):
            raise CauceError(
                f"The standard's catalogue has no {wish} culvert: choose another {kind.upper()}, "
                "or add it to a standard of your own."
            )
    fills = ("return_yr", "q_method", "q_m3s", *CHECK_FLOOD, *ALLOWANCES)
    owned = (*names("Structure"), *FORD_FIELDS, *BRIDGE_FIELDS, *outdated_fields(table))
    edit = Edit(table, "size", owned, fills)
    sections = CrossingSections(inputs.get("SECTIONS"), inputs["STREAM_N"])
    progress.at(0.0, "Sizing the structures.")
    edit.apply(lambda record: _size(record, inputs, standard, wishes, sections), progress)
    return edit.table()


def _size(
    record: Record, inputs: Inputs, standard: Standard, wishes: Wishes, sections: CrossingSections
) -> None:
    record.drop_notes_of("fords")  # they are about a structure that this one replaces
    drop_outdated_notes(record)
    flows, periods = class_flows(record, standard)
    area = record.number("area_km2") or 0.0
    importance = record.choice("importance", CLASSES) or standard.importance(area)
    has_bed = record.number("z_bed") is not None and record.number("slope_bed") is not None
    site = read_site(record, inputs, standard, None if has_bed else sections.valley(record, 0.0))
    site = replace(site, blockage=allowance(record, "blockage", inputs["BLOCKAGE"]))
    bulking = allowance(record, "bulking", inputs["BULKING"])
    bulked = {name: bulking * flow for name, flow in flows.items()}
    if is_relief(record.values):
        wishes = replace(wishes, fords=False)
    choice = choose(bulked, importance, site, standard, read_fixed(record), wishes)
    kind = choice.structure_class
    if periods:
        record.put_all(q_m3s=flows[kind], return_yr=periods[kind])
    years, needed = record.number("return_yr"), standard.classes[kind].years
    if years and years < needed:
        record.warn(
            f"The flow is for {years:g} years; the standard asks {needed:g} of this structure."
        )
    _explain(record, choice)
    if isinstance(choice.design, CulvertDesign):
        _put_culvert(record, choice.design, site, standard)
        for name, wish in (("shape", wishes.shape), ("material", wishes.material)):
            if wish and record.text(name) != wish and not record.is_locked(name):
                record.note(f"The {name} is not {wish}, as preferred: lock it to insist.")
    elif isinstance(choice.design, FordDesign):
        put_ford(record, choice.design)
    else:
        put_bridge(record, bulked[kind], bulking, site, sections, inputs, standard)


def _explain(record: Record, choice: Choice) -> None:
    """The governing rule is the one that the culvert tried just before broke."""
    rejected = choice.rejected
    if rejected and (broken := rejected.broken):
        record.put("governs", broken.label.split(" (")[0])
        start = "No culvert of the catalogue passes. " * (
            not isinstance(choice.design, CulvertDesign)
        )
        record.note(f"{start}A {rejected.option} fails. {broken}.")
    elif record.is_locked("structure") or record.is_locked("span_m"):
        record.put("governs", "Locked")
    else:
        is_culvert = isinstance(choice.design, CulvertDesign)
        record.put("governs", "Least dimension" if is_culvert else "Importance")
    others = (
        f"{other.option}, road {other.raise_by:.2f} m higher"
        if other.raise_by
        else str(other.option)
        for other in choice.alternatives
    )
    record.put("alternates", "; ".join(others) or None)


def _put_culvert(record: Record, design: CulvertDesign, site: Site, standard: Standard) -> None:
    option, culvert, result = design.option, design.culvert, design.result
    apron = outlet_apron(design, standard.culvert)
    record.put_all(
        structure="culvert",
        shape=option.shape,
        material=option.material,
        inlet=option.inlet,
        span_m=option.span,
        rise_m=option.rise,
        barrels=option.barrels,
        barrel_m=culvert.length,
        manning_n=option.manning_n,
        slope_bar=culvert.slope,
        z_inlet=culvert.z_inlet,
        z_outlet=culvert.z_outlet,
        z_tail=design.z_tail,
        z_head=result.z_head,
        hw_in_m=result.inlet_depth,
        hw_out_m=result.outlet_depth,
        control=result.control,
        flow_type=result.flow_type,
        depth_m=result.barrel_depth,
        v_out_ms=result.outlet_velocity,
        cover_m=design.room[0].value if design.room else None,
        raise_m=design.raise_by if design.room else None,
        d50_m=apron.d50,
        apron_m=apron.length,
        apron_w_m=apron.width,
        apron_t_m=apron.thickness,
    )
    record.warn(*(f"{check}." for check in design.checks if not check.passes))
    if design.raise_by:
        lacking = max(design.room, key=lambda check: check.limit - check.value)
        record.warn(
            f"There is no room under the road: raise it by {design.raise_by:.2f} m. {lacking}."
        )
    elif site.z_road is None:
        record.note("The road's level is not known, so it is assumed to give the least cover.")
    record.warn(*culvert_warnings(design, site, standard.culvert))
    if site.section is None and not record.is_locked("z_tail"):
        level = "note" if is_relief(record.values) else "warning"  # it has no stream below it
        record.note("There is no cross-section, so the outlet is assumed to fall freely.", level)
