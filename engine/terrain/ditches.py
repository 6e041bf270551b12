"""Roadside ditches, on a DEM too coarse to show them.

On such a DEM the hillside's water runs straight over the road in parallel lines, which are
artefacts of the grid. On the ground it follows the road down to the next low point and crosses
there. Only small flows are turned, and only where they would have met the low point's own flow a
little further down, so that no stream is moved and no divide is crossed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from . import burn
from .hits import NUDGE, Hit, find_hits
from .kernels import flow, neighbours
from .network import Network
from .roads import Alignment, RoadMap

VISIBLE_METRES = 5.0  # cells up to this size show the real ditches
STREAM_AREA = 100_000.0  # m²; a flow this large keeps its own way
REJOIN_METRES = 1000.0


def dig_ditches(network: Network, roads: RoadMap, metres: float, fixed: np.ndarray) -> None:
    """Turn flows along the roads for at most ``metres``, in place. ``fixed`` cells stay."""
    grid = network.grid
    if grid.cell_size <= VISIBLE_METRES or metres <= 0:
        return
    under = np.concatenate([burn.cells_along(grid, road.line) for road in roads.alignments])
    near = burn.around(grid, np.unique(under), 1)
    near = near[network.area[near] > 0]
    firm = set(near[network.area[near] >= STREAM_AREA].tolist()) | set(fixed.tolist())
    by_road: dict[Alignment, list[Hit]] = defaultdict(list)
    for hit in find_hits(network, roads, near):
        by_road[hit.road].append(hit)
        if _is_dammed(network, hit.cell):
            firm.add(hit.cell)
    verges = _verges(network, roads, near)
    for road, hits in by_road.items():
        for outlet, fed in _gathered(network, road, hits, firm, metres):
            _join(network, verges[road, -outlet.side], outlet, fed, firm)


def _is_dammed(network: Network, cell: int) -> bool:
    """Whether the flow climbs here: it has been breached through an embankment, at its valley."""
    donor = network.main_donor(cell)
    z = network.z
    return bool(z[network.below(cell)] > z[cell] or (donor >= 0 and z[cell] > z[donor]))


def _verges(
    network: Network, roads: RoadMap, cells: np.ndarray
) -> dict[tuple[Alignment, int], dict[int, float]]:
    """For each road and side, the cells beside it and their distance along it."""
    xy = network.grid.centres(cells) + NUDGE
    point, segment = roads.index.query_nearest(shapely.points(xy), all_matches=False)
    run, offset = (roads.ends - roads.starts)[segment], xy[point] - roads.starts[segment]
    length = np.maximum(np.hypot(*run.T), 1e-9)
    along = roads.start_along[segment] + np.clip((run * offset).sum(axis=1) / length, 0, length)
    left = run[:, 0] * offset[:, 1] > run[:, 1] * offset[:, 0]
    verges: dict[tuple[Alignment, int], dict[int, float]] = defaultdict(dict)
    rows = (roads.owner[segment], left, cells[point], along)
    for owner, on_left, cell, distance in zip(*(row.tolist() for row in rows), strict=True):
        verges[roads.alignments[owner], 1 if on_left else -1][cell] = distance
    return verges


def _gathered(
    network: Network, road: Alignment, hits: Sequence[Hit], firm: set[int], metres: float
) -> Iterator[tuple[Hit, list[Hit]]]:
    """Each hit at a low point of the road or on a stream, with the hits that fall towards it."""
    size = network.grid.cell_size
    along = road.samples(network.grid, size / 2)
    step = along[1] - along[0]
    z = np.nan_to_num(network.heights(road.at(along)), nan=np.inf)
    index = np.arange(len(z))
    around = np.clip(index + np.array([[0], [-1], [1]]), 0, len(z) - 1)
    low = around[np.argmin(z[around], axis=0), index]
    stops = [round((hit.along - along[0]) / step) for hit in hits if hit.cell in firm]
    low[stops] = stops
    while (low[low] != low).any():
        low = low[low]
    groups: dict[tuple[int, int], list[Hit]] = defaultdict(list)
    for hit in hits:
        bottom = int(low[round((hit.along - along[0]) / step)])
        if abs(along[bottom] - hit.along) <= metres and 0 < bottom < len(z) - 1:
            groups[bottom, hit.side].append(hit)
    for (bottom, _), group in groups.items():
        at_bottom = [hit for hit in group if abs(hit.along - along[bottom]) <= size]
        if at_bottom and len(group) > 1:
            outlet = max(at_bottom, key=lambda hit: network.area[hit.cell])
            yield outlet, [hit for hit in group if hit.cell not in firm]


def _join(
    network: Network, verge: dict[int, float], outlet: Hit, fed: Sequence[Hit], firm: set[int]
) -> None:
    """Lead each of ``fed`` to the outlet by the shortest way along the verge."""
    grid = network.grid
    reach = [hit.along for hit in (outlet, *fed)]
    start, end = min(reach) - 2 * grid.cell_size, max(reach) + 2 * grid.cell_size
    steps = neighbours(grid.width)[[0, 2, 4, 6, 1, 3, 5, 7]].tolist()
    towards, queue = {outlet.cell: -1}, [outlet.cell]
    for cell in queue:
        for other in (cell + step for step in steps):
            if other not in towards and start <= verge.get(other, -np.inf) <= end:
                towards[other] = cell
                queue.append(other)
    ditch = set()
    for cell in (hit.cell for hit in fed):
        while cell in towards and cell not in ditch:
            ditch.add(cell)
            cell = towards[cell]
    reached = {outlet.cell}
    most = int(REJOIN_METRES / grid.cell_size)
    for cell in (cell for cell in queue if cell in ditch and towards[cell] in reached):
        arrays = (network.direction, network.area, grid.width)
        if cell in firm:
            if outlet.cell in network.downstream(cell, len(queue)):
                reached.add(cell)
        elif flow.divert(*arrays, cell, towards[cell], most):
            reached.add(cell)
    firm |= reached  # a later ditch must not take this one's water elsewhere
