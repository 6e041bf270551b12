"""What a structure is designed for, read from its row: flows, site and the engineer's decisions."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..design.fords import FORD_SHAPES
from ..design.site import Fixed, Site
from ..design.standard import CLASSES, Standard
from ..design.valley import Valley
from ..errors import CauceError
from ..fields import FIELDS
from ..fields.flows import CLASS_FIELDS
from ..formats import section_text
from ..hydraulics.shapes import SHAPES
from .basin_floods import is_flow_given
from .parameters import Inputs
from .records import Record

ALLOWANCES = {"bulking": (1.0, 10.0), "blockage": (0.0, 0.9)}
_WORDS = {"structure": ("culvert", "ford", "bridge"), "shape": (*SHAPES, *FORD_SHAPES)}
_LEAST_OPENING = 0.01
_POSITIVE = ("span_m", "rise_m", "barrels", "barrel_m", "manning_n", "spans", "deck_w_m")


def class_flows(record: Record, standard: Standard) -> tuple[dict[str, float], dict[str, float]]:
    """The flow and return period of each class; no periods if the engineer gave the flow."""
    flow = record.number("q_m3s")
    periods = {name: record.number(period) for name, (period, _) in CLASS_FIELDS.items()}
    flows = {name: record.number(field) for name, (_, field) in CLASS_FIELDS.items()}
    if any(value is not None and value < 0 for value in (flow, *flows.values())):
        raise CauceError("A flow is negative: give zero or more.")
    known = {name: q for name, q in flows.items() if q is not None and periods[name]}
    if is_flow_given(record) or len(known) < len(CLASSES):
        if flow is None:
            raise CauceError("q_m3s is empty: run flows first, or fill it in.")
        if known or not record.text("q_method"):
            record.put("q_method", "given")
        if known:
            record.put("return_yr", None)
        return dict.fromkeys(CLASSES, flow), {}
    years = {name: record.positive(period) for name, (period, _) in CLASS_FIELDS.items()}
    if record.is_locked("return_yr"):
        wanted = round(record.positive("return_yr"), 1)
        match = next((name for name in CLASSES if years[name] == wanted), None)
        if match is None:
            raise CauceError(f"There is no flow for the locked {wanted:g} years: run flows again.")
        return dict.fromkeys(CLASSES, known[match]), dict.fromkeys(CLASSES, wanted)
    if any(
        years[name] != standard.classes[name].years and not record.is_locked(CLASS_FIELDS[name][0])
        for name in CLASSES
    ):
        record.warn("The flows are not for this standard's return periods: run flows with it.")
    return known, years


def read_site(
    record: Record, inputs: Inputs, standard: Standard, valley: Valley | None = None
) -> Site:
    """``valley`` gives the bed's level and slope to a row that lacks them."""
    z_bed = next((z for z in map(record.number, ("z_bed", "z_min")) if z is not None), None)
    if valley and record.number("z_bed") is None:
        z_bed = valley.bed(0.0)
    inverts = [record.number(n) or 0.0 for n in ("z_inlet", "z_outlet") if record.is_locked(n)]
    if z_bed is None and inverts:
        z_bed = sum(inverts) / len(inverts)
        record.warn("There is no z_bed, so the bed is assumed to be at the locked inverts.")
    if z_bed is None:
        record.warn("There is no z_bed, so levels are heights above the bed.")
    slope = record.number("slope_bed")
    if valley and (slope is None or slope <= 0):
        slope = valley.slope  # zero if the sections do not fall
    if slope is None or slope <= 0:
        slope = record.number("slope_ch")
        source = "that of the whole channel"
        if slope is None or slope <= 0:
            slope, source = max(standard.culvert.min_slope, 1e-3), "an assumed one"
        record.warn(f"No fall of the bed is known here, so its slope is {source}, {slope:.2%}.")
    if (twin := record.number("twin_m") or 0.0) < 0:
        raise CauceError(f"twin_m is {twin:g}: give zero or more.")
    return Site(
        z_bed=z_bed or 0.0,
        slope=slope,
        section=section_text.section(record.text("xsection")),
        skew_deg=record.number("skew_deg") or 0.0,
        twin=twin,
        z_road=None if z_bed is None else record.number("z_road"),
        road_width=record.positive("road_w_m") if record.text("road_w_m") else inputs["ROAD_WIDTH"],
        fill_slope=inputs["FILL_SLOPE"],
        stream_n=inputs["STREAM_N"],
        debris=inputs["DEBRIS"],
    )


def allowance(record: Record, name: str, given: float | None = None) -> float:
    """``given``, unless the field is locked; else the row's own; else none."""
    low, high = ALLOWANCES[name]
    if given is not None:
        record.put(name, given)
    value = record.number(name)
    if value is not None and not low <= value <= high:
        raise CauceError(f"{name} is {value:g}: give a value from {low:g} to {high:g}.")
    return low if value is None else value


def read_fixed(record: Record) -> Fixed:
    values: dict[str, Any] = {}
    for name in (field.name for field in dataclasses.fields(Fixed) if record.is_locked(field.name)):
        if name in _WORDS:
            values[name] = record.choice(name, _WORDS[name])
        elif FIELDS[name].kind == "text":
            values[name] = record.text(name).lower()
        else:
            values[name] = record.positive(name) if name in _POSITIVE else record.number(name)
    for name in ("span_m", "rise_m"):
        if values.get(name, 1) < _LEAST_OPENING:
            raise CauceError(f"{name} is {values[name]:g}: give at least {_LEAST_OPENING:g} m.")
    for name in ("barrels", "spans"):
        if values.get(name, 1) % 1:
            raise CauceError(f"{name} is {values[name]:g}: give a whole number.")
    return Fixed(**values)
