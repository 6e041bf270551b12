"""The reports on a recorded flood and on a recorded storm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.ticker import LogLocator, NullFormatter

from ..fields import names
from ..hydrology.depth_area import DepthAreaCurves
from ..hydrology.derivation import METHODS
from ..hydrology.flood_analysis import FloodAnalysis
from ..hydrology.sources import MEXICO
from ..language import tr
from ..table import Table
from .columns import field_table, number_table
from .document import Block, Document, Heading, Paragraph, Picture, Tabular, Verbatim, joined
from .figures import WATER, embedded, new_plot
from .web_page import web_page

_MOST_CURVES = 8


def _table(table: Table) -> Tabular:
    shown = [name for name in table.columns if name not in names("Every row")]
    return field_table(shown, [{name: f.values[name] for name in shown} for f in table.features])


def unit_hydrograph_page(found: FloodAnalysis, tables: Mapping[str, Table]) -> str:
    flood, method, curve = found.flood, METHODS[found.method], found.curve
    derivation = [f"{method.label} ({method.source}), scaled to hold 1 mm."]
    if curve and found.unit.duration != curve.duration:
        derivation.append(
            f"Changed from {curve.duration:g} to {found.unit.duration:g} min of excess by its "
            "S-curve."
        )
    blocks: list[Block] = [
        *(Paragraph(warning, "warning") for warning in found.warnings),
        Heading("Figures of the flood"),
        Paragraph(
            "The depth of direct runoff is its volume over the area. The infiltration index is "
            "the constant loss that leaves that depth of the rain."
        ),
        _table(tables["SUMMARY"]),
    ]
    if excess := found.excess:
        ends = excess.start + excess.step * np.arange(1, len(excess.depths) + 1)
        depths = np.column_stack((ends, excess.depths)).round(3).tolist()
        blocks += (
            Heading("Excess rain"),
            Paragraph(f"Blocks of {excess.step:g} min."),
            number_table(("Ends (min)", "Excess (mm)"), depths),
        )
    blocks += (
        Heading("Unit hydrograph"),
        Paragraph(joined(*derivation)),
        Picture(_unit_plot(found), "Unit hydrograph"),
        _table(tables["OUTPUT"]),
        Heading("Separation"),
        Paragraph(f"Direct runoff lasts from minute {flood.start:g} to minute {flood.end:g}."),
        Picture(_flood_plot(found), "The recorded flood and its baseflow"),
        _table(tables["SEPARATION"]),
        Heading("Ordinates as solved, S-curve and instantaneous unit hydrographs"),
        Paragraph(
            f"{MEXICO}, eq 2.29-2.31 and 2.41. The last two need the duration of the excess."
        ),
        _table(tables["CURVES"]),
    )
    return web_page(Document("Unit hydrograph from a recorded flood", blocks))


def _flood_plot(found: FloodAnalysis) -> str:
    figure, axes = new_plot("Time (min)", "Flow (m³/s)")
    flood = found.flood
    base = flood.flows - flood.direct
    axes.plot(flood.minutes, flood.flows, color=WATER, label=tr("Recorded"))
    axes.plot(flood.minutes, base, color="#777777", label=tr("Baseflow"))
    if found.method != "single":
        rebuilt = base + found.derived.rebuilt
        axes.plot(
            flood.minutes, rebuilt, "--", color="#222222", label=tr("From the unit hydrograph")
        )
    axes.legend()
    return embedded(figure)


def _unit_plot(found: FloodAnalysis) -> str:
    figure, axes = new_plot("Time from the start of the excess (min)", "Flow (m³/s per mm)")
    unit, derived = found.unit, found.derived.unit
    label = f"Excess of {unit.duration:g} min" if unit.duration else "Duration unknown"
    axes.plot(unit.minutes, unit.flows, color=WATER, linewidth=2, label=tr(label))
    if unit is not derived:
        label = f"As derived, {derived.duration:g} min"
        axes.plot(derived.minutes, derived.flows, color="#777777", label=tr(label))
    if curve := found.curve:
        axes.plot(
            curve.minutes, curve.slope(), ":", color="#222222", label=tr("Instant, by S-curve")
        )
        if found.cascade:
            minutes = np.linspace(0, curve.minutes[-1], 200)[1:]
            nash = found.cascade.instantaneous(minutes, found.area_km2)
            axes.plot(minutes, nash, "--", color="#b3601e", label=tr("Instant, by Nash"))
    axes.legend()
    return embedded(figure)


def depth_area_page(
    curves: DepthAreaCurves,
    weights: Mapping[str, np.ndarray],
    thiessen_mm: np.ndarray,
    warnings: Sequence[str],
) -> str:
    percentages = [100 * share for share in weights.values()]
    means = np.column_stack((curves.areas_km2, *percentages, thiessen_mm, curves.depths[:, -1]))
    shares = (Verbatim(f"{name} (%)") for name in weights)
    blocks: list[Block] = [
        *(Paragraph(warning, "warning") for warning in warnings),
        Heading("Greatest mean depth (mm)"),
        Paragraph(
            "The wettest run of consecutive steps of each adjusted mass curve "
            f"({MEXICO}, table 4.6)."
        ),
        Picture(_depth_area_plot(curves), "Depth-area-duration"),
        number_table(
            ["Area (km²)", *(f"{minutes:g} min" for minutes in curves.durations)],
            np.column_stack((curves.areas_km2, curves.depths)).round(1).tolist(),
        ),
        Heading("Weights of the gauges"),
        Paragraph(
            "Inside each isohyet, the gauges' mass curves are weighted by Thiessen polygons and "
            f"scaled from their mean to that of the isohyets ({MEXICO}, table 4.5)."
        ),
        number_table(
            ["Area (km²)", *shares, "Thiessen (mm)", "Isohyets (mm)"], means.round(1).tolist()
        ),
    ]
    return web_page(Document("Depth-area-duration", blocks))


def _depth_area_plot(curves: DepthAreaCurves) -> str:
    figure, axes = new_plot("Area (km²)", "Mean depth (mm)")
    shown = np.unique(np.geomspace(1, len(curves.durations), _MOST_CURVES).round().astype(int))
    for index in shown[::-1] - 1:
        label = f"{curves.durations[index] / 60:g} h"
        axes.semilogx(curves.areas_km2, curves.depths[:, index], "o-", markersize=3, label=label)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_ylim(bottom=0)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return embedded(figure)
