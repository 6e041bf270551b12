"""The four cases of a circular sewer: its diameter, slope, flow or depth from the others."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import CauceError
from ..hydraulics.sewer_flow import (
    SewerFlow,
    circle,
    diameter_for,
    flow_at,
    slope_for,
    uniform,
)
from ..progress import Progress
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .sewer_rows import check, checked_bore, commercial_sizes, put_flow, put_limits, roughness
from .typed_values import lock_typed

_TERMS = ("diam_m", "slope_sew", "q_m3s", "y_sew_m")
_LIMITS = ("fill_max", "v_min_ms", "v_max_ms")
_OWNED = ("n_sewer", "q_full_m3s", "v_full_ms", "fill_yd", "v_sew_ms", "v_low_ms", *_LIMITS)


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    sizes = commercial_sizes(inputs)
    given = lock_typed(inputs["INPUT"], _LIMITS, ["n_sewer"])
    edit = Edit(given, "sewercases", (*_OWNED, "solved"), _TERMS)
    edit.apply(lambda record: _solve(record, sizes, inputs), progress)
    table = edit.table()
    return {"OUTPUT": table, **own_report(inputs, "Sewer cases", "sewer_chapters.cases", table)}


def _solve(record: Record, sizes: Sequence[float], inputs: Inputs) -> None:
    for name in set(str(record.before.get("solved") or "").split()) & set(_TERMS):
        record.put(name, None)
    if record.number("slope") is not None:
        record.put("slope_sew", record.positive("slope"))
    missing = [name for name in _TERMS if record.number(name) is None]
    if len(missing) != 1 and missing != ["diam_m", "y_sew_m"]:
        raise CauceError(
            "Give exactly three of diam_m, slope_sew, q_m3s and y_sew_m, or only slope_sew "
            "and q_m3s."
        )
    n = roughness(record, inputs)
    put_limits(record, inputs)
    if missing == ["diam_m"]:
        raise CauceError("The depth follows from the diameter chosen: clear y_sew_m.")
    record.put("solved", " ".join(missing))
    if "diam_m" in missing:
        flow, slope = record.positive("q_m3s"), record.positive("slope_sew")
        needed = diameter_for(flow, record.positive("fill_max"), n, slope)
        record.put("diam_m", next((size for size in sizes if size >= needed), sizes[-1]))
    bore = checked_bore(record)
    if "y_sew_m" in missing:
        found = uniform(bore, record.positive("q_m3s"), n, record.positive("slope_sew"))
        record.put("y_sew_m", found.depth)
    else:
        found = _at_depth(record, bore, n, missing[0])
    put_flow(record, bore, found)
    if record.number("q_silt_ls") is not None:
        least = uniform(bore, record.positive("q_silt_ls") / 1000, n, record.positive("slope_sew"))
        record.put("v_low_ms", least.velocity)
    check(record, _OWNED)


def _at_depth(record: Record, bore: float, n: float, missing: str) -> SewerFlow:
    depth = record.positive("y_sew_m")
    if depth > bore:
        raise CauceError(f"y_sew_m is {depth:g}, more than the diameter: correct it.")
    if missing == "slope_sew":
        flow = record.positive("q_m3s")
        slope = slope_for(bore, depth, n, flow)
    else:
        slope = record.positive("slope_sew")
        flow = flow_at(bore, depth, n, slope)
    record.put(missing, slope if missing == "slope_sew" else flow)
    pipe, full = circle(bore), flow_at(bore, bore, n, slope)
    return SewerFlow(depth, flow / float(pipe.area_at(depth)), full, full / pipe.area)
