"""The ground length, end levels and slope of each line of a layer, in any CRS."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.crs import GeographicCRS
from pyproj.exceptions import ProjError
from scipy.ndimage import map_coordinates
from shapely.errors import ShapelyError

from ..errors import CauceError
from ..table import Raster, Table
from ..terrain.dem import HIGHEST_LAND, LOWEST_LAND, METRES_PER, DemSource, open_dem
from ..terrain.grid import Grid, between, transform
from .records import Record

_SLOPES_AGREE = 0.02  # a typed slope and typed levels, as a share of the slope
#: Ours: how far a line's Z may be off one straight grade, in metres and as a share of its fall.
_UNEVEN_M, _UNEVEN_SHARE = 0.05, 0.1
_SAMPLE_M, _MOST_SAMPLES = 2.0, 5000


@dataclass(frozen=True)
class LineFields:
    """The fields in which the user may type measures; an empty name is never read.

    Write results to other fields, or the next run will take them for typed. Only ``length`` may
    be both: it is read where it is locked or the row has no line.
    """

    start: str = "z_start"
    end: str = "z_end"
    slope: str = "slope"
    length: str = "length_m"


@dataclass(frozen=True)
class LineMeasure:
    """In metres. The start is the first vertex, and the slope is positive downhill from it.

    ``source`` of the slope or levels: slope or levels (typed), z (the line's), dem, or None.
    """

    length: float | None
    z_start: float | None = None
    z_end: float | None = None
    slope: float | None = None
    source: str | None = None
    warnings: tuple[str, ...] = ()


class LineMeasures:
    """Make one for a table, and call ``of`` inside ``Edit.apply``: a bad row raises CauceError.

    ``z_unit`` is auto or a key of METRES_PER, for the Z values and the DEM.
    """

    def __init__(
        self,
        table: Table,
        dem: Raster | None = None,
        fields: LineFields | None = None,
        z_unit: str = "auto",
    ) -> None:
        self._table, self._z_unit = table, z_unit
        self._fields = fields or LineFields()
        self._dem = dem and DemSource(dem, z_unit=z_unit, zero_is_sea=False)
        if self._dem:
            with open_dem(self._dem):  # a bad file is the run's error, not each row's
                pass

    def of(self, record: Record) -> LineMeasure:
        """Levels come from the fields, else from Z values, else from the DEM."""
        parts, fields = self.parts(record), self._fields
        length = self._length(record, parts)
        start, end, slope = (
            self._typed(record, n) for n in (fields.start, fields.end, fields.slope)
        )
        doubts: list[str] = []
        if len(parts) > 1:
            doubts.append(
                f"The line has {len(parts)} parts that do not join end to end: their lengths "
                "are added, and its ends are those of the first and the last."
            )
        if slope is not None:
            if length and start is not None and end is not None:
                between_ends = (start - end) / length
                if abs(between_ends - slope) > _SLOPES_AGREE * abs(slope):
                    doubts.append(
                        f"The typed slope of {slope:g} is used, but the typed levels give "
                        f"{between_ends:.5f}."
                    )
            elif length and start is not None:
                end = start - slope * length
            elif length and end is not None:
                start = end + slope * length
            return LineMeasure(length, start, end, slope, "slope", tuple(doubts))
        source = "levels"
        if start is None or end is None:
            if start is not None or end is not None:
                doubts.append(
                    f"Only one of {fields.start} and {fields.end} is filled in, so it is not used."
                )
            if not parts:
                return LineMeasure(length, warnings=tuple(doubts))
            ends = np.array([parts[0][0], parts[-1][-1]])
            source, levels = "z", self._own_levels(parts, doubts)
            if levels is None and self._dem:
                source, levels = "dem", self._ground_levels(ends[:, :2], doubts)
            if levels is None:
                return LineMeasure(length, warnings=tuple(doubts))
            start, end = levels
            if source == "z" and fields.slope:
                doubts += self._uneven(parts)
        slope = (start - end) / length if length else None
        return LineMeasure(length, start, end, slope, source, tuple(doubts))

    def parts(self, record: Record) -> list[np.ndarray]:
        """Rows of x, y and z in the layer's CRS; parts that meet are joined. Absent z is NaN."""
        try:
            pieces = shapely.get_parts(shapely.from_wkb(record.feature.wkb))
        except (ShapelyError, NotImplementedError):
            raise CauceError(
                "The line cannot be read: convert curves to straight segments, or repair it."
            ) from None
        lines = [p for p in pieces if p.geom_type == "LineString" and not p.is_empty]
        return _joined([shapely.get_coordinates(line, include_z=True) for line in lines])

    def turns(self, record: Record) -> list[tuple[float, float]]:
        """The share of the length at each inner vertex, and its deflection in degrees."""
        legs = np.vstack([np.empty((0, 3)), *map(self._legs, self.parts(record))])
        ahead, back, metres = legs[legs[:, 2] > 0.001].T
        if len(metres) < 2:
            return []
        shares, angles = np.cumsum(metres)[:-1] / metres.sum(), (ahead[1:] - back[:-1]) % 360 - 180
        return list(zip(shares.tolist(), angles.tolist(), strict=True))

    def humps(self, record: Record) -> tuple[np.ndarray, np.ndarray] | None:
        """Shares of the length, and the height there above the straight grade between the ends.

        They are those of the inner vertices' Z, or else of the DEM.
        """
        parts = self.parts(record)
        if len(parts) != 1:
            return None
        if own := self._own_humps(parts):
            return own
        if not self._dem:
            return None
        along = self._along(parts[0])
        places = np.linspace(0, along[-1], min(int(along[-1] / _SAMPLE_M) + 3, _MOST_SAMPLES))
        xy = np.column_stack([np.interp(places, along, axis) for axis in parts[0].T[:2]])
        levels = self._ground_levels(xy, [])
        return None if levels is None else _above_chord(places, np.array(levels))

    def _legs(self, xyz: np.ndarray) -> np.ndarray:
        """Each one's azimuth at its start, that back from its end, and its length."""
        _, to_degrees, earth = self._system
        lon, lat = transform(to_degrees, xyz[:, :2]).T.tolist()
        return np.column_stack(earth.inv(lon[:-1], lat[:-1], lon[1:], lat[1:]))

    def _along(self, xyz: np.ndarray) -> np.ndarray:
        return np.append(0.0, np.cumsum(self._legs(xyz)[:, 2]))

    def _own_humps(self, parts: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray] | None:
        xyz = parts[0]
        if len(parts) > 1 or len(xyz) < 3 or not np.isfinite(xyz).all():
            return None
        if self._own_levels(parts, []) is None:
            return None
        return _above_chord(self._along(xyz), xyz[:, 2] * self._metres_per_z()[0])

    def _uneven(self, parts: list[np.ndarray]) -> list[str]:
        """A mean slope hides both the flat stretch that overflows and the steep one that erodes."""
        if not (own := self._own_humps(parts)):
            return []
        fall = abs(parts[0][0, 2] - parts[0][-1, 2]) * self._metres_per_z()[0]
        if (gap := np.abs(own[1]).max()) <= max(_UNEVEN_M, _UNEVEN_SHARE * fall):
            return []
        return [
            f"The line's Z is up to {gap:.2f} m off the one grade that is used, from end to end: "
            "split it where its grade changes."
        ]

    def _typed(self, record: Record, name: str) -> float | None:
        if not name:
            return None
        return record.number(
            name if name in record.values else self._table.find_column([name]) or name
        )

    def _length(self, record: Record, parts: list[np.ndarray]) -> float | None:
        name = self._fields.length
        if not parts or record.is_locked(name):
            typed = self._typed(Record.scratch(record.tool, record.before), name)
            if typed is not None and typed <= 0:
                raise CauceError(f"{name} is {typed:g}: give a value above zero.")
            return typed
        _, to_degrees, earth = self._system
        length = sum(earth.line_length(*transform(to_degrees, xyz[:, :2]).T) for xyz in parts)
        if not np.isfinite(length):
            raise CauceError("The line is outside its coordinate system: check the layer's CRS.")
        if length < 0.01:
            raise CauceError("The line has no length: draw it again, or delete it.")
        return float(length)

    @cached_property
    def _system(self) -> tuple[CRS, Transformer, Any]:
        try:
            crs = CRS(self._table.crs or "")
            if crs.geodetic_crs is None:
                raise ProjError("none")
            degrees = GeographicCRS(datum=crs.geodetic_crs.datum)
            return crs, between(crs.to_2d(), degrees), degrees.get_geod()
        except ProjError:
            raise CauceError(
                f"The layer {self._table.name or 'given'} has no usable CRS: set the one that "
                "its coordinates are in."
            ) from None

    def _own_levels(self, parts: list[np.ndarray], doubts: list[str]) -> list[float] | None:
        z = np.array([parts[0][0, 2], parts[-1][-1, 2]])
        if not np.isfinite(z).all() or not z.any():  # a flat drawing has zeros
            return None
        unit, guessed = self._metres_per_z()
        z = z * unit
        if not ((z > LOWEST_LAND) & (z < HIGHEST_LAND)).all():
            return None
        if not z.all():
            doubts.append("One end of the line has a Z of 0: check that it is a true level.")
        if guessed:
            doubts.append(
                "The line's Z values were taken to be in feet, like its coordinates. Set Z_UNIT "
                "to confirm."
            )
        return list(z.tolist())

    def _metres_per_z(self) -> tuple[float, bool]:
        if self._z_unit != "auto":
            return METRES_PER[self._z_unit], False
        crs = self._system[0]
        for axis in crs.axis_info:
            if axis.direction == "up":
                return axis.unit_conversion_factor, False
        unit = crs.axis_info[0].unit_conversion_factor
        return (unit, True) if crs.is_projected and abs(unit - 0.3048) < 1e-3 else (1.0, False)

    @cached_property
    def _ground(self) -> tuple[Grid, np.ndarray, Transformer, tuple[str, ...]]:
        with open_dem(cast(DemSource, self._dem)) as dem:
            z = dem.read().reshape(dem.grid.height, dem.grid.width)
            return dem.grid, z, between(self._system[0].to_2d(), dem.grid.crs), dem.warnings

    def _ground_levels(self, xy: np.ndarray, doubts: list[str]) -> list[float] | None:
        grid, z, to_dem, warnings = self._ground
        positions = grid.from_map(transform(to_dem, xy))
        nearest = z.reshape(-1)[grid.cells(positions)]
        if not np.isfinite(nearest).all():
            doubts.append("An end of the line is off the DEM, or on a cell without data.")
            return None
        smooth = map_coordinates(z, (positions - 0.5).T[::-1], float, order=1, mode="nearest")
        doubts += warnings
        return list(np.where(np.isfinite(smooth), smooth, nearest).tolist())


def _above_chord(along: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    if not along[-1] > 0:
        return None
    shares = along / along[-1]
    return shares, z - np.interp(shares, (0, 1), (z[0], z[-1]))


def _joined(parts: list[np.ndarray]) -> list[np.ndarray]:
    """Chains of the parts that share an end, each in the direction of its first part."""
    chains, left = [], list(parts)
    while left:
        chain, grown = left.pop(0), True
        while grown:
            grown = False
            for index, part in enumerate(left):
                for way in (part, part[::-1]):
                    if (way[0, :2] == chain[-1, :2]).all():
                        chain, grown = np.vstack((chain, way)), True
                    elif (way[-1, :2] == chain[0, :2]).all():
                        chain, grown = np.vstack((way, chain)), True
                    if grown:
                        break
                if grown:
                    del left[index]
                    break
        chains.append(chain)
    return chains
