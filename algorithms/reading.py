"""From Processing's parameter values to a step's inputs."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QUrl

from ..engine import limits
from ..engine.errors import CancelledError, CauceError
from ..engine.formats.formulas import unguarded
from ..engine.formats.tables import SUFFIXES, read_table
from ..engine.steps.parameters import LAYER_KINDS, Output, Parameter
from ..engine.table import Feature, Raster, Table
from . import attributes
from .destinations import Place

_CURVE_METRES = 0.01  # how far a segment may stray from the arc that it stands for


class Reader:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.values = algorithm, values
        self.context, self.feedback = context, feedback
        self.dem_crs = QgsCoordinateReferenceSystem()
        #: The main input's own field definitions, for the attributes that are carried through.
        self.fields: dict[str, Any] = {}

    def read(self, parameter: Parameter) -> Any:
        """The value for the step; None where the user gave none."""
        algorithm, name, kind = self.algorithm, parameter.name, parameter.kind
        given = self.values.get(name)
        if isinstance(given, QgsProperty):
            given = given.value(self.context.expressionContext(), None)[0]
        if attributes.is_null(given) or (isinstance(given, str) and not given):
            return None
        where = (self.values, name, self.context)
        if kind == "table" and (table := self._own_reading(name, given)) is not None:
            return table
        if kind in LAYER_KINDS:
            return self._table(algorithm.parameterAsSource(*where), parameter)
        if kind == "raster":
            return self._raster(algorithm.parameterAsRasterLayer(*where), name)
        if kind == "map":
            layer = algorithm.parameterAsLayer(*where)
            if isinstance(layer, QgsRasterLayer):
                return self._raster(layer, name)
            return self._table(algorithm.parameterAsSource(*where), parameter)
        if kind == "file":
            return _whole_path(algorithm.parameterAsFile(*where))
        if kind == "crs":
            # Text that QGIS does not know goes on to the step, which reads it or says why not.
            return _wkt(algorithm.parameterAsCrs(*where)) or (
                given if isinstance(given, str) else None
            )
        if kind == "choice":
            return parameter.options[algorithm.parameterAsEnum(*where)][0]
        if kind == "band":
            return max(algorithm.parameterAsInt(*where), 0) or None  # the dialog's "not set" is -1
        plain = {
            "number": algorithm.parameterAsDouble,
            "integer": algorithm.parameterAsInt,
            "flag": algorithm.parameterAsBoolean,
            "text": algorithm.parameterAsString,
            "field": algorithm.parameterAsString,
        }
        return plain[kind](*where)

    def wants(self, output: Output) -> bool:
        if output.name not in self.values:
            return output.by_default
        given = self.values[output.name]
        if isinstance(given, QgsProcessingOutputLayerDefinition):  # a batch wraps even empty cells
            given = given.sink.valueAsString(self.context.expressionContext())[0]
        return not attributes.is_null(given) and given != ""

    def place_of(self, parameter: Parameter) -> Place | None:
        """The file that an input is read from, if any."""
        name, given = parameter.name, self.values.get(parameter.name)
        if attributes.is_null(given) or (isinstance(given, str) and not given):
            return None
        if parameter.kind == "file":
            return Place(Path(self.algorithm.parameterAsFile(self.values, name, self.context)))
        if parameter.kind not in (*LAYER_KINDS, "raster", "map"):
            return None
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            given = given.source
        layer = self.algorithm.parameterAsLayer({name: given}, name, self.context)
        return (
            Place(Path(str(given))) if layer is None and is_table_file(given) else Place.of(layer)
        )

    def _own_reading(self, name: str, given: Any) -> Table | str | None:
        """A layer that is the whole of a saved table, without geometry or types, is read as on the
        command line, for OGR does not cope with titles and code pages. A workbook is left to the
        worker, by its source.
        """
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            return None
        layer = self.algorithm.parameterAsVectorLayer(self.values, name, self.context)
        if layer is None:
            source = given if is_table_file(given) else ""
        elif layer.isSpatial() or _is_changed(layer):
            return None
        elif layer.providerType() == "delimitedtext":
            return _delimited(layer)
        else:
            source = layer.source() if layer.providerType() == "ogr" else ""
        path, _, sheet = source.partition("|layername=")
        if not is_table_file(path) or "|" in sheet or Path(path).with_suffix(".csvt").exists():
            return None
        return _whole_path(source) if path.lower().endswith(".xlsx") else read_table(path)

    def _is_csv(self, name: str) -> bool:
        given = self.values.get(name)
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            given = given.source
        layer = self.algorithm.parameterAsVectorLayer({name: given}, name, self.context)
        return layer is not None and bool(re.search(r"\.csv($|[|?])", layer.source(), re.I))

    def _saved(self, name: str) -> str:
        """The layer's source, if that is a file and holds just what the tool was given."""
        if isinstance(self.values.get(name), QgsProcessingFeatureSourceDefinition):
            return ""
        layer = self.algorithm.parameterAsVectorLayer(self.values, name, self.context)
        if layer is None or layer.providerType() != "ogr" or layer.isModified():
            return ""
        is_file = Path(layer.source().partition("|")[0]).is_file()
        return _whole_path(layer.source()) if is_file else ""

    def _raster(self, layer: QgsRasterLayer | None, name: str) -> Raster:
        if layer is None or not layer.isValid():
            raise CauceError(f"The raster given as {name} cannot be opened: check its path.")
        if layer.providerType() != "gdal" or layer.source().startswith("/vsimem/"):
            raise CauceError(f"The raster {layer.name()} is not a file: export it as a GeoTIFF.")
        if name == "DEM":
            self.dem_crs = layer.crs()
        ignored = {
            (span.min(), span.max())
            for band in range(1, layer.bandCount() + 1)
            for span in layer.dataProvider().userNoDataValues(band)
        }
        ranges = tuple(
            (-math.inf if math.isnan(low) else low, math.inf if math.isnan(high) else high)
            for low, high in sorted(ignored)
        )
        return Raster(_whole_path(layer.source()), _wkt(layer.crs()), ranges)

    def _table(self, source: QgsProcessingFeatureSource | None, parameter: Parameter) -> Table:
        if source is None:
            raise CauceError(
                f"The layer given as {parameter.name} cannot be opened: check its path."
            )
        limits.check_layer(source.sourceName(), source.featureCount())  # -1 if it is not known
        request, crs = QgsFeatureRequest(), source.sourceCrs()
        spatial = parameter.kind != "table"
        if spatial and crs.isValid() and self.dem_crs.isValid():
            # With the project's own datum transformations, so that results lie as the map shows.
            request.setDestinationCrs(self.dem_crs, self.context.transformContext())
            crs = self.dem_crs
        fields = list(source.fields())
        if parameter.name in ("INPUT", "OUTLETS"):
            self.fields = {field.name(): field for field in fields}
        columns = {field.name(): attributes.kind_of(field) for field in fields}
        is_csv = self._is_csv(parameter.name)
        features, size = [], 0
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in source.getFeatures(request, unchecked):
            if self.feedback.isCanceled():
                raise CancelledError
            values = dict(zip(columns, map(attributes.to_plain, feature.attributes()), strict=True))
            if is_csv:
                values = {name: unguarded(value) for name, value in values.items()}
            geometry = _straightened(feature.geometry(), crs) if spatial else feature.geometry()
            features.append(Feature(values, None if geometry.isNull() else bytes(geometry.asWkb())))
            size += len(features[-1].wkb or b"")
            limits.check_layer(source.sourceName(), len(features), size)
        shape = QgsWkbTypes.displayString(source.wkbType())
        geometry_type = None if shape == "NoGeometry" else shape
        return Table(
            columns,
            features,
            geometry_type,
            _wkt(crs),
            source.sourceName(),
            self._saved(parameter.name),
        )


def _whole_path(source: str) -> str:
    """The worker keeps the folder that it started in, whichever the console has moved to."""
    path, bar, options = source.partition("|")
    is_gdals = re.match(r"/vsi|\w{2,}:", path)  # such as NETCDF:"file":variable
    return source if is_gdals else f"{Path(path).absolute()}{bar}{options}"


def is_table_file(value: Any) -> bool:
    return isinstance(value, str) and value.lower().endswith(SUFFIXES) and Path(value).is_file()


def _is_changed(layer: QgsVectorLayer) -> bool:
    added = len(layer.fields()) != len(layer.dataProvider().fields())
    return bool(layer.subsetString() or layer.isModified() or added)


def _delimited(layer: QgsVectorLayer) -> Table | None:
    """Our own reading, unless the user's settings give the layer another shape or decimal mark."""
    url = QUrl.fromEncoded(layer.source().encode())
    settings = re.search("decimalPoint=|useHeader=no|skipLines=[1-9]", url.query(), re.IGNORECASE)
    if settings or not is_table_file(url.toLocalFile()):
        return None
    try:
        table = read_table(url.toLocalFile())
    except CauceError:
        return None
    alike = len(table.columns) == len(layer.fields())
    return table if alike and len(table.features) <= layer.featureCount() else None


def _straightened(geometry: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> QgsGeometry:
    if geometry.isNull() or not QgsWkbTypes.isCurvedType(geometry.wkbType()):
        return geometry
    shape = geometry.constGet()
    tolerance = _CURVE_METRES / (111_000 if crs.isGeographic() else 1)
    return QgsGeometry(
        shape.segmentize(tolerance, shape.SegmentationToleranceType.MaximumDifference)
    )


def _wkt(crs: QgsCoordinateReferenceSystem) -> str | None:
    preferred = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED
    return crs.toWkt(preferred) if crs.isValid() else None
