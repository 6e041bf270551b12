"""Put each of the engineer's points on its stream."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import CauceError
from ..numbers import station_label
from ..terrain import snapping
from ..terrain.crossings import skew
from ..terrain.network import Network
from ..terrain.roads import RoadMap
from . import anchors
from .crossings import on_road, skewed
from .ground import Ground
from .parameters import Inputs
from .records import Record

_UNMOVED_METRES = 0.1
_DOUBT = "Snapping is doubtful"
_STALE = "The point has moved"
_OFF_DEM = "The point is outside the DEM: move it, or use a DEM that covers it."


@dataclass(frozen=True)
class Outlet:
    xy: np.ndarray
    cell: int
    local: Network  # the finest DEM that covers the point
    local_cell: int


def place(record: Record, parts: list[np.ndarray], ground: Ground, inputs: Inputs) -> Outlet:
    if len(parts) != 1 or len(parts[0]) != 1:
        record.feature.wkb = None
        raise CauceError("The feature is not one point near the DEM: give it a single point.")
    network, given = ground.network, ground.as_stored(parts[0][0, :2])
    record.feature.wkb = ground.point(given)
    anchor = anchors.read(network, str(record.before.get("anchor") or ""), given)
    unmoved = anchor is not None and anchor.moved <= _UNMOVED_METRES
    finest = ground.survey if anchor and anchor.on_survey and ground.survey else network
    if anchor and (unmoved or anchor.moved < finest.grid.cell_size / 2):
        # Too small a move for the DEM to tell another stream by.
        xy, cell, on_survey = given, _anchored_cell(record, network, anchor), anchor.on_survey
        record.repeat_notes(_DOUBT)
    else:
        xy, cell, on_survey = _snapped(record, given, anchor, ground, inputs)
        record.feature.wkb = ground.point(xy)
    if unmoved:
        record.put_all(snap_m=record.before.get("snap_m") or 0.0, anchor=record.before["anchor"])
        if not ground.roads:
            record.repeat_notes(_STALE)
    else:
        record.put("snap_m", np.hypot(*(xy - given)))
        record.put("anchor", anchors.write(network, xy, cell, on_survey))
        if not ground.roads and anchor and record.text("station_m"):
            record.warn(f"{_STALE}, and its station and skew are the old ones: give ROADS.")

    outlet, survey = Outlet(xy, cell, network, cell), ground.survey
    if (
        survey
        and on_survey
        and (fine := snapping.snap(survey, xy, 1.5 * survey.grid.cell_size, np.inf))
    ):
        outlet = Outlet(xy, cell, survey, fine.cell)
    elif survey and survey.covers(xy):
        record.warn(
            "No valley of the corridor DEM was found here, so all levels are the regional DEM's: "
            "the survey must reach past the fill, and be given to crossings too."
        )
    elif survey:
        record.warn("The corridor DEM does not reach here: all levels are the regional DEM's.")
    if ground.roads and (not unmoved or _lacks_station(record)):
        _station(record, outlet, ground.roads, ground)
    elif ground.profiles and ground.roads and (nearest := ground.roads.nearest(xy, 1.0)):
        record.put("z_grade", ground.grade(*nearest))  # the profile may be newer than the point
    if record.is_locked("station_m") and (station := record.number("station_m")) is not None:
        record.put("station", station_label(station))
    return outlet


def _snapped(
    record: Record, given: np.ndarray, anchor: anchors.Anchor | None, ground: Ground, inputs: Inputs
) -> tuple[np.ndarray, int, bool]:
    """The point's new place, its cell of the regional DEM, and whether the survey placed it."""
    network, roads, survey = ground.network, ground.roads, ground.survey
    radius = snapping.default_radius(network) if inputs.get("SNAP") is None else inputs["SNAP"]
    xy, cell = _snap(record, network, roads, given, radius, inputs["STREAM_AREA"])
    if anchor and anchor.moved <= radius and not 0.5 < network.area[cell] / anchor.area < 2:
        record.warn(
            f"{_DOUBT}: a move of {anchor.moved:.0f} m took the point from a basin of "
            f"{anchor.area / 1e6:.4g} km² to one of {network.area[cell] / 1e6:.4g} km²."
        )
    on_survey = False
    if survey and survey.covers(given):
        fine, _ = _snap(None, survey, roads, given, radius, np.inf)
        # A survey that ends on the fill has flows, but none that crosses the road.
        crossed = roads and roads.nearest(xy, _UNMOVED_METRES)
        if not (roads and crossed) or roads.nearest(fine, _UNMOVED_METRES):
            xy, on_survey = fine, True
    return ground.as_stored(xy) if radius else given, cell, on_survey


def _lacks_station(record: Record) -> bool:
    return record.values.get("station_m") is None or _STALE in record.text("notes")


def _anchored_cell(record: Record, network: Network, anchor: anchors.Anchor) -> int:
    cell = snapping.same_stream(network, anchor.outlet_xy, anchor.area)
    if cell is None:
        raise CauceError(_OFF_DEM)
    if abs(network.area[cell] / anchor.area - 1) > 0.05:
        record.warn(
            f"This crossing was found with a basin of {anchor.area / 1e6:.4g} km²: give the same "
            "DEM, roads and settings as then, unless you mean to change them."
        )
    return cell


def _snap(
    record: Record | None,
    network: Network,
    roads: RoadMap | None,
    xy: np.ndarray,
    radius: float,
    stream_km2: float,
) -> tuple[np.ndarray, int]:
    found = snapping.snap(network, xy, radius, stream_km2 * 1e6)
    if found is None:
        raise CauceError(_OFF_DEM)
    if roads and radius:
        found = snapping.onto_road(network, roads, found, xy, radius)
    area = network.area[found.cell] / 1e6
    if record and found.rival is not None:
        record.warn(
            f"{_DOUBT}: the stream taken drains {area:.4g} km², and one nearby drains "
            f"{network.area[found.rival] / 1e6:.4g} km². Move the point onto the one you mean."
        )
    elif record and area < stream_km2:
        record.warn(
            f"{_DOUBT}: no stream is within {radius:g} m, and the basin is only {area:.3g} km². "
            "Move the point onto the stream, or raise SNAP."
        )
    return found.xy, found.cell


def _station(record: Record, outlet: Outlet, roads: RoadMap, ground: Ground) -> None:
    within = snapping.default_radius(ground.network)
    if nearest := roads.nearest(outlet.xy, within):
        angle = skew(outlet.local, outlet.local_cell, *nearest, ground.toe_metres)
        record.put_all(**on_road(*nearest), **skewed(angle), z_grade=ground.grade(*nearest))
    else:
        record.put_all(
            road=None, alignment=None, station_m=None, station=None, **skewed(None), z_grade=None
        )
        record.note(f"No road is within {within:.0f} m, so it has no station.")
