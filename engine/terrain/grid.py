"""Where a DEM's cells are, and how large they are on the ground."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import shapely
from affine import Affine
from pyproj import CRS, Transformer
from pyproj.crs import BoundCRS, CoordinateOperation, GeographicCRS, ProjectedCRS
from pyproj.crs.coordinate_operation import TransverseMercatorConversion

_SAMPLES = 65


def transform(transformer: Transformer, xy: np.ndarray) -> np.ndarray:
    xy = np.asarray(xy, float)
    flat = xy.reshape(-1, 2)
    if len(flat) == 1:  # pyproj takes an array of one for a scalar
        return np.array(transformer.transform(*flat[0].tolist())).reshape(xy.shape)
    return np.column_stack(transformer.transform(flat[:, 0], flat[:, 1])).reshape(xy.shape)


def between(source: CRS | str, target: CRS | str) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


def degrees_of(crs: CRS) -> CRS:
    """Longitude and latitude on the datum of ``crs``."""
    return _with_shift(GeographicCRS(datum=(crs.geodetic_crs or crs).datum), crs.to_2d())


def projected(conversion: CoordinateOperation, degrees: CRS) -> CRS:
    return _with_shift(ProjectedCRS(conversion, geodetic_crs=degrees.geodetic_crs), degrees)


def _with_shift(crs: CRS, like: CRS) -> CRS:
    """A CRS with TOWGS84 holds its shift apart from its datum. Without it PROJ shifts nothing."""
    return CRS(BoundCRS(crs, like.target_crs, like.coordinate_operation)) if like.is_bound else crs


class Frame:
    """A plane in ground metres around a site, for work on roads and sections."""

    def __init__(self, degrees: CRS, longitude: float, latitude: float) -> None:
        conversion = TransverseMercatorConversion(latitude, longitude)
        self.crs = projected(conversion, degrees)
        self._to_degrees = between(self.crs, degrees)
        self._from_degrees = between(degrees, self.crs)
        self._geod: Any = degrees.get_geod()

    def to_degrees(self, xy: np.ndarray) -> np.ndarray:
        return transform(self._to_degrees, xy)

    def from_degrees(self, lonlat: np.ndarray) -> np.ndarray:
        return transform(self._from_degrees, lonlat)

    def distances(self, xy: np.ndarray) -> np.ndarray:
        """The distance along a line to each of its vertices, on the ellipsoid."""
        lengths = self._geod.line_lengths(*self.to_degrees(xy).T)
        return np.concatenate(([0.0], np.cumsum(lengths)))


class Grid:
    """A DEM's cells with a rim of one cell around them. A cell is one index: row × width + column.

    A "position" is (column, row) in cells, with cell centres at half numbers.
    """

    def __init__(
        self, rows: int, columns: int, affine: Affine, crs: CRS, frame: Frame | None = None
    ) -> None:
        self.height, self.width = rows + 2, columns + 2
        self.affine = affine * Affine.translation(-1, -1)
        self.crs = crs
        degrees = degrees_of(crs)
        self._to_degrees = between(crs, degrees)
        self._geod: Any = degrees.get_geod()
        centre = self._degrees(np.array([self.width, self.height]) / 2)
        self.centre = (float(centre[0]), float(centre[1]))
        if not (np.isfinite(centre).all() and abs(centre[1]) < 90 and abs(centre[0]) <= 360):
            raise ValueError("the grid is not on the Earth")
        self.frame = frame or Frame(degrees, *self.centre)

        # Cell sizes vary by row (degrees, Mercator) and slightly by column (UTM).
        down = np.linspace(1.5, self.height - 1.5, _SAMPLES)
        across = np.linspace(1.5, self.width - 1.5, _SAMPLES)
        dx, dy, area = self._sizes(np.stack(np.meshgrid(across, down), axis=-1))
        if not np.isfinite(area).all():
            raise ValueError("the grid is not on the Earth")
        middle = _SAMPLES // 2
        by_column = area[middle] / area[middle, middle]
        centres = np.arange(self.height) + 0.5
        self.dx, self.dy, self.row_area = (
            np.interp(centres, down, size[:, middle]) for size in (dx, dy, area)
        )
        self.column_scale = np.interp(np.arange(self.width) + 0.5, across, by_column)
        self.cell_size = float(max(self.dx.max(), self.dy.max()))
        #: How far the true cells depart from rectangles whose size depends on the row alone.
        self.distortion = float(
            max(
                np.abs(dx / dx[:, [middle]] - 1).max(),
                np.abs(dy / dy[:, [middle]] - 1).max(),
                np.abs(area / (dx * dy) - 1).max(),
            )
        )

    def _degrees(self, positions: np.ndarray) -> np.ndarray:
        return transform(self._to_degrees, self.to_map(positions))

    def _sizes(self, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        sides = []
        for half in np.eye(2) / 2:
            start, end = self._degrees(positions - half), self._degrees(positions + half)
            sides.append(self._geod.inv(start[..., 0], start[..., 1], end[..., 0], end[..., 1]))
        (heading_x, _, dx), (heading_y, _, dy) = sides
        return dx, dy, dx * dy * np.abs(np.sin(np.radians(heading_x - heading_y)))

    @property
    def metric(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        return self.dx, self.dy, self.row_area, self.column_scale

    @cached_property
    def _frame_transformers(self) -> tuple[Transformer, Transformer]:
        return between(self.crs, self.frame.crs), between(self.frame.crs, self.crs)

    def positions(self, cells: np.ndarray | int) -> np.ndarray:
        rows, columns = np.divmod(cells, self.width)
        return np.stack((columns + 0.5, rows + 0.5), axis=-1)

    def cells(self, positions: np.ndarray) -> np.ndarray:
        """The cell under each position; one of the rim if the position is off the DEM."""
        columns = np.clip(np.nan_to_num(positions[..., 0]), 0, self.width - 1).astype(np.int64)
        rows = np.clip(np.nan_to_num(positions[..., 1]), 0, self.height - 1).astype(np.int64)
        return rows * self.width + columns

    def to_map(self, positions: np.ndarray) -> np.ndarray:
        return _apply(self.affine, positions)

    def from_map(self, xy: np.ndarray) -> np.ndarray:
        return _apply(~self.affine, xy)

    def map_to_frame(self, xy: np.ndarray) -> np.ndarray:
        return transform(self._frame_transformers[0], xy)

    def frame_to_map(self, xy: np.ndarray) -> np.ndarray:
        return transform(self._frame_transformers[1], xy)

    def centres(self, cells: np.ndarray | int) -> np.ndarray:
        """Cell centres in the frame."""
        return self.map_to_frame(self.to_map(self.positions(cells)))

    def locate(self, xy: np.ndarray) -> np.ndarray:
        """The positions of points in the frame."""
        return self.from_map(self.frame_to_map(xy))

    def lengths(self, positions: np.ndarray) -> np.ndarray:
        """The ground length of each segment of a line of positions."""
        rows = np.clip((positions[1:, 1] + positions[:-1, 1]) / 2, 0, self.height - 1).astype(int)
        columns_moved, rows_moved = np.diff(positions, axis=0).T
        return np.hypot(columns_moved * self.dx[rows], rows_moved * self.dy[rows])

    def footprint(self) -> shapely.Polygon:
        """The DEM's rectangle, in the frame."""
        box = shapely.box(1, 1, self.width - 1, self.height - 1)
        dense = shapely.segmentize(box, max(self.width, self.height) / 32)
        return shapely.transform(dense, lambda positions: self.map_to_frame(self.to_map(positions)))


def _apply(affine: Affine, xy: np.ndarray) -> np.ndarray:
    x, y = np.moveaxis(np.asarray(xy, float), -1, 0)
    with np.errstate(invalid="ignore"):  # a point that PROJ could not place is infinite
        return np.stack(affine * (x, y), axis=-1)
