"""Which step of which ditch each cell of the hillside drains to.

A cell belongs to the first thing that its water meets: a cell beside the road where there is a
ditch, or a crossing. Streams pass the ditches by.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import rasterio.features
import shapely
from affine import Affine

from . import burn
from .hits import NUDGE
from .kernels import EDGE, neighbours
from .network import Network
from .roads import RoadMap
from .roadsides import LEFT, RIGHT, VERGE_METRES, Roadside


class Steps:
    """One number for each step of each side of each road."""

    def __init__(self, roadsides: Sequence[Roadside]) -> None:
        self.first: dict[tuple[Roadside, int], int] = {}
        self.count = 0
        for roadside in roadsides:
            for side in (LEFT, RIGHT):
                self.first[roadside, side] = self.count
                self.count += len(roadside.along) - 1

    def collecting(self, roadside: Roadside, side: int) -> np.ndarray:
        """The side's numbers, with -1 where it has no ditch."""
        collects = roadside.sides[side].collects
        return np.where(collects, self.first[roadside, side] + np.arange(len(collects)), -1)

    def of(self, roadside: Roadside, side: int, nodes: np.ndarray) -> np.ndarray:
        return np.asarray(self.first[roadside, side] + np.minimum(nodes[1:], nodes[:-1]))


@dataclass(frozen=True)
class Hillsides:
    """``cells`` are the crossings' outlets, in their order, and then the cells of the ditches."""

    cells: np.ndarray
    step: np.ndarray  # -1 for a crossing
    area: np.ndarray  # m² that reach each before any other
    basin: np.ndarray  # the first crossing at or below each on the DEM, or -1
    band: float  # from the centreline, within which a cell can be a ditch's
    streams: np.ndarray  # for each step, whether a stream passes it
    cut_off: np.ndarray  # and whether its hillside reaches the DEM's edge


def first_reached(network: Network, starts: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """For each of ``starts``, the index of the first of ``targets`` at or below it, or -1."""
    cells, where = np.unique(np.concatenate((targets, starts)), return_inverse=True)
    found = np.full(len(cells) + 1, -1)
    found[where[: len(targets)][::-1]] = np.arange(len(targets))[::-1]
    below = np.append(network.nesting(cells), -1)
    below = np.where(found >= 0, np.arange(len(below)), below)
    while (below[below] != below).any():
        below = below[below]
    return np.asarray(found[below[where[len(targets) :]]])


def divide(
    network: Network,
    roads: RoadMap,
    steps: Steps,
    crossings: np.ndarray,
    half_width: float,
    stream_area: float,
) -> Hillsides:
    """``crossings`` are outlet cells. A flow of ``stream_area`` m² is a stream."""
    grid = network.grid
    # No step of the flow, even a diagonal one, can pass over the band.
    band = max(half_width + 2 * VERGE_METRES, np.sqrt(2) * grid.cell_size)
    cells, step = _ditch_cells(network, roads, steps, band)
    reach = int(np.ceil(band / grid.cell_size))
    stems = [network.upstream(cell, reach) for cell in crossings]
    stems += [network.downstream(cell, reach) for cell in crossings]
    free = ~np.isin(cells, np.concatenate([crossings, *stems]))
    cells, step = cells[free], step[free]
    dry = ~_is_stream(network, cells, stream_area)
    streams = np.bincount(step[~dry], minlength=steps.count) > 0
    cells = np.concatenate((crossings, cells[dry]))
    step = np.concatenate((np.full(len(crossings), -1), step[dry]))
    distinct, first = np.unique(cells, return_index=True)
    area = np.zeros(len(cells))
    area[first] = _own_areas(network, distinct, network.nesting(distinct))
    from_edge = first_reached(network, np.flatnonzero(network.flags & EDGE), cells)
    cut_off = np.bincount(step[from_edge[from_edge >= 0]] + 1, minlength=steps.count + 1)[1:] > 0
    basin = first_reached(network, cells, crossings)
    return Hillsides(cells, step, area, basin, band, streams, cut_off)


def _ditch_cells(
    network: Network, roads: RoadMap, steps: Steps, band: float
) -> tuple[np.ndarray, np.ndarray]:
    grid = network.grid
    under = np.concatenate([burn.cells_along(grid, road.line) for road in roads.alignments])
    reach = int(np.ceil(band / min(grid.dx.min(), grid.dy.min())))
    cells = burn.around(grid, np.unique(under), reach)
    cells = cells[network.area[cells] > 0]
    xy = grid.centres(cells) + NUDGE
    lefts = [roadside for roadside, side in steps.first if side == LEFT]
    known = [~np.isnan(r.z[1:] + r.z[:-1]) for r in lefts]

    def joined(arrays: Iterable[np.ndarray]) -> np.ndarray:
        return np.concatenate([array[kept] for array, kept in zip(arrays, known, strict=True)])

    starts, ends = joined(r.xy[:-1] for r in lefts), joined(r.xy[1:] for r in lefts)
    is_first = joined(~np.append(False, kept[:-1]) for kept in known)
    is_last = joined(~np.append(kept[1:], False) for kept in known)
    left, right = (joined(steps.collecting(r, side) for r in lefts) for side in (LEFT, RIGHT))
    index = shapely.STRtree(shapely.linestrings(np.stack((starts, ends), 1)))
    point, near = index.query_nearest(shapely.points(xy), band, all_matches=False)
    run, offset = (ends - starts)[near], xy[point] - starts[near]
    ahead = (run * offset).sum(axis=1)
    beyond = (is_first[near] & (ahead < 0)) | (is_last[near] & (ahead > (run**2).sum(axis=1)))
    step = np.where(run[:, 0] * offset[:, 1] > run[:, 1] * offset[:, 0], left[near], right[near])
    taken = (step >= 0) & ~beyond
    return cells[point][taken], step[taken]


def _own_areas(network: Network, cells: np.ndarray, below: np.ndarray) -> np.ndarray:
    area = network.area[cells].astype(float)
    return np.maximum(area - np.bincount(below + 1, area, len(cells) + 1)[1:], 0.0)


def _is_stream(network: Network, cells: np.ndarray, stream_area: float) -> np.ndarray:
    """By the water that no ditch has taken yet: a ditch's own does not make a stream of it."""
    below = network.nesting(cells)
    passing = np.append(_own_areas(network, cells, below), 0.0)
    large = np.flatnonzero(network.area[cells] >= stream_area)
    for index in large[np.argsort(network.area[cells[large]])].tolist():
        if passing[index] >= stream_area:
            passing[below[index]] += passing[index]
    return np.asarray(passing[:-1] >= stream_area)


def _owners(network: Network, hillsides: Hillsides, labels: np.ndarray) -> np.ndarray:
    """For each cell of the DEM, the label that it drains to; none is above 0."""
    owner = np.zeros(network.z.size, np.int32)
    owner[hillsides.cells] = np.where(labels > 0, labels, -1)
    front, offsets = hillsides.cells[labels > 0], neighbours(network.grid.width)
    towards = (np.arange(8) + 4) % 8
    while len(front):
        around = front[:, None] + offsets
        drains = (network.direction[around] == towards) & (owner[around] == 0)
        donors = around[drains]
        owner[donors] = owner[front[np.nonzero(drains)[0]]]
        front = donors
    return owner


def land_slopes(network: Network, hillsides: Hillsides, labels: np.ndarray) -> np.ndarray:
    """By label, the mean slope of the ground that drains to its cells."""
    grid, z, owner = network.grid, network.z, _owners(network, hillsides, labels)
    cells = np.flatnonzero(owner > 0)
    rows = cells // grid.width
    east = (z[cells + 1] - z[cells - 1]) / (2 * grid.dx[rows])
    south = (z[cells + grid.width] - z[cells - grid.width]) / (2 * grid.dy[rows])
    slope = np.hypot(east, south)
    total, count = (np.bincount(owner[cells], w) for w in (np.nan_to_num(slope), slope >= 0))
    return np.asarray(total / np.maximum(count, 1))


def outlines(
    network: Network, hillsides: Hillsides, labels: np.ndarray
) -> dict[int, shapely.Geometry]:
    """The ground that drains to the cells of each label above 0, in the DEM's CRS."""
    if not (labels > 0).any():
        return {}
    grid = network.grid
    image = _owners(network, hillsides, labels).reshape(grid.height, grid.width)
    rows, columns = (np.flatnonzero((image > 0).any(axis=axis)) for axis in (1, 0))
    window = np.ascontiguousarray(image[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
    placing = grid.affine * Affine.translation(columns[0], rows[0])
    parts = defaultdict(list)
    for shape, label in rasterio.features.shapes(window, window > 0, transform=placing):
        parts[int(label)].append(shapely.geometry.shape(shape))
    return {label: shapely.MultiPolygon(found) for label, found in parts.items()}
