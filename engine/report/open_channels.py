"""The chapter on built channels: each one's section, workings and rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from ..design.channels import Channel
from ..fields import names
from ..fields.channels import SHARED
from ..formats.channel_rows import channel_name, is_as_computed, label, size_text
from ..hydraulics.linings import LEAST_VELOCITY
from ..hydrology.sources import MTC, TEXTBOOK
from ..table import Table
from .channel_lines import channel_lines
from .columns import fixed, locks
from .document import (
    Block,
    Paragraph,
    Picture,
    Row,
    Tabular,
    Verbatim,
    joined,
)
from .figures import GROUND, LIMIT, WATER, embedded
from .row_sheets import (
    GIVEN,
    OUTDATED,
    Verdict,
    opening,
    result_cell,
    rows_of,
    verdict_table,
    working_table,
)
from .sheets import Values

_MOST_DRAWN = 20
_RESULTS = {*names("Channel"), *SHARED} - {"length_m", "slope_used"}


def chapter(table: Table, study: object = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        f"Uniform flow by Manning's formula ({TEXTBOOK}, chapter 4), with one section and one "
        "slope for each channel. Backwater, bends and jumps are not computed."
    )
    head = ("Channel", "Size (m)", "Lining or ground", "Q (m³/s)", "S (m/m)", "y (m)", "V (m/s)")
    yield Tabular((*head, "Result"), [_summary(values) for values in rows], range(3, 7))
    if len(rows) > _MOST_DRAWN:
        yield Paragraph(f"Only the first {_MOST_DRAWN} channels are drawn.", "minor")
    for index, values in enumerate(rows):
        title = f"Channel {channel_name(values)}"
        yield from opening(joined(title, Verbatim(label(values, "ch_shape")), by=" · "), values)
        if _is_worked(values):
            yield from _sheet(values, index < _MOST_DRAWN)
        elif values["status"] != "error":
            yield OUTDATED


def _is_worked(values: Values) -> bool:
    return is_as_computed(values) and not _RESULTS & set(locks(values))


def _summary(values: Values) -> Row:
    results = (fixed(values["depth_m"], 3), fixed(values["v_wet_ms"]))
    return (
        Verbatim(channel_name(values)),
        Verbatim(size_text(values)),
        Verbatim(label(values, "lining")),
        fixed(values["q_m3s"], 3),
        fixed(values["slope_used"], 5),
        *(
            (*results, result_cell(values["verdict"] == "pass"))
            if _is_worked(values)
            else ("", "", "Not checked")
        ),
    )


def _sheet(values: Values, is_drawn: bool) -> Iterator[Block]:
    if is_drawn:
        yield Picture(_sketch(values), "The section, with its normal and critical depths")
    yield working_table(replace(n, formula=Verbatim(n.formula)) for n in channel_lines(values))
    if values["depth_m"] is None:
        rules = [("Capacity", "q_safe_m3s", "≥", "q_m3s", "m³/s", f"{TEXTBOOK}, eq 4.6")]
    else:
        is_usual = values["v_min_ms"] == LEAST_VELOCITY
        least = f"{MTC}, 4.1.1.3.6" if is_usual else GIVEN
        rules = [
            ("Freeboard", "fb_m", "≥", "fb_need_m", "m", f"{TEXTBOOK}, eq 4.21"),
            ("Velocity", "v_wet_ms", "≤", "v_max_ms", "m/s", values["v_source"]),
            ("Velocity against silting", "v_low_ms", "≥", "v_min_ms", "m/s", least),
        ]
    broken = (values["fails"] or "").split("; ")
    yield verdict_table(
        Verdict(
            rule,
            Verbatim(f"{values[value]:.3f} {unit}"),
            Verbatim(f"{sign} {values[limit]:.3f} {unit}"),
            rule not in broken,
            source,
        )
        for rule, value, sign, limit, unit, source in rules
    )


def _sketch(values: Values) -> str:
    shape, height = values["ch_shape"].strip().lower(), values["height_m"] or values["diam_m"]
    width = values[{"circular": "diam_m", "parabolic": "top_m"}.get(shape, "base_m")]
    left = (values["side_hv"] or 0.0) * (shape in ("trapezoidal", "triangular"))
    other = values["side_r_hv"] if shape in ("trapezoidal", "triangular") else None
    right = left if other is None else other
    prism = Channel(shape, 0.0 if shape == "triangular" else width, height, left, right).prism

    def outline(depth: float) -> tuple[np.ndarray, np.ndarray]:
        y = np.maximum(depth * (1 - np.cos(np.linspace(0, np.pi, 40))) / 2, 1e-9)
        half, lean = np.array([prism.wetted(each)[2] / 2 for each in y]), (right - left) * y / 2
        return np.append((lean - half)[::-1], lean + half), np.append(y[::-1], y)

    figure = Figure(figsize=(5.5, 2.0))
    axes = figure.subplots()
    axes.plot(*outline(height), color=GROUND, linewidth=2)
    if depth := values["depth_m"]:
        axes.fill(*outline(depth), color=WATER, alpha=0.35, label=f"yn = {depth:.2f} m")
    critical = values["y_crit_m"]
    axes.axhline(critical, color=LIMIT, linestyle="--", linewidth=1, label=f"yc = {critical:.2f} m")
    axes.set(aspect="equal", xlabel="m", ylabel="m")
    axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return embedded(figure)
