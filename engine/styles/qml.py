"""A whole QML document."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape

from . import forms, labels, symbols
from .looks import look_of
from .markup import element

_GEOMETRY_TYPES = {"marker": "0", "line": "1", "fill": "2"}


def layer_style(columns: Mapping[str, str], geometry: str | None, output: str) -> str:
    """The style of the output of that name, in the language in use, for QGIS 3.22 to 4.

    ``columns`` and ``geometry`` are those of its Table. They choose the style of an output that has
    none of its own.
    """
    look = look_of(columns, geometry, output)
    name = (look.name if look else labels.crossing)(columns)
    labelled = bool(look and look.labelled and name)
    parts = [forms.attributes(columns)]
    # Naming the categories leaves alone the layer's other settings, such as its custom properties.
    categories = "Fields|Forms|AttributeTable|LayerConfiguration"
    if name:
        parts.append(element("previewExpression", escape(name)))
    if look:
        categories += "|Symbology|Labeling|MapTips"
        alerted = "status" in columns and (look.alerts or output not in look.outputs)
        alerts = symbols.alerts(look.kind) if alerted else []
        parts += [
            symbols.renderer(look.rules, alerts),
            labels.labeling(name, look.kind) if labelled else "",
            element("mapTip", escape(labels.map_tip(columns, name)), enabled=1),
            element("layerGeometryType", _GEOMETRY_TYPES[look.kind]),
        ]
    document = element(
        "qgis", *parts, version="3.22.0", styleCategories=categories, labelsEnabled=int(labelled)
    )
    return "<!DOCTYPE qgis>\n" + document
