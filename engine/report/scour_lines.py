"""A bridge's scour, from its attributes and its rows in the table of methods."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..design.scour import METHODS, PARTS
from ..fields.scour import of_check_flood
from ..hydraulics.scour.sediment import critical_velocity
from ..hydrology.sources import MTC, TEXTBOOK
from .sheets import Line, Values, figure, filled
from .symbols import SCOUR

_SUPPORTS = {
    "pier": ("pier", "Total scour, piers"),
    "left": ("abl", "Total scour, left abutment"),
    "right": ("abr", "Total scour, right abutment"),
}
_PARTS_OF_FLOW = (("Approach velocity", "app"), ("Opening velocity", "open"))


def scour_lines(values: Values, methods: Iterable[Values]) -> Iterator[Line]:
    """``methods`` are rows of the METHODS output; those of other crossings are passed over."""
    own = [row for row in methods if row["crossing"] == values["id"]]
    if not own:
        if values.get("structure") == "bridge":
            yield Line("Scour", "See the notes of this crossing", "Not computed", "")
        return
    for flood in dict.fromkeys(row["flood"] for row in own):
        seen = values
        if flood == "check":
            seen = {name: values.get(of_check_flood(name), value) for name, value in values.items()}
        rows = [row for row in own if row["flood"] == flood]
        for line in (*_flow_lines(seen), *_method_lines(seen, rows), *_total_lines(seen, rows)):
            what = f"{line.what}, check flood" if flood == "check" else f"{line.what}, design flood"
            yield replace(line, what=what)
    levels = [z for z in (values["z_scour"], values["z_scour_r"]) if z is not None]
    if values["z_found"] is not None and levels:
        below = min(levels) - values["z_found"]
        working = f"min({', '.join(map(figure, levels))}) − {below:.2f}"
        source = f"At least 1.0 to 1.5 m below the scour; {TEXTBOOK}"
        yield Line("Foundation level", working, f"{values['z_found']:.2f} m", source)


def _flow_lines(values: Values) -> Iterator[Line]:
    for label, part in _PARTS_OF_FLOW:
        flow, width, depth = (values[n] for n in (f"q_{part}_m3s", f"w_{part}_m", f"y_{part}_m"))
        if flow and width and depth:
            working = f"{figure(flow)} / ({figure(width)} × {figure(depth)})"
            result = f"{values[f'v_{part}_ms']:.2f} m/s"
            yield Line(label, working, result, "Flow over width and mean depth", "V = Q/(W y)")
    if values["bed_state"] and values["y_app_m"] and values["bed_d50_mm"]:
        working = filled("6.19 × {y_app_m}^(1/6) × ({bed_d50_mm}/1000)^(1/3)", values)
        critical = critical_velocity(values["y_app_m"], values["bed_d50_mm"] / 1000)
        result, formula = f"{critical:.2f} m/s: clear water", "Vc = 6.19 y^(1/6) D₅₀^(1/3)"
        if values["bed_state"] == "live":
            result = f"{critical:.2f} m/s: live bed"
        yield Line("Critical velocity", working, result, f"{MTC}, eq 86", formula)


def _method_lines(values: Values, rows: list[Values]) -> Iterator[Line]:
    for part, label in PARTS.items():
        short = _SUPPORTS[part][0] if part in _SUPPORTS else "cont"
        tried = [row for row in rows if row["scour_part"] == part]
        if values.get(f"l_{short}_m") == 0 and not values[f"ys_{short}_m"]:
            yield Line(label, "The abutment obstructs no flow", "0.00 m", "")
            continue
        for row in tried:
            method = METHODS[part][row["scour_meth"]]
            remarks = [line.split(": ", 1)[-1] for line in (row["notes"] or "").splitlines()]
            working = ". ".join(filter(None, [row["ys_working"], " ".join(remarks)]))
            result = "Not run" if row["ys_m"] is None else f"{row['ys_m']:.2f} m"
            if row["ys_adopted"]:
                result = f"{row['ys_m']:.2f} m, adopted"
            kind = "abutment" if short in ("abl", "abr") else short
            formula = SCOUR.get((kind, row["scour_meth"]), "") if row["ys_m"] is not None else ""
            yield Line(f"{label}, {method.label}", working, result, method.source, formula)
        depth = values[f"ys_{short}_m"]
        if tried and depth is not None and not any(row["ys_adopted"] for row in tried):
            yield Line(label, "Locked", f"{depth:.2f} m, adopted", "The engineer")


def _total_lines(values: Values, rows: list[Values]) -> Iterator[Line]:
    lasting = "".join(f" + {figure(values[n])}" for n in ("ys_long_m", "ys_bend_m") if values[n])
    for part, (short, label) in _SUPPORTS.items():
        total, terms = values[f"yt_{short}_m"], (values["ys_cont_m"], values[f"ys_{short}_m"])
        if total is None or None in terms:
            continue
        included = any(r["ys_adopted"] and r["with_cont"] for r in rows if r["scour_part"] == part)
        working = ("max({}, {})" if included else "{} + {}").format(*map(figure, terms)) + lasting
        source = "The local figure includes contraction" if included else f"Sum of the parts; {MTC}"
        yield Line(label, working, f"{total:.2f} m", source)
    if values["z_scour"] is not None:
        bed = "z_bed" if values.get("z_brg_bed") is None else "z_brg_bed"
        z_bed, total = values.get(bed), values["ys_total_m"]
        working = "The lowest of each support's ground less its total scour"
        if (
            z_bed is not None
            and total is not None
            and abs(z_bed - total - values["z_scour"]) < 2e-3
        ):
            working = f"{figure(z_bed)} − {figure(total)}"
        yield Line("Scour level", working, f"{values['z_scour']:.2f} m", "")
