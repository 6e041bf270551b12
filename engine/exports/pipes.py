"""Pressure pipes, their nodes and pump stations in the workbook and the drawing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ..language import tr
from .crossing_measures import product
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, number, positive, text
from .words import word


def _bore(values: Values, name: str = "diam_mm") -> str:
    bore = positive(values, name)
    return f"Ø{bore:g} mm" if bore else ""


def _length(values: Values, name: str, length: str, bore: str) -> Measure:
    item = Item(tr(name), "m", word("material", text(values, "material")), _bore(values, bore))
    if not item.size:
        return Measure(item, None, tr(f"A number above zero is needed in {bore}."))
    return product(item, values, length)


def _pipe_measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    yield _length(values, "Pressure pipe", "length_m", "diam_mm")


def _station_measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    models = text(values, "pump_model").split(" + ")
    if not models[0]:
        yield Measure(Item(tr("Pump"), tr("each")), None, tr("No pump was chosen: give CURVES."))
    elif len(models) == 1:
        yield product(Item(tr("Pump"), tr("each"), models[0]), values, "pump_count")
    else:
        for model, count in Counter(models).items():
            yield Measure(Item(tr("Pump"), tr("each"), model), count, str(count))
    yield _length(values, "Rising main", "main_m", "main_mm")
    if positive(values, "suct_m"):
        yield _length(values, "Suction pipe", "suct_m", "suct_mm")


def _node_caption(values: Values) -> str:
    pressure = number(values, "press_m")
    parts = (text(values, "node"), "" if pressure is None else f"{pressure:.1f} m")
    return " · ".join(filter(None, parts))


_PIPE = (
    *("id", "from_node", "to_node", "length_m", "diam_mm", "hw_c", "sum_k", "flow_ls"),
    *("v_bore_ms", "frict_m", "local_m", "z_piez_in", "z_piez_out", "status"),
)
_NODE = ("id", "node", "z_tap", "draw_ls", "arrive_ls", "z_piez", "press_m", "still_m", "status")
_STATION = (
    *("id", "need_ls", "lift_m", "need_h_m", "pump_type", "pump_model", "pump_count", "coupling"),
    *("run_ls", "run_h_m", "eff_pct", "shaft_kw", "npsh_av_m", "npsh_rq_m", "main_m", "main_mm"),
    "status",
)
ENTRIES = (
    Entry(
        "PIPES",
        "table",
        "Pressure pipes",
        "From pipes: a sheet, lengths by diameter, and the lines.",
        Pen("CAUCE-PIPES", 150, "Pressure pipes", 35),
        _bore,
        sheets=(Sheet("Pressure pipes", _PIPE),),
        measures=_pipe_measures,
    ),
    Entry(
        "PIPE_NODES",
        "table",
        "Pressure nodes",
        "From pipes: a sheet, and the points with their pressure.",
        Pen("CAUCE-PIPE-NODES", 150, "Pressure nodes"),
        _node_caption,
        sheets=(Sheet("Pressure nodes", _NODE),),
    ),
    Entry(
        "PUMPS",
        "table",
        "Pump stations",
        "From pumps: a sheet, the pumps and their pipes, and the points.",
        Pen("CAUCE-PUMPS", 170, "Pump stations"),
        lambda values: " · ".join(filter(None, (text(values, "id"), text(values, "pump_model")))),
        sheets=(Sheet("Pump stations", _STATION),),
        measures=_station_measures,
    ),
)
