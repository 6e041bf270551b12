"""What lies beside a road: its profile, and on each side the cut, the fill and the fall."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .network import Network
from .roads import Alignment

Heights = Callable[[np.ndarray], np.ndarray]
LEFT, RIGHT = 1, -1
STEP_METRES = 5.0
VERGE_METRES = 1.0  # from the road's edge to the line of its ditch
TOE_METRES = 1.0  # a ditch further below the road than this is at the toe of a fill
SHORTEST_METRES = 20.0  # of a stretch, and of a gap between two
_PROBES = np.array([1.0, 3.0, 6.0, 10.0, 15.0])  # metres beyond the road's edge
_RISE_METRES = 0.3  # of the ground over the probes, for it to shed water towards the road
_SMOOTHING_METRES, _SMOOTHING_CELLS = 30.0, 3.0
_BLEND_METRES = 100.0  # over which a design profile that stops returns to the ground
_HIGHEST_METRES = 30.0  # of a cut or a fill; a slope as steep as theirs would never meet them
_DESIGN_DIP, _DEM_DIP, _DIP_PER_CELL = 0.05, 0.3, 0.05


@dataclass(frozen=True)
class Template:
    """The road's cross-section. Slopes are horizontal per vertical."""

    half_width: float
    cut_slope: float
    fill_slope: float


@dataclass(frozen=True)
class Course:
    """A line beside the road, with a point and a level at each of the road's nodes."""

    xy: np.ndarray
    z: np.ndarray

    def lengths(self, nodes: np.ndarray) -> np.ndarray:
        return np.asarray(np.hypot(*np.diff(self.xy[nodes], axis=0).T))


@dataclass(frozen=True)
class Side:
    collects: np.ndarray  # for each step between nodes, whether it needs a ditch
    ditch: Course
    edge: Course
    crest: Course  # of the cut
    toe: Course  # of the fill
    cut: np.ndarray  # heights, at the nodes
    fill: np.ndarray
    at_toe: np.ndarray  # whether the ditch is at the foot of a fill


@dataclass(frozen=True, eq=False)
class Roadside:
    road: Alignment
    dem: Network  # that it was read from
    along: np.ndarray  # of the nodes
    xy: np.ndarray
    left: np.ndarray  # unit normals
    z: np.ndarray  # the road's level; NaN off the DEM, and where it is drawn twice
    designed: np.ndarray  # whether that is a design level
    least_dip: float  # a smaller one is the profile's own roughness
    sides: dict[int, Side]

    def node(self, along: float) -> int:
        after = int(np.clip(np.searchsorted(self.along, along), 1, len(self.along) - 1))
        return after - int(along - self.along[after - 1] <= self.along[after] - along)

    def beside(self, side: int, metres: float) -> np.ndarray:
        return np.asarray(self.xy + side * metres * self.left)


def even_nodes(road: Alignment) -> np.ndarray:
    length = float(road.vertices_along[-1])
    return np.linspace(0, length, max(round(length / STEP_METRES), 1) + 1)


def survey_roadside(
    road: Alignment,
    dem: Network,
    grade: Callable[[float], float | None],
    template: Template,
    repeated: np.ndarray,
    crossings: Sequence[float] = (),
    reliefs: Sequence[float] = (),
) -> Roadside:
    """A node is moved onto each crossing and relief culvert, for ditches to end exactly there."""
    even, heights, cell = even_nodes(road), dem.heights, dem.grid.cell_size
    along = even.copy()
    for place in reversed((*crossings, *reliefs)):  # the first of two that share a node has it
        node = round(place / even[1])
        along[node] = place if abs(place - even[node]) > 0.05 else even[node]
    xy = road.at(along)
    chord = road.at(along + STEP_METRES) - road.at(along - STEP_METRES)
    left = chord[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*chord.T), 1e-9)[:, None]
    ground = heights(xy)
    window = max(_SMOOTHING_METRES, _SMOOTHING_CELLS * cell)
    z = np.interp(along, even, _smoothed(heights(road.at(even)), window / even[1]))
    z[np.isnan(ground) | repeated] = np.nan
    design = np.array([grade(place) for place in along.tolist()], float)
    designed = np.abs(design - ground) <= 2 * _HIGHEST_METRES  # or else it has another datum
    if designed.any():
        z = z + _blended(along, design - z, designed)
    level = np.where(designed, design, ground)
    sides = {
        side: _side(along, xy, side * left, z, level, heights, template) for side in (LEFT, RIGHT)
    }
    for beside, place in itertools.product(sides.values(), crossings):
        _extend(beside.collects, round(place / even[1]), z)
    is_exact = designed[~np.isnan(z)].all()
    dip = _DESIGN_DIP if is_exact else max(_DEM_DIP, _DIP_PER_CELL * cell)
    return Roadside(road, dem, along, xy, left, z, designed, dip, sides)


def _extend(collects: np.ndarray, node: int, z: np.ndarray) -> None:
    """A ditch that stops just short of a crossing goes on to it."""
    reach = round(SHORTEST_METRES / STEP_METRES)
    for steps in (
        collects[node : node + reach + 1],
        collects[max(node - reach - 1, 0) : node][::-1],
    ):
        if not np.isnan(z[max(node - reach, 0) : node + reach + 1]).any() and steps.any():
            steps[: np.argmax(steps)] = True


def _smoothed(z: np.ndarray, steps: float) -> np.ndarray:
    """A moving mean that leaves an even grade as it is, up to its ends."""
    result, known = z.copy(), np.flatnonzero(~np.isnan(z))
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        if (half := min(round(steps / 2), len(run) - 1)) > 0:
            padded = np.pad(z[run], half, "reflect", reflect_type="odd")
            result[run] = np.convolve(padded, np.full(2 * half + 1, 1 / (2 * half + 1)), "valid")
    return result


def _blended(along: np.ndarray, offset: np.ndarray, known: np.ndarray) -> np.ndarray:
    known = known & ~np.isnan(offset)
    before = np.maximum.accumulate(np.where(known, along, -np.inf))
    after = np.minimum.accumulate(np.where(known, along, np.inf)[::-1])[::-1]
    weight = np.clip(1 - np.minimum(along - before, after - along) / _BLEND_METRES, 0, 1)
    return np.asarray(weight * np.interp(along, along[known], offset[known]) if known.any() else 0)


def _side(
    along: np.ndarray,
    xy: np.ndarray,
    outward: np.ndarray,
    z: np.ndarray,
    level: np.ndarray,
    heights: Heights,
    template: Template,
) -> Side:
    """``level`` is the road's against the ground beside it, which smoothing would falsify."""

    def at(metres: float | np.ndarray) -> np.ndarray:
        return np.asarray(xy + outward * np.reshape(template.half_width + metres, (-1, 1)))

    def above(metres: float | np.ndarray) -> np.ndarray:
        return np.asarray(np.nan_to_num(heights(at(metres)) - level))

    probes = np.array([above(metres) for metres in _PROBES])
    rise = (probes - np.minimum.accumulate(probes)).max(axis=0)
    sheds = (probes[0] >= _RISE_METRES) | (rise >= _RISE_METRES)
    # An existing fill may be flatter than the design's, so its toe is first sought further out.
    cut, fill = np.zeros(len(xy)), np.full(len(xy), 3.0 / max(template.fill_slope, 0.5))
    for _ in range(12):
        cut = np.clip(above(VERGE_METRES + template.cut_slope * cut), 0, _HIGHEST_METRES)
        fill = np.clip(-above(VERGE_METRES + template.fill_slope * fill), 0, _HIGHEST_METRES)
    # The ditch leaves the road's edge gradually, and is at the toe of a fill of 1.5 m or more.
    below = _smoothed(
        sheds * np.clip(3 * (fill - TOE_METRES), 0, fill), SHORTEST_METRES / STEP_METRES
    )
    cut_line = _smoothed(cut, SHORTEST_METRES / STEP_METRES)
    known = ~np.isnan(z)
    return Side(
        collects=tidied(sheds, along) & known[1:] & known[:-1],
        ditch=Course(at(VERGE_METRES + template.fill_slope * below), z - below),
        edge=Course(at(0.0), z),
        crest=Course(at(2 * VERGE_METRES + template.cut_slope * cut_line), z + cut_line),
        toe=Course(at(template.fill_slope * fill), z - fill),
        cut=cut,
        fill=fill,
        at_toe=fill > TOE_METRES,
    )


def stretches(steps: np.ndarray) -> list[tuple[int, int]]:
    """The first and last node of each unbroken row of steps.

    >>> stretches(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    edges = np.flatnonzero(np.diff(np.concatenate(([False], steps, [False])))).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def tidied(at_nodes: np.ndarray, along: np.ndarray) -> np.ndarray:
    """The steps between chosen nodes, with short gaps closed and short stretches dropped."""
    steps = at_nodes[1:] & at_nodes[:-1]
    for (_, start), (end, _) in itertools.pairwise(stretches(steps)):
        if along[end] - along[start] < SHORTEST_METRES:
            steps[start:end] = True
    for start, end in stretches(steps):
        if along[end] - along[start] < SHORTEST_METRES:
            steps[start:end] = False
    return np.asarray(steps)


def turning_points(z: np.ndarray, least: float) -> list[int]:
    """Both ends, and between them each high or low point that stands out by ``least``.

    >>> turning_points(np.array([3, 2, 2.1, 1, 2, 3, 2.9]), 0.3)
    [0, 3, 6]
    """
    levels = z.tolist()
    turns, low, high, sense = [0], 0, 0, 0
    for index, level in enumerate(levels):
        low, high = index if level < levels[low] else low, index if level > levels[high] else high
        if sense <= 0 and level - levels[low] >= least:
            turns += [low] * (sense != 0)
            sense, high = 1, index
        elif sense >= 0 and levels[high] - level >= least:
            turns += [high] * (sense != 0)
            sense, low = -1, index
    return [*turns, len(levels) - 1]


def falls(z: np.ndarray, turns: Sequence[int]) -> Iterator[np.ndarray]:
    """The nodes between each two turning points, from the higher to the lower."""
    for start, end in itertools.pairwise(turns):
        nodes = np.arange(start, end + 1)
        yield nodes if z[start] >= z[end] else nodes[::-1]
