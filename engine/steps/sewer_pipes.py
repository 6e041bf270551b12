"""One pipe of a storm network: its design flow, then its size and levels."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from ..design.sewers import Limits, Run, choose
from ..errors import CauceError
from ..fields import FIELDS, names
from ..hydraulics.sewer_flow import uniform
from .parameters import Inputs
from .records import Record
from .sewer_inlets import Storm, Water, rational
from .sewer_rows import check, checked_bore, optional, put_flow, put_limits, roughness

OWNED = (
    *("length_m", "return_yr", "tc_min", "i_mm_h", "q_m3s", "travel_min"),
    *("diam_m", "v_min_ms", "v_max_ms"),
    *names("Sewer flow", "Sewer pipe", "Sewer levels", "Sewer limits"),
)
#: What the engineer may have typed on a line that was never designed.
TYPED = (
    *("q_m3s", "diam_m", "slope_sew", "z_inv_up", "z_inv_dn", "v_min_ms", "v_max_ms"),
    *names("Sewer limits"),
)
_NUMBERS = tuple(name for name in OWNED if FIELDS[name].kind != "text")
_PART_EXCEEDS = 1.1  # ours
_SLOPES_AGREE = 0.02


def gathered(arrivals: Sequence[Water]) -> Water:
    """Areas and steady flows add; the time and the peak are the greatest."""
    return Water(
        sum(water.area for water in arrivals),
        sum(water.effective for water in arrivals),
        sum(water.steady for water in arrivals),
        max((water.minutes for water in arrivals if water.effective), default=0.0),
        max((water.runoff for water in arrivals), default=0.0),
    )


def design_flow(record: Record, arrivals: Sequence[Water], storm: Storm, inputs: Inputs) -> Water:
    """The water that leaves a node. Its time is that at the node."""
    total = gathered(arrivals)
    area, effective = record.put("sum_a_ha", total.area), record.put("sum_ca_ha", total.effective)
    steady, held = record.put("q_fix_m3s", total.steady), record.put("q_held_m3s", total.runoff)
    minutes, rain = 0.0, 0.0
    if effective:
        record.put_all(return_yr=inputs["RETURN_PERIOD"], tc_min=total.minutes)
        minutes = record.positive("tc_min")
        duration = record.put("rain_min", max(minutes, storm.least_minutes))
        rain = record.put("i_mm_h", storm.intensity(record, duration))
    runoff = record.put("q_rain_m3s", rational(effective, rain))
    if held > runoff:
        record.note("The rational flow is less than one that arrives, so that one is kept.")
    record.put("q_m3s", max(runoff, held) + steady)
    flow = optional(record, "q_m3s") or 0.0
    if flow < held + steady - 1e-4:
        record.warn("The locked flow is less than one that arrives: check it.")
    elif not record.is_locked("q_m3s") and len(arrivals) > 1:
        quick = _quick_peak(arrivals, storm) + steady
        if quick > _PART_EXCEEDS * flow:
            record.warn(
                f"The quicker areas alone give {quick:.3f} m³/s, more than the whole area at its "
                "longest time: consider locking q_m3s at that flow."
            )
    return Water(area, effective, steady, minutes, max(flow - steady, held))


def _quick_peak(arrivals: Sequence[Water], storm: Storm) -> float:
    """The greatest rational flow of the arrivals that have come in by some time."""
    wet = sorted((water for water in arrivals if water.effective), key=lambda w: w.minutes)
    if not wet or storm.curve is None:
        return 0.0
    sums = itertools.accumulate(water.effective for water in wet)
    rains = (storm.curve.intensity(max(water.minutes, storm.least_minutes)) for water in wet)
    return max(map(rational, sums, rains))


def size_pipe(
    record: Record,
    ground: tuple[float, float] | None,
    upstream: Sequence[Record],
    sizes: Sequence[float],
    inputs: Inputs,
) -> None:
    """``upstream`` are the sound pipes that arrive at its start."""
    flow, length = record.number("q_m3s") or 0.0, record.positive("length_m")
    limits = _limits(record, inputs)
    arriving = [
        (level, pipe.positive("diam_m"))
        for pipe in upstream
        if (level := pipe.number("z_inv_dn")) is not None
    ]
    largest = record.put("diam_in_m", max((p.positive("diam_m") for p in upstream), default=None))
    if record.is_locked("diam_m"):
        sizes = [checked_bore(record)]
    elif largest:
        sizes = [size for size in sizes if size >= largest] or [largest]
    slope = record.number("slope_sew" if record.is_locked("slope_sew") else "slope")
    given = record.number("z_inv_up"), record.number("z_inv_dn")
    laid = choose(Run(flow, length, ground, arriving, *given, slope), sizes, limits)
    if round(laid.slope, 6) <= 0:
        raise CauceError(
            f"Line {record.values['id']} runs uphill or level towards the outfall, at a slope of "
            f"{laid.slope:.4f}: correct its inverts or its slope, or the pipes upstream."
        )
    if slope is not None and abs(slope - laid.slope) > _SLOPES_AGREE * laid.slope:
        raise CauceError(
            f"The slope given is {slope:g}, but the locked inverts give {laid.slope:.5f}: remove "
            "one of the three."
        )
    bore, slope = record.put("diam_m", laid.diameter), record.put("slope_sew", laid.slope)
    z_up, z_down = record.put("z_inv_up", laid.z_up), record.put("z_inv_dn", laid.z_down)
    found = uniform(bore, flow, limits.manning_n, slope)
    record.put("y_sew_m", found.depth)
    put_flow(record, bore, found)
    if flow:
        record.put("travel_min", length / (60 * max(record.number("v_sew_ms") or 0.0, 1e-3)))
    else:
        record.warn("No water reaches this pipe: check the inlets upstream.")
    if arriving and z_up is not None:
        record.put("fall_in_m", min(level for level, _ in arriving) - z_up)
    if ground and z_up is not None:
        record.put_all(cov_up_m=ground[0] - z_up - bore, cov_dn_m=ground[1] - z_down - bore)
        if ground[1] > ground[0]:
            record.warn(
                f"Line {record.values['id']} runs uphill: the ground rises "
                f"{ground[1] - ground[0]:.2f} m along it, so the pipe gets deeper."
            )
    else:
        record.warn("The line has no ground levels, so its cover is not checked.")
    check(record, _NUMBERS)


def _limits(record: Record, inputs: Inputs) -> Limits:
    put_limits(record, inputs)
    record.put_all(
        cov_min_m=inputs["MIN_COVER"],
        dig_max_m=inputs["MAX_DEPTH"],
        mh_gap_m=inputs["MANHOLE_SPACING"],
    )
    return Limits(
        roughness(record, inputs),
        record.positive("fill_max"),
        record.positive("v_min_ms"),
        record.positive("v_max_ms"),
        optional(record, "cov_min_m") or 0.0,
        inputs["MIN_SLOPE"],
        inputs["MIN_DROP"],
    )
