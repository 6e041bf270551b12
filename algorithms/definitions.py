"""A step's parameters and outputs, as Processing declares them."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis import core

from ..engine.steps.parameters import FILE_KINDS, LAYER_KINDS, Output, Parameter, Tool

_SOURCE = core.QgsProcessing.SourceType
_LAYER_TYPES = {
    "points": _SOURCE.TypeVectorPoint,
    "lines": _SOURCE.TypeVectorLine,
    "polygons": _SOURCE.TypeVectorPolygon,
    "vectors": _SOURCE.TypeVectorAnyGeometry,
    "table": _SOURCE.TypeVector,
}


def input_definition(parameter: Parameter) -> core.QgsProcessingParameterDefinition:
    definition = _definition(parameter)
    definition.setHelp(escape(parameter.help))
    if parameter.advanced:
        advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
        definition.setFlags(definition.flags() | advanced)
    return definition


def _definition(parameter: Parameter) -> core.QgsProcessingParameterDefinition:
    kind, named = parameter.kind, (parameter.name, parameter.title)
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
        return core.QgsProcessingParameterEnum(*named, list(labels), **shared)
    if kind in ("number", "integer"):
        types = core.QgsProcessingParameterNumber.Type
        shared |= {"minValue": parameter.minimum, "maxValue": parameter.maximum}
        number_type = types.Double if kind == "number" else types.Integer
        return core.QgsProcessingParameterNumber(*named, number_type, **shared)
    plain = {
        "raster": core.QgsProcessingParameterRasterLayer,
        "file": core.QgsProcessingParameterFile,
        "crs": core.QgsProcessingParameterCrs,
        "text": core.QgsProcessingParameterString,
        "flag": core.QgsProcessingParameterBoolean,
    }
    return plain[kind](*named, **shared)


def output_definition(output: Output) -> core.QgsProcessingParameterDefinition:
    options = {
        "optional": True,
        "createByDefault": output.by_default,
        # So that a script which does not name an output still gets it.
        "defaultValue": core.QgsProcessing.TEMPORARY_OUTPUT if output.by_default else None,
    }
    named = (output.name, output.label)
    if output.kind in FILE_KINDS:
        files = f"{FILE_KINDS[output.kind]} files (*.{output.kind})"
        return core.QgsProcessingParameterFileDestination(*named, files, **options)
    return core.QgsProcessingParameterFeatureSink(*named, _LAYER_TYPES[output.kind], **options)


def help_text(tool: Tool) -> str:
    lines = (f"<b>{escape(p.title)}</b>: {escape(p.help)}" for p in tool.parameters)
    return "\n".join((escape(tool.help), *lines))
