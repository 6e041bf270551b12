"""Add culverts until every ditch has an outlet within its length and its capacity.

Culverts are only ever added, until a pass adds none; so the result, given again, stays as it is.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .ditch_runs import Culvert, Culverts, Run, cut_runs
from .ditch_water import Outfalls, Water, account
from .roadsides import Roadside

_SERVED_METRES, _SERVED_CELLS = 30.0, 2.0  # a low point this near a culvert is drained by it
_INLET_METRES = 15.0  # a gully this near a culvert is led straight into it
_GULLY_SHARE = 0.5  # of a ditch's capacity, arriving in one step


@dataclass(frozen=True)
class Limits:
    longest: float
    half_width: float
    runoff: np.ndarray  # m³/s from a m² of hillside, and of pavement
    capacity: Callable[[float, bool], float]  # by the grade, and whether it is a toe ditch


@dataclass(frozen=True)
class Layout:
    runs: list[Run]
    culverts: list[Culvert]
    water: Water


def lay_out(
    roadsides: Sequence[Roadside],
    given: Sequence[Culvert],
    outfalls: Outfalls,
    limits: Limits,
    cell: float,
) -> Layout:
    steps, hillsides, culverts = outfalls.steps, outfalls.hillsides, Culverts(given)
    area = np.bincount(hillsides.step + 1, hillsides.area, steps.count + 1)[1:]
    served, inlet = max(_SERVED_METRES, _SERVED_CELLS * cell), max(_INLET_METRES, cell)
    while True:
        count = len(culverts.all)
        runs = [run for roadside in roadsides for run in cut_runs(roadside, culverts, served)]
        if len(culverts.all) > count:
            continue
        own = [steps.of(run.roadside, run.side, run.nodes) for run in runs]
        gullies = np.zeros(steps.count, bool)
        for run, its in zip(runs, own, strict=True):
            most = _GULLY_SHARE * limits.capacity(run.slope(), run.is_toe())
            gullies[its] = area[its] * limits.runoff[0] > most
        near = np.concatenate([culverts.near(roadside, inlet) for roadside, _ in steps.first])
        water = account(runs, culverts.all, outfalls, near, gullies, limits.half_width)
        for run, its in zip(runs, own, strict=True):
            first, last = sorted(run.nodes[[0, -1]].tolist())
            if culverts.between(run.roadside, first + 1, last - 1):
                continue  # the other side has just added one, which may do for both
            ground = np.where(water.direct[its], 0.0, area[its])
            inflow = _Inflow(run, limits, ground, water.received[its] @ limits.runoff, gullies[its])
            for index, reason in inflow.cuts(min(inlet, limits.longest / 3)):
                culverts.add(Culvert(run.roadside, int(run.nodes[index]), reason))
        if len(culverts.all) == count:
            return Layout(runs, culverts.all, water)


@dataclass(frozen=True)
class _Inflow:
    """What enters a run at each step. Places are indices of the run's nodes."""

    run: Run
    limits: Limits
    ground: np.ndarray  # m²
    received: np.ndarray  # m³/s
    gullies: np.ndarray

    def is_short(self, start: int, end: int) -> bool:
        lengths = (line[end] - line[start] for line in (self.run.distance, self.run.stationed))
        return bool(max(lengths) <= self.limits.longest + 1e-3)

    def fits(self, start: int, end: int) -> bool:
        if not self.is_short(start, end):
            return False
        run, limits = self.run, self.limits
        paved = limits.half_width * (run.stationed[end] - run.stationed[start])
        hill = max(self.ground[start:end].sum() - paved, 0.0)
        flow = limits.runoff @ (hill, paved) + self.received[start:end].sum()
        return bool(flow <= limits.capacity(run.slope(start, end), run.is_toe(start, end)))

    def cuts(self, gap: float) -> list[tuple[int, str]]:
        """As few as will do, no closer than ``gap``, and evenly spaced if that will do too."""
        along, last = self.run.stationed, len(self.ground)
        points, cuts, start = self.gullies | (self.received > 0), [], 0
        while last - start > 1 and not self.fits(start, last):
            reach = start + 1
            while reach < last - 1 and self.is_short(start, reach + 1):
                reach += 1
            end = next((n for n in range(reach, start, -1) if self.fits(start, n)), start + 1)
            is_long = end == reach and not self.is_short(start, end + 1)
            end = min(max(end, int(np.searchsorted(along, along[start] + gap))), reach)
            if along[last] - along[end] < gap:
                if self.is_short(start, last) and along[last] - along[start] < 2 * gap:
                    break  # no room for another: the ditch says that it is too small
                end = min((start + last) // 2, end)
            # The next pass leads these into the new culvert.
            taken = points & (np.abs((along[1:] + along[:-1]) / 2 - along[end]) <= gap)
            cuts.append((end, "length" if is_long else "gully" if taken.any() else "capacity"))
            if taken.any():
                return cuts
            start = end
        even = np.linspace(0, last, len(cuts) + 2).round().astype(int).tolist()
        if cuts and all(map(self.fits, even, even[1:])):
            return [(end, reason) for end, (_, reason) in zip(even[1:-1], cuts, strict=True)]
        return cuts
