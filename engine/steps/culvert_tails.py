"""The tailwater of an existing culvert, from its row."""

from __future__ import annotations

from ..design.tailwater import Channel, Outfall, trapezoid
from ..errors import CauceError
from ..formats import section_text
from ..hydraulics.culverts import Culvert
from .culvert_measures import measure, or_assumed
from .parameters import Inputs
from .records import Record

_LOWEST_TAIL = 10.0  # m under the outlet; a level below that is likely a depth
_SAME_LEVEL = 0.01
_BURIED = 0.1


def read_outfall(record: Record, culvert: Culvert, flow: float, inputs: Inputs) -> Outfall:
    z_tail = measure(record, "z_tail")
    channel = _trapezoid(record, flow, inputs)
    natural = None if channel else _natural(record, flow, inputs)
    z_bed = _bed_at_outlet(record, culvert) if natural else None
    outfall = Outfall(culvert.z_outlet, channel or natural)
    if z_tail is None:
        if outfall.channel is None:
            record.warn("No tailwater is known, so the outlet is assumed to fall freely.")
        elif z_bed is not None and z_bed > culvert.z_outlet:
            return _buried(record, culvert, Outfall(z_bed, natural))
        return outfall
    if z_bed is not None and record.text("governs") and not record.is_locked("z_tail"):
        # The size tool wrote z_tail, perhaps for a smaller flow.
        on_bed = Outfall(z_bed, natural)
        if on_bed.level(flow) > z_tail + _SAME_LEVEL:
            record.warn(
                f"z_tail is below the stream's level at this flow, {on_bed.level(flow):.2f} m, "
                "which is used: lock z_tail to keep it."
            )
            return on_bed
    if z_tail < culvert.z_outlet - _LOWEST_TAIL and not record.text("governs"):
        record.warn(
            f"z_tail is {culvert.z_outlet - z_tail:.1f} m below the outlet: if it is a depth, "
            "give it as a level."
        )
    if outfall.channel:
        record.note("At other flows, the tailwater moves from z_tail as the normal depth does.")
    else:
        record.note(
            "z_tail is assumed to hold at every flow, which overstates a capacity above the flow "
            "checked if the stream rises: describe the outlet channel.",
            "warning" if z_tail > culvert.z_outlet else "note",
        )
    return outfall.through(flow, z_tail)


def _bed_at_outlet(record: Record, culvert: Culvert) -> float | None:
    z_bed, slope = measure(record, "z_bed"), max(record.number("slope_bed") or 0.0, 0.0)
    reach = (culvert.length - (record.number("twin_m") or 0.0)) / 2
    return None if z_bed is None else z_bed - slope * reach


def _buried(record: Record, culvert: Culvert, on_bed: Outfall) -> Outfall:
    depth = on_bed.z - culvert.z_outlet
    if depth >= culvert.shape.rise:
        record.warn("z_bed is above the whole outlet, and is not used: check its datum.")
        return Outfall(culvert.z_outlet, on_bed.channel)
    if depth > _BURIED:
        record.warn(f"The outlet is {depth:.2f} m under the bed, which sets the tailwater.")
    return on_bed


def _trapezoid(record: Record, flow: float, inputs: Inputs) -> Channel | None:
    if all(record.number(name) is None for name in ("tail_b_m", "tail_side")):
        return None
    slope_bed = max(record.number("slope_bed") or 0.0, 0.0)
    width, side = or_assumed(record, "tail_b_m", 0), or_assumed(record, "tail_side", 0)
    if not width and not side:
        raise CauceError("The outlet channel has no width: give tail_b_m or tail_side.")
    if not slope_bed and record.number("slope_tail") is None:
        raise CauceError("slope_tail is empty: give the slope of the outlet channel.")
    slope = or_assumed(record, "slope_tail", slope_bed)
    roughness = or_assumed(record, "tail_n", inputs["STREAM_N"])
    return Channel(trapezoid(width, side), roughness, slope, flow)


def _natural(record: Record, flow: float, inputs: Inputs) -> Channel | None:
    section = section_text.section(record.text("xsection"))
    if section is None:
        return None
    slope = measure(record, "slope_tail") or max(record.number("slope_bed") or 0.0, 0.0)
    if not slope:
        record.warn("xsection gives no tailwater without a slope: fill in slope_bed or slope_tail.")
        return None
    return Channel(section, measure(record, "tail_n") or inputs["STREAM_N"], slope, flow)
