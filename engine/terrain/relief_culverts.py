"""Add culverts until every ditch has an outlet within its length and its capacity.

Culverts are only ever added, until a pass adds none; so the result, given again, stays as it is.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .ditch_grades import Grades, grades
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
    least_slope: float
    hill_c: np.ndarray  # of each of the hillsides' cells
    runoff: np.ndarray  # m³/s from a m² of each of the water's three areas
    capacity: Callable[[float, float, bool], float]  # by grade, length, and whether at a toe

    def gully(self, run: Run) -> float:
        """The m³/s that are too much for one step of ``run`` to take."""
        length = min(run.distance[-1], self.longest)
        return _GULLY_SHARE * self.capacity(run.slope(), length, run.is_toe())


@dataclass(frozen=True)
class Layout:
    runs: list[Run]
    culverts: list[Culvert]
    water: Water
    ground: np.ndarray  # the three areas of each step's own hillside
    grades: list[Grades]  # of each run


def lay_out(
    roadsides: Sequence[Roadside],
    given: Sequence[Culvert],
    outfalls: Outfalls,
    limits: Limits,
    cell: float,
) -> Layout:
    steps, hillsides, culverts = outfalls.steps, outfalls.hillsides, Culverts(given)
    weights = (hillsides.area * factor for factor in (1.0, 0.0, limits.hill_c))
    area = np.column_stack([np.bincount(hillsides.step + 1, w, steps.count + 1) for w in weights])
    area = area[1:]
    served, inlet = max(_SERVED_METRES, _SERVED_CELLS * cell), max(_INLET_METRES, cell)
    while True:
        count = len(culverts.all)
        runs = [run for roadside in roadsides for run in cut_runs(roadside, culverts, served)]
        if len(culverts.all) > count:
            continue
        own = [steps.of(run.roadside, run.side, run.nodes) for run in runs]
        gullies = np.zeros(steps.count, bool)
        for run, its in zip(runs, own, strict=True):
            gullies[its] = area[its] @ limits.runoff > limits.gully(run)
        near = np.concatenate([culverts.near(roadside, inlet) for roadside, _ in steps.first])
        water = account(
            runs, culverts.all, outfalls, near, gullies, limits.half_width, limits.hill_c
        )
        inflows = []
        for run, its in zip(runs, own, strict=True):
            first, last = sorted(run.nodes[[0, -1]].tolist())
            if len(culverts.all) > count and culverts.between(run.roadside, first + 1, last - 1):
                continue  # the other side has just added one, which may do for both
            ground = np.where(water.direct[its, None], 0.0, area[its])
            inflow = _Inflow(run, limits, ground, water.received[its] @ limits.runoff, gullies[its])
            inflows.append(inflow)
            for index, reason in inflow.cuts(min(inlet, limits.longest / 3)):
                if culverts.at(run.roadside, node := int(run.nodes[index])) is None:
                    culverts.add(Culvert(run.roadside, node, reason))
        if len(culverts.all) == count:
            found = [inflow.grades(0, len(inflow.ground)) for inflow in inflows]
            return Layout(runs, culverts.all, water, area, found)


@dataclass(frozen=True)
class _Inflow:
    """What enters a run at each step. Places are indices of the run's nodes."""

    run: Run
    limits: Limits
    ground: np.ndarray  # its three areas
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
        whole, _, weighted = self.ground[start:end].sum(axis=0)
        hill = max(whole - paved, 0.0)
        areas = (hill, paved, weighted * hill / (whole or 1.0))
        flow = limits.runoff @ areas + self.received[start:end].sum()
        found, is_toe = self.grades(start, end), run.is_toe(start, end)
        length = run.distance[end] - run.distance[start]
        return bool(
            flow <= limits.capacity(found.sizing, length, is_toe)
            and flow * found.share <= limits.capacity(found.steepest, length * found.share, is_toe)
        )

    def grades(self, start: int, end: int) -> Grades:
        run, limits, nodes = self.run, self.limits, slice(start, end + 1)
        paved = limits.half_width * limits.runoff[1] * np.diff(run.stationed[nodes])
        inflows = self.ground[start:end] @ limits.runoff + self.received[start:end] + paved
        return grades(run.distance[nodes], run.z[nodes], inflows, limits.least_slope)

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
                    break  # no room for another
                end = min((start + last) // 2, end)
            # The next pass leads these into the new culvert.
            taken = points & (np.abs((along[1:] + along[:-1]) / 2 - along[end]) <= gap)
            cuts.append((end, "length" if is_long else "gully" if taken.any() else "capacity"))
            if taken.any():
                return cuts
            start = end
        if not cuts:
            return [] if self.fits(0, last) else self._at_a_gully()
        even = np.linspace(0, last, len(cuts) + 2).round().astype(int).tolist()
        if all(map(self.fits, even, even[1:])):
            return [(end, reason) for end, (_, reason) in zip(even[1:-1], cuts, strict=True)]
        return cuts

    def _at_a_gully(self) -> list[tuple[int, str]]:
        """For a run too short to divide. A gully that is still in it has no culvert near; with
        no gully, the ditch says that it is too small.
        """
        inflows = self.ground @ self.limits.runoff + self.received
        step = int(np.argmax(inflows))
        return [(step + 1, "gully")] if inflows[step] > self.limits.gully(self.run) else []
