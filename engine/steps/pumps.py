"""``pumps``: the head, pumps, operating point, power and suction of each station."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..design.pressure_rules import station_rules
from ..design.pump_choice import Duty, Station
from ..errors import CauceError
from ..fields import names
from ..formats.pump_curves import curves_text, read_pumps
from ..hydraulics import water
from ..hydraulics.pressure_pipes import Pipe
from ..hydraulics.pumps import Pump, System, pump_type
from ..progress import Progress
from ..report.pressure_lines import checksum
from . import pipe_walls as walls
from .own_report import own_report
from .parameters import Inputs, Outputs
from .pump_sets import CHOICE, chosen_duty
from .records import Edit, Record, require_features
from .typed_values import lock_typed

_OWNED = (
    *names("Pump station", "Pump working"),
    "hw_const",
    "v_min_ms",
    "v_max_ms",
    "row_check",
)


_TYPED = (*CHOICE, "npsh_rq_m", "eff_pct", "air_kpa", "v_min_ms", "v_max_ms")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    walls.check_velocities(inputs)
    pumps = read_pumps(inputs["CURVES"]) if inputs["CURVES"] else []
    edit = Edit(lock_typed(inputs["INPUT"], _TYPED, ["hw_const"]), "pumps", _OWNED)
    edit.apply(lambda record: _design(record, pumps, inputs), progress.part(0.0, 0.5))
    for record in edit.records:
        record.values["row_check"] = checksum(record.values)
    table = edit.table()
    return {"OUTPUT": table, **own_report(inputs, "Pump stations", "pump_chapter.stations", table)}


def _design(record: Record, pumps: Sequence[Pump], inputs: Inputs) -> None:
    walls.put_settings(record, inputs)
    station = _station(record, inputs)
    need, designed = record.number("duty_ls"), record.number("q_m3s")
    need = record.put("need_ls", 1000 * designed if need is None and designed else need)
    if need is None and not (pumps and record.is_locked("pump_model")):
        raise CauceError("duty_ls is empty: give the flow to pump, or lock a pump_model to check.")
    flow = head = 0.0
    if need is not None:
        if need <= 0:
            raise CauceError("The flow to pump is not above zero: correct duty_ls.")
        flow = need / 1000
        head = record.put("need_h_m", station.system.head(flow))
        if head <= 0:
            raise CauceError(
                "The water reaches the outlet by gravity: check z_intake and z_deliver."
            )
        record.put("pump_type", pump_type(head))
    found = chosen_duty(record, pumps, station, inputs["MAX_PUMPS"]) if pumps else None
    if found:
        flow, head = _put_duty(record, found)
        if need is None:
            record.put("pump_type", pump_type(head))
    else:
        record.note("No pump curves were given, so the figures are those of the flow to pump.")
    record.put_all(v_rise_ms=station.system.main.velocity(flow), npsh_av_m=station.npsh(flow))
    _put_power(record, station.weight * flow * head, found, inputs)
    if station.lift is None:
        record.warn("z_pump is empty, so the suction is not checked.")
    elif record.number("npsh_rq_m") is None:
        record.warn("The pump's required NPSH is not known: ask the maker, and lock npsh_rq_m.")
    record.warn(*(f"{rule}." for rule in station_rules(record.values) if not rule.passes))


def _level(record: Record, name: str) -> float:
    if (level := record.number(name)) is None:
        raise CauceError(f"{name} is empty: fill it in.")
    return level


def _pipe(record: Record, part: str, inputs: Inputs) -> Pipe:
    k, wider = walls.fittings(record, f"{part}_fit", has_exit=part == "main")
    pipe = Pipe(
        record.positive(f"{part}_m"),
        walls.diameter(record, f"{part}_mm"),
        walls.roughness(record, f"{part}_c", f"{part}_hw_c", inputs),
        k + walls.amount(record, f"{part}_k"),
        wider,
        record.positive("hw_const"),
    )
    record.put(f"{part}_sum_k", pipe.total_k)
    return replace(pipe, k=walls.amount(record, f"{part}_sum_k"), widens_to=())


def _station(record: Record, inputs: Inputs) -> Station:
    for name in ("v_min_ms", "v_max_ms", "run_ls", "run_h_m"):
        walls.amount(record, name)  # a locked word is this row's error, and not the run's
    sump, axis = _level(record, "z_intake"), record.number("z_pump")
    static = _level(record, "z_deliver") - sump + walls.amount(record, "deliver_m")
    has_suction = any(record.values.get(f"suct_{end}") for end in ("m", "mm", "k", "fit"))
    suction = _pipe(record, "suct", inputs) if has_suction else None
    system = System(record.put("lift_m", static), _pipe(record, "main", inputs), suction)
    if not suction and axis is not None and axis > sump:
        record.warn("The pump is above the water but has no suction pipe: give suct_m and suct_mm.")
    if suction and axis is not None and not suction.k and record.number("suct_k") is None:
        record.warn(
            "The suction has no local loss, so its NPSH is overstated: list its entry and valves "
            "in suct_fit or suct_k."
        )
    given = [a for a in (record.number("altitude_m"), inputs["ALTITUDE"]) if a is not None]
    altitude = record.put("site_alt_m", given[0] if given else sump)
    if not -500 <= altitude <= 7000:
        raise CauceError(
            f"The altitude is {altitude:g} m: give one from -500 to 7000 in altitude_m."
        )
    if not given and axis is not None and not record.is_locked("site_alt_m"):
        record.warn("z_intake is taken as the altitude above the sea: give ALTITUDE to confirm it.")
    own = record.number("temp_c")
    celsius = record.put("site_t_c", inputs["TEMPERATURE"] if own is None else own)
    if not 0 <= celsius <= 100:
        raise CauceError(f"The water is at {celsius:g} °C: give 0 to 100 in temp_c.")
    record.put_all(
        air_kpa=water.air_pressure(altitude) / 1000,
        vapour_kpa=water.vapour_pressure(celsius) / 1000,
        gamma_knm3=water.unit_weight(celsius) / 1000,
    )
    air, vapour, weight = (
        1000 * record.positive(n) for n in ("air_kpa", "vapour_kpa", "gamma_knm3")
    )
    margin = record.put("npsh_gap_m", inputs["NPSH_MARGIN"])
    return Station(system, None if axis is None else axis - sump, air, vapour, weight, margin)


def _put_duty(record: Record, found: Duty) -> tuple[float, float]:
    point, pumps = found.point, found.pump_set.pumps
    record.put_all(pump_curve=curves_text(pumps), npsh_rq_m=found.npsh_required)
    flow, head = record.put("run_ls", 1000 * point.flow) / 1000, record.put("run_h_m", point.head)
    if abs(flow - point.flow) > 1e-6 or abs(head - point.head) > 1e-3:
        record.warn("The locked operating point is used, but the curves meet elsewhere.")
    for pump, (share, _) in zip(pumps, point.shares, strict=True):
        if share <= 0:
            record.warn(f"The pump {pump.name} gives no flow against the others: leave it out.")
    at_rest = [pump.heads[0][1] for pump in pumps]
    starts = sum(at_rest) if found.pump_set.in_series else min(at_rest)
    against = record.values["lift_m"] if found.pump_set.in_series or len(pumps) == 1 else head
    if starts < against and any(pump.stable != pump.heads for pump in pumps):
        record.warn("The pump's head at low flow is less than it must overcome: it may not start.")
    return flow, head


def _put_power(record: Record, watts: float, found: Duty | None, inputs: Inputs) -> None:
    given = record.put("water_kw", watts / 1000)
    if record.is_locked("shaft_kw"):
        shaft = record.positive("shaft_kw")
    elif found and found.power and not record.is_locked("eff_pct"):
        shaft = found.power / 1000
    elif record.put("eff_pct", inputs["EFFICIENCY"]) is not None:
        shaft = 100 * given / record.positive("eff_pct")
        record.note("The efficiency is the engineer's, and not from a pump curve.")
    else:
        record.note("The efficiency is not known, so there is no shaft power: give EFFICIENCY.")
        return
    record.put("shaft_kw", shaft)
    if shaft and record.put("eff_pct", 100 * given / shaft) > 100:
        record.warn("The efficiency is over 100 %: check the units of the pump's power.")
