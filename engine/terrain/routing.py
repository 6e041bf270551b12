"""From a DEM file to a drainage network."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import shapely

from ..errors import CauceError
from ..progress import SILENT, Progress
from . import burn, cache
from .dem import Dem
from .directions import flow_directions, load_pysheds
from .ditches import dig_ditches
from .grid import Grid
from .heights import Heights
from .kernels import OUTSIDE, flats, flood, flow, masks
from .kernels.breach import breach
from .network import Network
from .roads import RoadMap

#: The longest trench through an obstacle that is not a mapped road, and the cells it must span.
OPEN_TRENCH_METRES = 60.0
_OPEN_TRENCH_CELLS = 3


@dataclass(frozen=True)
class Works:
    """What is known of the ground beyond the DEM. Geometries are in the frame."""

    roads: RoadMap | None = None
    culverts: tuple[shapely.Geometry, ...] = ()
    streams: tuple[shapely.LineString, ...] = ()
    breach_metres: float = 200.0
    ditch_metres: float = 200.0

    @property
    def road_lines(self) -> tuple[shapely.LineString, ...]:
        return tuple(road.line for road in self.roads.alignments) if self.roads else ()


def route(dem: Dem, works: Works, progress: Progress = SILENT) -> Network:
    """Route the DEM, or fetch the routing that the same DEM and works gave before."""
    grid, heights = dem.grid, Heights(dem)
    lengths = repr((works.breach_metres, works.ditch_metres)).encode()
    shapes = (works.road_lines, works.culverts, works.streams)
    name = heights.key([lengths, *(b"".join(s.wkb for s in group) for group in shapes)])
    if arrays := cache.load(name, grid.width * grid.height):
        progress.info(f"Using the earlier routing of {dem.source.name}.")
    else:
        progress.at(0.0, f"Reading {dem.source.name}.")
        arrays = _compute(dem, heights.read(), works, progress)
        cache.store(name, arrays)
    progress.at(1.0)
    z, flags, direction, area = arrays
    return Network(grid, z, flags, direction, area, dem.warnings)


def _compute(dem: Dem, z: np.ndarray, works: Works, progress: Progress) -> list[np.ndarray]:
    grid = dem.grid
    flags, blanked = masks.classify(z, grid.width, dem.source.zero_is_sea)
    if flags.min() & OUTSIDE and (flags & OUTSIDE).all():
        raise CauceError(
            f"The DEM {dem.source.name} holds no heights of land: check its band, its unit and "
            "its nodata value."
        )
    if blanked:
        progress.info(f"{blanked:,} cells of height 0 at the edge were taken for sea or padding.")
    progress.at(0.15, "Breaching embankments and filling depressions.")
    # The kernels release the interpreter, so pysheds loads meanwhile on another core.
    with ThreadPoolExecutor(1) as pool:
        conditioning = pool.submit(condition, z, flags, grid, works)
        load_pysheds()
        level, rise = conditioning.result()
    progress.at(0.55, "Computing flow directions.")
    direction = flow_directions(level, rise, flags, grid, progress.part(0.55, 0.8))
    del level, rise, conditioning
    progress.at(0.8, "Accumulating areas.")
    area = flow.accumulate(direction, flags, grid.row_area, grid.column_scale)
    if works.roads:
        known = [burn.cells_along(grid, shape) for shape in (*works.culverts, *works.streams)]
        fixed = burn.around(grid, np.concatenate([np.empty(0, int), *known]), 1)
        dig_ditches(
            Network(grid, z, flags, direction, area), works.roads, works.ditch_metres, fixed
        )
    return [z, flags, direction, area]


def condition(
    z: np.ndarray, flags: np.ndarray, grid: Grid, works: Works
) -> tuple[np.ndarray, np.ndarray]:
    """Levels on which every cell drains, and the tiny steps that tilt their flats."""
    level = masks.to_levels(z, flags, grid.width)
    burn.streams(level, grid, works.streams)
    burn.culverts(level, grid, works.culverts, works.road_lines)
    open_length = min(OPEN_TRENCH_METRES, works.breach_metres)
    if open_length < _OPEN_TRENCH_CELLS * grid.cell_size:
        open_length = 0.0
    road_length = float(works.breach_metres) if works.roads else 0.0
    if road_length:
        burn.roads(flags, grid, works.road_lines, road_length)
    if open_length or road_length:
        breach(level, flags, grid.width, grid.dx, grid.dy, float(open_length), road_length)
    flood.fill(level, flags, grid.width)
    return level, flats.flat_steps(level, flags, grid.width)
