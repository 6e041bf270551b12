"""The calculation of a crossing's protection, and the advice that cannot be computed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..design import protection as rules
from ..hydraulics.gradations import Gradation, class_for, classes
from ..hydraulics.riprap_methods import HEC23, METHODS, MTC
from ..notes import parse
from .sheets import Line, Values, figure, is_locked

_PIERS, _ABUTMENTS, _CLASSES = f"{HEC23}, 9.1", f"{HEC23}, 9.2", f"{HEC23}, table 9-1"
_FILTER, _GABIONS = f"{MTC}, 4.1.1.5.5 a, 3.3", f"{MTC}, 4.1.1.5.5 b"
_OURS = "Cauce's own first figure"
_PARTS = {"abut": "abutment", "pier": "pier", "bank": "bank"}

#: For the report's checklist: the advice and its source.
PROTECTION_ADVICE: tuple[tuple[str, str], ...] = (
    ("Use angular stone, less than three times as long as it is thick.", _PIERS),
    ("Sink the riprap round piers and at abutments' toes flush with the bed.", f"{HEC23}, 9"),
    ("Found a new pier to stand without its riprap, which is not permanent.", f"{_GABIONS}.b.2"),
    ("Lay a granular filter or a geotextile under riprap and gabions.", f"{MTC}, 4.1.1.5.5"),
    ("Inspect and repair the riprap after floods.", f"{_GABIONS}.1"),
    ("Consider gabions where rock is dear, allowing for impact, rust, wear and theft.", _GABIONS),
    ("Screen and wash the gabions' fill, and check that the wall is stable.", _GABIONS),
)


def protection_lines(
    values: Values, methods: Iterable[Values], inputs: Mapping[str, Any]
) -> Iterator[Line]:
    """``methods`` are the rows of the second table, and ``inputs`` the tool's parameters."""
    if any(n.tool == "protection" and n.level == "error" for n in parse(values.get("notes"))):
        return
    own = [row for row in methods if str(row["crossing"]) == str(values["id"])]
    for key, name, place in (("out", "d50_m", "outlet"), ("up", "d50_up_m", "upstream")):
        if values.get(f"{key}_class") and values.get(name):
            yield from _class_lines(values, key, values[name], place.capitalize())
    for key, part in _PARTS.items():
        rows = [row for row in own if row["rip_part"].endswith(part)]
        if not rows:
            continue
        yield from map(_method_line, rows)
        d50, title = values[f"{key}_d50_m"], part.capitalize()
        if not any(row["rip_adopt"] for row in rows):
            yield Line(f"{title} stone as adopted", figure(d50), f"{d50:.3f} m", "Given")
        yield from _class_lines(values, key, d50, title)
        for what, name, working, unit, source in _layout(values, key, rows, inputs):
            yield from _line(values, f"{title} riprap, {what}", name, working, unit, source)
    if values.get("z_riprap") is not None and values.get("z_gabion") is not None:
        working = f"{figure(values['z_gabion'])} + {rules.FREEBOARD}"
        yield from _line(values, "Top of the riprap", "z_riprap", working, "m", _ABUTMENTS)
    working = f"1.5 × {figure(inputs['GABION_MESH'])}"
    yield from _line(values, "Gabion fill", "gab_d_mm", working, "mm", _GABIONS)
    if values.get("gab_apr_m") is not None:
        working = f"1.5 × {values['gab_apr_m'] / 1.5:.2f}"
        what = "Gabion mattress, from the scour at the wall"
        yield from _line(values, what, "gab_apr_m", working, "m", _GABIONS)


def _line(
    values: Values, what: str, name: str, working: str, unit: str, source: str
) -> Iterator[Line]:
    if values.get(name) is not None:
        if is_locked(values, name):
            working, source = figure(values[name]), "Given"
        yield Line(what, working, f"{figure(values[name])} {unit}", source)


def _method_line(row: Values) -> Line:
    what = f"{row['rip_part'].capitalize()} stone, {METHODS[row['rip_method']].label}"
    if row["rip_d50_m"] is None:
        return Line(what, row["notes"].partition("Not run. ")[2], "Not run", row["rip_source"])
    what += ", adopted" * row["rip_adopt"]
    return Line(what, row["rip_work"], f"{row['rip_d50_m']:.3f} m", row["rip_source"])


def _gradation(values: Values, key: str, d50: float) -> Gradation:
    return classes().get(values[f"{key}_class"].strip().upper()) or class_for(d50)


def _class_lines(values: Values, key: str, d50: float, title: str) -> Iterator[Line]:
    stone = _gradation(values, key, d50)
    spans = {"D15": stone.d15, "D50": stone.d50, "D85": stone.d85}
    sizes = ", ".join(f"{name} {low:.2f} to {high:.2f}" for name, (low, high) in spans.items())
    working = f"Nominal {stone.nominal:.2f} for {d50:.3f}; {sizes}, D100 up to {stone.d100:.2f} m"
    source = _CLASSES if stone.name in classes() else "Class X, scaled up by Cauce"
    source = "Given" if is_locked(values, f"{key}_class") else source
    yield Line(f"{title} riprap, class", working, stone.name, source)
    if layers := values.get(f"{key}_filt"):
        working = "Each layer over the one below: D15/D85 < 5 < D15/D15 < 40, and D50/D50 < 40"
        result = layers if layers == "none" else f"{layers} mm"
        source = "Given" if is_locked(values, f"{key}_filt") else _FILTER
        yield Line(f"{title} filter, D15/D50/D85 from the soil up", working, result, source)


def _layout(
    values: Values, key: str, rows: list[Values], inputs: Mapping[str, Any]
) -> Iterator[tuple[str, str, str, str, str]]:
    """What, field, working, unit and source. The working of an empty field is never shown."""

    def shown(name: str) -> str:
        return figure(values.get(name))

    stone = _gradation(values, key, values[f"{key}_d50_m"])
    median = figure(rules.laid_d50(values[f"{key}_d50_m"], stone))
    wet, thickness = f"{rules.UNDER_WATER} × " * bool(inputs["UNDER_WATER"]), shown(f"{key}_t_m")
    lowering = " + ".join(filter(None, map(shown, ("ys_cont_m", "ys_long_m", "ys_bend_m"))))
    if key == "pier":
        width, length, reach = map(shown, ("pier_w_m", "pier_l_m", "pier_ext_m"))
        stones = f"{wet}3 × {median}"
        working = f"max({stones}, {lowering})" if shown("ys_cont_m") else stones
        yield "thickness", "pier_t_m", working, "m", _PIERS
        yield "extent", "pier_ext_m", f"{inputs['PIER_REACH']:g} × {width}", "m", _PIERS
        yield "overall width", "pier_all_m", f"{width} + 2 × {reach}", "m", _PIERS
        yield "width of filter", "pier_fil_m", f"{width} + 2 × 2/3 × {reach}", "m", _PIERS
        area = f"(({width} + 2 × {reach}) × ({length} + 2 × {reach}) − {width} × {length})"
        yield "volume", "pier_m3", f"({shown('spans')} − 1) × {thickness} × {area}", "m³", _OURS
        return
    source = _ABUTMENTS if key == "abut" else "As at an abutment; Cauce's own choice"
    yield "thickness", f"{key}_t_m", f"{wet}max(1.5 × {median}, {figure(stone.d100)})", "m", source
    height = values.get(f"{key}_h_m") or 0.0
    working = f"{height - rules.FREEBOARD:.2f} + {rules.FREEBOARD}"
    yield "height", f"{key}_h_m", working, "m", source
    face = f"{figure(height)} × {math.hypot(1, inputs['RIPRAP_SLOPE']):.4f}"
    toe = shown(f"{key}_toe_m")
    if key == "bank":
        yield "apron", "bank_toe_m", f"1.5 × ({lowering})", "m", "As for gabions; " + _OURS
        yield "per metre", "bank_m3_m", f"{thickness} × ({face} + {toe})", "m³/m", _OURS
        yield "volume", "bank_m3", f"{shown('bank_m3_m')} × {shown('bank_len_m')}", "m³", _OURS
        return
    depth = figure(max((row["rip_y_m"] for row in rows), default=None))
    yield "apron", "abut_toe_m", f"min(2 × {depth}, {rules.MOST_TOE})", "m", source
    yield "return", "abut_ret_m", f"max(2 × {depth}, {inputs['RIPRAP_RETURN']:g})", "m", source
    sloping = shown("abutment").strip().lower() == "spill_through"
    front = f"({toe} + {face})" if sloping else toe
    length = shown("abut_len_m") or shown("pier_l_m")
    area = f"{length} × {front} + {shown('abut_ret_m')} × ({toe} + {face})"
    yield "volume", "abut_m3", f"2 × {thickness} × ({area})", "m³", _OURS
