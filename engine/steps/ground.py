"""The routed DEMs and the roads that the terrain tools share."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..errors import CauceError
from ..formats.road_profile import read_profiles
from ..formats.text import fold
from ..progress import Progress
from ..table import Table
from ..terrain import shapes, survey
from ..terrain.dem import DemSource, open_dem
from ..terrain.grid import Grid
from ..terrain.network import Network
from ..terrain.roads import Alignment, Piece, RoadMap, merge
from ..terrain.routing import Works, route
from .parameters import Inputs
from .records import require_features
from .road_names import name_field


@dataclass(frozen=True)
class Ground:
    network: Network
    survey: Network | None  # of the fine DEM of the corridor
    roads: RoadMap | None
    toe_metres: float  # how far from a road's centreline the foot of its fill may be
    warnings: tuple[str, ...]
    profiles: dict[str | None, np.ndarray]  # stations and levels, by the road's name
    uses_z: bool

    def grade(self, road: Alignment, along: float) -> float | None:
        """The road's design level: from its profile where that reaches, or else its Z values."""
        profile, station = (
            self.profiles.get(fold(road.name), self.profiles.get(None)),
            road.station(along),
        )
        if profile is not None and profile[0, 0] <= station <= profile[-1, 0]:
            row = max(int(np.searchsorted(profile[:, 0], station)), 1)
            if road.runs_once(station, *profile[row - 1 : row + 1, 0]):
                return float(np.interp(station, profile[:, 0], profile[:, 1]))
        return road.level(along) if self.uses_z else None

    @property
    def crs(self) -> str:
        return str(self.network.grid.crs.to_wkt())

    def on_map(self, xy: np.ndarray) -> np.ndarray:
        # To a tenth of a millimetre, so that a point that is read and written again stays put.
        grid = self.network.grid
        return grid.frame_to_map(xy).round(9 if grid.crs.is_geographic else 4)

    def point(self, xy: np.ndarray) -> bytes:
        """A point of the frame, as WKB in the DEM's CRS."""
        return bytes(shapely.Point(self.on_map(xy)).wkb)

    def as_stored(self, xy: np.ndarray) -> np.ndarray:
        """Where the next run will find a point written at ``xy``."""
        return self.network.grid.map_to_frame(self.on_map(xy))


def load_ground(inputs: Inputs, progress: Progress) -> Ground:
    source = DemSource(inputs["DEM"], inputs["BAND"], inputs["Z_UNIT"], inputs["ZERO_IS_SEA"])
    profiles = read_profiles(inputs["ROAD_PROFILE"]) if inputs["ROAD_PROFILE"] else {}
    share = 0.5 if inputs["CORRIDOR_DEM"] else 1.0
    with open_dem(source) as dem:
        roads = inputs["ROADS"] and _roads(inputs, dem.grid, source.name)
        works = Works(
            roads=roads,
            culverts=shapes.on_dem(inputs["CULVERTS"], dem.grid, points=True),
            streams=shapes.on_dem(inputs["MAPPED_STREAMS"], dem.grid),
            breach_metres=inputs["BREACH"],
            ditch_metres=inputs["DITCH"],
        )
        network = route(dem, works, progress.part(0.0, share))
    if roads:
        _check_coverage(network, roads, source.name, progress)
    fine, warnings = None, network.warnings
    if inputs["CORRIDOR_DEM"]:
        fine_source = DemSource(inputs["CORRIDOR_DEM"], zero_is_sea=source.zero_is_sea)
        with open_dem(fine_source, network.grid.frame) as dem:
            # Mapped streams are too rough to cut into a survey.
            fine = route(dem, replace(works, streams=()), progress.part(share, 1.0))
        warnings += fine.warnings + _compare_datums(network, fine, fine_source.name)
    for warning in warnings:
        progress.warn(warning)
    _check_profiles(profiles, roads)
    profiled = (
        (r for r in roads.alignments if {fold(r.name), None} & set(profiles)) if roads else ()
    )
    if any(len(road.equations) for road in profiled):
        progress.warn(
            "A road has station equations: ROAD_PROFILE is not used between the two rows on "
            "either side of one, nor at stations that occur twice."
        )
    toe_metres = max(inputs["BREACH"] / 2, 30.0)
    return Ground(network, fine, roads, toe_metres, warnings, profiles, inputs["ROAD_Z"])


def _check_profiles(profiles: dict[str | None, np.ndarray], roads: RoadMap | None) -> None:
    """Each alignment has its own stations, so a profile must belong to exactly one."""
    names = [fold(road.name) for road in roads.alignments] if roads else []
    for name in profiles:
        if (count := len(names) if name is None else names.count(name)) != 1:
            raise CauceError(
                f"The profile of {name or 'the road'} could belong to {count} alignments: give "
                "ROADS with one unbroken line of each name, and that name in its road column."
            )


def _roads(inputs: Inputs, grid: Grid, dem_name: str) -> RoadMap:
    table: Table = inputs["ROADS"]
    require_features(table)
    field = name_field(table, inputs["ROAD_FIELD"])
    pieces = [
        Piece(_name(feature.values.get(field or "")), xyzm)
        for feature, parts in zip(table.features, shapes.parts(table, grid), strict=True)
        for xyzm in parts
        if len(xyzm) > 1
    ]
    if not pieces and "LineString" not in (table.geometry or ""):
        raise CauceError(f"The layer {table.name} has no lines: give the roads' centrelines.")
    measured = any((np.abs(piece.xyzm[:, 3]) < 1e30).any() for piece in pieces)
    if pieces and not measured and table.find_column(["sta_from_m"]):
        raise CauceError(
            f"The layer {table.name} is an imported alignment that has lost its M values, which "
            "are its stations: import it again, and save it as a GeoPackage."
        )
    footprint = grid.footprint()
    merged = merge(pieces, grid.frame, inputs["START_STATION"])
    alignments = [road for road in merged if footprint.intersects(road.line)]
    if not alignments:
        raise _roads_miss(dem_name)
    return RoadMap(alignments)


def _name(value: object) -> str | None:
    return None if value is None else str(value).strip() or None


def _roads_miss(dem_name: str) -> CauceError:
    return CauceError(
        f"The roads do not touch the DEM {dem_name}: check the CRS of both, or use a DEM that "
        "covers the roads."
    )


def _check_coverage(network: Network, roads: RoadMap, dem_name: str, progress: Progress) -> None:
    lengths = np.hypot(*(roads.ends - roads.starts).T)
    ends = (roads.starts + (roads.ends - roads.starts) * (n + 0.5) / 8 for n in range(8))
    covered = np.mean([network.covers(xy) for xy in ends], axis=0)
    if not covered.any():
        raise _roads_miss(dem_name)
    if (missed := lengths @ (1 - covered)) > 0.02 * lengths.sum():
        progress.warn(
            f"About {missed / 1000:.1f} km of road was not searched: it is off the DEM, or on "
            "ground of height 0 that ZERO_IS_SEA takes for the sea."
        )


def _compare_datums(network: Network, fine: Network, name: str) -> tuple[str, ...]:
    gap = survey.datum_gap(network, fine)
    if gap is None:
        raise CauceError(
            f"The corridor DEM {name} does not overlap the regional one: check the CRS of both."
        )
    if abs(gap) < survey.DATUM_METRES:
        return ()
    return (
        f"The corridor DEM lies {abs(gap):.1f} m {'above' if gap > 0 else 'below'} the regional "
        "one: their vertical datums or units may differ. Levels of the basin come from the "
        "regional DEM, and those of the structure from the corridor DEM where it reaches.",
    )
