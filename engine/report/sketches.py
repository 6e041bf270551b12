"""A structure's dimensioned sketch. It is drawn from the row, and is not a construction drawing."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..design.bridges import skew_factor
from ..design.culverts import MOST_SKEW
from ..design.ford_layout import VENT_SPACING
from ..design.standard import Standard
from ..language import tr
from . import rebuilt
from .figures import GROUND, LIMIT, SMALL_INCHES, STRUCTURE, WATER, literal, small_image, small_plot
from .sheets import Values, has
from .structure_lines import option_of

_EARTH, _WET, _CONCRETE = "#eadfcb", "#c5ddf2", "#b5b5b5"
_LINE = 0.115  # inches, of lettering
_MARGIN_LETTERS = 13


@dataclass(frozen=True)
class _View:
    """Puts metres on the paper, which is in inches."""

    axes: Axes
    world: tuple[float, float, float, float]  # left, right, bottom and top
    paper: tuple[float, float, float, float]

    def x(self, metres: Any) -> Any:
        (a, b), (c, d) = self.world[:2], self.paper[:2]
        return c + (np.asarray(metres, float) - a) * (d - c) / (b - a)

    def y(self, metres: Any) -> Any:
        (a, b), (c, d) = self.world[2:], self.paper[2:]
        return c + (np.asarray(metres, float) - a) * (d - c) / (b - a)

    def line(self, x: ArrayLike, z: ArrayLike, colour: str, width: float = 1.0) -> None:
        self.axes.plot(self.x(x), self.y(z), color=colour, lw=width)

    def fill(self, x: ArrayLike, z: ArrayLike, colour: str, edge: str = "none") -> None:
        self.axes.fill(self.x(x), self.y(z), fc=colour, ec=edge, lw=0.8)

    def across(self, left: float, right: float, y: float, text: str) -> None:
        """A dimension at the height ``y`` of the paper, lettered below."""
        self.axes.plot(self.x([left, right]), [y, y], "k|-", lw=0.5, ms=5, mew=0.5)
        _write(self.axes, self.x((left + right) / 2), y - 0.09, text, "center")

    def upright(self, bottom: float, top: float, x: float, text: str) -> None:
        self.axes.plot([x, x], self.y([bottom, top]), "k_-", lw=0.5, ms=5, mew=0.5)
        _write(self.axes, x + 0.05, self.y((bottom + top) / 2), text)

    def levels(self, side: int, marks: Sequence[tuple[float, float | None, str, str]]) -> None:
        """Each station, level, name and colour, lettered in the left (0) or right (1) margin."""
        edge, outwards = self.paper[side], 2 * side - 1
        known = sorted((z, x, name, colour) for x, z, name, colour in marks if z is not None)
        labels = [
            [*textwrap.wrap(tr(name), _MARGIN_LETTERS), f"{z:.2f}"] for z, _, name, _ in known
        ]
        heights = _apart([self.y(mark[0]) for mark in known], [len(lines) for lines in labels])
        for (z, x, _, colour), lines, y in zip(known, labels, heights, strict=True):
            ends = [self.x(x), edge + 0.02 * outwards, edge + 0.09 * outwards]
            self.axes.plot(ends, [self.y(z), self.y(z), y], color=colour, lw=0.35)
            for row, text in enumerate(lines):
                at = y + 0.9 * _LINE * ((len(lines) - 1) / 2 - row)
                align = "left" if side else "right"
                _write(self.axes, edge + 0.11 * outwards, at, literal(text), align, colour)


def _apart(heights: Sequence[float], lines: Sequence[int]) -> list[float]:
    """The middles of labels, from the lowest up, moved off one another and kept on the paper."""
    halves = [(0.45 * count + 0.125) * _LINE for count in lines]
    middles, floor, ceiling = [], -math.inf, SMALL_INCHES[1]
    for y, half in zip(heights, halves, strict=True):
        middles.append(max(y, floor + half))
        floor = middles[-1] + half
    for n in reversed(range(len(middles))):
        middles[n] = min(middles[n], ceiling - halves[n])
        ceiling = middles[n] - halves[n]
    return middles


def _write(axes: Axes, x: float, y: float, text: str, ha: str = "left", colour: str = "k") -> None:
    axes.text(x, y, text, size=6.5, ha=ha, va="center", color=colour)


def _paper() -> Axes:
    axes = small_plot()
    axes.set(xlim=(0, SMALL_INCHES[0]), ylim=(0, SMALL_INCHES[1]))
    return axes


def sketch(
    values: Values, standard: Standard, settings: Mapping[str, Any]
) -> tuple[str, str] | None:
    structure = values.get("structure")
    if structure == "culvert" and has(values, *rebuilt.CULVERT):
        axes = _paper()
        _long_section(axes, values, standard, settings)
        _face(axes, values, standard)
        caption = "The culvert's long section, with its heights stretched, and its face. In metres."
        return small_image(axes), caption
    if structure == "ford" and has(values, *rebuilt.FORD):
        return _ford(values), "The ford along the road, with its heights stretched. In metres."
    if structure == "bridge" and has(values, *rebuilt.BRIDGE):
        ground = rebuilt.bridge_ground(values)
        caption = "The bridge along the road, looking downstream; heights stretched. In metres."
        return (_bridge(values, ground), caption) if len(ground) else None
    return None


def _long_section(
    axes: Axes, values: Values, standard: Standard, settings: Mapping[str, Any]
) -> None:
    length, rise, z_in, z_out = (values[n] for n in ("barrel_m", "rise_m", "z_inlet", "z_outlet"))
    z_head, z_tail, z_road = values["z_head"], values["z_tail"], values.get("z_road")
    road, crown = "Raised road" if values.get("raise_m") else "Road", max(z_in, z_out) + rise
    if z_road is None:
        covered = (z_in + z_out) / 2 + rise + standard.culvert.cover_m
        road, z_road = "Least road", max(covered, z_head + standard.culvert.road_freeboard_m)
    z_road += values.get("raise_m") or 0.0
    slope, twin = max(values.get("slope_bed") or 0.0, 0.0), values.get("twin_m") or 0.0
    bed_out = z_out
    if values.get("z_bed") is not None:
        bed_out = min(values["z_bed"] - slope * (length - twin) / 2, z_out)
    left, right, bed_in = -0.16 * length, 1.16 * length, z_in
    low, top = min(bed_out, z_in, z_tail), max(z_road, z_head, crown)
    low -= 0.08 * (top - low)
    view = _View(axes, (left, right, low, top), (0.72, 2.52, 1.3, 2.3))
    skew = math.radians(min(abs(values.get("skew_deg") or 0.0), MOST_SKEW))
    width = (values.get("road_w_m") or settings.get("ROAD_WIDTH") or 0.0) / math.cos(skew) + twin
    verge = max(length - width, 0.0) / 2
    bed = ([left, 0, length, length, right], [bed_in, z_in, z_out, bed_out, bed_out])
    view.fill([*bed[0], right, left], [*bed[1], low, low], _EARTH)
    fill = [z_in + rise, z_road, z_road, z_out + rise]
    view.fill([0, verge, length - verge, length], fill, _EARTH, GROUND)
    view.fill([left, 0, 0, left], [bed_in, z_in, z_head, z_head], _WET)
    view.line([left, 0], [z_head, z_head], WATER)
    if z_tail > bed_out:
        view.fill([length, right, right, length], [bed_out, bed_out, z_tail, z_tail], _WET)
        view.line([length, right], [z_tail, z_tail], WATER)
    view.line(*bed, GROUND)
    view.fill([0, length, length, 0], [z_in, z_out, z_out + rise, z_in + rise], "white", "k")
    view.line([verge, length - verge], [z_road, z_road], "k", 1.8)
    view.levels(0, [(0, z_in, "Inlet", "k"), (left, z_head, "Headwater", WATER)])
    marks = [(length, z_out, "Outlet", "k"), (right, z_tail, "Tailwater", WATER)]
    view.levels(1, [*marks, (length - verge, z_road, road, "k")])
    view.across(0, length, 1.2, f"L = {length:.2f}, S = {(z_in - z_out) / length:.2%}")


def _face(axes: Axes, values: Values, standard: Standard) -> None:
    option = option_of(values, standard)
    whole, span, rise = option.overall_span(standard.culvert), option.span, option.rise
    inches = min(2.1 / whole, 0.55 / rise)
    left = (SMALL_INCHES[0] - whole * inches) / 2
    right = left + whole * inches
    view = _View(axes, (0, whole, 0, rise), (left, right, 0.42, 0.42 + rise * inches))
    half, z = option.barrel.widths[::16] / 2, option.barrel.depths[::16]
    for centre in np.linspace(span / 2, whole - span / 2, int(option.barrels)):
        view.fill(centre + np.append(half, -half[::-1]), np.append(z, z[::-1]), "#f2f2f2", "k")
    view.across(0, span, 0.36, f"Ø{span:.2f}" if option.shape == "circular" else f"{span:.2f}")
    if option.barrels > 1:
        view.across(0, whole, 0.17, f"{whole:.2f}")
    view.upright(0, rise, right + 0.09, f"{rise:.2f}")


def _ford(values: Values) -> str:
    dip, z_floor, z_head = rebuilt.dip_of(values), values["z_floor"], values["z_head"]
    half, z_water, z_ends = dip.length / 2, z_floor + values["depth_m"], z_floor + dip.rise
    x = np.union1d(np.linspace(-half, half, 161), [-dip.floor / 2, dip.floor / 2])
    ramp = np.maximum(np.abs(x) - dip.floor / 2, 0) / max(half - dip.floor / 2, 1e-9)
    z = z_floor + dip.rise * (ramp**2 if dip.parabolic else ramp)
    vented = has(values, "vent_m", "barrels", "z_inlet")
    low, top = values["z_inlet"] if vented else z_floor, max(z_ends, z_head)
    low -= 0.2 * (top - low)
    height = 1.95 if vented else 1.55
    view = _View(_paper(), (-1.08 * half, 1.08 * half, low, top), (0.72, 2.52, 0.85, height))
    x, z = np.concatenate(([-1.08 * half], x, [1.08 * half])), np.pad(z, 1, mode="edge")
    view.fill([*x, x[-1], x[0]], [*z, low, low], _EARTH)
    view.fill([*x, *x[::-1]], [*z, *np.maximum(z, z_water)[::-1]], _WET)
    view.line(x, np.where(z <= z_water, z_water, np.nan), WATER)
    view.line(x, z, "k", 1.6)
    marks = [(0.0, z_floor, "Floor", "k"), (-half, z_ends, "Road", "k")]
    if vented:
        count, size, turn = int(values["barrels"]), values["vent_m"], np.linspace(0, 2 * np.pi, 33)
        along = size / math.cos(math.radians(rebuilt.ford_skew(values)))
        for centre in (np.arange(count) - (count - 1) / 2) * VENT_SPACING * along:
            heights = values["z_inlet"] + size * (1 + np.sin(turn)) / 2
            view.fill(centre + along * np.cos(turn) / 2, heights, "white", "k")
        marks.append((0.0, values["z_inlet"], f"{count} × Ø{size:.2f}", "k"))
    view.levels(0, marks)
    view.levels(1, [(0, z_water, "Water", WATER), (0, z_head, "Headwater", WATER)])
    if dip.floor:
        view.across(-dip.floor / 2, dip.floor / 2, 0.72, f"{dip.floor:.2f}")
    view.across(-half, half, 0.45, f"{dip.length:.2f}")
    words = f"Dip of {dip.rise:.2f}, steepest grade {dip.grade:.1%}"
    _write(view.axes, SMALL_INCHES[0] / 2, height + 0.35, words, "center")
    return small_image(view.axes)


def _bridge(values: Values, ground: np.ndarray) -> str:
    layout, square = rebuilt.layout_of(values), skew_factor(values.get("skew_deg") or 0.0)
    left, right, z_head = layout.left / square, layout.right / square, values["z_head"]
    span, z_soffit, z_deck = right - left, layout.z_soffit, layout.z_soffit + values["deck_m"]
    x = np.union1d(np.linspace(left - 0.15 * span, right + 0.15 * span, 131), [left, right])
    top = max(layout.z_deck, z_head)
    z = np.minimum(np.interp(x * square, *ground.T), top)
    z_found, z_bed = values.get("z_found"), float(z.min())
    low = z_bed if z_found is None else min(z_bed, z_found)
    low -= 0.08 * (top - low)
    view = _View(_paper(), (x[0], x[-1], low, top), (0.72, 2.52, 0.6, 2.15))
    for part in (x <= left, x >= right):
        ends = x[part][[-1, 0]]
        view.fill([*x[part], *ends], [*z[part], layout.z_deck, layout.z_deck], "#dccdb0")
    under = (x >= left) & (x <= right)
    view.fill([*x[under], *x[under][::-1]], [*z[under], *np.maximum(z, z_head)[under][::-1]], _WET)
    view.fill([*x, x[-1], x[0]], [*z, low, low], _EARTH)
    view.line(x, z, GROUND)
    view.line(x, np.where(under & (z <= z_head), z_head, np.nan), WATER)
    wall, pier = 0.02 * span, layout.pier_width / 2
    supports = [(left - wall, left, "z_fnd_abl"), (right, right + wall, "z_fnd_abr")]
    supports += [(at / square - pier, at / square + pier, "z_fnd_pier") for at in layout.piers]
    for start, end, name in supports:
        foot = values[name] if has(values, name) else np.interp([start, end], x, z).min()
        view.fill([start, end, end, start], [foot, foot, z_soffit, z_soffit], _CONCRETE, STRUCTURE)
    deck = [left - wall, right + wall, right + wall, left - wall]
    view.fill(deck, [z_soffit, z_soffit, z_deck, z_deck], _CONCRETE, "k")
    deepest = x[z.argmin()]
    marks = [(left, z_head, "Headwater", WATER), (deepest, z_bed, "Bed", GROUND)]
    view.levels(0, [*marks, (left, z_deck, "Deck", "k")])
    scours = [values[name] for name in ("z_scour", "z_scour_r") if has(values, name)]
    view.levels(
        1,
        [
            (right, z_soffit, "Soffit", "k"),
            (left, min(scours, default=None), "Scour", LIMIT),
            (left, z_found, "Foundation", "k"),
        ],
    )
    middle = view.x(left + span / layout.spans / 6)
    view.upright(z_head, z_soffit, middle, f"{z_soffit - z_head:.2f}")
    length = f"{values['span_m']:.2f}"
    if layout.spans > 1:
        length = f"{layout.spans} × {values['span_m'] / layout.spans:.2f} = {length}"
    view.across(left, right, 0.42, length)
    return small_image(view.axes)
