"""``crossings``: where streams cross the roads."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..numbers import station_label
from ..progress import Progress
from ..table import Table
from ..terrain import survey
from ..terrain.crossings import Crossing, find_crossings, nest, skew
from ..terrain.network import Network
from ..terrain.roads import Alignment
from ..terrain.sags import find_sags
from ..terrain.streams import stream_lines
from ..terrain.weaving import Contact
from . import anchors
from .ground import Ground, load_ground
from .parameters import Inputs, Outputs
from .records import Edit, Record, new_table, warned

ON_ROAD = ("road", "alignment", "station_m", "station")
SKEW = ("skew_deg", "skew_side")
_FLAG_MEASURES = ("z_road", "sag_m", "stretch_m", "area_km2")
_OWNED = (*ON_ROAD, "z_grade", *SKEW, "twin_m", "area_km2", "own_km2", "drains_to", "anchor")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    ground = load_ground(inputs, progress.part(0.0, 0.8))
    return dict(find(ground, inputs, progress.part(0.8, 1.0)))


def find(ground: Ground, inputs: Inputs, progress: Progress) -> dict[str, Table]:
    network, least_area = ground.network, inputs["MIN_AREA"] * 1e6
    if ground.roads is None:
        raise ValueError("crossings need roads")
    progress.at(0.0, "Finding crossings.")
    streams = _streams(ground, least_area)  # first, as it refuses a MIN_AREA that is far too small
    found, contacts = find_crossings(network, ground.roads, least_area, inputs["TWIN_GAP"])
    if not found:
        progress.warn(
            f"No stream that drains {inputs['MIN_AREA']:g} km² crosses the roads: lower MIN_AREA "
            "if you expected some."
        )
    rows = ({"id": number} for number in range(1, len(found) + 1))
    edit = Edit(new_table(["id"], rows, None, "Point", ground.crs), "crossings", _OWNED)
    nesting = nest(network, [crossing.outlet for crossing in found])
    placed = []
    for index in progress.part(0.3, 0.7).each(range(len(found))):
        record, (below, own_area) = edit.records[index], nesting[index]
        placed.append((found[index].road, _describe(record, ground, found, index)))
        record.put_all(own_km2=own_area / 1e6, drains_to=None if below is None else below + 1)
    progress.at(0.7, f"{len(found)} crossings. Looking for sags.")
    return {
        "CROSSINGS": edit.table(),
        "STREAMS": streams,
        "ROAD_FLAGS": _flags(ground, ground.roads.alignments, placed, contacts),
    }


def on_road(road: Alignment, along: float) -> dict[str, Any]:
    station = road.station(along)
    values = (road.name, road.number, station, station_label(station))
    return dict(zip(ON_ROAD, values, strict=True))


def skewed(angle: float | None) -> dict[str, Any]:
    if angle is None:
        return dict.fromkeys(SKEW)
    side = None if round(angle, 1) == 0 else "cw" if angle > 0 else "ccw"
    return {"skew_deg": abs(angle), "skew_side": side}


def _describe(record: Record, ground: Ground, found: list[Crossing], index: int) -> float:
    """Fill the crossing's record, and return where it is along its road."""
    network, crossing = ground.network, found[index]
    road, along = crossing.road, crossing.along
    local: tuple[Network, int] = (network, crossing.outlet)
    if ground.survey and ground.roads:
        # No further than halfway to a neighbour, whose valley it would otherwise take.
        reach = survey.SEARCH_CELLS * network.grid.cell_size
        others = [c.along for c in found if c.road is road]  # equations can reorder them
        start = max([along - reach] + [(a + along) / 2 for a in others if a < along])
        end = min([along + reach] + [(a + along) / 2 for a in others if a > along])
        if valley := survey.valley_on_road(ground.survey, ground.roads, road, along, start, end):
            along, local = valley[0], (ground.survey, valley[1])
    xy = road.at(along)
    record.feature.wkb = ground.point(xy)
    record.put_all(
        **on_road(road, along),
        **skewed(skew(*local, road, along, ground.toe_metres)),
        z_grade=ground.grade(road, along),
        twin_m=crossing.twin_metres,
        area_km2=network.area[crossing.outlet] / 1e6,
        anchor=anchors.write(network, xy, crossing.outlet, local[0] is ground.survey),
    )
    record.warn(*network.warnings, *road.warnings)
    for other in crossing.also_under:
        if other is road:
            record.note("The road's line passes here more than once.")
        else:
            record.note(f"It also passes under {other.name or f'alignment {other.number}'}.")
    if crossing.streams > 1:
        record.note(f"It takes {crossing.streams} streams that join at the road.")
    return along


def _streams(ground: Ground, least_area: float) -> Table:
    links = list(stream_lines(ground.network, least_area))
    rows = (
        {"id": number, "status": "ok", "area_km2": area / 1e6, "strahler": order}
        for number, (_, area, order) in enumerate(links, 1)
    )
    columns = ("id", "status", "notes", "locked", "area_km2", "strahler")
    return new_table(columns, rows, (link[0] for link in links), "LineString", ground.crs)


def _flags(
    ground: Ground,
    roads: list[Alignment],
    placed: list[tuple[Alignment, float]],
    contacts: list[Contact],
) -> Table:
    flags: list[tuple[Alignment, float, str, dict[str, Any]]] = []
    served: dict[Alignment, list[float]] = {}
    for road, along in placed:
        served.setdefault(road, []).append(along)
    for road in roads:
        surveyed = ground.survey and np.mean(ground.survey.covers(road.xy)) > 0.9
        dem = ground.survey if ground.survey and surveyed else ground.network
        for sag in find_sags(dem, road, served.get(road, ())):
            values = {"sag_m": sag.depth, "stretch_m": sag.stretch, "area_km2": sag.area / 1e6}
            text = "Water collects in this sag and no stream crosses here: it needs an outlet."
            flags.append((road, sag.along, text, {"kind": "sag", "z_road": sag.z, **values}))
    for contact in contacts:
        area = ground.network.area[contact.cell] / 1e6
        values = {"stretch_m": contact.end - contact.start, "area_km2": area}
        text = (
            "A stream runs along the road, too close for the DEM to tell its side: check on site."
        )
        middle = (contact.start + contact.end) / 2
        flags.append((contact.road, middle, text, {"kind": "stream beside road", **values}))
    flags.sort(key=lambda flag: (flag[0].number, flag[1]))
    rows = (
        {"id": number, **warned([text], "crossings"), **on_road(road, along), **values}
        for number, (road, along, text, values) in enumerate(flags, 1)
    )
    columns = ("id", "status", "notes", "locked", "kind", *ON_ROAD, *_FLAG_MEASURES)
    points = (ground.point(road.at(along)) for road, along, *_ in flags)
    return new_table(columns, rows, points, "Point", ground.crs)
