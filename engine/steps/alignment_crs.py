"""The CRS of a design file, and whether its coordinates can be in it."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..errors import CauceError

_MARGIN = 1.0  # degrees; a project often keeps one zone a little beyond its edge


def choose_crs(given: str | None, stated: Sequence[str], warnings: list[str]) -> CRS:
    own = None
    for definition in stated:
        with contextlib.suppress(ProjError):
            own = own or _flat(definition)
    try:
        crs = _flat(given) if given else own
    except ProjError:
        raise CauceError(f"The CRS “{given}” is not known: give one such as EPSG:32718.") from None
    if crs is None:
        raise CauceError(
            "The file states no usable CRS: give the one that it was designed in as CRS, such as "
            "EPSG:32718."
        )
    if not crs.is_projected:
        raise CauceError(
            f"The CRS {crs.name} is not projected, as a design's is: give the one that it was "
            "designed in as CRS, such as EPSG:32718."
        )
    if own and not _same(crs, own):
        warnings.append(f"The file states the CRS {own.name}, but {crs.name} was used as given.")
    return crs


def _flat(definition: str) -> CRS:
    return CRS.from_user_input(definition).to_2d()


def _same(a: CRS, b: CRS) -> bool:
    return a.equals(b, ignore_axis_order=True) or (a.to_epsg() or -1) == b.to_epsg()


def crs_unit(crs: CRS) -> float:
    return float(crs.axis_info[0].unit_conversion_factor)


def fits(crs: CRS, metres: np.ndarray) -> bool | None:
    """Whether a point is where the CRS is meant for; None if the CRS does not say where."""
    area = crs.area_of_use
    if area is None and (code := crs.to_epsg()):
        area = CRS.from_epsg(code).area_of_use
    if area is None:
        return None
    try:
        to_degrees = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
    except ProjError:
        return None
    longitude, latitude = to_degrees.transform(*(metres / crs_unit(crs)).tolist())
    width = (area.east - area.west) % 360 or 360
    # Ecuador uses its southern zones north of the equator too.
    return bool(
        area.south - 2 * _MARGIN <= latitude <= area.north + 2 * _MARGIN
        and (longitude - area.west + _MARGIN) % 360 <= width + 2 * _MARGIN
    )
