"""The plane in metres on which a study is drawn."""

from __future__ import annotations

import contextlib
import math
import warnings
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import UTMConversion
from pyproj.exceptions import ProjError

from ..errors import CauceError

_MOST_STRETCH = 0.01  # ours: it admits UTM and national conic grids


def drawing_crs(source: str, x: float, y: float, chosen: str | None) -> CRS:
    """The one chosen; or the layer's, if it is true to scale at x, y; or else the UTM zone there.

    >>> drawing_crs("EPSG:4326", -77.0, -12.0, None).name
    'WGS 84 / UTM zone 18S'
    """
    own = CRS(source).to_2d()
    degrees = own.geodetic_crs
    place = Transformer.from_crs(own, degrees, always_xy=True).transform(x, y)
    if degrees is None or not (math.isfinite(place[0]) and abs(place[1]) <= 90):
        raise CauceError("The coordinates do not suit the layer's CRS: set the one they are in.")
    if chosen:
        try:
            crs = CRS(f"EPSG:{chosen}" if chosen.strip().isdigit() else chosen).to_2d()
        except ProjError:
            raise CauceError(
                f"DRAWING_CRS is “{chosen}”, which is not a CRS: write a code such as EPSG:32718."
            ) from None
        if not _true_to_scale(crs, degrees, *place):
            raise CauceError(
                f"DRAWING_CRS is {crs.name}, which is not in true metres at this site: choose the "
                "site's UTM zone, or leave it empty."
            )
        return crs
    if _true_to_scale(own, degrees, *place):
        return own
    zone, half = int((place[0] + 180) % 360 // 6) + 1, "S" if place[1] < 0 else "N"
    if degrees.name.startswith("WGS 84"):
        return CRS(32600 + 100 * (half == "S") + zone)
    # On the layer's own datum, so that nothing shifts.
    name = f"{degrees.name} / UTM zone {zone}{half}"
    return ProjectedCRS(UTMConversion(str(zone), half), name, geodetic_crs=degrees)


def _true_to_scale(crs: CRS, degrees: CRS, longitude: float, latitude: float) -> bool:
    if not crs.is_projected or crs.axis_info[0].unit_conversion_factor != 1:
        return False
    if "Pseudo" in crs.to_wkt():  # Web Mercator would pass near the equator
        return False
    geod: Any = degrees.get_geod()
    ends = [geod.fwd(longitude, latitude, azimuth, 100)[:2] for azimuth in (0, 90)]
    plane = Transformer.from_crs(degrees, crs, always_xy=True)
    start = plane.transform(longitude, latitude)
    lengths = (math.dist(start, plane.transform(*end)) for end in ends)
    return all(abs(length / 100 - 1) <= _MOST_STRETCH for length in lengths)


def crs_name(crs: CRS) -> str:
    """Its name; or else its PROJ string, which is the same in every language.

    >>> crs_name(CRS("+proj=utm +zone=18 +ellps=intl +towgs84=-279,175,-379"))[:53]
    '+proj=utm +zone=18 +ellps=intl +towgs84=-279,175,-379'
    """
    code = crs.to_authority(min_confidence=100)
    if code:
        return f"{crs.name} ({':'.join(code)})"
    if crs.name != "unknown":
        return crs.name
    with warnings.catch_warnings(), contextlib.suppress(ProjError):
        warnings.simplefilter("ignore")  # that the string says less than the WKT
        return (crs.to_proj4() or crs.name).replace(" +no_defs", "").replace(" +type=crs", "")
    return crs.name


def projected(shapes: np.ndarray, source: str, target: CRS) -> np.ndarray:
    """Flat shapes in ``target``; None for those that have no place in it."""
    plane = Transformer.from_crs(source, target, always_xy=True)
    moved = shapely.transform(shapes, lambda xy: np.column_stack(plane.transform(*xy.T.tolist())))
    moved[~np.isfinite(shapely.bounds(moved)).all(axis=1)] = None
    return np.asarray(moved)
