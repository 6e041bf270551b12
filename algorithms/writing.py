"""From a step's outputs to Processing's destinations."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsWkbTypes,
)

from ..engine.errors import CauceError
from ..engine.fields import FIELDS
from ..engine.formats.formulas import guarded
from ..engine.places import same_file
from ..engine.table import Table
from . import attributes


def write_file(content: bytes, path: str) -> str:
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(content)
    except OSError as error:
        raise CauceError(
            f"The file {path} cannot be written ({error.strerror}): choose another folder."
        ) from None
    return path


def _destination(values: dict[str, Any], name: str, context: QgsProcessingContext) -> str:
    given = values.get(name)
    if isinstance(given, QgsProcessingOutputLayerDefinition):
        given = given.sink
    if isinstance(given, QgsProperty):
        given = given.valueAsString(context.expressionContext())[0]
    return str(given).partition("|")[0]


def check_files(
    files: list[str],
    layers: list[str],
    sources: dict[str, str],
    values: dict[str, Any],
    context: QgsProcessingContext,
) -> None:
    """A file output replaces its whole file, which must hold no input and no other result."""
    paths = {}
    for name in (name for name in (*files, *layers) if name in values):
        place = _destination(values, name, context)
        table = re.match(r"ogr:dbname='(.*?)' ", place)  # a layer inside a GeoPackage
        if place != QgsProcessing.TEMPORARY_OUTPUT and not place.startswith("memory:"):
            paths[name] = Path(table[1] if table else place)
    for name, path in ((name, paths[name]) for name in files if name in paths):
        for source, file in sources.items():
            if file and same_file(path, Path(file)):
                raise CauceError(f"{path} is the input {source}: give the result another name.")
        if any(same_file(path, paths[other]) for other in paths if other != name):
            raise CauceError(f"Two results would be written to {path}: give each its own name.")


def write_table(
    table: Table,
    algorithm: QgsProcessingAlgorithm,
    where: tuple[dict[str, Any], str, QgsProcessingContext],
    carried: dict[str, QgsField],
) -> str | None:
    """Fill the sink of one output and return its id; None if the user skipped that output."""
    # Only CSV needs it: in xlsx, GDAL marks every text cell as text.
    is_csv = _destination(*where).lower().endswith(".csv")
    fields = QgsFields()
    for name, kind in table.columns.items():
        field = attributes.new_field(name, kind)
        # The user's fields keep their width. Ours are remade: a shapefile may have narrowed them.
        if name not in FIELDS and name in carried and carried[name].type() == field.type():
            field = QgsField(carried[name])
        if name.lower() == "fid" and kind != "int":  # a GeoPackage keeps that name for its key
            field.setName(f"{name}_in")
        if is_csv:
            field.setName(guarded(field.name()))
        fields.append(field)
    crs = QgsCoordinateReferenceSystem(f"WKT:{table.crs}" if table.crs else "")
    shape = QgsWkbTypes.parseType(table.geometry or "NoGeometry")
    # An input's fid may repeat, if its features were merged from several layers.
    renumber = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    sink, layer_id = algorithm.parameterAsSink(*where, fields, shape, crs, renumber)
    if sink is None:
        return None
    kinds = list(table.columns.values())
    for row, source in zip(table.typed_rows(), table.features, strict=True):
        feature = QgsFeature(fields)
        cells = map(guarded, row) if is_csv else row
        feature.setAttributes(list(map(attributes.from_plain, cells, kinds)))
        if source.wkb:
            geometry = QgsGeometry()
            geometry.fromWkb(source.wkb)
            feature.setGeometry(geometry)
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise CauceError(
                f"The output {where[1]} cannot be written ({sink.lastError()}): choose another "
                "file, or close it in other programs."
            )
    sink.flushBuffer()
    return str(layer_id)
