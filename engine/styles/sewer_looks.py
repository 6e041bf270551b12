"""Sewers, manholes, roofs and the drainage areas of blocks."""

from __future__ import annotations

from . import labels
from .look import Look
from .symbols import Rule, fill, line, marker

_SEWER = "#5e3c99"
_BORE = 'coalesce("diam_m", 0)'
_PIPES = tuple(
    Rule(line(_SEWER, width), label, f"{_BORE} >= {low} AND {_BORE} < {high}")
    for label, low, high, width in (
        ("Ø < 0.5 m", 0, 0.5, 0.45),
        ("Ø 0.5 – 1 m", 0.5, 1, 0.85),
        ("Ø ≥ 1 m", 1, 10**6, 1.4),
    )
)
_NODES = (
    Rule(marker("circle", "#b2abd2", 2.2), "Manhole", "\"node_kind\" = 'manhole'"),
    Rule(marker("triangle", _SEWER, 3.2), "Outfall", "\"node_kind\" = 'outfall'"),
    Rule(
        marker("square", "#ffffff", 1.6),
        "Street inlet",
        "coalesce(\"node_kind\", '') NOT IN ('manhole', 'outfall')",
    ),
)


def _pipe(columns: labels.Columns) -> str:
    """As Ø450 · 0.5 %."""
    return (
        "'Ø' || to_int(round(\"diam_m\" * 1000)) || ' · ' || round(\"slope_sew\" * 100, 2) || ' %'"
    )


def _node(columns: labels.Columns) -> str:
    return 'if("node_kind" = \'inlet\', NULL, "mh_name")'


_INLET = (Rule(marker("square", "#ffffff", 1.6), "Street inlet"),)
_ROOF = (Rule(fill("#e0821450", "#b35806", 0.3), "Roof"),)
_AREA = (Rule(fill("#b2abd230", _SEWER, 0.2), "Drained area"),)

SEWER_LOOKS = (
    Look(("MANHOLES",), ("node_kind", "mh_name"), _NODES, _node, labelled=True),
    Look((), ("block", "kerb_run_m"), _INLET, labels.place),
    Look(("SEWERS",), ("diam_m", "slope_sew"), _PIPES, _pipe, labelled=True),
    Look(("ROOFS",), ("down_mm",), _ROOF, labels.place),
    Look(("BLOCK_AREAS",), ("block", "kerb_run_m"), _AREA, labels.place),
)
