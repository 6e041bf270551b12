"""Stretches of road that are drawn twice, as by a GPS track that goes out and comes back."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from .roads import Alignment
from .roadsides import even_nodes, stretches

_SHORTEST_METRES = 100.0  # a junction or a hairpin brings two lines together for less


class Retraces:
    """A stretch repeats an earlier one if it keeps within twice ``gap`` of it, and mostly within
    ``gap``. Only the earlier one is drained.
    """

    def __init__(self, roads: Sequence[Alignment], gap: float) -> None:
        nodes = [even_nodes(road) for road in roads]
        self._roads, along = roads, np.concatenate(nodes)
        owner = np.repeat(np.arange(len(roads)), [len(each) for each in nodes])
        xy = np.concatenate([road.at(each) for road, each in zip(roads, nodes, strict=True)])
        points = shapely.points(xy)
        later, earlier = shapely.STRtree(points).query(points, "dwithin", 2 * gap)
        apart = (owner[later] != owner[earlier]) | (along[later] - along[earlier] > 6 * gap)
        later, earlier = (each[apart & (earlier < later)] for each in (later, earlier))
        distance = np.full(len(xy), np.inf)
        np.minimum.at(distance, later, np.hypot(*(xy[later] - xy[earlier]).T))
        repeated, near = np.zeros(len(xy), bool), np.isfinite(distance)
        for start, end in stretches(near[1:] & near[:-1] & (owner[1:] == owner[:-1])):
            is_long = along[end] - along[start] >= _SHORTEST_METRES
            repeated[start : end + 1] = is_long and np.median(distance[start : end + 1]) <= gap
        bounds = np.cumsum([len(each) for each in nodes])[:-1]
        #: For each road, whether each of its nodes is a repetition.
        self.repeated = dict(zip(roads, np.split(repeated, bounds), strict=True))
        self.metres = float(np.diff(along)[repeated[1:] & repeated[:-1]].clip(0).sum())
        kept = np.flatnonzero(~repeated[1:] & ~repeated[:-1] & (owner[1:] == owner[:-1]))
        self._owner, self._along = owner[kept], np.column_stack((along[kept], along[kept + 1]))
        self._index = shapely.STRtree(shapely.linestrings(np.stack((xy[kept], xy[kept + 1]), 1)))

    def nearest(self, xy: np.ndarray, within: float) -> tuple[Alignment, float] | None:
        """The nearest alignment that is drained there, and the distance along it."""
        point = shapely.Point(xy)
        found = self._index.query_nearest(point, max_distance=within)
        if not len(found):
            return None
        step = found.min()
        share = self._index.geometries[step].project(point, normalized=True)
        return self._roads[self._owner[step]], float(np.interp(share, (0, 1), self._along[step]))
