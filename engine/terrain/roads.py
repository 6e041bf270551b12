"""Road pieces merged into alignments that carry stations."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..chains import chains
from .grid import Frame, Grid

JOIN_METRES = 1.0  # pieces whose ends are this close are one road
GAP_METRES = 50.0  # loose ends that face each other this close are where a bridge was left out
_LEAST_EQUATION = 0.05  # metres; a smaller jump in the stations is rounding
_STEEPEST = 0.25  # of a road's grade
_FACING = np.cos(np.radians(20))
_JUNCTION_TURN = np.cos(np.radians(45))  # the sharpest way on through a junction


@dataclass(frozen=True)
class Piece:
    name: str | None
    xyzm: np.ndarray


@dataclass(frozen=True, eq=False)
class Alignment:
    """``along`` is always a distance in the frame from the first vertex; a station is not."""

    number: int
    name: str | None
    xy: np.ndarray
    stations: np.ndarray
    warnings: tuple[str, ...] = ()
    z: np.ndarray | None = None  # of the vertices, if they are a road's levels; NaN where not

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.xy)

    @cached_property
    def vertices_along(self) -> np.ndarray:
        return np.append(0.0, np.cumsum(np.hypot(*np.diff(self.xy, axis=0).T)))

    def at(self, along: float | np.ndarray) -> np.ndarray:
        return np.stack([np.interp(along, self.vertices_along, v) for v in self.xy.T], axis=-1)

    def samples(self, grid: Grid, spacing: float) -> np.ndarray:
        """Even distances along the road, without its ends that run on beyond the DEM."""
        length = self.line.length
        steps = int(length / spacing) + 1
        positions = grid.locate(self.xy)
        low, high = (pick(positions[:-1], positions[1:]) for pick in (np.minimum, np.maximum))
        near = np.flatnonzero(((high >= 0) & (low <= (grid.width, grid.height))).all(axis=1))
        start, end = self.vertices_along[[near[0], near[-1] + 1]] if len(near) else (0.0, 0.0)
        step = length / steps
        return np.arange(int(start / step), min(int(end / step) + 2, steps) + 1) * step

    def station(self, along: float) -> float:
        return float(np.interp(along, self.vertices_along, self.stations))

    def level(self, along: float) -> float | None:
        z = np.nan if self.z is None else float(np.interp(along, self.vertices_along, self.z))
        return None if np.isnan(z) else z

    @cached_property
    def equations(self) -> np.ndarray:
        """The back and ahead stations of each place where the stations jump."""
        run, change = np.diff(self.vertices_along), np.abs(np.diff(self.stations))
        jumps = np.flatnonzero((run <= JOIN_METRES) & (change > 2 * run + _LEAST_EQUATION))
        return np.column_stack((self.stations[jumps], self.stations[jumps + 1]))

    def runs_once(self, station: float, low: float, high: float) -> bool:
        """Whether ``station`` is one place, with no equation from ``low`` to ``high`` around it."""
        jumps = np.sort(self.equations, axis=1)
        if ((jumps[:, 0] < high) & (jumps[:, 1] > low)).any():
            return False
        return not len(jumps) or int(np.diff(self.stations > station).sum()) <= 1

    def heading(self, along: float) -> np.ndarray:
        chord = self.at(along + 1.0) - self.at(along - 1.0)
        return np.asarray(chord / max(np.hypot(*chord), 1e-12))


def merge(pieces: Sequence[Piece], frame: Frame, start_station: float = 0.0) -> list[Alignment]:
    """Join pieces of the same name end to end, going straightest through junctions."""
    pieces = _across_gaps(pieces)
    alignments: list[Alignment] = []
    for members in chains(len(pieces), _partners(pieces)):
        chain, drawn_forward = [], 0.0
        for index, back in members:
            xyzm = pieces[index].xyzm
            chain.append(xyzm[::-1] if back else xyzm)
            length = np.hypot(*np.diff(xyzm[:, :2], axis=0).T).sum()
            drawn_forward += -length if back else length
        if drawn_forward < 0:
            chain = [part[::-1] for part in reversed(chain)]
        xyzm = np.concatenate(chain)
        flat = np.concatenate([np.full(len(c), not np.nan_to_num(c[:, 2]).any()) for c in chain])
        xy = xyzm[:, :2].copy()
        ground = frame.distances(xy)
        stations, warnings = _stations(xyzm[:, 3], ground, start_station)
        number, z = len(alignments) + 1, _levels(xyzm[:, 2], ground, flat)
        alignments.append(Alignment(number, pieces[members[0][0]].name, xy, stations, warnings, z))
    return alignments


def _ends(pieces: Sequence[Piece]) -> tuple[np.ndarray, np.ndarray]:
    """Each piece's two ends, and the direction into the piece from each."""
    ends = np.array([piece.xyzm[i, :2] for piece in pieces for i in (0, -1)]).reshape(-1, 2)
    inward = np.array([p.xyzm[i, :2] for p in pieces for i in (1, -2)]).reshape(-1, 2) - ends
    return ends, inward / np.hypot(*inward.T)[:, None]


def _across_gaps(pieces: Sequence[Piece]) -> list[Piece]:
    ends, inward = _ends(pieces)
    points, pieces = shapely.points(ends), list(pieces)
    a, b = shapely.STRtree(points).query(points, "dwithin", GAP_METRES)
    a, b = a[a != b], b[a != b]
    gaps = np.hypot(*(ends[b] - ends[a]).T)
    taken = set(a[gaps <= JOIN_METRES].tolist())
    for gap, start, end in sorted(zip(gaps.tolist(), a.tolist(), b.tolist(), strict=True)):
        if start // 2 != end // 2 and not taken & {start, end}:
            across = (ends[end] - ends[start]) / gap
            if min(-across @ inward[start], across @ inward[end]) > _FACING:
                taken |= {start, end}
                piece, vertex = pieces[start // 2], [*ends[end], np.nan, np.nan]
                rows = (piece.xyzm, vertex) if start % 2 else (vertex, piece.xyzm)
                pieces[start // 2] = Piece(piece.name, np.vstack(rows))
    return pieces


def _partners(pieces: Sequence[Piece]) -> dict[int, int]:
    """For each end of a piece, the end that the road goes on by."""
    ends, inward = _ends(pieces)
    points = shapely.points(ends)
    near: dict[int, list[int]] = defaultdict(list)
    for a, b in shapely.STRtree(points).query(points, "dwithin", JOIN_METRES).T.tolist():
        if a // 2 != b // 2 and pieces[a // 2].name == pieces[b // 2].name:
            near[a].append(b)
    pairs = []
    for a, b in itertools.chain.from_iterable(((a, b) for b in near[a] if a < b) for a in near):
        straightness = -float(inward[a] @ inward[b])
        alone = len(near[a]) == len(near[b]) == 1
        # Two carriageways that merely end together double back; a hairpin does not turn at once.
        if straightness > (-0.95 if alone else _JUNCTION_TURN):
            gap = round(float(np.hypot(*(ends[a] - ends[b]))), 2)
            pairs.append((gap, -straightness, a, b))
    partner: dict[int, int] = {}
    for *_, a, b in sorted(pairs):
        if a not in partner and b not in partner:
            partner[a], partner[b] = b, a
    return partner


def _levels(z: np.ndarray, ground: np.ndarray, flat: np.ndarray) -> np.ndarray | None:
    """Z values that a road could have. Flat drawings have zeros, and GPS tracks leap about.

    ``flat`` marks the vertices of pieces with no Z but 0, which take no level from the others.
    """
    if flat.all() or np.isfinite(z[~flat]).mean() < 0.75 or (z[~flat] == 0).mean() > 0.05:
        return None
    missing = ~np.isfinite(z) & ~flat
    z = np.where(flat, np.nan, z)
    z[missing] = np.interp(ground[missing], ground[~missing], z[~missing], np.nan, np.nan)
    rise, run = np.abs(np.diff(z)), np.diff(ground)
    steep = run[rise > _STEEPEST * run + 0.1].sum()
    return None if steep > 0.02 * run[np.isfinite(rise)].sum() else z


def _stations(
    m: np.ndarray, ground: np.ndarray, start: float
) -> tuple[np.ndarray, tuple[str, ...]]:
    measured = np.abs(m) < 1e30  # a shapefile's empty M is below -1e38
    if measured.sum() < 2 or np.ptp(m[measured]) == 0:
        return start + ground, ()
    run, change = np.diff(ground[measured]), np.diff(m[measured])
    rate = float(np.median(np.abs(change[run > 0] / run[run > 0])))
    for metres_per_unit in (1.0, 1000.0):
        if abs(rate * metres_per_unit - 1) < 0.1:
            known = m[measured] * metres_per_unit
            sense = np.sign(np.median(change[run > 0]))
            # Vertices without M keep their distance from those with it.
            offset = np.interp(ground, ground[measured], known - sense * ground[measured])
            stations = sense * ground + offset
            stations[measured] = known
            return stations, ()
    warning = (
        f"The road's M values advance {rate:.3g} per metre, so they are neither metres nor "
        "kilometres: stations were measured along the line instead."
    )
    return start + ground, (warning,)


class RoadMap:
    """The alignments, with an index of their segments."""

    def __init__(self, alignments: Sequence[Alignment]) -> None:
        self.alignments = list(alignments)
        self.starts = np.concatenate([road.xy[:-1] for road in alignments])
        self.ends = np.concatenate([road.xy[1:] for road in alignments])
        self.start_along = np.concatenate([road.vertices_along[:-1] for road in alignments])
        self.owner = np.repeat(np.arange(len(alignments)), [len(a.xy) - 1 for a in alignments])
        self.index = shapely.STRtree(shapely.linestrings(np.stack((self.starts, self.ends), 1)))

    def nearest(self, xy: np.ndarray, within: float) -> tuple[Alignment, float] | None:
        """The nearest alignment, and the distance along it."""
        point = shapely.Point(xy)
        found = self.index.query_nearest(point, max_distance=within)
        if not len(found):
            return None
        segment = found.min()
        along = self.start_along[segment] + self.index.geometries[segment].project(point)
        return self.alignments[self.owner[segment]], float(along)
