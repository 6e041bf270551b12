"""Put what is mapped onto the grid: roads as flags, culverts and streams as trenches."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from .grid import Grid
from .kernels import LEVELS_PER_METRE, NEAR_ROAD, NO_LEVEL, ROAD

STREAM_DEPTH_METRES = 1.0
_CULVERT_REACH_METRES = 20.0  # from a culvert's point to each of its ends
_END_SLACK_METRES = 3.0  # how far short of the toe a surveyed end may lie


def cells_along(grid: Grid, line: shapely.Geometry) -> np.ndarray:
    """The cells under a line in the frame, in order. No diagonal step can slip between them."""
    positions = shapely.transform(line, lambda xy: _drawn_in(grid, grid.locate(xy)))
    columns, rows = np.floor(shapely.get_coordinates(shapely.segmentize(positions, 0.5))).T
    corners = np.column_stack((np.repeat(columns, 2)[1:], np.repeat(rows, 2)[:-1]))
    cells = grid.cells(corners)
    return np.asarray(cells[np.append(True, np.diff(cells) != 0)])


def _drawn_in(grid: Grid, positions: np.ndarray) -> np.ndarray:
    """A line's far vertices, brought as near as leaves its part on the DEM as it was."""
    margin = np.abs(np.diff(positions, axis=0)).max(initial=0.0)
    return np.asarray(np.clip(positions, -margin, np.array([grid.width, grid.height]) + margin))


def around(grid: Grid, cells: np.ndarray, reach: int) -> np.ndarray:
    """The cells within ``reach`` rows and columns of any of ``cells``."""
    offsets = np.arange(-reach, reach + 1)
    for stride in (1, grid.width):
        cells = np.unique(cells[:, None] + offsets * stride)
    return cells[(cells >= 0) & (cells < grid.width * grid.height)]


def roads(
    flags: np.ndarray, grid: Grid, lines: Sequence[shapely.LineString], metres: float
) -> None:
    cells = np.unique(np.concatenate([cells_along(grid, line) for line in lines]))
    flags[cells] |= ROAD
    # On finer grids every pit is tried, so the band around the roads need not be wider.
    flags[around(grid, cells, int(min(np.ceil(metres / grid.cell_size), 10)))] |= NEAR_ROAD


def streams(level: np.ndarray, grid: Grid, lines: Sequence[shapely.LineString]) -> None:
    """Cut each stream below the ground, never rising in the direction of its lower end."""
    trenches = []
    for line in lines:
        cells = cells_along(grid, line)
        on_dem = level[cells] != NO_LEVEL
        for run in np.split(cells, np.flatnonzero(np.diff(on_dem)) + 1):
            if len(run) > 1 and level[run[0]] != NO_LEVEL:
                path = run if level[run[0]] >= level[run[-1]] else run[::-1]
                # A head drawn just over the divide must not tunnel through it.
                path = path[np.argmax(level[path[: len(path) // 4 + 1]]) :]
                trenches.append((path, np.minimum.accumulate(level[path])))
    for path, bed in trenches:
        np.minimum.at(level, path, bed - int(STREAM_DEPTH_METRES * LEVELS_PER_METRE))


def culverts(
    level: np.ndarray,
    grid: Grid,
    shapes: Sequence[shapely.Geometry],
    road_lines: Sequence[shapely.LineString],
) -> None:
    """Join the low ground at the two ends of each culvert, at the level of the lower."""
    index = shapely.STRtree(road_lines)
    for shape in shapes:
        if shape.geom_type == "Point":
            line = _line_through(level, grid, shape, index)
        else:
            line = _lengthened(shape, max(_END_SLACK_METRES, grid.cell_size))
        cells = cells_along(grid, line)
        if len(cells) < 3 or (level[cells] == NO_LEVEL).any():
            continue
        middle = len(cells) // 2
        start = np.argmin(level[cells[:middle]])
        end = len(cells) - np.argmin(level[cells[:middle:-1]])
        level[cells[start:end]] = level[cells[start:end]].min()


def _lengthened(line: shapely.LineString, metres: float) -> shapely.LineString:
    xy = shapely.get_coordinates(line)
    chord = xy[-1] - xy[0]
    extra = chord * metres / max(float(np.hypot(*chord)), 1e-9)
    return shapely.LineString([xy[0] - extra, *xy, xy[-1] + extra])


def _line_through(
    level: np.ndarray, grid: Grid, point: shapely.Point, roads: shapely.STRtree
) -> shapely.LineString:
    """Square to the nearest road; with none, the way whose higher end is lowest."""
    reach = max(_CULVERT_REACH_METRES, 1.5 * grid.cell_size)
    centre = shapely.get_coordinates(point)[0]
    near = roads.query_nearest(point, max_distance=reach)
    if len(near):
        road = roads.geometries[near[0]]
        along = road.project(point)
        ends = shapely.line_interpolate_point(road, [max(along - 2, 0), along + 2])
        east, north = np.diff(shapely.get_coordinates(ends), axis=0)[0]
        angles = np.array([np.arctan2(east, -north)])
    else:
        angles = np.radians(np.arange(0, 180, 10))
    arms = reach * np.column_stack((np.cos(angles), np.sin(angles)))
    higher = np.maximum(*(level[grid.cells(grid.locate(centre + s * arms))] for s in (1, -1)))
    arm = arms[np.argmin(higher)]
    return shapely.LineString([centre - arm, centre + arm])
