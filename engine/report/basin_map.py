"""One crossing's basin, on the hillshade."""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ..table import Table
from .figures import SMALL_INCHES, SMALL_POINTS, WATER, small_image, small_plot
from .maps import MARKERS, ground_scale, hillshade, north_and_scale
from .study import Bounds, Relief, Study

_MOST_STREAMS = 200  # those that drain most, in the basin and again in the whole map
_LEAST_HEIGHT_M = 100.0
_BASIN = "#1b7837"


class _Index:
    """A layer's shapes by id and by place, so that a map costs the same in a study of any size."""

    def __init__(self, table: Table) -> None:
        self.features = [feature for feature in table.features if feature.wkb]
        self.by_id = {feature.values.get("id"): feature.wkb for feature in self.features}

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree([shapely.from_wkb(feature.wkb) for feature in self.features])

    @cached_property
    def areas(self) -> np.ndarray:
        return np.array([feature.values.get("area_km2") or 0.0 for feature in self.features])

    def largest(self, *places: shapely.Geometry) -> np.ndarray:
        found = (self.tree.query(place, "intersects") for place in places)
        kept = [rows[np.argsort(-self.areas[rows])[:_MOST_STREAMS]] for rows in found]
        return np.asarray(self.tree.geometries[np.unique(np.concatenate(kept))])


_indexes: dict[int, _Index] = {}


def _index(table: Table) -> _Index:
    if id(table) not in _indexes:
        _indexes[id(table)] = _Index(table)
        weakref.finalize(table, _indexes.pop, id(table), None)
    return _indexes[id(table)]


def _shape(study: Study, layer: str, number: object) -> shapely.Geometry | None:
    table = study.layers.get(layer)
    shape = shapely.from_wkb(_index(table).by_id.get(number)) if table else None
    return None if shape is None or shape.is_empty else shape


def _one_line(shapes: Iterable[shapely.Geometry]) -> np.ndarray:
    """The x and y of many lines, with the pen lifted between them: one artist draws them all."""
    parts = shapely.get_parts(np.array(list(shapes), dtype=object))
    xy, part = shapely.get_coordinates(parts, return_index=True)
    return np.insert(xy, np.flatnonzero(np.diff(part)) + 1, np.nan, axis=0).T


def _cut(relief: Relief, bounds: Bounds) -> Relief:
    origin, steps = relief.corners[0], relief.corners[1:] - relief.corners[0]
    corners = np.array([(x, y) for x in bounds[::2] for y in bounds[1::2]])
    cells = (corners - origin) @ np.linalg.inv(steps)
    low = np.maximum(cells.min(axis=0).astype(int) - 2, 0)
    high = np.maximum(cells.max(axis=0).astype(int) + 3, 0)
    z = relief.z[low[1] : high[1], low[0] : high[0]]
    return replace(relief, z=z, corners=relief.corners + low @ steps)


def basin_map(study: Study, index: int) -> tuple[str, str] | None:
    crossings = study.layers["CROSSINGS"]
    feature = crossings.features[index]
    basin, channel = (_shape(study, n, feature.values.get("id")) for n in ("BASINS", "CHANNELS"))
    if basin is None:
        return None
    point = shapely.from_wkb(feature.wkb)
    low, high = shapely.total_bounds([basin, point]).reshape(2, 2)
    centre = (low + high) / 2
    scale = ground_scale(crossings.crs, centre)
    unit, shape = np.ones(2) if scale is None else scale, np.array([SMALL_INCHES[0], 2.22])
    size = max(1.25 * ((high - low) * unit / shape).max(), _LEAST_HEIGHT_M / shape[1])
    half = size * shape / unit / 2
    (west, south), (east, north) = centre - half, centre + half
    bounds = (west, south, east, north)

    axes = small_plot()
    relief = study.close_ups(bounds) or (study.relief and _cut(study.relief, bounds))
    if relief:
        hillshade(axes, relief)
    axes.set(xlim=(west, east), ylim=(south, north))
    streams = study.layers.get("STREAMS")
    drawn = _index(streams).largest(basin, shapely.box(*bounds)) if streams else ()
    roads = [shapely.linestrings(road) for road in study.roads if len(road) > 1]
    for shapes, colour, width, label in (
        (drawn, "#5aa0d8", 0.5, "Stream"),
        ([basin.boundary], _BASIN, 1.2, "Basin"),
        ([channel] if channel else (), WATER, 1.5, "Main channel"),
        (shapely.clip_by_rect(roads, *bounds) if roads else (), "#111111", 1.3, "Road"),
    ):
        if (line := _one_line(shapes)).size:
            axes.plot(*line, color=colour, lw=width, label=label)
    if point is not None:
        marker, colour, _ = MARKERS.get(feature.values.get("structure"), MARKERS[None])
        place = shapely.get_coordinates(point).T
        axes.plot(*place, marker, c=colour, mec="k", mew=0.6, ms=5, label="Crossing")
    north_and_scale(axes, scale, SMALL_POINTS)
    image = small_image(axes, (0, 0, 1, shape[1] / SMALL_INCHES[1]))
    return image, "The basin that drains to the crossing."
