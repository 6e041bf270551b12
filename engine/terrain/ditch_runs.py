"""Ditches cut into runs, each from a high point or a culvert down to its outlet."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .roadsides import LEFT, RIGHT, Roadside, stretches, turning_points


@dataclass(frozen=True)
class Culvert:
    """Anything that takes a ditch's water under the road. One off the roads has no roadside."""

    roadside: Roadside | None
    node: int = 0
    reason: str = ""  # why it was added

    @property
    def beside(self) -> Roadside:
        """The roadside of one that is known to be on a road."""
        if self.roadside is None:
            raise ValueError("the culvert is on no road")
        return self.roadside

    @property
    def outfall(self) -> int:
        """The side where the ground is lower."""
        left, right = (self.beside.sides[side] for side in (LEFT, RIGHT))
        heights = [
            (
                bool(s.collects[max(self.node - 1, 0) : self.node + 1].any()),
                (s.cut - s.fill)[self.node],
            )
            for s in (left, right)
        ]
        return LEFT if heights[0] < heights[1] else RIGHT


class Culverts:
    """Numbered as they are added, and found by their place."""

    def __init__(self, given: Sequence[Culvert]) -> None:
        self.all: list[Culvert] = []
        self._at: dict[tuple[Roadside, int], int] = {}
        self._nodes: dict[Roadside, list[int]] = {}
        for culvert in given:
            self.add(culvert)

    def add(self, culvert: Culvert) -> None:
        if culvert.roadside and (culvert.roadside, culvert.node) not in self._at:
            self._at[culvert.roadside, culvert.node] = len(self.all)
            bisect.insort(self._nodes.setdefault(culvert.roadside, []), culvert.node)
        self.all.append(culvert)

    def at(self, roadside: Roadside, node: int) -> int | None:
        return self._at.get((roadside, node))

    def between(self, roadside: Roadside, first: int, last: int) -> list[int]:
        """The nodes that have one, both ends included."""
        nodes = self._nodes.get(roadside, [])
        return nodes[bisect.bisect_left(nodes, first) : bisect.bisect_right(nodes, last)]

    def near(self, roadside: Roadside, metres: float) -> np.ndarray:
        """For each step of the road, the nearest within ``metres``, or -1."""
        middles = (roadside.along[1:] + roadside.along[:-1]) / 2
        if not (nodes := self._nodes.get(roadside)):
            return np.full(len(middles), -1)
        places = roadside.along[nodes]
        nearest = np.searchsorted((places[1:] + places[:-1]) / 2, middles)
        numbers = np.array([self._at[roadside, node] for node in nodes])
        return np.where(np.abs(places[nearest] - middles) <= metres, numbers[nearest], -1)


@dataclass(frozen=True, eq=False)
class Run:
    roadside: Roadside
    side: int
    nodes: np.ndarray  # in the direction of flow
    culvert: int | None  # None where it ends on open ground

    @cached_property
    def distance(self) -> np.ndarray:
        """Along the ditch itself, to each node."""
        return np.append(0.0, np.cumsum(self.roadside.sides[self.side].ditch.lengths(self.nodes)))

    @cached_property
    def stationed(self) -> np.ndarray:
        """Along the road's centreline."""
        return np.asarray(
            np.abs(self.roadside.along[self.nodes] - self.roadside.along[self.nodes[0]])
        )

    @cached_property
    def z(self) -> np.ndarray:
        return np.asarray(self.roadside.sides[self.side].ditch.z[self.nodes])

    def slope(self, start: int = 0, end: int = -1) -> float:
        """The mean; 0 if the ditch must be dug against the grade."""
        length = max(self.distance[end] - self.distance[start], 1e-6)
        return float(np.clip((self.z[start] - self.z[end]) / length, 0.0, 1.0))

    def is_toe(self, start: int = 0, end: int = -1) -> bool:
        nodes = self.nodes[start : end % len(self.nodes) + 1]
        return bool(2 * self.roadside.sides[self.side].at_toe[nodes].sum() > len(nodes))


def cut_runs(roadside: Roadside, culverts: Culverts, served: float) -> Iterator[Run]:
    """Adds a culvert at each low point that has none within ``served`` metres."""
    for side, beside in roadside.sides.items():
        for first, last in stretches(beside.collects):
            forward = _directions(roadside, side, first, last, culverts, served)
            turns = (first + 1 + np.flatnonzero(np.diff(forward))).tolist()
            ends = sorted({first, last, *turns, *culverts.between(roadside, first, last)})
            for start, end in itertools.pairwise(ends):
                nodes = np.arange(start, end + 1)[:: 1 if forward[start - first] else -1]
                head, outlet = (culverts.at(roadside, int(node)) for node in nodes[[0, -1]])
                climbs = beside.ditch.z[nodes[-1]] > beside.ditch.z[nodes[0]]
                if climbs and outlet is None and head is not None:
                    nodes, outlet = nodes[::-1], head
                yield Run(roadside, side, nodes, outlet)


def _directions(
    roadside: Roadside, side: int, first: int, last: int, culverts: Culverts, served: float
) -> np.ndarray:
    """For each step of a stretch, whether its water goes up the road's stations."""
    z, along = roadside.sides[side].ditch.z, roadside.along
    turns = [first + turn for turn in turning_points(z[first : last + 1], roadside.least_dip)]
    forward, lows = np.zeros(last - first, bool), {}
    for index, (start, end) in enumerate(itertools.pairwise(turns)):
        forward[start - first : end - first] = falls = z[start] >= z[end]
        lows[index + int(falls)] = end if falls else start
    for index, low in lows.items():
        if low in (first, last) and not _is_road_end(roadside, low):
            continue
        others = culverts.between(
            roadside, turns[max(index - 1, 0)], turns[min(index + 1, len(turns) - 1)]
        )
        gap, nearest = min(((abs(along[n] - along[low]), n) for n in others), default=(np.inf, 0))
        if gap > served:
            culverts.add(Culvert(roadside, low, "end" if low in (first, last) else "sag"))
        else:  # the ditch is graded to it
            forward[min(low, nearest) - first : max(low, nearest) - first] = nearest > low
    return forward


def _is_road_end(roadside: Roadside, node: int) -> bool:
    """Or the DEM's: nothing says that the cut ends there."""
    return node in (0, len(roadside.z) - 1) or bool(np.isnan(roadside.z[node - 1 : node + 2]).any())
