"""``export``: the schedule, the drawing and the package."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from shapely.errors import ShapelyError

from ..errors import CauceError
from ..exports import schedule
from ..exports.registry import ENTRIES
from ..progress import Progress
from ..scratch import scratch
from ..table import Feature, Table
from .culvert_words import known_word
from .declarations.exports import OUTPUTS
from .moved_points import note_moves
from .parameters import Inputs, Outputs
from .records import Edit, require_features
from .road_names import name_field
from .standards import chosen_standard

_WORDED = ("structure", "shape", "material", "inlet")


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_layers(inputs, [entry.name for entry in ENTRIES if entry.sheets])
    layers = {entry.name: inputs[entry.name] for entry in ENTRIES if inputs[entry.name]}
    return exported(layers, inputs, progress)


def require_layers(inputs: Inputs, others: Sequence[str]) -> None:
    """A job may have no crossings, but it has some layer of results."""
    given = [inputs[name] for name in ("CROSSINGS", *others) if inputs[name] is not None]
    if not given:
        raise CauceError("No results are given: give CROSSINGS, or the layer of another tool.")
    if not any(layer.features for layer in given):
        require_features(given[0])


def exported(layers: Mapping[str, Table], inputs: Inputs, progress: Progress) -> Outputs:
    """The files named in ``inputs["WANTED"]``. The roads may be among the inputs instead."""
    wanted = inputs["WANTED"] & {output.name for output in OUTPUTS}
    if not wanted:
        return {}
    given = {**layers, "ROADS": layers.get("ROADS") or inputs.get("ROADS")}
    kept = {n: t for n, t in given.items() if t and (t.features or n == "CROSSINGS")}
    flat = kept
    if "DRAWING" in wanted:
        flat = {name: _with_plain_shapes(table, name) for name, table in kept.items()}
    read = {e.name: _read(flat[e.name], e.name, inputs) for e in ENTRIES if e.name in kept}
    if "CROSSINGS" in read:
        note_moves(read["CROSSINGS"], progress)
    standard = chosen_standard(inputs)

    def overall_span(shape: str, span: float, barrels: int) -> float:
        option = replace(standard.catalogue[0], shape=shape, span=span, barrels=barrels)
        return option.overall_span(standard.culvert)

    # Each writer is imported when it is wanted: their libraries are slow to load.
    outputs: Outputs = {}
    if wanted & {"SCHEDULE", "SCHEDULE_CSV"}:
        from ..exports.workbook import as_csv, as_xlsx

        progress.at(0.0, "Writing the schedule.")
        if "SCHEDULE_CSV" in wanted:
            outputs["SCHEDULE_CSV"] = as_csv(schedule.flat_page(read))
        if "SCHEDULE" in wanted:
            lines = schedule.take_off(read, overall_span)
            if warning := schedule.shortfall(lines):
                progress.warn(warning)
            pages = schedule.sheet_pages(read) + schedule.quantity_pages(lines)
            pages.append(schedule.notes_page(read))
            outputs["SCHEDULE"] = as_xlsx(pages, progress.part(0.0, 0.3))
    if "DRAWING" in wanted:
        from ..exports.drawing import as_dxf

        progress.at(0.3, "Writing the drawing.")
        crs = inputs.get("DRAWING_CRS")
        outputs["DRAWING"] = as_dxf(read, crs, overall_span, progress.part(0.3, 0.8))
    if "PACKAGE" in wanted:
        from ..formats.package import write_package

        progress.at(0.8, "Writing the package.")
        with scratch(Path(tempfile.gettempdir())) as folder:
            packed = {name: _with_plain_shapes(table, name, True) for name, table in kept.items()}
            write_package(packed, path := Path(folder, "study.gpkg"))
            outputs["PACKAGE"] = path.read_bytes()
    return outputs


def _read(table: Table, name: str, inputs: Inputs) -> Table:
    """A copy with our spelling of fields and words, numbers as numbers, and a true status."""
    if name == "ROADS":  # the user's own layer, whose other fields mean nothing to us
        field = name_field(table, inputs.get("ROAD_FIELD"))
        named = [Feature({"road": f.values.get(field or "")}, f.wkb) for f in table.features]
        return replace(table, columns={"road": "text"}, features=named)
    table = Edit(table, "export", ()).table()
    for field in table.columns.keys() & _WORDED:
        for values in (feature.values for feature in table.features):
            values[field] = known_word(field, str(values[field] or "")) or values[field]
    return table


def _with_plain_shapes(table: Table, name: str, keeps_m: bool = False) -> Table:
    """Under the name that GDAL has for its shapes: QGIS has others, and a shapefile mixes them."""
    if not table.geometry:
        return table
    try:
        shapes = shapely.from_wkb(np.array([f.wkb for f in table.features], object), "fix")
    except (ShapelyError, NotImplementedError):
        raise CauceError(
            f"The layer {name} has geometries that cannot be read: convert curves to straight "
            "segments and repair the rest."
        ) from None
    shapes[shapely.is_empty(shapes)] = None
    kinds = {shape.geom_type for shape in shapes if shape is not None}
    if not kinds:
        return replace(table, geometry="Unknown") if table.geometry.endswith(("Z", "M")) else table
    has_z = bool(shapely.has_z(shapes).any())
    # A road's M values are its stations.
    has_m = keeps_m and kinds <= {"LineString", "MultiLineString"} and shapely.has_m(shapes).any()
    if not has_m:
        shapes = shapely.force_3d(shapes) if has_z else shapely.force_2d(shapes)
    kind = max(kinds, key=len)
    if len(kinds) > 1 and kinds == {kind, kind.removeprefix("Multi")}:
        multi = getattr(shapely, kind)
        shapes = [s if s is None or s.geom_type == kind else multi([s]) for s in shapes]
    elif len(kinds) > 1:
        kind, has_z = "Unknown", False
    rows = zip(table.features, shapes, strict=True)
    features = [Feature(f.values, None if shape is None else shape.wkb) for f, shape in rows]
    suffix = ("ZM" if has_z else "M") if has_m else (" Z" if has_z else "")
    return replace(table, features=features, geometry=kind + suffix)
