"""The report's plots, as images that live inside the page."""

from __future__ import annotations

import base64
import io
import math
import threading
from collections.abc import Sequence
from typing import cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, ScalarFormatter
from PIL import Image

from ..hydrology.frequency import LABELS
from ..hydrology.idf import Idf
from ..hydrology.periods import plotting_periods, reduced_variate
from ..hydrology.record import StationRecord
from ..language import tr

WATER, GROUND, STRUCTURE, LIMIT = "#1f6fb2", "#5b4632", "#555555", "#b3261e"
SMALL_INCHES, SMALL_POINTS = (3.3, 2.5), 7  # a sheet's figure, 8 cm wide, and its lettering
_LITERAL = "\u2060"
_LEGEND_LETTERS, _HANDLE_LETTERS = 66, 5  # across a small figure
_kept = threading.local()


def literal(text: str) -> str:
    """Marks the user's own text, to be drawn as it is even if it starts with an underscore."""
    return _LITERAL + text


def _worded(text: str) -> str:
    return text[1:] if text.startswith(_LITERAL) else text and tr(text)


def _word(artist: Artist) -> None:
    """Translate every text but the ticks' numbers. None is read as mathematics."""
    if isinstance(artist, Text):
        artist.set_text(_worded(artist.get_text()))
        artist.set_parse_math(False)
    for child in [artist.label] if isinstance(artist, Axis) else artist.get_children():
        _word(child)


def _uri(image: io.BytesIO, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(image.getvalue()).decode()}"


def embedded(figure: Figure, kind: str = "png") -> str:
    _word(figure)
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=130, bbox_inches="tight")
    return _uri(image, kind)


def small_plot(x_label: str = "", y_label: str = "") -> Axes:
    """Empty axes for a sheet; without labels, a bare drawing. ``small_image`` finishes them.

    Making axes and their ticks costs more than drawing them, so each thread keeps one set.
    """
    if not hasattr(_kept, "axes"):
        figure = Figure(figsize=SMALL_INCHES, dpi=180)
        FigureCanvasAgg(figure)
        _kept.axes = new = figure.add_axes((0, 0, 1, 1), axisbelow=True)
        new.grid(color="#e4e4e4", linewidth=0.5)
        new.tick_params(labelsize=SMALL_POINTS, length=0, pad=2)
        new.spines[:].set(linewidth=0.5, color="#777777")
        new.set_title("", y=1)  # a fixed place, which is then not searched for
        new.xaxis.set_label_coords(0.56, 0.06, figure.transFigure)
        new.yaxis.set_label_coords(0.045, 0.5, figure.transFigure)
    axes: Axes = _kept.axes
    drawn = (*axes.lines, *axes.collections, *axes.patches, *axes.texts, *axes.images)
    for artist in (*drawn, *axes.figure.legends):
        artist.remove()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(ScalarFormatter())
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.relim()
    axes.set_autoscale_on(True)
    axes.set_aspect("auto")
    axes.margins(0.03, 0.06)
    axes.axison = bool(x_label)
    axes.set_xlabel(x_label, size=SMALL_POINTS)
    axes.set_ylabel(y_label, size=SMALL_POINTS)
    return axes


def small_image(axes: Axes, bare: tuple[float, float, float, float] = (0, 0, 1, 1)) -> str:
    """With the legend above, in as many columns as its translated labels leave room for.

    ``bare`` is the share of the figure that a drawing without axes takes.
    """
    figure, (handles, labels) = axes.figure, axes.get_legend_handles_labels()
    lengths, columns = [len(_worded(label)) + _HANDLE_LETTERS for label in labels], 1
    for count in range(2, len(labels) + 1):
        if sum(part.max() for part in np.array_split(lengths, count)) <= _LEGEND_LETTERS:
            columns = count
    if labels:
        spacing = {"handlelength": 1.6, "handletextpad": 0.4, "columnspacing": 1, "borderpad": 0}
        figure.legend(
            handles,
            labels,
            loc="upper center",
            ncols=columns,
            fontsize=6.5,
            frameon=False,
            labelspacing=0.25,
            borderaxespad=0.3,
            **spacing,
        )
    top = 0.97 - 0.048 * math.ceil(len(labels) / columns)
    axes.set_position((0.15, 0.13, 0.82, top - 0.13) if axes.axison else bare)
    _word(figure)
    canvas = cast(FigureCanvasAgg, figure.canvas)
    canvas.draw()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    few = pixels.quantize(64, Image.Quantize.FASTOCTREE)
    few.putpalette([255 if level > 250 else level for level in few.getpalette() or ()])
    image = io.BytesIO()
    few.save(image, "png")
    return _uri(image, "png")


def new_plot(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(6.4, 3.6))
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
    axes.grid(color="#dddddd", linewidth=0.6)
    return figure, axes


def probability_plot(record: StationRecord) -> str:
    """On Gumbel paper: the maxima, the adopted fit with its interval, and the next two."""
    what = f"Flow as recorded ({record.unit})"
    if record.unit == "mm":
        what = "24-hour rainfall as recorded (mm)"
    figure, axes = new_plot("Return period (years)", what)
    analysis, values = record.analysis, sorted(record.maxima.values())
    periods = 1 + np.geomspace(0.02, 499, 80)
    scale = reduced_variate(periods)
    if (ends := analysis.intervals(periods)) is not None:
        label = f"{analysis.options.confidence:.0%} interval"
        axes.fill_between(scale, ends[0], ends[1], color=WATER, alpha=0.15, lw=0, label=label)
    central = analysis.fit.quantiles(periods)
    axes.plot(scale, central, color=WATER, lw=2, label=LABELS[analysis.adopted.distribution])
    others = [c for c in analysis.ranking if c is not analysis.adopted and not c.objection]
    for other, dashes in zip(others, ("--", ":"), strict=False):
        if other.fit:
            label = LABELS[other.distribution]
            axes.plot(scale, other.fit.quantiles(periods), dashes, c="#777777", lw=1, label=label)
    observed = reduced_variate(plotting_periods(len(values)))
    axes.plot(observed, values, "o", color="#222222", markersize=4, label="Annual maxima")
    ticks = np.array([1.1, 2, 5, 10, 25, 50, 100, 200, 500])
    axes.set_xticks(reduced_variate(ticks), [f"{tick:g}" for tick in ticks])
    axes.set_ylim(0, min(axes.get_ylim()[1], 2 * max(central[-1], values[-1])))
    axes.legend(fontsize=8, loc="upper left")
    return embedded(figure)


def idf_plot(idf: Idf, periods: Sequence[float]) -> str:
    figure, axes = new_plot("Duration (min)", "Intensity (mm/h)")
    for years in reversed(periods):
        curve = idf.curve(years)
        axes.loglog(curve.minutes, curve.depths * 60 / curve.minutes, label=f"{years:g} years")
    shortest, longest = curve.minutes[[0, -1]]
    axes.set_xticks([t for t in (5, 10, 30, 60, 120, 360, 720, 1440) if shortest <= t <= longest])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.grid(which="minor", axis="y", color="#eeeeee", linewidth=0.5)
    axes.legend(fontsize=8)
    return embedded(figure)
