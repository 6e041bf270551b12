"""One table into one of Processing's sinks."""

from __future__ import annotations

from collections.abc import Callable

from qgis import core
from qgis.PyQt import sip

from ..engine.drafts import unwritable
from ..engine.fields import FIELDS
from ..engine.formats.formulas import guarded
from ..engine.table import Table
from . import attributes


def fill(
    parameter: core.QgsProcessingParameterDefinition,
    where: core.QgsProcessingOutputLayerDefinition,
    table: Table,
    carried: dict[str, core.QgsField],
    context: core.QgsProcessingContext,
    check: Callable[[], None],
    named: str,
) -> str:
    """Write and close the sink, and return its id. ``named`` is the destination, for the user."""
    # Only CSV needs it: in xlsx, GDAL marks every text cell as text.
    is_csv = named.lower().endswith(".csv")
    fields = _fields(table, carried, is_csv)
    crs = core.QgsCoordinateReferenceSystem(f"WKT:{table.crs}" if table.crs else "")
    shape = core.QgsWkbTypes.parseType(table.geometry or "NoGeometry")
    # An input's fid may repeat, if its features were merged from several layers.
    renumber = core.QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    if where.useRemapping():  # QGIS sets them too late, and would append empty rows
        context.expressionContext().setFields(fields)
    try:
        sink, layer_id = core.QgsProcessingParameters.parameterAsSink(
            parameter, {parameter.name(): where}, fields, shape, crs, context, renumber
        )
    except core.QgsProcessingException as error:
        # Its first words repeat the destination, with a database's password.
        raise unwritable(named, str(error).partition(": ")[2]) from None
    kinds = list(table.columns.values())
    try:
        for row, source in zip(table.typed_rows(), table.features, strict=True):
            check()
            feature = core.QgsFeature(fields)
            cells = map(guarded, row) if is_csv else row
            feature.setAttributes(list(map(attributes.from_plain, cells, kinds)))
            if source.wkb:
                geometry = core.QgsGeometry()
                geometry.fromWkb(source.wkb)
                feature.setGeometry(geometry)
            if not sink.addFeature(feature, core.QgsFeatureSink.Flag.FastInsert):
                raise unwritable(named, sink.lastError())
        if not sink.flushBuffer():
            raise unwritable(named, sink.lastError())
    finally:
        sip.delete(sink)  # now: a traceback would keep its file open
    return str(layer_id)


def _fields(table: Table, carried: dict[str, core.QgsField], is_csv: bool) -> core.QgsFields:
    fields = core.QgsFields()
    for name, kind in table.columns.items():
        field = attributes.new_field(name, kind)
        # The user's fields keep their width. Ours are remade: a shapefile may have narrowed them.
        if name not in FIELDS and name in carried and carried[name].type() == field.type():
            field = core.QgsField(carried[name])
        if name.lower() == "fid" and kind != "int":  # a GeoPackage keeps that name for its key
            field.setName(f"{name}_in")
        if is_csv:
            field.setName(guarded(field.name()))
        fields.append(field)
    return fields
