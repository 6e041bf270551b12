"""How pressure pipes, their nodes and pump stations are drawn."""

from __future__ import annotations

from .labels import Columns, place
from .look import Look
from .symbols import Rule, line, marker

_BLUE = "#0077b6"
_WIDTH = 'scale_linear(coalesce("diam_mm", 0), 25, 400, 0.3, 1.1)'


def _pipe(columns: Columns) -> str:
    return "'Ø' || to_string(\"diam_mm\")" if "diam_mm" in columns else place(columns)


def _node(columns: Columns) -> str:
    name = '"node"' if "node" in columns else place(columns) or "''"
    return f"concat({name}, ' · ' || to_string(round(\"press_m\", 1)) || ' m')"


def _station(columns: Columns) -> str:
    pumps = 'if("pump_count" > 1, "pump_count" || \'×\', \'\') || "pump_model"'
    pumps = f'if(strpos("pump_model", \' + \'), "pump_model", {pumps})'
    has_pumps = "pump_model" in columns and "pump_count" in columns
    return f"concat({place(columns) or 'NULL'}, ' · ' || {pumps})" if has_pumps else place(columns)


_NODES = (
    Rule(marker("square", _BLUE, 3.0), "Source of supply", '"z_supply" IS NOT NULL'),
    Rule(marker("circle", "#ffffff", 1.8, _BLUE, 0.4), "Node", '"z_supply" IS NULL'),
)
POINTS = (
    Look(
        ("PUMPS",),
        ("need_h_m",),
        (Rule(marker("pentagon", _BLUE, 3.6), "Pump station"),),
        _station,
        labelled=True,
    ),
    Look(("PIPE_NODES",), ("press_m", "z_supply"), _NODES, _node, labelled=True),
)
LINES = Look(
    ("PIPES",),
    ("diam_mm", "frict_m"),
    (Rule(line(_BLUE, 0.5, varying_width=_WIDTH), "Pressure pipe"),),
    _pipe,
    labelled=True,
)
