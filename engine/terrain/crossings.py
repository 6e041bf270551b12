"""One crossing for each place where a stream passes under a road."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from . import burn
from .bed import measure_bed
from .hits import Hit, find_hits
from .network import Network
from .roads import Alignment, RoadMap
from .weaving import Contact, corridor, true_crossings

_PARALLEL = np.cos(np.radians(30))
_SAME_STREAM = 0.8  # least ratio of the areas at two points for one structure to serve both


@dataclass(frozen=True)
class Crossing:
    road: Alignment
    along: float
    outlet: int  # the cell whose basin is the crossing's
    also_under: tuple[Alignment, ...] = ()  # a twin carriageway, or the other arm of a junction
    twin_metres: float = 0.0  # upstream to the furthest of those
    streams: int = 1

    @property
    def xy(self) -> np.ndarray:
        return self.road.at(self.along)


def find_crossings(
    network: Network, roads: RoadMap, least_area: float, twin_metres: float
) -> tuple[list[Crossing], list[Contact]]:
    """Crossings of streams that drain at least ``least_area`` m², by road and station."""
    grid = network.grid
    under = np.concatenate([burn.cells_along(grid, road.line) for road in roads.alignments])
    reach = int(np.ceil(corridor(network) / min(grid.dx.min(), grid.dy.min()))) + 2
    near = burn.around(grid, np.unique(under), reach)
    streams = near[network.area[near] >= least_area]
    hits, contacts = true_crossings(network, roads, streams, find_hits(network, roads, streams))
    crossings = [Crossing(hit.road, hit.along, outlet_of(network, hit)) for hit in hits]
    crossings = _merge_twins(network, _merge_side_by_side(network, crossings), twin_metres)
    crossings.sort(key=lambda c: (c.road.number, c.road.station(c.along), c.outlet))
    return crossings, contacts


def outlet_of(network: Network, hit: Hit) -> int:
    """The nearer of the two cells, unless that would take in a confluence below the road."""
    below = int(network.below(hit.cell))
    joins = network.area[below] > 1.1 * network.area[hit.cell]
    return below if hit.share > 0.5 and not joins else hit.cell


def _merge_side_by_side(network: Network, crossings: list[Crossing]) -> list[Crossing]:
    """Streams that cross together and join at once are one stream that the grid has split."""
    near = corridor(network)
    cells = int(np.ceil(2 * near / network.grid.cell_size))
    kept: list[Crossing] = []
    for crossing in sorted(crossings, key=lambda c: (c.road.number, c.along)):
        last = kept[-1] if kept else None
        if last and last.road is crossing.road and crossing.along - last.along <= near:
            ours, theirs = (network.downstream(c.outlet, cells) for c in (crossing, last))
            shared = ours[np.isin(ours, theirs)]
            areas = network.area[[last.outlet, crossing.outlet]]
            if len(shared) and _SAME_STREAM * network.area[shared[0]] <= areas.sum():
                larger = last if areas[0] >= areas[1] else crossing
                streams = last.streams + crossing.streams
                kept[-1] = replace(larger, outlet=int(shared[0]), streams=streams)
                continue
        kept.append(crossing)
    return kept


def _merge_twins(network: Network, crossings: list[Crossing], metres: float) -> list[Crossing]:
    """Keep the lower of two crossings that one structure would serve, with the larger basin."""
    grid = network.grid
    cells = int(np.ceil(metres / min(grid.dx.min(), grid.dy.min()))) + 1
    crossings = sorted(crossings, key=lambda c: (network.area[c.outlet], -c.road.line.length))
    at_cell: dict[int, list[int]] = defaultdict(list)
    for index, crossing in enumerate(crossings):
        at_cell[crossing.outlet].append(index)
    kept = []
    for index in range(len(crossings)):
        upper = crossings[index]
        below = (at_cell.get(cell, ()) for cell in network.downstream(upper.outlet, cells).tolist())
        for other in itertools.chain.from_iterable(below):
            lower = crossings[other]
            if other > index and _are_twins(network, upper, lower, metres):
                roads = (*lower.also_under, upper.road, *upper.also_under)
                gap = float(np.hypot(*(upper.xy - lower.xy))) + upper.twin_metres
                gap = max(gap, lower.twin_metres)
                crossings[other] = replace(lower, also_under=roads, twin_metres=gap)
                break
        else:
            kept.append(upper)
    return kept


def _are_twins(network: Network, upper: Crossing, lower: Crossing, metres: float) -> bool:
    if network.area[upper.outlet] < _SAME_STREAM * network.area[lower.outlet]:
        return False
    parallel = abs(upper.road.heading(upper.along) @ lower.road.heading(lower.along)) > _PARALLEL
    gap = float(np.hypot(*(upper.xy - lower.xy)))
    if lower.road in (upper.road, *upper.also_under):
        return gap <= metres / 4  # a track that retraces its way; no hairpin is so tight
    # Roads that meet at an angle share a structure only in the junction itself.
    return gap <= (metres if parallel else metres / 2)


def skew(
    network: Network, cell: int, road: Alignment, along: float, toe_metres: float
) -> float | None:
    """Degrees between the stream and the normal to the road, positive if turned clockwise."""
    bed = measure_bed(network, cell, road.at(along), toe_metres)
    if bed is None or not bed.course.any():
        return None
    heading = road.heading(along)
    ahead, leftwards = bed.course @ heading, bed.course @ (-heading[1], heading[0])
    return float(np.degrees(np.arcsin(np.clip(ahead if leftwards >= 0 else -ahead, -1, 1))))


def nest(network: Network, outlets: Sequence[int]) -> list[tuple[int | None, float]]:
    """For each outlet, the index of the one that it drains to, and its own area in m².

    Of several on one cell, the first takes the area and each drains to the next.
    """
    cells, first, which = np.unique(np.array(outlets, int), return_index=True, return_inverse=True)
    parents = network.nesting(cells)
    own = network.area[cells]
    np.subtract.at(own, parents[parents >= 0], network.area[cells[parents >= 0]])
    following = {i: int(first[parent]) for i, parent in enumerate(parents) if parent >= 0}
    found = []
    for index in reversed(range(len(outlets))):
        cell = int(which[index])
        found.append((following.get(cell), float(own[cell]) if first[cell] == index else 0.0))
        following[cell] = index
    return found[::-1]
