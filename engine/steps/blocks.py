"""Urban blocks split into the areas that drain to their sides, each with an inlet."""

from __future__ import annotations

from dataclasses import replace

import shapely

from ..errors import CauceError
from ..progress import Progress
from ..table import Feature, Table
from ..terrain.blocks import split_block
from .line_joints import Plane
from .line_measures import LineFields, LineMeasures
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features

_STEEP = 0.1  # along a side; ours
_MEASURES = ("area_ha", "kerb_run_m")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    given = inputs["INPUT"]
    require_features(given)
    plane = Plane(given)
    blocks = Edit(given, "blocks", ()).table()
    outlines = plane.flat(shapely.from_wkb([feature.wkb for feature in blocks.features]))
    features, sides = [], []
    for feature, outline in zip(progress.each(blocks.features), outlines, strict=True):
        if feature.values.get("kerb_run_m") and feature.values.get("block"):
            raise CauceError("These areas are split already: give the whole blocks.")
        values = {**feature.values, "id": None, "block": str(feature.values["id"])}
        values.update(dict.fromkeys(_MEASURES))
        is_sound = outline is not None and outline.area > 0 and outline.is_valid
        pieces = [
            piece
            for polygon in (shapely.get_parts(outline) if is_sound else ())
            for piece in split_block(polygon, inputs["TOLERANCE"])
        ]
        for side, part in pieces or [(None, None)]:
            features.append(Feature(dict(values), part and part.wkb))
            sides.append(side)
    parts = shapely.from_wkb([feature.wkb for feature in features])
    for feature, shape in zip(features, plane.lift(parts), strict=True):
        feature.wkb = shape and shape.wkb
    columns = {**blocks.columns, "id": "int", "block": "text"}
    edit = Edit(Table(columns, features, "MultiPolygon", given.crs), "blocks", _MEASURES)
    measures = LineMeasures(given, inputs["DEM"], LineFields("", "", "", ""), inputs["Z_UNIT"])
    places = []
    for record, part, side, line in zip(edit.records, parts, sides, plane.lift(sides), strict=True):
        if side is None:
            record.fail("The polygon is not valid: repair it with Fix geometries.")
        else:
            record.put_all(area_ha=part.area / 10_000, kerb_run_m=side.length)
        places.append(line and _inlet(record, line, measures).wkb)
    areas = edit.table()
    inlets = [Feature(dict(f.values), wkb) for f, wkb in zip(areas.features, places, strict=True)]
    return {
        "OUTPUT": areas,
        "INLETS": replace(areas, columns=dict(areas.columns), features=inlets, geometry="Point"),
        **own_report(inputs, "Drainage areas of blocks", "roof_chapters.block_areas", areas),
    }


def _inlet(record: Record, side: shapely.LineString, measures: LineMeasures) -> shapely.Point:
    """At the lower end of the side, or in its middle if the fall is unknown."""
    line = (
        measures.of(Record("blocks", Feature({}, side.wkb), ()))
        if record.values["kerb_run_m"]
        else None
    )
    record.warn(*(line.warnings if line else ()))
    if not (line and line.slope):
        record.warn(
            "The side's fall is unknown, so its inlet is in the middle: move it to the low end."
        )
        return side.centroid
    if abs(line.slope) > _STEEP:
        record.warn(
            "The side is steeper than 10 %: check the divides, as the block may drain downhill."
        )
    return shapely.Point(side.coords[-1 if line.slope > 0 else 0])
