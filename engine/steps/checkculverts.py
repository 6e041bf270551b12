"""``checkculverts``: how each existing culvert performs, and which to replace first."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..design.culverts import CulvertDesign
from ..design.inventory import (
    Assessment,
    Existing,
    assess,
    class_of,
    listed_option,
    performance_curve,
    replacement,
    return_period_of,
)
from ..design.selection import Choice
from ..design.standard import CLASSES, Standard
from ..errors import CauceError
from ..fields import names
from ..hydraulics.overtopping import CrossingFlow
from ..progress import Progress
from ..table import Table
from .basin_floods import floods_by_period, replacement_flows
from .culvert_measures import measure
from .culvert_rows import read_culvert, road_assumptions
from .culvert_words import known_word
from .parameters import Inputs, Outputs
from .records import Edit, Record, new_table, require_features
from .standards import chosen_standard

#: ``size`` writes these too, and they must survive on its bridges and fords.
_SHARED = (
    "z_head",
    "hw_in_m",
    "hw_out_m",
    "control",
    "flow_type",
    "depth_m",
    "v_out_ms",
    "q_over_m3s",
)
_CURVE = ("id", "q_m3s", "q_bar_m3s", "z_tail", *_SHARED)
_FITTED_RATIO = 3.0  # the inlet tests reached this headwater over rise


@dataclass(frozen=True)
class _Checked:
    record: Record
    found: Assessment
    curve: list[dict[str, Any]]


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    standard = chosen_standard(inputs)
    owned = names("Culvert check", "Blocked inlet", "Replacement")
    edit = Edit(inputs["INPUT"], "checkculverts", owned, _SHARED)
    checked: list[_Checked] = []

    def check(record: Record) -> None:
        structure = known_word("structure", record.text("structure"))
        if structure in ("bridge", "ford"):
            record.note(f"This is a {structure}, so it is not checked.")
        else:
            checked.append(_check(record, inputs, standard))

    progress.at(0.0, "Checking the culverts.")
    edit.apply(check, progress)
    failing = [row for row in checked if not row.found.passes]
    for place, row in enumerate(sorted(failing, key=lambda r: r.found.urgency, reverse=True), 1):
        row.record.put("priority", place)
    progress.info(f"Of {len(checked)} culverts checked, {len(failing)} fail the standard.")
    output = edit.table()
    return {"OUTPUT": output, "CURVES": _curves(checked, output.columns["id"])}


def _check(record: Record, inputs: Inputs, standard: Standard) -> _Checked:
    record.put_all(**dict.fromkeys(_SHARED))
    water, bulking = measure(record, "q_m3s"), measure(record, "bulking") or 1.0
    if water is None:
        raise CauceError("q_m3s is empty: run flows first, or fill it in.")
    flow, share = water * bulking, measure(record, "blocked")
    allowed = measure(record, "blockage") or 0.0  # what size designs for
    share = allowed or inputs["BLOCKED"] if share is None else share
    existing = read_culvert(record, flow, inputs, standard)
    floods = {years: q * bulking for years, q in floods_by_period(record).items()}
    area = record.number("area_km2") or 0.0
    importance = record.choice("importance", CLASSES) or standard.importance(area)
    flows = {name: q * bulking for name, q in replacement_flows(record, water).items()}

    clear = assess(existing, flow, standard)
    blocked = assess(existing.with_blockage(share), flow, standard) if share else None
    designed = existing.with_blockage(allowed)
    needed = None if clear.passes else replacement(designed, flows, importance, standard)

    _put_clear(record, existing, clear)
    limits = {"t_cap_yr": clear.capacity, "t_top_yr": clear.overtops_at}
    if blocked:
        _put_blocked(record, blocked, share)
        limits |= {"t_capb_yr": blocked.capacity, "t_topb_yr": blocked.overtops_at}
    if floods:
        _put_periods(record, limits, floods)
    if needed:
        _put_replacement(record, needed)
    _caveats(record, existing, clear, blocked or clear, standard)
    own = class_of(existing, standard)
    if flows[own] > flow:
        record.warn(
            f"It is checked at q_m3s, but a new culvert of its kind is designed for the flow of "
            f"the {own} class, {flows[own]:.3f} m³/s."
        )
    curve = [
        {"q_m3s": q, "z_tail": existing.outfall.level(q), **_hydraulics(result)}
        for q, result in performance_curve(existing, clear).items()
    ]
    return _Checked(record, clear, curve)


def _hydraulics(result: CrossingFlow) -> dict[str, Any]:
    barrel = result.culvert
    return {
        "z_head": result.z_head,
        "hw_in_m": barrel.inlet_depth,
        "hw_out_m": barrel.outlet_depth,
        "control": barrel.control if result.through else None,
        "flow_type": barrel.flow_type,
        "depth_m": barrel.barrel_depth,
        "v_out_ms": barrel.outlet_velocity,
        "q_over_m3s": result.over,
        "q_bar_m3s": result.through,
    }


def _verdict(found: Assessment) -> str:
    return "pass" if found.passes else "fail"


def _put_clear(record: Record, existing: Existing, found: Assessment) -> None:
    culvert = existing.culvert
    broken = ("Road overtopped" if check.key == "z_road" else check.label for check in found.broken)
    record.put_all(
        **_hydraulics(found.result),
        verdict=_verdict(found),
        fails="; ".join(broken) or None,
        q_chk_m3s=found.flow,
        z_tail_chk=existing.outfall.level(found.flow),
        hw_ratio=(found.result.z_head - culvert.z_inlet) / culvert.shape.rise,
        q_cap_m3s=found.capacity,
        q_ratio=found.load if math.isfinite(found.load) else None,
        q_top_m3s=found.overtops_at,
    )
    record.warn(*(f"{check}." for check in found.broken))


def _put_blocked(record: Record, found: Assessment, share: float) -> None:
    record.put_all(
        blk_share=share,
        verdict_b=_verdict(found),
        z_head_b=found.result.z_head,
        qoverb_m3s=found.result.over,
        q_capb_m3s=found.capacity,
        q_topb_m3s=found.overtops_at,
    )


def _put_periods(
    record: Record, limits: dict[str, float | None], floods: dict[float, float]
) -> None:
    outside: dict[str, list[str]] = {}
    for name, flow in limits.items():
        if flow is None:
            continue
        years = return_period_of(flow, floods)
        record.put(name, years)
        if years is None:
            under = flow < min(floods.values())
            side = f"under {min(floods):g}" if under else f"over {max(floods):g}"
            outside.setdefault(side, []).append(name)
    for side, fields in outside.items():
        record.note(f"{', '.join(fields)}: {side} years, outside the basin's flows.")


def _put_replacement(record: Record, needed: Choice) -> None:
    if isinstance(needed.design, CulvertDesign):
        option = needed.design.option
        record.put_all(
            new_size=f"{option}, {option.material}",
            new_shape=option.shape,
            new_span_m=option.span,
            new_rise_m=option.rise,
            new_count=option.barrels,
        )
        if needed.design.raise_by:
            record.warn(f"The new culvert needs the road {needed.design.raise_by:.2f} m higher.")
    else:
        record.put("new_size", "bridge" if needed.structure_class == "bridge" else "ford")
        record.note("No culvert of the standard's catalogue passes here: run size for the site.")


def _caveats(
    record: Record, existing: Existing, clear: Assessment, worst: Assessment, standard: Standard
) -> None:
    road, culvert = existing.road, existing.culvert
    if road and (assumed := road_assumptions(record, road)):
        record.note(assumed, "warning" if worst.result.over else "note")
    if road and existing.outfall.level(clear.flow) > road.z:
        record.warn("The tailwater is above the road, which floods whatever the culvert's size.")
    elif not clear.capacity:
        record.warn("The tailwater alone is above the headwater limit, so there is no capacity.")
    if clear.result.culvert.inlet_depth > _FITTED_RATIO * culvert.shape.rise:
        record.warn("The headwater is over three times the rise, beyond the tests of the inlets.")
    if listed_option(standard, existing.material) is None:
        record.warn(f"The standard has no velocity limit for {existing.material}: check v_out_ms.")
    if locked := [name for name in _SHARED if record.is_locked(name)]:
        record.warn(f"The verdict uses computed values, not the locked {', '.join(locked)}.")


def _curves(checked: list[_Checked], id_kind: str) -> Table:
    table = new_table(_CURVE, (point for row in checked for point in row.curve))
    ids = (row.record.values["id"] for row in checked for _ in row.curve)
    for feature, culvert_id in zip(table.features, ids, strict=True):
        feature.values["id"] = culvert_id
    table.columns["id"] = id_kind
    return table
