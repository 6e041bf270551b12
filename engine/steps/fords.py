"""``fords``: a ford for each crossing, or a check of the one that is locked."""

from __future__ import annotations

from typing import Any

from ..design.ford_layout import Vents
from ..design.fords import FORD_SHAPES, design_ford
from ..design.site import Fixed
from ..design.standard import CLASSES, Standard
from ..errors import CauceError
from ..fields import names
from ..progress import Progress
from .bridge_rows import BRIDGE_FIELDS
from .ford_rows import FORD_FIELDS, put_ford
from .outdated import drop_outdated_notes, outdated_fields
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .sites import allowance, class_flows, read_site
from .standards import chosen_standard

_OWNED = (*names("Structure"), *FORD_FIELDS)
_SIZES = ("span_m", "rise_m", "manning_n", "barrels")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    standard = chosen_standard(inputs)
    fills = ("return_yr", "q_method", "q_m3s", "q_dry_m3s")
    table = inputs["INPUT"]
    of_bridges = (name for name in BRIDGE_FIELDS if name in table.columns)
    edit = Edit(table, "fords", (*_OWNED, *of_bridges, *outdated_fields(table)), fills)
    progress.at(0.0, "Designing the fords.")
    edit.apply(lambda record: _ford(record, inputs, standard), progress)
    return {"OUTPUT": edit.table()}


def _ford(record: Record, inputs: Inputs, standard: Standard) -> None:
    if record.is_locked("structure"):
        structure = record.choice("structure", ("ford", "culvert", "bridge"))
        if structure != "ford":
            record.values.update({n: v for n, v in record.before.items() if n != "id"})
            record.note(f"It is locked as a {structure}, and is left as it was.")
            return
    record.drop_notes_of("size")  # they are about the structure that the ford replaces
    drop_outdated_notes(record)
    if not standard.ford.allowed:
        record.warn("The standard does not provide for fords: check that one is acceptable.")
    flows, periods = class_flows(record, standard)
    if periods:
        record.put_all(q_m3s=flows["major"], return_yr=periods["major"])
    if record.choice("importance", CLASSES) == "bridge":
        record.warn("The stream's importance asks for a bridge, and its rarer flood.")
    fixed = _fixed(record)
    vented = (fixed.shape or inputs["SHAPE"]) == "vented"
    vents = _vents(record, inputs, standard) if vented else None
    site = read_site(record, inputs, standard)
    flow = flows["major"] * allowance(record, "bulking")
    design = design_ford(flow, site, standard.ford, fixed, inputs["SHAPE"], vents)
    put_ford(record, design, inputs["APRON"], inputs["CUTOFF"])


def _fixed(record: Record) -> Fixed:
    values: dict[str, Any] = {n: record.positive(n) for n in _SIZES if record.is_locked(n)}
    if values.get("barrels", 1) % 1:
        raise CauceError(f"barrels is {values['barrels']:g}: give a whole number.")
    shape = record.choice("shape", FORD_SHAPES)
    return Fixed(shape=shape, z_tail=record.number("z_tail"), **values)


def _vents(record: Record, inputs: Inputs, standard: Standard) -> Vents:
    low_flow = record.number("q_dry_m3s")
    low_flow = inputs["LOW_FLOW"] if low_flow is None else low_flow
    if low_flow is None or low_flow < 0:
        raise CauceError("A vented ford needs a low flow of zero or more: fill q_dry_m3s.")
    if record.number("q_dry_m3s") is None:
        record.note(f"The vents are for the low flow given to all rows, {low_flow:g} m³/s.")
    diameter = inputs["VENT_SIZE"] or standard.culvert.min_size_m
    if record.is_locked("vent_m"):
        diameter = record.positive("vent_m")
    if not diameter:
        raise CauceError("The standard has no least pipe: give VENT_SIZE.")
    if diameter < standard.culvert.min_size_m:
        least = standard.culvert.min_size_m
        record.warn(f"The vents are smaller than the standard's least culvert, {least:g} m.")
    cover = standard.culvert.cover_m if inputs["VENT_COVER"] is None else inputs["VENT_COVER"]
    return Vents(low_flow, diameter, cover)
