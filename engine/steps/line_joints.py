"""Where the lines of a layer meet, in ground metres whatever its CRS."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from pyproj import CRS
from shapely.ops import substring

from ..errors import CauceError
from ..notes import Note
from ..numbers import parse_number
from ..table import Feature, Table
from ..terrain.grid import Frame, between, degrees_of, transform


class Plane:
    """Ground metres around a layer. A layer without a CRS is taken to be in metres."""

    def __init__(self, table: Table) -> None:
        self.crs = table.crs
        self._frame: CRS | None = None
        crs = CRS.from_user_input(table.crs) if table.crs else None
        shapes = shapely.from_wkb([feature.wkb for feature in table.features])
        xy = shapely.get_coordinates(shapes)
        if crs and crs.geodetic_crs and len(xy):
            degrees = degrees_of(crs)
            centre = transform(between(crs, degrees), np.median(xy, axis=0))
            if not (np.isfinite(centre).all() and abs(centre[1]) < 90 and abs(centre[0]) <= 360):
                raise CauceError(
                    f"The layer {table.name or 'given'} is not on the Earth: correct its CRS."
                )
            self._frame = Frame(degrees, *centre).crs

    def flat(self, shapes: Sequence[shapely.Geometry | None], crs: str | None = None) -> np.ndarray:
        """The shapes on this plane. ``crs`` is theirs, if it is not the layer's."""
        found = np.array(shapes, object)
        if self._frame is None:
            return shapely.force_2d(found)
        onto = between(crs or self.crs or "", self._frame)
        moved = shapely.transform(found, lambda xy: transform(onto, xy))
        sound = np.isfinite(shapely.bounds(moved)).all(axis=1)
        return np.where(sound, moved, np.array(None))

    def lift(self, shapes: Sequence[shapely.Geometry | None]) -> np.ndarray:
        """Shapes of this plane in the layer's CRS."""
        found = np.array(shapes, object)
        if self._frame is None:
            return found
        back = between(self._frame, self.crs or "")
        return shapely.transform(found, lambda xy: transform(back, xy))

    def places(self, points: Table) -> np.ndarray:
        """Each feature as one point of this plane, or None."""
        shapes = shapely.from_wkb([feature.wkb for feature in points.features])
        centres = shapely.centroid(self.flat(shapes, points.crs))
        return np.where(shapely.is_empty(centres), np.array(None), centres)


def single_line(wkb: bytes | None) -> shapely.LineString | None:
    """The feature's geometry, if it is one unbroken line."""
    shape = shapely.from_wkb(wkb)
    if isinstance(shape, shapely.MultiLineString):
        several = len(shape.geoms) > 1
        shape = (
            shapely.line_merge(shape, directed=True) if several else shapely.get_geometry(shape, 0)
        )
    return shape if isinstance(shape, shapely.LineString) and shape.length > 0 else None


def tips(lines: np.ndarray) -> np.ndarray:
    """The first and the last point of each line, in turn."""
    return np.column_stack((shapely.get_point(lines, 0), shapely.get_point(lines, -1))).ravel()


def cut_at_joints(
    table: Table,
    points: Sequence[Table | None] = (),
    tolerance: float = 0.5,
    levels: Sequence[tuple[str, str]] = (),
    shared: Sequence[str] = (),
) -> Table:
    """The table with each line cut where another ends on it, or where one of ``points`` is on it.

    Lines that only cross are not cut. The first piece keeps the line's id. ``levels`` are pairs of
    fields for a line's start and end, which are interpolated; ``shared`` fields, such as a length,
    are divided by length. Other values are copied.
    """
    if not any(feature.wkb for feature in table.features):
        return table
    plane = Plane(table)
    lines = [single_line(feature.wkb) for feature in table.features]
    flat = plane.flat(lines)
    ends = tips(flat)
    joints = np.concatenate([ends, *(plane.places(p) for p in points if p and p.features)])
    # A point beside a node belongs to that node, even if another line passes as near.
    at_node = shapely.STRtree(ends).query(joints[len(ends) :], "dwithin", tolerance)[0]
    joints[len(ends) + at_node] = None
    cuts: dict[int, list[float]] = defaultdict(list)
    for joint, row in shapely.STRtree(flat).query(joints, "dwithin", tolerance).T.tolist():
        if shapely.distance(joints[joint], ends[2 * row : 2 * row + 2]).min() > tolerance:
            cuts[row].append(flat[row].project(joints[joint]))
    features = []
    for row, (feature, line) in enumerate(zip(table.features, lines, strict=True)):
        if row not in cuts or line is None:
            features.append(feature)
            continue
        stops = [0.0]
        for along in sorted(cuts[row]):
            if (
                along - stops[-1] > (tolerance if len(stops) > 1 else 0)
                and along < flat[row].length
            ):
                stops.append(along)
        stops.append(flat[row].length)
        # Vertex by vertex, as a degree is not the same length both ways.
        on_map = np.interp(stops, _chainage(flat[row]), _chainage(line))
        for piece, (start, end) in enumerate(pairwise(on_map)):
            shape = substring(line, start, end)
            if (table.geometry or "").startswith("Multi"):
                shape = shapely.MultiLineString([shape])
            span = (stops[piece] / stops[-1], stops[piece + 1] / stops[-1])
            features.append(Feature(_piece(table, feature, span, levels, shared), shape.wkb))
    notes = {table.find_column(["notes"]) or "notes": "text"} if cuts else {}
    return replace(table, columns={**table.columns, **notes}, features=features)


def _chainage(line: shapely.LineString) -> np.ndarray:
    steps = np.diff(shapely.get_coordinates(line), axis=0)
    return np.concatenate(([0.0], np.cumsum(np.hypot(*steps.T))))


def _piece(
    table: Table,
    feature: Feature,
    span: tuple[float, float],
    levels: Sequence[tuple[str, str]],
    shared: Sequence[str],
) -> dict[str, object]:
    values = dict(feature.values)

    def column(name: str) -> str:
        return table.find_column([name]) or name

    def number(name: str) -> float | None:
        try:
            return parse_number(feature.values.get(column(name)))
        except CauceError:
            return None  # Kept as typed, to become the row's error.

    for pair in levels:
        first, last = map(number, pair)
        for name, share, inner in zip(pair, span, (span[0] > 0, span[1] < 1), strict=True):
            if inner and column(name) in values:
                known = first is not None and last is not None
                level = (first or 0.0) * (1 - share) + (last or 0.0) * share
                values[column(name)] = round(level, 3) if known else None
    for name in shared:
        if (whole := number(name)) is not None:
            values[column(name)] = round(whole * (span[1] - span[0]), 6)
    for name, inner in (("from_node", span[0] > 0), ("to_node", span[1] < 1)):
        if inner and column(name) in values:
            values[column(name)] = None
    text = "It is a piece of a line that was cut where a node lies on it."
    if (name_of_line := values.get(column("id"))) not in (None, ""):
        text = f"It is a piece of line {name_of_line}, which was cut where a node lies on it."
        if span[0] > 0:
            values[column("id")] = None
    earlier = values.get(column("notes"))
    values[column("notes")] = "\n".join(
        map(str, filter(None, (earlier, Note("input", "note", text))))
    )
    return values
