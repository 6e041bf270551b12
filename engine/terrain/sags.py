"""Low points of a road where water collects although no stream crosses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .network import Network
from .roads import Alignment

# A dip must exceed what the DEM's own roughness makes: 0.3 m, or a twentieth of a cell.
_LEAST_METRES, _LEAST_PER_CELL = 0.3, 0.05
_CROSSING_METRES, _CROSSING_CELLS = 30.0, 3.0


@dataclass(frozen=True)
class Sag:
    road: Alignment
    along: float
    z: float
    depth: float
    stretch: float  # the length of road that falls towards it
    area: float  # m² of the largest flow that reaches it over the ground


def find_sags(network: Network, road: Alignment, crossings: Sequence[float]) -> Iterator[Sag]:
    """``crossings`` are the distances along the road that already have a structure."""
    size = network.grid.cell_size
    along = road.samples(network.grid, max(size, 2.0))
    xy = road.at(along)
    z, least = network.heights(xy), max(_LEAST_METRES, _LEAST_PER_CELL * size)
    area = network.area[network.grid.cells(network.grid.locate(xy))]
    known = np.flatnonzero(~np.isnan(z) & (area > 0))
    served = max(_CROSSING_METRES, _CROSSING_CELLS * size)
    taken = np.sort(crossings)
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        for before, low, after in _dips(z[run], least):
            before, low, after = run[[before, low, after]]
            if not len(taken[_within(taken, along[low], served)]):
                depth = min(z[before], z[after]) - z[low]
                flow = area[_within(along, along[low], served)].max()
                yield Sag(road, along[low], z[low], depth, along[after] - along[before], flow)


def _within(ordered: np.ndarray, middle: float, reach: float) -> slice:
    return slice(
        ordered.searchsorted(middle - reach), ordered.searchsorted(middle + reach, "right")
    )


def _dips(z: np.ndarray, least: float) -> Iterator[tuple[int, int, int]]:
    """Crest, low point and crest of each dip that is ``least`` below both."""
    turns, extreme, rising = [], 0, True
    levels = z.tolist()
    for index, level in enumerate(levels):
        change = (level - levels[extreme]) * (1 if rising else -1)
        if change > 0:
            extreme = index
        elif change <= -least:
            turns.append(extreme)
            extreme, rising = index, not rising
    turns.append(extreme)
    return zip(turns[:-2:2], turns[1::2], turns[2::2], strict=False)
