"""Saved layers, made ready for the report: every field present, joined by id, in one CRS."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import ProjError

from .. import limits, notes
from ..errors import CauceError
from ..fields import FIELDS
from ..report.sheets import Values
from ..table import Feature, Table
from ..terrain.grid import between, transform
from .records import Edit

_WORDS = ("structure", "shape", "material", "inlet", "q_method", "verdict")
_NAMES = ("id", "crossing", "drains_to")  # numbers by default, but the user's may be text


def add_note(values: Values, text: str, level: str = "warning") -> None:
    found = [*notes.parse(values["notes"]), notes.Note("report", level, text)]
    values.update(notes="\n".join(map(str, found)), status=notes.worst(found))


def tidied(table: Table) -> Table:
    """With our spelling of the fields, an id on each row, and a status that suits its notes."""
    return Edit(table, "report", ()).table()


def completed(table: Table) -> Table:
    """A copy of a tidied table, whose rows have every field, of its own kind or empty."""
    features = [Feature(dict.fromkeys(FIELDS) | f.values, _point(f.wkb)) for f in table.features]
    names = [name for name in table.columns if name in FIELDS and name not in _NAMES]
    for values in (feature.values for feature in features):
        for name in (name for name in names if values[name] is not None):
            value = values[name]
            if FIELDS[name].kind == "text":
                values[name] = (
                    str(value).strip().lower() if name in _WORDS else str(value)
                ) or None
            elif isinstance(value, str) or not abs(value) <= limits.LARGEST_VOLUME:
                values[name] = None
                add_note(values, f"{name} is “{value}”, which is not a number: correct it.")
    return replace(table, features=features)


def _point(wkb: bytes | None) -> bytes | None:
    """Basins and channels carry the crossings' fields too, but do not say where they are."""
    parts = shapely.get_parts(shapely.from_wkb(wkb)) if wkb else []
    is_point = len(parts) == 1 and parts[0].geom_type == "Point" and not parts[0].is_empty
    return bytes(parts[0].wkb) if is_point else None


def in_crs(table: Table, crs: str | None) -> Table:
    if not crs or not any(feature.wkb for feature in table.features):
        return table
    try:
        if CRS.from_user_input(table.crs).equals(crs, ignore_axis_order=True):
            return table
        move = partial(transform, between(table.crs or "", crs))
    except ProjError:
        raise CauceError(
            f"The layer {table.name or 'given'} has no usable CRS: set the one that its "
            "coordinates are in."
        ) from None
    shapes = shapely.transform(shapely.from_wkb([f.wkb for f in table.features]), move)
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise CauceError(
            f"The layer {table.name or 'given'} does not fit its CRS: correct the CRS."
        )
    moved = zip(table.features, shapely.to_wkb(shapes), strict=True)
    return replace(table, features=[Feature(f.values, wkb) for f, wkb in moved], crs=crs)


def joined_shapes(crossings: Table, layer: Table) -> Table:
    """The crossings with the layer's shapes. One of another area is not that crossing's."""
    if not layer.find_column(["id"]):
        raise CauceError(
            f"The layer {layer.name or 'given'} has no id to join it by: give the one that study "
            "or basins wrote."
        )
    by_id = {str(feature.values["id"]): feature for feature in tidied(layer).features}
    features = []
    for values in (feature.values for feature in crossings.features):
        found = by_id.get(str(values["id"]))
        areas: Any = (found and _basin_area(found.values), _basin_area(values))
        is_other = all(isinstance(a, float) for a in areas) and not math.isclose(
            *areas, rel_tol=1e-3
        )
        if is_other and "area_km2" not in (values["locked"] or ""):
            found = None
            text = "The basin or channel given for this id is of another area, and is not drawn."
            if text not in (values["notes"] or ""):
                add_note(values, text)
        features.append(Feature(values, found.wkb if found else None))
    return Table(crossings.columns, features, layer.geometry, layer.crs, layer.name)


def _basin_area(values: Values) -> Any:
    area, gain = values.get("area_km2"), values.get("gain_km2")
    return area - gain if isinstance(area, float) and isinstance(gain, float) else area


def line_points(table: Table | None) -> list[np.ndarray]:
    shapes = shapely.from_wkb([f.wkb for f in table.features if f.wkb] if table else [])
    return [shapely.get_coordinates(part) for part in shapely.get_parts(shapes)]
