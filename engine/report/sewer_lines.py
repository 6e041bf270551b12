"""The formulas of a sewer and of an inlet, with the figures of their rows."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..design.sewers import DEPRESSION
from ..hydraulics.sewer_flow import circle
from ..hydrology.sources import MEXICO, TEXTBOOK
from .columns import Attributes
from .sewer_workings import OURS, step
from .sheets import Line, figure

_PIPE = f"{TEXTBOOK}, 6.1.1.4"
_PART_FULL = f"{TEXTBOOK}, eq 6.3-6.10"


def _figures(row: Attributes, names: str) -> list[str]:
    return [figure(row[name]) for name in names.split()]


def flow_lines(row: Attributes) -> Iterator[Line]:
    line = partial(step, row)
    effective, rain, runoff, held, steady = _figures(
        row, "sum_ca_ha i_mm_h q_rain_m3s q_held_m3s q_fix_m3s"
    )
    if rain:
        yield from line(
            "Concentration time", "max(te, tc + tr)", "The longest path that arrives", "tc_min",
            "min", f"{TEXTBOOK}, eq 6.29",
        )  # fmt: skip
        storm = f"T = {figure(row['return_yr'])}; d = {figure(row['rain_min'])} min"
        yield from line("Intensity", "i(T, d)", storm, "i_mm_h", "mm/h", "IDF")
        yield from line(
            "Rational flow", "Σ(C A) i / 360", f"{effective} × {rain} / 360", "q_rain_m3s", "m³/s",
            f"{TEXTBOOK}, eq 6.17-6.18",
        )  # fmt: skip
    working = f"max({runoff}, {held}) + {steady}"
    yield from line("Design flow", "max(Qr, Qa) + Qs", working, "q_m3s", "m³/s", OURS)


def pipe_lines(row: Attributes) -> Iterator[Line]:
    line = partial(step, row)
    bore, slope, n, depth, length, speed, up, down = _figures(
        row, "diam_m slope_sew n_sewer y_sew_m length_m v_sew_ms z_inv_up z_inv_dn"
    )
    if up and down and length:
        working = f"{up} − {slope} × {length}"
        yield from line("Invert downstream", "z − S L", working, "z_inv_dn", "m", "")
    if not (bore and slope and n and depth):
        return
    working = f"0.3117 × {bore}^(8/3) × {slope}^0.5 / {n}"
    yield from line("Flow when full", "0.3117 D^(8/3) √S / n", working, "q_full_m3s", "m³/s", _PIPE)
    if row["y_sew_m"] > 0 and row["diam_m"] > 0 and row["q_m3s"]:
        area, perimeter, _ = circle(row["diam_m"]).wetted(row["y_sew_m"])
        radius = area / perimeter
        if row["y_sew_m"] < row["diam_m"]:
            working = f"y = {depth} m; a = {area:.4f} m²; r = {radius:.4f} m"
            formula = "y / D; a r^(2/3) √S / n = Q"
            yield from line("Depth over diameter", formula, working, "fill_yd", "", _PART_FULL)
            formula, working = "r^(2/3) √S / n", f"{radius:.4f}^(2/3) × {slope}^0.5 / {n}"
        else:
            formula, working = "Q / A", f"{figure(row['q_m3s'])} / {area:.4f}"
        yield from line("Velocity in the sewer", formula, working, "v_sew_ms", "m/s", _PART_FULL)
    if length and row["v_sew_ms"]:
        working, source = f"{length} / (60 × {speed})", f"{TEXTBOOK}, eq 6.28"
        yield from line("Travel time", "L / (60 v)", working, "travel_min", "min", source)
    for what, end in (("Cover upstream", "up"), ("Cover downstream", "dn")):
        working = " − ".join(_figures(row, f"z_gnd_{end} z_inv_{end} diam_m"))
        yield from line(what, "zg − z − D", working, f"cov_{end}_m", "m", "")


def pipe_agrees(row: Attributes) -> bool:
    """Whether the stored depth still carries the stored flow, rounding apart."""
    names = ("diam_m", "slope_sew", "n_sewer", "y_sew_m", "q_m3s", "fill_yd")
    if any(row[name] is None or row[name] < 0 for name in names):
        return False
    bore, slope, n, depth, flow, fill = (row[name] for name in names)
    if not (bore and n) or abs(fill * bore - depth) > 0.001 * (1 + bore):
        return False
    carried = [circle(bore).manning_flow(depth + gap, n, slope) for gap in (-0.001, 0.001)]
    is_enough = depth >= bore or flow <= 1.005 * max(carried) + 1e-4
    return is_enough and flow >= 0.995 * min(carried) - 1e-4


def inlet_lines(row: Attributes) -> Iterator[Line]:
    line = partial(step, row)
    effective, rain, peak, each, gutter, sill, depth = _figures(
        row, "own_ca_ha i_own_mm_h q_inl_m3s q_take_m3s kerb_run_m sill_m sill_y_m"
    )
    if row["area_ha"]:
        working = f"{figure(row['c_inlet'])} × {figure(row['area_ha'])}"
        yield from line("Own C·A", "C A", working, "own_ca_ha", "ha", "")
    working, source = f"{effective} × {rain} / 360", f"{TEXTBOOK}, eq 6.17"
    yield from line("Peak at the inlet", "C A i / 360", working, "q_inl_m3s", "m³/s", source)
    formula, working, source = "", "Given by the engineer", ""
    if sill and row["q_each_m3s"] is None:
        drop = figure(DEPRESSION if row["sill_a_m"] is None else row["sill_a_m"])
        formula, working = "0.386 L (a + y)^1.5", f"0.386 × {sill} × ({drop} + {depth})^1.5"
        source = f"Izzard; {MEXICO}, eq 3.28"
    yield from line("Capacity of an inlet", formula, working, "q_take_m3s", "m³/s", source)
    yield from line("Inlets needed", "⌈Q / Qi⌉", f"⌈{peak} / {each}⌉", "inlet_need", "", OURS)
    working = f"⌊{gutter} × {each} / {peak}⌋"
    yield from line("Greatest inlet spacing", "L Qi / Q", working, "inl_gap_m", "m", OURS)
