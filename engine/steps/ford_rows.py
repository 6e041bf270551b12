"""A ford as the attributes of its row."""

from __future__ import annotations

from ..design.fords import LEAST_APRON, FordDesign
from ..fields import names
from ..hydraulics.fords import level_length
from ..locks import idle_in_a_ford
from .records import Record

#: Besides those that it shares with other structures.
FORD_FIELDS = names("Ford")


def put_ford(
    record: Record, design: FordDesign, apron: float | None = None, cutoff: float | None = None
) -> None:
    """``apron`` and ``cutoff`` are the engineer's sizes, which replace our first ones."""
    dip, layout, result = design.dip, design.layout, design.result
    record.put_all(
        structure="ford",
        shape=design.shape,
        span_m=dip.length,
        rise_m=dip.rise,
        floor_m=dip.floor,
        slope_ramp=dip.grade,
        slope_ford=design.cross_slope,
        manning_n=design.manning_n,
        z_floor=layout.z_floor,
        z_ford_toe=layout.z_toe,
        z_tail=layout.z_tail,
        y_unif_m=result.normal_depth,
        y_weir_m=result.critical_depth,
        y_stream_m=result.tail_depth,
        depth_m=result.depth,
        ford_fb_m=dip.rise - result.depth,
        z_head=design.z_head,
        v_out_ms=design.outlet_velocity,
        d50_m=design.d50,
        d50_up_m=design.d50_upstream,
        apron_m=apron or design.apron,
        apron_up_m=LEAST_APRON,
        cutoff_m=cutoff or design.cutoff,
    )
    _put_vents(record, design)
    record.warn(*(f"{check}." for check in design.checks if not check.passes), *design.warnings)
    sizes = {"apron_m": apron, "cutoff_m": cutoff}
    if ours := [name for name, given in sizes.items() if not given and not record.is_locked(name)]:
        record.warn(
            f"No source sizes a ford's protection: Cauce's own first figure is in "
            f"{' and '.join(ours)}. Check it against scour, and lock yours."
        )
    if idle := idle_in_a_ford(filter(record.is_locked, record.values)):
        record.warn(f"The ford is not computed from the locked {', '.join(idle)}: unlock it.")
    if result.tail_depth > max(result.normal_depth, result.critical_depth):
        record.note("The stream's own level sets the depth on the road.")


def _put_vents(record: Record, design: FordDesign) -> None:
    culvert, shared = design.layout.culvert, design.vents_open
    if not (culvert and shared):
        return
    record.put_all(
        vent_m=culvert.shape.rise,
        barrels=culvert.barrels,
        barrel_m=culvert.length,
        z_inlet=culvert.z_inlet,
        z_outlet=culvert.z_outlet,
        z_low=design.layout.z_low,
        hw_weir_m=design.weir_head,
        z_open=shared.z_head,
        q_vent_m3s=shared.through,
        q_over_m3s=shared.over,
        v_vent_ms=shared.culvert.outlet_velocity,
    )
    if head := design.weir_head:
        square = design.dip.skewed(design.layout.skew_deg)
        length = level_length(square.floor, square.side, head)
        record.put("ford_kc", (shared.through + shared.over) / (length * head**1.5))
    record.note("depth_m, z_head and the freeboard are with the vents blocked.")
