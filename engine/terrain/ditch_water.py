"""The areas that each ditch and culvert owns, and those whose water passes through it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .ditch_runs import Culvert, Run
from .hillsides import Hillsides, Steps, first_reached
from .network import Network
from .roadsides import Roadside


@dataclass(frozen=True)
class Water:
    """By works: the runs, and after them the culverts. Areas are in m², and come in threes:
    hillside, pavement, and the hillside times its runoff coefficient.
    """

    owner: np.ndarray  # of each of the hillsides' cells
    own: np.ndarray
    below: np.ndarray  # the work that each discharges to, or -1
    carried: np.ndarray  # with all that comes from the works above
    received: np.ndarray  # what the works above discharge into each step
    direct: np.ndarray  # for each step, whether its hillside is a gully that a culvert takes


class Outfalls:
    """Where water goes once it is let out beside a road."""

    def __init__(self, network: Network, steps: Steps, hillsides: Hillsides) -> None:
        self.steps, self.hillsides, grid = steps, hillsides, network.grid
        # Clear of the ditch's own cells, and of the road's.
        self.reach = hillsides.band + grid.cell_size
        crossings = hillsides.cells[hillsides.step < 0]
        starts = [grid.cells(grid.locate(r.beside(s, self.reach))) for r, s in steps.first]
        below = network.below(crossings)
        reached = first_reached(network, np.concatenate([*starts, below]), hillsides.cells)
        *beside, under = np.split(reached, np.cumsum([len(cells) for cells in starts]))
        self._beside = dict(zip(steps.first, beside, strict=True))
        self.under = np.where(below == crossings, -1, under)
        parents = first_reached(network, below, crossings)
        #: The next crossing down each crossing's stream.
        self.parents = np.where(below == crossings, -1, parents)

    def of(self, roadside: Roadside, side: int, node: int) -> int:
        """The cell of the hillsides that is reached, or -1."""
        cell = int(self._beside[roadside, side][node])
        if cell < 0 or (step := self.hillsides.step[cell]) < 0:
            return cell
        first = self.steps.first[roadside, side]
        if 0 <= step - first < len(roadside.along) - 1 and (
            abs(roadside.along[step - first] - roadside.along[node]) <= 2 * self.reach
        ):
            # The ground falls back to the road, so a channel must take it on down its valley.
            return int(self.hillsides.basin[cell])
        return cell


def account(
    runs: Sequence[Run],
    culverts: Sequence[Culvert],
    outfalls: Outfalls,
    near: np.ndarray,
    gullies: np.ndarray,
    half_width: float,
    hill_c: np.ndarray,
) -> Water:
    """``near`` has the culvert close to each step, or -1. It takes the step's water if that is
    a gully's or another outlet's. The culverts begin with the hillsides' crossings.
    """
    steps, hillsides, count = outfalls.steps, outfalls.hillsides, len(runs) + len(culverts)
    run_of = np.full(steps.count, -1)
    for index, run in enumerate(runs):
        run_of[steps.of(run.roadside, run.side, run.nodes)] = index
    direct, crossing = gullies & (near >= 0), len(runs) + np.arange(len(hillsides.cells))

    def takers(to_culvert: np.ndarray) -> np.ndarray:
        by_step = np.where(to_culvert, len(runs) + near, run_of)
        return np.where(hillsides.step < 0, crossing, by_step[hillsides.step])

    owner, taker = takers(direct), np.append(takers(near >= 0), -1)
    own = np.bincount(owner, hillsides.area, count).astype(float)
    paved = np.array([half_width * run.stationed[-1] for run in runs] + [0.0] * len(culverts))
    mean_c = np.bincount(owner, hillsides.area * hill_c, count) / np.maximum(own, 1e-9)
    hill = np.maximum(own - paved, 0)
    carried = np.column_stack((hill, paved, hill * mean_c))
    landing = np.array(list(_landings(runs, culverts, outfalls)), int)
    below = taker[landing]
    for index, run in enumerate(runs):
        if run.culvert is not None:
            below[index] = len(runs) + run.culvert
    _open_loops(below, [i >= len(runs) or runs[i].culvert is None for i in range(count)])
    received = np.zeros((steps.count, 3))
    for work in _downwards(below):
        if below[work] >= 0:
            carried[below[work]] += carried[work]
            if below[work] < len(runs):
                received[hillsides.step[landing[work]]] += carried[work]
    return Water(owner, own, below, carried, received, direct)


def _landings(
    runs: Sequence[Run], culverts: Sequence[Culvert], outfalls: Outfalls
) -> Iterator[int]:
    for run in runs:
        is_open = run.culvert is None
        yield outfalls.of(run.roadside, run.side, int(run.nodes[-1])) if is_open else -1
    yield from outfalls.under.tolist()
    for culvert in culverts[len(outfalls.under) :]:
        road = culvert.roadside
        yield outfalls.of(road, culvert.outfall, culvert.node) if road else -1


def _open_loops(below: np.ndarray, discharges: Sequence[bool]) -> None:
    """On level ground an outlet may spill towards a ditch that feeds it."""
    walk = np.full(len(below), -1)
    for start in range(len(below)):
        work = start
        while work >= 0 and walk[work] < 0:
            walk[work], work = start, below[work]
        if work >= 0 and walk[work] == start:
            while not discharges[work]:
                work = below[work]
            below[work] = -1


def _downwards(below: np.ndarray) -> list[int]:
    waiting = np.bincount(below + 1, minlength=len(below) + 1)[1:]
    order: list[int] = np.flatnonzero(waiting == 0).tolist()
    for work in order:
        if (lower := int(below[work])) >= 0:
            waiting[lower] -= 1
            if not waiting[lower]:
                order.append(lower)
    return order


def gains(water: Water, outfalls: Outfalls, runs: int) -> np.ndarray:
    """For each crossing, the m² outside its basin on the DEM whose water the works bring to it."""
    hillsides, gained = outfalls.hillsides, np.zeros(len(outfalls.parents))
    shares: dict[tuple[int, int], float] = defaultdict(float)
    columns = (water.owner.tolist(), hillsides.basin.tolist(), hillsides.area.tolist())
    for work, basin, area in zip(*columns, strict=True):
        shares[work, basin] += area
    for (work, basin), area in shares.items():
        natural = set()
        while basin >= 0 and basin not in natural:
            natural.add(basin)
            basin = int(outfalls.parents[basin])
        while work >= 0:
            if 0 <= work - runs < len(gained) and work - runs not in natural:
                gained[work - runs] += area
            work = int(water.below[work])
    return gained
