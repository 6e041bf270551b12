"""The chapter on pump stations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..design.pressure_rules import station_rules
from ..fields import FIELDS
from ..formats.pump_curves import curves_from
from ..hydraulics.pressure_pipes import Pipe
from ..hydraulics.pumps import TYPES, Pump, System, combined, operating_point
from ..hydraulics.water import ATMOSPHERE, IAPWS
from ..hydrology.sources import TEXTBOOK
from ..table import Table
from .columns import field_table, locks
from .document import Block, Cell, Heading, Paragraph, Picture, Tabular, Verbatim, joined
from .figures import LIMIT, WATER, embedded
from .pressure_lines import alerts, edited, friction_source, is_intact, worked
from .row_sheets import GIVEN, SETTING, rows_of, rule_table
from .sheets import Values, figure, filled, has
from .study import Study

_SUMMARY = ("id", "need_ls", "need_h_m", "run_ls", "run_h_m", "shaft_kw", "npsh_av_m", "npsh_rq_m")
_MOST_PLOTS = 30


def stations(table: Table) -> list[Block]:
    return [*alerts(rows_of(table), "Pump station"), *pumps(table)]


def pumps(table: Table, study: Study | None = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        "The system curve is the static head plus the losses of the suction and the main, with the "
        "velocity head at the outlet. The pumps run where their curve meets it: in series their "
        f"heads add, and in parallel their flows ({TEXTBOOK}, 2.3). A curve is straight between "
        "the maker's points, and is never extended. Water hammer is not checked."
    )
    yield friction_source(rows)
    yield from edited(rows, "pumps")
    yield field_table(_SUMMARY, rows)
    for number, row in enumerate(rows):
        if is_intact(row) and (row["status"] != "error" or _curves(row)):
            yield Heading(f"Pump station {row['id']}", 2)
            yield from _station(row, number < _MOST_PLOTS)


def _station(row: Values, is_plotted: bool) -> Iterator[Block]:
    system, curves = _system(row), _curves(row)
    if curves:
        yield Paragraph(joined(Verbatim(row["pump_model"]), _set_name(row), by=": "), "strong")
    if row["status"] != "error":
        lines = [line for line in _lines(row) if line[1]]
        body = [(what, working, Cell(source, "minor")) for what, working, source in lines]
        yield Tabular(("Quantity", "Working", "Source"), body, widths=(24, 50, 26))
        yield rule_table(station_rules(row), lambda key: GIVEN if key == "need_ls" else SETTING)
    if curves:
        yield _couplings(row, curves, system)
    if is_plotted:
        yield Picture(_plot(row, curves, system), "The system curve and the pumps")


def _system(row: Values) -> System:
    def pipe(part: str) -> Pipe:
        length, bore, c, k = (row[f"{part}_{end}"] for end in ("m", "mm", "hw_c", "sum_k"))
        return Pipe(length, bore / 1000, c, k, constant=row["hw_const"])

    return System(row["lift_m"], pipe("main"), pipe("suct") if _has_suction(row) else None)


def _has_suction(row: Values) -> bool:
    return has(row, "suct_m", "suct_mm", "suct_hw_c", "suct_sum_k")


def _curves(row: Values) -> list[Pump]:
    if not has(row, "pump_curve", "pump_count") or "pump_curve" in locks(row):
        return []
    curves = curves_from(row["pump_curve"])
    return curves * int(row["pump_count"]) if len(curves) == 1 else curves


def _in_series(row: Values) -> bool:
    return str(row["coupling"]).strip().lower() == "series"


def _set_name(row: Values) -> str:
    return _name(int(row["pump_count"]), _in_series(row))


def _name(count: int, in_series: bool) -> str:
    if count == 1:
        return "One pump"
    return f"{count} pumps in series" if in_series else f"{count} pumps in parallel"


def _loss(row: Values, part: str, flow: float) -> str:
    q, bore = figure(flow / 1000), figure(row[f"{part}_mm"] / 1000)
    length, c, k = (figure(row[f"{part}_{end}"]) for end in ("m", "hw_c", "sum_k"))
    friction = f"{figure(row['hw_const'])} × {length} × ({q} / {c})^1.852 / {bore}^4.871"
    return f"{friction} + {k} × ({q} / (0.785398 × {bore}^2))^2 / 19.62"


def _lines(row: Values) -> Iterator[tuple[str, str, str]]:
    def line(name: str, formula: str, source: str) -> tuple[str, str, str]:
        return FIELDS[name].alias, worked(row, name, formula), source

    def read(name: str, source: str) -> tuple[str, str, str]:
        return FIELDS[name].alias, figure(row[name]), GIVEN if name in locks(row) else source

    def head(flow: float, name: str) -> Iterator[tuple[str, str, str]]:
        parts = [("Loss in the suction (m)", "suct", system.suction)] * _has_suction(row)
        total = "{lift_m}"
        for what, part, pipe in (*parts, ("Loss in the main (m)", "main", system.main)):
            loss = f"{pipe.loss(flow / 1000) if pipe else 0:.3f}"
            total += f" + {loss}"
            yield what, f"{_loss(row, part, flow)} = {loss}", f"{TEXTBOOK}, eq 1.6"
        yield line(name, total, f"{TEXTBOOK}, eq 2.7")

    system, is_run = _system(row), has(row, "run_ls", "run_h_m", "pump_curve")
    static = "{z_deliver} − {z_intake}" + " + {deliver_m}" * bool(row["deliver_m"])
    yield line("lift_m", static, f"{TEXTBOOK}, eq 2.1 and 2.2")
    if row["need_ls"] is not None:
        yield read("need_ls", GIVEN)
        yield from head(row["need_ls"], "need_h_m")
    kind = TYPES[row["pump_type"]][1] if row["pump_type"] in TYPES else Verbatim(row["pump_type"])
    yield "Type of pump", kind, GIVEN if "pump_type" in locks(row) else f"{TEXTBOOK}, 2.4.1"
    if is_run:
        yield read("run_ls", "Where the curves meet")
        if "run_ls" in locks(row):
            yield read("run_h_m", "Where the curves meet")
        else:
            yield from head(row["run_ls"], "run_h_m")
    flow, total = ("run_ls", "run_h_m") if is_run else ("need_ls", "need_h_m")
    yield read("site_t_c", SETTING if row["temp_c"] is None else GIVEN)
    yield read("gamma_knm3", IAPWS)
    yield line("water_kw", f"{{gamma_knm3}} × {{{flow}}} / 1000 × {{{total}}}", "γ Q H")
    yield line("shaft_kw", "{water_kw} / ({eff_pct} / 100)", "γ Q H / η")
    if has(row, "npsh_av_m", "z_pump"):
        yield line("air_kpa", "101.325 × (1 − 0.0000225577 × {site_alt_m})^5.2559", ATMOSPHERE)
        yield read("vapour_kpa", IAPWS)
        heads = filled("({air_kpa} − {vapour_kpa}) / {gamma_knm3} − ({z_pump} − {z_intake})", row)
        lost = system.suction_loss(row[flow] / 1000)
        yield line(
            "npsh_av_m", f"{heads} − {lost:.3f}", f"Bernoulli from the sump ({TEXTBOOK}, 1.4)"
        )
        yield read("npsh_rq_m", "The maker's curve")
        yield read("npsh_gap_m", SETTING)


def _couplings(row: Values, curves: Sequence[Pump], system: System) -> Tabular:
    """What one pump does alone, and what two or all of them do in each coupling."""
    several = list(curves) if len(curves) > 1 else [curves[0]] * 2
    tried = [(_name(len(several), way), several, way) for way in (False, True)]
    if len(set(curves)) == 1:
        tried.insert(0, (_name(1, False), several[:1], False))
    body = []
    for name, chosen, way in tried:
        if point := operating_point(chosen, way, system):
            shares = dict.fromkeys(f"{1000 * q:.2f} L/s, {h:.2f} m" for q, h in point.shares)
            body.append((name, f"{1000 * point.flow:.2f}", f"{point.head:.2f}", "; ".join(shares)))
        else:
            body.append((name, "", "", "The curves do not meet"))
    head = ("Coupling", "Operating flow (L/s)", "Operating head (m)", "Each pump")
    return Tabular(head, body, (1, 2))


def _plot(row: Values, curves: Sequence[Pump], system: System) -> str:
    drawing = Figure(figsize=(7.0, 3.6))
    axes = drawing.subplots()
    whole = combined(curves, _in_series(row)) if curves else ()
    reach = max([(row["need_ls"] or 0) / 1000 * 1.3, *(q for q, _ in whole)])
    for number, pump in enumerate(dict.fromkeys(curves)):
        flows, heads = np.array(pump.heads).T
        colour, name = "#888888" if len(curves) > 1 else WATER, "" if number else "One pump"
        axes.plot(1000 * flows, heads, "o-", c=colour, ms=3, lw=1.2, label=name)
        reach = max(reach, flows[-1])
    if len(curves) > 1 and whole:
        flows, heads = np.array(whole).T
        axes.plot(1000 * flows, heads, c=WATER, label=_set_name(row))
    flows = np.linspace(0, reach, 80)
    axes.plot(1000 * flows, [system.head(q) for q in flows], c="#222222", label="System curve")
    tops = [system.static, *(h for _, h in whole), row["need_h_m"] or 0]
    for flow, head, name, mark, colour in (
        (row["need_ls"], row["need_h_m"], "Flow to pump", "s", "#8a5200"),
        (row["run_ls"], row["run_h_m"], "Operating point", "o", LIMIT),
    ):
        if flow is not None and head is not None:
            axes.plot(flow, head, mark, c=colour, label=name)
    axes.set(xlabel="Flow (L/s)", ylabel="Total head (m)", xlim=(0, None))
    axes.set_ylim(min(0, system.static), 1.3 * max(*tops, 1))
    axes.grid(color="#e5e5e5")
    axes.legend(fontsize=8)
    return embedded(drawing)
