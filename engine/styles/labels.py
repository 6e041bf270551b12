"""What a feature is called: on the map, in lists and in its map tip."""

from __future__ import annotations

from collections.abc import Collection
from html import escape

from ..fields import FIELDS
from ..language import tr
from .forms import alias
from .markup import element, literal

Columns = Collection[str]

_METRES = 'abs(round("station_m"))'
_STATION = (
    f"if(round(\"station_m\") < 0, '-', '') || to_int(floor({_METRES} / 1000)) || '+' || "
    f"lpad(to_int({_METRES} % 1000), 3, '0')"
)
_TIP = (
    *("road", "kind", "area_km2", "tc_min", "return_yr", "q_m3s", "z_head", "z_water"),
    *("v_out_ms", "verdict", "pond_m3", "sag_m", "stretch_m"),
)


def _number(name: str, decimals: int) -> str:
    """With a dot in every locale, as on the drawings and in the report."""
    written = f"replace(format_number(\"{name}\", {decimals}, 'en'), ',', '')"
    return f'if("{name}" IS NULL, NULL, {written})'


def _given(name: str, columns: Columns) -> str:
    return f'"{name}"' if name in columns else "NULL"


def _size(columns: Columns) -> str:
    """As 2×Ø1.20, 3.00×2.00 or Bridge 24.0 m; empty where there is no structure."""
    if "span_m" not in columns:
        return "NULL"
    structure, shape, barrels = (_given(n, columns) for n in ("structure", "shape", "barrels"))
    span, length = _number("span_m", 2), _number("span_m", 1)
    rise = _number("rise_m", 2) if "rise_m" in columns else "NULL"
    opening = f"if(lower({shape}) = 'circular', 'Ø' || {span}, {span} || concat('×' || {rise}))"
    count = f"if({barrels} > 1, {barrels} || '×', '')"
    cases = [
        f"WHEN {structure} = '{key}' THEN concat({literal(tr(word))}, ' ' || {length} || ' m')"
        for key, word in (("ford", "Ford"), ("bridge", "Bridge"))
    ]
    return "\n".join(("CASE", *cases, f"ELSE {count} || {opening}", "END"))


def place(columns: Columns) -> str:
    """The station to the metre, or else the id."""
    known = [f'to_string("{name}")' for name in ("station", "id") if name in columns]
    known = [_STATION, *known] if "station_m" in columns else known
    return f"coalesce({', '.join(known)})" if known else ""


def crossing(columns: Columns) -> str:
    """As 3+420 · 2×Ø1.20."""
    where, size = place(columns), _size(columns)
    if size == "NULL":
        return where
    return f"concat({where}, ' · ' || {size})" if where else size


def section(columns: Columns) -> str:
    return '"section"' if "section" in columns else place(columns)


def labeling(expression: str, kind: str) -> str:
    halo = element("text-buffer", bufferDraw=1, bufferSize=0.9, bufferColor="255,255,255,255")
    font = {"fontFamily": "Arial", "namedStyle": "Regular", "fontWeight": 50, "fontSize": 9}
    text = element(
        "text-style", halo, fieldName=expression, isExpression=1, textColor="0,0,0,255", **font
    )
    placements: dict[str, dict[str, object]] = {
        "marker": {"placement": 6, "dist": 3.3, "predefinedPositionOrder": "R,L,TR,BR,TL,BL,T,B"},
        "line": {"placement": 2, "dist": 0.5, "placementFlags": 10},
        "fill": {"placement": 0},
    }
    where = placements[kind]
    settings = (
        text,
        element("placement", priority=8 if kind == "marker" else 3, distUnits="MM", **where),
        element("rendering", drawLabels=1, obstacle=int(kind == "marker"), obstacleFactor=1),
    )
    return element("labeling", element("settings", *settings), type="simple")


def _as_text(expression: str) -> str:
    """So that a road called <script> is shown, not obeyed."""
    return f"replace(replace({expression}, '&', '&amp;'), '<', '&lt;')"


def map_tip(columns: Columns, title: str) -> str:
    """HTML with the main figures that a feature has, and its notes."""
    rows = []
    for name in (name for name in _TIP if name in columns):
        field = FIELDS[name]
        value = _as_text(f'"{name}"')
        if field.kind == "real":
            value = _number(name, min(field.decimals, 3))
        start = literal(f"<tr><td>{escape(alias(name), False)}&nbsp;</td><td><b>")
        rows.append(f"[% {start} || {value} || '</b></td></tr>' %]")
    parts = [f"<b>[% {_as_text(title)} %]</b>"] if title else []
    parts += ["<table>", *rows, "</table>"] if rows else []
    if "notes" in columns:
        notes = _as_text('"notes"')
        parts.append(f"[% '<p>' || replace({notes}, char(10), '<br>') || '</p>' %]")
    return "\n".join(parts)
