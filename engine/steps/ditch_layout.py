"""From a tool's inputs to the runs of the ditches and their culverts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..design.ditch_capacity import safe_flow
from ..design.ditches import longest_run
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
from .design_rain import DesignRain
from .ditch_rows import ditch_setting
from .ditch_runoff import Runoff, cover_zones, road_runoff
from .ground import Ground
from .parameters import Inputs
from .standards import chosen_standard

_SURVEYED = 0.9  # the share of a road that the corridor DEM must cover to stand for its ground


@dataclass(frozen=True)
class Place:
    """Of a given crossing. A relief culvert has no cell, and one off the roads no road."""

    road: Alignment | None
    along: float
    cell: int | None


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
    half_width = inputs["ROAD_WIDTH"] / 2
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
    zones = cover_zones(ground, steps, hillsides, inputs, progress.part(0.4, 0.6))
    runoff = road_runoff(rain, standard, zones, inputs)
    progress.at(0.6, "Placing the relief culverts.")
    settings = {False: ditch_setting(inputs), True: ditch_setting(inputs, "toe")}

    def capacity(slope: float, length: float, is_toe: bool) -> float:
        return safe_flow(slope, length, standard.ditch, settings[is_toe])

    longest, least = longest_run(standard.ditch, settings[False]), standard.ditch.min_slope
    limits = Limits(longest, half_width, least, runoff.of_cells(hillsides), runoff.per_m2, capacity)
    layout = lay_out(sides, given, outfalls, limits, network.grid.cell_size)
    return Plan(ground, standard, runoff, sides, outfalls, layout, half_width)


def dem_of(ground: Ground, road: Alignment) -> Network:
    """One for the whole road, since two may differ by more than a cut is high."""
    along = np.linspace(0, road.vertices_along[-1], 101)
    if ground.survey and ground.survey.covers(road.at(along)).mean() > _SURVEYED:
        return ground.survey
    return ground.network
