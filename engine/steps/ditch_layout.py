"""From a tool's inputs to the runs of the ditches and their culverts."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from ..design.ditches import largest_flow, longest_run
from ..design.standard import Standard
from ..progress import Progress
from ..terrain.ditch_runs import Culvert
from ..terrain.ditch_water import Outfalls
from ..terrain.hillsides import Steps, divide
from ..terrain.network import Network
from ..terrain.relief_culverts import Layout, Limits, lay_out
from ..terrain.retraces import Retraces
from ..terrain.roads import Alignment
from ..terrain.roadsides import Roadside, Template, survey_roadside
from .cover import Cover, read_cover
from .design_rain import DesignRain
from .ditch_rows import ditch_setting
from .ground import Ground
from .parameters import Inputs
from .records import Record, stored
from .standards import chosen_standard

_GRADE_RATIO = 1.1  # between the grades at which a ditch's capacity is computed
_LEVEL = 1e-4
_SURVEYED = 0.9  # the share of a road that the corridor DEM must cover to stand for its ground


@dataclass(frozen=True)
class Place:
    """Of a given crossing. A relief culvert has no cell, and one off the roads no road."""

    road: Alignment | None
    along: float
    cell: int | None


@dataclass(frozen=True)
class Runoff:
    """The rational method, as all the works of a road share it."""

    years: float
    minutes: float
    intensity: float  # mm/h
    cover: Cover
    paved_c: float
    warnings: tuple[str, ...]

    @property
    def hill_c(self) -> float:
        return self.cover.values["runoff_c"]

    def coefficient(self, hill: float, paved: float) -> float:
        """Rounded up, so that the flow is never less than that of the two parts."""
        mean = (self.hill_c * hill + self.paved_c * paved) / (hill + paved or 1.0) or self.hill_c
        return math.ceil(mean * 1000 - 1e-6) / 1000

    def put(self, record: Record, hill: float, paved: float) -> None:
        area = record.put("area_km2", (hill + paved) / 1e6)
        c = record.put("runoff_c", self.coefficient(hill, paved))
        record.put_all(return_yr=self.years, tc_min=self.minutes, i_mm_h=self.intensity)
        record.put_all(hill_m2=hill, paved_m2=paved, hill_c=self.hill_c, paved_c=self.paved_c)
        record.put("q_m3s", c * self.intensity * area / 3.6)
        record.warn(*self.warnings)
        if hill:
            self.cover.warn_if_assumed(record, "runoff_c")


@dataclass(frozen=True)
class Plan:
    ground: Ground
    standard: Standard
    runoff: Runoff
    roadsides: list[Roadside]
    outfalls: Outfalls
    layout: Layout
    half_width: float


def plan_ditches(
    ground: Ground,
    retraces: Retraces,
    places: Sequence[Place],
    rain: DesignRain,
    inputs: Inputs,
    progress: Progress,
) -> Plan:
    """``places`` has the streams' crossings first. The layout's culverts begin with them all."""
    if ground.roads is None:
        raise ValueError("ditches need roads")
    network, standard = ground.network, chosen_standard(inputs)
    runoff, half_width = _runoff(rain, standard, inputs), inputs["ROAD_WIDTH"] / 2
    template = Template(half_width, inputs["CUT_SLOPE"], inputs["FILL_SLOPE"])
    stops: dict[Alignment | None, tuple[list[float], list[float]]] = {}
    for place in places:
        stops.setdefault(place.road, ([], []))[place.cell is None].append(place.along)
    progress.at(0.0, "Finding the cuts and their hillsides.")
    roadsides = {}
    for road in progress.part(0.0, 0.3).each(ground.roads.alignments):
        dem, grade = dem_of(ground, road), partial(ground.grade, road)
        roadsides[road] = survey_roadside(
            road, dem, grade, template, retraces.repeated[road], *stops.get(road, ())
        )
    sides = list(roadsides.values())
    steps = Steps(sides)
    cells = np.array([place.cell for place in places if place.cell is not None], np.int64)
    hillsides = divide(network, ground.roads, steps, cells, half_width, inputs["MIN_AREA"] * 1e6)
    outfalls = Outfalls(network, steps, hillsides)
    given = [
        Culvert(roadsides[p.road], roadsides[p.road].node(p.along)) if p.road else Culvert(None)
        for p in places
    ]
    progress.at(0.6, "Placing the relief culverts.")
    longest = longest_run(standard.ditch, ditch_setting(inputs))
    per_m2 = np.array([runoff.hill_c, runoff.paved_c]) * runoff.intensity / 3.6e6
    limits = Limits(longest, half_width, per_m2, _capacity(standard, longest, inputs))
    layout = lay_out(sides, given, outfalls, limits, network.grid.cell_size)
    return Plan(ground, standard, runoff, sides, outfalls, layout, half_width)


def dem_of(ground: Ground, road: Alignment) -> Network:
    """One for the whole road, since two may differ by more than a cut is high."""
    along = np.linspace(0, road.vertices_along[-1], 101)
    if ground.survey and ground.survey.covers(road.at(along)).mean() > _SURVEYED:
        return ground.survey
    return ground.network


def _runoff(rain: DesignRain, standard: Standard, inputs: Inputs) -> Runoff:
    years, minutes = standard.ditch.years, max(standard.concentration.least_min, 5.0)
    depth = max(float(gauge.idf.curve(years).depth(minutes)) for gauge in rain.gauges.values())
    intensity = stored("i_mm_h", rain.climate * depth * 60 / minutes)
    cover = read_cover(Record.scratch("ditches", {}), inputs)
    paved_c = stored("paved_c", inputs["PAVED_C"])
    return Runoff(years, minutes, intensity, cover, paved_c, rain.warnings)


def _capacity(standard: Standard, longest: float, inputs: Inputs) -> Callable[[float, bool], float]:
    @cache
    def at(step: int, is_toe: bool) -> float:
        setting = ditch_setting(inputs, "toe" if is_toe else "roadside")
        slope = 0.0 if step < 0 else _LEVEL * _GRADE_RATIO**step
        return 0.99 * largest_flow(slope, longest, standard.ditch, setting)  # room for rounding

    def capacity(slope: float, is_toe: bool) -> float:
        # The velocity limit makes a steeper ditch carry less, so either neighbour may govern.
        step = math.floor(math.log(slope / _LEVEL, _GRADE_RATIO)) if slope >= _LEVEL else -1
        return min(at(step, is_toe), at(step + 1, is_toe))

    return capacity
