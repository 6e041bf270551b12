"""A layer's entities, joined end to end."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...chains import chains
from ..design_lines import AGREE, Path
from .entities import Stroke

_WIDEST_GAP = 1.0  # metres, between entities that carry straight on
_LONGEST_TICK = 30.0
_STRAIGHT_ON = math.cos(math.radians(45))
_SQUARE = math.sin(math.radians(5))
_NEIGHBOURS = 8  # of one end


@dataclass(frozen=True, eq=False)
class Chain:
    layer: str
    path: Path
    z: np.ndarray | None
    gaps: tuple[float, ...]


def join(layer: str, strokes: list[Stroke]) -> list[Chain]:
    """Longest first, each in the direction in which most of it was drawn."""
    strokes = _without_copies(strokes)
    partner = _partners(strokes) if strokes else {}
    joined = []
    for chain in chains(len(strokes), partner):
        members = [(strokes[index], back) for index, back in chain]
        if sum(s.path.length * (-1 if back else 1) for s, back in members if s.directed) < 0:
            members = [(stroke, not back) for stroke, back in reversed(members)]
        joined.append(_chain(layer, members))
    return sorted(joined, key=lambda chain: -chain.path.length)


def _without_copies(strokes: list[Stroke]) -> list[Stroke]:
    kept: dict[object, Stroke] = {}
    for stroke in strokes:
        marks = stroke.path.at(np.linspace(0, stroke.path.length, 3)).round(2)
        kept.setdefault(frozenset(map(tuple, marks.tolist())), stroke)
    return list(kept.values())


def _partners(strokes: list[Stroke]) -> dict[int, int]:
    ends = np.array([stroke.path.xy[i] for stroke in strokes for i in (0, -1)])
    inward = np.array([stroke.path.xy[i] for stroke in strokes for i in (1, -2)]) - ends
    inward /= np.maximum(np.hypot(*inward.T), 1e-12)[:, None]
    gaps, near = KDTree(ends).query(ends, _NEIGHBOURS, distance_upper_bound=_WIDEST_GAP)
    loose = gaps[:, 1] > AGREE

    def is_tick(end: int) -> bool:
        path = strokes[end // 2].path
        return bool(len(path.xy) == 2 and path.length < _LONGEST_TICK and loose[end ^ 1])

    pairs = []
    for a, column in np.argwhere(np.isfinite(gaps)).tolist():
        b, gap = int(near[a, column]), float(gaps[a, column])
        if a // 2 >= b // 2:
            continue
        straightness = -float(inward[a] @ inward[b])
        tick = abs(straightness) < _SQUARE and (is_tick(a) or is_tick(b))
        if straightness > _STRAIGHT_ON or (gap <= AGREE and straightness > -0.95 and not tick):
            pairs.append((max(gap, AGREE), -straightness, a, b))
    partner: dict[int, int] = {}
    for *_, a, b in sorted(pairs):
        if a not in partner and b not in partner:
            partner[a], partner[b] = b, a
    return partner


def _chain(layer: str, members: list[tuple[Stroke, bool]]) -> Chain:
    xy: list[np.ndarray] = []
    along: list[np.ndarray] = []
    levels, gaps = [], []
    for stroke, back in members:
        path, step = stroke.path, -1 if back else 1
        points, first, start = path.xy[::step], 0, 0.0
        if xy:
            start, gap = along[-1][-1], math.dist(xy[-1][-1], points[0])
            if gap > AGREE:
                gaps.append(gap)
            # An entity that starts before the last one ends takes that much off the stations.
            ahead = (points[0] - xy[-1][-1]) @ (points[1] - points[0]) > 0
            first = 0 if gap > AGREE and ahead else 1
            start += gap if ahead else -gap
        xy.append(points[first:])
        along.append(start + (path.length - path.along[::-1] if back else path.along)[first:])
        if stroke.z is not None:
            levels.append(stroke.z[::step][first:])
    distances = np.concatenate(along)
    onward = np.append(True, distances[1:] > np.maximum.accumulate(distances[:-1]))
    z = np.concatenate(levels)[onward] if len(levels) == len(members) else None
    return Chain(layer, Path(np.concatenate(xy)[onward], distances[onward]), z, tuple(gaps))
