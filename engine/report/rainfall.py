"""The analysis of a gauge's record, and its IDF curves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..hydrology.frequency import LABELS, SOURCES
from ..hydrology.idf import GaugeRain
from ..hydrology.intensities import dick_peschke, duration_coefficients
from ..hydrology.moments import moments
from ..hydrology.periods import STANDARD_RETURN_PERIODS
from ..hydrology.record import StationRecord
from ..hydrology.sources import MTC
from . import figures
from .columns import fixed
from .document import (
    Block,
    Cell,
    Document,
    Heading,
    Paragraph,
    Picture,
    Row,
    Tabular,
    Verbatim,
    joined,
)
from .sheets import figure
from .web_page import web_page

_SHOWN_MINUTES = (5, 10, 15, 20, 30, 60, 120, 180, 360, 720, 1440)
_YEARS_ACROSS = 6


def frequency_page(record: StationRecord, periods: Sequence[float]) -> str:
    return web_page(Document("Frequency analysis", list(record_blocks(record, periods, 1))))


def idf_page(
    gauges: Mapping[str, GaugeRain], records: Mapping[str, StationRecord], periods: Sequence[float]
) -> str:
    plotted = [years for years in periods if years in STANDARD_RETURN_PERIODS]
    blocks = [block for record in records.values() for block in record_blocks(record, periods, 1)]
    for code, gauge in gauges.items():
        blocks.append(Heading(joined("IDF curves", Verbatim(code))))
        blocks += idf_blocks(gauge, plotted, records.get(code))
    return web_page(Document("IDF curves", blocks))


def record_blocks(record: StationRecord, periods: Sequence[float], level: int) -> Iterator[Block]:
    analysis, maxima = record.analysis, record.maxima
    mean, deviation, skew = moments(analysis.values)[:3]
    yield Heading(Verbatim(record.name), level)
    summary = (
        f"{len(maxima)} annual maxima from {min(maxima)} to {max(maxima)}, with a mean of "
        f"{mean:.2f} {record.unit}, a standard deviation of {deviation:.2f} and a skew of "
        f"{skew:.3f}."
    )
    yield Paragraph(joined(summary, *record.notes))
    yield from _maxima(record)
    yield from (Paragraph(warning, "warning") for warning in record.warnings)
    yield Paragraph(analysis.reason, "strong")
    yield Paragraph(SOURCES[analysis.adopted.distribution], "minor")
    if dry := analysis.fit.dry_share:
        yield Paragraph(
            f"{100 * dry:.1f} % of the years are zero, so the value for T years is the fit's for "
            f"T × {1 - dry:.4f}."
        )
    yield Picture(figures.probability_plot(record), "Annual maxima and the fitted distributions")
    yield _ranking(record)
    yield from _quantiles(record, periods)


def _maxima(record: StationRecord) -> Iterator[Block]:
    flat: list[str | Cell] = []
    for year, value in record.maxima.items():
        flat += (
            Cell(str(year), "minor"),
            Cell(figure(value), "warning" * (year in record.outliers)),
        )
    across = 2 * _YEARS_ACROSS
    flat += [""] * (-len(flat) % across)
    rows = [flat[start : start + across] for start in range(0, len(flat), across)]
    yield Tabular(("Year", record.unit) * _YEARS_ACROSS, rows, range(across))
    for year, side in record.outliers.items():
        text = f"{year} is a high outlier." if side == "high" else f"{year} is a low outlier."
        yield Paragraph(text, "minor")
    if record.left_out:
        left = [(str(year), figure(value), why) for year, (value, why) in record.left_out.items()]
        yield Tabular(("Year left out", record.unit, "Reason"), left, (1,), (1, 1, 5))


def _ranking(record: StationRecord) -> Tabular:
    rows = []
    for each in record.analysis.ranking:
        law = each.fit.law.parameters if each.fit else {}
        distance, squares = each.kolmogorov, each.chi_square
        is_adopted = each is record.analysis.adopted
        verdict = joined("Adopted" if is_adopted else "", each.objection or "", by=". ")
        rows.append(
            (
                LABELS[each.distribution],
                Cell(joined(*(joined(n, f"{v:.5g}") for n, v in law.items()), by=", "), "minor"),
                f"{distance.statistic:.4f} / {distance.limit:.3f}" if distance else "",
                f"{squares.statistic:.2f} / {squares.limit:.2f}" if squares else "",
                fixed(record.factor * each.fit.quantiles([100])[0], 1) if each.fit else "",
                Cell(verdict, "strong" if is_adopted else "minor"),
            )
        )
    head = (
        *("Distribution", "Parameters", "Kolmogorov-Smirnov / limit", "Chi-square / limit"),
        *("100 years", "Verdict"),
    )
    return Tabular(head, rows, (2, 3, 4), (4, 6, 3.4, 3, 2, 5))


def _quantiles(record: StationRecord, periods: Sequence[float]) -> Iterator[Block]:
    options = record.analysis.options
    factor = (
        f"The quantiles include a fixed-interval factor of {record.factor:g}."
        if record.unit == "mm"
        else f"The quantiles include a factor of {record.factor:g}."
    )
    interval = (
        f"Their {100 * options.confidence:.0f} % interval comes from resampling the years, with "
        f"seed {options.seed}; it leaves out the doubt about the distribution itself."
    )
    yield Paragraph(joined(factor, interval))
    found = zip(periods, record.quantiles(periods), record.intervals(periods), strict=True)
    yield Tabular(
        ("Return period (years)", f"Quantile ({record.unit})", "Lower end", "Upper end"),
        [
            (figure(years), Cell(fixed(value, 1), "strong"), fixed(low, 1), fixed(high, 1))
            for years, value, (low, high) in found
        ],
        range(4),
    )


def idf_blocks(
    gauge: GaugeRain, periods: Sequence[float], record: StationRecord | None
) -> Iterator[Block]:
    known = list(gauge.idf.curves)
    shown = [years for years in periods if known[0] <= years <= known[-1]] or known
    minutes = gauge.idf.curve(shown[0]).minutes
    durations = [t for t in minutes if t in _SHOWN_MINUTES or len(minutes) <= len(_SHOWN_MINUTES)]
    units = "Intensities are in mm/h at a point, before any climate factor."
    yield Paragraph(joined(gauge.method or "As given", units, by=". "))
    if not record:
        yield from (Paragraph(warning, "warning") for warning in gauge.warnings)
    if wet := [years for years in shown if gauge.idf.curve(years).depths.any()]:
        yield Picture(figures.idf_plot(gauge.idf, wet), "IDF curves")
    rows: list[Row] = [
        (f"{years:g} years", *(fixed(gauge.idf.curve(years).intensity(t), 1) for t in durations))
        for years in shown
    ]
    if p24 := record.quantiles(shown[-1:])[0] if record else None:
        for label, rule in (
            (f"{shown[-1]:g} years by Dick Peschke", dick_peschke),
            (f"{shown[-1]:g} years by duration coefficients", duration_coefficients),
        ):
            texts = (label, *(fixed(rule(p24, t), 1) for t in durations))
            rows.append([Cell(text, "minor") for text in texts])
    head = ("Duration (min)", *(f"{t:g}" for t in durations))
    yield Tabular(head, rows, range(1, len(head)))
    if p24:
        yield Paragraph(
            "Dick Peschke: P = P₂₄ (d/1440)^0.25, with d in minutes. Duration coefficients: a "
            f"table of shares of P₂₄, 0.25 at one hour ({MTC}, eq 16 and table 4). The two differ "
            "by a factor of 1.8 at one hour.",
            "minor",
        )
