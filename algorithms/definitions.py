"""A step's parameters and outputs, as Processing declares them."""

from __future__ import annotations

from typing import Any

from qgis import core

from ..engine.steps.parameters import FILE_KINDS, LAYER_KINDS, Output, Parameter
from . import guidance
from .language import tr

_SOURCE = core.QgsProcessing.SourceType
_LAYER_TYPES = {
    "points": _SOURCE.TypeVectorPoint,
    "lines": _SOURCE.TypeVectorLine,
    "polygons": _SOURCE.TypeVectorPolygon,
    "vectors": _SOURCE.TypeVectorAnyGeometry,
    "table": _SOURCE.TypeVector,
}
_TABLES = ("Tables", "*.csv *.xlsx *.txt *.tsv")
#: What the file dialog offers first, for the parameters that take something other than a table.
_FILES = {
    "STANDARD_FILE": ("Standards", "*.toml"),
    "PLAN": ("HEC-RAS plans", "*.p0* *.p1* *.p2* *.p3* *.p4* *.p5* *.p6* *.p7* *.p8* *.p9*"),
    "FILE": ("Road designs", "*.xml *.landxml *.dxf"),
    "LOOKUP": ("Tables", f"{_TABLES[1]} *.gpkg"),
}
_DECIMALS = {"m/m": 6, "km²": 4, "m³/s": 4, "m": 3, "m/s": 3, "t/m³": 3, "h": 3}
_DECIMALS |= dict.fromkeys(("mm", "min", "years", "%", "°", "m²", "H:V"), 2)


def input_definition(parameter: Parameter) -> core.QgsProcessingParameterDefinition:
    definition = _definition(parameter)
    definition.setHelp(guidance.parameter_help(parameter))
    if parameter.kind == "number":
        definition.setMetadata({"widget_wrapper": {"decimals": _decimals(parameter)}})
    if parameter.advanced:
        advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
        definition.setFlags(definition.flags() | advanced)
    return definition


def _definition(parameter: Parameter) -> core.QgsProcessingParameterDefinition:
    kind, named = parameter.kind, (parameter.name, guidance.title(parameter))
    shared: dict[str, Any] = {
        "optional": not parameter.required and parameter.default is None,
        "defaultValue": parameter.default,
    }
    if kind in LAYER_KINDS:
        return core.QgsProcessingParameterFeatureSource(*named, [_LAYER_TYPES[kind]], **shared)
    if kind == "map":
        accepted = [_SOURCE.TypeRaster, _SOURCE.TypeVectorPolygon]
        return core.QgsProcessingParameterMapLayer(*named, types=accepted, **shared)
    if kind in ("field", "band"):
        make = (
            core.QgsProcessingParameterField if kind == "field" else core.QgsProcessingParameterBand
        )
        return make(*named, parentLayerParameterName=parameter.parent, **shared)
    if kind == "choice":
        keys, labels = zip(*parameter.options, strict=True)
        shared["defaultValue"] = keys.index(parameter.default)
        return core.QgsProcessingParameterEnum(*named, list(map(tr, labels)), **shared)
    if kind in ("number", "integer"):
        types = core.QgsProcessingParameterNumber.Type
        shared |= {"minValue": parameter.minimum, "maxValue": parameter.maximum}
        number_type = types.Double if kind == "number" else types.Integer
        return core.QgsProcessingParameterNumber(*named, number_type, **shared)
    if kind == "file":
        return core.QgsProcessingParameterFile(*named, fileFilter=_filter(parameter), **shared)
    plain = {
        "raster": core.QgsProcessingParameterRasterLayer,
        "crs": core.QgsProcessingParameterCrs,
        "text": core.QgsProcessingParameterString,
        "flag": core.QgsProcessingParameterBoolean,
    }
    return plain[kind](*named, **shared)


def _filter(parameter: Parameter) -> str:
    # Processing refuses a file that no filter matches, and agencies name theirs in any way.
    name, patterns = _FILES.get(parameter.name, _TABLES)
    return f"{tr(name)} ({patterns});;{tr('All files')} (*)"


def _decimals(parameter: Parameter) -> int:
    """Those usual for the unit, and as many more as it takes for the default or a small minimum."""
    usual = _DECIMALS.get(parameter.unit, 2 if parameter.maximum >= 100 else 4)
    figures = (max(parameter.minimum, 1e-4) if parameter.minimum > 0 else 0, parameter.default or 0)
    return next((n for n in range(usual, 9) if all(round(x, n) == x for x in figures)), 9)


def output_definition(output: Output) -> core.QgsProcessingParameterDefinition:
    definition = _destination(output)
    definition.setHelp(guidance.output_help(output))
    return definition


def _destination(output: Output) -> core.QgsProcessingParameterDefinition:
    options = {
        "optional": True,
        "createByDefault": output.by_default,
        # So that a script which does not name an output still gets it.
        "defaultValue": core.QgsProcessing.TEMPORARY_OUTPUT if output.by_default else None,
    }
    named = (output.name, tr(output.label))
    if output.kind in FILE_KINDS:
        files = f"{tr(FILE_KINDS[output.kind])} (*.{output.kind})"
        return core.QgsProcessingParameterFileDestination(*named, files, **options)
    return core.QgsProcessingParameterFeatureSink(*named, _LAYER_TYPES[output.kind], **options)
