"""The study's map."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D
from pyproj import CRS, Transformer

from ..table import Table
from .figures import WATER, embedded, literal
from .study import Relief, Study

_MOST_LABELS = 80
MARKERS = {
    "culvert": ("o", "#ffd21f", "Culvert"),
    "ford": ("D", "#41b6c4", "Ford"),
    "bridge": ("s", "#d7301f", "Bridge"),
    None: ("X", "#000000", "Not sized"),
}


def _lines(table: Table | None) -> list[np.ndarray]:
    shapes = [shapely.from_wkb(f.wkb) for f in table.features if f.wkb] if table else []
    return [shapely.get_coordinates(part) for part in shapely.get_parts(shapes)] if shapes else []


def hillshade(axes: Axes, relief: Relief) -> None:
    """Lit from the north-west, and pale enough for lines to stand out."""
    z = relief.z.astype(float)
    if min(z.shape) < 2:
        return
    south, east = np.nan_to_num(np.gradient(z, relief.dy, relief.dx))
    shade = (0.5 * east + 0.5 * south + 0.5**0.5) / np.sqrt(1 + east**2 + south**2)
    # Gentle ground is stretched, so that its valleys show too.
    reach = max(float(np.percentile(np.abs(shade - 0.5**0.5), 98)), 0.02)
    grey = np.clip(0.82 + 0.3 * (shade - 0.5**0.5) / reach, 0.45, 0.97)
    origin, across, down = relief.corners
    placing = Affine2D.from_values(*(across - origin), *(down - origin), *origin)
    axes.imshow(
        np.where(np.isnan(z), 1.0, grey).astype(np.float32),
        cmap="gray",
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="bilinear",
        interpolation_stage="data",
        extent=(0, z.shape[1], z.shape[0], 0),
        transform=placing + axes.transData,
    )


@lru_cache(maxsize=8)
def _earth(crs: str) -> tuple[Transformer, Any] | None:
    system = CRS(crs)
    if system.geodetic_crs is None:
        return None
    return Transformer.from_crs(system, system.geodetic_crs, always_xy=True), system.get_geod()


def ground_scale(crs: str | None, point: np.ndarray) -> np.ndarray | None:
    """The metres on the ground in a unit of each of the map's axes, if the CRS tells."""
    if not crs or not (earth := _earth(crs)):
        return None
    (x, y), step = point.tolist(), 1e-4
    lon, lat = earth[0].transform([x, x + step, x], [y, y, y + step])
    scale = np.array(earth[1].inv([lon[0]] * 2, [lat[0]] * 2, lon[1:], lat[1:])[2]) / step
    return scale if np.isfinite(scale).all() and scale.all() else None


def north_and_scale(axes: Axes, scale: np.ndarray | None, size: float) -> None:
    """Grid north, and a bar of a round length. The axes' limits are already set."""
    place: dict[str, Any] = {"transform": axes.transAxes, "zorder": 5}
    words: dict[str, Any] = {"size": size, "ha": "center", "va": "bottom", **place}
    words["bbox"] = {"fc": "white", "ec": "none", "pad": 1}
    axes.fill([0.95, 0.965, 0.95, 0.935], [0.91, 0.83, 0.85, 0.83], "k", ec="w", lw=0.5, **place)
    axes.text(0.95, 0.92, "N", weight="bold", **words)
    if scale is None:
        return
    across = np.ptp(axes.get_xlim()) * scale[0]
    power = 10 ** np.floor(np.log10(0.3 * across))
    metres = max(power * step for step in (1, 2, 5) if power * step <= 0.3001 * across)
    end = 0.04 + metres / across
    axes.plot([0.04, 0.04, end, end], [0.06, 0.04, 0.04, 0.06], "k", lw=1, **place)
    length = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    axes.text((0.04 + end) / 2, 0.06, length, **words)


def study_map(study: Study) -> str:
    figure = Figure(figsize=(8, 8))
    axes = figure.add_subplot()
    if study.relief:
        hillshade(axes, study.relief)
    basins = _lines(study.layers.get("BASINS"))
    for lines, colour, width, label in (
        (_lines(study.layers.get("STREAMS")), WATER, 0.6, "Stream"),
        (basins, "#1b7837", 0.8, "Basin"),
        (study.roads, "#111111", 1.2, "Road"),
    ):
        if lines:
            axes.add_collection(LineCollection(lines, colors=colour, lw=width, label=label))
    features = [feature for feature in study.layers["CROSSINGS"].features if feature.wkb]
    points = np.array(_lines(study.layers["CROSSINGS"])).reshape(-1, 2)
    for structure, (marker, colour, label) in MARKERS.items():
        chosen = [feature.values.get("structure") == structure for feature in features]
        if any(chosen):
            x, y = points[chosen].T
            axes.scatter(x, y, 22, colour, marker=marker, ec="k", lw=0.5, zorder=4, label=label)
    shown = np.concatenate([*(basins or study.roads), points])
    if not len(shown):
        axes.set_axis_off()
        return embedded(figure, "jpeg")
    low, high = shown.min(axis=0), shown.max(axis=0)
    scale = ground_scale(study.layers["CROSSINGS"].crs, (low + high) / 2)
    unit = np.ones(2) if scale is None else scale
    extent = (high - low) * unit
    longest = max(extent.max(), 200.0)
    # A straight road's strip is widened, to leave room for the scale bar and the coordinates.
    margin = (0.08 * longest + np.maximum(0.5 * longest - extent, 0) / 2) / unit
    low, high = low - margin, high + margin
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=unit[1] / unit[0])
    north_and_scale(axes, scale, 8)
    in_degrees = unit[1] > 1e4
    axes.set_xlabel("Longitude (°)" if in_degrees else "Easting", size=8)
    axes.set_ylabel("Latitude (°)" if in_degrees else "Northing", size=8)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize=7)
    axes.legend(fontsize=8, ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1.0), frameon=False)
    if 0 < len(features) <= _MOST_LABELS:
        _label(axes, points, [str(feature.values["id"]) for feature in features])
    return embedded(figure, "jpeg")


def _label(axes: Axes, points: np.ndarray, names: list[str]) -> None:
    axes.apply_aspect()
    on_page = axes.transData.transform(points) * 72 / axes.figure.dpi
    style: dict[str, Any] = {"size": 7, "ha": "center", "va": "center", "zorder": 6}
    style["path_effects"] = [withStroke(linewidth=2, foreground="white")]
    for name, point, offset in zip(names, points, label_offsets(on_page, names), strict=True):
        is_far = np.hypot(*offset) > _label_size(name)[0] / 2 + 10
        leader = {"arrowstyle": "-", "lw": 0.4, "shrinkA": 0, "shrinkB": 2} if is_far else None
        place = (tuple(point), tuple(offset))
        axes.annotate(literal(name), *place, textcoords="offset points", arrowprops=leader, **style)


def _label_size(name: str) -> np.ndarray:
    return np.array([4.5 * len(name) + 2, 8.0])


def label_offsets(points: np.ndarray, names: list[str]) -> np.ndarray:
    """From each point to the nearest place where its name covers no other, nor a symbol.

    All are in typographic points.
    """
    centres, sizes = list(points), [np.array([6.0, 6.0])] * len(points)
    angles = np.radians([30, -30, 150, -150, 0, 180, 60, -60, 120, -120, 90, -90])
    ring = np.column_stack((np.cos(angles), np.sin(angles)))
    for point, name in zip(points, names, strict=True):
        size = _label_size(name)
        tried = point + np.concatenate([ring * (size / 2 + gap) for gap in range(5, 70, 7)])
        covers = (np.abs(tried[:, None] - centres) < (size + sizes) / 2).all(axis=2)
        centres.append(tried[covers.sum(axis=1).argmin()])
        sizes.append(size)
    return np.asarray(centres[len(points) :] - points)
