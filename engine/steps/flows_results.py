"""What ``flows`` writes on a row: the flows, and what the engineer must know about them."""

from __future__ import annotations

import math

from ..design.standard import Standard
from ..errors import CauceError
from ..fields.flows import CLASS_FIELDS, PERIOD_FIELDS
from ..hydrology import overland, peaks
from ..hydrology.concentration import Limit
from ..hydrology.peak_methods import METHODS, Method
from .flows_basin import Basin, Result, check_period

#: Ours: an area within this factor of the standard's limit is shown both methods.
NEAR_LIMIT = 1.5
#: Ours: under about this area Creager's flow per km² falls as basins shrink, so it bounds nothing.
ENVELOPE_FROM_KM2 = 1.0


def put_flows(
    basin: Basin, standard: Standard, c_range: float | None, doubts: tuple[str, ...]
) -> None:
    record, method = basin.record, METHODS[basin.method]
    for years in basin.periods.values():
        if not math.isfinite(basin.flows[years]):
            raise CauceError(
                f"The {method.label} gives no flow for {years:g} years: {method.no_answer}."
            )
    for name, years in basin.periods.items():
        period_field, flow_field = CLASS_FIELDS[name]
        flow = record.put(flow_field, basin.flows[years])
        years = record.put(period_field, years)
        if name == basin.importance:
            record.put_all(return_yr=years, q_m3s=flow)
    if basin.method != "creager":
        for years, name in PERIOD_FIELDS.items():
            if math.isfinite(basin.flows.get(years, math.nan)):
                record.put(name, basin.flows[years])
        years = check_period(record, standard)
        if math.isfinite(basin.flows.get(years, math.nan)) and not record.is_locked("q_rare_m3s"):
            record.put_all(t_rare_yr=years, q_rare_m3s=basin.flows[years])
    if method.time:
        record.put("q_time_min", basin.values[method.time])
    record.put("t_comp_yr", basin.years)
    for name, flow in zip(("q_low_m3s", "q_high_m3s"), basin.interval, strict=False):
        record.put(name, flow)
    if method.rain != "none":
        record.warn(*doubts)
    _warn_of_range(basin, standard)
    shown = _put_comparison(basin, standard)
    if "rational" in shown:
        _put_range_of_c(basin, shown["rational"], c_range)
    if "izzard" in shown and shown["izzard"].flow > 0:
        _put_overland(basin, shown["izzard"])
    _check_envelope(basin)


def _broken(method: Method, result: Result) -> list[Limit]:
    return [m for m in method.limits if not m.low <= result.value(m.quantity) <= m.high]


def _warn_of_range(basin: Basin, standard: Standard) -> None:
    record, method, area = basin.record, METHODS[basin.method], basin.values["area_km2"]
    result, curve = basin.adopted, basin.curves[basin.years]
    for name in ("runoff_c", "cn"):
        if name in method.needs:
            basin.cover.warn_if_assumed(record, name)
    limit = None
    if basin.method == "rational":
        limit = standard.flows.rational_max_km2
    elif basin.method in ("scs", "triangular"):
        limit = standard.flows.hydrograph_max_km2
    if limit is not None and area > limit:
        record.warn(
            f"The standard advises the {method.label} up to {limit:g} km²; this is {area:.4g}."
        )
    for broken in _broken(method, result):
        value = result.value(broken.quantity)
        record.warn(f"The {method.label} is meant for {broken}; this is {value:.4g}.")
    if method.origin:
        record.warn(f"The {method.label} governs by your choice: it comes from {method.origin}.")
    if method.rain == "none":
        return
    shortest, longest = curve.minutes[0], curve.minutes[-1]
    if not shortest <= result.minutes <= longest:
        record.warn(
            f"The IDF covers {shortest:g} to {longest:g} min, and was extended to "
            f"{result.minutes:.0f}."
        )
    if record.values["q_m3s"] == 0 and not curve.depths.any():
        record.warn(f"The rain of {basin.years:g} years is zero, and so is the flow.")
    elif record.values["q_m3s"] == 0 and "cn" in method.needs:
        record.warn("The soil takes all the design rain, so the flow is zero: check cn.")


def _put_comparison(basin: Basin, standard: Standard) -> dict[str, Result]:
    """Writes the adopted method and those within their range, and returns them."""
    record, area, limit = basin.record, basin.values["area_km2"], standard.flows.rational_max_km2
    shown = {basin.method: basin.adopted}
    for name, (result, covered) in basin.compared.items():
        if covered and math.isfinite(result.flow) and not _broken(METHODS[name], result):
            shown[name] = result
    for name, result in shown.items():
        record.put(METHODS[name].field, result.flow)

    def doubt(name: str, text: str) -> None:
        record.note(text, "warning" if name == basin.method else "note")

    if (wu := shown.get("ipaiwu")) and wu.flow > wu.value("ceiling"):
        doubt(
            "ipaiwu",
            f"I-Pai-Wu's {wu.flow:.4g} m³/s is not credible: the excess rain itself falls at "
            f"{wu.value('ceiling'):.4g} m³/s.",
        )
    if (chow := shown.get("chow")) and chow.value("at_shortest"):
        doubt("chow", "Chow's flow may be greater in a shorter storm: extend CHOW_Z to lower d/tr.")
    if basin.by_size and limit / NEAR_LIMIT <= area <= limit * NEAR_LIMIT:
        _note_jump(basin, limit)
    elif basin.method != "rational" and "rational" in shown and area > limit:
        record.note(f"q_rat_m3s is beyond the standard's {limit:g} km² for the rational method.")
    return shown


def _note_jump(basin: Basin, limit: float) -> None:
    other = "scs" if basin.method == "rational" else "rational"
    if other not in basin.compared:
        return
    result, covered = basin.compared[other]
    flows = {basin.method: basin.adopted.flow, other: result.flow}
    basis = [
        f"{name} = {basin.values[name]:g} (assumed)"
        if name in basin.cover.assumed
        else f"{name} = {basin.values[name]:g}"
        for name in ("runoff_c", "cn")
    ]
    basin.record.note(
        f"The standard switches method at {limit:g} km², and the flow jumps: for {basin.years:g} "
        f"years this basin has {flows['rational']:.2f} m³/s by the rational method with "
        f"{basis[0]}, and {flows['scs']:.2f} m³/s by the SCS unit hydrograph with {basis[1]}"
        f"{'' if covered else ', on an extended IDF'}. Lock q_method to choose."
    )


def _put_range_of_c(basin: Basin, result: Result, spread: float | None) -> None:
    own = basin.values["runoff_c"]
    for name, field, sign in (("c_low", "q_clo_m3s", -1), ("c_high", "q_chi_m3s", 1)):
        end = basin.values.get(name)
        if end is None and spread is not None:
            end = min(max(own + sign * spread, 0.0), 1.0)
        if end is not None and (end > 1 or end > basin.values.get("c_high", 1)):
            basin.record.warn(f"{name} is {end:g}: keep c_low ≤ c_high ≤ 1.")
        elif end is not None:
            basin.record.put(field, result.flow * end / own)


def _put_overland(basin: Basin, result: Result) -> None:
    plane = (basin.values[name] for name in ("length_m", "slope_ch", "retardance"))
    points = overland.izzard(result.value("intensity"), *plane).hydrograph(result.minutes)
    pairs = (f"{t:.2f}:{share * result.flow:.4f}" for t, share in zip(*points, strict=True))
    basin.record.put("izz_hydro", " ".join(pairs))


def _check_envelope(basin: Basin) -> None:
    record, area = basin.record, basin.values["area_km2"]
    if area < ENVELOPE_FROM_KM2:
        return
    world = peaks.creager(peaks.WORLD_CREAGER_C, area)
    record.put("q_env_m3s", world)
    # Every class, because size may take a rarer one than the importance.
    above = [years for years in basin.periods.values() if basin.flows[years] > world]
    if above:
        years = max(min(above), basin.years)
        record.warn(
            f"The flow of {years:g} years, {basin.flows[years]:.4g} m³/s, is above "
            f"Creager's world envelope of {world:.4g} m³/s: check the rain, time and method."
        )
