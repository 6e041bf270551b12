"""Plots of a river's sections and of its long profile, as images that live inside the page."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..hydraulics.reach import Bridge, Face, Level, Reach, RiverSection
from ..language import tr
from .figures import GROUND, LIMIT, STRUCTURE, WATER, embedded, literal, new_plot

Line = tuple[ArrayLike, ArrayLike]  # stations and levels; NaN lifts the pen
_FLAG = "#d97706"
_COLOURS = (WATER, "#7b3294", "#1b9e9e", "#1b7837")


def distances(reach: Reach) -> list[float]:
    """Of each section along the channel, above the last one."""
    lengths = [section.lengths[1] for section in reach.sections[:-1]]
    return list(itertools.accumulate(reversed(lengths), initial=0.0))[::-1]


def bridge_outline(face: Face, section: RiverSection) -> Line:
    """The deck, fills and piers that stand above the section's ground."""
    ground = np.transpose(section.ground)
    stations, tops, soffits = np.array(face.deck, float).T
    under = np.fmax(soffits, np.interp(stations, *ground))
    gap = (np.nan, np.nan)
    points = [*zip(stations, tops, strict=True), gap]
    for i in range(len(stations) - 1):
        if (under > np.interp(stations, *ground))[i : i + 2].any():
            points += [(stations[i], under[i]), (stations[i + 1], under[i + 1]), gap]
    for pier in face.piers:
        foot, head = np.interp(pier.station, *ground), np.interp(pier.station, stations, under)
        for side in (-0.5, 0.5):
            points += [(pier.station + side * w, min(max(z, foot), head)) for z, w in pier.widths]
            points.append(gap)
    x, z = np.transpose(points)
    return np.clip(x, ground[0, 0], ground[0, -1]), z


def section_plot(
    section: RiverSection,
    levels: Mapping[str, Level | float],
    bridge: Line | None = None,
    scour: Line | None = None,
) -> str:
    """Facing downstream. A bare level is drawn wherever it is above the ground."""
    figure, axes = new_plot("Offset (m)", "Level (m)")
    draw_section(axes, section, levels, bridge, scour)
    _finish(axes)
    return embedded(figure)


def draw_section(
    axes: Axes,
    section: RiverSection,
    levels: Mapping[str, Level | float],
    bridge: Line | None,
    scour: Line | None,
) -> None:
    """The levels' names are drawn as they are given."""
    x, z = np.transpose(section.ground)
    fine = np.linspace(x[0], x[-1], 1500)
    bed = np.interp(fine, x, z)
    for (name, level), colour in zip(levels.items(), _colours(len(levels)), strict=True):
        height, (left, right) = (
            (level.z_water, level.edges) if isinstance(level, Level) else (level, x[[0, -1]])
        )
        wet = (bed < height) & (left <= fine) & (fine <= right)
        label = literal(f"{name}: {height:.2f} m")
        axes.plot(fine, np.where(wet, height, np.nan), color=colour, lw=1.3, label=label)
        axes.fill_between(fine, bed, height, wet, color=WATER, alpha=0.2 / len(levels), lw=0)
    axes.plot(x, z, color=GROUND, lw=1.5, label="Ground")
    axes.plot(section.banks, np.interp(section.banks, x, z), "o", c=GROUND, ms=4, label="Banks")
    if bridge is not None:
        axes.plot(*bridge, color=STRUCTURE, lw=1.2, label="Bridge")
    if scour is not None:
        axes.plot(*scour, "--", color=LIMIT, lw=1.3, label="Scour")
    for index, levee in enumerate(filter(None, (section.left_levee, section.right_levee))):
        foot, label = np.interp(levee.station, x, z), "_" * index + "Levee"
        axes.plot([levee.station] * 2, [foot, levee.z], "-s", c="#a23b72", ms=3, label=label)
    axes.set_ylim(axes.get_ylim())  # an ineffective area may have no top
    for blocks, label, fill, hatch in (
        (section.ineffective, "Ineffective", "none", "///"),
        (section.obstructions, "Obstruction", "#999999", None),
    ):
        for index, block in enumerate(blocks):
            within = (block.left <= fine) & (fine <= block.right) & (bed < block.z)
            patch = axes.fill_between(fine, bed, block.z, within, label="_" * index + label)
            patch.set(facecolor=fill, edgecolor="#6aa56a", hatch=hatch, linewidth=0)


def profile_plot(
    reach: Reach, floods: Mapping[str, Sequence[Level]], river_m: Sequence[float] | None = None
) -> str:
    """The bed, bridges and water levels, with the highest flood's energy and critical levels."""
    figure, axes = new_plot("Distance upstream (m)", "Level (m)")
    draw_profile(axes, reach, floods, river_m)
    _finish(axes)
    return embedded(figure)


def draw_profile(
    axes: Axes, reach: Reach, floods: Mapping[str, Sequence[Level]], river_m: Sequence[float] | None
) -> None:
    """The floods' names are drawn as they are given."""
    along = np.array(distances(reach) if river_m is None else river_m)
    beds = [min(z for _, z in section.ground) for section in reach.sections]
    for (name, levels), colour in zip(floods.items(), _colours(len(floods)), strict=True):
        axes.plot(along, [at.z_water for at in levels], c=colour, lw=1.5, label=literal(name))
    if floods:
        name, levels = max(floods.items(), key=lambda item: item[1][0].z_energy)
        whose = f", {name}" if len(floods) > 1 else ""
        energy, critical = literal(tr("Energy") + whose), literal(tr("Critical") + whose)
        axes.plot(along, [at.z_energy for at in levels], "--k", lw=0.8, label=energy)
        axes.plot(along, [at.z_critical for at in levels], ":", c=LIMIT, label=critical)
    flagged = [
        (x, level.z_water)
        for levels in floods.values()
        for x, level in zip(along, levels, strict=True)
        if level.flags
    ]
    if flagged:
        axes.plot(*np.transpose(flagged), "^", color=_FLAG, ms=4, label="Flagged")
    axes.plot(along, beds, ".-", color=GROUND, lw=1.5, label="Lowest ground")
    names = [section.name for section in reach.sections]
    for index, bridge in enumerate(reach.bridges):
        _deck(axes, bridge, along[names.index(bridge.below)], "_" * index + "Bridge deck")


def _deck(axes: Axes, bridge: Bridge, above: float, label: str) -> None:
    open_parts = [(soffit, top) for _, top, soffit in bridge.upstream.deck if soffit is not None]
    if open_parts:
        start = above - bridge.distance
        axes.fill_between(
            [start - bridge.width, start], *max(open_parts), color=STRUCTURE, label=label, zorder=3
        )


def _colours(count: int) -> list[object]:
    if count <= len(_COLOURS):
        return list(_COLOURS[:count])
    return list(colormaps["viridis"](np.linspace(0.85, 0, count)))


def _finish(axes: Axes) -> None:
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
