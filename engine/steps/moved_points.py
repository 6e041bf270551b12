"""Points that were moved by hand, and still carry the figures of the place that they left."""

from __future__ import annotations

import numpy as np
import shapely
from pyproj import CRS
from pyproj.crs import GeographicCRS
from pyproj.exceptions import ProjError

from .. import notes
from ..progress import Progress
from ..table import Feature, Table
from ..terrain.grid import between, transform

_LEAST_M = 1.0  # ours: less is rounding, or snapping to the road
_DATUM_M = 10.0  # ours: how much a change of datum may vary over a study
_MOST_DATUM_M = 1000.0


def note_moves(crossings: Table, progress: Progress) -> None:
    """Warn on each row whose point is not where its ``anchor`` was written."""
    moved = [(row, metres) for row, metres in _moves(crossings) if metres > _LEAST_M]
    for feature, metres in moved:
        text = (
            f"The point has been moved by {metres:.0f} m, and its station, basin and structure are "
            "those of its old place: run study with this layer as OUTLETS."
        )
        found = [*notes.parse(feature.values.get("notes")), notes.Note("report", "warning", text)]
        feature.values.update(notes="\n".join(map(str, found)), status=notes.worst(found))
    if moved:
        progress.warn(f"Points moved since they were computed: {len(moved)}. See their notes.")


def _moves(crossings: Table) -> list[tuple[Feature, float]]:
    anchored = [(f, *places) for f in crossings.features if (places := _places(f))]
    if not anchored:
        return []
    features, now, then = zip(*anchored, strict=True)
    try:
        crs = CRS.from_user_input(crossings.crs)
        if crs.geodetic_crs is None or (geod := crs.get_geod()) is None:
            return []
        degrees = transform(
            between(crs, GeographicCRS(datum=crs.geodetic_crs.datum)), np.array(now)
        )
    except ProjError:
        return []
    heading, _, metres = np.array(geod.inv(*np.hstack((then, degrees)).T.tolist()))
    shifts = np.nan_to_num(metres * np.exp(1j * np.radians(heading)))
    # An anchor is on the DEM's datum. In a layer saved on another, most points are off alike.
    common = np.median(shifts.real) + 1j * np.median(shifts.imag)
    alike = np.abs(shifts - common) < min(_DATUM_M, 0.1 * abs(common))
    if _LEAST_M < abs(common) < _MOST_DATUM_M and alike.sum() > max(len(shifts) / 2, 1):
        shifts = np.where(alike, 0, shifts - common)
    return list(zip(features, np.abs(shifts).tolist(), strict=True))


def _places(feature: Feature) -> tuple[np.ndarray, list[float]] | None:
    """Where the point is, and its anchor's longitude and latitude."""
    try:
        longitude, latitude, *_ = map(float, str(feature.values.get("anchor")).split())
    except ValueError:
        return None
    xy = shapely.get_coordinates(shapely.from_wkb(feature.wkb, "ignore"))
    return (xy[0], [longitude, latitude]) if len(xy) == 1 else None
