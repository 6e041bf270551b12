"""The rain on a road's works, and the runoff coefficients of their hillsides."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from .. import notes
from ..design.standard import Standard
from ..progress import SILENT, Progress
from ..terrain.hillsides import Hillsides, Steps, land_slopes, outlines
from .cover import Cover, read_cover
from .design_rain import DesignRain
from .ground import Ground
from .parameters import Inputs
from .records import Record, new_table, stored
from .runoff import add_runoff

_ZONE_STEPS = 20  # about 100 m of one side of the road, whose hillside has one coefficient


@dataclass(frozen=True)
class Zones:
    """What the land cover says of the hillsides."""

    of_step: np.ndarray
    hill_c: dict[int, float]
    warnings: dict[int, list[str]]


@dataclass(frozen=True)
class Runoff:
    """The rational method. ``areas`` are the hillside, the pavement, and C times the hillside."""

    years: float
    minutes: float
    intensity: float  # mm/h
    cover: Cover
    paved_c: float
    warnings: tuple[str, ...]
    zones: Zones | None

    @property
    def per_m2(self) -> np.ndarray:
        """The m³/s from each of the ``areas``."""
        return np.array([0.0, self.paved_c, 1.0]) * self.intensity / 3.6e6

    def of_cells(self, hillsides: Hillsides) -> np.ndarray:
        """A crossing's basin, should it discharge into a ditch, has the highest."""
        usual = self.cover.values["runoff_c"]
        if not self.zones:
            return np.full(len(hillsides.cells), usual)
        of_step = [self.zones.hill_c.get(zone, usual) for zone in self.zones.of_step.tolist()]
        highest = max(self.zones.hill_c.values(), default=usual)
        return np.asarray(np.array([*of_step, highest])[hillsides.step])

    def hill_c(self, areas: np.ndarray) -> float:
        mean = areas[2] / areas[0] if areas[0] else self.cover.values["runoff_c"]
        return float(stored("hill_c", float(mean)))

    def coefficient(self, areas: np.ndarray) -> float:
        """Rounded up, so that the flow is never less than that of the two parts."""
        (hill, paved, _), hill_c = areas.tolist(), self.hill_c(areas)
        mean = (hill_c * hill + self.paved_c * paved) / (hill + paved or 1.0) or hill_c
        return math.ceil(mean * 1000 - 1e-6) / 1000

    def put(self, record: Record, areas: np.ndarray) -> None:
        hill, paved, _ = areas.tolist()
        area = record.put("area_km2", (hill + paved) / 1e6)
        c = record.put("runoff_c", self.coefficient(areas))
        record.put_all(return_yr=self.years, tc_min=self.minutes, i_mm_h=self.intensity)
        record.put_all(hill_m2=hill, paved_m2=paved, paved_c=self.paved_c)
        record.put("hill_c", self.hill_c(areas) if hill or not self.zones else None)
        record.put("q_m3s", c * self.intensity * area / 3.6)
        record.warn(*self.warnings)
        if hill:
            self.say_origin(record)

    def say_origin(self, record: Record) -> None:
        if self.zones:
            record.note("The hillside's runoff coefficient is that of its land cover.")
        else:
            self.cover.warn_if_assumed(record, "runoff_c")

    def doubts(self, steps: np.ndarray, area: np.ndarray) -> list[str]:
        """Of the cover of a ditch's hillside: those of its largest zone, and any gap."""
        if not self.zones or not area.any():
            return []
        zones = self.zones.of_step[steps]
        found = list(self.zones.warnings.get(int(np.bincount(zones, area).argmax()), ()))
        if set(zones[area > 0].tolist()) - self.zones.hill_c.keys():
            found.append(
                "The land cover gives no coefficient for part of the hillside, which has "
                f"{self.cover.values['runoff_c']:g}: check RUNOFF_C and LOOKUP."
            )
        return found


def road_runoff(
    rain: DesignRain, standard: Standard, zones: Zones | None, inputs: Inputs
) -> Runoff:
    years, minutes = standard.ditch.years, max(standard.concentration.least_min, 5.0)
    depth = max(float(gauge.idf.curve(years).depth(minutes)) for gauge in rain.gauges.values())
    intensity = stored("i_mm_h", rain.climate * depth * 60 / minutes)
    cover = read_cover(Record.scratch("ditches", {}), inputs)
    paved_c = stored("paved_c", inputs["PAVED_C"])
    return Runoff(years, minutes, intensity, cover, paved_c, rain.warnings, zones)


def cover_zones(
    ground: Ground, steps: Steps, hillsides: Hillsides, inputs: Inputs, progress: Progress
) -> Zones | None:
    """By stretches of road, because where the ditches end depends on their flow."""
    if inputs["LAND_COVER"] is None:
        return None
    is_first = np.concatenate([np.arange(len(r.along) - 1) % _ZONE_STEPS for r, _ in steps.first])
    zones = Zones(np.cumsum(is_first == 0), {}, {})
    labels = np.append(zones.of_step, 0)[hillsides.step]
    if not (shapes := outlines(ground.network, hillsides, labels)):
        return None
    slopes = land_slopes(ground.network, hillsides, labels)
    rows = ({"id": zone, "slope_land": min(float(slopes[zone]), 3.0)} for zone in shapes)
    polygons = (shape.wkb for shape in shapes.values())
    table = new_table(("id", "slope_land"), rows, polygons, "MultiPolygon", ground.crs)
    covered = add_runoff(table, inputs, replace(progress, info=SILENT.info))
    for zone, values in zip(shapes, (f.values for f in covered.features), strict=True):
        if isinstance(c := values.get("runoff_c"), float) and values["status"] != "error":
            zones.hill_c[zone] = c
            found = notes.parse(values["notes"])
            zones.warnings[zone] = [note.text for note in found if note.level == "warning"]
    return zones
