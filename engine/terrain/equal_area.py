"""Layers of any CRS on one plane, where areas are true ground areas."""

from __future__ import annotations

import numpy as np
import shapely
from pyproj import CRS
from pyproj.crs.coordinate_operation import LambertAzimuthalEqualAreaConversion
from pyproj.exceptions import ProjError

from ..errors import CauceError
from ..table import Table
from .grid import between, degrees_of, projected, transform

_PIECES = 32  # a long straight edge is a curve in another CRS


def has_geometry(table: Table) -> bool:
    return bool((shapely.get_num_coordinates(_shapes(table)) > 0).any())


class EqualAreaPlane:
    """Lambert's azimuthal plane in metres, centred on a layer that has some geometry."""

    def __init__(self, around: Table) -> None:
        crs = _crs(around)
        degrees = degrees_of(crs)
        middle = np.median(shapely.get_coordinates(_shapes(around)), axis=0)
        longitude, latitude = transform(between(crs, degrees), middle)
        if not (abs(latitude) <= 90 and abs(longitude) <= 360):
            raise _misplaced(around)
        conversion = LambertAzimuthalEqualAreaConversion(latitude, longitude)
        self.crs = projected(conversion, degrees)

    def shapes(self, table: Table) -> np.ndarray:
        """Each feature's shape on the plane, made valid; None where it has none."""
        shapes = _shapes(table)
        west, south, east, north = shapely.bounds(shapes).T
        size = np.hypot(east - west, north - south)
        long = size > 0
        shapes[long] = shapely.segmentize(_valid(shapes[long]), size[long] / _PIECES)
        transformer = between(_crs(table), self.crs)
        shapes = shapely.transform(shapes, lambda xy: transform(transformer, xy))
        if not np.isfinite(shapely.get_coordinates(shapes)).all():
            raise _misplaced(table)
        return _valid(shapes)


def _shapes(table: Table) -> np.ndarray:
    shapes = shapely.from_wkb(np.array([feature.wkb for feature in table.features], object))
    shapes[shapely.is_empty(shapes)] = None
    return shapes


def _valid(shapes: np.ndarray) -> np.ndarray:
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken])
    return shapes


def _crs(table: Table) -> CRS:
    try:
        crs = CRS.from_user_input(table.crs) if table.crs else None
    except ProjError:
        crs = None
    if crs is None or crs.geodetic_crs is None:
        raise CauceError(
            f"The layer {table.name or 'given'} has no CRS that places it on the Earth: assign one."
        )
    return crs


def _misplaced(table: Table) -> CauceError:
    return CauceError(
        f"The layer {table.name or 'given'} has coordinates that its CRS cannot hold: assign "
        "the right CRS."
    )
